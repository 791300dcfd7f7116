# A table partitioned by the key survives a dump and a restore in each way that docs/scaling.md
# gives, though the keys of its rows change. The page's commands run as they stand there.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $node = new_server('main', allows_streaming => 'logical');
my $files = PostgreSQL::Test::Utils::tempdir;
my $page = slurp_file('docs/scaling.md');
my ($through_root, $rescue) = $page =~ m{<!-- Run by test/tap/moved_keys.pl -->\n```sh\n(.*?)```}sg;
my ($settle) = $page =~ m{```sql\n(UPDATE fields .*?)```}s;
my $plain_dump = "pg_dump --format=custom --file=farm.dump farm\n";
my $plain_restore = "pg_restore --exit-on-error --dbname=farm_copy farm.dump\n";
$node->safe_psql('template1', 'CREATE EXTENSION sfcindex_postgis CASCADE');

# Runs shell commands with an empty farm_copy, and returns their errors.
sub copy_by
{
	my ($commands) = @_;
	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS farm_copy; CREATE DATABASE farm_copy TEMPLATE template0');
	local @ENV{qw(PGHOST PGPORT)} = ($node->host, $node->port);
	my $errors = '';
	IPC::Run::run([ 'bash', '-eo', 'pipefail', '-c', "cd '$files'\n$commands" ], '>', \my $output, '2>', \$errors)
	  or $errors .= 'failed';
	return $errors;
}

# Both expressions give a shape whose stored box is not that of its coordinates.
my %shapes = (
	geometry => 'ST_QuantizeCoordinates(outline, 4)',
	geography => '_ST_Expand(outline::geography, i % 2 * 300)');
for my $type (sort keys %shapes)
{
	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS farm; CREATE DATABASE farm');
	$node->safe_psql(
		'farm', qq{
		CREATE TEMP TABLE sample AS
		SELECT i, geom, sfc_key(geom, 2) AS key
		FROM generate_series(1, 2000) i,
			ST_Buffer(ST_Point(10 + i % 50 * 0.0137, 50 + i / 50 * 0.0113, 4326), 0.0002 + i % 7 * 1e-5, 2) outline,
			LATERAL (SELECT $shapes{$type}) shape (geom);
		CREATE TABLE fields (id int, geom $type) PARTITION BY RANGE (sfc_key(geom, 2));
		SELECT format('CREATE TABLE fields_%s PARTITION OF fields FOR VALUES FROM (%s) TO (%s)', i, b[i], b[i + 1])
		FROM generate_series(1, 16) i,
			array_cat('MINVALUE'::text || ARRAY(SELECT quote_literal(sfc_key_split_points('sample', 'key', 16))),
				'{MAXVALUE}') b \\gexec
		CREATE TABLE fields_0 PARTITION OF fields DEFAULT;
		INSERT INTO fields SELECT i, geom FROM sample UNION ALL VALUES (0, NULL::$type), (-1, 'SRID=4326;POINT EMPTY');
		CREATE INDEX ON fields (sfc_key(geom, 2));});
	my $digest = q{SELECT count(*), md5(string_agg(f::text, '' ORDER BY id)) FROM fields f};
	my $rows = $node->safe_psql('farm', $digest);
	like($rows, qr/^2002\|/, "$type: the table has its rows");
	my $moving = "SELECT count(*) FROM fields WHERE sfc_key(geom, 2) <> sfc_key(geom::text::$type, 2)";
	cmp_ok($node->safe_psql('farm', $moving), '>', 100, "$type: a dump changes keys");

	my $search = "SELECT count(*) FROM fields WHERE ST_Intersects(geom, ST_MakeEnvelope(10, 50, 10.1, 50.1, 4326)::$type)";
	my $found = $node->safe_psql('farm',
		"SET enable_partition_pruning = off; SET sfcindex.enable_scan = off; SET enable_bitmapscan = off; $search");
	cmp_ok($found, '>', 50, "$type: the search has rows to find");

	my $is_whole = sub {
		my ($how) = @_;
		is($node->safe_psql('farm_copy', $digest), $rows, "$type: every row is there after $how");
		is($node->safe_psql('farm_copy', "ANALYZE fields; $search"), $found, 'the search finds the same');
		my %read = map { $_ => 1 } $node->safe_psql('farm_copy', "EXPLAIN $search") =~ / on (fields_\d+) /g;
		ok(%read && keys %read <= 8, 'and reads at most half of the partitions');
	};

	like(copy_by($plain_dump . $plain_restore), qr/violates partition constraint/, "$type: a plain dump fails");
	is(copy_by($rescue), '', 'but can be rescued');
	$is_whole->('the rescue');

	is(copy_by($through_root), '', "$type: a dump through the root is restored");
	$is_whole->('that');
	is(copy_by('pg_restore --exit-on-error --jobs=3 --dbname=farm_copy farm.dump'), '', 'also in parallel');
	$is_whole->('a parallel restore');

	# The slot is made first, as a subscription cannot make one on its own server.
	$node->safe_psql(
		'farm', q{
		CREATE PUBLICATION farm FOR TABLE fields WITH (publish_via_partition_root = true);
		SELECT pg_create_logical_replication_slot('farm', 'pgoutput');});
	my $farm = $node->connstr('farm');
	$node->safe_psql('farm_copy',
		"TRUNCATE fields; CREATE SUBSCRIPTION farm CONNECTION \$\$$farm\$\$ PUBLICATION farm WITH (create_slot = false)");
	$node->poll_query_until('farm_copy', "SELECT bool_and(srsubstate IN ('r', 's')) FROM pg_subscription_rel")
	  or die 'the subscription did not copy the table';
	$node->safe_psql('farm_copy', 'DROP SUBSCRIPTION farm');
	$node->safe_psql('farm', 'DROP PUBLICATION farm');
	$is_whole->('logical replication through the root');

	$node->safe_psql('farm', $settle =~ s/geometry/$type/gr);
	is(copy_by($plain_dump . $plain_restore), '', "$type: with settled keys, a plain dump is restored");
	$is_whole->('that');
	my $insert = "INSERT INTO fields SELECT i, %s FROM generate_series(1, 100) i,
		ST_Buffer(ST_Point(10 + i * 0.0137, 50, 4326), 0.0002, 2) outline";
	like(error_of($node, 'farm_copy', sprintf $insert, $shapes{$type}),
		qr/23514: .*check constraint/, 'a row whose key would change is refused');
	is(error_of($node, 'farm_copy', sprintf $insert, "($shapes{$type})::text::$type"), '', 'until it is cast');
}

done_testing();
