-- No clause is lost on the way to the plan, although the planner copies and rewrites them.
CREATE SCHEMA scan_clauses;
SET search_path = scan_clauses, public;
SELECT setseed(0);
CREATE ROLE regress_sfc_owner;
GRANT USAGE ON SCHEMA scan_clauses TO regress_sfc_owner;

CREATE TABLE t (region int, owner text, live bool, kind int, cell sfc_cell(58)) PARTITION BY LIST (region);
CREATE TABLE t_0 PARTITION OF t FOR VALUES IN (0);
CREATE TABLE t_1 PARTITION OF t FOR VALUES IN (1);
CREATE TABLE shops (region int, cell sfc_cell(58)) PARTITION BY LIST (region);
CREATE TABLE shops_0 PARTITION OF shops FOR VALUES IN (0);
CREATE TABLE shops_1 PARTITION OF shops FOR VALUES IN (1);
INSERT INTO t SELECT i % 2, CASE WHEN i % 3 = 0 THEN 'regress_sfc_owner' ELSE 'other' END, true, i % 7,
                     sfc_encode(10 * random(), 40 + 10 * random()) FROM generate_series(1, 60000) i;
INSERT INTO shops SELECT i % 2, sfc_encode(i, 45) FROM generate_series(1, 8) i;
CREATE INDEX t_live ON t (cell) WHERE live;
ANALYZE t, shops;
SET enable_partitionwise_join = on;
SET jit = off;
\set near 't.region = s.region AND sfc_dwithin(t.cell, s.cell, 20000) AND live'
\set partitionwise 'Append.*\\n.*Nested Loop(?:.|\\n)*SfcScan'

-- A partitionwise join over a partial index
SELECT agrees('SELECT kind FROM shops s, t WHERE kind = 3 AND ' || :'near', node => :'partitionwise');
BEGIN;
WITH gone AS (DELETE FROM t USING shops s WHERE kind = 3 AND :near RETURNING kind)
SELECT kind, count(*) FROM gone GROUP BY 1;
ROLLBACK;

-- Only what the index's predicate proves is left out, and nothing where a row may be tested again.
SELECT DISTINCT locking, regexp_replace(trim(line), '_\d', '', 'g') AS filter
FROM unnest(ARRAY['', 'FOR UPDATE']) locking,
     plan_of('SELECT FROM t WHERE sfc_dwithin(cell, 5, 45, 9) AND live AND kind = 3 ' || locking) line
WHERE line ~ 'Filter' ORDER BY 1;

BEGIN;
GRANT SELECT ON t, shops TO regress_sfc_owner;
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
CREATE POLICY mine ON t USING (owner = current_user);
SET ROLE regress_sfc_owner;
SELECT agrees('SELECT owner FROM shops s, t WHERE ' || :'near', node => :'partitionwise');
SELECT owner, count(*) FROM shops s, t WHERE :near GROUP BY 1;
ROLLBACK;

-- A leading column, also one that the index's predicate fixes
DROP INDEX t_live;
CREATE INDEX t_live ON t (kind, cell) WHERE live;
SELECT agrees('SELECT owner FROM shops s, t WHERE kind = 3 AND ' || :'near', node => :'partitionwise');
DROP INDEX t_live;
CREATE INDEX ON t (kind, cell) WHERE kind = 3;
SELECT agrees('SELECT owner FROM shops s, t WHERE kind = 3 AND ' || :'near', node => :'partitionwise');

DROP OWNED BY regress_sfc_owner;
DROP ROLE regress_sfc_owner;
