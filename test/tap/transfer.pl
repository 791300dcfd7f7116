# Every way of moving data keeps cells, regions and indexes whole.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $files = PostgreSQL::Test::Utils::tempdir;
my $settings = "search_path = ''";
my $source = new_server('source', allows_streaming => 'logical', settings => $settings);
my $target = new_server('target', settings => $settings);

create_extensions($source, 'postgres');
load_atlas($source, 'postgres');
my $answers = atlas_answers($source, 'postgres');

# A table that has moved from GiST carries the way back with it.
my $stops_index = q{SELECT pg_get_indexdef(indexrelid), indisclustered, obj_description(indexrelid, 'pg_class')
	FROM pg_index WHERE indrelid = 'public.stops'::regclass};
my $with_gist = $source->safe_psql(
	'postgres', qq{
	CREATE TABLE public.stops (geom gis.geometry);
	CREATE INDEX "Stops by place" ON public.stops USING gist (geom) WITH (buffering = off);
	COMMENT ON INDEX public."Stops by place" IS 'for the map';
	CLUSTER public.stops USING "Stops by place";
	$stops_index});
like($source->safe_psql('postgres', "SELECT statement FROM bridge.sfc_migration('public.stops') \\gexec\n$stops_index"),
	qr/\A[^\n]*sfc_key/, 'the table has moved');

sub moves_back
{
	my ($node, $database, $how) = @_;
	is( $node->safe_psql(
			$database, "SELECT statement FROM bridge.sfc_migration(reverse => true) \\gexec\n$stops_index"),
		$with_gist,
		"GiST comes back after $how");
	return;
}

sub holds_atlas
{
	my ($node, $database, $how) = @_;
	is(atlas_answers($node, $database), $answers, "same answers after $how");
	is(broken_indexes($node, $database), '', "whole indexes after $how");
	return;
}

my $from = $source->connstr('postgres');
$target->safe_psql('postgres', 'CREATE DATABASE plain; CREATE DATABASE parallel');

command_ok([ 'pg_dump', "--file=$files/plain.sql", $from ], 'plain dump');
run_files($target, 'plain', "$files/plain.sql");
holds_atlas($target, 'plain', 'a plain restore');
moves_back($target, 'plain', 'a plain restore');

command_ok([ 'pg_dump', '--format=directory', '--jobs=3', "--file=$files/parallel", $from ],
	'parallel dump');
command_ok(
	[
		'pg_restore', '--exit-on-error', '--jobs=3',
		'--dbname=' . $target->connstr('parallel'), "$files/parallel"
	],
	'parallel restore');
holds_atlas($target, 'parallel', 'a parallel restore');

my @tables = map { "atlas.$_" } qw(places readings stations zones tiles_low tiles_even tiles_odd
  marks_low marks_high);
my $empty = 'TRUNCATE ' . join ', ', @tables;
my $refresh = 'REFRESH MATERIALIZED VIEW atlas.density';

for my $format (qw(text csv binary))
{
	$source->safe_psql('postgres', join '', map { "COPY $_ TO '$files/$_' (FORMAT $format);" } @tables);
	$target->safe_psql('plain',
		join ';', $empty, (map { "COPY $_ FROM '$files/$_' (FORMAT $format)" } @tables), $refresh);
	holds_atlas($target, 'plain', "COPY in $format");
}

# One subscriber takes text and the other binary. Changes to tiles find their rows by cell.
my %subscribers = (plain => 'false', parallel => 'true');
$source->safe_psql('postgres', 'CREATE PUBLICATION atlas FOR TABLES IN SCHEMA atlas');
for my $database (sort keys %subscribers)
{
	$target->safe_psql(
		$database, qq{
		$empty;
		CREATE SUBSCRIPTION $database CONNECTION \$\$$from\$\$ PUBLICATION atlas
		WITH (binary = $subscribers{$database})});
	$target->wait_for_subscription_sync($source, $database, $database);
}
$source->safe_psql(
	'postgres', qq{
	SET search_path = atlas, cells;
	INSERT INTO zones SELECT -id, region, cover FROM zones;
	UPDATE zones SET cover = cover[2:];
	UPDATE places SET lon = -lon WHERE id % 2 = 0 AND sfc_dwithin(cell, 20, 20, 3e6);
	UPDATE tiles SET visits = 0 WHERE cell && sfc_box(0, 0, 90, 90);
	DELETE FROM tiles WHERE sfc_level(cell) = 30;
	$refresh});
my $old_answers = $answers;
$answers = atlas_answers($source, 'postgres');
isnt($answers, $old_answers, 'the answers follow the data');
for my $database (sort keys %subscribers)
{
	$source->wait_for_catchup($database);
	$target->safe_psql($database, "$refresh; DROP SUBSCRIPTION $database");
	holds_atlas($target, $database, "logical replication with binary = $subscribers{$database}");
}
$target->stop;

my $successor = new_server('successor', settings => $settings);
$_->stop for $source, $successor;
my $programs = $source->config_data('--bindir');
command_ok(
	[
		'pg_upgrade', '--no-sync',
		'--socketdir=' . $source->host,
		"--old-bindir=$programs", '--old-datadir=' . $source->data_dir, '--old-port=' . $source->port,
		"--new-bindir=$programs", '--new-datadir=' . $successor->data_dir,
		'--new-port=' . $successor->port
	],
	'pg_upgrade');
$successor->start;
holds_atlas($successor, 'postgres', 'pg_upgrade');
moves_back($successor, 'postgres', 'pg_upgrade');

done_testing();
