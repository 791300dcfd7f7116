# SfcJoin under READ COMMITTED: a row that was updated while we waited for it must still be in its pair.

setup
{
    CREATE TABLE stops (id int PRIMARY KEY, p point, zone int);
    INSERT INTO stops SELECT id, point(id, 0) FROM generate_series(1, 300) id;
    CREATE TABLE zones AS SELECT id, box(point(10 * id - 0.5, -1), point(10 * id + 0.5, 1)) AS area
    FROM generate_series(1, 3) id UNION ALL SELECT id, box(point(id, 9), point(id, 9)) FROM generate_series(4, 99) id;
    ANALYZE stops, zones;

    CREATE FUNCTION run(query text, OUT stop int, OUT zone int) RETURNS SETOF record LANGUAGE plpgsql SET jit = off AS $$
    DECLARE
        plan json;
    BEGIN
        PERFORM sfc_key(point(0, 0));
        EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
        ASSERT plan::text ~ 'SfcJoin', plan;
        RETURN QUERY EXECUTE query;
    END $$;
}

teardown { DROP TABLE stops, zones; DROP FUNCTION run; }

session writer
setup           { BEGIN; }
step move       { UPDATE stops SET p = CASE id WHEN 10 THEN point(10.2, 0) ELSE point(50, 50) END WHERE id IN (10, 20); }
step commit     { COMMIT; }

session reader
step lock       { SELECT * FROM run('SELECT s.id, z.id FROM stops s JOIN zones z ON s.p <@ z.area FOR UPDATE OF s') ORDER BY 1; }
step label      { SELECT * FROM run('UPDATE stops s SET zone = z.id FROM zones z WHERE s.p <@ z.area RETURNING s.id, s.zone') ORDER BY 1; }

permutation move lock commit
permutation move label commit
