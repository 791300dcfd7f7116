-- Whatever the planner adds to a query, that raises no error which the query itself would not.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_no_new_errors;
SET search_path = postgis_no_new_errors, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;

CREATE TABLE plain AS
SELECT i AS id, 'stop' AS kind, 'n' || i AS name, ST_Point(i % 80, i / 80, 4326) AS geom,
       sfc_encode(i % 80, i / 80) AS cell
FROM generate_series(0, 4799) i;
CREATE TABLE parted (LIKE plain) PARTITION BY RANGE (sfc_key(geom));
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES FROM (MINVALUE) TO (sfc_key(ST_Point(1, 1)));
CREATE TABLE parted_2 PARTITION OF parted DEFAULT;
INSERT INTO parted TABLE plain;
CREATE TABLE mixed AS TABLE plain;
INSERT INTO mixed VALUES (-1, 'road', 'A1', 'SRID=4326;LINESTRING(0 0,9 9)'),
                         (-2, 'plan', 'A1', 'SRID=3857;POINT(0 0)');
CREATE INDEX ON plain (sfc_key(geom));
CREATE INDEX ON plain (cell);
CREATE INDEX ON plain (id);
CREATE INDEX ON mixed USING hash (name);
CREATE TABLE twins AS SELECT 'Springfield' AS name, ST_Point(i, i, 4326) AS geom FROM generate_series(1, 2) i;
ANALYZE plain, parted, mixed, twins;

-- The key cannot be computed for the rows that a partial index leaves out.
CREATE INDEX stops ON mixed (sfc_encode(geom)) WHERE kind = 'stop';
SELECT count(*) FROM mixed WHERE (kind = 'stop' AND ST_DWithin(geom, ST_Point(20, 20, 4326), 1)) OR name = 'A1';
DROP INDEX stops;
CREATE INDEX stops ON mixed (sfc_key(geom::geography)) WHERE kind = 'stop';
SELECT count(*) FROM mixed WHERE (kind = 'stop' AND ST_DWithin(geom::geography, 'POINT(20 20)', 1)) OR name = 'A1';

-- Arguments that the query does not reach: each would raise an error.
SET plan_cache_mode = force_generic_plan;
CREATE FUNCTION outcome(query text, arguments text, OUT result bigint, OUT prunes boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'PREPARE statement (geometry, text) AS ' || query;
    EXECUTE format('EXECUTE statement (%s)', arguments) INTO result;
    prunes := EXISTS (SELECT FROM plan_of(format('EXECUTE statement (%s)', arguments), 'ANALYZE') line
                      WHERE line ~ 'Subplans Removed|on parted_\d.*never executed');
    DEALLOCATE statement;
END $$;
SELECT form, (outcome(format(query, format(form, '(SELECT geom FROM twins WHERE name = $2)')),
                      $$'SRID=4326;POINT(5 5)', 'Springfield'$$)).*
FROM unnest(ARRAY['SELECT count(*) FROM plain WHERE ST_DWithin(geom, %s, 1) OR id = 77',
                  'SELECT count(*) FROM parted WHERE ST_DWithin(geom, %s, 1)']) query,
     unnest(ARRAY['COALESCE($1, %s)', 'CASE WHEN $1 IS NULL THEN %s ELSE $1 END',
                  'ST_Force2D(COALESCE($1, %s))']) form;
SELECT text, (outcome(format(query, 'FROM parted WHERE ST_DWithin(geom, ST_GeomFromText($2, 4326), 1)'),
                      format('NULL, %L', text))).*
FROM unnest(ARRAY[$$SELECT count(*) %s AND $2 <> ''$$,
                  $$SELECT CASE WHEN $2 <> '' THEN (SELECT count(*) %s) END$$,
                  $$SELECT (SELECT count(*) %s) FROM twins WHERE length($2) > length(name) / 2$$]) query,
     unnest(ARRAY['', 'POINT(5 5)']) text;

-- A user who may call none of the extension's functions but the one that the query names.
CREATE ROLE regress_sfc_limited;
GRANT USAGE ON SCHEMA postgis_no_new_errors TO regress_sfc_limited;
GRANT SELECT ON plain, parted TO regress_sfc_limited;
PREPARE pruned (geometry) AS SELECT count(*) FROM parted WHERE ST_DWithin(geom, $1, 1);
PREPARE combined (geometry) AS SELECT count(*) FROM plain WHERE ST_DWithin(geom, $1, 1) OR id = 77;
PREPARE descendants (sfc_cell) AS SELECT count(*) FROM plain WHERE cell <@ $1 OR id = 77;
SELECT sfc_encode(5, 5, 40) AS cell \gset
\set point 'SRID=4326;POINT(5 5)'
SELECT format('EXECUTE pruned (%L); EXECUTE combined (%1$L); EXECUTE descendants (%L);', :'point', :'cell') AS ask \gset
BEGIN;
\t
SET ROLE regress_sfc_limited;
:ask
RESET ROLE;
DO $$
DECLARE
    function regprocedure;
BEGIN
    FOR function IN SELECT oid FROM pg_proc WHERE proname LIKE 'sfc\_%' AND proname <> 'sfc_cell_within' LOOP
        EXECUTE format('REVOKE EXECUTE ON ROUTINE %s FROM PUBLIC', function);
    END LOOP;
END $$;
-- Plans that were made before the change, and then plans that were made for a superuser.
SET ROLE regress_sfc_limited;
:ask
RESET ROLE;
DISCARD PLANS;
:ask
SET ROLE regress_sfc_limited;
:ask
\t
ROLLBACK;
DROP OWNED BY regress_sfc_limited;
DROP ROLE regress_sfc_limited;
RESET plan_cache_mode;

-- An estimate takes arguments that only a later step can compute.
SELECT condition, (outcome(format('SELECT count(*) FROM (SELECT FROM plain GROUP BY id %% 7 HAVING %s) g', condition),
                           'NULL, NULL')).result
FROM unnest(ARRAY['sfc_dwithin(min(cell), avg(ST_X(geom)), avg(ST_Y(geom)), 2e7)',
                  'min(cell) <@ sfc_circle(avg(ST_X(geom)), 0, 2e7)',
                  'sfc_dwithin(min(cell), max(cell), 2e7)',
                  'sfc_dwithin(min(cell), GROUPING(id % 7), 0, 2e7)']) condition;
SELECT count(*) FROM (SELECT cell, first_value(cell) OVER (ORDER BY id) AS first FROM plain) w
WHERE sfc_dwithin(cell, first, 1);
