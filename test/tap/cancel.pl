# Long work stops on a cancel request and on statement_timeout, and leaves the session usable.
# Each query here would run for many minutes at least, so no clock is needed to tell.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main', settings => "enable_seqscan = off\nenable_sort = off");
run_files($node, 'postgres', 'sql/setup.sql');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;

	-- So many edges run along one line that no index over them can help.
	CREATE TABLE tangle AS
	SELECT ('POLYGON((' || repeat('0 0,10 0,', 250000) || '5 5))')::sfc_region AS region;

	CREATE TABLE beside AS
	SELECT i AS id, sfc_encode(i / 2e4, -1e-6) AS cell FROM generate_series(1, 200000) i;
	CREATE INDEX ON beside (cell);
	VACUUM ANALYZE beside;});

my $in_tangle = 'FROM beside WHERE cell && (SELECT region FROM tangle)';
my @scans = (
	"SELECT sum(id) $in_tangle",
	"SELECT count(*) $in_tangle",
	"SELECT id $in_tangle ORDER BY cell <-> point(5, 0) LIMIT 1");
like($node->safe_psql('postgres', "EXPLAIN $_"), qr/SfcScan/, "our scan runs $_") for @scans;

# All boxes meet and no pair matches, so every probe goes through every row of every batch.
$node->safe_psql(
	'postgres', q{
	CREATE TABLE spots AS SELECT i AS id, ST_Point(0.9, 0.9) AS geom FROM generate_series(1, 300000) i;
	CREATE TABLE slants AS SELECT id, 'LINESTRING(0 1, 1 0)'::geometry AS geom FROM spots;
	CREATE TABLE few_slants AS TABLE slants LIMIT 20000;
	ANALYZE spots, slants, few_slants;});
my @joins = map { "SELECT count(*) FROM spots a $_" } (
	'JOIN slants b ON ST_Intersects(a.geom, b.geom)',
	'WHERE NOT EXISTS (SELECT FROM slants b WHERE ST_DWithin(a.geom, b.geom, 0.2))',
	', LATERAL (SELECT FROM few_slants b WHERE b.id + a.id < 0 ORDER BY b.geom <-> a.geom LIMIT 1) n');

# These tables have no index that would load the library.
unlike($node->safe_psql('postgres', "EXPLAIN $joins[0]"), qr/SfcJoin/, 'no join of ours at first');
$node->safe_psql('postgres', "ALTER DATABASE postgres SET session_preload_libraries = 'sfcindex'");
like($node->safe_psql('postgres', "EXPLAIN $_"), qr/SfcJoin/, "our join runs $_") for @joins;

my @queries = (
	@scans, @joins,
	'SELECT sfc_cover(region, 1000000) FROM tangle',
	'SELECT sfc_ranges(region, 1000000) FROM tangle',
	map { "SELECT count(*) FROM (SELECT $_) rows" } (
		'sfc_fill(region, 58) FROM tangle',
		'sfc_fill(sfc_box(6, 47, 15, 55), 58)',
		"sfc_children('6/0', 58)",
		"sfc_grid_children('dutton', sfc_grid_encode('dutton', 0, 0, 0), 30)"));

# These end within seconds, so each is called again and again.
push @queries, map { "SELECT count(r::text) FROM generate_series(0, 100000) i, LATERAL (SELECT $_ OFFSET 0) r" }
  "sfc_ordering_stats('fekete', 10 + 0 * i)",
  "sfc_curve_path('peano', '(0,0),(1,1)', 6 + 0 * i)",
  "sfc_curve_ranges('hilbert', '(.1,.1),(.8,.7)', '(0,0),(1,1)', 31, 1000000 - i)",
  "sfc_curve('6/0', 20 + 0 * i)",
  "sfc_compact(ARRAY(SELECT sfc_children('6/0', 20 + 0 * i)))";

my $session = $node->background_psql('postgres', on_error_stop => 0);
my $pid = $session->query_safe('SELECT pg_backend_pid()');

# The errors since the last call, once the session is idle again.
sub errors
{
	$session->query('');
	my $errors = $session->{stderr};
	$session->{stderr} = '';
	return $errors;
}

for my $query (@queries)
{
	$session->query("BEGIN; SET LOCAL statement_timeout = 100; $query; ROLLBACK");
	like(errors(), qr/\A.*due to statement timeout\s*\z/, "timeout stops $query");

	$session->query_until(qr/sent/, "\\echo sent\n$query;\n");
	$node->poll_query_until(
		'postgres', qq{
		SELECT pg_cancel_backend(pid) FROM pg_stat_activity
		WHERE pid = $pid AND state = 'active' AND query_start < now() - interval '50 ms'})
	  or die 'the query does not start';
	like(errors(), qr/\A.*due to user request\s*\z/, "cancel stops $query");
}

is( $session->query_safe(
		q{SELECT agrees('SELECT id FROM beside WHERE cell && sfc_box(0.99999, -1, 1.00051, 1)')}),
	11,
	'the session still searches rightly');
$session->quit;

done_testing();
