-- Workers share one scan, and no row is lost or returned twice.
CREATE SCHEMA scan_parallel;
SET search_path = scan_parallel, public;
SELECT setseed(0.4);

CREATE TABLE t AS
SELECT id, id % 2 AS tenant,
       CASE WHEN id % 4 = 0 THEN sfc_encode(id % 3, 1)
            ELSE sfc_encode(position_near(point(0, 0), 60), CASE WHEN id % 99 = 0 THEN id % 58 ELSE 58 END) END AS cell
FROM generate_series(1, 30000) id;
CREATE INDEX t_cell ON t (cell);
VACUUM ANALYZE t;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET min_parallel_index_scan_size = 0;
SET jit = off;

SELECT agrees('SELECT sfc_parent(cell, 0), sum(id) FROM t GROUP BY 1',
              node => 'Partial \w*Aggregate') AS groups;

SET enable_seqscan = off;
\set circle 'sfc_dwithin(cell, 0, 0, 4e6)'
EXPLAIN (COSTS OFF) SELECT count(cell) FROM t WHERE :circle;

CREATE FUNCTION agrees_in_parallel(query text) RETURNS integer LANGUAGE sql
RETURN agrees(query, node => 'Parallel Custom Scan \(SfcScan\)');

CREATE VIEW results AS SELECT query, agrees_in_parallel(format(query, :'circle')) AS rows FROM (VALUES
    ('SELECT id FROM t WHERE %s'),
    ('SELECT cell FROM t WHERE %s'),
    ('SELECT id FROM t WHERE id > (SELECT 9) AND (%s OR cell && (SELECT sfc_box(40, 40, 50, 50)))'),
    ('SELECT id FROM t WHERE cell && sfc_polygon(polygon ''((-30,-30),(30,-20),(0,40))'')')) v (query);
SELECT * FROM results;
SET parallel_leader_participation = off;
SELECT sum(rows) FROM results;

-- The workers' counts reach EXPLAIN, also if the leader has had enough before they finish.
SELECT rest, trim(line) ~ '[1-9]' AS counted
FROM unnest(ARRAY['', 'LIMIT 9000']) rest,
     LATERAL (SELECT array_agg(line) AS plan FROM plan_of(format('SELECT id FROM t WHERE %s %s', :'circle', rest), 'ANALYZE') line) p,
     unnest(plan) line
WHERE line ~ 'Leaf Pages Read' AND plan::text ~ 'Parallel Custom Scan';
SELECT error_of(format('EXPLAIN ANALYZE SELECT 1 / (id - id) FROM t WHERE %s', :'circle'));
RESET parallel_leader_participation;

-- A Gather that is run again, to its end and not
SET enable_material = off;
SELECT agrees(format('SELECT * FROM (VALUES (1), (2), (3)) v LEFT JOIN (%s) q ON true', query),
              node => 'Gather.*loops=3\)(?:.|\n)*Parallel Custom Scan')
FROM (VALUES ('SELECT count(*), sum(id) FROM t WHERE ' || :'circle'),
             (format('SELECT count(*) FROM (SELECT id FROM t WHERE %s LIMIT 9000) l', :'circle'))) v (query);
RESET enable_material;

-- Each worker runs scans of its own on the inner side of a join.
CREATE TABLE sites WITH (parallel_workers = 2) AS SELECT cell FROM t WHERE id < 12;
ANALYZE sites;
RESET enable_seqscan;
SELECT agrees('SELECT t.id FROM sites s JOIN t ON sfc_dwithin(t.cell, s.cell, 1e4)',
              node => 'Gather(?:.|\n)*SfcScan');
-- Their counts cannot reach the leader, which shows none rather than too few.
SET parallel_leader_participation = off;
SELECT count(*) FILTER (WHERE line ~ 'SfcScan') AS scans, count(*) FILTER (WHERE line ~ 'Leaf Pages') AS counts
FROM plan_of('SELECT t.id FROM sites s JOIN t ON sfc_dwithin(t.cell, s.cell, 1e4)', 'ANALYZE') line;
RESET parallel_leader_participation;
SET enable_seqscan = off;

-- Without workers
SET max_parallel_workers = 0;
SELECT agrees_in_parallel('SELECT id FROM t WHERE ' || :'circle');
RESET max_parallel_workers;

DROP INDEX t_cell;
CREATE INDEX ON t (tenant, cell DESC, id);
SELECT agrees_in_parallel('SELECT id FROM t WHERE tenant = 0 AND id > 99 AND ' || :'circle');
