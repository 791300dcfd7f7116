-- The order of the curve: groups, counts and thinning straight from the index, and paging by distance.
CREATE SCHEMA maps;
SET search_path = maps, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.5);

-- Dense towns, scattered rows, a pile that fills several pages, and nulls.
CREATE TEMP TABLE t (id serial, kind int, p point, b box, cell sfc_cell(58), mixed sfc_cell);
INSERT INTO t (kind, p, b, cell, mixed)
SELECT 4 * random(), p, box(circle(p, log_between(1e-4, 3))), sfc_encode(p), sfc_encode(p, 20 + (38 * random())::int) FROM (
    SELECT position_near(hub, log_between(0.01, 5)) FROM unnest('{"(10,50)","(45,35.26)","(180,0)","(0,0)"}'::point[]) hub, generate_series(1, 5000)
    UNION ALL SELECT random_position() FROM generate_series(1, 2000)
    UNION ALL SELECT point(10.5, 50.5) FROM generate_series(1, 3000)
    UNION ALL SELECT NULL FROM generate_series(1, 1500)) places (p) ORDER BY 4;
CREATE INDEX t_cell ON t (cell);
CREATE INDEX t_mixed ON t (mixed DESC);
CREATE INDEX t_point ON t (sfc_key(p));
CREATE INDEX t_box ON t (sfc_key(b) NULLS FIRST);
VACUUM ANALYZE t;

-- These are the plans that the planner picks by itself.
EXPLAIN (COSTS OFF) SELECT sfc_parent(cell, 12), count(*) FROM t WHERE cell && sfc_box(0, 40, 20, 60) GROUP BY 1 HAVING count(*) > 9;
EXPLAIN (COSTS OFF) SELECT sfc_parent(cell, 12), avg(id) FROM t WHERE cell && sfc_box(0, 40, 20, 60) GROUP BY 1;
EXPLAIN (COSTS OFF) SELECT DISTINCT ON (sfc_parent(cell, 12)) id FROM t WHERE cell && sfc_box(0, 40, 20, 60) AND kind = 1;
EXPLAIN (COSTS OFF) SELECT id FROM t WHERE cell && sfc_box(0, 40, 20, 60) ORDER BY cell;

CREATE TEMP VIEW groupings (bucket, region) AS VALUES
    ('sfc_parent(cell, 12)', 'cell && sfc_box(0, 40, 50, 60)'), ('sfc_parent(cell, 0)', 'sfc_dwithin(cell, 180, 0, 3e5)'),
    ('sfc_parent(cell, (SELECT 30))', 'cell <-> point(10, 50) < 1e5'), ('sfc_parent(cell, (SELECT NULL::int))', 'cell <@ sfc_encode(10, 50, 6)'),
    ('cell', 'cell && sfc_box(10, 50, 11, 51)'), ('sfc_parent(mixed, 14)', 'mixed && sfc_box(-5, -5, 12, 52)'),
    ('sfc_bucket(sfc_key(p), 0.7)', 'p <@ box ''(-3,-3),(12,52)'''), ('sfc_bucket(sfc_key(p), 90)', 'p <@ circle ''<(0,0),60>'''),
    ('sfc_bucket(sfc_key(b), 0.7)', 'b && box ''(-3,-3),(12,52)''');
CREATE TEMP VIEW outcomes AS
SELECT bucket, clause = 'true' AS whole,
       agrees(format('SELECT %s, count(*), 2 * count(*) FROM t WHERE %s GROUP BY 1 ORDER BY 1', bucket, clause), true, 'SfcCount') AS counts,
       agrees(format('SELECT %s, sum(id) FROM t WHERE %s AND kind > 0 GROUP BY 1 ORDER BY 1', bucket, clause), true,
              CASE WHEN (bucket, clause) = ('cell', 'true') THEN 'Index Scan' ELSE '(?=SfcScan(?:.|\n)*Order By)' END) AS sums,
       agrees(format('SELECT DISTINCT ON (1) %s, kind FROM t WHERE %s AND kind = 2 ORDER BY 1', bucket, clause), true, '(?=SfcScan(?:.|\n)*One Row Per)') AS thinned
FROM groupings, unnest(ARRAY[region, 'true']) clause;
SET enable_sort = off;
SET enable_hashagg = off;
TABLE outcomes;

-- The same while many pages are not all-visible, with rows that are dead, and rows of our own.
BEGIN;
DELETE FROM t WHERE id % 7 = 0 AND id < 15000;
UPDATE t SET p = point(10.5, 50.6), cell = sfc_encode(10.5, 50.6) WHERE id % 101 = 0;
SELECT count(*), sum(counts) > 5000 AS has_groups FROM outcomes WHERE sums > 0 AND thinned > 0;
ROLLBACK;
VACUUM (INDEX_CLEANUP ON) t;
RESET enable_sort;
RESET enable_hashagg;

-- Counting reads no row, and thinning reads one for each bucket.
SELECT line FROM plan_of('SELECT sfc_bucket(sfc_key(p), 2), count(*) FROM t WHERE p <@ box ''(0,40),(20,60)'' GROUP BY 1',
                         'ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF') line WHERE line ~ 'Sfc|Heap';
SELECT line FROM plan_of('SELECT DISTINCT ON (sfc_parent(cell, 8)) id FROM t WHERE cell && sfc_box(0, 40, 20, 60)',
                         'ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF') line WHERE line ~ 'Sfc|Keys';

SELECT agrees(query, node => 'SfcCount') FROM unnest(ARRAY[
    'SELECT count(*) FROM t',
    'SELECT count(*) FROM t WHERE cell && sfc_box(0, 40, 20, 60)',
    'SELECT count(*) FROM t WHERE cell && sfc_box(0, 40, 20, 60) HAVING count(*) < 0',
    'SELECT count(*) FROM t WHERE cell && sfc_box(0, 40, 20, 60) AND cell && sfc_box(40, 30, 50, 40)',
    'SELECT level, n FROM generate_series(0, 9) level, LATERAL (SELECT count(*) FROM t GROUP BY sfc_parent(cell, level)) c (n)',
    'SELECT sfc_parent(cell, 3), rank() OVER (ORDER BY count(*)) FROM t GROUP BY sfc_parent(cell, 3)']) query;

-- Where one row of a bucket is not enough, or a count is not all, the plan must not be one of these.
SELECT query FROM unnest(ARRAY[
    'SELECT DISTINCT ON (sfc_parent(cell, 8)) id FROM t ORDER BY sfc_parent(cell, 8), id',
    'SELECT DISTINCT sfc_parent(cell, 8), kind FROM t',
    'SELECT DISTINCT ON (sfc_parent(cell, 8)) count(*) OVER () FROM t',
    'SELECT DISTINCT sfc_parent(cell, 8) FROM t JOIN generate_series(1, 9999) id USING (id)',
    'SELECT DISTINCT sfc_parent(cell, 8) FROM (SELECT * FROM t LIMIT 99) t',
    'SELECT count(*) FROM t GROUP BY sfc_parent(cell, kind)',
    'SELECT count(*) FILTER (WHERE kind = 1) FROM t GROUP BY sfc_parent(cell, 8)',
    'SELECT count(*) FROM t GROUP BY ROLLUP (sfc_parent(cell, 8))',
    'SELECT count(*), max(id) FROM t GROUP BY sfc_parent(cell, 8)']) query
WHERE EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcCount|One Row Per');

-- Errors are those of the function, and only for a row that passes.
SELECT error_of('SELECT count(*) FROM t GROUP BY sfc_parent(mixed, 21)') ~ '^22023' AS is_too_fine,
       error_of('SELECT DISTINCT sfc_parent(mixed, 21) FROM t WHERE sfc_level(mixed) > 20') AS filtered;

-- Row security applies to thinning and to counts.
CREATE TABLE guarded AS SELECT id, kind, cell FROM t ORDER BY cell;
CREATE INDEX ON guarded (cell);
VACUUM ANALYZE guarded;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON guarded USING (id % 50 = 0);
CREATE ROLE regress_map_reader;
GRANT USAGE ON SCHEMA maps TO regress_map_reader;
GRANT SELECT ON guarded TO regress_map_reader;
SET ROLE regress_map_reader;
SET enable_sort = off;
SET enable_hashagg = off;
SELECT agrees('SELECT DISTINCT ON (1) sfc_parent(cell, 6), id % 50 FROM guarded', node => '(?=SfcScan(?:.|\n)*One Row Per)'),
       agrees('SELECT sfc_parent(cell, 6), count(*) FROM guarded GROUP BY 1');
RESET ROLE;
RESET enable_sort;
RESET enable_hashagg;
DROP OWNED BY regress_map_reader;
DROP ROLE regress_map_reader;

-- A later page of nearest rows reads only the rim of the circle that the earlier ones covered.
CREATE FUNCTION rows_passed_over(query text) RETURNS int LANGUAGE sql
RETURN coalesce((SELECT substring(line FROM 'Filter: (\d+)')::int FROM plan_of(query, 'ANALYZE') line WHERE line ~ 'Removed by Filter'), 0);
SET enable_sort = off;
SELECT test, agrees(query, true), rows_passed_over(query) < 5 AS starts_there FROM unnest(ARRAY[
    'cell <-> point(10, 50) > 3e5', '3e5 <= cell <-> point(10, 50)', '(cell <-> point(10, 50), id) > (3e5, 7)',
    'cell <-> point(10, 50) > (SELECT 2e6) AND cell && sfc_box(0, 0, 90, 90)', 'cell <-> point(10, 50) > -1',
    'cell <-> point(10, 50) > (SELECT NULL::float8)']) test,
    format('SELECT cell <-> point(10, 50) FROM t WHERE %s ORDER BY 1 LIMIT 20', test) query;
SELECT agrees('SELECT cell <-> point(10, 50) FROM t WHERE cell <-> point(10, 50) >= sfc_encode(10.5, 50.5) <-> point(10, 50) ORDER BY 1 LIMIT 3020', true) AS from_the_pile,
       agrees('SELECT mixed <-> point(0, 0) FROM t WHERE mixed <-> point(0, 0) > 1e5 ORDER BY 1', true) AS to_the_end,
       agrees('SELECT cell <-> point(0, 0) FROM t WHERE cell <-> point(0, 0) >= ''NaN'' ORDER BY 1', true) AS beyond_all;
RESET enable_sort;

-- In a descending index, it is the lowest key of a page that goes on in the next.
CREATE TEMP TABLE piles AS SELECT id, sfc_encode(id % 200, 50)::sfc_cell(58) AS cell
FROM (SELECT generate_series(1, 1000) UNION ALL SELECT 200 * i + 20 * (i % 5) FROM generate_series(1, 2000) i) ids (id);
CREATE INDEX ON piles (cell DESC) WITH (deduplicate_items = off, fillfactor = 30);
VACUUM ANALYZE piles;
SET enable_sort = off;
SELECT agrees('SELECT cell FROM piles WHERE cell && sfc_box(-1, 49, 99.5, 51) ORDER BY 1', true) AS in_order,
       agrees('SELECT cell, count(*) FROM piles WHERE cell && sfc_box(-1, 49, 99.5, 51) GROUP BY 1 ORDER BY 1', true, 'SfcCount') AS counts,
       agrees('SELECT DISTINCT ON (1) sfc_parent(cell, 40), id > 1000 FROM piles WHERE id > 1000 OR id % 20 > 0 ORDER BY 1', true,
              '(?=SfcScan(?:.|\n)*One Row Per)') AS thinned;
RESET enable_sort;

-- The middle of a bucket lies in it.
SELECT size, bool_and(sfc_key_center(sfc_bucket(sfc_key(p), size)) <-> p <= size) AS is_near,
       bool_and(sfc_key_center(sfc_bucket(sfc_key(b), size)) <-> center(b) <= size + 0.1) AS is_near_box
FROM t, unnest('{1e-4,0.3,50,1000}'::float8[]) size WHERE id % 10 = 0 GROUP BY 1 ORDER BY 1;
SELECT key, sfc_key_center(key) FROM unnest('{0000000000000000,8000000000000000,7fffffffffffffff,f400000000000001,ffffffffffffffff}'::sfc_key[]) key;

-- Keys that were typed in may lie anywhere, even where no search looks.
CREATE TABLE typed AS SELECT lpad(to_hex(i::int8 << 56), 16, '0')::sfc_key AS key FROM generate_series(0, 255) i;
CREATE INDEX ON typed (key);
VACUUM ANALYZE typed;
SET enable_seqscan = off;
SELECT count(*) FROM typed;
