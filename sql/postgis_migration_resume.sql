-- sfc_migration on partitioned tables, and after statements that failed or never ran.
\i sql/helpers/migration.sql

CREATE TABLE trips (id int, geom geometry) PARTITION BY RANGE (id);
CREATE TABLE trips_low (geom geometry, id int);
ALTER TABLE trips ATTACH PARTITION trips_low FOR VALUES FROM (0) TO (10);
CREATE TABLE trips_high PARTITION OF trips FOR VALUES FROM (10) TO (20) PARTITION BY HASH (id);
CREATE TABLE trips_all PARTITION OF trips_high FOR VALUES WITH (MODULUS 1, REMAINDER 0);
INSERT INTO trips SELECT i, ST_Point(i, i) FROM generate_series(0, 19) i;
CREATE INDEX trips_gist ON trips USING gist (geom);
ALTER INDEX trips_low_geom_idx RENAME TO own_name;
COMMENT ON INDEX own_name IS 'own comment';
ALTER TABLE trips_low CLUSTER ON own_name;
CALL remember();

SELECT * FROM sfc_migration('trips_high');
SELECT step, statement, note FROM sfc_migration('trips', marker => true);

-- Stops a move after each of its statements in turn. Every table must then have a valid index that
-- holds rows. Going on must give what an unbroken move does, and turning round what there was before.
CREATE FUNCTION faults_of_stops(back boolean) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    before text[] := ARRAY(TABLE indexes);
    statements text[] := ARRAY(SELECT replace(statement, ' CONCURRENTLY', '') FROM sfc_migration(reverse => back));
    after text[];
    turning boolean;
BEGIN
    BEGIN
        PERFORM migrate(back);
        after := ARRAY(TABLE indexes);
        RAISE SQLSTATE 'UNDO0';
    EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
        ASSERT after <> before;
    END;
    FOR stop IN 1 .. cardinality(statements) LOOP
        EXECUTE statements[stop];
        RETURN QUERY SELECT format('%s has no index after %s', relid, statements[stop]) FROM pg_partition_tree('trips')
                     WHERE NOT EXISTS (SELECT FROM pg_index WHERE indrelid = relid AND indisvalid);
        FOREACH turning IN ARRAY ARRAY[false, true] LOOP
            BEGIN
                PERFORM migrate(back <> turning);
                IF ARRAY(TABLE indexes) <> (CASE WHEN turning THEN before ELSE after END) THEN
                    RETURN NEXT format('turning %s after %s: %s', turning, statements[stop], ARRAY(TABLE indexes));
                END IF;
                RAISE SQLSTATE 'UNDO0';
            EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
            END;
        END LOOP;
    END LOOP;
END $$;
SELECT faults_of_stops(back => false);
TABLE indexes;
SELECT faults_of_stops(back => true);
TABLE changes;

-- A partition that is added meanwhile gets GiST too, and one that is detached gets its own index back.
SELECT migrate(marker => true);
CREATE TABLE trips_new PARTITION OF trips DEFAULT;
ALTER TABLE trips DETACH PARTITION trips_low;
SELECT count(*) AS left_to_do FROM sfc_migration(marker => true);
SELECT migrate(back => true);
TABLE changes;
DROP TABLE trips, trips_low;

-- A partitioned index never becomes valid if the partition that it was waiting for is dropped.
CREATE TABLE days (id int, geom geometry) PARTITION BY LIST (id);
CREATE TABLE day_1 PARTITION OF days FOR VALUES IN (1);
CREATE TABLE day_2 PARTITION OF days FOR VALUES IN (2);
CREATE INDEX ON days USING gist (geom);
SELECT migrate(most => 9);
SELECT statement FROM sfc_migration() WHERE step = 'build';
DROP TABLE day_2;
SELECT statement FROM sfc_migration() \gexec
TABLE indexes;
DROP TABLE days;

-- A foreign partition has no index.
RESET ROLE;
CREATE FOREIGN DATA WRAPPER regress_nothing;
CREATE SERVER regress_nowhere FOREIGN DATA WRAPPER regress_nothing;
GRANT USAGE ON FOREIGN SERVER regress_nowhere TO regress_mover;
SET ROLE regress_mover;
CREATE TABLE shards (id int, geom geometry) PARTITION BY LIST (id);
CREATE TABLE near PARTITION OF shards FOR VALUES IN (1);
CREATE FOREIGN TABLE far PARTITION OF shards FOR VALUES IN (2) SERVER regress_nowhere;
CREATE INDEX ON shards USING gist (geom);
CALL remember();
SELECT statement FROM sfc_migration() \gexec
TABLE indexes;
SELECT migrate(back => true);
TABLE changes;
DROP TABLE shards;

-- A row that GiST holds and a B-tree does not. psql carries on after the failed build, but GiST stays.
CREATE TABLE notes (id int, body text, geom geometry) PARTITION BY LIST (id);
CREATE TABLE long_notes PARTITION OF notes DEFAULT;
INSERT INTO notes SELECT 1, string_agg(encode(sha256(i::text::bytea), 'base64'), ''), 'POINT(1 1)' FROM generate_series(1, 90) i;
CREATE TABLE jottings AS TABLE notes;
CREATE INDEX notes_gist ON notes USING gist (geom) INCLUDE (body);
CREATE INDEX jottings_gist ON jottings USING gist (geom) INCLUDE (body);
CALL remember();
\set VERBOSITY sqlstate
SELECT statement FROM sfc_migration() \gexec
SELECT split_part(change, '; sfc_migration', 1) FROM changes;

-- The invalid leftovers go on the way back, and are built anew on the way on.
BEGIN;
SELECT migrate(back => true);
TABLE changes;
ROLLBACK;
UPDATE notes SET body = '';
UPDATE jottings SET body = '';
SELECT statement FROM sfc_migration() \gexec
SELECT split_part(index, '; sfc_migration', 1) FROM indexes;
DROP TABLE notes;

-- An interrupted DROP INDEX CONCURRENTLY leaves an invalid index under its last name.
SELECT migrate(back => true);
CALL remember();
SELECT migrate(most => 4);
RESET ROLE;
UPDATE pg_index SET indisvalid = false WHERE indexrelid = 'moving.jottings_gist_sfc_drop'::regclass;
SET ROLE regress_mover;
SELECT statement FROM sfc_migration();
SELECT statement FROM sfc_migration(reverse => true) \gexec
TABLE changes;

-- An invalid index of the user's own is no pattern for a key index.
RESET ROLE;
UPDATE pg_index SET indisvalid = false WHERE indexrelid = 'moving.jottings_gist'::regclass;
SELECT * FROM sfc_migration('moving.jottings');

DROP SCHEMA moving CASCADE;
DROP FOREIGN DATA WRAPPER regress_nothing CASCADE;
DROP ROLE regress_mover;
DROP EXTENSION btree_gist;
