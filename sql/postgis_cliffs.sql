-- Schemas on which a search could take far more work than it needs. Each is checked against brute
-- force, and by the work that it reports.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_cliffs;
SET search_path = postgis_cliffs, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.5);

CREATE FUNCTION figure(label text, query text) RETURNS numeric LANGUAGE sql AS $$
    SELECT sum(substring(line FROM label || ': (\d+)')::bigint) FROM plan_of(query, 'ANALYZE, TIMING OFF') line
$$;

-- A scan that runs again and again stops fetching the points at NaN, but no other row without a place.
CREATE TABLE fixes AS SELECT i AS id, CASE i % 10 WHEN 0 THEN ST_Point('NaN', 'NaN') ELSE ST_Point(10 * random(), 10 * random()) END AS g
FROM generate_series(1, 5000) i;
CREATE INDEX ON fixes (sfc_key(g, 2));
CREATE TABLE probes AS SELECT ST_Point(i / 4.0, i / 4.0) AS p FROM generate_series(1, 40) i;
ANALYZE fixes, probes;
CREATE VIEW calls AS SELECT call, format('SELECT id FROM probes, LATERAL (SELECT id FROM fixes WHERE %s OFFSET 0) t', call) AS query
FROM unnest(ARRAY['g && ST_Expand(p, 0.3)', 'ST_DWithin(g, p, 0.3)', 'ST_DWithin(g, ST_Expand(p, 0.1), 0.2)', 'ST_Distance(g, p) < 0.3',
                  'ST_Intersects(g, ST_Buffer(p, 0.3))', 'ST_Within(g, ST_Buffer(p, 0.3))']) call;
SET enable_seqscan = off;
SELECT call, agrees(query) > 100 AS finds_rows, figure('Rows Rechecked', query) < 5 * 500 AS passes_over_nan FROM calls;
INSERT INTO fixes VALUES (0, ST_Point(5, 'NaN'));
SELECT call, agrees(query) > 100 AS finds_rows, figure('Rows Rechecked', query) >= 40 * 500 AS visits_all FROM calls WHERE call ~ '&&';
RESET enable_seqscan;

-- A nearest search whose filter rejects nearly all turns to a pass over the table, and loses no row.
-- That tests some rows twice, which a volatile filter does not allow.
CREATE TABLE stops WITH (fillfactor = 80) AS SELECT i AS id, CASE WHEN i % 999 > 0 THEN ST_Point(10 * random(), 10 * random()) END AS g FROM generate_series(1, 20000) i;
CREATE INDEX ON stops (sfc_key(g, 2));
UPDATE stops SET id = id WHERE id % 3 = 0;
ANALYZE stops;
SET enable_sort = off;
SELECT filter, agrees(query, ordered => true) AS rows_found, figure('Removed by Filter', query) > 20000 AS swept
FROM unnest(ARRAY['id % 333 = 0', 'id % 2 = 0', 'id % 333 = 0 AND random() < 2', 'id % 333 = 0 AND g && ST_MakeEnvelope(-1, -1, 11, 11)']) filter,
     format('SELECT ST_Distance(g, ST_Point(5, 5)) FROM stops WHERE %s ORDER BY 1', filter) query;
RESET enable_sort;

-- Any of the columns before the key may be left out.
CREATE TABLE visits AS SELECT i AS id, nullif(i % 4, 3) AS owner, nullif(i % 3, 2)::text AS kind, ST_Point(10 * random(), 10 * random()) AS g
FROM generate_series(1, 30000) i;
CREATE INDEX ON visits (owner, kind DESC, sfc_key(g, 2));
ANALYZE visits;
SELECT filter, agrees(query) > 0 AS finds_rows, (SELECT trim(line) FROM plan_of(query) line WHERE line ~ 'Skips') AS skips,
       figure('Leaf Pages Read', query) < 60 AS reads_few_pages,
       agrees(format('SELECT g <-> ST_Point(5, 5) FROM visits WHERE %s ORDER BY 1 LIMIT 9', filter), ordered => true) AS nearest
FROM unnest(ARRAY['true', 'owner = 1', 'owner = (SELECT 1::bigint)', 'owner IN (0, 2)', $$kind = '1'$$, $$owner > 0 AND kind < '1'$$]) filter,
     format('SELECT id FROM visits WHERE %s AND g && ST_MakeEnvelope(4.2, 4.2, 4.6, 4.6)', filter) query;
SELECT agrees('SELECT id FROM generate_series(0, 3) o, LATERAL (SELECT id FROM visits WHERE owner = o AND g && ST_MakeEnvelope(4.2, 4.2, 4.6, 4.6) OFFSET 0) t') > 0 AS in_a_join;

-- A bitmap never reads the whole of a partial index that it also searches.
CREATE TABLE areas AS SELECT CASE i % 50 WHEN 0 THEN -i ELSE i END AS id, i % 41 = 0 AS has_label, i % 11 = 0 AS is_large, repeat('x', 200) AS padding,
       ST_Expand(ST_Point(1000 * random(), 1000 * random()), 2) AS g FROM generate_series(1, 30000) i;
CREATE INDEX areas_id ON areas (id);
CREATE INDEX areas_large ON areas (sfc_key(g, 2)) WHERE is_large;
CREATE INDEX areas_labels ON areas (sfc_key(ST_Centroid(g), 2)) WHERE has_label;
ANALYZE areas;
SELECT count(*) FILTER (WHERE line ~ 'Bitmap Index Scan on areas_large') AS whole_scans, count(*) FILTER (WHERE line ~ 'Index Name: areas_large') AS searches
FROM plan_of('SELECT * FROM areas WHERE id < 0 AND has_label AND is_large AND g && ST_MakeEnvelope(400, 400, 600, 600)') line;

-- Containment passes over the shapes of the wrong size without reading their keys.
CREATE TABLE scenes AS SELECT i AS id, ST_Expand(ST_Point(40 + random(), 40 + random()), 0.7) AS g FROM generate_series(1, 20000) i;
INSERT INTO scenes VALUES (-1, ST_Expand(ST_Point(40.5, 40.5), 0.01)), (-2, ST_Expand(ST_Point(40.5, 40.5), 9));
CREATE INDEX ON scenes (sfc_key(g, 2));
ANALYZE scenes;
SELECT call, agrees(query) AS rows_found, figure('Leaf Pages Read', query) < 6 AS reads_few_pages
FROM unnest(ARRAY['ST_Within(g, ST_Expand(ST_Point(40.5, 40.5), 0.1))', 'ST_Covers(g, ST_Expand(ST_Point(40.5, 40.5), 5))']) call,
     format('SELECT id FROM scenes WHERE %s', call) query;

-- A large shape of a join is prepared only once a key lies in its box, which half of these lack.
SELECT agrees('SELECT id FROM (SELECT ST_Buffer(ST_Translate(p, 5, 0), 0.1, 50) AS area FROM probes OFFSET 0) a,
               LATERAL (SELECT id FROM stops WHERE ST_Intersects(g, area) OFFSET 0) t') > 50 AS finds_rows;

-- The same place at the same time: a narrow band of another table's value is searched beside the key,
-- and a wide one is not.
CREATE TABLE sightings AS
SELECT i AS id, i % 20 AS animal, i / 20 AS hour, timestamptz '2020-01-01 UTC' + i / 20 * interval '1 hour' AS seen,
       ST_Point(7 + i % 20 * 0.004 + random() ^ 12 / 2, 46 + random() ^ 12 / 2) AS g FROM generate_series(1, 20000) i;
CREATE INDEX ON sightings (sfc_key(g, 2));
CREATE INDEX ON sightings (hour);
CREATE INDEX ON sightings (seen);
ANALYZE sightings;
SELECT band, agrees(query, false, 'Sfc(Bitmap|Join|Scan)') > 0 AS finds_rows, EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcBitmap') AS searches_both
FROM unnest(ARRAY['b.hour BETWEEN a.hour - 1 AND a.hour + 1', $$a.seen + '90 minutes' > b.seen AND b.seen >= a.seen$$,
                  'b.hour BETWEEN a.hour - 900 AND a.hour + 900']) band,
     format('SELECT a.id, b.id FROM sightings a JOIN sightings b ON ST_DWithin(a.g, b.g, 0.006) AND %s
             WHERE a.animal = 3 AND a.hour BETWEEN 100 AND 110', band) query;

-- An arm of an OR has the key's estimate, although no one key answers the whole.
SELECT abs(ln(substring(line FROM 'rows=(\d+)')::float8 / agrees(query, false, '(SfcBitmap|Seq Scan)'))) < ln(1.5) AS is_close
FROM format('SELECT id FROM sightings WHERE hour = 5 OR hour > 500 AND g && ST_MakeEnvelope(7.02, 45, 7.05, 46.001)') query,
     LATERAL (SELECT * FROM plan_of(query, 'COSTS ON') LIMIT 1) plan (line);

-- Beside its twin in GiST, a partial index of keys is the one that is used.
CREATE INDEX areas_large_gist ON areas USING gist (g) WHERE is_large;
SELECT size, agrees(format('SELECT id FROM areas WHERE is_large AND g && ST_Expand(ST_Point(500, 500), %s)', size)) >= 0 AS by_key
FROM unnest('{1, 10, 50}'::int[]) size;

-- Winding tracks mostly miss the areas that their boxes meet, and PostGIS need not say so.
CREATE TABLE tracks AS
SELECT id, (SELECT ST_MakeLine(ST_Point(x + cos(id) * k / 9 + sin(k / 7.0), y + sin(id) * k / 9 + cos(k / 5.0)) ORDER BY k)
            FROM generate_series(1, 90) k) AS g
FROM (SELECT id, 40 * random() AS x, 40 * random() AS y FROM generate_series(1, 500) id) s;
CREATE INDEX ON tracks (sfc_key(g, 2));
ANALYZE tracks;
SET enable_seqscan = off;
SELECT call, found > 100 AS finds_rows, figure('Rows Rechecked', query) < found / 2 AS rechecks_few
FROM unnest(ARRAY['ST_Intersects(g, area)', 'ST_DWithin(g, area, 0.2)']) call,
     format('SELECT id FROM (SELECT ST_Buffer(ST_Scale(p, 4, 4), 1.5, 16) AS area FROM probes OFFSET 0) a,
             LATERAL (SELECT id FROM tracks WHERE %s OFFSET 0) t', call) query, agrees(query) found;
