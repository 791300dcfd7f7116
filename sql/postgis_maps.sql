-- Maps on PostGIS's types, and what applications meet there: piles, a LIMIT, and distances that go unread.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_maps;
SET search_path = postgis_maps, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.5);

CREATE TEMP TABLE t AS SELECT id, geom, geom::geography AS geog FROM (
    SELECT id, CASE WHEN id > 12000 THEN ST_Point(0, 0, 4326) WHEN id = 1 THEN 'SRID=4326;POINT EMPTY' WHEN id = 2 THEN NULL
                    WHEN id % 40 = 0 THEN ST_Expand(p, log_between(1e-4, 1)) ELSE p END AS geom
    FROM (SELECT id, ST_Point(20 * random(), 40 + 20 * random(), 4326) AS p FROM generate_series(1, 20000) id) p) g
ORDER BY id > 12000, sfc_key(geom, 2);
CREATE INDEX ON t (sfc_key(geom, 2));
CREATE INDEX ON t (sfc_key(geog, 2));
CREATE TEMP TABLE cells AS SELECT id, geog FROM t WHERE id % 40 <> 0 OR id > 12000;
CREATE INDEX ON cells (sfc_encode(geog));
VACUUM ANALYZE t, cells;

SELECT agrees(format('SELECT %s, count(*) FROM t WHERE %s GROUP BY 1', bucket, clause), node => 'SfcCount') AS counts,
       agrees(format('SELECT DISTINCT %s FROM t WHERE %s', bucket, clause), node => '(?=SfcScan(?:.|\n)*One Row Per)') AS thinned
FROM (VALUES ('sfc_bucket(sfc_key(geom, 2), 4)', 'true'), ('sfc_bucket(sfc_key(geom, 2), 4)', 'geom && ST_MakeEnvelope(-1, -1, 9, 50, 4326)'),
             ('sfc_bucket(sfc_key(geog, 2), 5e5)', 'true')) v (bucket, clause);
SELECT bool_and(ST_DWithin(sfc_key_center(sfc_bucket(sfc_key(geog, 2), 1e4))::geometry::geography, geog, 1e4)) AS centers_are_near FROM t WHERE id > 2;

CREATE FUNCTION counted(what text, query text) RETURNS int LANGUAGE sql
RETURN coalesce((SELECT substring(line FROM what || ': (\d+)')::int FROM plan_of(query, 'ANALYZE') line WHERE line ~ (what || ':')), 0);

-- Paging starts at the distance. Lines and polygons are left to the filter.
SELECT distance, agrees(query, true), counted('Removed by Filter', query) < 100 AS starts_there
FROM (VALUES ('t', 'geom <-> ST_Point(10, 50, 4326)', 5), ('t', 'geog <-> ''POINT(10 50)''', 4e5),
             ('cells', 'ST_Distance(geog, ''POINT(10 50)'')', 4e5)) v (source, distance, r),
     format('SELECT %2$s FROM %1$s WHERE %2$s > %3$s ORDER BY 1 LIMIT 20', source, distance, r) query;

-- A region that holds 40% of the table, all at its end, is searched in the index.
SELECT query, counted('Leaf Pages Read', query) BETWEEN 1 AND 3 AS reads_few_pages FROM unnest(ARRAY[
    'SELECT id FROM t WHERE ST_DWithin(geog, ''POINT(0 0)'', 2000) LIMIT 100',
    'SELECT id FROM cells WHERE ST_DWithin(geog, ''POINT(0 0)'', 2000) LIMIT 100',
    'SELECT id FROM cells ORDER BY geog <-> ''POINT(0 0)'' LIMIT 10']) query;

-- Where every row passes, and small batches would each visit all of a scattered table, a sequential scan does better.
CREATE TEMP TABLE scattered AS SELECT id, geom FROM t ORDER BY random();
CREATE INDEX ON scattered (sfc_key(geom, 2));
ANALYZE scattered;
SET work_mem = 64;
SELECT line FROM plan_of('SELECT id FROM scattered WHERE geom && ST_MakeEnvelope(-180, -90, 180, 90, 4326)') line LIMIT 1;
RESET work_mem;

-- Our estimate for a region also reaches the paths of the table's other indexes.
CREATE INDEX ON scattered (id);
SELECT line ~ ' rows=1 ' AS one_row_for_each
FROM plan_of('SELECT * FROM generate_series(1, 5) id JOIN scattered USING (id) WHERE geom && ST_MakeEnvelope(0, 40, 20, 60, 4326)', 'COSTS') line
WHERE line ~ 'Index Scan';

-- PostGIS measures a row once, and not at all if only the order matters and the keys settle that.
SET track_functions = 'all';
CREATE FUNCTION distances_in(query text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    calls text := 'SELECT coalesce(sum(calls), 0) FROM pg_stat_xact_user_functions WHERE funcname ~ ''distance''';
    before bigint;
    after bigint;
BEGIN
    EXECUTE calls INTO before;
    EXECUTE query;
    EXECUTE calls INTO after;
    RETURN after - before;
END $$;
SELECT query, distances_in(query) FROM unnest(ARRAY[
    'SELECT id FROM cells ORDER BY geog <-> ''POINT(10 50)'' LIMIT 10',
    'SELECT geog <-> ''POINT(10 50)'' FROM cells ORDER BY 1 LIMIT 10',
    'SELECT id FROM cells ORDER BY geog <-> ''POINT(0 0)'' LIMIT 10']) query;
RESET track_functions;

-- Whatever reads the distance gets it.
SELECT agrees(format(query, 'geom <-> ST_Point(10, 50, 4326)'), true) FROM unnest(ARRAY[
    'SELECT id FROM t WHERE id %% 40 <> 0 ORDER BY %s LIMIT 30',
    'SELECT id, 1 + (%1$s) FROM t WHERE id %% 40 <> 0 ORDER BY %1$s LIMIT 30',
    'SELECT id FROM t WHERE id %% 40 <> 0 ORDER BY %s FETCH FIRST 30 ROWS WITH TIES',
    'SELECT id FROM t ORDER BY %s, id DESC LIMIT 30',
    'SELECT %s FROM t ORDER BY 1 LIMIT 30 FOR UPDATE',
    'SELECT min(%s) FROM t']) query;
INSERT INTO t VALUES (0, ST_Point(10.001, 50, 4269));
SELECT error_of('SELECT id FROM t ORDER BY geom <-> ST_Point(10, 50, 4326) LIMIT 30') ~ 'mixed SRID' AS is_refused;

-- The parts of a multipolygon are joined, also where they overlap.
SELECT sfc_encode(p) && sfc_region(m) AS planar, sfc_encode(p) <@ sfc_region(m::geography) AS spherical,
       sfc_encode(p) && sfc_region(ST_ForceCollection(m)) AS collected, sfc_encode(p) && ST_AsGeoJSON(m)::sfc_region AS geojson,
       sfc_encode(p) && ST_AsEWKT(ST_Force4D(m))::sfc_region AS ewkt
FROM ST_Point(2.6, 48.7, 4326) p, ST_Collect(ST_MakeEnvelope(2, 48, 3, 49, 4326), ST_MakeEnvelope(2.2, 48.5, 3.5, 49.5, 4326)) m;

-- A call without types gets a longitude and a latitude, and no other call has changed.
PREPARE untyped AS SELECT sfc_encode($1, $2) = sfc_encode(2.5, 48) AS is_right;
EXECUTE untyped('2.5', '48');
SELECT sfc_encode('SRID=4326;POINT(2.5 48)'::text, '10') = sfc_encode('2.5', '48', 10) AS is_right;
