# However a user steers the names in an install or update script, nothing stays bound to his objects.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $node = new_server('main');
sub query { return $node->safe_psql('postgres', $_[0]) }

# Each attempt is rolled back.
sub attempt { return error_of($node, 'postgres', "BEGIN; $_[0]") }

query(
	q{
	CREATE ROLE tenant;
	GRANT CREATE ON DATABASE postgres TO tenant;
	CREATE EXTENSION postgis;
	SET ROLE tenant;
	CREATE SCHEMA home;
	CREATE SCHEMA bridge;});
my @versions = split /\n/, query(
	q{SELECT version FROM pg_available_extension_versions
	  WHERE name = 'sfcindex' AND version ~ '^\d+\.\d+\.\d+$' AND version <> '0.0.0'
	  ORDER BY string_to_array(version, '.')::int[]});
is_deeply([ @versions[ 0, 1, 2 ] ], [qw(0.1.0 0.2.0 0.3.0)], 'the installed scripts cover the old versions');

# Some servers refuse these schemas before a script runs.
my $by_server = qr/42939: unacceptable extension schema name/;
my $temporary = qr/0A000: .*temporary schema|$by_server/;
my $in_temporary_schema = q{
	CREATE TEMP TABLE t ();
	SELECT pg_my_temp_schema()::regnamespace AS temp \gset
	CREATE EXTENSION %s SCHEMA :temp VERSION '%s';};
for my $version (@versions)
{
	like(attempt('SET ROLE tenant;' . sprintf $in_temporary_schema, 'sfcindex', $version),
		$temporary, "sfcindex $version refuses a temporary schema");
	like(
		attempt(qq{SET ROLE tenant; CREATE SCHEMA "\$user"; CREATE SCHEMA :"USER";
			CREATE EXTENSION sfcindex SCHEMA "\$user" VERSION '$version'}),
		qr/3F000: the search path does not lead|$by_server/,
		'and one whose name stands for another');
}

# Namesakes of the functions that sfcindex_postgis names after it has made them.
query(
	q{
	SET ROLE tenant;
	CREATE EXTENSION sfcindex SCHEMA home;
	SET search_path = home, public;
	SELECT format('CREATE FUNCTION %s RETURNS int RETURN 1', f) FROM unnest(ARRAY[
		'sfc_encode(geography, int)', 'sfc_encode(geometry, int)', 'sfc_enclosing(geography)',
		'sfc_region(geography)', 'sfc_region(geometry)', 'sfc_boundary(sfc_cell)',
		'sfc_boundary_geometry(sfc_cell)', 'sfc_curve(sfc_cell, int)', 'sfc_key(geometry)',
		'sfc_key(geography)']) f \gexec
	CREATE FUNCTION sfc_center_geography(sfc_cell) RETURNS geography RETURN NULL::geography;
	CREATE FUNCTION sfc_center_geometry(sfc_cell) RETURNS geometry RETURN NULL::geometry;});
my $bindings = q{
	SELECT string_agg(castfunc::regproc::text, ' ' ORDER BY castfunc::regproc::text),
		(SELECT count(*) FROM pg_proc WHERE proowner = 'tenant'::regrole AND obj_description(oid) IS NOT NULL)
	FROM pg_cast WHERE castsource = 'home.sfc_cell'::regtype AND casttarget IN ('geometry'::regtype, 'geography'::regtype);};

for my $version (@versions)
{
	my $installer = $version eq '0.1.0' ? '' : 'SET ROLE tenant;';
	like(attempt($installer . sprintf $in_temporary_schema, 'sfcindex_postgis', $version),
		$temporary, "sfcindex_postgis $version refuses a temporary schema");
	is( query(
			qq{BEGIN; $installer CREATE EXTENSION sfcindex_postgis SCHEMA bridge VERSION '$version';
			ALTER EXTENSION sfcindex_postgis UPDATE; $bindings SHOW search_path}),
		qq{bridge.sfc_center_geography bridge.sfc_center_geometry|0\n"\$user", public},
		'in another it binds and comments on its own functions, and leaves the search path as it was');
}

# The script's search path would follow the name to whichever schema took it.
my $installer = $node->background_psql('postgres');
my $rename = "SET ROLE tenant; SET lock_timeout = 1; ALTER SCHEMA bridge RENAME TO gone";
$installer->query_safe('BEGIN; SET ROLE tenant; CREATE EXTENSION sfcindex_postgis SCHEMA bridge');
like(attempt($rename), qr/55P03/, 'the schema cannot be renamed during an installation');
$installer->query_safe('COMMIT');
is(attempt($rename), '', 'only afterwards');
$installer->quit;
query('DROP EXTENSION sfcindex_postgis');

# The script of 0.2.0, as it was released, lets the user in on a server that does not refuse him.
SKIP:
{
	my $alias = install_released_script($node, '0.2.0', 'sfcindex_postgis');
	my $install = 'SET ROLE tenant;' . sprintf $in_temporary_schema, 'sfcindex_postgis', $alias;
	skip 'this server refuses an extension in a temporary schema', 2 if attempt($install) =~ $temporary;

	my $intruder = $node->background_psql('postgres');
	$intruder->query_safe($install);
	query("UPDATE pg_extension SET extversion = '0.2.0' WHERE extname = 'sfcindex_postgis'");
	like(query($bindings), qr/^home.sfc_center_geography home.sfc_center_geometry\|12$/,
		'the released script binds the casts to the decoys');
	like(attempt('ALTER EXTENSION sfcindex_postgis UPDATE'), $temporary, 'and then the update refuses');
	query('DROP EXTENSION sfcindex_postgis');
	$intruder->quit;
}

# An update finds each kind of binding that an older script could have been misled into.
query(
	q{
	SET ROLE tenant;
	DROP SCHEMA home CASCADE;
	CREATE SCHEMA home;
	CREATE EXTENSION sfcindex SCHEMA home VERSION '0.2.0';
	CREATE EXTENSION sfcindex_postgis SCHEMA home VERSION '0.2.0';
	SET search_path = home, public;
	CREATE FUNCTION decoy_center(sfc_cell) RETURNS geometry RETURN NULL::geometry;
	CREATE FUNCTION decoy_hash(sfc_cell, bigint) RETURNS bigint RETURN 1;
	CREATE FUNCTION decoy_test(sfc_cell, sfc_cell) RETURNS boolean RETURN true;
	CREATE FUNCTION decoy_step(sfc_cell, sfc_cell) RETURNS sfc_cell RETURN $1;
	CREATE OPERATOR ### (LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = decoy_test);
	CREATE DOMAIN decoy_type AS bytea;
	RESET ROLE;
	CREATE FUNCTION decoy_support(internal) RETURNS internal AS 'textlike_support' LANGUAGE internal;});

sub member { return "CREATE $_[0] $_[1]; ALTER EXTENSION sfcindex ADD $_[0];" }
my $cast = q{
	ALTER EXTENSION sfcindex_postgis DROP CAST (sfc_cell AS geometry);
	DROP CAST (sfc_cell AS geometry);
	CREATE CAST (sfc_cell AS geometry) WITH FUNCTION decoy_center(sfc_cell);
	ALTER EXTENSION sfcindex_postgis ADD CAST (sfc_cell AS geometry);};
my $adopt = 'ALTER EXTENSION sfcindex_postgis ADD FUNCTION decoy_center;';
my $family = 'ALTER OPERATOR FAMILY sfc_cell_ops USING hash ADD';
my $operands = 'LEFTARG = sfc_cell, RIGHTARG = sfc_cell';
my @bindings = (
	[ 'a cast', 'function home.decoy_center', $cast ],
	[ 'a cast to a function that was made a member', 'function home.decoy_center', "$cast $adopt" ],
	[
		'the same, given to a predefined role',
		'function home.decoy_center',
		"$cast $adopt ALTER FUNCTION decoy_center OWNER TO pg_database_owner;"
	],
	[ 'a support function', 'function home.decoy_support', 'ALTER FUNCTION sfc_level SUPPORT decoy_support;' ],
	[ "a family's function", 'function home.decoy_hash', "$family FUNCTION 2 (bigint, bigint) decoy_hash;" ],
	[
		"a family's operator", 'operator home.###',
		'ALTER OPERATOR FAMILY sfc_key_ops USING hash ADD OPERATOR 1 ### (sfc_cell, sfc_cell);'
	],
	[
		"an operator's function", 'function home.decoy_test',
		"CREATE OPERATOR #> ($operands, FUNCTION = decoy_test);
		ALTER EXTENSION sfcindex ADD OPERATOR #> (sfc_cell, sfc_cell);"
	],
	[
		'a commutator', 'operator home.###',
		"CREATE OPERATOR #> ($operands, FUNCTION = sfc_cell_eq, COMMUTATOR = ###);
		ALTER EXTENSION sfcindex ADD OPERATOR #> (sfc_cell, sfc_cell);"
	],
	[
		"an aggregate's step", 'function home.decoy_step',
		member('AGGREGATE any_cell(sfc_cell)', '(SFUNC = decoy_step, STYPE = sfc_cell)')
	],
	[ 'an argument', 'type home.decoy_type', member('FUNCTION f(decoy_type)', 'RETURNS int RETURN 1') ],
	[
		'an array of a type that was made a member',
		'type home.decoy_type[]',
		member('FUNCTION f(decoy_type[])', 'RETURNS int RETURN 1') . 'ALTER EXTENSION sfcindex ADD DOMAIN decoy_type;'
	]);

my $update = 'ALTER EXTENSION sfcindex UPDATE; ALTER EXTENSION sfcindex_postgis UPDATE';
for (@bindings)
{
	my ($what, $decoy, $binding) = @$_;
	like(attempt("SET search_path = home, public; $binding $update"),
		qr/42710: \Q$decoy\E.* hides or replaces/, "the update refuses $what");
}
is(attempt("SET ROLE tenant; $update"), '', 'but not decoys that nothing uses');
is(attempt("SET ROLE tenant; SET search_path = home; $adopt ALTER EXTENSION sfcindex ADD DOMAIN decoy_type; $update"),
	'', 'nor members that the user added');

done_testing();
