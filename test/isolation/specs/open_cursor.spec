# A scan that is left open returns exactly the rows of its snapshot, while VACUUM deletes index
# pages and reuses heap slots, and inserts split the pages ahead of it and behind it.

setup
{
    CREATE TABLE t (id int, cell sfc_cell(58)) WITH (autovacuum_enabled = off);
    CREATE INDEX ON t (cell) WITH (deduplicate_items = off);

    CREATE FUNCTION open_scan(query text) RETURNS void LANGUAGE plpgsql
    SET enable_seqscan = off SET enable_sort = off SET jit = off AS $$
    DECLARE
        scan refcursor := 'scan';
        plan json;
    BEGIN
        EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
        ASSERT plan::text ~ 'SfcScan';
        OPEN scan NO SCROLL FOR EXECUTE query;
        MOVE scan;
    END $$;

    -- With the row that open_scan() took.
    CREATE FUNCTION finish_scan(OUT scanned bigint, OUT visible bigint) LANGUAGE plpgsql AS $$
    DECLARE
        scan refcursor := 'scan';
    BEGIN
        MOVE FORWARD ALL IN scan;
        GET DIAGNOSTICS scanned = ROW_COUNT;
        scanned := scanned + 1;
        visible := count(*) FROM t;
    END $$;
}

teardown { DROP TABLE t; DROP FUNCTION open_scan, finish_scan; }

session reader
step begin      { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step region     { SELECT open_scan('SELECT id FROM t WHERE cell && sfc_box(0, -1, 30, 9)'); }
step covered    { SELECT open_scan('SELECT row_number() OVER () FROM t WHERE cell && sfc_box(0, -1, 30, 9)'); }
step nearest    { SELECT open_scan('SELECT id FROM t ORDER BY cell <-> point(1, 1)'); }
step from_dead  { SELECT open_scan('SELECT id FROM t ORDER BY cell <-> sfc_range_max(sfc_encode(1, 1, 49))'); }
step finish     { SELECT * FROM finish_scan(); COMMIT; }

session writer
# Long stretches of dead rows, and every fourth key many times over
step fill
{
    INSERT INTO t SELECT id, sfc_encode(CASE WHEN id % 4 = 0 THEN id / 3000 ELSE id / 1000.0 END, 1)
    FROM generate_series(1, 20000) id;
    DELETE FROM t WHERE id / 2000 % 2 = 1;
}
step vacuum     { VACUUM (INDEX_CLEANUP ON, TRUNCATE OFF) t; }
step insert     { INSERT INTO t SELECT id, sfc_encode(id % 2000 / 100.0, 1) FROM generate_series(1, 20000) id; }
step delete     { DELETE FROM t WHERE id % 3 = 0; }

# The search starts on the second leaf, which holds only dead rows and ends within a distant key
# that goes on to the third. Once the second is deleted, lower keys pour into the third, and push
# the rest of the distant key further right.
step fill_run
{
    INSERT INTO t SELECT 0, sfc_prev(sfc_range_min(sfc_encode(1, 1, 49))) FROM generate_series(1, 100);
    INSERT INTO t SELECT 1, sfc_children(sfc_encode(1, 1, 49), 58);
    INSERT INTO t SELECT id, sfc_range_max(sfc_encode(1, 1, 4)) FROM generate_series(1, 1000) id;
    REINDEX TABLE t;
    DELETE FROM t WHERE id BETWEEN 1 AND 200;
}
step insert_low { INSERT INTO t SELECT 0, sfc_range_max(sfc_encode(1, 1, 49)) FROM generate_series(1, 1000); }

permutation fill begin region vacuum insert delete vacuum insert finish
permutation fill begin covered vacuum insert delete vacuum insert finish
permutation fill begin nearest vacuum insert delete vacuum insert finish
permutation fill_run begin from_dead vacuum insert_low finish
