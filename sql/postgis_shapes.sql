-- Lines and polygons as rows: every pair of kinds, on both types, against a copy without an index.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_shapes;
SET search_path = postgis_shapes, public;
SET jit = off;
\i sql/helpers/postgis.sql
SELECT setseed(0.5);

-- On the axes, on borders between cells and between rings, at the antimeridian and by a pole.
INSERT INTO places (p) VALUES ('0,0'), ('0,51.5'), ('32,32'), ('45,35.264389682754654'), ('180,-17'), ('10,88'), ('-73.3,40.7');

-- From centimetres to continents, and clear of the poles themselves.
CREATE FUNCTION shape_of(kind text) RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
    size float8 := log_between(1e-7, 20);
    at point := position_near(some_place(), size * 2 * random());
BEGIN
    RETURN ST_SetSRID(some_shape(kind, 'star', point(at[0], least(at[1], 89.9 - 1.1 * size)), size), 4326);
END $$;

CREATE TABLE kinds AS SELECT unnest('{point,points,segment,line,lines,box,polygon,holed,polygons,collection,curve,twisted,collapsed}'::text[]) AS kind;
CREATE TABLE geometry_rows AS SELECT row_number() OVER ()::int AS id, kind, shape_of(kind) AS g FROM kinds, generate_series(1, 40);
CREATE TABLE geometry_queries AS SELECT row_number() OVER ()::int AS id, kind, shape_of(kind) AS g FROM kinds, generate_series(1, 12);
INSERT INTO geometry_rows VALUES (-1, 'polygon', 'SRID=4326;POLYGON EMPTY'), (-2, 'polygon', NULL);
CREATE TABLE geography_rows AS SELECT id, kind, g::geography FROM geometry_rows WHERE kind NOT IN ('curve', 'collapsed');
CREATE TABLE geography_queries AS SELECT id, kind, g::geography FROM geometry_queries WHERE kind NOT IN ('curve', 'collapsed') AND id % 2 = 0;
INSERT INTO geography_rows VALUES (-3, 'polygon', 'POLYGON((0 80,90 80,180 80,-90 80,0 80))'), (-4, 'line', 'LINESTRING(170 -17,-170 -17)');
CREATE TABLE geometry_indexed AS TABLE geometry_rows;
CREATE TABLE geography_indexed AS TABLE geography_rows;
CREATE INDEX ON geometry_indexed (sfc_key(g, 2)) WITH (fillfactor = 10);
CREATE INDEX ON geography_indexed (sfc_key(g, 2)) WITH (fillfactor = 10);
ANALYZE geometry_rows, geography_rows, geometry_queries, geography_queries, geometry_indexed, geography_indexed;

-- GEOS refuses the kinds in `refused`, or has two answers for them.
CREATE TABLE calls (type text, call text, refused text[]);
INSERT INTO calls SELECT 'geometry', unnest(ARRAY['r.g && q.g', 'r.g @ q.g', 'r.g ~ q.g', 'ST_DWithin(r.g, q.g, 1e-4)',
                                                  'ST_DWithin(q.g, r.g, 0.5)', 'ST_Distance(r.g, q.g) < 0.01']), '{}';
INSERT INTO calls SELECT 'geometry', unnest(ARRAY[
    'ST_Intersects(r.g, q.g)', 'ST_Contains(r.g, q.g)', 'ST_Contains(q.g, r.g)', 'ST_CoveredBy(r.g, q.g)', 'ST_Covers(r.g, q.g)',
    'ST_ContainsProperly(r.g, q.g)', 'ST_Overlaps(r.g, q.g)', 'ST_Crosses(r.g, q.g)', 'r.g && q.g AND ST_Within(q.g, r.g)',
    'ST_Within(r.g, q.g) OR ST_Within(q.g, r.g)']), '{collection,twisted,collapsed}';
INSERT INTO calls SELECT 'geography', unnest(ARRAY['r.g && q.g', 'ST_DWithin(r.g, q.g, 3000)', 'ST_DWithin(q.g, r.g, 2e5, false)']), '{}';
INSERT INTO calls VALUES ('geography', 'ST_Intersects(r.g, q.g)', '{}'), ('geography', 'ST_Covers(r.g, q.g)', '{collection,twisted}');

-- A pair's id is made of those of its query and its row. PostGIS has two answers only on geography.
CREATE VIEW trials AS
SELECT type, call,
       format('SELECT 10000 * q.id + r.id FROM %1$s_queries q,
                      LATERAL (SELECT id FROM %%s r WHERE r.kind <> ALL (%3$L) AND (%2$s) OFFSET 0) r
               WHERE q.kind <> ALL (%3$L)', type, call, refused) AS query,
       CASE type WHEN 'geography' THEN 'SELECT FROM geography_queries q, geography_rows r
           WHERE q.id = round($1, -4) / 10000 AND r.id = $1 - round($1, -4) AND ' || call END AS afresh
FROM calls;

SET enable_seqscan = off;
SELECT type, call, cardinality(wanted) > 100 AS finds_rows, pages_read(query, type || '_indexed') IS NOT NULL AS uses_index,
       is_right(query, wanted, got, afresh)
FROM trials, answer(query, type || '_rows') wanted, answer(query, type || '_indexed') got;

-- Nearest first, by the true distance.
SET enable_sort = off;
SELECT distance, agrees(format('SELECT q.id, n.d FROM geometry_queries q, LATERAL (SELECT %s AS d FROM geometry_indexed r ORDER BY 1 LIMIT 40) n WHERE q.id %% 3 = 0', distance),
                        node => '(?=SfcScan(?:.|\n)*Order By)')
FROM unnest(ARRAY['r.g <-> q.g', 'q.g <#> r.g']) distance;
SELECT agrees('SELECT q.id, n.d FROM geography_queries q, LATERAL (SELECT q.g <-> r.g AS d FROM geography_indexed r ORDER BY 1 LIMIT 40) n WHERE q.id % 12 = 0',
              node => '(?=SfcScan(?:.|\n)*Order By)');
RESET enable_sort;

-- What is certain never reaches PostGIS.
CREATE FUNCTION counted(what text, query text) RETURNS int LANGUAGE sql
RETURN (SELECT substring(line FROM what || ': (\d+)')::int FROM plan_of(query, 'ANALYZE') line WHERE line ~ (what || ':'));

CREATE TABLE houses AS SELECT ST_Expand(ST_Point(x / 1000.0, y / 1000.0, 4326), 1e-4) AS g FROM generate_series(-50, 50) x, generate_series(-50, 50) y;
CREATE TABLE globe_houses AS SELECT g::geography FROM houses;
CREATE INDEX ON houses (sfc_key(g, 2));
CREATE INDEX ON globe_houses (sfc_key(g, 2));
ANALYZE houses, globe_houses;
SELECT agrees(query), counted('Rows Rechecked', query) < 30 AS few_rechecks FROM unnest(ARRAY[
    'SELECT g FROM houses WHERE ST_Within(g, ST_MakeEnvelope(-0.0105, -0.0105, 0.0105, 0.0105, 4326))',
    'SELECT g FROM houses WHERE ST_Intersects(g, ST_Buffer(ST_Point(0, 0, 4326), 0.0105))',
    'SELECT g FROM houses WHERE ST_DWithin(g, ST_Point(0, 0, 4326), 0.0105)',
    'SELECT g FROM globe_houses WHERE ST_DWithin(g, ST_Point(0, 0)::geography, 1050)']) query;

-- A row of another SRID is PostGIS's to refuse.
INSERT INTO houses VALUES (ST_Expand(ST_Point(0, 0, 3857), 1e-4));
SELECT error_of('SELECT count(*) FROM houses WHERE ST_DWithin(g, ST_Point(0, 0, 4326), 0.0105)') ~ 'mixed SRID' AS is_refused;

CREATE FUNCTION star(center point, size float8, vertices int) RETURNS geometry LANGUAGE sql
RETURN closed(some_line('star', center, size, vertices));

-- Large outlines: valid, with a hole, twisted, and with overlapping parts.
CREATE TABLE lands AS SELECT row_number() OVER ()::int AS id, ST_SetSRID(g, 4326) AS g FROM (VALUES
    (ST_MakePolygon(star('10,10', 6, 3000))),
    (ST_MakePolygon(star('20,10', 6, 900), ARRAY[star('20,10', 3, 90)])),
    (ST_MakePolygon(ST_SetPoint(star('10,20', 6, 100), 50, ST_Point(19, 23)))),
    (ST_Collect(ST_MakePolygon(star('20,20', 4, 100)), ST_MakePolygon(star('22,22', 4, 100))))) s (g);
CREATE TABLE globe_lands AS SELECT id, g::geography FROM lands WHERE id < 3;
CREATE INDEX ON lands (sfc_key(g, 2));
CREATE INDEX ON globe_lands (sfc_key(g, 2));
CREATE TABLE spots AS SELECT id, ST_Point(30 * random(), 30 * random(), 4326) AS p FROM generate_series(1, 600) id
UNION ALL SELECT -n, ST_PointN(ST_ExteriorRing(g), n) FROM lands, generate_series(1, 10) n WHERE id = 1;
ANALYZE lands, globe_lands, spots;
CREATE VIEW lookups AS
SELECT test, format('SELECT s.id, l.id FROM spots s, LATERAL (SELECT id FROM %s WHERE %s OFFSET 0) l', source, test) AS query FROM (VALUES
    ('lands', 'id < 4 AND ST_Contains(g, p)'), ('lands', 'id < 4 AND g && p AND ST_Intersects(p, g)'), ('lands', 'id % 2 = 1 AND ST_DWithin(g, p, 0.5)'),
    ('lands', 'id < 3 AND ST_Covers(g, ST_Expand(p, 0.01))'), ('globe_lands', 'ST_Intersects(g, p::geography)'),
    ('globe_lands', 'ST_DWithin(g, p::geography, 5e4)')) t (source, test);
SELECT test, agrees(query) > 80 AS finds_rows, counted('Rows Rechecked', query) < 45 AS few_rechecks FROM lookups;
SELECT agrees('SELECT s.id, l.id FROM spots s, LATERAL (SELECT id FROM lands WHERE ST_DWithin(g, p, 0.5) OFFSET 0) l') > 200 AS finds_rows;

-- Without room for them, PostGIS judges every row.
SET sfcindex.outline_memory = 0;
SELECT test, counted('Rows Rechecked', query) > 100 AS rechecks FROM lookups WHERE test ~ 'Contains';
SET sfcindex.outline_memory = '160kB';
SELECT bool_and(agrees(query) > 80) AS finds_rows FROM lookups WHERE test ~ 'Contains|Within\(g, p,';
RESET sfcindex.outline_memory;

-- The first lookup prepares nothing, and the second does.
UPDATE lands SET g = ST_Translate(g, 0.5, 0) WHERE id = 1;
SELECT counted('Rows Rechecked', 'SELECT id FROM lands WHERE ST_Contains(g, ST_Point(10, 10, 4326))') AS rechecked FROM generate_series(1, 3);

-- Estimates allow for the sizes of the shapes.
CREATE FUNCTION error_factor(query text) RETURNS float8 LANGUAGE sql
RETURN (SELECT greatest(m[1]::float8 / m[2]::float8, m[2]::float8 / m[1]::float8)
        FROM plan_of(query, 'ANALYZE, TIMING OFF') line, regexp_match(line, 'rows=(\d+).*actual rows=(\d+)') m LIMIT 1);
CREATE TABLE zones AS SELECT ST_Expand(ST_Point(100 + 50 * random(), 100 + 50 * random()), log_between(0.05, 3)) AS g FROM generate_series(1, 20000);
CREATE TABLE probes AS SELECT ST_Point(100 + 50 * random(), 100 + 50 * random()) AS p FROM generate_series(1, 300);
CREATE INDEX ON zones (sfc_key(g, 2));
ANALYZE zones, probes;
RESET enable_seqscan;
SELECT error_factor(query) < 4 AS is_close FROM unnest(ARRAY[
    'SELECT * FROM zones WHERE ST_Intersects(g, ST_Point(120, 130))', 'SELECT * FROM zones WHERE g && ST_MakeEnvelope(110, 110, 115, 115)',
    'SELECT * FROM zones JOIN probes ON ST_Contains(g, p)', 'SELECT * FROM zones JOIN probes ON ST_DWithin(g, p, 2)']) query;
