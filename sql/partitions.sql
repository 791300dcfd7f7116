-- Range partitions on the cell: split points, pruning and merging.
CREATE SCHEMA partitions;
SET search_path = partitions, public;
SELECT setseed(0.7);
SET jit = off;

CREATE TABLE plain AS
SELECT id, id % 2 AS tenant, sfc_encode(random_position())::sfc_cell(58) AS cell FROM generate_series(1, 8000) id;
CREATE TABLE sites AS
SELECT id, cell, sfc_circle(p[0], p[1], 4e5) AS region FROM plain, sfc_decode(cell) p WHERE id <= 6;
INSERT INTO sites VALUES (0, NULL, NULL);

-- Split points
SELECT width_bucket(cell, ARRAY(SELECT sfc_split_points('plain', 'cell', 4))) AS part, count(*)
FROM plain GROUP BY 1 ORDER BY 1;
CREATE TABLE "odd ""name" ("a cell" sfc_cell(2));
SELECT count(DISTINCT p) AS when_empty FROM sfc_split_points('"odd ""name"', 'a cell', 5) p;
INSERT INTO "odd ""name" SELECT sfc_encode(1, 1) FROM generate_series(1, 9);
SELECT count(DISTINCT p) AS when_all_equal FROM sfc_split_points('"odd ""name"', 'a cell', 3) p;
SELECT count(*) AS for_one_part FROM sfc_split_points('plain', 'cell', 1);
SELECT error_of(format('SELECT sfc_split_points(%s)', arguments)) FROM (VALUES
    ($$'plain', 'cell', 0$$), ($$'plain', 'id', 2$$), ($$'plain', 'none', 2$$), ($$0, 'cell', 2$$),
    ($$'"odd ""name"', 'a cell', 99$$)) v (arguments);

-- Parts a table into eight ranges, named after it.
CREATE FUNCTION divide(parent text, part_clause text DEFAULT '') RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    bounds text[] := ARRAY['MINVALUE'] || ARRAY(SELECT quote_literal(sfc_split_points('plain', 'cell', 8))) || ARRAY['MAXVALUE'];
BEGIN
    FOR i IN 1..8 LOOP
        EXECUTE format('CREATE TABLE %1$s_%2$s PARTITION OF %1$s FOR VALUES FROM (%3$s) TO (%4$s) %5$s',
                       parent, i, bounds[i], bounds[i + 1], part_clause);
    END LOOP;
END $$;

CREATE TABLE flat (LIKE plain) PARTITION BY RANGE (cell);
CREATE TABLE gaps (LIKE plain) PARTITION BY RANGE (cell);
CREATE TABLE cell_first (LIKE plain) PARTITION BY RANGE (cell);
CREATE TABLE cell_last (LIKE plain) PARTITION BY LIST (tenant);
CREATE TABLE cell_last_a (dropped int, cell sfc_cell(58), tenant int, id int) PARTITION BY RANGE (cell);
ALTER TABLE cell_last_a DROP dropped;
ALTER TABLE cell_last ATTACH PARTITION cell_last_a FOR VALUES IN (0);
CREATE TABLE cell_last_b PARTITION OF cell_last DEFAULT PARTITION BY RANGE (cell);
SELECT FROM divide('flat') a, divide('gaps') b, divide('cell_first', 'PARTITION BY LIST (tenant)') c,
            divide('cell_last_a') d, divide('cell_last_b') e;
DROP TABLE gaps_1, gaps_4, gaps_8;
CREATE TABLE gaps_rest PARTITION OF gaps DEFAULT;
CREATE TABLE layouts AS SELECT unnest(ARRAY['flat', 'gaps', 'cell_first', 'cell_last']) AS layout;
DO $$
DECLARE
    layout text;
BEGIN
    FOR i IN 1..8 LOOP
        EXECUTE format('CREATE TABLE cell_first_%1$s_a PARTITION OF cell_first_%1$s FOR VALUES IN (0);
                        CREATE TABLE cell_first_%1$s_b PARTITION OF cell_first_%1$s DEFAULT', i);
    END LOOP;
    FOR layout IN TABLE layouts LOOP
        EXECUTE format('INSERT INTO %1$s TABLE plain; CREATE INDEX ON %1$s (cell); ANALYZE %1$s', layout);
    END LOOP;
END $$;
INSERT INTO gaps VALUES (0, 0, NULL);
ANALYZE plain, sites;

-- Compares a query on a layout with the same on the plain table. Returns its rows, and how many
-- scans of partitions were planned and how many times any was run.
CREATE FUNCTION outcome(pattern text, layout text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    query text := format(pattern, layout);
    rows integer := agrees(query);
    collect text := 'SELECT array_agg(q::text ORDER BY q::text) FROM (%s) q';
    result text[];
BEGIN
    EXECUTE format(collect, query) INTO result;
    ASSERT result = by_brute_force(format(collect, format(pattern, 'plain')));
    RETURN (SELECT format('%s rows, %s planned, %s run', rows, count(*), sum(substring(line FROM 'loops=(\d+)')::int))
            FROM plan_of(query, 'ANALYZE') line WHERE line ~ ('Scan.* on ' || layout || '_\w+( \w+)?  \('));
END $$;

EXPLAIN (COSTS OFF) SELECT id FROM flat WHERE sfc_dwithin(cell, 20, 20, 4e5);

SELECT shape, layout, outcome(pattern, layout) FROM (VALUES
    (1, 'constant', 'SELECT id FROM %s WHERE sfc_dwithin(cell, 20, 20, 4e5)'),
    (2, 'two regions', 'SELECT id FROM %s WHERE sfc_dwithin(cell, 20, 20, 4e5) OR cell && sfc_box(-125, -25, -120, -20)'),
    (3, 'subquery', 'SELECT id FROM %s WHERE cell && (SELECT sfc_circle(20, 20, 4e5))'),
    (4, 'lateral', 'SELECT s.id, n.id FROM sites s, LATERAL (SELECT id FROM %s WHERE cell && region OFFSET 0) n'),
    (5, 'join', 'SELECT s.id, p.id FROM sites s JOIN %s p ON sfc_dwithin(p.cell, s.cell, 4e5)'),
    (6, 'outer join', 'SELECT s.id, p.id FROM sites s LEFT JOIN %s p ON p.cell && region'),
    (7, 'nullable side', 'SELECT s.id, p.id FROM sites s LEFT JOIN %s p ON p.tenant = s.id AND sfc_dwithin(p.cell, 20, 20, 4e5)'),
    (8, 'nearest', 'SELECT id FROM %s ORDER BY cell <-> point(20, 20) LIMIT 50')) v (n, shape, pattern), layouts
ORDER BY n, layout;

-- A condition on the preserved side of an outer join prunes nothing.
SELECT count(*) FROM flat p LEFT JOIN sites s ON s.id = p.id AND sfc_dwithin(p.cell, 20, 20, 4e5);

-- Nearest-first reads one row from each partition that is not needed.
SELECT substring(line FROM 'actual rows=(\d+)')::int AS rows_read, count(*) AS partitions
FROM plan_of('SELECT id FROM flat ORDER BY cell <-> point(20, 20) LIMIT 5', 'ANALYZE, TIMING OFF') line
WHERE line ~ 'SfcScan' GROUP BY 1 ORDER BY 1;

-- A generic plan drops partitions when it starts.
SET plan_cache_mode = force_generic_plan;
PREPARE near (float8, float8, float8) AS SELECT count(id) FROM flat WHERE sfc_dwithin(cell, $1, $2, $3);
EXPLAIN (COSTS OFF) EXECUTE near(20, 20, 4e5);
EXECUTE near(20, 20, 4e5);
EXECUTE near(20, 20, 3e7);
EXECUTE near(20, 20, NULL);
RESET plan_cache_mode;

-- Pruning evaluates the arguments once for each outer row, and the partition that is left once more.
CREATE SEQUENCE evaluations;
CREATE FUNCTION counted(lon float8) RETURNS float8 LANGUAGE plpgsql STABLE
AS $$ BEGIN PERFORM nextval('evaluations'); RETURN lon; END $$;
SELECT count(*) FROM generate_series(20, 22) lon,
       LATERAL (SELECT FROM flat WHERE sfc_dwithin(cell, counted(lon), 20, 4e5) OFFSET 0) n;
SELECT currval('evaluations');

-- Random regions on the seams of the curve, over keys of every level
CREATE TABLE mixed (id int, cell sfc_cell) PARTITION BY RANGE (cell);
CREATE TABLE two_columns (id int, cell sfc_cell) PARTITION BY RANGE (cell, id);
SELECT FROM divide('mixed');
INSERT INTO mixed SELECT id, sfc_encode(awkward_position(), id % 30) FROM generate_series(1, 1500) id;
SELECT sfc_encode(0, 90, 0) AS root \gset
CREATE TABLE two_columns_1 PARTITION OF two_columns FOR VALUES FROM (MINVALUE, MINVALUE) TO (:'root', 700);
CREATE TABLE two_columns_2 PARTITION OF two_columns FOR VALUES FROM (:'root', 700) TO (MAXVALUE, MAXVALUE);
INSERT INTO two_columns TABLE mixed;
CREATE TABLE seam_queries AS
SELECT layout, argument, format('SELECT id FROM %s WHERE cell && %s', layout, format(argument, region)) AS query
FROM (SELECT sfc_circle(p[0], p[1], log_between(1, 3e6)) AS region
      FROM (SELECT awkward_position() AS p FROM generate_series(1, 25)) p OFFSET 0) r,
     unnest(ARRAY['%L::sfc_region', '(SELECT %L::sfc_region)']) argument, unnest(ARRAY['mixed', 'two_columns']) layout;
-- Pruning needs no index, so here the proof is that some partition is not read.
SELECT layout, argument, sum(agrees(query, node => 'Seq Scan')) AS rows,
       min((SELECT count(*) FROM plan_of(query, 'ANALYZE, TIMING OFF') line WHERE line ~ 'Seq Scan.*actual rows'))
           < (SELECT count(*) FROM pg_partition_tree(layout::regclass) WHERE isleaf) AS prunes
FROM seam_queries GROUP BY 1, 2 ORDER BY 1, 2;
BEGIN;
CREATE INDEX ON mixed (cell);
CREATE INDEX ON two_columns (cell);
SET LOCAL enable_seqscan = off;
SELECT layout, sum(agrees(query)) AS rows FROM seam_queries GROUP BY 1 ORDER BY 1;
ROLLBACK;

-- A null in a later column of the key puts a row in the default partition, whatever its cell.
CREATE TABLE two_columns_rest PARTITION OF two_columns DEFAULT;
INSERT INTO two_columns VALUES (0, sfc_encode(2, 48)), (NULL, sfc_encode(2, 48));
SELECT count(*) FROM two_columns WHERE cell <@ sfc_circle(2, 48, 1);
SELECT count(*) FROM two_columns WHERE cell <@ (SELECT sfc_circle(2, 48, 1));
WITH gone AS (DELETE FROM two_columns WHERE cell <@ sfc_circle(2, 48, 1) RETURNING id) SELECT count(*) FROM gone;

-- An expression as the partition key
CREATE TABLE computed (p point) PARTITION BY RANGE (sfc_encode(p));
SELECT FROM divide('computed');
INSERT INTO computed SELECT sfc_decode(cell) FROM plain;
\set query 'SELECT FROM computed WHERE sfc_dwithin(sfc_encode(p), 20, 20, 4e5)'
SELECT agrees(:'query', node => 'Seq Scan') AS rows_without_index, count(*) AS planned
FROM plan_of(:'query') line WHERE line ~ 'Scan';
CREATE INDEX ON computed (sfc_encode(p));
SELECT agrees(:'query') AS rows, (SELECT count(*) FROM plan_of(:'query') line WHERE line ~ 'Scan') AS planned;

-- UPDATE and DELETE have only the partitions in the region as targets, and rows can leave them.
BEGIN;
EXPLAIN (COSTS OFF) DELETE FROM cell_first WHERE sfc_dwithin(cell, -120, -20, 4e5);
WITH moved AS (UPDATE cell_first SET cell = sfc_encode(20, 20) WHERE sfc_dwithin(cell, -120, -20, 4e5) RETURNING id)
SELECT count(*) AS moved, (SELECT count(*) FROM plain WHERE sfc_dwithin(cell, -120, -20, 4e5)) AS expected FROM moved;
WITH gone AS (DELETE FROM cell_first WHERE sfc_dwithin(cell, 20, 20, 0) RETURNING id) SELECT count(*) FROM gone;
EXPLAIN (COSTS OFF) UPDATE cell_first SET id = 0 WHERE sfc_dwithin(cell, 20, 20, 9) AND sfc_dwithin(cell, -120, -20, 9);
ROLLBACK;

-- Partitionwise joins and aggregates, and a parallel Append
SET enable_partitionwise_join = on;
SET enable_partitionwise_aggregate = on;
CREATE TABLE tenant_sites (tenant int, region sfc_region) PARTITION BY LIST (tenant);
CREATE TABLE tenant_sites_a PARTITION OF tenant_sites FOR VALUES IN (0);
CREATE TABLE tenant_sites_b PARTITION OF tenant_sites DEFAULT;
INSERT INTO tenant_sites SELECT id % 2, region FROM sites;
ANALYZE tenant_sites;
SET enable_hashjoin = off;
SET enable_mergejoin = off;
SELECT agrees('SELECT id FROM tenant_sites s JOIN cell_last p ON p.tenant = s.tenant AND cell && region',
              node => 'Append.*\n.*Nested Loop(?:.|\n)*SfcScan') AS joined,
       agrees('SELECT a.id FROM flat a LEFT JOIN cell_first b ON a.cell = b.cell AND sfc_dwithin(b.cell, 20, 20, 2e5)
               WHERE sfc_dwithin(a.cell, 20, 20, 4e5)') AS joined_on_cell,
       agrees('SELECT cell, count(*) FROM flat WHERE sfc_dwithin(cell, 0, 0, 4e5) GROUP BY 1') AS grouped;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET min_parallel_index_scan_size = 0;
SET enable_seqscan = off;
SET cpu_tuple_cost = 10;
SELECT agrees('SELECT id FROM flat WHERE sfc_dwithin(cell, 0, 0, 9e6) AND sfc_dwithin(cell, 0, 0, (SELECT 5e6::float8))', node => 'Parallel Append(?:.|\n)*SfcScan');

-- Scans of many partitions pin no more buffers than the server's own, finished or not.
\connect
SET search_path = partitions, public;
SET temp_buffers = 100;
SET enable_seqscan = off;
SET enable_sort = off;
CREATE TEMP TABLE days (day int, pad text, cell sfc_cell(58)) PARTITION BY LIST (day);
DO $$ BEGIN
    FOR day IN 1..120 LOOP
        EXECUTE format('CREATE TEMP TABLE days_%1$s PARTITION OF days FOR VALUES IN (%1$s)', day);
    END LOOP;
END $$;
INSERT INTO days SELECT day, repeat('x', 1000), sfc_encode(i, 0) FROM generate_series(1, 120) day, generate_series(1, 40) i;
CREATE INDEX ON days (cell);
SELECT agrees('SELECT pad FROM days WHERE cell && sfc_box(0, -1, 50, 1)') AS one_by_one,
       agrees('SELECT pad FROM days WHERE day <= 60 ORDER BY cell <-> point(0, 0)') AS all_at_once;
