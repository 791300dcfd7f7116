# Aborted queries leak nothing, in memory contexts or on the C++ heap that the server cannot see.
use strict;
use warnings;

use SfcTest;
use Test::More;

plan skip_all => 'the size of a process is read from /proc' unless -e '/proc/self/status';

my $node = new_server('main', settings => "enable_seqscan = off\nlog_min_messages = fatal");
run_files($node, 'postgres', 'sql/setup.sql');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE TABLE places AS
	SELECT lon, lat, sfc_encode(lon, lat) AS cell, ST_Point(lon, lat)::geography AS g
	FROM generate_series(0, 49) lon, generate_series(0, 49) lat;
	CREATE INDEX ON places (cell);
	CREATE INDEX ON places (sfc_encode(g));
	CREATE TABLE zone AS SELECT sfc_polygon(polygon(60, circle '<(9,9),3>')) AS region;
	VACUUM ANALYZE places, zone;});

# These fail part way, with our state alive. One row in the middle divides by zero.
my $bomb = '1 / (abs(lon - 9) + abs(lat - 10))';
my @scans = (
	"SELECT sum($bomb) FROM places WHERE cell && (TABLE zone)",
	"SELECT $bomb FROM places ORDER BY cell <-> point(9, 9) LIMIT 10",
	"SELECT sum($bomb) FROM places WHERE ST_DWithin(g, 'LINESTRING(8 8,9 11)', 1e5)",
	"SELECT $bomb FROM places ORDER BY g <-> 'POINT(9 9)' LIMIT 10");
like($node->safe_psql('postgres', "EXPLAIN $_"), qr/SfcScan/, "our scan runs $_") for @scans;
my @failures = (
	@scans,
	'SELECT 1 / (sfc_level(sfc_fill(region, 20)) - 20) FROM zone',
	'SELECT sfc_cover(region, 0) FROM zone',
	"SELECT sfc_polygon(polygon(60, circle '<(9,89),3>'))",
	"SELECT 'POLYGON((" . ('1 2,3 4,' x 50) . "oops))'::sfc_region",
	"SELECT sfc_grid_decode('dutton', repeat('x', 200))",
	"SELECT sfc_encode('LINESTRING(0 0,1 1)'::geography)");

my $measure = q{
	SELECT (SELECT sum(total_bytes)::bigint / 1024 FROM pg_backend_memory_contexts),
		substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+) kB');};

# Runs `script` in a new session: to warm up, and then so many times. Returns by how many kB the
# memory contexts and the process grew, and the errors.
sub growth
{
	my ($script, $times) = @_;
	my (undef, $sizes, $errors) = $node->psql(
		'postgres',
		join($measure, "$script;\n" x ($times / 10), "$script;\n" x $times, ''),
		on_error_stop => 0);
	my ($contexts, $process, $contexts_after, $process_after) = $sizes =~ /^(\d+)\|(\d+)$/mg;
	die "no sizes in: $sizes" unless defined $process_after;
	return ($contexts_after - $contexts, $process_after - $process, $errors);
}

# The smallest leak, 32 bytes in each of the ten thousand, would be 312 kB.
my ($contexts, $process, $errors) = growth(join(";\n", @failures), 1000);
is(scalar(() = $errors =~ /ERROR:  (division by zero|invalid|cannot encode|.*out of range)/g),
	11000, 'every query fails as planned');
cmp_ok($contexts, '<', 32, 'memory contexts stay flat over ten thousand errors');
cmp_ok($process, '<', 256, 'and so does the process');

# A timeout unwinds C++ frames. Each of these has about a megabyte in hand by then.
($contexts, $process, $errors) = growth(
	'BEGIN; SET LOCAL statement_timeout = 10;'
	  . "SELECT sfc_ranges(sfc_polygon(polygon(10000, circle '<(9,9),3>')), 1000000); ROLLBACK", 200);
cmp_ok(scalar(() = $errors =~ /statement timeout/g), '>=', 220, 'every query times out');
cmp_ok($contexts, '<', 32, 'memory contexts stay flat over timeouts');
cmp_ok($process, '<', 8192, 'and so does the process');

(undef, $process) = growth(
	q{BEGIN; SELECT format('DECLARE %I CURSOR FOR SELECT sfc_fill(region, 58) FROM zone; MOVE %1$I',
		gen_random_uuid()) \gexec
	}, 100);
cmp_ok($process, '>', 256, 'the measure does see state that is kept');

done_testing();
