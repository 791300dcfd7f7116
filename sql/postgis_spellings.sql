-- Conditions and orders in other spellings than a plain call on the indexed column.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_spellings;
SET search_path = postgis_spellings, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.25);

-- Points and houses round (5, 47), and a few rows that have no place or lie beyond the map.
CREATE TABLE sites (id serial, geom geometry(Point, 4326), geog geography(Point, 4326), web geometry(Point, 3857));
INSERT INTO sites (geom) SELECT ST_Point(4 + 2 * random(), 46 + 2 * random(), 4326) FROM generate_series(1, 3000);
INSERT INTO sites (geom) VALUES (NULL), ('SRID=4326;POINT EMPTY'), ('SRID=4326;POINT(365.05 47.05)');
UPDATE sites SET geog = geom, web = ST_Transform(geom, 3857);
CREATE TABLE houses (id serial, geom geometry(Polygon, 3857) CHECK (ST_IsValid(geom)));
INSERT INTO houses (geom)
SELECT ST_MakeEnvelope(x, y, x + side, y + side, 3857)
FROM (SELECT 5.5e5 + 2e4 * random() AS x, 5.94e6 + 2e4 * random() AS y, CASE WHEN i % 300 = 0 THEN 900 ELSE 5 + 20 * random() END AS side
      FROM generate_series(1, 3000) i) q;
CREATE TABLE roads AS SELECT id, ST_MakeLine(ST_StartPoint(geom), ST_Translate(ST_Centroid(geom), 30, 50))::geometry(LineString, 3857) AS geom FROM houses;
CREATE INDEX ON sites (sfc_key(geom, 2));
CREATE INDEX ON sites (sfc_key(geog, 2));
CREATE INDEX ON sites (sfc_key(web, 2));
CREATE INDEX ON houses (sfc_key(geom, 2));
CREATE INDEX ON roads (sfc_key(geom));
VACUUM ANALYZE sites, houses, roads;

-- How many rows a query gives, which must be those of brute force, and how many more its filter saw.
CREATE FUNCTION searched(query text, OUT found int, OUT rejected int) LANGUAGE sql AS $$
    SELECT agrees(query, query ~ 'ORDER BY'),
           (SELECT coalesce(sum(substring(line FROM 'Rows Removed by Filter: (\d+)')::int), 0)
            FROM plan_of(query, 'ANALYZE, TIMING OFF') line)
$$;
CREATE FUNCTION has_scan(query text) RETURNS boolean LANGUAGE sql SET enable_seqscan = off
RETURN EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcScan');

CREATE FUNCTION here() RETURNS geometry IMMUTABLE LANGUAGE sql RETURN ST_Point(5.05, 47.05, 4326);
CREATE FUNCTION area() RETURNS geometry IMMUTABLE LANGUAGE sql RETURN ST_MakeEnvelope(5, 47, 5.1, 47.1, 4326);
CREATE FUNCTION tile() RETURNS geometry IMMUTABLE LANGUAGE sql RETURN ST_MakeEnvelope(556500, 5942000, 558500, 5944000, 3857);

-- Each finds rows, and the planner chooses it unasked.
SELECT source, clause, found > 0 AS finds, rejected <= 12 + found AS is_tight
FROM (VALUES
    ('sites', 'geom::geometry(Geometry, 4326) && area()'),
    ('sites', 'ST_Intersects(ST_SetSRID(geom, 4269), ST_SetSRID(area(), 4269))'),
    ('sites', 'ST_Within(ST_Multi(ST_Force2D(geom)), area())'),
    ('sites', 'geog::geometry && area()'),
    ('sites', 'ST_Transform(geom, 4326) && area()'),
    ('sites', 'ST_Intersects(ST_Transform(geom, 3857), ST_Transform(area(), 3857))'),
    ('sites', 'ST_Transform(geog::geometry, 3857) && ST_Transform(area(), 3857)'),
    ('sites', 'ST_Transform(web, 4326) && ANY (ARRAY[area(), ST_Translate(area(), 0.5, 0)])'),
    ('sites', 'ST_DWithin(ST_Transform(web, 4326)::geography, here(), 5000)'),
    ('sites', 'ST_Intersects(ST_Transform(ST_Buffer(ST_Transform(geom, 3857), 6000), 4326), here())'),
    ('sites', 'ST_Distance(geog, here()) / 1000 < 5'),
    ('sites', '5 >= 0.001 * ST_DistanceSphere(here(), geom)'),
    ('sites', 'ST_Distance(geom, area()) = 0'),
    ('sites', 'ST_DistanceSpheroid(geom, here()) < 5000'),
    ('sites', $$ST_DistanceSpheroid(here(), geom, 'SPHEROID["small", 3189068, 298]') / 1000 < 2.5$$),
    ('sites', 'ST_X(geom) BETWEEN 5 AND 5.1 AND ST_Y(geom) BETWEEN 47 AND 47.1'),
    ('sites', 'ST_Y(geog::geometry) > 47.99'),
    ('sites', 'ST_X(geom) > 5.99 AND ST_Y(geom) < 47 OR ST_Intersects(geom, area())'),
    ('sites', $$ST_Relate(geom, area(), 'T********')$$),
    ('sites', 'NOT ST_Intersects(geom, ST_Buffer(ST_Point(5, 47, 4326), 1.35))'),
    ('sites', 'ST_Disjoint(ST_Buffer(ST_Point(5, 47, 4326), 1.35), geom)'),
    ('sites', 'ST_Distance(geog, here()) > 130000'),
    ('houses', 'ST_Intersects(tile(), ST_Centroid(geom))'),
    ('houses', 'ST_Contains(tile(), ST_PointOnSurface(geom))'),
    ('houses', 'ST_Envelope(geom) @ tile()'),
    ('houses', 'ST_Intersects(ST_Buffer(geom, 50), tile())'),
    ('houses', $$ST_Intersects(ST_Buffer(geom, 50, 'join=bevel quad_segs=2'), tile())$$),
    ('houses', 'ST_Expand(geom, 100) && tile()'),
    ('houses', 'ST_Expand(geom, 10, 100) && tile()'),
    ('houses', 'ST_DWithin(ST_Transform(ST_Centroid(geom), 4326)::geography, ST_Point(5.02, 47.02)::geography, 800)'),
    ('houses', 'ST_X(ST_Centroid(geom)) BETWEEN 556000 AND 557000 AND ST_Y(ST_Centroid(geom)) BETWEEN 5942000 AND 5944000'),
    ('houses', 'ST_Area(ST_Intersection(geom, tile())) > 0'),
    ('houses', 'ST_Area(ST_Intersection(geom, tile())) / ST_Area(geom) >= 0.5'),
    ('houses', 'NOT ST_IsEmpty(ST_Intersection(tile(), geom))'),
    ('houses', 'ST_Area(geom) > 1000'),
    ('houses', 'ST_Area(geom) / 1e6 > 0.5 AND geom && ST_Expand(tile(), 1e4)'),
    ('houses', 'NOT ST_Intersects(geom, ST_MakeEnvelope(5e5, 5e6, 6e5, 5.9599e6, 3857))'),
    ('roads', 'ST_DWithin(ST_EndPoint(geom), tile(), 10)'),
    ('roads', 'ST_Centroid(geom) && tile()'),
    ('roads', 'ST_Length(ST_Intersection(geom, tile())) > 5'),
    ('roads', 'NOT geom && ST_MakeEnvelope(5e5, 5e6, 6e5, 5.9599e6, 3857)')
) cases (source, clause), searched(format('SELECT id FROM %s WHERE %s', source, clause));

-- The point beyond 180 degrees comes round to where the others are.
SELECT count(*) FROM sites WHERE id = 3003 + 0 * random() AND ST_Transform(geom, 3857) && ST_Transform(area(), 3857);

-- Orders. The plan has no sort.
SELECT distance, (searched(format('SELECT %s FROM %s ORDER BY 1 LIMIT 20', distance, source))).found,
       NOT EXISTS (SELECT FROM plan_of(format('SELECT id FROM %s ORDER BY %s LIMIT 20', source, distance)) line
                   WHERE line ~ 'Sort') AS is_in_order
FROM (VALUES
    ('sites', 'ST_Distance(geog, here()) / 1000'),
    ('sites', 'ST_Distance(geom::geography, here()) * 0.001 / 1.609344'),
    ('sites', 'geom::geometry(Geometry, 4326) <-> here()'),
    ('sites', 'ST_Transform(geom, 3857) <-> ST_Transform(here(), 3857)'),
    ('sites', 'ST_Transform(web, 4326)::geography <-> here()'),
    ('sites', 'ST_DistanceSpheroid(geom, (SELECT geom FROM sites WHERE id = 7))'),
    ('sites', $$ST_DistanceSpheroid(here(), geom, 'SPHEROID["small", 3189068, 20]') / 1000$$),
    ('sites', 'ST_DistanceSpheroid(geom, ST_MakeLine(here(), (SELECT geom FROM sites WHERE id = 7)))'),
    ('houses', '3.28 * (geom <-> ST_Centroid(tile()))'),
    ('houses', 'ST_Centroid(geom) <-> ST_Centroid(tile())')
) cases (source, distance);

-- Limits that are known only when the plan runs.
SET plan_cache_mode = force_generic_plan;
PREPARE in_ranges (float8, float8, float8, float8) AS
SELECT count(*) FROM sites WHERE ST_X(geom) BETWEEN $1 AND $2 AND ST_Y(geom) BETWEEN $3 AND $4;
EXPLAIN (COSTS OFF) EXECUTE in_ranges(5, 5.1, 47, 47.1);
RESET plan_cache_mode;
SET enable_seqscan = off;
SELECT x, agrees(format('SELECT id FROM sites WHERE ST_X(geom) BETWEEN (SELECT %L::float8) AND (SELECT %L::float8)
                         AND ST_Y(geom) BETWEEN 47 AND 47.1', x[1], x[2])) AS in_ranges,
       agrees(format('SELECT id FROM sites WHERE ST_Distance(geom, here()) * 100 < (SELECT %L::float8)', x[2])) AS near
FROM (VALUES ('{5,5.1}'::float8[]), ('{6,5}'), ('{5,NaN}'), ('{NaN,NaN}'), ('{-Infinity,Infinity}'), ('{5,NULL}'), ('{-1,-1}'),
             ('{0,1e308}')) limits (x);
RESET enable_seqscan;

-- Where a bound is not certain, there is no path, and these rows are found.
CREATE TABLE odd (id serial, geom geometry);
INSERT INTO odd (geom) VALUES
    ('POLYGON((0 0,10 10,10 0,0 10.01,0 0))'),
    ('MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0)),((0 0,9 0,9 9,0 9,0 0)),((0 0,9 0,9 9,0 9,0 0)))'),
    ('GEOMETRYCOLLECTION(POLYGON((0 0,9 0,9 9,0 9,0 0)),POLYGON((0 0,9 0,9 9,0 9,0 0)),POLYGON((0 0,9 0,9 9,0 9,0 0)))'),
    ('POLYGON((0 0,1 0,1 1,0 0),(50 50,60 50,60 60,50 50))'),
    ('LINESTRING(0 0,10 0.5,0 1)'),
    ('CIRCULARSTRING(0 70,1 71,0.1 70)');
CREATE INDEX ON odd (sfc_key(geom, 2));
SELECT clause, has_scan(query), by_brute_force(format('SELECT array(%s)', query)) AS ids
FROM (VALUES
    ('ST_Centroid(geom) && ST_MakeEnvelope(-4000, -9, -3000, 9)'),
    ('ST_Area(geom) > 200'),
    ('ST_Area(geom) > 200 AND ST_IsValid(geom)'),
    ('ST_Boundary(geom) && ST_MakeEnvelope(55, 55, 56, 56)'),
    ($$ST_IsValid(geom) AND ST_Buffer(geom, 1, 'join=mitre mitre_limit=99') && ST_MakeEnvelope(20, 0, 21, 1)$$),
    ($$ST_IsValid(geom) AND ST_Buffer(geom, 9, 'endcap=square') && ST_MakeEnvelope(-9.5, -9, -9.3, 9)$$),
    ('ST_Transform(ST_SetSRID(geom, 4326), 3857) && ST_MakeEnvelope(-2e5, 1.1e7, -1e5, 1.2e7, 3857)'),
    ('ST_Translate(geom, 100, 0) && ST_Point(105, 5)'),
    ($$ST_Relate(geom, ST_Point(99, 99), 'FF*FF****')$$),
    ('ST_Area(ST_Intersection(ST_MakeEnvelope(99, 0, 100, 1), ST_Envelope(geom))) >= 0'),
    ('ST_Distance(geom, ST_Point(99, 99)) * -1 < -135')
) cases (clause), format('SELECT id FROM odd WHERE %s', clause) query;
SELECT has_scan('SELECT FROM odd WHERE ST_Transform(geom, 3857) && tile()') AS unknown_srid,
       has_scan('SELECT FROM sites WHERE ST_Transform(geom, 32631) && ST_MakeEnvelope(0, 0, 1, 1, 32631)') AS another_srid;

-- What makes validity known: the query, a check once it is validated, and the setting.
\set by_centroid 'SELECT id FROM odd WHERE ST_Centroid(geom) && ST_MakeEnvelope(-4000, -9, -3000, 9)'
SELECT has_scan(:'by_centroid' || ' AND ST_IsValid(geom)') AS by_query,
       has_scan($$SELECT FROM odd WHERE ST_Area(geom) > 200 AND ST_IsValid(geom)
                  AND GeometryType(geom) IN ('POLYGON', 'MULTIPOLYGON')$$) AS area_without_collections;
PREPARE by_centroid AS :by_centroid;
SET enable_seqscan = off;
SET sfcindex.assume_valid = on;
EXECUTE by_centroid;
RESET sfcindex.assume_valid;
EXECUTE by_centroid;
ALTER TABLE odd ADD CONSTRAINT valid CHECK (ST_IsValid(geom)) NOT VALID;
EXECUTE by_centroid;
DELETE FROM odd WHERE NOT ST_IsValid(geom);
ALTER TABLE odd VALIDATE CONSTRAINT valid;
SELECT has_scan(:'by_centroid') AS by_check;
DELETE FROM odd WHERE GeometryType(geom) <> 'LINESTRING';
UPDATE odd SET geom = ST_SetSRID(geom, 4326);
ALTER TABLE odd ADD CHECK (ST_SRID(geom) = 4326), ADD CHECK (GeometryType(geom) = 'LINESTRING' OR geom IS NULL);
SELECT has_scan('SELECT id FROM odd WHERE ST_Transform(geom, 3857) && tile()') AS by_old_style_checks;

-- A clause still guards those after it, and mixed SRIDs are still an error.
INSERT INTO houses (geom) VALUES ('SRID=3857;POLYGON EMPTY');
SELECT agrees('SELECT id FROM houses WHERE ST_Area(ST_Intersection(geom, ST_Buffer(ST_Centroid(tile()), 1000))) > 0
               AND 1 / ST_Area(ST_Intersection(geom, ST_Buffer(ST_Centroid(tile()), 1000))) > 0') > 0 AS no_division_by_zero;
SELECT clause, error_of(format('SELECT count(*) FROM sites WHERE %s', clause)) ~ 'mixed SRID' AS is_refused
FROM (VALUES ('ST_Intersects(ST_Transform(geom, 3857), area())'), ('ST_Distance(geom, tile()) / 1000 < 1'),
             ('NOT ST_Intersects(geom, ST_Expand(tile(), 1e7))'), ('ST_DistanceSpheroid(geom, ST_Point(0, 0)) < 1')) cases (clause);
RESET enable_seqscan;

-- Joins, by the index and without one.
CREATE TABLE zones AS
SELECT id, ST_Expand(geom, 0.03) AS zone, geom AS center, geog, ST_X(geom) AS x, ST_Y(geom) AS y, id % 4 + 1.0::float8 AS km
FROM sites WHERE id <= 12 OR id IN (3001, 3002);
CREATE TABLE few AS SELECT * FROM sites WHERE id % 4 = 2 OR id > 3000;
CREATE INDEX ON few (sfc_key(geom, 2));
ANALYZE zones, few;
CREATE FUNCTION by_index(query text) RETURNS int LANGUAGE sql SET sfcindex.enable_join = off SET enable_material = off
RETURN agrees(query);
CREATE FUNCTION by_tree(query text) RETURNS int LANGUAGE sql SET enable_nestloop = off SET enable_indexscan = off
RETURN agrees(query, false, 'SfcJoin');
SELECT clause, by_index(query), by_tree(query)
FROM (VALUES
    ('ST_Intersects(ST_Transform(s.geom, 3857), ST_Transform(z.zone, 3857))'),
    ('ST_Distance(s.geom::geography, z.geog) / 1000 < z.km'),
    ('ST_Distance(s.geom, z.zone) = 0'),
    ('ST_DistanceSpheroid(s.geom, z.center) < 3000'),
    ('ST_X(s.geom) BETWEEN z.x - 0.03 AND z.x + 0.03 AND ST_Y(s.geom) BETWEEN z.y - 0.03 AND z.y + 0.03'),
    ($$ST_Relate(z.zone, s.geom, 'T********')$$),
    ('NOT ST_IsEmpty(ST_Intersection(z.zone, s.geom))')
) cases (clause), format('SELECT z.id, s.id FROM zones z LEFT JOIN few s ON %s', clause) query;
SELECT distance, by_tree(format('SELECT s.id, n.* FROM few s, LATERAL (SELECT %s FROM zones z ORDER BY 1 LIMIT %s) n', distance, n))
FROM (VALUES ('ST_Distance(z.geog, s.geog) / 1000', 2), ('ST_DistanceSpheroid(z.center, s.geom)', 1),
             ('ST_DistanceSpheroid(z.center, s.geom)', 3)) cases (distance, n);

-- A condition of an outer join still guards what is computed from its side.
ALTER TABLE zones ADD n int;
UPDATE zones SET n = id % 2;
SELECT clause, agrees(query, false, '') AS as_planned, by_tree(query)
FROM (VALUES ('z.n <> 0 AND ST_Distance(s.geom, z.center) * 10 < 1.0 / z.n'),
             ('z.n <> 0 AND ST_X(s.geom) BETWEEN z.x AND z.x + 0.1 / z.n AND ST_Y(s.geom) BETWEEN z.y AND z.y + 0.1'),
             ('z.n <> 0 AND ST_Intersects(ST_Force2D(s.geom), ST_Expand(z.center, 0.1 / z.n))')) cases (clause),
     format('SELECT z.id, s.id FROM zones z LEFT JOIN few s ON %s', clause) query;
SET sfcindex.enable_join = off;
SELECT count(*) FROM zones z LEFT JOIN few s ON z.n <> 0 AND ST_Distance(s.geom, z.center) * 10 < 1.0 / z.n;

DROP SCHEMA postgis_spellings CASCADE;
