# The extent from the index is that of the rows which the snapshot sees. A serializable reader has read
# only the outermost rows, yet it must conflict with any writer that changes the answer.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
    CREATE TABLE t AS SELECT ST_Point(10 + i % 60, 10 + i / 60) AS geom FROM generate_series(0, 3599) i;
    INSERT INTO t VALUES (ST_Point(75, 40));
    CREATE INDEX ON t (sfc_key(geom, 2)) WITH (fillfactor = 10);
    CREATE TABLE report (n int);

    CREATE FUNCTION extent_of_t() RETURNS box2d LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
    DECLARE
        plan json;
    BEGIN
        EXPLAIN (FORMAT JSON) SELECT ST_Extent(geom) FROM t INTO plan;
        ASSERT plan::text ~ 'Outermost Rows Of', plan;
        RETURN (SELECT ST_Extent(geom) FROM t);
    END $$;
}

teardown { DROP TABLE t, report; DROP FUNCTION extent_of_t; }

session reader
step repeatable   { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step extent       { SELECT extent_of_t(); }
step report       { INSERT INTO report VALUES (1); }
step commit       { COMMIT; }

session writer
setup             { SET enable_seqscan = off; SET jit = off; }
step begin        { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM report; }
step add_point    { INSERT INTO t VALUES (ST_Point(-500, 40)); }
step add_shape    { INSERT INTO t VALUES (ST_MakeEnvelope(40, 40, 41, 70)); }
step remove       { DELETE FROM t WHERE geom && ST_Point(75, 40); }
step end          { COMMIT; }
step vacuum       { VACUUM t; }

permutation repeatable extent begin add_point remove extent end vacuum extent commit extent
permutation serializable extent begin add_point end report commit
permutation serializable extent begin add_shape end report commit
permutation serializable extent begin remove end report commit
permutation serializable begin add_point extent end report commit
