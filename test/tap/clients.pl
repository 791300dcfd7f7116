# Real clients: psycopg with text and binary parameters, and ogr2ogr exporting cell boundaries.
use strict;
use warnings;

use JSON::PP;
use PostgreSQL::Test::Utils;
use SfcTest;
use Test::More;

my $node = new_server('main');
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION sfcindex_postgis CASCADE;
	CREATE TABLE places AS
	SELECT lon, lat, sfc_encode(lon, lat) AS cell
	FROM generate_series(0, 49) lon, generate_series(0, 49) lat;
	CREATE INDEX ON places (cell);
	ANALYZE places;
	CREATE VIEW tiles AS
	SELECT cell, cell::bigint AS key, sfc_boundary_geometry(cell) AS boundary
	FROM sfc_roots() root, sfc_children(root, 3) cell;});

{
	local @ENV{qw(PGHOST PGPORT PGDATABASE)} = ($node->host, $node->port, 'postgres');
	command_ok([ $ENV{PYTHON}, 'test/tap/lib/psycopg_client.py' ], 'psycopg');
}

my $file = PostgreSQL::Test::Utils::tempdir . '/tiles.geojson';
command_ok([ 'ogr2ogr', '-f', 'GeoJSON', $file, 'PG:' . $node->connstr('postgres'), 'tiles' ],
	'ogr2ogr');
my @features = @{ decode_json(slurp_file($file))->{features} };
is(scalar @features, 96, 'every cell is exported');

my $values = join ', ', map {
	my $geometry = encode_json($_->{geometry});
	"('$_->{properties}{cell}'::sfc_cell, $_->{properties}{key}, ST_GeomFromGeoJSON('$geometry'))"
} @features;
is( $node->safe_psql(
		'postgres', qq{
		SELECT bool_and(cell::bigint = key), bool_and(ST_IsValid(shape)),
			bool_and(ST_Intersects(shape, cell::geometry)), round(sum(ST_Area(shape)))
		FROM (VALUES $values) exported (cell, key, shape)}),
	't|t|t|' . 360 * 180,
	'with its key, as valid shapes that hold their centres and tile the map');

done_testing();
