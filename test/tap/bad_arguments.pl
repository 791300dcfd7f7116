# Every function, whatever its arguments, returns or raises an error that is meant for users.
use strict;
use warnings;

use SfcTest;
use Test::More;

my $node = new_server('main');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE TABLE sierpinski AS SELECT sfc_roots() AS cell;

	-- The first of each type is harmless, and is picked more often, so that calls get far.
	CREATE TABLE samples (type regtype, literals text[]);
	INSERT INTO samples VALUES
		('integer', '{2, 0, 1, -1, 59, 64, 2147483647, -2147483648}'),
		('bigint', '{1, 0, -1, 9223372036854775807, -9223372036854775808}'),
		('float8', '{1, 0, -0, 90, -180, 360, 5e-324, 1.7e308, -1.7e308, NaN, Infinity}'),
		('text', ARRAY['sierpinski', 'hilbert', 'peano', 'goodchild', 'fekete', '1.0', '0.', '',
			'%s%n', repeat('é', 999)]),
		('text[]', '{"{1.0,1.1}", "{}", "{NULL}", "{{1.0},{x}}"}'),
		('point', '{"(1,2)", "(0,0)", "(9,0)", "(0,90)", "(NaN,0)", "(1e308,-1e308)"}'),
		('point[]', ARRAY['{"(1,2)"}', '{}', '{NULL}', '{{"(0,90)"},{"(NaN,0)"}}']),
		('box', ARRAY['(0,0),(9,9)', '(0,0),(0,0)', '(NaN,0),(1,1)', '(-1e308,0),(1e308,5e-324)']),
		('polygon', ARRAY['(0,0),(9,0),(0,9)', '(0,0)', '(0,0),(1,0),(2,0)', '(0,0),(1,1),(NaN,0)']),
		('polygon[]', ARRAY['{"(0,0),(9,0),(0,9)"}', '{}', '{NULL}', '{{"(0,0)"},{"(1,1)"}}']),
		('sfc_cell', '{6b0/5, 0/0, b/0, 0000000000000000/58, bffffffffffffffc/58}'),
		('sfc_key', '{9fae000000000001, 0000000000000000, 5fffffffffffffff, 6000000000000001,
			63ffffffffffffff, 7fffffffffffffff, 8000000000000000, bfffffffffffffff, ffffffffffffffff}'),
		('sfc_cell[]', '{"{6b0/5}", "{}", "{NULL}", "{{0/0,NULL},{00/1,08/1}}"}'),
		('sfc_region', ARRAY['CIRCLE(1 2,3)', 'CIRCLE(0 90,0)', 'CIRCLE(0 0,1e308)', 'BOX(0 0,0 0)',
			'BOX(-180 -90,360 90)', 'POLYGON((0 0,1 0,2 0))', 'PLANAR POLYGON((0 90,1 90,2 90))']),
		('regclass', '{sierpinski, pg_class, pg_class_oid_index, 0}'),
		('name', '{cell, ctid, oid, ""}');
	INSERT INTO samples SELECT type, ARRAY(SELECT 'SRID=4326;' || shape FROM unnest(ARRAY[
		'POINT(1 2)', 'POINT EMPTY', 'POINT ZM (0 90 1 2)', 'LINESTRING(0 0,180 0)', 'POLYGON EMPTY',
		'POLYGON((0 0,9 0,0 9,0 0))', 'POLYGON((0 0,0 0,0 0,0 0))', 'MULTIPOLYGON(EMPTY)',
		'GEOMETRYCOLLECTION(POINT EMPTY,MULTIPOINT(1 1))']) shape)
	FROM unnest('{geography, geometry}'::regtype[]) type;

	CREATE FUNCTION any_value_of(wanted regtype) RETURNS text LANGUAGE sql
	RETURN format('%L::%s', (
		SELECT literals[CASE WHEN random() < 0.5 THEN 1
			ELSE 1 + floor(random() * (cardinality(literals) + 0.2)) END]
		FROM samples WHERE type = wanted), wanted);

	CREATE FUNCTION outcome(call text) RETURNS text LANGUAGE plpgsql AS $$
	BEGIN
		EXECUTE format('SELECT (%s)::text LIMIT 20', call);
		RETURN '00000';
	EXCEPTION WHEN OTHERS THEN
		RETURN SQLSTATE;
	END $$;

	SELECT setseed(0.5);
	CREATE TABLE calls AS
	SELECT p.oid::regprocedure AS function, proleakproof, format('%s(%s)', proname, (
		SELECT string_agg(any_value_of(type), ', ') FROM unnest(proargtypes) type WHERE try > 0)) AS call
	FROM pg_proc p, generate_series(1, 60) try
	WHERE probin = '$libdir/sfcindex'
		AND proargtypes::oid[] <@ ARRAY(SELECT type::oid FROM samples);
	CREATE TABLE outcomes AS SELECT *, outcome(call) FROM (SELECT DISTINCT * FROM calls) c;});

sub calls_where
{
	return $node->safe_psql('postgres', "SELECT outcome, call FROM outcomes WHERE $_[0] LIMIT 20");
}

isnt(calls_where("outcome = '$_'"), '', "some calls end in $_") for qw(00000 22003 22023);
is(calls_where("outcome !~ '^(00000|22|54000)' AND call NOT LIKE '%split_points%'"),
	'', 'errors are about data or limits');
is(calls_where("outcome LIKE 'XX%'"), '', 'none is internal');
is(calls_where("proleakproof AND outcome <> '00000'"), '', 'leakproof functions raise none');

# These are not strict, and take a pointer.
like(error_of($node, 'postgres', "SELECT $_"), qr/ERROR:  (0A000|42883)/, "SQL cannot call $_")
  for 'sfc_cell_btree_options(NULL)', map { "sfc_${_}_bound(NULL, 'x', 1)" } qw(partition key);

done_testing();
