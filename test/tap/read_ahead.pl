# Pages are read ahead when the table is not in the server's buffers, and only then.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main',
	settings => "effective_io_concurrency = 16\nenable_seqscan = off\nmax_parallel_workers_per_gather = 0");
run_files($node, 'postgres', 'sql/setup.sql');
$node->safe_psql(
	'postgres', q{
	SELECT setseed(0.5);
	CREATE TABLE places AS SELECT id, id % 2 AS kind, sfc_encode(random_position())::sfc_cell(58) AS cell, repeat('x', 100) AS padding
	FROM generate_series(1, 100000) id;
	CREATE INDEX ON places (cell) WITH (fillfactor = 10);
	CREATE TABLE kinds AS TABLE places;
	CREATE INDEX ON kinds (kind, cell) WITH (fillfactor = 10);
	VACUUM ANALYZE places, kinds;});

sub pages_read_ahead
{
	my $plan = $node->safe_psql('postgres', "EXPLAIN (ANALYZE, BUFFERS) $_[0]");
	die "our scan did not run: $plan" unless $plan =~ /SfcScan/;
	return $plan =~ /Pages Read Ahead: (\d+)/ ? $1 : 0;
}

my $region = 'cell && sfc_box(0, 10, 50, 60)';
my %queries = (
	'heap pages' => "SELECT id FROM places WHERE $region",
	'leaves' => "SELECT cell FROM places WHERE $region",
	'leaves after a leading column' => "SELECT cell FROM kinds WHERE kind = 1 AND $region",
	'a join' => 'SELECT lon, id FROM generate_series(0, 90, 9) lon,'
	  . ' LATERAL (SELECT id FROM places WHERE sfc_dwithin(cell, lon, 0, 9e5) OFFSET 0) p');
for my $name (sort keys %queries)
{
	$node->restart;
	cmp_ok(pages_read_ahead($queries{$name}), '>', 40, "$name: a cold search reads ahead");
	is(pages_read_ahead($queries{$name}), 0, "$name: a warm one does not");
}

# With so few buffers every search is cold. Some stop early, and must leave nothing pinned.
$node->append_conf('postgresql.conf', 'shared_buffers = 1MB');
$node->restart;
for my $setting ('effective_io_concurrency = 0', 'effective_io_concurrency = 1000', 'work_mem = 64')
{
	my (undef, $found, $warnings) = $node->psql(
		'postgres', join ';', "SET $setting",
		map { "SELECT agrees(\$\$$_\$\$) > 0" } values %queries,
		"SELECT id FROM places WHERE $region ORDER BY cell",
		'SELECT lon, (SELECT count(*) FROM (SELECT id FROM places WHERE sfc_dwithin(cell, lon, 0, 2e6) LIMIT 60 OFFSET 0) p)'
		  . ' FROM generate_series(0, 90, 9) lon');
	is("$found$warnings", join("\n", ('t') x 6), "with $setting, the rows are right");
}

done_testing();
