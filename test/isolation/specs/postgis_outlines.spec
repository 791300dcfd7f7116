# A connection keeps the outlines of large rows. Whatever becomes of a row, a lookup goes by the
# version that its snapshot sees. Every version has the same size, box and place in the table.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
    CREATE TABLE lands (g geometry) WITH (autovacuum_enabled = off);
    ALTER TABLE lands ALTER g SET STORAGE EXTERNAL;
    CREATE INDEX ON lands (sfc_key(g));

    -- A square, with a lake in the west (-1) or the east (1).
    CREATE FUNCTION land(side int) RETURNS geometry LANGUAGE sql
    RETURN ST_MakePolygon(ST_Segmentize('LINESTRING(-9 -9,9 -9,9 9,-9 9,-9 -9)'::geometry, 0.05),
                          ARRAY[ST_ExteriorRing(ST_Expand(ST_Point(5 * side, 0), 2))]);
    INSERT INTO lands VALUES (land(-1));

    -- The last of three lookups on each side, of which PostGIS judges none.
    CREATE FUNCTION look(OUT west int, OUT east int) LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
    DECLARE
        plan json;
    BEGIN
        FOR x IN 1..6 LOOP
            EXECUTE format('EXPLAIN (ANALYZE, FORMAT JSON) SELECT FROM lands WHERE ST_Contains(g, ST_Point(%s, 0))',
                           CASE WHEN x % 2 = 1 THEN -5 ELSE 5 END) INTO plan;
            west := east;
            east := (plan -> 0 -> 'Plan' ->> 'Actual Rows')::numeric;
            ASSERT x < 5 OR plan -> 0 -> 'Plan' ->> 'Rows Rechecked' = '0';
        END LOOP;
    END $$;
}

teardown { DROP TABLE lands; DROP FUNCTION land, look; }

session reader
step begin      { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step look       { SELECT * FROM look(); }
step savepoint  { SAVEPOINT before; }
step own_update { UPDATE lands SET g = land(1); }
step undo       { ROLLBACK TO before; }
step own_reload { TRUNCATE lands; INSERT INTO lands VALUES (land(1)); }
step rollback   { ROLLBACK; }

session writer
step update     { UPDATE lands SET g = land(1); }
step delete     { DELETE FROM lands; }
step vacuum     { VACUUM lands; }
step insert     { INSERT INTO lands VALUES (land(1)); }
step rewrite    { VACUUM FULL lands; }
step truncate   { TRUNCATE lands; }

permutation look update look rewrite look
permutation begin look update look rollback look
permutation look delete look vacuum insert look
permutation look truncate insert look
permutation begin look savepoint own_update look undo look own_reload look rollback look
