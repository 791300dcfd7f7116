# A database made by a released version and then updated has the catalog and the answers of a new
# one. The current version counts too once it is frozen, so its scripts can then no longer change.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $node = new_server('main');
my $scripts = $node->config_data('--sharedir') . '/extension';
my @extensions = qw(sfcindex sfcindex_postgis);
$node->safe_psql('template1', 'CREATE SCHEMA gis; CREATE EXTENSION postgis SCHEMA gis');

# In this mode pg_dump spells out every member of an extension. OIDs and the like are left out.
sub catalog_of
{
	my ($database) = @_;
	my ($dump, $errors) = run_command(
		[
			'pg_dump', '--binary-upgrade', '--schema-only', '--exclude-schema=atlas|gis',
			$node->connstr($database)
		]);
	die $errors if $errors ne '';
	$dump =~ s/^(.*binary_upgrade_set_.*|\\(un)?restrict .*)\n//mg;
	$dump =~ s/ARRAY\['postgis','sfcindex'\]/ARRAY['sfcindex','postgis']/;    # listed in any order
	return { map { $_ => 1 } split /^--\n(?=-- Name: )|^--\n-- PostgreSQL database dump/m, $dump };
}

sub create_atlas
{
	my ($database, $version) = @_;
	$node->safe_psql('postgres', qq{CREATE DATABASE "$database"});
	create_extensions($node, $database, $version);
	load_atlas($node, $database);
	return;
}

create_atlas('fresh');
my $current =
  $node->safe_psql('fresh', "SELECT extversion FROM pg_extension WHERE extname = 'sfcindex'");
my $fresh_catalog = catalog_of('fresh');
my $fresh_answers = atlas_answers($node, 'fresh');

sub differences
{
	my ($wanted, $catalog) = @_;
	return join '', (map { "lacks:\n$_" } grep { !$catalog->{$_} } sort keys %$wanted),
	  (map { "has:\n$_" } grep { !$wanted->{$_} } sort keys %$catalog);
}

sub check_update
{
	my ($version) = @_;
	$node->safe_psql($version, join '', map { "ALTER EXTENSION $_ UPDATE;" } @extensions);
	load_atlas($node, $version);
	is(differences($fresh_catalog, catalog_of($version)), '', "$version updates to the catalog of $current");
	is(atlas_answers($node, $version), $fresh_answers, "$version updates to the same answers");
	is(broken_indexes($node, $version), '', "the indexes of $version stay whole");
	return;
}

# A rehearsal: an invented old version that is wrong in many small ways, each with its repair
# and with what the comparison must show while it is not repaired.
my @flaws = (
	[ 'CREATE FUNCTION sfc_old() RETURNS integer RETURN 1', 'DROP FUNCTION sfc_old()', 'sfc_old' ],
	[ 'ALTER FUNCTION sfc_cell_eq COST 77', 'ALTER FUNCTION sfc_cell_eq COST 1', 'COST 77' ],
	[
		'ALTER OPERATOR = (sfc_cell, sfc_cell) SET (RESTRICT = contsel)',
		'ALTER OPERATOR = (sfc_cell, sfc_cell) SET (RESTRICT = eqsel)',
		'RESTRICT = contsel'
	],
	[
		'ALTER OPERATOR FAMILY sfc_cell_ops USING hash ADD OPERATOR 1 = (oid, oid)',
		'ALTER OPERATOR FAMILY sfc_cell_ops USING hash DROP OPERATOR 1 (oid, oid)',
		'OPERATOR 1 =(oid,oid)'
	],
	[
		'ALTER TYPE sfc_region SET (STORAGE = main)', 'ALTER TYPE sfc_region SET (STORAGE = external)',
		'STORAGE = main'
	],
	[ 'CREATE CAST (sfc_cell AS name) WITH INOUT', 'DROP CAST (sfc_cell AS name)', 'AS name)' ]);

# The scripts go into the private installation that scripts/run-tap made.
append_to_file("$scripts/sfcindex--0.0.0.sql",
	join '', slurp_file("$scripts/sfcindex--$current.sql"), "SET LOCAL search_path = cells;\n",
	map { "$_->[0];\n" } @flaws);
append_to_file("$scripts/sfcindex--0.0.0--$current.sql", join '', map { "$_->[1];\n" } @flaws);
append_to_file("$scripts/sfcindex_postgis--0.0.0.sql", slurp_file("$scripts/sfcindex_postgis--$current.sql"));
append_to_file("$scripts/sfcindex_postgis--0.0.0--$current.sql", '');
create_atlas('0.0.0', '0.0.0');
my $differences = differences($fresh_catalog, catalog_of('0.0.0'));
like($differences, qr/\Q$_->[2]/, "the comparison sees: $_->[0]") for @flaws;
check_update('0.0.0');

for my $version (released_versions())
{
	$node->safe_psql('postgres', qq{CREATE DATABASE "$version"; CREATE DATABASE "named $version"});
	create_as_released($node, $version, $version, 'sfcindex', 'cells');
	create_as_released($node, $version, $version, 'sfcindex_postgis', 'bridge');
	create_extensions($node, "named $version", $version);
	is(differences(catalog_of($version), catalog_of("named $version")),
		'', "VERSION '$version' still gives the catalog that was released");

	load_atlas($node, $version);
	my $answers = atlas_answers($node, $version);
	is($answers, substr($fresh_answers, 0, length $answers), "the library serves the catalog of $version");
	check_update($version);
}

# Every way to a version of sfcindex_postgis, over every version of sfcindex.
my @versions = (grep({ $_ ne $current } released_versions()), $current);
$node->safe_psql('postgres', 'CREATE EXTENSION postgis');
for my $core (0 .. $#versions)
{
	my $start = "BEGIN; CREATE EXTENSION sfcindex VERSION '$versions[$core]';";
	for my $goal (0 .. $#versions)
	{
		my %ways = ('nothing' => [ '', "CREATE EXTENSION sfcindex_postgis VERSION '$versions[$goal]'" ]);
		$ways{ $versions[$_] } = [
			"CREATE EXTENSION sfcindex_postgis VERSION '$versions[$_]';",
			"ALTER EXTENSION sfcindex_postgis UPDATE TO '$versions[$goal]'"
		  ]
		  for grep { $_ <= $core } 0 .. $goal - 1;
		for my $from (sort keys %ways)
		{
			my ($old, $step) = @{ $ways{$from} };
			my $what = "sfcindex_postgis from $from to $versions[$goal] over sfcindex $versions[$core]";
			my $error = error_of($node, 'postgres', "$start $old $step");
			if ($goal <= $core)
			{
				is($error, '', $what);
				next;
			}
			like($error, qr/55000: update sfcindex first.*HINT: +Run ALTER EXTENSION sfcindex UPDATE,/s,
				"no $what");
			is(error_of($node, 'postgres', "$start $old ALTER EXTENSION sfcindex UPDATE; $step"),
				'', 'until the hint is followed');
		}
	}
}

# The one key that has changed is announced, with the objects that may hold it.
$node->safe_psql('postgres', 'CREATE DATABASE masts');
create_extensions($node, 'masts', '0.2.0');
$node->safe_psql('masts',
	'CREATE TABLE masts (g gis.geography); CREATE INDEX reach ON masts (bridge.sfc_key(g)); ALTER EXTENSION sfcindex UPDATE');
like(error_of($node, 'masts', 'ALTER EXTENSION sfcindex_postgis UPDATE'),
	qr/WARNING.*_ST_Expand.*index (public\.)?reach.*REINDEX/s, 'the update tells which keys have changed');
is(error_of($node, 'postgres', 'CREATE EXTENSION sfcindex_postgis CASCADE'), '', 'a new installation does not');

done_testing();
