-- Together with the table's other columns and indexes, and what the planner expects of it all.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_other_indexes;
SET search_path = postgis_other_indexes, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0);

CREATE TABLE t AS
SELECT id, id % 500 AS owner, geom, geom::geography AS geog, sfc_encode(geom)::sfc_cell(58) AS cell
FROM (SELECT id, ST_Point(-74.1 + 0.4 * random(), 40.6 + 0.3 * random(), 4326) AS geom FROM generate_series(1, 100000) id) p;
CREATE INDEX t_geom ON t (sfc_key(geom));
CREATE INDEX t_owner ON t (owner);
CREATE UNIQUE INDEX ON t (id);
CREATE TABLE sites AS SELECT id, geom, geog, cell, ST_Buffer(geom, 0.002) AS zone FROM t WHERE id <= 50;
VACUUM ANALYZE t, sites;

-- The pages that a query touches, and its rows, which must be those of brute force.
CREATE FUNCTION outcome(query text, node text, OUT rows int, OUT pages int) LANGUAGE sql AS $$
    SELECT agrees(query, node => node), coalesce(sum(count::int), 0)
    FROM (SELECT line FROM plan_of(query, 'ANALYZE, BUFFERS') line WHERE line ~ 'Buffers|^Planning' LIMIT 1) top,
         regexp_matches(line, '(?:hit|read)=(\d+)', 'g') found, unnest(found) count
$$;

-- The box alone has about 1,300 rows on 900 pages, and the owners 1,000 on 200.
\set box 'geom && ST_MakeEnvelope(-74, 40.7, -73.96, 40.74, 4326)'
\set small 'ST_DWithin(geom, ST_Point(-74, 40.7, 4326), 0.003)'
SELECT condition, rows, pages < 150 AS few_pages FROM (VALUES
    ('owner IN (1, 2, 3, 4, 5) AND ' || :'box'),
    ('id = 7 OR ' || :'small'),
    ('id = 7 OR (owner < 250 AND ST_DWithin(geom, (SELECT ST_Point(-74, 40.7, 4326)), 0.002))')) v (condition),
     outcome('SELECT id FROM t WHERE ' || condition, 'SfcBitmap');
SELECT agrees('SELECT s.id, t.id FROM sites s JOIN t ON t.id = s.id + 1 OR ST_DWithin(t.geom, s.geom, 0.001) WHERE s.id < 9',
              node => 'SfcBitmap');

-- An array of any length, from a parameter too
SELECT rows, pages < rows + 500 AS few_pages
FROM outcome('SELECT id FROM t WHERE geom && ANY (ARRAY(SELECT zone FROM sites))', 'SfcScan');
SET plan_cache_mode = force_generic_plan;
PREPARE at_any (geometry[]) AS SELECT count(*) FROM t WHERE geom ~= ANY ($1);
SELECT array_agg(geom) || NULL::geometry AS many FROM t WHERE id <= 5000 \gset
SELECT count(*) AS scans FROM plan_of(format('EXECUTE at_any(%L)', :'many'), 'ANALYZE') line WHERE line ~ 'SfcScan.*actual.* rows=500\d';
EXECUTE at_any('{}');
EXECUTE at_any(NULL);
RESET plan_cache_mode;

-- Several values of a leading column
DROP INDEX t_geom, t_owner;
CREATE INDEX t_both ON t (owner, sfc_key(geom));
CREATE INDEX t_both_cells ON t (owner, cell);
ANALYZE t;
SELECT rest, rows, pages < 60 AS few_pages FROM unnest(ARRAY[
    'owner IN (5, 1, 2, 3, 4, 1) AND ' || :'box',
    'owner = ANY ((SELECT ARRAY[1, NULL, 2])::bigint[]) AND ' || :'box',
    'owner = ANY (ARRAY(SELECT 1 LIMIT 0)) AND ' || :'box',
    'owner IN (1, 2, 3) ORDER BY geom <-> ST_Point(-74, 40.7, 4326) LIMIT 9',
    'owner IN (1, 2, 3) ORDER BY cell <-> point(-74, 40.7) LIMIT 9']) rest,
     outcome('SELECT id FROM t WHERE ' || rest, 'SfcScan');

-- With no value for it, each of the 500 owners is found, and searched if it is wanted.
SELECT rest, rows, pages / 500 < 10 AS few_pages_each, pages / 500 < 4 AS most_are_only_found FROM unnest(ARRAY[
    :'small', 'owner > 490 AND ' || :'small', 'true ORDER BY geom <-> ST_Point(-74, 40.7, 4326) LIMIT 9']) rest,
     outcome('SELECT id FROM t WHERE ' || rest, 'SfcScan');
DROP INDEX t_both, t_both_cells;

-- Estimates follow the data, for PostGIS's calls as for ours.
CREATE INDEX ON t (sfc_key(geom));
CREATE INDEX ON t (sfc_key(geog));
CREATE INDEX ON t (cell);
CREATE TABLE parted (LIKE t) PARTITION BY HASH (id);
CREATE TABLE parted_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parted SELECT * FROM t WHERE id <= 40000;
CREATE INDEX ON parted (sfc_encode(geog));
ANALYZE t, parted;

CREATE FUNCTION error_factor(query text) RETURNS float8 LANGUAGE sql AS $$
    SELECT exp(abs(ln(counts[1]::float8 / counts[2]::float8)))
    FROM (SELECT * FROM plan_of(query, 'ANALYZE') line LIMIT 1) top, regexp_match(line, 'rows=(\d+).*rows=(\d+)') counts
$$;
SELECT query, error_factor('SELECT FROM ' || query) < factor AS is_close FROM (VALUES
    (2, $$t WHERE ST_DWithin(geog, 'POINT(-74 40.7)', 5000)$$),
    (2, $$t WHERE ST_DWithin(geog, 'POINT(-74 40.7)', 20000)$$),
    (2, $$t WHERE ST_Distance(geog, 'POINT(-74 40.7)') < 1000$$),
    (2, $$t WHERE ST_DWithin(geom, ST_Point(-74, 40.7, 4326), 0.02)$$),
    (2, $$t WHERE cell <-> point(-74, 40.7) < 2000$$),
    (2, 't WHERE ' || :'box' || ' AND ST_Intersects(geom, ST_MakeEnvelope(-74, 40.7, -73.96, 40.74, 4326))'),
    (2, $$parted WHERE ST_DWithin(geog, 'POINT(-74 40.7)', 5000)$$),
    (3, $$t WHERE ST_DWithin(geog, (SELECT geog FROM sites WHERE id = 1), 2000)$$),
    (3, $$sites s JOIN t ON ST_DWithin(t.geog, s.geog, 1000)$$),
    (3, $$sites s LEFT JOIN t ON ST_DWithin(t.geom, s.geom, 0.01)$$),
    (3, $$sites s JOIN parted t ON ST_DWithin(t.geog, s.geog, 1000)$$),
    (10, $$sites s JOIN t ON ST_Contains(s.zone, t.geom)$$),
    (3, $$t a JOIN t b ON sfc_dwithin(a.cell, b.cell, 1)$$),
    (3, $$t a JOIN t b ON ST_DWithin(a.geog, b.geog, 30)$$)) v (factor, query);

-- New statistics take the place of those that this connection has seen.
\set east 'SELECT FROM t WHERE geom && ST_MakeEnvelope(-73.8, 40, -73, 41, 4326)'
SELECT error_factor(:'east') < 2 AS is_close;
UPDATE t SET geom = ST_Translate(geom, -0.09, 0) WHERE ST_X(geom) > -73.8;
SELECT error_factor(:'east') < 2 AS is_close_while_stale;
ANALYZE t;
SELECT error_factor(:'east') < 2 AS is_close;

-- To put all rows in order, a sort measures each distance once, and the scan would do so twice.
SELECT rest, bool_or(line ~ 'SfcScan') AS scans FROM unnest(ARRAY['LIMIT 100', '']) rest,
    plan_of($$SELECT id FROM t ORDER BY ST_Distance(geog, 'POINT(-74 40.7)') $$ || rest) line GROUP BY 1 ORDER BY 1;

-- Beside GiST, the key gets every query that both answer, and so GiST falls idle.
CREATE INDEX t_gist ON t USING gist (geom);
SELECT rest, agrees('SELECT id FROM ' || rest) AS rows,
       EXISTS (SELECT FROM plan_of('SELECT id FROM ' || rest) line WHERE line ~ 't_gist') AS by_gist
FROM (VALUES ('t WHERE geom && ST_Expand(ST_Point(-74, 40.7, 4326), 0.0005)'), ('t WHERE ' || :'box'),
             ('t ORDER BY geom <-> ST_Point(-74, 40.7, 4326) LIMIT 10'),
             ('(SELECT zone FROM sites) s JOIN t ON t.geom && zone')) v (rest);
-- It keeps those that only it answers.
CREATE INDEX t_gist_nd ON t USING gist (geom gist_geometry_ops_nd);
SELECT bool_or(line ~ 't_gist') AS by_gist FROM plan_of($$SELECT id FROM t WHERE geom &&& ST_Point(-74.0999, 40.7, 4326)
                           AND geom && ST_MakeEnvelope(-75, 40, -73, 41, 4326)$$) line;
