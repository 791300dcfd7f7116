-- Queries that are easy to get wrong, each through the index.
CREATE SCHEMA scan_cases;
SET search_path = scan_cases, public;
SELECT setseed(0.75);

CREATE TABLE grid (lon int, lat int, cell sfc_cell(58) GENERATED ALWAYS AS (sfc_encode(lon, lat)) STORED);
INSERT INTO grid SELECT lon, lat FROM generate_series(-179, 180) lon, generate_series(-89, 89) lat;
INSERT INTO grid VALUES (NULL, NULL);
CREATE INDEX grid_cell ON grid (cell);
CREATE TABLE spots (name text, lon float8, lat float8);
INSERT INTO spots VALUES
    ('east', 179.5, 0), ('west', -179.5, 0), ('polar east', 100, 89.9), ('polar west', -100, 89.9),
    ('date line', 180, 1), ('pacific', -150, 20), ('A', 1, 0), ('B', 0, 1.005), ('bowed', 90, 44);
INSERT INTO spots SELECT 'far', -60, -60 + i / 1e3 FROM generate_series(1, 2000) i;
CREATE INDEX spots_cell ON spots (sfc_encode(lon, lat));
VACUUM ANALYZE grid;

-- The first query of a new connection, at default settings
\connect
EXPLAIN (COSTS OFF) SELECT * FROM scan_cases.grid WHERE sfc_dwithin(cell, 2, 48, 5000);
\connect
EXPLAIN (COSTS OFF) SELECT * FROM scan_cases.grid ORDER BY cell <-> point(2, 48) LIMIT 10;
\connect
EXPLAIN (COSTS OFF) SELECT name FROM scan_cases.spots WHERE sfc_encode(lon, lat) && sfc_box(6, 47, 15, 55);
SET search_path = scan_cases, public;

SELECT plan_of('SELECT * FROM grid WHERE cell && sfc_box(6, 47, 15, 55) AND lon > 6 ORDER BY cell <-> point(2, 48) LIMIT 3',
               'ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF');
SELECT plan_of('SELECT count(cell) FROM grid WHERE cell && sfc_box(6, 47, 15, 55)',
               'ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF');

SET enable_seqscan = off;
SET jit = off;

SELECT condition, agrees('SELECT * FROM grid WHERE ' || condition) AS rows FROM (VALUES
    ('cell && sfc_box(6, 47, 15, 55)'),
    ('cell && sfc_box(-180, -90, 180, 90)'),
    ('cell <@ sfc_box(-180, -90, 180, 90)'),
    ('cell && sfc_box(140, -10, -120, 40)'),
    ('cell && sfc_box(45, -90, 45, 90)'),
    ('cell && sfc_box(-180, 0, 180, 0)'),
    ('cell && ANY (ARRAY[sfc_box(6, 47, 15, 55), NULL, sfc_box(15, 55, 16, 56)])'),
    ('cell && ANY (ARRAY[sfc_box(6, 47, 15, 55), (SELECT sfc_circle(0, 0, 1))])'),
    ('cell <@ ANY (ARRAY[sfc_encode(1, 2), sfc_encode(3, 4, 30)]) OR cell && sfc_circle(0, 0, 1)'),
    ('sfc_dwithin(cell, 0, 0, 0)'),
    ('sfc_dwithin(cell, 17, -23, 0)'),
    ('sfc_dwithin(cell, 17, -23, 20015115)'),
    ('sfc_dwithin(cell, 17, -23, 20015114)'),
    ('sfc_dwithin(cell, 17, -23, 1e300)'),
    ($$cell && sfc_polygon('((0,0),(90,0),(90,89),(0,89))'::polygon)$$)) v (condition);

CREATE FUNCTION names(rest text, OUT names text) LANGUAGE plpgsql AS $$
DECLARE
    query text := 'SELECT name FROM (SELECT name, sfc_encode(lon, lat) AS cell FROM spots) s ' || rest;
BEGIN
    PERFORM agrees(query);
    EXECUTE format('SELECT string_agg(name, '', '' ORDER BY name) FROM (%s) q', query) INTO names;
END $$;

SELECT rest, names(rest) FROM (VALUES
    ('WHERE sfc_dwithin(cell, 179.5, 0, 200000)'),
    ('WHERE sfc_dwithin(cell, -179.5, 0, 111196)'),
    ('WHERE sfc_dwithin(cell, -179.5, 0, 111194)'),
    ('WHERE sfc_dwithin(cell, 100, 89.9, 100000)'),
    ('WHERE sfc_dwithin(cell, -100, 89.9, 100000)'),
    ('WHERE sfc_dwithin(cell, 0, 90, 100000)'),
    ('WHERE cell && sfc_box(140, -10, -120, 40)'),
    ('WHERE cell && sfc_box(88.999, 43.999, 91.001, 46.001)'),
    ($$WHERE cell && sfc_polygon(polygon(box '(88.999,43.999),(91.001,46.001)'))$$),
    ('ORDER BY cell <-> point(0, 0) LIMIT 1')) v (rest);

-- A notch enters a cell whose three corners are all inside the polygon.
\set notched '''POLYGON((-5 -5,55 -5,55 45,-5 45,-5 10.5,30.5 10.5,30.5 9.5,-5 9.5))''::sfc_region'
SELECT bool_and(sfc_encode(p) && :notched) AS corners_inside, sfc_encode(25, 10, 2) <@ :notched AS inside
FROM unnest(sfc_vertices(sfc_encode(25, 10, 2))) p;
SELECT agrees(format('SELECT * FROM grid WHERE lon = 25 AND lat BETWEEN 9 AND 11 AND cell && %s',
                     :'notched')) AS beside_the_notch;

-- Nearest 100 with a filter that one row in 10,000 passes
CREATE UNLOGGED TABLE many AS
SELECT id, sfc_encode(360 * random() - 180, 180 * random() - 90)::sfc_cell(58) AS cell
FROM generate_series(1, 1000000) id;
CREATE INDEX ON many (cell);
SELECT agrees('SELECT id FROM many WHERE id % 10000 = 0 ORDER BY cell <-> point(3, 4) LIMIT 100',
              ordered => true);
DROP TABLE many;

-- A region from the outer row gets the index even if nearly all rows are in one spot.
CREATE TABLE crowd (cell sfc_cell);
INSERT INTO crowd SELECT sfc_encode(13.4, 52.5) FROM generate_series(1, 20000);
INSERT INTO crowd SELECT sfc_parent(cell, 4 + lon % 13) FROM grid WHERE lon > 0 AND lon % 9 = 0 AND lat % 5 = 0;
CREATE INDEX ON crowd (cell);
ANALYZE crowd;
RESET enable_seqscan;

-- Over many rescans, coarse keys that exist are found, and those that do not are remembered.
SELECT agrees('SELECT lon, lat, c.cell FROM (SELECT lon, lat FROM grid WHERE lon BETWEEN 1 AND 30 AND lat % 20 = 0) g,
               LATERAL (SELECT cell FROM crowd WHERE sfc_dwithin(cell, lon, lat, 100) OFFSET 0) c');
