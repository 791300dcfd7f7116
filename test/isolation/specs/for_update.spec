# Under READ COMMITTED, a row that was updated while we waited for it must pass every condition
# again: those that the index answered too, and a security policy before any other.

setup
{
    CREATE TABLE t (id int, tenant int, day int, cell sfc_cell(58));
    INSERT INTO t SELECT id, 1, 1, sfc_encode(id, 0) FROM generate_series(1, 100) id;
    CREATE INDEX t_cell ON t (tenant, cell, day) WHERE id > 0;
    CREATE TABLE areas AS SELECT 1 AS area, sfc_box(1, -1, 2, 1) AS region;
    CREATE UNIQUE INDEX ON areas (area);
    ANALYZE areas;

    CREATE ROLE regress_sfc_tenant;
    GRANT SELECT, UPDATE ON t TO regress_sfc_tenant;
    ALTER TABLE t ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON t USING (tenant = 1);
    CREATE FUNCTION leak(tenant int) RETURNS boolean LANGUAGE plpgsql COST 0.0001
    AS $$ BEGIN RAISE NOTICE 'saw tenant %', tenant; RETURN true; END $$;
}

teardown
{
    DROP TABLE t, areas;
    DROP FUNCTION leak;
    DROP ROLE regress_sfc_tenant;
}

session writer
setup           { BEGIN; }
step move_near  { UPDATE t SET cell = sfc_encode(1.5, 0) WHERE id = 1; }
step move_away  { UPDATE t SET cell = sfc_encode(50, 50) WHERE id = 1; }
step new_tenant { UPDATE t SET tenant = 2 WHERE id = 1; }
step new_day    { UPDATE t SET day = 9 WHERE id = 1; }
step new_id     { UPDATE t SET id = -1 WHERE id = 1; }
step commit     { COMMIT; }

session reader
setup           { SET enable_seqscan = off; SET enable_sort = off; SET jit = off; }
step lock       { SELECT id FROM t WHERE tenant = 1 AND day < 5 AND id > 0 AND cell && sfc_box(1, -1, 2, 1) FOR UPDATE; }
step nearest    { SELECT id FROM t WHERE tenant = 1 AND id > 0 AND sfc_dwithin(cell, 0, 0, 1e6) ORDER BY cell <-> point(0, 0) LIMIT 1 FOR UPDATE; }
step joined     { UPDATE t SET day = 2 FROM areas WHERE area = 1 AND tenant = 1 AND id > 0 AND cell && region RETURNING id; }
step set_role   { SET ROLE regress_sfc_tenant; }
step as_tenant  { SELECT id FROM t WHERE id > 0 AND leak(tenant) AND sfc_dwithin(cell, 1, 0, 9) FOR UPDATE; }
step plans
{
    EXPLAIN (COSTS OFF) SELECT id FROM t WHERE tenant = 1 AND day < 5 AND id > 0 AND cell && sfc_box(1, -1, 2, 1) FOR UPDATE;
    EXPLAIN (COSTS OFF) SELECT id FROM t WHERE tenant = 1 AND id > 0 AND sfc_dwithin(cell, 0, 0, 1e6) ORDER BY cell <-> point(0, 0) LIMIT 1 FOR UPDATE;
    EXPLAIN (COSTS OFF) UPDATE t SET day = 2 FROM areas WHERE area = 1 AND tenant = 1 AND id > 0 AND cell && region;
    SET ROLE regress_sfc_tenant;
    EXPLAIN (COSTS OFF) SELECT id FROM t WHERE id > 0 AND leak(tenant) AND sfc_dwithin(cell, 1, 0, 9) FOR UPDATE;
}
teardown        { RESET ROLE; }

permutation plans commit
permutation move_near lock commit
permutation move_away lock commit
permutation new_tenant lock commit
permutation new_day lock commit
permutation new_id lock commit
permutation move_away nearest commit
permutation move_near joined commit
permutation move_away joined commit
permutation new_tenant set_role as_tenant commit
