# Time and place on a TimescaleDB hypertable, whose chunks are planned by that extension's hooks.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main');
plan skip_all => 'TimescaleDB is not installed'
  unless $node->safe_psql('postgres', "SELECT 1 FROM pg_available_extensions WHERE name = 'timescaledb'");
$node->append_conf(
	'postgresql.conf', q{
	shared_preload_libraries = 'timescaledb'
	timescaledb.max_background_workers = 0
	timescaledb.telemetry_level = off});
$node->restart;

run_files($node, 'postgres', 'sql/setup.sql');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION timescaledb;
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE TABLE pings (at timestamptz NOT NULL, vehicle int, cell sfc_cell(58), geog geography(Point));
	SELECT create_hypertable('pings', by_range('at', interval '1 day'));
	CREATE INDEX ON pings (cell, at);
	CREATE INDEX ON pings (sfc_encode(geog));

	SELECT setseed(0.5);
	INSERT INTO pings
	SELECT timestamptz '2026-01-01 0:00Z' + i * interval '10 s', i % 50, sfc_encode(p), p::geometry
	FROM (SELECT i, position_near(point(10, 50), 3) AS p FROM generate_series(0, 10 * 8640 - 1) i OFFSET 0) q;
	CREATE TABLE plain AS TABLE pings;
	CREATE TABLE depots AS SELECT i AS id, sfc_encode(7 + i, 50) AS cell FROM generate_series(1, 5) i;
	VACUUM ANALYZE;});

my $two_days = q{at >= '2026-01-03 0:00Z' AND at < '2026-01-05 0:00Z'};
my $since = q{at >= (SELECT timestamptz '2026-01-09 0:00Z')};
my $near = 'sfc_dwithin(cell, 10, 50, 30000)';

# Each query, and how many of the ten chunks it should search.
for my $case (
	[ "SELECT vehicle, at FROM %s WHERE $near", 10 ],
	[ "SELECT vehicle, at FROM %s WHERE $near AND $two_days", 2 ],
	[ "SELECT vehicle, at FROM %s WHERE $near AND $since", 2 ],
	[ "SELECT time_bucket('6 h', at), count(*) FROM %s WHERE $near AND $two_days GROUP BY 1", 2 ],
	[ "SELECT at FROM %s WHERE ST_DWithin(geog, 'POINT(10 50)', 30000) AND $two_days", 2 ],
	[ "SELECT at FROM %s WHERE $two_days ORDER BY cell <-> point(10, 50) LIMIT 10", 2 ],
	[ "SELECT at FROM %s WHERE $two_days ORDER BY geog <-> 'POINT(10 50)' LIMIT 10", 2 ],
	[ "SELECT id, at FROM depots d JOIN %s p ON sfc_dwithin(p.cell, d.cell, 9000) AND $two_days", 2 ])
{
	my ($pattern, $chunks) = @$case;
	my ($query, $plain) = map { sprintf $pattern, $_ } qw(pings plain);
	my $plan = $node->safe_psql('postgres', "EXPLAIN ANALYZE $query");
	is(scalar(() = $plan =~ /SfcScan.*actual/g), $chunks, "$chunks chunks are searched by $query")
	  or diag $plan;
	my ($got, $wanted) = map { $node->safe_psql('postgres', "SELECT * FROM ($_) q ORDER BY q") } $query, $plain;
	ok($wanted ne '' && $got eq $wanted, 'and give the rows of a plain table');
}

for my $change ("UPDATE %s SET vehicle = -1 WHERE $near AND $two_days", "DELETE FROM %s WHERE $near AND $since")
{
	like($node->safe_psql('postgres', 'EXPLAIN ' . sprintf $change, 'pings'), qr/SfcScan/, "our scan runs $change");
	$node->safe_psql('postgres', sprintf $change, $_) for qw(pings plain);
	my ($got, $wanted) = map { $node->safe_psql('postgres', "SELECT count(*), sum(vehicle) FROM $_") } qw(pings plain);
	is($got, $wanted, 'and changes the same rows');
}

# A compressed chunk keeps only the rows that came later in its own table.
SKIP:
{
	skip 'this edition of TimescaleDB does not compress', 8
	  unless $node->safe_psql('postgres', 'SHOW timescaledb.license') eq 'timescale';
	$node->safe_psql(
		'postgres', q{
		ALTER TABLE pings SET (timescaledb.compress, timescaledb.compress_orderby = 'at');
		SELECT compress_chunk(chunk) FROM show_chunks('pings') chunk;
		CREATE TABLE late AS SELECT * FROM plain WHERE vehicle < 9;
		INSERT INTO pings TABLE late;
		INSERT INTO plain TABLE late;
		VACUUM ANALYZE;});
	my $first_chunk = $node->safe_psql('postgres', "SELECT min(c::oid)::regclass FROM show_chunks('pings') c");
	my $free_workers = join ' ', map { "SET $_ = 0;" }
	  qw(parallel_setup_cost parallel_tuple_cost min_parallel_table_scan_size);
	for my $table ('pings', $first_chunk)
	{
		my $plain = $table eq 'pings' ? 'plain' : "(SELECT * FROM plain WHERE at < '2026-01-02 0:00Z') p";
		for my $pattern (
			'SELECT count(*) FROM %s',
			"$free_workers SELECT count(*) FROM %s",
			"SELECT sum(vehicle) FROM %s WHERE $near",
			'SELECT cell <-> point(10, 50) FROM %s ORDER BY 1 LIMIT 10')
		{
			my ($got, $wanted) = map { $node->safe_psql('postgres', sprintf $pattern, $_) } $table, $plain;
			is($got, $wanted, sprintf "compressed rows are found by $pattern", $table);
		}
	}
}

is( $node->safe_psql(
		'postgres', q{
		CREATE TABLE fixes (at timestamptz NOT NULL, geom geometry);
		DO $$ BEGIN PERFORM create_hypertable('fixes', by_range('at')); END $$;
		CREATE INDEX ON fixes USING gist (geom);
		INSERT INTO fixes VALUES (now(), 'POINT(1 1)');
		SELECT step, note ~ 'TimescaleDB' FROM sfc_migration()}),
	"keep|t\nkeep|t",
	'sfc_migration leaves a hypertable and its chunk alone');

done_testing();
