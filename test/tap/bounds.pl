# Planning and searching keep within bounds: of memory, of pages read, and of pages pinned.
use strict;
use warnings;

use SfcTest;
use Test::More;

plan skip_all => 'the size of a process is read from /proc' unless -e '/proc/self/status';

my $node = new_server('main', settings => "max_parallel_workers_per_gather = 0");
sub query { return $node->safe_psql('postgres', $_[0]) }

run_files($node, 'postgres', 'sql/setup.sql');
query(
	q{CREATE EXTENSION sfcindex_postgis CASCADE;
	SELECT setseed(0.5);
	CREATE TABLE spots AS
	SELECT i AS id, i % 20000 AS owner, ST_Point(10 * random(), 10 * random()) AS geom
	FROM generate_series(1, 100000) i;
	CREATE TABLE owned AS TABLE spots;
	CREATE INDEX ON spots (sfc_key(geom));
	CREATE INDEX ON spots (id);
	CREATE INDEX ON owned (owner, sfc_key(geom));
	CREATE TABLE parted (LIKE spots) PARTITION BY HASH (id);
	SELECT format('CREATE TABLE parted_%s PARTITION OF parted FOR VALUES WITH (MODULUS 50, REMAINDER %1$s)', i)
	FROM generate_series(0, 49) i \gexec
	INSERT INTO parted SELECT * FROM spots WHERE id <= 10000;
	CREATE INDEX ON parted (sfc_key(geom));
	ANALYZE;});

# By how many MB a statement raises the peak of a new session's private memory, and its output.
sub peak_of
{
	my ($sql) = @_;
	my $measure = q{SELECT substring(s FROM 'VmHWM:\s*(\d+)')::int - substring(s FROM 'RssShmem:\s*(\d+)')::int
		FROM pg_read_file('/proc/self/status') s;};
	my ($before, $output, $after) =
	  query("SELECT FROM spots WHERE geom && ST_Point(0, 0); $measure $sql; $measure") =~ /(\d+)\n(.*)\n(\d+)\z/s;
	return (($after - $before) / 1024, $output);
}

sub windows
{
	my ($count, $operator) = @_;
	return join " $operator ", map { "geom && ST_Expand(ST_Point($_ % 97 / 9.7, $_ % 89 / 8.9), 0.01)" } 1 .. $count;
}

# A cost that grew with the square of the arms would be hundreds of MB here.
for my $case (
	[ 'an OR', 'spots WHERE ' . windows(1500, 'OR') ],
	[ 'an OR with another column', 'spots WHERE id = 5 OR ' . windows(1500, 'OR') ],
	[ 'an AND', 'spots WHERE ' . windows(1500, 'AND') ],
	[ 'an OR over partitions', 'parted WHERE ' . windows(100, 'OR') ])
{
	my ($name, $rest) = @$case;
	my ($megabytes, $plan) = peak_of("EXPLAIN SELECT id FROM $rest");
	like($plan, qr/Scan/, "$name is planned");
	cmp_ok($megabytes, '<', 60, "planning $name takes little memory");
}

# Planned to its end, this would take 1,700 MB. The server takes 350 of them in one step that it does
# not interrupt, to give each partition its own clause.
my ($megabytes, $outcome) = peak_of(
	'SET statement_timeout = 150; DO $$ BEGIN EXPLAIN SELECT FROM parted WHERE ' . windows(5000, 'OR')
	  . q{; EXCEPTION WHEN query_canceled THEN SET application_name = canceled; END $$;
	RESET statement_timeout; SHOW application_name});
is($outcome, 'canceled', 'a timeout stops planning');
cmp_ok($megabytes, '<', 1000, 'long before its end');

my $nearest = 'SELECT geom <-> ST_Point(5, 5) FROM owned'
  . ' WHERE owner = ANY (ARRAY(SELECT generate_series(1, 100000))) ORDER BY 1 LIMIT';
for my $limit (1, 100, 'ALL')
{
	my ($megabytes, $plan) = peak_of("SET enable_sort = off; EXPLAIN ANALYZE $nearest $limit");
	like($plan, qr/SfcScan.*Order By/s, "our scan finds the nearest $limit among 100,000 owners");
	cmp_ok($megabytes, '<', 25, 'in little more than work_mem');
	is(query("SET enable_sort = off; SET work_mem = '$_'; SELECT agrees('$nearest $limit', ordered => true)"),
		$limit eq 'ALL' ? 99995 : $limit, "and rightly, in $_")
	  for '64kB', '4MB', '256MB';
}

# The buffers that a statement reads, when it has run once before.
sub buffers_of
{
	my ($sql) = @_;
	my $explain = "SET enable_seqscan = off; SET enable_sort = off; EXPLAIN (ANALYZE, BUFFERS) $sql;";
	query($explain);
	query($explain) =~ /SfcScan.*?Buffers: shared hit=(\d+)/s or die "our scan did not run $sql";
	return $1;
}

# Half of the shapes are deleted and their entries marked dead, at the start of their section.
query(
	q{CREATE TABLE plots AS SELECT id, ST_Expand(ST_Translate(geom, 1, 45), 0.001) AS geom FROM spots;
	CREATE INDEX ON plots (sfc_key(geom));
	ANALYZE plots;
	DELETE FROM plots WHERE geom && ST_MakeEnvelope(0, 40, 20, 50);});
buffers_of('SELECT id FROM plots WHERE geom && ST_MakeEnvelope(0, 40, 20, 50)');
my $leaves = query(q{SELECT pg_relation_size('plots_sfc_key_idx') / 8192});
cmp_ok(buffers_of('SELECT id FROM plots WHERE geom && ST_Point(5, 53)'), '<', 20,
	'a lookup reads none of the dead entries elsewhere');
cmp_ok(buffers_of($_), '<', 2 * $leaves, "no leaf of dead entries is read over and over by $_")
  for 'SELECT id FROM plots ORDER BY geom <-> ST_Point(5, 46) LIMIT 1',
  'SELECT DISTINCT ON (sfc_bucket(sfc_key(geom), 5)) id FROM plots';

# Each open cursor may pin one page of the table, as one that goes through GiST does.
my $cursors = q{
	SET effective_io_concurrency = 256; SET enable_seqscan = off; SET enable_sort = off;
	CREATE %s TABLE wide AS SELECT *, repeat('x', 200) FROM spots WHERE id <= 40000;
	CREATE INDEX ON wide (sfc_key(geom));
	BEGIN;
	SELECT format('DECLARE c%%s NO SCROLL CURSOR FOR SELECT id FROM wide %s; MOVE 150 IN c%%1$s',
		i, ST_Point(1 + i %% 8, 1 + i / 8)::text) FROM generate_series(1, 60) i \gexec
	SELECT count(*) FROM pg_cursors, plan_of(substring(statement FROM 'SELECT[^;]*')) line WHERE line ~ 'SfcScan';
	COMMIT; DROP TABLE wide};
$node->append_conf('postgresql.conf', "shared_buffers = 1MB\ntemp_buffers = 800kB");
$node->restart;
for my $kind ('', 'TEMP')
{
	is(query(sprintf $cursors, $kind, $_), 60, "60 cursors fit 1 MB of buffers: $kind TABLE $_")
	  for 'WHERE geom && ST_Expand(%L::geometry, 1)', 'ORDER BY geom <-> %L::geometry';
}

done_testing();
