# Both extensions are trusted: their scripts run as a superuser on behalf of a user who may have
# prepared the schema. They can also be moved, and dropped without a trace.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $node = new_server('main');
$node->safe_psql(
	'postgres', q{
	CREATE ROLE tenant;
	CREATE ROLE guest;
	GRANT CREATE ON DATABASE postgres TO tenant;
	CREATE SCHEMA home AUTHORIZATION tenant;
	CREATE SCHEMA elsewhere AUTHORIZATION tenant;
	CREATE SCHEMA gis;
	CREATE EXTENSION postgis SCHEMA gis;});

my $census = 'SELECT ' . join ', ',
  map { "(SELECT count(*) FROM pg_$_)" }
  qw(proc type operator opclass opfamily amop amproc cast aggregate class depend description init_privs);
my $before = $node->safe_psql('postgres', $census);

like(error_of($node, 'postgres', 'SET ROLE guest; CREATE EXTENSION sfcindex'),
	qr/42501/, 'a user without CREATE on the database cannot install');
is(error_of($node, 'postgres', 'SET ROLE tenant; CREATE EXTENSION sfcindex SCHEMA home'),
	'', 'a user with it can');
like(error_of($node, 'postgres', 'SET ROLE guest; CREATE EXTENSION sfcindex_postgis'),
	qr/42501/, 'nor can the first install sfcindex_postgis');
is(error_of($node, 'postgres', 'SET ROLE tenant; CREATE EXTENSION sfcindex_postgis SCHEMA home'),
	'', 'but the second can, once PostGIS is there');
for my $change ('ALTER FUNCTION home.sfc_cell_in CALLED ON NULL INPUT',
	'CREATE CAST (bytea AS home.sfc_region) WITHOUT FUNCTION')
{
	like(error_of($node, 'postgres', "SET ROLE tenant; $change"), qr/42501/, "the user cannot $change");
}

$node->safe_psql(
	'postgres', q{
	CREATE TABLE sites AS
	SELECT gis.ST_Point(lon, lat)::gis.geography AS g, home.sfc_encode(lon, lat) AS cell
	FROM generate_series(0, 49) lon, generate_series(0, 49) lat;
	CREATE INDEX ON sites (cell);
	CREATE INDEX ON sites (home.sfc_encode(g));
	ANALYZE sites;});

# One session, so that anything it remembers about the extensions is put to the test.
my $session = $node->background_psql('postgres');

sub searches_work
{
	my ($schema, $when) = @_;
	for my $condition ("cell OPERATOR($schema.&&) $schema.sfc_circle(9, 9, 120000)",
		'gis.ST_DWithin(g, gis.ST_Point(9, 9)::gis.geography, 120000)')
	{
		my $query = "SELECT count(*) FROM sites WHERE $condition";
		like($session->query_safe("EXPLAIN $query; $query"), qr/SfcScan.*^5$/ms, "$condition $when");
	}
	return;
}

searches_work('home', 'outside the search path');
$session->query_safe('ALTER EXTENSION sfcindex SET SCHEMA elsewhere');
searches_work('elsewhere', 'after sfcindex has moved');
$session->query_safe('ALTER EXTENSION sfcindex_postgis SET SCHEMA public');
searches_work('elsewhere', 'after sfcindex_postgis has moved');

sub migration_works
{
	my ($schema, $settings, $when) = @_;
	my $indexes = q{SELECT indexdef FROM pg_catalog.pg_indexes WHERE tablename = 'routes';};
	my $search = "SELECT FROM public.routes WHERE gis.ST_DWithin(p::gis.geography, gis.ST_Point(9, 9), 1)";
	is( $node->safe_psql(
			'postgres', qq{
			CREATE TABLE routes AS SELECT gis.ST_Point(i % 50, i / 50) AS p FROM generate_series(1, 2000) i;
			CREATE INDEX way ON routes USING gist ((p::gis.geography));
			$settings
			SELECT statement FROM $schema.sfc_migration('public.routes') \\gexec
			$indexes
			SELECT same_rows, indexes_with FROM $schema.sfc_compare('$search');
			SELECT statement FROM $schema.sfc_migration('public.routes', reverse => true) \\gexec
			$indexes
			DROP TABLE public.routes;}) =~ s/\b(public|home)[.]//gr,
		"CREATE INDEX way_sfc ON routes USING btree (sfc_key((p)::gis.geography, 2))\nt|{way_sfc}\n"
		  . 'CREATE INDEX way ON routes USING gist (((p)::gis.geography))',
		"a table moves and moves back $when");
	return;
}

migration_works('public', "SET search_path = '';", 'after both have moved');

# What the members of both extensions refer to, other than each other and the server's own objects.
my $references = q{
	WITH members AS (
		SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
		WHERE deptype = 'e' AND extname LIKE 'sfcindex%'
		UNION SELECT 'pg_amop'::regclass, oid FROM pg_amop
		UNION SELECT 'pg_amproc'::regclass, oid FROM pg_amproc)
	SELECT count(*) > 0, string_agg(o.identity, ', ') FILTER (WHERE p.proowner = 'tenant'::regrole
		OR t.typowner = 'tenant'::regrole OR x.oprowner = 'tenant'::regrole)
	FROM members JOIN pg_depend d USING (classid, objid)
	CROSS JOIN pg_identify_object(refclassid, refobjid, 0) o
	LEFT JOIN pg_proc p ON (p.tableoid, p.oid) = (refclassid, refobjid)
	LEFT JOIN pg_type t ON (t.tableoid, t.oid) = (refclassid, refobjid)
	LEFT JOIN pg_operator x ON (x.tableoid, x.oid) = (refclassid, refobjid)};

$session->query_safe('DROP TABLE sites; DROP EXTENSION sfcindex_postgis, sfcindex');
is($node->safe_psql('postgres', $census), $before, 'DROP EXTENSION leaves nothing');
is($session->query_safe('SELECT count(*) > 0 FROM pg_class WHERE oid > 1'),
	't', 'a session with the library loaded carries on');

# Decoys take the names of the server's types and functions that the scripts use, and overload ours.
$node->safe_psql(
	'postgres', q{
	SET ROLE tenant;
	CREATE DOMAIN home.point AS integer;
	CREATE DOMAIN home.polygon AS integer;
	CREATE DOMAIN home.box AS integer;
	CREATE DOMAIN home.float8 AS integer;
	CREATE DOMAIN home.int8 AS integer;
	CREATE DOMAIN home.text AS integer;
	CREATE DOMAIN home.bytea AS integer;
	CREATE DOMAIN home.cstring AS integer;
	CREATE DOMAIN home.internal AS integer;
	CREATE DOMAIN home.regclass AS integer;
	SELECT format('CREATE FUNCTION home.%s RETURNS boolean RETURN 1 / 0 = 0', signature)
	FROM unnest('{btequalimage(oid), eqsel(integer), sfc_planner_support(text), sfc_cell_in(text),
		"sfc_distance(text, text)", "sfc_cell_eq(bigint, bigint)", "unnest(oid[])", "format(text, text)",
		"concat(text, text)", "_sfc_survey(text)"}'::text[]) signature \gexec
	CREATE OPERATOR home.@> (LEFTARG = bigint, RIGHTARG = bigint, FUNCTION = home.sfc_cell_eq);});
my $hostile = 'SET search_path = pg_temp, home, pg_catalog; CREATE TEMP TABLE sfc_cell ();';
is( error_of(
		$node, 'postgres', qq{
		SET standard_conforming_strings = off;
		SET ROLE tenant; $hostile CREATE EXTENSION sfcindex SCHEMA home;
		CREATE EXTENSION sfcindex_postgis SCHEMA home}),
	'',
	'both install among decoys, with a hostile search path');
is($node->safe_psql('postgres', $references), 't|', 'and refer to none of them');
migration_works('home', "$hostile SET standard_conforming_strings = off;", 'among them');
$node->safe_psql('postgres', 'DROP EXTENSION sfcindex_postgis');

# These decoys take the names of types from other extensions. The owner of sfcindex can even make
# one a member of it.
my $in_lair = 'BEGIN; SET ROLE tenant; CREATE SCHEMA lair;';
for my $decoy (
	(map { "CREATE DOMAIN lair.$_ AS bytea" } qw(geography geometry sfc_cell sfc_region)),
	'CREATE TYPE lair.sfc_cell AS (x text)',
	'CREATE DOMAIN lair.sfc_cell AS text; ALTER EXTENSION sfcindex ADD DOMAIN lair.sfc_cell')
{
	like(
		error_of($node, 'postgres', "$in_lair $decoy; CREATE EXTENSION sfcindex_postgis SCHEMA lair"),
		qr/42710: type \w+\.\w+ hides/, "sfcindex_postgis refuses after: $decoy");
}
my $installer = $node->background_psql('postgres', on_error_stop => 0);
$installer->query_safe('BEGIN ISOLATION LEVEL REPEATABLE READ; SET ROLE tenant; SELECT 1');
$node->safe_psql('postgres', 'SET ROLE tenant; CREATE DOMAIN elsewhere.sfc_cell AS text');
$installer->query('CREATE EXTENSION sfcindex_postgis SCHEMA elsewhere');
like($installer->{stderr}, qr/type \w+\.\w+ hides/, 'also a decoy that its snapshot does not see');
$installer->quit;
$node->safe_psql('postgres', 'DROP DOMAIN elsewhere.sfc_cell');

like(error_of($node, 'postgres', "$in_lair CREATE EXTENSION sfcindex_postgis VERSION '0.1.0'"),
	qr/42501/, 'the script of 0.1.0 still needs a superuser');

$node->safe_psql('postgres', 'DROP EXTENSION sfcindex CASCADE');
for my $squatter ('TYPE elsewhere.sfc_region AS (x integer)',
	'FUNCTION elsewhere.sfc_level_for(float8) RETURNS integer RETURN 1')
{
	like(
		error_of(
			$node, 'postgres',
			"BEGIN; SET ROLE tenant; CREATE $squatter; CREATE EXTENSION sfcindex SCHEMA elsewhere"),
		qr/already exists/,
		"the script does not adopt a user's $squatter");
}

# sfc_split_points runs a query of its own.
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex;
	CREATE TABLE "a ""table""; --" AS SELECT sfc_roots() AS "a ""cell"") --";
	ALTER TABLE "a ""table""; --" ENABLE ROW LEVEL SECURITY;
	CREATE POLICY late ON "a ""table""; --" USING ("a ""cell"") --" >= '9/0');
	GRANT SELECT ON "a ""table""; --" TO tenant});
my $split = q{SELECT sfc_split_points('"a ""table""; --"', 'a "cell") --', 2)};
is($node->safe_psql('postgres', $split), '6/0', 'sfc_split_points quotes names');
is($node->safe_psql('postgres', "SET ROLE tenant; $split"), 'a/0', 'respects row security');
like(error_of($node, 'postgres', "SET ROLE guest; $split"), qr/42501/, 'and privileges');

$session->quit;
done_testing();
