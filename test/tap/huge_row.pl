# A row of five million vertices is indexed, searched and cancelled in bounded memory.
use strict;
use warnings;

use SfcTest;
use Test::More;

plan skip_all => 'the size of a process is read from /proc' unless -e '/proc/self/status';

my $node = new_server('main', settings => 'enable_seqscan = off');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE TABLE lands (g geometry, geog geography);
	ALTER TABLE lands ALTER g SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
	INSERT INTO lands SELECT g, g FROM ST_Buffer(ST_Point(10, 10, 4326), 1) small, ST_Segmentize(small, 1.2561e-6) g;});
my $vertices = $node->safe_psql('postgres', 'SELECT ST_NPoints(g) FROM lands');
ok($vertices > 4_990_000 && $vertices <= 5_000_000, "the row has $vertices vertices");
my $row_mb = 80;

# In a new session: what the script prints, and by how many MB the process was ever larger.
sub measure
{
	my ($script) = @_;
	my $peak = q{SELECT substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\s*(\d+) kB');};
	my (undef, $output, $errors) = $node->psql('postgres',
		"LOAD 'sfcindex'; SELECT FROM postgis_version(); $peak $script; $peak", on_error_stop => 0);
	my ($before, @lines) = grep { $_ ne '' } split /\n/, $output;
	my $growth = (pop(@lines) - $before) / 1024;
	return (join(' ', @lines, $errors || ()), $growth);
}

my ($output, $growth) =
  measure('CREATE INDEX ON lands (sfc_key(g)); CREATE INDEX ON lands (sfc_key(geog))');
is($output, '', 'both types are indexed');
cmp_ok($growth, '<', $row_mb / 4, 'without reading the vertices');

sub lookups
{
	my ($count) = @_;
	return qq{SELECT count(*) FROM (SELECT generate_series(1, $count)) n (i),
		LATERAL (SELECT FROM lands WHERE ST_Contains(g, ST_Point(10 + i % 2 * 0.9, 10.9, 4326)) OFFSET 0) l};
}
like($node->safe_psql('postgres', 'EXPLAIN ' . lookups(4)), qr/SfcScan/, 'our scan runs');

# The process also counts the shared buffers that it has touched, and PostGIS's own copies, whose
# number depends on its version.
my (undef, $postgis_alone) = measure('SET sfcindex.enable_scan = off;' . lookups(1));
($output, $growth) = measure(lookups(1));
is($output, 0, 'PostGIS judges a row that is too large to keep');
cmp_ok($growth, '<', $postgis_alone + $row_mb / 4, 'in no more memory than without our scan');

($output, $growth) = measure("SET sfcindex.outline_memory = '256MB';" . lookups(10_000));
is($output, 5000, 'with room for its outline, that does');
cmp_ok($growth, '<', 8 * $row_mb, 'in bounded memory');

# The timeouts fall before, during and after the preparing of the outline.
($output, $growth) = measure(
	join '', "SET sfcindex.outline_memory = '256MB';",
	(map { "SET statement_timeout = $_;" . lookups(100_000_000) . ';' } 20, 150, 300, 1500),
	'RESET statement_timeout;', lookups(2));
like($output, qr/\A1 (.*statement timeout.*\n?){4}\z/, 'searches are stopped, and the next is right');
cmp_ok($growth, '<', 8 * $row_mb, 'in bounded memory');

done_testing();
