-- sfc_compare
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_compare;
SET search_path = postgis_compare, public;

CREATE TABLE stops AS SELECT i AS id, ST_Point(i % 100, i / 100) AS geom FROM generate_series(0, 9999) i;
CREATE INDEX stops_gist ON stops USING gist (geom);
CREATE INDEX stops_key ON stops (sfc_key(geom, 2));
ANALYZE stops;
\set near 'FROM stops WHERE ST_DWithin(geom, ST_Point(5, 5), 1)'

SELECT same_rows, uses_sfcindex, ms_with > 0 AND ms_without > 0 AS timed, rows_with, rows_without,
       pages_with BETWEEN 3 AND 20 AND pages_without BETWEEN 3 AND 20 AS few_pages, indexes_with, indexes_without
FROM sfc_compare('SELECT id ' || :'near');
DROP INDEX stops_gist;
SELECT pages_with < 20 AS few_pages, pages_without = pg_relation_size('stops') / 8192 AS whole_table, indexes_without
FROM sfc_compare('SELECT id ' || :'near', rounds => 1);

-- Rows are compared as multisets, whatever their types. `is_on` makes the two sides differ.
\set is_on 'current_setting(''sfcindex.enable_scan'')::boolean'
SET extra_float_digits = -5;
SELECT label, same_rows, uses_sfcindex, rows_with, rows_without FROM (VALUES
    ('no equality, one name twice', 'SELECT geom::point, geom::json, id, id ' || :'near'),
    ('a semicolon and a comment', 'SELECT id ' || :'near' || '; -- done'),
    ('no rows', 'TABLE stops LIMIT 0'),
    ('no columns', 'SELECT ' || :'near'),
    ('another order', format('SELECT i FROM generate_series(1, 3) i ORDER BY CASE WHEN %s THEN i ELSE -i END', :'is_on')),
    ('other repeats', format('VALUES (1), (2), (1 + %s::int)', :'is_on')),
    ('another pair', format('SELECT %s FROM generate_series(1, 2)', :'is_on')),
    ('one row more', format('SELECT 1 FROM generate_series(0, %s::int)', :'is_on')),
    ('null or empty', format($$SELECT CASE WHEN %s THEN '' END$$, :'is_on')),
    ('the last digit', format('SELECT 1 + %s::int * 3e-16::float8', :'is_on'))) v (label, query), sfc_compare(query, 1);
RESET extra_float_digits;

-- Cached plans are made anew for each side, and for the caller afterwards.
CREATE FUNCTION cached() RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT count(id) FROM stops WHERE ST_DWithin(geom, ST_Point(5, 5), 1));
END $$;
BEGIN;
SELECT cached();
SELECT pages_without - pages_with > 50 AS plans_differ FROM sfc_compare('SELECT cached()');
SELECT pg_stat_get_xact_numscans('stops_key'::regclass) AS scans \gset
SELECT cached();
SELECT pg_stat_get_xact_numscans('stops_key'::regclass) > :scans AS uses_key_again;
COMMIT;

-- The caller's settings stay, also those that the query changes, and after an error.
BEGIN;
SET LOCAL sfcindex.enable_scan = off;
SET LOCAL work_mem = '5MB';
SELECT uses_sfcindex FROM sfc_compare($$SELECT set_config('work_mem', '1MB', false) $$ || :'near');
SELECT error_of($$SELECT sfc_compare('SELECT 1 / (id - 7) FROM stops')$$);
SELECT current_setting('sfcindex.enable_scan') AS scan, current_setting('work_mem') AS work_mem,
       current_setting('transaction_read_only') AS read_only, (SELECT count(*) FROM pg_cursors WHERE name <> '') AS cursors;
COMMIT;

-- Nothing may be written, not even to a temporary table.
CREATE SEQUENCE numbers;
CREATE TEMP TABLE scratch (id int);
CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM stops RETURNING 1';
CREATE FUNCTION jot() RETURNS int LANGUAGE sql AS 'INSERT INTO scratch VALUES (1) RETURNING 1';
\pset format unaligned
SELECT error_of(format('SELECT sfc_compare(%L)', statement)) FROM unnest(ARRAY[
    'DELETE FROM stops', 'DELETE FROM stops RETURNING id', 'WITH gone AS (DELETE FROM stops RETURNING id) TABLE gone',
    'INSERT INTO scratch VALUES (1) RETURNING id', 'SELECT 1; DROP TABLE stops', 'CREATE TABLE made AS SELECT 1',
    'SELECT 1 INTO made', 'SELECT FROM stops FOR UPDATE', $$SELECT nextval('numbers')$$, 'SELECT wipe()', 'SELECT jot()',
    'COMMIT', '']) statement;
SELECT (SELECT count(*) FROM stops) AS stops, (SELECT count(*) FROM scratch) AS scratch, to_regclass('made') AS made;

SELECT error_of($$SELECT sfc_compare('SELECT 1', 0)$$);
SELECT sfc_compare(NULL) IS NULL AS no_query, sfc_compare('SELECT 1', NULL) IS NULL AS no_rounds;

-- It has only the caller's rights.
SET ROLE pg_monitor;
SELECT error_of($$SELECT sfc_compare('TABLE postgis_compare.stops')$$);
RESET ROLE;
DROP SCHEMA postgis_compare CASCADE;
