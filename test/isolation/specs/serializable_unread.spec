# A scan that skips the heap has read its leaf, and is paused. Another transaction then deletes a row
# that is yet to come. The first goes on to count that row, and writes what the second has looked for
# in vain. No serial order gives that, so the first must fail.

setup
{
    CREATE TABLE t (cell sfc_cell(58), padding char(1500) DEFAULT '');
    ALTER TABLE t ALTER padding SET STORAGE plain;
    INSERT INTO t SELECT sfc_encode(i / 10.0, 10) FROM generate_series(1, 100) i;
    CREATE INDEX ON t (cell);
    CREATE TABLE report (n int);

    CREATE FUNCTION open_scan(query text, node text) RETURNS void LANGUAGE plpgsql
    SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off
    SET enable_hashagg = off SET jit = off AS $$
    DECLARE
        scan refcursor := 'scan';
        plan json;
    BEGIN
        EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
        ASSERT plan::text ~ node, plan;
        OPEN scan NO SCROLL FOR EXECUTE 'SELECT row_number() OVER () FROM (' || query || ' OFFSET 0) q';
        MOVE scan;
    END $$;
}
setup { VACUUM (ANALYZE, FREEZE) t; }

teardown { DROP TABLE t, report; DROP FUNCTION open_scan; }

session reader
setup           { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step region     { SELECT open_scan('SELECT FROM t WHERE sfc_dwithin(cell, 5, 10, 2e6)', '"Index Only": true'); }
step nearest    { SELECT open_scan('SELECT FROM t ORDER BY cell <-> point(3, 10)', '"Index Only": true'); }
step thinned    { SELECT open_scan('SELECT DISTINCT sfc_parent(cell, 40) FROM t', '"Index Only": true.*One Row Per'); }
step counted    { SELECT open_scan('SELECT count(*) FROM t GROUP BY sfc_parent(cell, 40)', 'SfcCount'); }
step finish     { MOVE ALL IN scan; }
step report     { INSERT INTO report VALUES (100); }
step commit     { COMMIT; }

session writer
step delete
{
    BEGIN ISOLATION LEVEL SERIALIZABLE;
    DELETE FROM t WHERE cell = sfc_encode(4.0, 10) AND NOT EXISTS (SELECT FROM report);
    COMMIT;
}
step delete_blindly
{
    BEGIN ISOLATION LEVEL SERIALIZABLE;
    DELETE FROM t WHERE cell = sfc_encode(4.0, 10);
    COMMIT;
}

permutation region delete finish report commit
permutation nearest delete finish report commit
permutation thinned delete finish report commit
permutation counted delete finish report commit

# A writer that has read nothing of the reader's can simply come second.
permutation region delete_blindly finish report commit
