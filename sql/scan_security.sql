-- Rows that a user may not see show neither in results, nor in errors, counts or estimates.
CREATE SCHEMA scan_security;
SET search_path = scan_security, public;
SELECT setseed(0.5);
CREATE ROLE regress_sfc_reader;
GRANT USAGE ON SCHEMA scan_security TO regress_sfc_reader;

-- The hidden rows crowd around (10 0). The others lie evenly along the equator.
CREATE TABLE t AS
SELECT id, 1 AS tenant, 'open' AS secret, sfc_encode(id / 10.0, 0)::sfc_cell(58) AS cell FROM generate_series(-900, 900) id
UNION ALL
SELECT id, 2, 'hidden', sfc_encode(position_near(point(10, 0), 0.5)) FROM generate_series(1001, 6000) id;
CREATE INDEX t_cell ON t (cell);
CREATE TABLE by_policy (LIKE t INCLUDING INDEXES);
CREATE TABLE by_tenant (LIKE t);
CREATE INDEX ON by_tenant (tenant, cell);
CREATE TABLE by_region (LIKE t INCLUDING INDEXES);
CREATE TABLE by_parent (LIKE t INCLUDING INDEXES) PARTITION BY RANGE (cell);
CREATE TABLE only_part PARTITION OF by_parent DEFAULT;
SELECT format('INSERT INTO %I TABLE t', name), format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name),
       format('CREATE POLICY visible ON %I USING (%s)', name, policy), format('ANALYZE %I', name)
FROM (VALUES ('by_policy', $$secret LIKE 'o%'$$), ('by_tenant', 'tenant = 1'), ('by_parent', 'tenant = 1'),
             ('by_region', 'cell && sfc_box(-180, 0, 180, 0)')) v (name, policy)
\set ECHO none
\gexec
\set ECHO all
ANALYZE t;
CREATE VIEW by_view WITH (security_barrier) AS SELECT * FROM t WHERE tenant = 1;
GRANT SELECT ON by_policy, by_tenant, by_region, by_parent, by_view TO regress_sfc_reader;

CREATE FUNCTION leak(secret text) RETURNS boolean LANGUAGE plpgsql COST 0.0001 AS $$
BEGIN
    IF secret = 'hidden' THEN RAISE 'a hidden row was seen'; END IF;
    RETURN true;
END $$;
CREATE FUNCTION estimate(query text) RETURNS float8 LANGUAGE sql
RETURN (SELECT substring(line FROM 'rows=(\d+)')::float8 FROM plan_of(query, 'COSTS') line LIMIT 1);

SET enable_seqscan = off;
SET enable_bitmapscan = off;
SET jit = off;
CREATE VIEW findings WITH (security_invoker) AS
SELECT name,
       agrees(format(query, 10) || ' AND leak(secret)') AS rows,
       EXISTS (SELECT FROM plan_of(format(query, 10), 'ANALYZE') line
               WHERE line ~ 'Removed|Rejected|Read|Fetches') AS shows_counts,
       estimate(format(query, 10)) > 2 * estimate(format(query, -10)) AS estimate_shows_crowd
FROM unnest(ARRAY['by_policy', 'by_tenant', 'by_region', 'by_parent', 'by_view']) name,
     format('SELECT id FROM %I WHERE cell && sfc_circle(%%s, 0, 1e5)', name) query;
GRANT SELECT ON findings TO regress_sfc_reader;

-- The checks do fire for one who may see everything.
SELECT error_of('SELECT FROM by_policy WHERE sfc_dwithin(cell, 10, 0, 1e5) AND leak(secret)'),
       estimate('SELECT FROM by_policy WHERE cell && sfc_circle(10, 0, 1e5)') > 1000 AS estimate_shows_crowd;

SET ROLE regress_sfc_reader;
SELECT * FROM findings;
SELECT agrees('SELECT id FROM by_policy WHERE sfc_dwithin(cell, 10, 0, 1e5) AND leak(secret)') AS region,
       agrees('SELECT id FROM by_policy WHERE leak(secret) ORDER BY cell <-> point(10.01, 0) LIMIT 5') AS nearest;

-- Split points come from the visible rows alone.
SELECT p = (SELECT cell FROM by_policy ORDER BY cell OFFSET 900 LIMIT 1) AS is_visible_median
FROM sfc_split_points('by_policy', 'cell', 2) p;
RESET ROLE;

-- A comparison that is not leakproof waits for the policy, although the index could make it.
CREATE INDEX ON by_policy (cell, (id::numeric));
DROP INDEX by_policy_cell_idx;
SET ROLE regress_sfc_reader;
EXPLAIN (COSTS OFF) SELECT id FROM by_policy WHERE sfc_dwithin(cell, 10, 0, 1e5) AND id::numeric > 5;
RESET ROLE;

-- Column privileges
GRANT SELECT (id) ON t TO regress_sfc_reader;
SET ROLE regress_sfc_reader;
SELECT error_of(statement) FROM (VALUES
    ('SELECT id FROM t WHERE sfc_dwithin(cell, 10, 0, 1e5)'),
    ('EXPLAIN SELECT id FROM t WHERE sfc_dwithin(cell, 10, 0, 1e5)'),
    ('SELECT id FROM t ORDER BY cell <-> point(10, 0) LIMIT 1'),
    ($$SELECT sfc_split_points('t', 'cell', 2)$$)) v (statement);
RESET ROLE;
GRANT SELECT (cell) ON t TO regress_sfc_reader;
SET ROLE regress_sfc_reader;
SELECT agrees('SELECT id FROM t WHERE sfc_dwithin(cell, 20, 0, 1e5)');
RESET ROLE;

-- The index does the work of a function, but only for a user who may call it.
CREATE FUNCTION refusal(routine regprocedure, query text, OUT error text) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM agrees(query);
    EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', routine);
    SET ROLE regress_sfc_reader;
    error := error_of(query);
    RESET ROLE;
    EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', routine);
END $$;
CREATE TABLE by_expression AS SELECT 1 AS tenant, point(1, 2) AS p;
CREATE INDEX ON by_expression (tenant, sfc_encode(p));
GRANT SELECT ON by_expression TO regress_sfc_reader;
SET enable_sort = off;
SELECT refusal(routine::regprocedure, 'SELECT FROM by_expression WHERE tenant = 1 ' || rest) FROM (VALUES
    ('sfc_dwithin(sfc_cell, float8, float8, float8)', 'AND sfc_dwithin(sfc_encode(p), 1, 2, 3)'),
    ('sfc_cell_touches_region(sfc_cell, sfc_region)', 'AND sfc_encode(p) && sfc_circle(1, 2, 3)'),
    ('sfc_encode(point, integer)', 'AND sfc_encode(p) && sfc_circle(1, 2, 3)'),
    ('sfc_distance(sfc_cell, point)', 'ORDER BY sfc_encode(p) <-> point(1, 2)'),
    ('int4eq(integer, integer)', 'AND sfc_dwithin(sfc_encode(p), 1, 2, 3)')) v (routine, rest);

DROP OWNED BY regress_sfc_reader;
DROP ROLE regress_sfc_reader;
