-- Counts over partitions: partial counts from each, which the server adds up.
SET client_min_messages = warning;
CREATE SCHEMA partition_counts;
SET search_path = partition_counts, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.75);

-- Days 0 and 1 share all their buckets. Day 1 has its columns in another order. Day 2 is parted again,
-- within a bucket, and day 3 is empty. Some rows have no cell.
CREATE TEMP TABLE t (id int, day int, cell sfc_cell(58)) PARTITION BY LIST (day);
CREATE TEMP TABLE t_0 PARTITION OF t FOR VALUES IN (0);
CREATE TEMP TABLE t_1 (dropped int, cell sfc_cell(58), day int, id int);
ALTER TABLE t_1 DROP dropped;
ALTER TABLE t ATTACH PARTITION t_1 FOR VALUES IN (1);
CREATE TEMP TABLE t_2 PARTITION OF t FOR VALUES IN (2) PARTITION BY RANGE (cell);
CREATE TEMP TABLE t_2_low PARTITION OF t_2 FOR VALUES FROM (MINVALUE) TO (sfc_encode(10, 50));
CREATE TEMP TABLE t_2_high PARTITION OF t_2 DEFAULT;
CREATE TEMP TABLE t_3 PARTITION OF t FOR VALUES IN (3);
INSERT INTO t SELECT id, id % 3, CASE WHEN id % 100 > 0 THEN sfc_encode(position_near('(10,50)', 5)) END
FROM generate_series(1, 18000) id;
CREATE INDEX ON t_0 (cell);
CREATE INDEX ON t_1 (cell);
CREATE INDEX ON t_2 (cell);
VACUUM ANALYZE t;

-- The nodes of a plan that ran, from the top.
CREATE FUNCTION nodes_of(query text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT regexp_replace(line, ' \(actual.*|(?<= on \w+) \w+', '', 'g')
    FROM plan_of(query, 'ANALYZE, COSTS OFF, TIMING OFF') line
    WHERE line ~ 'actual rows|Subplans Removed' AND line !~ 'Result'
$$;

SELECT nodes_of('SELECT sfc_parent(cell, 10), count(*) FROM t GROUP BY 1');
SELECT nodes_of('SELECT count(*) FROM t WHERE cell && sfc_box(6, 46, 14, 54)');
SELECT line FROM plan_of('SELECT count(*) FROM t GROUP BY sfc_parent(cell, 10)', 'VERBOSE, COSTS OFF') line LIMIT 6;

CREATE TABLE queries AS SELECT unnest(ARRAY[
    'SELECT count(*) FROM t',
    'SELECT count(*) + 1, count(*) FROM t WHERE cell && sfc_circle(10, 50, 4e5) HAVING count(*) > 9',
    'SELECT sfc_parent(cell, 10), count(*) FROM t GROUP BY 1 ORDER BY 1',
    'SELECT sfc_parent(cell, (SELECT 12)), count(*) FROM t WHERE cell && sfc_box(6, 46, 14, 54) GROUP BY 1 ORDER BY 1',
    'SELECT count(*) FROM t GROUP BY sfc_parent(cell, 12) HAVING count(*) > 200 ORDER BY 1',
    'SELECT sfc_area(sfc_parent(cell, 8)), count(*) FROM t GROUP BY sfc_parent(cell, 8) ORDER BY 2, 1',
    'SELECT sfc_parent(cell, 10), count(*) FROM t WHERE day = 1 GROUP BY 1 ORDER BY 1',
    'SELECT level, (SELECT max(n) FROM (SELECT count(*) FROM t GROUP BY sfc_parent(cell, level)) c (n))
     FROM generate_series(0, 12, 6) level']) AS query;
CREATE VIEW counted AS
SELECT array_agg(agrees(query, true, 'SfcCount')) AS rows FROM queries;

TABLE counted;
SET enable_hashagg = off;
SELECT nodes_of('SELECT sfc_parent(cell, 10), count(*) FROM t GROUP BY 1') LIMIT 2;
TABLE counted;
RESET enable_hashagg;
SET enable_partitionwise_aggregate = on;
TABLE counted;
RESET enable_partitionwise_aggregate;

-- Pruned while planning, at the start, and for each value of a parameter.
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SELECT nodes_of('SELECT count(*) FROM t WHERE cell && sfc_circle(7, 47, 1.5e5) GROUP BY sfc_parent(cell, 10)');
CREATE FUNCTION some_circle() RETURNS sfc_region LANGUAGE plpgsql STABLE AS 'BEGIN RETURN sfc_circle(7, 47, 1.5e5); END';
SELECT nodes_of('SELECT count(*) FROM t WHERE cell && some_circle() GROUP BY sfc_parent(cell, 10)');
SELECT agrees('SELECT lon, c.* FROM generate_series(7, 13, 3) lon, LATERAL (
                   SELECT sfc_parent(cell, 10), count(*) FROM t WHERE cell && sfc_circle(lon, lon + 40, 1e5) GROUP BY 1) c',
              node => 'SfcCount');
RESET enable_seqscan;
RESET enable_bitmapscan;

-- A condition that a partition's bounds imply needs no rows. Where they leave it open, it does.
SELECT nodes_of('SELECT sfc_parent(cell, 10), count(*) FROM t WHERE day IN (1, 2) GROUP BY 1');
CREATE TEMP TABLE spans (LIKE t) PARTITION BY RANGE (id);
CREATE TEMP TABLE spans_whole PARTITION OF spans FOR VALUES FROM (6000) TO (12000);
CREATE TEMP TABLE spans_cut PARTITION OF spans FOR VALUES FROM (12000) TO (15000);
CREATE TEMP TABLE spans_rest PARTITION OF spans DEFAULT;
INSERT INTO spans TABLE t;
CREATE INDEX ON spans (cell);
VACUUM ANALYZE spans;
SELECT nodes_of('SELECT count(*) FROM spans WHERE id >= 5990 AND id < 14999');
SELECT agrees('SELECT sfc_parent(cell, 10), count(*) FROM spans WHERE id >= 5990 AND id < 14999 GROUP BY 1', node => 'SfcCount');

-- Rows that the visibility map does not vouch for, and a partition without the index.
DELETE FROM t WHERE id % 500 = 1;
INSERT INTO t SELECT id, 3, sfc_encode(position_near('(10,50)', 9)) FROM generate_series(1, 500) id;
TABLE counted;

-- These need more than the index has.
SELECT query AS wrongly_counted FROM unnest(ARRAY[
    'SELECT count(*), max(id) FROM t GROUP BY sfc_parent(cell, 8)',
    'SELECT count(id) FROM t GROUP BY sfc_parent(cell, 8)',
    'SELECT count(*) FROM t WHERE id > 5 GROUP BY sfc_parent(cell, 8)',
    'SELECT count(*) FROM t GROUP BY day',
    'SELECT count(*) FROM t GROUP BY day, sfc_parent(cell, 8)',
    'SELECT count(*) FROM t GROUP BY ROLLUP (sfc_parent(cell, 8))']) query
WHERE EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcCount');

RESET search_path;
DROP SCHEMA partition_counts CASCADE;
