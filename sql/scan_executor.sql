-- The scan under every kind of statement and cursor.
CREATE SCHEMA scan_executor;
SET search_path = scan_executor, public;
SELECT setseed(0.3);

CREATE TABLE t (id int, note text, cell sfc_cell(58)) WITH (fillfactor = 50, autovacuum_enabled = off);
INSERT INTO t SELECT id, NULL, sfc_encode(id % 50, id / 50 % 40) FROM generate_series(1, 4000) id;
INSERT INTO t VALUES (-1, NULL, NULL), (-2, NULL, NULL);
CREATE INDEX ON t (cell);
VACUUM ANALYZE t;
SET enable_seqscan = off;
SET jit = off;
\set box 'cell && sfc_box(3, 3, 5, 5)'

SELECT query, agrees(format(query, :'box')) AS rows FROM (VALUES
    ('SELECT t FROM t WHERE %s'),
    ('SELECT ctid, xmin, cmin, tableoid, id FROM t WHERE %s'),
    ('SELECT id FROM t WHERE %s AND ctid > ''(1,0)'' AND t IS DISTINCT FROM NULL'),
    ('SELECT FROM t WHERE %s'),
    ('SELECT generate_series(1, id %% 3) FROM t WHERE %s'),
    ('SELECT id FROM t WHERE %s AND (SELECT true)'),
    ('SELECT id FROM t WHERE %s FOR UPDATE'),
    ('SELECT id FROM t WHERE cell && (SELECT NULL::sfc_region)'),
    ('SELECT id FROM t WHERE %s OR cell && (SELECT NULL::sfc_region)'),
    ('SELECT id FROM t ORDER BY cell <-> point(7.1, 7) FETCH FIRST 3 ROWS WITH TIES'),
    ('SELECT id FROM t ORDER BY cell <-> point(7.1, 7), id DESC LIMIT 3'),
    ('SELECT t FROM t ORDER BY cell <-> point(7.1, 7) OFFSET 2 LIMIT 2')) v (query);

-- Null distances come last, and other orders are left to a sort.
SET enable_sort = off;
SELECT agrees('SELECT id FROM t ORDER BY cell <-> point(7, 7) OFFSET 4000') AS null_keys,
       agrees('SELECT id FROM t ORDER BY cell <-> (SELECT NULL::point)') AS null_origin;
SELECT count(*) AS scans FROM unnest(ARRAY['point(7, 7) DESC', 'point(7, 7) NULLS FIRST', 'point(7, random())']) origin,
     plan_of('SELECT id FROM t ORDER BY cell <-> ' || origin) line WHERE line ~ 'SfcScan';

-- So are orders that only a later step of the plan can compute.
SELECT id FROM t ORDER BY cell <-> point(count(*) OVER () % 10, 7), id LIMIT 1;
SELECT id FROM t ORDER BY cell <-> point(generate_series(3, 4), 7), id LIMIT 2;
SELECT id FROM t ORDER BY cell <-> unnest(ARRAY[point(5, 7), point(5, 7.5)]), id LIMIT 1;
RESET enable_sort;

-- Under a LIMIT, even a large region starts with one page.
SELECT trim(line) FROM plan_of('SELECT id FROM t WHERE cell && sfc_box(0, 0, 60, 60) LIMIT 1', 'ANALYZE') line
WHERE line ~ 'Leaf Pages';

-- A plain EXPLAIN evaluates no argument, and a sample is left to its own scan.
SELECT regexp_replace(line, '\(InitPlan 1\).col1', '$0') AS line
FROM plan_of('SELECT id FROM t WHERE sfc_dwithin(cell, 0, 0, (SELECT -1))', 'COSTS OFF, VERBOSE') line LIMIT 4;
SELECT error_of('SELECT id FROM t WHERE sfc_dwithin(cell, 0, 0, (SELECT -1))');
SELECT agrees('SELECT id FROM t TABLESAMPLE BERNOULLI (0) WHERE ' || :'box', node => 'Sample Scan');

-- Each statement finds its rows through the scan. Moving a row within the region changes it once.
CREATE FUNCTION changes(statement text, OUT rows bigint) LANGUAGE plpgsql AS $$
BEGIN
    ASSERT EXISTS (SELECT FROM plan_of(statement) line WHERE line ~ 'SfcScan');
    EXECUTE statement;
    GET DIAGNOSTICS rows = ROW_COUNT;
END $$;
BEGIN;
SELECT changes($$UPDATE t SET cell = sfc_encode(4.5, 4.5), note = concat(note, 'moved') WHERE $$ || :'box');
SELECT changes($$UPDATE t SET (note, id) = (SELECT note || '!', -id) WHERE $$ || :'box');
SELECT changes($$MERGE INTO t USING (VALUES (4.5, 4.5), (80, 80)) v (x, y) ON sfc_dwithin(cell, x, y, 9)
                 WHEN MATCHED THEN UPDATE SET note = note || '?'
                 WHEN NOT MATCHED THEN INSERT VALUES (0, 'new', sfc_encode(x, y))$$);
SELECT note, count(*) FROM t GROUP BY 1 ORDER BY 1;
SELECT changes('INSERT INTO t SELECT * FROM t WHERE ' || :'box');
SELECT changes('DELETE FROM t WHERE ' || :'box');
SELECT note, count(*) FROM t GROUP BY 1 ORDER BY 1;
ROLLBACK;

BEGIN;
DECLARE scrolling SCROLL CURSOR WITH HOLD FOR SELECT id FROM t WHERE id < 2000 ORDER BY cell <-> point(7.1, 7.2) LIMIT 4;
FETCH 3 FROM scrolling;
FETCH BACKWARD 2 FROM scrolling;
COMMIT;
FETCH LAST FROM scrolling;
CLOSE scrolling;

-- WHERE CURRENT OF, also where the index points at a row version that has been pruned away.
CREATE TEMP TABLE pruned (LIKE t INCLUDING INDEXES) WITH (fillfactor = 50);
INSERT INTO pruned SELECT * FROM t WHERE id <= 2000;
UPDATE pruned SET note = 'hot' WHERE :box;
VACUUM ANALYZE pruned;
BEGIN;
EXPLAIN (COSTS OFF) DECLARE covered CURSOR FOR SELECT cell FROM pruned WHERE sfc_dwithin(cell, 4, 4, 9);
DECLARE covered CURSOR FOR SELECT cell FROM pruned WHERE sfc_dwithin(cell, 4, 4, 9);
DECLARE ordered CURSOR FOR SELECT cell FROM pruned ORDER BY cell <-> point(3, 3) LIMIT 1;
DECLARE locking CURSOR FOR SELECT id FROM pruned WHERE sfc_dwithin(cell, 5, 5, 9) FOR UPDATE;
MOVE covered;
MOVE ordered;
MOVE locking;
UPDATE pruned SET note = 'current' WHERE CURRENT OF covered RETURNING id;
DELETE FROM pruned WHERE CURRENT OF ordered RETURNING id;
DELETE FROM pruned WHERE CURRENT OF locking RETURNING id;
ROLLBACK;

-- A million equal keys, within little memory
CREATE UNLOGGED TABLE crowd AS SELECT id, sfc_encode(1, 1)::sfc_cell(58) AS cell FROM generate_series(1, 1000000) id;
CREATE INDEX ON crowd (cell);
SET work_mem = '64kB';
SET max_parallel_workers_per_gather = 0;
SELECT agrees('SELECT count(*), sum(id) FROM crowd WHERE sfc_dwithin(cell, 1, 1, 0)');
SET enable_sort = off;
SELECT agrees('SELECT cell FROM crowd ORDER BY cell <-> point(2, 2) OFFSET 999999');

-- A scan that returns no row can be cancelled. The filter asks for that, and then only counts.
CREATE SEQUENCE rows_seen;
\set cancel_at_first_row 'CASE nextval(''rows_seen'') WHEN 1 THEN NOT pg_cancel_backend(pg_backend_pid()) END'
SELECT id FROM crowd WHERE sfc_dwithin(cell, 1, 1, 0) AND :cancel_at_first_row;
SELECT currval('rows_seen'), setval('rows_seen', 1, false);
SELECT id FROM crowd WHERE :cancel_at_first_row ORDER BY cell <-> point(2, 2);
SELECT currval('rows_seen');
DROP TABLE crowd;

-- Nothing is remembered of an extension that has been dropped, nor trusted for its name alone.
SELECT current_database() AS home \gset
CREATE DATABASE scan_executor;
\connect scan_executor
SET client_min_messages = warning;
SET enable_seqscan = off;
CREATE EXTENSION sfcindex;
CREATE TABLE t (cell sfc_cell PRIMARY KEY);
SELECT count(*) FROM t WHERE sfc_dwithin(cell, 1, 1, 1);
DROP EXTENSION sfcindex CASCADE;
CREATE SCHEMA elsewhere;
CREATE EXTENSION sfcindex SCHEMA elsewhere;
ALTER TABLE t ADD cell elsewhere.sfc_cell PRIMARY KEY;
CREATE FUNCTION sfc_dwithin(elsewhere.sfc_cell, float8, float8, float8) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN true; END';
EXPLAIN (COSTS OFF) SELECT FROM t WHERE elsewhere.sfc_dwithin(cell, 1, 1, 1) AND sfc_dwithin(cell, 2, 2, 2);
\connect :home
DROP DATABASE scan_executor WITH (FORCE);
