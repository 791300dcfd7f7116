-- Unchanged PostGIS queries: where they get our index, and where they must not.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_plans;
SET search_path = postgis_plans, public;

CREATE TABLE spots (name text, geog geography(Point));
INSERT INTO spots VALUES ('A', 'POINT(1 0)'), ('B', 'POINT(0 1.005)'), ('empty', 'POINT EMPTY'), ('null', NULL);
INSERT INTO spots SELECT 'grid', ST_Point(lon / 4.0, lat / 4.0) FROM generate_series(20, 99) lon, generate_series(20, 99) lat;
CREATE INDEX spots_cell ON spots (sfc_encode(geog));
CREATE TABLE marks (geom geometry(Point, 4326), cell sfc_cell(40) GENERATED ALWAYS AS (sfc_encode(geom)) STORED);
INSERT INTO marks SELECT geog::geometry FROM spots;
CREATE INDEX marks_cell ON marks (cell);
CREATE TABLE zones AS SELECT i, ST_Buffer(ST_Point(3 * i, 10, 4326), 1) AS geom FROM generate_series(1, 5) i;
ANALYZE spots, marks, zones;

-- The first query of a new connection
\connect
EXPLAIN (COSTS OFF) SELECT name FROM postgis_plans.spots WHERE ST_DWithin(geog, 'POINT(0 0)', 111200);
\connect
EXPLAIN (COSTS OFF) SELECT name FROM postgis_plans.spots ORDER BY geog <-> 'POINT(0 0)' LIMIT 1;
\connect
SELECT line FROM plan_of('SELECT * FROM postgis_plans.marks WHERE geom && ST_MakeEnvelope(6, 6, 7, 7)') line LIMIT 2;
SET search_path = postgis_plans, public;
SET jit = off;

-- A is nearer on the sphere, and B on the spheroid.
SELECT name AS spheroid FROM spots WHERE ST_DWithin(geog, 'POINT(0 0)', 111200);
SELECT name AS sphere FROM spots WHERE ST_DWithin(geog, 'POINT(0 0)', 111200, use_spheroid => false);
SELECT name AS nearest FROM spots ORDER BY geog <-> 'POINT(0 0)' LIMIT 1;

-- PostGIS judges only the rows near the border.
SELECT trim(line) FROM plan_of($$SELECT * FROM spots WHERE ST_DWithin(geog, 'POINT(10 10)', 300000)$$,
                               'ANALYZE, COSTS OFF, TIMING OFF') line WHERE line ~ 'rows=|Recheck';

SELECT query, agrees(query) FROM (VALUES
    ($$SELECT name FROM spots WHERE ST_DWithin(geog, 'LINESTRING(5 5,9 9,9 20)', 500)$$),
    ($$SELECT 1 FROM marks WHERE ST_DWithin(geom::geography, 'POINT(7 7)', 30000)$$),
    ($$SELECT 1 FROM marks WHERE ST_DWithin(geom::geography(Point, 4326), 'POINT(7 7)', 30000)$$),
    ($$SELECT 1 FROM marks WHERE geom && ANY (ARRAY[ST_MakeEnvelope(6, 6, 7, 7), ST_MakeEnvelope(8, 8, 9, 9)])$$),
    ($$SELECT 1 FROM marks WHERE geom && 'BOX(6 6,7 7)'::box2d$$),
    ($$SELECT 1 FROM marks WHERE geom && ST_MakeEnvelope(6.0000001, 6, 7, 6.9999999)$$),
    ($$SELECT i FROM zones z JOIN marks m ON ST_Contains(z.geom, m.geom)$$),
    ($$SELECT i FROM zones z JOIN spots s ON ST_DWithin(z.geom::geography, geog, 1000 * i)$$),
    ($$SELECT d FROM zones z, LATERAL (SELECT geog <-> ST_Centroid(geom) AS d FROM spots ORDER BY 1 LIMIT 3) n$$),
    ($$SELECT name FROM spots WHERE ST_DWithin(geog, 'POINT(7 7)', 10) OR ST_Intersects(geog, 'POINT(8 8)')$$)
) v (query);

-- Empty and null, in a row or in the argument
SET enable_seqscan = off;
SELECT query, agrees(query, ordered => true) FROM (VALUES
    ($$SELECT geog <-> 'POINT(7 7)' FROM spots ORDER BY 1$$),
    ($$SELECT geog <-> 'POINT EMPTY' FROM spots ORDER BY 1$$),
    ($$SELECT geog <-> (SELECT NULL::geography) FROM spots ORDER BY 1$$),
    ($$SELECT 1 FROM spots WHERE ST_DWithin(geog, 'POINT EMPTY', 1e300)$$),
    ($$SELECT 1 FROM spots WHERE ST_DWithin(geog, 'POINT(0 0)', 1e300)$$),
    ($$SELECT 1 FROM spots WHERE ST_DWithin(geog, 'POINT(1 0)', -1)$$),
    ($$SELECT 1 FROM spots WHERE ST_DWithin(geog, 'POINT(0 0)', (SELECT 'Infinity'::float8))$$),
    ($$SELECT 1 FROM marks WHERE ST_DWithin(geom, ST_Point(0, 0, 4326), 1e300)$$),
    ($$SELECT 1 FROM marks WHERE ST_DWithin(geom, 'SRID=4326;POINT EMPTY', 1e300)$$),
    ($$SELECT 1 FROM marks WHERE ST_DWithin(geom, ST_Point(0, 0, 4326), (SELECT 'Infinity'::float8))$$),
    ($$SELECT 1 FROM marks WHERE geom && 'POINT EMPTY'::geometry$$),
    ($$SELECT 1 FROM marks WHERE geom && ST_MakeEnvelope(-1e9, -1e9, 1e9, 1e9)$$),
    ($$SELECT 1 FROM marks WHERE ST_Intersects(geom, (SELECT 'SRID=4326;CURVEPOLYGON(CIRCULARSTRING(6 6,7 7,6 6))'::geometry))$$)
) v (query);

-- PostGIS 3.3 takes this one to be empty, and 3.5 does not.
SELECT agrees($$SELECT 1 FROM marks WHERE ST_DWithin(geom, (SELECT 'SRID=4326;MULTIPOINT(EMPTY,7 7)'::geometry), 1)$$)
       IN (0, 49) AS agrees;

-- No path for a shape that cannot be bounded, or for a function that only has PostGIS's name.
CREATE FUNCTION postgis_plans.ST_Covers(geography, geography) RETURNS boolean LANGUAGE plpgsql IMMUTABLE
    AS 'BEGIN RETURN true; END';
SELECT condition, EXISTS (SELECT FROM plan_of('SELECT FROM spots WHERE ' || condition) line WHERE line ~ 'SfcScan')
FROM (VALUES ($$public.ST_Covers('POLYGON((0 0,1 0,0 1,0 0))'::geography, geog)$$),
             ($$public.ST_Covers('POLYGON((-100 -10,20 -10,100 60,-100 -10))'::geography, geog)$$),
             ($$postgis_plans.ST_Covers('POLYGON((0 0,1 0,0 1,0 0))'::geography, geog)$$)) v (condition);

-- PostGIS's own error, also for a parameter
SELECT error_of('SELECT FROM marks WHERE ST_Intersects(geom, (SELECT ST_Point(1, 2, 3857)))') ~ 'mixed SRID' AS refused;
RESET enable_seqscan;

PREPARE near (float8, float8, float8) AS
SELECT count(*) FROM spots WHERE ST_DWithin(geog, ST_Point($1, $2)::geography, $3);
SET plan_cache_mode = force_generic_plan;
SELECT line FROM plan_of('EXECUTE near(7, 7, 30000)') line LIMIT 3;
EXECUTE near(7, 7, 30000);
