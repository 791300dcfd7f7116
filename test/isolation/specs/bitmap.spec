# SfcBitmap among concurrent writers. Under READ COMMITTED, a row that was updated while we waited
# for it must pass the clauses again. Under SERIALIZABLE, each search guards what it has looked for.

setup
{
    CREATE TABLE t (id int PRIMARY KEY, cell sfc_cell(58));
    INSERT INTO t SELECT id, sfc_encode(id / 100.0, 0) FROM generate_series(1, 5000) id;
    CREATE INDEX ON t (cell);
    CREATE TABLE report (n int);
    ANALYZE t;

    CREATE FUNCTION ids(ending text DEFAULT '') RETURNS SETOF int LANGUAGE plpgsql
    SET enable_seqscan = off SET jit = off AS $$
    DECLARE
        query text := 'SELECT id FROM t WHERE sfc_dwithin(cell, 1, 0, 500) OR id IN (4000, 9000) ' || ending;
        plan json;
    BEGIN
        EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
        ASSERT plan::text ~ 'SfcBitmap', plan;
        RETURN QUERY EXECUTE query;
    END $$;
}

teardown { DROP TABLE t, report; DROP FUNCTION ids; }

session writer
step begin      { BEGIN; }
step move_near  { UPDATE t SET cell = sfc_encode(1.001, 0) WHERE id = 100; }
step move_away  { UPDATE t SET cell = sfc_encode(50, 50) WHERE id IN (100, 4000); }
step new_id     { UPDATE t SET id = -id WHERE id IN (100, 4000); }
step watch      { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM report; }
step add_place  { INSERT INTO t VALUES (0, sfc_encode(1, 0)); }
step add_id     { INSERT INTO t VALUES (9000, sfc_encode(20, 0)); }
step add_other  { INSERT INTO t VALUES (0, sfc_encode(20, 0)); }
step commit     { COMMIT; }

session reader
step lock       { SELECT * FROM ids('FOR UPDATE'); }
step read       { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT * FROM ids(); }
step report     { INSERT INTO report VALUES (2); }
step end        { COMMIT; }

permutation begin move_near lock commit
permutation begin move_away lock commit
permutation begin new_id lock commit
permutation read watch add_place commit report end
permutation read watch add_id commit report end
permutation read watch add_other commit report end
