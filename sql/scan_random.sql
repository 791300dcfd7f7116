-- Seeded random queries of every kind, with the scan and by brute force.
CREATE SCHEMA scan_random;
SET search_path = scan_random, public;
SELECT setseed(0.25);

CREATE TABLE hubs AS SELECT awkward_position() AS hub FROM generate_series(1, 30);

CREATE TABLE uniform (id serial, cell sfc_cell(58));
INSERT INTO uniform (cell) SELECT sfc_encode(random_position()) FROM generate_series(1, 3000);

CREATE TABLE clustered (id serial, cell sfc_cell(58));
INSERT INTO clustered (cell)
SELECT sfc_encode(position_near(hub, log_between(1e-8, 10))) FROM hubs, generate_series(1, 100);

CREATE TABLE gridded (id serial, cell sfc_cell);
INSERT INTO gridded (cell)
SELECT sfc_encode(lon, lat) FROM generate_series(-180, 180, 5) lon, generate_series(-90, 90, 5) lat;

CREATE TABLE mixed (id serial, cell sfc_cell);
INSERT INTO mixed (cell) SELECT sfc_parent(cell, floor(59 * random())::int) FROM clustered;

CREATE TABLE coarse (id serial, cell sfc_cell(14));
INSERT INTO coarse (cell) SELECT cell FROM clustered;

CREATE TABLE descending (LIKE mixed INCLUDING DEFAULTS);
INSERT INTO descending TABLE mixed;

-- Every table gets nulls, and one key with more rows than a page holds. Small pages and no
-- deduplication give a few of the indexes three levels and many page borders.
CREATE TABLE cases (name text, index text);
INSERT INTO cases VALUES
    ('uniform', '(cell)'),
    ('clustered', '(cell) WITH (fillfactor = 10, deduplicate_items = off)'),
    ('gridded', '(cell NULLS FIRST) WITH (fillfactor = 20)'),
    ('mixed', '(cell) WITH (fillfactor = 10)'),
    ('coarse', '(cell, id) WITH (fillfactor = 10)'),
    ('descending', '(cell DESC) WITH (fillfactor = 10, deduplicate_items = off)');
DO $$
DECLARE
    c cases;
BEGIN
    FOR c IN TABLE cases LOOP
        EXECUTE format('INSERT INTO %I (cell) SELECT CASE WHEN i > 200 THEN sfc_encode(hub) END
                        FROM (TABLE hubs LIMIT 1) h, generate_series(1, 600) i', c.name);
        EXECUTE format('CREATE INDEX ON %I %s', c.name, c.index);
        EXECUTE format('ANALYZE %I', c.name);
    END LOOP;
END $$;

CREATE FUNCTION some_place() RETURNS point LANGUAGE sql AS $$
    SELECT CASE WHEN random() < 0.3 THEN awkward_position()
                ELSE position_near(hub, log_between(1e-9, 20)) END
    FROM hubs ORDER BY random() LIMIT 1
$$;

CREATE FUNCTION some_cell() RETURNS text LANGUAGE sql AS $$
    SELECT format('%L::sfc_cell',
                  sfc_encode(some_place(), least(58, floor(70 * random() ^ 2))::int))
$$;

CREATE FUNCTION some_region() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    p point := some_place();
    size float8 := CASE WHEN random() < 0.5 THEN 80 * random() ELSE log_between(1e-7, 10) END;
    a point := position_near(p, size);
    b point := position_near(p, size);
BEGIN
    RETURN format('%L::sfc_region', CASE floor(3 * random())
        WHEN 0 THEN sfc_circle(p[0], p[1], size * 280000)
        WHEN 1 THEN sfc_box(a[0], least(a[1], b[1]), b[0], greatest(a[1], b[1]))
        ELSE (SELECT sfc_polygon(format('(%s)', string_agg(position_near(p, size)::text, ','))::polygon)
              FROM generate_series(1, 30)) END);
END $$;

CREATE FUNCTION some_condition() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    p point := some_place();
    metres float8 := CASE WHEN random() < 0.1 THEN 0 ELSE log_between(0.01, 1e8) END;
BEGIN
    RETURN CASE floor(11 * random())
        WHEN 0 THEN format('sfc_dwithin(cell, %s, %s, %s)', p[0], p[1], metres)
        WHEN 1 THEN format('sfc_dwithin(cell, %s, %s)', some_cell(), metres)
        WHEN 2 THEN format('sfc_dwithin(%s, cell, %s)', some_cell(), metres)
        WHEN 3 THEN format('cell && %s', some_region())
        WHEN 4 THEN format('%s && cell', some_region())
        WHEN 5 THEN format('cell <@ %s', some_region())
        WHEN 6 THEN format('%s @> cell', some_region())
        WHEN 7 THEN format('(cell && %s OR %s @> cell OR cell @> %s)', some_cell(), some_cell(), some_cell())
        WHEN 8 THEN format('(cell && %s OR cell <@ %s)', some_region(), some_region())
        WHEN 9 THEN format('(cell && %s AND id %% 3 = 0 OR cell && %s)', some_region(), some_region())
        ELSE format('cell && %s AND cell && %s', some_region(), some_region()) END;
END $$;

CREATE FUNCTION some_distance() RETURNS text LANGUAGE sql AS $$
    SELECT CASE floor(4 * random())
        WHEN 0 THEN format('cell <-> %L::point', some_place())
        WHEN 1 THEN format('%L::point <-> cell', some_place())
        WHEN 2 THEN format('cell <-> %s', some_cell())
        ELSE format('sfc_distance(%s, cell)', some_cell()) END
$$;

SET enable_seqscan = off;
SET jit = off;

SELECT name, sum(agrees(format('SELECT * FROM %I WHERE %s', name, some_condition()))) > 20000 AS busy
FROM cases, generate_series(1, 150) GROUP BY name ORDER BY name;

-- Without sorting, only our scan can give the order.
SET enable_sort = off;

SELECT name, sum(agrees(format('SELECT %s FROM %I WHERE %s ORDER BY 1 LIMIT %s',
                               some_distance(), name,
                               CASE WHEN i % 3 = 0 THEN some_condition() ELSE 'id % 5 > 0' END,
                               CASE WHEN i % 10 = 0 THEN 'ALL' ELSE round(log_between(1, 999))::text END),
                        ordered => true)) > 5000 AS busy
FROM cases, generate_series(1, 50) i GROUP BY name ORDER BY name;

-- Every row comes exactly once, nulls too.
SELECT name, agrees(format('SELECT id FROM %I ORDER BY %s', name, some_distance())) AS all_rows
FROM cases;

-- The same from the index alone.
VACUUM uniform, clustered, gridded, mixed, coarse, descending;
SELECT name, sum(agrees(format('SELECT cell FROM %I WHERE cell && %s', name, some_region()))) > 2000 AS busy,
       sum(agrees(format('SELECT %s FROM %I ORDER BY 1 OFFSET %s LIMIT 500', some_distance(), name, 200 * i),
                  ordered => true)) > 5000 AS busy
FROM cases, generate_series(1, 16) i GROUP BY name ORDER BY name;
