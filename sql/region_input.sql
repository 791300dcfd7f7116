-- Regions as web maps and people give them.
CREATE SCHEMA region_input;
SET search_path = region_input, public;
SET jit = off;
SELECT setseed(0.5);

-- Viewports wrap.
CREATE TABLE equator AS SELECT sfc_encode(x, 0)::sfc_cell(58) AS cell FROM generate_series(-180, 179) x;
CREATE INDEX ON equator (cell);
SET enable_seqscan = off;
SELECT west, east, agrees(format('SELECT cell FROM equator WHERE cell && sfc_box(%s, -1, %s, 1)', west, east)) AS rows
FROM (VALUES (170::float8, 190::float8), (-190, -170), (-250, -200), (-250, 250), (350, 370), (-180.0002, 180.0002), (-540, -530), (170, 540),
             (-181, 178.5), (3600000, 3600000), (730, 710), (-1e300, 1e300)) v (west, east);
SELECT 'BOX(-250 -85,250 85)'::sfc_region, error_of('SELECT sfc_box(0, 0, ''Infinity'', 1)') AS infinite, error_of('SELECT sfc_box(-200, 0, 0, 91)') AS too_far_north;

\pset format unaligned
\pset tuples_only on
SELECT text::sfc_region FROM unnest(ARRAY[
    'MULTIPOLYGON(((2 48,3 48,3 49,2 48)))',
    'multipolygon (((0 0,4 0,4 4),(2 1,3 1,3 2)), EMPTY, ((5 5,6 5,6 6)))',
    'SRID=4326;POLYGON((2 48,3 48,3 49,2 48))',
    'srid = 4326 ; POLYGON Z ((2 48 1,3 48 1,3 49 1))',
    'SRID=4326;MULTIPOLYGONM(((2 48 1,3 48 1,3 49 1)))',
    'POLYGON((2 48 1 7,3 48 1 7,3 49 1 7))',
    'PLANAR MULTIPOLYGON ZM(((0 0 1 2,4 0 1 2,4 4 1 2)),((5 5 1 2,6 5 1 2,6 6 1 2)))',
    '{"type":"Polygon","coordinates":[[[2,48],[3,48],[3,49],[2,48]]]}',
    U&'\FEFF {"coordinates":[[[[2,48,9],[3,48,9],[3,49,9]]],[[[0,0],[4,0],[4,4]],[[2,1],[3,1],[3,2]]]],"bbox":[0,0,4,49],"type":"MultiPolygon"}',
    '{"type":"Feature","id":1,"properties":{"type":"Point","coordinates":[1,2],"name":null},"geometry":{"type":"Polygon","coordinates":[[[179,0],[180.00000000000006,0],[1.79e2,1]]]}}',
    '{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},"features":[
        {"type":"Feature","geometry":null}, {"type":"Feature","geometry":{"type":"Polygon","coordinates":[]}},
        {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1]]]}},
        {"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[[[5,5],[6,5],[6,6]]]}]}}]}']) text;
SELECT sfc_polygon('POLYGON((2 48,3 48,3 49,2 48))'), sfc_polygon('((2,48),(3,48),(3,49))');

CREATE FUNCTION refusal(given text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    RETURN 'accepted: ' || given::sfc_region;
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(' | ', SQLSTATE, CASE WHEN SQLERRM !~ 'input syntax' THEN SQLERRM END, nullif(detail, ''), nullif(hint, ''));
END $$;
SELECT refusal(text) FROM unnest(ARRAY[
    'SRID=3857;POLYGON((2 48,3 48,3 49))', 'POINT(2 48)', 'GEOMETRYCOLLECTION(POLYGON((2 48,3 48,3 49)))', '0103000020E61000000100000004',
    '((2,48),(3,48),(3,49))', '2,48,3,49', 'POLYGON EMPTY', 'POLYGON((2 48,3 48 3 49,2 49))', 'POLYGON Z((2 48,3 48,3 49))',
    '{"type":"Point","coordinates":[2,48]}', '{"type":"MultiLineString","coordinates":[[[2,48],[3,48],[3,49]]]}',
    '{"type":"Polygon","coordinates":[[2,48],[3,48],[3,49]]}', '{"type":"Polygon","coordinates":[[[2,48],[3],[3,49]]]}',
    '{"type":"Polygon","coordinates":[[[2,48],[[3,48]],[3,49]]]}', '{"type":"Polygon","coordinates":[[["2","48"]]]}',
    '{"type":"Polygon","coordinates":[[],[[2,48],[3,48],[3,49]]]}', '{"coordinates":[[[2,48],[3,48],[3,49]]]}',
    '{"type":"Polygon","coordinates":[[[170,0],[190,0],[170,1]]]}', '{"type":"Polygon","coordinates":[[[1e999,0]]]}',
    '{"type":"FeatureCollection","features":[]}', '{"crs":{"properties":{"name":"EPSG:27700"}},"type":"Polygon"}', '{"type":"Polygon",']) text;
SELECT error_of(query) FROM unnest(ARRAY[
    $$SELECT sfc_encode(2.8, 48.2) && 'POLYGON((2 48,3 48,3 49,2 48))'$$, $$SELECT sfc_encode(2.8, 48.2) <-> '(2,48)'$$]) query;
SELECT left(refusal('{"features":' || repeat('[', 1000000)), 5);
-- Each refusal is followed by the forms that its hint names, which must hold the place meant.
SELECT refusal(given) || E'\n    ' || (SELECT string_agg((sfc_encode(lon, 1) && form::sfc_region)::text, ', ') FROM unnest(forms) form)
FROM (VALUES
    ('{"type":"Polygon","coordinates":[[[-190,0],[-170,0],[-170,4],[-190,4]]]}', 175,
     ARRAY['PLANAR MULTIPOLYGON(((170 0,180 0,180 4,170 4)),((-180 0,-170 0,-170 4,-180 4)))', 'POLYGON((170 0,-170 0,-170 4,170 4))']),
    ('{"type":"Polygon","coordinates":[[[-200,0],[200,0],[200,4],[-200,4]]]}', 0, ARRAY['BOX(-200 0,200 4)']),
    ('{"type":"Polygon","coordinates":[[[362,0],[363,0],[363,4]]]}', 2.9, ARRAY['{"type":"Polygon","coordinates":[[[2,0],[3,0],[3,4]]]}']),
    ('PLANAR POLYGON((-550 0,-540 0,-540 4))', 179, ARRAY['PLANAR POLYGON((170 0,180 0,180 4))']),
    ('POLYGON((-190 0,-170 0,-170 4,-190 4))', 175, ARRAY['POLYGON((170 0,-170 0,-170 4,170 4))']),
    ('POLYGON((-180 -85,180 -85,180 85,-180 85,-180 -85))', 0,
     ARRAY['BOX(-180 -85,180 85)', 'PLANAR POLYGON((-180 -85,180 -85,180 85,-180 85,-180 -85))']),
    ('POLYGON((0 -85,360 -85,360 85,0 85))', -90, ARRAY['BOX(0 -85,360 85)'])) v (given, lon, forms);
-- Wrapping helps neither metres nor NaN.
SELECT refusal('PLANAR POLYGON((261600 6249447,261610 6249447,261610 6249457))');
SELECT refusal('PLANAR POLYGON((190 0,NaN 0,190 1))');
SELECT error_of('SELECT ' || format(call, '-190')), error_of('SELECT ' || format(call, '-190 - 360 * round(-190 / 360.0)'))
FROM unnest(ARRAY['sfc_encode(%s, 0)', 'sfc_dwithin(sfc_encode(0, 0), %s, 0, 1)', 'sfc_encode(0, 0) <-> point(%s, 0)']) call;
SELECT lon, lon - 360 * round(lon / 360.0) FROM unnest(ARRAY[-190, 361, -725]) lon;
\pset format aligned
\pset tuples_only off

-- A text that is damaged anywhere is refused as bad input, or else makes a region that reads back.
CREATE TABLE damaged AS
SELECT refusal(overlay(text PLACING substr('[]{},:"0-e ', (11 * random())::int + 1, (2 * random())::int)
                       FROM (1 + length(text) * random())::int FOR (3 * random() ^ 3)::int)) AS outcome
FROM generate_series(1, 3000), (VALUES ('{"type":"Feature","p":{"a":[1]},"geometry":{"coordinates":[[[[2,48],[3,48],[3,49]]],[[[0,0],[4,0],[4,4]]]],"type":"MultiPolygon"}}')) v (text);
SELECT count(*) FILTER (WHERE outcome ~ '^22') > 1000 AS refuses, count(*) FILTER (WHERE outcome ~ '^accepted') > 300 AS accepts,
       count(*) FILTER (WHERE outcome !~ '^22' AND refusal(substr(outcome, 11)) <> outcome) AS faults FROM damaged;

-- Parts are joined where they overlap or share an edge. The rings of one part stay even-odd.
CREATE TABLE grid AS SELECT x / 8.0::float8 AS lon, y / 8.0::float8 AS lat, sfc_encode(x / 8.0, y / 8.0)::sfc_cell(58) AS cell
FROM generate_series(-4, 52) x, generate_series(-4, 36) y;
CREATE INDEX ON grid (cell);
SELECT shape, agrees(format('SELECT cell FROM grid WHERE cell && %L::sfc_region', region)) AS touching,
       agrees(format('SELECT cell FROM grid WHERE cell <@ %L::sfc_region', region)) AS inside,
       sfc_encode(2, 2, 20) <@ region::sfc_region AS holds_coarse_cell
FROM (VALUES
    ('one square', 'PLANAR POLYGON((0 0,4 0,4 4,0 4))'),
    ('two that overlap', 'PLANAR MULTIPOLYGON(((0 0,3 0,3 4,0 4)),((2 0,4 0,4 4,2 4)))'),
    ('the same twice', 'PLANAR MULTIPOLYGON(((0 0,4 0,4 4,0 4)),((0 0,4 0,4 4,0 4)))'),
    ('four quarters', 'PLANAR MULTIPOLYGON(((0 0,2 0,2 2,0 2)),((2 0,4 0,4 2,2 2)),((0 2,2 2,2 4,0 4)),((2 2,2 4,4 4,4 2)))'),
    ('a hole that is filled', 'PLANAR MULTIPOLYGON(((0 0,4 0,4 4,0 4),(1 1,2 1,2 3,1 3)),((1 1,2 1,2 3,1 3)))'),
    ('even-odd', 'PLANAR POLYGON((0 0,3 0,3 4,0 4),(2 0,4 0,4 4,2 4))')) v (shape, region);
SELECT sfc_encode(10, 0, 8) <@ 'MULTIPOLYGON(((10 -40,10 40,-30 0)),((10 40,10 -40,50 0)))'::sfc_region AS across_a_long_edge,
       sfc_encode(180, 0, 20) <@ 'PLANAR MULTIPOLYGON(((180 -4,180 4,170 0)),((-180 4,-180 -4,-170 0)))'::sfc_region AS across_the_antimeridian;
SELECT substr(sfc_region_send('PLANAR MULTIPOLYGON(((0 0,2 0,2 2)),((0 0,2 2,0 2)))'), 1, 14) AS kind_and_counts;

PREPARE untyped AS SELECT sfc_encode($1, $2) = sfc_encode(2.5, 48) AS is_right, sfc_dwithin(sfc_encode(2.5, 48), $1, $2, 1) AS is_a_number;
EXECUTE untyped('2.5', '48');
PREPARE named AS SELECT sfc_encode(lon => $1, lat => $2), sfc_encode($3, $4, 10);
SELECT parameter_types FROM pg_prepared_statements WHERE name = 'named';
