# Each of two transactions reads one place and writes in the other's. One of them must fail, even
# if its read found nothing or never touched the heap. Writes far from both reads disturb neither.

setup
{
    CREATE TABLE t (id int, cell sfc_cell(58));
    INSERT INTO t SELECT id, sfc_encode(id / 100.0, 0) FROM generate_series(-5000, 5000) id;
    CREATE INDEX ON t (cell);
    CREATE TABLE empty (LIKE t INCLUDING INDEXES);

    CREATE FUNCTION scan(query text, OUT result bigint) LANGUAGE plpgsql
    SET enable_seqscan = off SET jit = off AS $$
    DECLARE
        plan json;
    BEGIN
        EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
        ASSERT plan::text ~ 'SfcScan';
        EXECUTE query INTO result;
    END $$;
}
setup { VACUUM ANALYZE t; }

teardown { DROP TABLE t, empty; DROP FUNCTION scan; }

session a
setup           { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step a_region   { SELECT scan('SELECT count(id) FROM t WHERE sfc_dwithin(cell, -40, 0, 1500)'); }
step a_nothing  { SELECT scan('SELECT count(id) FROM t WHERE sfc_dwithin(cell, -40.005, 0, 9)'); }
step a_covered  { SELECT scan('SELECT count(*) FROM t WHERE sfc_dwithin(cell, -40, 0, 1500)'); }
step a_nearest  { SELECT scan('SELECT id FROM t ORDER BY cell <-> point(-40.004, 0) LIMIT 1'); }
step a_empty    { SELECT scan('SELECT count(*) FROM empty WHERE sfc_dwithin(cell, -40, 0, 9)'); }
step a_insert   { INSERT INTO t VALUES (0, sfc_encode(40, 0)); }
step a_commit   { COMMIT; }

session b
setup           { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step b_region   { SELECT scan('SELECT count(id) FROM t WHERE sfc_dwithin(cell, 40, 0, 1500)'); }
step b_insert   { INSERT INTO t VALUES (0, sfc_encode(-40.005, 0)); }
step b_delete   { DELETE FROM t WHERE cell = sfc_encode(-40, 0); }
step b_fill     { INSERT INTO empty VALUES (0, sfc_encode(-40, 0)); }
step b_far      { INSERT INTO t VALUES (0, sfc_encode(10, 0)); }
step b_commit   { COMMIT; }

permutation a_region b_region a_insert b_insert a_commit b_commit
permutation a_region b_region a_insert b_delete a_commit b_commit
permutation a_nothing b_region a_insert b_insert a_commit b_commit
permutation a_covered b_region a_insert b_delete a_commit b_commit
permutation a_nearest b_region a_insert b_insert a_commit b_commit
permutation a_empty b_region a_insert b_fill a_commit b_commit
permutation b_region b_delete a_covered a_insert a_commit b_commit
permutation a_region b_region a_insert b_far a_commit b_commit
