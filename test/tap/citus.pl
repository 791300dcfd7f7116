# The recipes for Citus in docs/scaling.md, run as they stand there, on two workers.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $coordinator = new_server('coordinator');
plan skip_all => 'Citus is not installed'
  unless $coordinator->safe_psql('postgres', "SELECT 1 FROM pg_available_extensions WHERE name = 'citus'");
my @workers = map { new_server("worker$_") } 1, 2;
for my $node ($coordinator, @workers)
{
	$node->append_conf(
		'postgresql.conf', "shared_preload_libraries = 'citus'\nmax_prepared_transactions = 20\n"
		  . "citus.local_hostname = '" . $node->host . "'\ncitus.shard_count = 16\nmax_connections = 60");
	$node->restart;
	$node->safe_psql('postgres', 'CREATE EXTENSION citus');
}

sub query { return $coordinator->safe_psql('postgres', "SET client_min_messages = warning; $_[0]") }

query(sprintf "SELECT citus_set_coordinator_host('%s', %d)", $coordinator->host, $coordinator->port);
query(sprintf "SELECT citus_add_node('%s', %d)", $_->host, $_->port) for @workers;
my @recipes = slurp_file('docs/scaling.md') =~ m{<!-- Run by test/tap/citus.pl -->\n```sql\n(.*?)```}sg;
is(scalar @recipes, 2, 'the page has both recipes');
query($_) for @recipes;

query(
	q{SELECT setseed(0.5);
	CREATE TABLE plain AS SELECT id, sfc_encode(40 * random() - 10, 35 + 25 * random()) AS cell FROM generate_series(1, 100000) id;
	TRUNCATE visits, sightings;
	INSERT INTO visits SELECT * FROM plain;
	INSERT INTO sightings SELECT id, cell, sfc_parent(cell, 12) FROM plain;
	INSERT INTO shops SELECT id, cell FROM plain WHERE id <= 5;
	CREATE TABLE plain_shops AS TABLE shops;
	ANALYZE visits; ANALYZE sightings; ANALYZE shops});

# Returns the number of shards that are asked.
sub agrees
{
	my ($name, $sql) = @_;
	my $rows = query($sql);
	isnt($rows, '', "$name: finds rows");
	is($rows, query($sql =~ s/visits|sightings/plain/r =~ s/shops/plain_shops/r =~ s/area = ANY \(areas_of\(.*?\)\)\) AND//r),
		"$name: the same as on one table");
	my $plan = query("SET citus.explain_all_tasks = on; EXPLAIN $sql");
	my ($tasks) = $plan =~ /Task Count: (\d+)/;
	is(scalar(() = $plan =~ /SfcScan/g), $tasks, "$name: our scan runs on each shard") or diag $plan;
	return $tasks;
}

my $circle = 'sfc_circle(2.29, 48.86, 30000)';
is(agrees('region', "SELECT id FROM visits WHERE cell && $circle ORDER BY id"), 16, 'which are all');
agrees('nearest', 'SELECT id FROM visits ORDER BY cell <-> point(2.29, 48.86) LIMIT 10');
agrees('join', 'SELECT s.id, v.id FROM shops s JOIN visits v ON sfc_dwithin(v.cell, s.cell, 30000) ORDER BY 1, 2');
agrees('map', 'SELECT sfc_parent(cell, 12), count(*) FROM visits WHERE cell && sfc_box(0, 45, 9, 50) GROUP BY 1 ORDER BY 1');
cmp_ok(agrees('by area', "SELECT id FROM sightings WHERE area = ANY (areas_of($circle)) AND cell && $circle ORDER BY id"),
	'<=', 4, 'which are few');

my (undef, undef, $error) = $coordinator->psql('postgres', 'INSERT INTO sightings SELECT id, cell, cell FROM plain');
like($error, qr/violates check constraint/, 'a row that would go to the wrong shard is refused');

done_testing();
