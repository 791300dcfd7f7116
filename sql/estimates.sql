-- Row estimates follow the data, and costs lead to the right plan at default settings.
CREATE SCHEMA estimates;
SET search_path = estimates, public;
SELECT setseed(0.6);

-- Towns of very different sizes in the northern and southern east, and an empty western ocean.
-- ANALYZE reads all 30,000 rows, so its statistics are the same on every run.
CREATE TABLE towns AS SELECT id, position_near(point(90, 0), 60) AS centre FROM generate_series(1, 100) id;
CREATE TABLE scattered WITH (autovacuum_enabled = off) AS
SELECT n AS id, repeat('x', 40) AS note, sfc_encode(position_near(centre, 0.5))::sfc_cell(58) AS cell
FROM (SELECT n, floor(log_between(1, 101)) AS id FROM generate_series(1, 30000) n) r JOIN towns USING (id) ORDER BY n;
CREATE TABLE clustered WITH (autovacuum_enabled = off) AS SELECT * FROM scattered ORDER BY cell;
CREATE INDEX scattered_cell ON scattered (cell);
CREATE INDEX clustered_cell ON clustered (cell);
CREATE INDEX scattered_id ON scattered (id);
CREATE INDEX clustered_id ON clustered (id);
VACUUM ANALYZE towns, scattered, clustered;

CREATE FUNCTION top_node(query text, OUT node json) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO node;
    node := node -> 0 -> 'Plan';
END $$;
CREATE FUNCTION estimate(query text) RETURNS float8 LANGUAGE sql RETURN (top_node(query) ->> 'Plan Rows')::float8;
CREATE FUNCTION actual(query text, OUT rows float8) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT count(*) FROM (%s) q', query) INTO rows;
END $$;

-- A city and a patch of ocean of the same size
SELECT place, estimate(query), actual(query)
FROM (SELECT 'city', centre FROM towns WHERE id = 1 UNION ALL SELECT 'ocean', point(-140, 0)) v (place, p),
     format('SELECT FROM scattered WHERE sfc_dwithin(cell, %s, %s, 1e5)', p[0], p[1]) query;

-- Regions that hold at least 0.1% of the rows
SELECT kind, count(*) > 30 AS many, avg((estimate(query) / rows BETWEEN 1 / 3.0 AND 3)::int) >= 0.9 AS within_3x
FROM (SELECT position_near(centre, 0.5) AS p, log_between(0.2, 20) AS d FROM towns OFFSET 0) t,
     LATERAL (VALUES ('circle', sfc_circle(p[0], p[1], d * 1e5)),
                     ('box', sfc_box(p[0] - d, p[1] - d / 2, p[0] + d, p[1] + d / 2)),
                     ('polygon', sfc_polygon(polygon(5, circle(p, d))))) v (kind, region),
     format('SELECT FROM scattered WHERE cell && %L::sfc_region', region) query, actual(query) rows
WHERE rows >= 30 GROUP BY 1 ORDER BY 1;

-- Nulls, and the statistics of an index expression
CREATE TABLE positions AS SELECT CASE WHEN id % 2 = 0 THEN sfc_decode(cell) END AS p FROM scattered;
CREATE INDEX ON positions (sfc_encode(p));
ANALYZE positions;
SELECT estimate(query) / actual(query) BETWEEN 0.75 AND 1.33 AS is_close
FROM format('SELECT FROM positions WHERE sfc_encode(p) && sfc_box(0, 0, 180, 90)') query;

-- Joins: most towns have a row nearby.
SELECT kind, estimate(query) / actual(query) BETWEEN 0.1 AND 10 AS within_10x FROM (VALUES
    ('join', 'SELECT FROM towns, scattered WHERE %s'),
    ('exists', 'SELECT FROM towns WHERE EXISTS (SELECT FROM scattered WHERE %s)')) v (kind, pattern),
    format(pattern, 'sfc_dwithin(cell, centre[0], centre[1], 1e6)') query;

-- The number of groups follows the level, unless the cell itself is among them.
SELECT groups, estimate(query), actual(query) FROM unnest(ARRAY[
    'sfc_parent(cell, 0)', 'sfc_parent(cell, 14)', 'sfc_parent(cell, 6), sfc_parent(cell, 20)',
    'sfc_parent(cell, 58)', 'sfc_parent(cell, 0), cell']) groups,
    format('SELECT FROM scattered GROUP BY %s', groups) query;

CREATE FUNCTION scan_in(query text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(substring(line FROM 'SfcScan|Seq Scan|Index Scan using \w+'), ', ') FROM plan_of(query) line);
SELECT tail, scan_in('SELECT * FROM scattered ' || tail) AS scattered,
       scan_in('SELECT * FROM clustered ' || tail) AS clustered FROM (VALUES
    ('WHERE sfc_dwithin(cell, 90, 0, 1e4)'),
    ('WHERE cell && sfc_box(80, -10, 100, 10)'),
    ('WHERE cell && sfc_box(-180, -90, 180, 90)'),
    ('WHERE cell && sfc_box(-180, 0, 180, 90)'),
    ('WHERE cell && sfc_box(-180, -90, 180, 0)'),
    ('WHERE cell && sfc_box(0, -90, 180, 90)'),
    ('WHERE cell && sfc_box(-180, -90, 0, 90)'),
    ('WHERE cell && sfc_box(60, -30, 120, 30) AND id = 5'),
    ('WHERE sfc_dwithin(cell, 90, 0, 1e4) AND id > 5'),
    ('ORDER BY cell <-> point(90, 0) LIMIT 10'),
    ('WHERE id = 5 ORDER BY cell <-> point(90, 0) LIMIT 10')) v (tail);

-- Small queries and small joins stay far below the cost at which the server compiles them.
SELECT query, (top_node(query) ->> 'Total Cost')::float8 < current_setting('jit_above_cost')::float8 / 10 AS is_cheap
FROM (VALUES
    ('SELECT * FROM scattered WHERE sfc_dwithin(cell, 90, 0, 1e4)'),
    ('SELECT * FROM scattered ORDER BY cell <-> point(90, 0) LIMIT 10'),
    ('SELECT * FROM towns JOIN scattered ON sfc_dwithin(cell, centre[0], centre[1], 1e3)'),
    ('SELECT * FROM towns JOIN scattered ON sfc_dwithin(cell, centre[0], centre[1], towns.id)'),
    ('SELECT * FROM towns, LATERAL (SELECT * FROM scattered ORDER BY cell <-> centre LIMIT 5) n')) v (query);

-- Compiled expressions read the scan's rows rightly.
SET jit_above_cost = 0;
SELECT agrees(format('SELECT %s FROM scattered WHERE cell && sfc_box(80, -10, 100, 10) AND sfc_level(cell) > 0', columns)) > 0 AS found
FROM unnest(ARRAY['id + 1, note', 'cell']) columns;
