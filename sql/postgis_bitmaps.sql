-- SfcBitmap: a search of keys, combined with other searches.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_bitmaps;
SET search_path = postgis_bitmaps, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0);

CREATE TABLE trips WITH (autovacuum_enabled = off, fillfactor = 80) AS
SELECT id, id % 200 AS driver, id / 100 AS day, id % 2 = 0 AS paid, 0 AS fare, start,
       CASE WHEN id % 5000 = 1 THEN 'SRID=4326;LINESTRING EMPTY'
            WHEN id % 5000 > 1 THEN ST_MakeLine(start, ST_Translate(start, random() / 10, random() / 10)) END AS route,
       ST_Point(10 * random(), 10 * random(), 4326) AS finish
FROM (SELECT id, ST_Point(10 * random(), 10 * random(), 4326) AS start FROM generate_series(1, 60000) id) s;
CREATE UNIQUE INDEX trips_id ON trips (id);
CREATE INDEX trips_driver ON trips USING hash (driver);
CREATE INDEX trips_day ON trips USING brin (day) WITH (pages_per_range = 8);
CREATE INDEX trips_route ON trips (sfc_key(route));
CREATE INDEX trips_start ON trips (sfc_key(start::geography));
CREATE INDEX trips_paid_finish ON trips (sfc_key(finish)) WHERE paid;
VACUUM ANALYZE trips;
-- Chains of versions on a page, which is then not all-visible, and dead rows
UPDATE trips SET fare = 1 WHERE id % 7 = 0 AND id < 30000;
DELETE FROM trips WHERE id % 31 = 0 AND id < 30000;

\set box 'ST_MakeEnvelope(4, 4, 4.2, 4.2, 4326)'
EXPLAIN (COSTS OFF) SELECT id FROM trips WHERE route && ST_Point(4, 4) OR id = 5;

CREATE VIEW conditions AS SELECT format(condition, :'box') AS condition FROM unnest(ARRAY[
    'route && %1$s OR id = 5',
    'route && %1$s OR driver = 7',
    'route && %1$s OR day = 7',
    'route && %1$s OR day = 599',
    'route IS NULL OR id IN (5, 6)',
    'ST_Intersects(route, %1$s) OR (paid AND finish && %1$s)',
    'ST_Intersects(route, %1$s) OR ST_DWithin(start::geography, ST_Point(2, 2)::geography, 9000)',
    'route && ST_Expand(%1$s, 1) AND paid AND finish && ST_Expand(%1$s, 1)',
    'route && ST_Expand(%1$s, 1) AND driver = 7',
    'route && ST_Expand(%1$s, 1) AND id BETWEEN 7 AND 1000 OR id = 1',
    'route && (SELECT NULL::geometry) OR id = 5']) condition;
SELECT condition, agrees('SELECT id FROM trips WHERE ' || condition, node => 'SfcBitmap') AS rows,
       (SELECT trim(line) FROM plan_of('SELECT id FROM trips WHERE ' || condition) line WHERE line ~ 'Combines') AS tree
FROM conditions;

-- The index is searched as closely as when it is alone: few rows are fetched in vain.
SELECT coalesce(sum(substring(line FROM 'Rows Removed by Filter: (\d+)')::int), 0) < 10 AS few_in_vain
FROM plan_of(format('SELECT id FROM trips WHERE route && %s OR id = 5', :'box'), 'ANALYZE') line;

-- A bitmap that outgrows work_mem remembers whole pages.
SET work_mem = 64;
SET enable_seqscan = off;
SELECT agrees(query, node => 'SfcBitmap') AS rows,
       (SELECT substring(line FROM 'Rows Removed by Filter: (\d+)')::int > 1000
        FROM plan_of(query, 'ANALYZE') line WHERE line ~ 'Removed by Filter') AS is_lossy
FROM format('SELECT id, fare FROM trips WHERE route && ST_Expand(%s, 2) OR id = 5', :'box') query;
RESET work_mem;

-- For each row of a join, and with an outer value that only one of the searches takes
SELECT agrees(format('SELECT i, id FROM generate_series(1, 9) i LEFT JOIN trips ON %s', condition), node => 'SfcBitmap')
FROM unnest(ARRAY['route && ST_Point(i, i, 4326) OR id = i', 'route && ST_Point(i, i, 4326) OR id = 5',
                  'route && ST_Point(5, 5, 4326) OR id = i']) condition;
SELECT agrees($$SELECT i, (SELECT min(id) FROM (SELECT id FROM trips WHERE route && ST_Point(i, i, 4326) OR id = 9000 * i
                                                OFFSET 0) found)
                FROM generate_series(1, 9) i$$, node => 'SfcBitmap');

-- A policy comes before every other clause, and EXPLAIN does not count the rows that it hides.
CREATE ROLE regress_sfc_driver;
GRANT USAGE ON SCHEMA postgis_bitmaps TO regress_sfc_driver;
GRANT SELECT ON trips TO regress_sfc_driver;
ALTER TABLE trips ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON trips USING (id % 3 = 0);
CREATE FUNCTION leak(id int) RETURNS boolean LANGUAGE plpgsql COST 0.0001 AS $$
BEGIN
    IF id % 3 <> 0 THEN RAISE 'a hidden row was seen'; END IF;
    RETURN true;
END $$;
SET ROLE regress_sfc_driver;
SELECT agrees(query, node => 'SfcBitmap') AS rows,
       array(SELECT trim(line) FROM plan_of(query, 'ANALYZE, COSTS OFF, TIMING OFF') line
             WHERE line ~ 'Removed|Rejected|Read|SfcScan') AS counts
FROM format('SELECT id FROM trips WHERE leak(id) AND (route && %s OR id = 6)', :'box') query;
RESET ROLE;
DROP OWNED BY regress_sfc_driver;
DROP ROLE regress_sfc_driver;
