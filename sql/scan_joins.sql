-- Joins, subqueries and parameters: the scan is run again for each outer row.
CREATE SCHEMA scan_joins;
SET search_path = scan_joins, public;
SELECT setseed(0.1);

CREATE TABLE points AS
SELECT id, id % 7 AS kind, sfc_encode(position_near(point(179, 50), 20))::sfc_cell(58) AS cell
FROM generate_series(1, 10000) id;
INSERT INTO points VALUES (0, 0, NULL);
CREATE INDEX ON points (cell);
CREATE TABLE sites AS
SELECT id, p[0] AS lon, p[1] AS lat, sfc_encode(p) AS cell, log_between(1e3, 2e5) AS metres,
       CASE id % 3 WHEN 0 THEN sfc_circle(p[0], p[1], 1e5)
                   WHEN 1 THEN sfc_box(p[0], p[1], least(p[0] + 2, 180), p[1] + 1)
                   ELSE sfc_polygon(format('(%s,%s,%s)', p, position_near(p, 3), position_near(p, 3))::polygon)
       END AS region
FROM (SELECT id, position_near(point(179, 50), 25) AS p FROM generate_series(1, 18) id) s;
INSERT INTO sites (id) VALUES (0);
VACUUM ANALYZE points, sites;

-- At default settings
EXPLAIN (COSTS OFF) SELECT s.id, p.id FROM sites s JOIN points p ON sfc_dwithin(s.cell, p.cell, s.metres);

SELECT condition,
       agrees('SELECT s.id, p.id FROM sites s JOIN points p ON ' || condition) AS inner,
       agrees('SELECT s.id, p.id FROM sites s LEFT JOIN points p ON ' || condition) AS left,
       agrees(format('SELECT id FROM sites s WHERE EXISTS (SELECT FROM points p WHERE %s)', condition)) AS semi,
       agrees(format('SELECT id FROM sites s WHERE NOT EXISTS (SELECT FROM points p WHERE %s)', condition)) AS anti
FROM (VALUES
    ('sfc_dwithin(p.cell, s.cell, 50000)'),
    ('sfc_dwithin(s.cell, p.cell, s.metres)'),
    ('sfc_dwithin(p.cell, s.lon, s.lat, s.metres)'),
    ('p.cell && s.region'),
    ('s.region @> p.cell AND p.kind <> s.id'),
    ('p.cell && s.region OR sfc_dwithin(p.cell, s.cell, 9e4)'),
    ('p.cell && sfc_parent(s.cell, 10)')) v (condition);

SELECT shape, agrees(query) AS rows FROM (VALUES
    ('the indexed table comes first',
     'SELECT s.id, p.id FROM points p JOIN sites s ON sfc_dwithin(p.cell, s.cell, s.metres)'),
    ('self join',
     'SELECT a.id, b.id FROM points a JOIN points b ON sfc_dwithin(a.cell, b.cell, 5e4) WHERE a.id < 9'),
    ('arguments from two tables',
     'SELECT a.id, b.id, p.id FROM sites a, sites b, points p
      WHERE b.id = a.id + 1 AND sfc_dwithin(p.cell, a.cell, b.metres)'),
    ('an argument that an outer join makes null',
     'SELECT a.id, p.id FROM sites a
      LEFT JOIN (SELECT id, coalesce(metres, 9e4) AS metres FROM sites) b ON b.id = a.id - 5
      LEFT JOIN points p ON sfc_dwithin(p.cell, a.cell, b.metres)'),
    ('nearest three for each row',
     'SELECT s.id, n.id FROM sites s,
      LATERAL (SELECT id FROM points ORDER BY cell <-> s.cell LIMIT 3) n WHERE s.id > 0'),
    ('nearest three in a region',
     'SELECT s.id, n.id FROM sites s LEFT JOIN
      LATERAL (SELECT id FROM points WHERE cell && s.region ORDER BY cell <-> s.cell LIMIT 3) n ON true'),
    ('a lateral reference in the output',
     'SELECT s.id, n.* FROM sites s LEFT JOIN
      LATERAL (SELECT p.id, s.id + p.kind FROM points p WHERE cell && s.region) n ON true'),
    ('a count for each row',
     'SELECT id, (SELECT count(*) FROM points WHERE cell && s.region) FROM sites s'),
    ('a centre from a subquery',
     'SELECT id FROM points WHERE sfc_dwithin(cell, (SELECT cell FROM points WHERE id = 2), 1e5)'),
    ('an origin from a subquery',
     'SELECT id FROM points ORDER BY cell <-> (SELECT cell FROM sites WHERE id = 2) LIMIT 5'),
    ('a correlated subquery as an argument',
     'SELECT s.id, p.id FROM sites s JOIN points p
      ON sfc_dwithin(p.cell, s.cell, (SELECT max(metres) FROM sites t WHERE t.id = s.id + 1)) WHERE s.id < 6'),
    ('subqueries in the filter and the output',
     'SELECT id, (SELECT count(*) FROM sites WHERE id < p.kind) FROM points p
      WHERE cell && sfc_box(178, 49, 180, 51) AND kind NOT IN (SELECT id FROM sites WHERE id < 2)
        AND id > (SELECT sum(id) FROM sites WHERE id < p.kind)'),
    ('a hashed subquery that changes with the outer row',
     'SELECT s.id, (SELECT sum(id) FROM points WHERE cell && sfc_box(178, 49, 180, 51)
                    AND kind NOT IN (SELECT id FROM sites WHERE id < s.id)) FROM sites s'),
    ('several regions, which overlap',
     'SELECT id FROM points WHERE cell && sfc_box(178, 49, 180, 51) OR sfc_dwithin(cell, 180, 50, 1e5)
                               OR cell <@ sfc_circle(-170, 40, 1e5)'),
    ('several regions with their own filters',
     'SELECT id FROM points WHERE cell && sfc_box(178, 49, 180, 51) AND kind = 1
                               OR sfc_dwithin(cell, 180, 50, 1e5) AND kind = 2'),
    ('a walk from neighbour to neighbour',
     'WITH RECURSIVE walk AS (
          SELECT id, cell, 0 AS steps FROM points WHERE id = 1 UNION
          SELECT p.id, p.cell, steps + 1 FROM walk w JOIN points p ON sfc_dwithin(p.cell, w.cell, 4e4)
          WHERE steps < 2) SELECT * FROM walk')) v (shape, query);

-- A radius from the indexed row cannot steer the scan, but a constant bound beside it can.
\set own_radius 'SELECT id FROM points WHERE sfc_dwithin(cell, 179, 50, kind * 2e4)'
SELECT agrees(:'own_radius', node => 'Seq Scan') AS alone,
       agrees(:'own_radius' || ' AND sfc_dwithin(cell, 179, 50, 12e4)') AS bounded;

-- A volatile argument is evaluated for each row.
CREATE SEQUENCE calls;
SELECT count(*) FROM points WHERE sfc_dwithin(cell, 0, 0, nextval('calls'));
SELECT currval('calls');

-- A prepared statement keeps the index from its sixth run on.
PREPARE near (float8, float8) AS SELECT count(id) FROM points WHERE sfc_dwithin(cell, $1, $2, 5e4);
PREPARE nearest (point) AS SELECT id FROM points ORDER BY cell <-> $1 LIMIT 1;
SELECT statement, count(*) AS runs_with_scan
FROM unnest(ARRAY['near(179, %s)', 'nearest(point(179, %s))']) statement, generate_series(41, 48) lat,
     plan_of('EXECUTE ' || format(statement, lat), 'ANALYZE') line
WHERE line ~ 'SfcScan' GROUP BY 1 ORDER BY 1;
SET plan_cache_mode = force_generic_plan;
EXPLAIN (COSTS OFF) EXECUTE near(179, 50);
EXECUTE near(179, 50);
EXECUTE near(NULL, 50);
SELECT count(*) FROM points WHERE (cell <-> point(179, 50)) + 0 <= 5e4;

-- Rescans leak nothing: the server's memory is the same after 2,000 of them and after 20,000.
CREATE FUNCTION memory_used() RETURNS numeric LANGUAGE sql
AS 'SELECT sum(used_bytes) FROM pg_backend_memory_contexts';
SET jit = off;
SELECT max(bytes) - min(bytes) < 100000 AS is_flat FROM (
    SELECT (SELECT count(id) FROM points WHERE cell && sfc_circle(179, 40 + i / 1e3, 2e4)) AS region,
           (SELECT id FROM points ORDER BY cell <-> point(179, 40 + i / 1e3) LIMIT 1) AS nearest,
           CASE WHEN i % 2000 = 0 THEN memory_used() END AS bytes
    FROM generate_series(1, 20000) i OFFSET 0) q
HAVING count(region) = count(nearest);
