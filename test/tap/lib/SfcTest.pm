# Servers and data for the TAP tests, which run from the top of the checkout.
package SfcTest;

use strict;
use warnings;

use Exporter 'import';
use File::Basename;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use version;

our @EXPORT = qw(new_server new_standby run_files error_of broken_indexes
  create_extensions released_versions install_released_script create_as_released
  load_atlas atlas_answers);

# A running server. `settings` are lines for postgresql.conf; other options go to init().
sub new_server
{
	my ($name, %options) = @_;
	my $node = PostgreSQL::Test::Cluster->new($name);
	$node->init(extra => [ '--encoding=UTF8', '--no-locale' ], %options);
	$node->append_conf('postgresql.conf',
		"autovacuum = off\njit = off\nlog_statement = none\nshared_buffers = 64MB\n" . ($options{settings} // ''));
	$node->start;
	return $node;
}

# A started server that streams from $primary, which must allow that.
sub new_standby
{
	my ($name, $primary) = @_;
	$primary->backup('backup');
	my $node = PostgreSQL::Test::Cluster->new($name);
	$node->init_from_backup($primary, 'backup', has_streaming => 1);
	$node->start;
	return $node;
}

# Runs SQL files in one session, and returns their output.
sub run_files
{
	my ($node, $database, @files) = @_;
	return $node->safe_psql($database, join "\n", map { slurp_file($_) } @files);
}

# What psql reports for a script that stops at its first error; empty if there is none.
sub error_of
{
	my ($node, $database, $sql) = @_;
	my (undef, undef, $error) =
	  $node->psql($database, "\\set VERBOSITY verbose\nSET client_min_messages = warning;\n$sql");
	return $error;
}

# What amcheck says against the B-trees on cells and keys; empty if they are whole.
sub broken_indexes
{
	my ($node, $database) = @_;
	return error_of(
		$node, $database, q{
		CREATE EXTENSION IF NOT EXISTS amcheck SCHEMA public;
		DO $$ BEGIN
			PERFORM public.bt_index_parent_check(indexrelid, true, true)
			FROM pg_index JOIN pg_class ON oid = indexrelid AND relkind = 'i'
			WHERE indclass::oid[] && ARRAY(
				SELECT c.oid FROM pg_opclass c JOIN pg_am m ON m.oid = opcmethod
				WHERE opcname IN ('sfc_cell_ops', 'sfc_key_ops') AND amname = 'btree');
			ASSERT FOUND, 'no index was checked';
		END $$});
}

# Each extension gets its own schema. `version` is that of ours, if not the current one.
sub create_extensions
{
	my ($node, $database, $version) = @_;
	my $clause = defined $version ? "VERSION '$version'" : '';
	$node->safe_psql(
		$database, qq{
		CREATE SCHEMA cells;
		CREATE SCHEMA IF NOT EXISTS gis;
		CREATE SCHEMA bridge;
		CREATE EXTENSION sfcindex SCHEMA cells $clause;
		CREATE EXTENSION IF NOT EXISTS postgis SCHEMA gis;
		CREATE EXTENSION sfcindex_postgis SCHEMA bridge $clause;});
	return;
}

# Oldest first.
sub released_versions
{
	my @versions = sort { version->parse("v$a") <=> version->parse("v$b") }
	  map { basename $_ } glob 'test/upgrade/released/*';
	return @versions;
}

# Installs a script exactly as it was released, and returns the VERSION that runs it. That is a name
# of its own, so the tests that run beside this one still get the current build's scripts.
sub install_released_script
{
	my ($node, $version, $extension) = @_;
	my $alias = "$version.$$";
	system_or_bail('cp', "test/upgrade/released/$version/$extension--$version.sql",
		$node->config_data('--sharedir') . "/extension/$extension--$alias.sql");
	return $alias;
}

sub create_as_released
{
	my ($node, $database, $version, $extension, $schema) = @_;
	my $alias = install_released_script($node, $version, $extension);
	$node->safe_psql(
		$database, qq{
		CREATE SCHEMA IF NOT EXISTS $schema;
		CREATE EXTENSION $extension SCHEMA $schema VERSION '$alias';
		UPDATE pg_extension SET extversion = '$version' WHERE extname = '$extension'});
	return;
}

# The atlas is a schema that stores and indexes our types in every way. It needs the extensions.
# After an update of those, a second call adds what the old version did not have.
sub load_atlas
{
	my ($node, $database) = @_;
	my ($is_new, $lacks_keys) = map { $_ eq 't' } split /\|/, $node->safe_psql(
		$database, q{
		SELECT to_regnamespace('atlas') IS NULL,
			to_regtype('cells.sfc_key') IS NOT NULL AND to_regclass('atlas.marks') IS NULL});
	my @parts = ($is_new ? qw(schema rows) : (), $lacks_keys ? 'keys' : ());
	run_files($node, $database, map { "test/tap/lib/atlas_$_.sql" } @parts) if @parts;
	return;
}

# Lines that two copies of the atlas must have in common. Dies unless our scan is used.
sub atlas_answers
{
	my ($node, $database) = @_;
	return run_files($node, $database, 'test/tap/lib/atlas_answers.sql');
}

1;
