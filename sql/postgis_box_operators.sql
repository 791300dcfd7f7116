-- The operators on boxes, where the sides of rows and of the query meet or nearly meet.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_box_operators;
SET search_path = postgis_box_operators, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SET enable_seqscan = off;
SELECT setseed(0);

-- A whole number, or one that is off by anything from a rounding error to a half.
CREATE FUNCTION nudged(x float8) RETURNS float8 LANGUAGE sql
RETURN x + CASE WHEN random() < 0.4 THEN 0 ELSE (random() - 0.5) * 10 ^ (-8 * random()) END;
CREATE FUNCTION some_box() RETURNS geometry LANGUAGE sql AS $$
    SELECT ST_MakeLine(ST_Point(nudged(x), nudged(y)), ST_Point(nudged(x + width), nudged(y + height)))
    FROM (SELECT floor(12 * random()) - 4, floor(12 * random()) - 4, floor(6 * random()), floor(6 * random())) b (x, y, width, height)
$$;
CREATE TABLE t AS
SELECT id, CASE WHEN id % 499 = 0 THEN NULL WHEN id % 499 = 1 THEN 'POINT EMPTY'
                WHEN id % 4 = 0 THEN ST_StartPoint(some_box()) ELSE some_box() END AS geom
FROM generate_series(1, 4000) id;
CREATE INDEX ON t (sfc_key(geom, 2));
CREATE TABLE points AS SELECT id, ST_SetSRID(geom, 4326) AS geom FROM t WHERE ST_Dimension(geom) = 0;
CREATE INDEX ON points (sfc_encode(geom));
CREATE TABLE asked AS
SELECT n, CASE WHEN n = 1 THEN 'POINT EMPTY' WHEN n < 8 THEN (SELECT geom FROM t WHERE id = n)
               WHEN n < 12 THEN ST_StartPoint(some_box()) ELSE some_box() END AS box
FROM generate_series(1, 30) n;
VACUUM ANALYZE t, points, asked;

-- For all the boxes together. Each box must find the rows that brute force does. Empty values are
-- compared but not counted, as versions of PostGIS differ on them.
CREATE FUNCTION rows_found(source text, call text, OUT rows bigint) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM agrees(format('SELECT n, (SELECT (count(*), sum(id)) FROM %I WHERE %s) FROM asked', source, call));
    EXECUTE format('SELECT count(*) FROM asked, %I WHERE (%s) AND n > 1 AND ST_IsEmpty(geom) IS NOT TRUE', source, call)
    INTO rows;
END $$;
SELECT operator, rows_found('t', 'geom ' || operator || ' box') AS shapes,
       rows_found('points', 'geom ' || operator || ' box') AS points
FROM unnest(ARRAY['&&', '@', '~', '~=', '<<', '>>', '<<|', '|>>', '&<', '&>', '&<|', '|&>']) operator;
SELECT operator, rows_found('t', 'box ' || operator || ' geom') AS shapes
FROM unnest(ARRAY['@', '~', '<<', '>>', '<<|', '|>>']) operator;
SELECT call, rows_found('t', call) AS shapes
FROM unnest(ARRAY['ST_OrderingEquals(geom, box)', 'ST_Within(geom, ST_Envelope(box))', 'ST_Covers(geom, box)',
                  'geom IS NULL AND n = 2', 'geom IS NULL OR geom @ box']) call;

-- Keys and stored boxes settle nearly every row, so few are left to PostGIS.
SELECT operator, sum(substring(line FROM 'Rows Rechecked: (\d+)')::int) < 40 AS few_rechecks
FROM unnest(ARRAY['&&', '@', '~', '<<', '|&>']) operator,
     plan_of(format('SELECT id FROM t WHERE geom %s ST_MakeEnvelope(1.5, 1.5, 3.5, 3.5)', operator), 'ANALYZE') line
GROUP BY 1 ORDER BY 1;
