-- What map servers, API generators, ORMs and people send to PostGIS. At default planner settings,
-- the sfc_key index must serve each query, and find the rows of brute force, of which there are some.
-- test/clients runs GeoDjango, GeoAlchemy2 and GDAL themselves.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_client_queries;
SET search_path = postgis_client_queries, public;

-- Half of the places crowd around towns, two of them beside the antimeridian. Multiples of
-- irrational numbers scatter them alike on every server, and leave no ties in distance.
CREATE TABLE lonlat AS
WITH towns (n, lon, lat) AS (
    VALUES (0, 2.35, 48.86), (1, 4.84, 45.76), (2, -74, 40.7), (3, 177.9, -18.1), (4, -175.2, -21.1)
    UNION ALL SELECT n, 13 * n - 190, 37 * n % 100 - 45 FROM generate_series(5, 24) n)
SELECT id, 'place ' || id AS name, (ARRAY['FR', 'CH', 'US'])[1 + id % 3] AS country,
       CASE WHEN id % 2 = 0 THEN 360 * u - 180 ELSE lon + 2 * u * cosd(360 * v) END AS lon,
       CASE WHEN id % 2 = 0 THEN 140 * v - 70 ELSE lat + 2 * u * sind(360 * v) END AS lat
FROM generate_series(1, 49999) id JOIN towns ON n = id % 25,
     LATERAL (SELECT (id * 0.7548776662467 % 1)::float8, (id * 0.5698402909981 % 1)::float8) r (u, v)
UNION ALL SELECT 50000, 'landmark', 'FR', 1.5, 42.5
ORDER BY id;

CREATE VIEW places AS SELECT id, name, country, ST_Point(lon, lat, 4326) AS p FROM lonlat;
CREATE TABLE wgs84 AS SELECT id, name, country, p::geometry(Point, 4326) AS geom FROM places;
CREATE TABLE globe AS SELECT id, name, country, p::geography(Point, 4326) AS geog FROM places;
CREATE TABLE mercator AS SELECT id, ST_Transform(p, 3857)::geometry(Point, 3857) AS geom FROM places;
CREATE TABLE nad83 AS SELECT id, ST_SetSRID(p, 4269)::geometry(Point, 4269) AS geom FROM places;
CREATE TABLE no_srid AS SELECT id, ST_SetSRID(p, 0)::geometry(Point) AS geom FROM places;
CREATE TABLE indexed_cast AS TABLE wgs84;
ALTER TABLE wgs84 ADD PRIMARY KEY (id);
ALTER TABLE globe ADD PRIMARY KEY (id);

CREATE INDEX wgs84_key ON wgs84 (sfc_key(geom));
CREATE INDEX globe_key ON globe (sfc_key(geog));
CREATE INDEX ON mercator (sfc_key(geom));
CREATE INDEX nad83_key ON nad83 (sfc_key(geom));
CREATE INDEX ON no_srid (sfc_key(geom));
CREATE INDEX ON indexed_cast (sfc_key(geom::geography));
CREATE INDEX ON lonlat (sfc_key(ST_SetSRID(ST_MakePoint(lon, lat), 4326)::geography));
CREATE INDEX ON lonlat (sfc_key(ST_GeographyFromText('SRID=4326;POINT(' || lon::text || ' ' || lat::text || ')')));

CREATE TABLE probes AS
SELECT id, geom, geom::geography AS geog
FROM (VALUES (1, ST_Point(2.3, 48.9, 4326)), (2, ST_Point(179.99, -18, 4326)), (3, ST_Point(0, 88, 4326))) v (id, geom);
CREATE TABLE countries AS
SELECT 'country ' || n AS name, ST_Buffer(ST_Point(2 + 15 * n, 47 - 9 * n, 4326), 3) AS geom
FROM generate_series(0, 7) n;
ANALYZE lonlat, wgs84, globe, mercator, nad83, no_srid, indexed_cast, probes, countries;

CREATE FUNCTION nearest_ten(x float8, y float8) RETURNS TABLE (id int) LANGUAGE sql AS $$
    SELECT id FROM globe ORDER BY geog <-> ST_Point(x, y)::geography LIMIT 10
$$;
CREATE FUNCTION in_view(west float8, south float8, east float8, north float8) RETURNS TABLE (id int)
LANGUAGE sql AS $$
    SELECT id FROM globe
    WHERE geog && ST_SetSRID(ST_MakeBox2D(ST_Point(west, south), ST_Point(east, north)), 4326)
$$;
CREATE FUNCTION within_metres(x float8, y float8, metres float8) RETURNS SETOF int
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY SELECT id FROM globe WHERE ST_DWithin(geog, ST_Point(x, y, 4326)::geography, metres);
END $$;

-- Queries that agrees() can take. :box, :spot and :json stand for the constants further down.
CREATE TABLE queries (client text, purpose text, query text);
INSERT INTO queries VALUES
    ('MapServer', 'draw', $$SELECT id FROM wgs84 WHERE ST_Intersects(geom, ST_GeomFromText('POLYGON((2 48,2 49,3 49,3 48,2 48))', 4326))$$),
    ('MapServer', 'subquery', $$SELECT id FROM (SELECT * FROM wgs84 WHERE country = 'FR') layer WHERE ST_Intersects(geom, :box)$$),
    ('MapServer', 'geography', $$SELECT geom FROM (SELECT geog::geometry AS geom FROM globe WHERE geog && :box) layer$$),
    ('GeoPandas', 'window', $$SELECT * FROM wgs84 WHERE ST_Intersects(geom, :box)$$),
    ('GeoPandas', 'join', $$SELECT id FROM wgs84 t JOIN countries c ON ST_Contains(c.geom, t.geom) WHERE c.name IN ('country 0', 'country 3')$$),
    ('GeoServer', 'page', $$SELECT id FROM wgs84 WHERE geom && :box AND ST_Intersects(geom, :box) ORDER BY id LIMIT 1000$$),
    ('GeoServer', 'antimeridian', $$SELECT id FROM wgs84 WHERE geom && ST_MakeEnvelope(170, -25, 195, -10, 4326) OR geom && ST_MakeEnvelope(-190, -25, -165, -10, 4326)$$),
    ('GeoServer', 'loose box', $$SELECT id FROM globe WHERE geog && :box$$),
    ('GeoServer', 'exact box', $$SELECT id FROM globe WHERE geog && :box AND ST_Intersects(geog, :box)$$),
    ('GeoServer', 'nearest', $$SELECT id FROM wgs84 WHERE id IN (SELECT id FROM wgs84 ORDER BY geom <-> :spot LIMIT 30)$$),
    ('GeoServer', 'equals', $$SELECT id FROM wgs84 WHERE geom && ST_Point(1.5, 42.5, 4326) AND ST_Equals(geom, ST_Point(1.5, 42.5, 4326))$$),
    ('pg_tileserv', 'degrees', $$SELECT id FROM wgs84, (SELECT ST_Segmentize(ST_MakeEnvelope(23e4, 622e4, 28e4, 627e4, 3857), 12000) AS tile) bounds WHERE ST_Intersects(geom, ST_Transform(tile, 4326)) LIMIT 50000$$),
    ('pg_tileserv', 'metres', $$SELECT id FROM mercator, (SELECT ST_MakeEnvelope(23e4, 622e4, 28e4, 627e4, 3857) AS tile) bounds WHERE ST_Intersects(geom, ST_Transform(tile, 3857)) LIMIT 50000$$),
    ('pg_featureserv', 'geometry', $$SELECT id FROM wgs84 WHERE ST_Intersects(geom, :box) LIMIT 1000$$),
    ('pg_featureserv', 'geography', $$SELECT id FROM globe WHERE ST_Intersects(geog, :box) AND country = 'FR' LIMIT 1000$$),
    ('Hasura', 'within metres', $$SELECT id FROM globe WHERE ST_DWithin(geog, :json::geography, 5000, true)$$),
    ('Hasura', 'within degrees', $$SELECT id FROM wgs84 WHERE ST_DWithin(geom, :json, 0.1)$$),
    ('Hasura', 'cast', $$SELECT id FROM indexed_cast WHERE ST_DWithin(geom::geography, :json::geography, 5000, true)$$),
    ('Hasura', 'touches', $$SELECT id FROM wgs84 WHERE ST_Touches(geom, ST_MakeEnvelope(1.5, 42, 2, 43, 4326))$$),
    ('Hasura', 'within in 3D', $$SELECT id FROM wgs84 WHERE ST_3DDWithin(geom, :json, 0.1)$$),
    ('Drizzle', 'nearest', $$SELECT id FROM wgs84 ORDER BY geom <-> :spot LIMIT 1$$),
    ('Drizzle', 'within', $$SELECT id FROM wgs84 WHERE ST_Within(geom, ST_MakeEnvelope(-88, 40, -73, 43, 4326))$$),
    ('Prisma', 'cast with no index of its own', $$SELECT id FROM wgs84 WHERE ST_DWithin(geom::geography, :spot::geography, 5000)$$),
    ('Prisma', 'distance on the sphere', $$SELECT id FROM wgs84 WHERE ST_DistanceSphere(geom, :spot) <= 5000$$),
    ('Rails', 'near, sorted', $$SELECT id FROM globe WHERE ST_DWithin(geog, 'POINT(2.3 48.85)', 5000) ORDER BY ST_Distance(geog, 'POINT(2.3 48.85)')$$),
    ('Rails', 'no SRID', $$SELECT id FROM no_srid WHERE ST_Within(geom, ST_MakeEnvelope(2, 48.5, 2.8, 49.1))$$),
    ('Rails', 'point made from text', $$SELECT id FROM lonlat WHERE ST_DWithin(ST_GeographyFromText('SRID=4326;POINT(' || lon::text || ' ' || lat::text || ')'), ST_GeographyFromText('POINT(2.3 48.85)'), 5000)$$),
    ('SQL', 'point made from numbers', $$SELECT id FROM lonlat WHERE ST_DWithin(ST_SetSRID(ST_MakePoint(lon, lat), 4326)::geography, :spot::geography, 5000)$$),
    ('SQL', 'nearest to each, geometry', $$SELECT p.id, n.id AS near FROM probes p, LATERAL (SELECT id FROM wgs84 t ORDER BY t.geom <-> p.geom LIMIT 3) n$$),
    ('SQL', 'nearest to each, geography', $$SELECT p.id, n.id AS near FROM probes p, LATERAL (SELECT id FROM globe t ORDER BY t.geog <-> p.geog LIMIT 3) n$$),
    ('SQL', 'count around each', $$SELECT p.id, count(t.id) FROM probes p LEFT JOIN globe t ON ST_DWithin(t.geog, p.geog, 20000) GROUP BY 1$$),
    ('SQL', 'count in each', $$SELECT c.name, count(*) FROM countries c JOIN wgs84 t ON ST_Intersects(c.geom, t.geom) GROUP BY 1$$),
    ('SQL', 'box2d', $$SELECT id FROM wgs84 WHERE geom && 'BOX(2 48.5,2.8 49.1)'::box2d$$),
    ('SQL', 'box contains', $$SELECT id FROM wgs84 WHERE :box ~ geom$$),
    ('SQL', 'claim the nearest', $$SELECT id FROM globe ORDER BY geog <-> :spot::geography LIMIT 1 FOR UPDATE SKIP LOCKED$$),
    ('SQL', 'nearest to a line', $$SELECT id FROM globe ORDER BY geog <-> 'LINESTRING(2.35 48.86,4.84 45.76)'::geography LIMIT 10$$),
    ('SQL', 'nearest by a cast', $$SELECT id FROM indexed_cast ORDER BY geom::geography <-> :spot::geography LIMIT 10$$),
    ('SQL', 'nearest in a box', $$SELECT id FROM wgs84 WHERE geom && :box ORDER BY geom <-> :spot LIMIT 10$$),
    ('SQL', 'nearest in a circle', $$SELECT id FROM globe WHERE ST_DWithin(geog, :spot::geography, 50000) ORDER BY geog <-> :spot::geography LIMIT 10$$);

CREATE FUNCTION filled_in(query text) RETURNS text LANGUAGE sql
RETURN regexp_replace(replace(replace(query,
    ':spot', 'ST_Point(2.3, 48.85, 4326)'),
    ':json', $$ST_GeomFromGeoJSON('{"type": "Point", "coordinates": [2.3, 48.85]}')$$),
    ':box\M', 'ST_MakeEnvelope(2, 48.5, 2.8, 49.1, 4326)', 'g');

-- The order counts unless it is only that of a subquery.
SELECT client, purpose,
       agrees(filled_in(query), ordered => query ~ 'ORDER BY' AND query !~ '\(SELECT') > 0 AS served
FROM queries;

-- For what agrees() cannot take: a statement that is no subquery, or whose plan is hidden in a
-- function. It is an error if it reads the whole table, does not read `index`, or returns other
-- rows than `reference` does by brute force. Returns the number of rows.
CREATE FUNCTION replays(statement text, index regclass, reference text) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    heap regclass := (SELECT indrelid FROM pg_index WHERE indexrelid = index);
    heap_scans bigint := pg_stat_get_xact_numscans(heap);
    index_entries bigint := pg_stat_get_xact_tuples_returned(index);
    result record;
    results text[];
BEGIN
    FOR result IN EXECUTE filled_in(statement) LOOP
        results := results || result::text;
    END LOOP;
    IF pg_stat_get_xact_numscans(heap) > heap_scans
       OR pg_stat_get_xact_tuples_returned(index) = index_entries THEN
        RAISE EXCEPTION '% did not serve: %', index, statement;
    END IF;
    IF (SELECT array_agg(r ORDER BY r) FROM unnest(results) r) IS DISTINCT FROM
       by_brute_force(format('SELECT array_agg(q::text ORDER BY q::text) FROM (%s) q', filled_in(reference))) THEN
        RAISE EXCEPTION 'the index and brute force differ on: %', statement;
    END IF;
    RETURN coalesce(cardinality(results), 0);
END $$;

-- MapServer looks up an SRID that it was not given, which brute force would do for every row.
SELECT replays($$SELECT id FROM wgs84 WHERE geom && ST_GeomFromText(ST_AsText(:box), find_srid('postgis_client_queries', 'wgs84', 'geom'))$$,
               'wgs84_key', 'SELECT id FROM wgs84 WHERE geom && :box') > 0 AS drawn;

-- Martin prepares one statement for all tiles. A PostGIS that was built without protobuf cannot
-- make vector tiles, and there the same rows are just clipped.
CREATE FUNCTION replays_tile(source text, col text, area text, z int, x int, y int) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    query text := format('SELECT id, %4$s(ST_Transform(ST_CurveToLine(%1$s::geometry), 3857), ST_TileEnvelope($1, $2, $3))::text
                          FROM %2$s WHERE %1$s && %3$s', col, source, area,
                         CASE WHEN postgis_libprotobuf_version() IS NULL THEN 'ST_ClipByBox2D' ELSE 'ST_AsMVTGeom' END);
    index regclass := (SELECT indexrelid FROM pg_index WHERE indrelid = source::regclass AND NOT indisprimary);
    row_count integer;
BEGIN
    EXECUTE 'PREPARE tile (int, int, int) AS ' || query;
    row_count := replays(format('EXECUTE tile (%s, %s, %s)', z, x, y), index,
                         replace(replace(replace(query, '$1', z::text), '$2', x::text), '$3', y::text));
    DEALLOCATE tile;
    RETURN row_count;
END $$;

\set tile_in_degrees 'ST_Expand(ST_Transform(ST_TileEnvelope($1, $2, $3), 4326), 360.0 / 64 / 2 ^ $1)'
SELECT replays_tile('wgs84', 'geom', :'tile_in_degrees', 10, 518, 352) > 0 AS geometry,
       replays_tile('globe', 'geog', :'tile_in_degrees', 10, 518, 352) > 0 AS geography,
       replays_tile('mercator', 'geom', 'ST_TileEnvelope($1, $2, $3, margin => 1.0 / 64)', 10, 518, 352) > 0 AS metres;

-- A pooled connection soon settles on generic plans: Martin's tile, and a function of PostgREST.
SET plan_cache_mode = force_generic_plan;
SELECT replays_tile('wgs84', 'geom', :'tile_in_degrees', 5, 31, 17) > 0 AS tile,
       replays('SELECT * FROM within_metres(2.3, 48.85, 5000)', 'globe_key',
               'SELECT id FROM globe WHERE ST_DWithin(geog, :spot::geography, 5000)') > 0 AS function;
RESET plan_cache_mode;

-- Supabase calls SQL functions, which are volatile unless declared otherwise, and so not inlined.
SELECT replays('SELECT id FROM nearest_ten(2.3, 48.85)', 'globe_key',
               'SELECT id FROM globe ORDER BY geog <-> :spot::geography LIMIT 10') > 0 AS nearest,
       replays('SELECT id FROM in_view(2, 48.5, 2.8, 49.1)', 'globe_key',
               'SELECT id FROM globe WHERE geog && :box') > 0 AS in_view;

SELECT replays('UPDATE globe SET name = upper(name) WHERE ST_DWithin(geog, :spot::geography, 5000) RETURNING id', 'globe_key',
               'SELECT id FROM globe WHERE ST_DWithin(geog, :spot::geography, 5000)') > 0 AS updated;

-- QGIS reads through cursors, which are planned for their first rows.
CREATE FUNCTION replays_cursor(index regclass, query text) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    row_count integer;
BEGIN
    EXECUTE 'DECLARE features BINARY CURSOR FOR ' || filled_in(query);
    row_count := replays('FETCH ALL FROM features', index, query);
    EXECUTE 'CLOSE features';
    RETURN row_count;
END $$;

SELECT purpose, replays_cursor(index::regclass, query) > 0 AS served FROM (VALUES
    ('draw', 'wgs84_key', 'SELECT id::text FROM wgs84 WHERE geom && :box'),
    ('identify', 'wgs84_key', 'SELECT id::text FROM wgs84 WHERE geom && :box AND ST_Intersects(ST_CurveToLine(geom), :box)'),
    ('geography', 'globe_key', 'SELECT id::text FROM globe WHERE geog::geometry && :box AND geog && ST_MakeEnvelope(2, 48.48, 2.8, 49.1, 4326)'),
    ('NAD83', 'nad83_key', 'SELECT id::text FROM nad83 WHERE geom && ST_MakeEnvelope(-75, 40, -73, 41, 4269)')) v (purpose, index, query);

-- PostgREST's visitors are subject to row security.
CREATE ROLE regress_visitor;
GRANT USAGE ON SCHEMA postgis_client_queries TO regress_visitor;
GRANT SELECT ON globe TO regress_visitor;
ALTER TABLE globe ENABLE ROW LEVEL SECURITY;
CREATE POLICY visible ON globe USING (country <> 'US');
SET ROLE regress_visitor;
SELECT agrees(filled_in('SELECT id FROM globe WHERE ST_DWithin(geog, :spot::geography, 5000)')) > 0 AS near,
       agrees(filled_in('SELECT id FROM globe ORDER BY geog <-> :spot::geography LIMIT 10'), ordered => true) > 0 AS nearest;
RESET ROLE;

DROP SCHEMA postgis_client_queries CASCADE;
DROP ROLE regress_visitor;
