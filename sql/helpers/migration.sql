\set ECHO none
-- What the tests of sfc_migration share. They run as a role that owns only their own tables.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE EXTENSION btree_gist;
CREATE ROLE regress_mover;
CREATE SCHEMA moving AUTHORIZATION regress_mover;
SET ROLE regress_mover;
SET search_path = moving, public;
\pset format unaligned
\pset tuples_only on
\pset fieldsep ' | '

-- All that a dump would say of the role's indexes.
CREATE VIEW indexes AS
SELECT concat_ws('; ', pg_get_indexdef(indexrelid), CASE WHEN NOT indisvalid THEN 'invalid' END,
                 CASE WHEN indisclustered THEN 'clustered' END,
                 (SELECT 'in ' || spcname FROM pg_tablespace WHERE oid = reltablespace),
                 (SELECT 'part of ' || inhparent::regclass FROM pg_inherits WHERE inhrelid = indexrelid),
                 (SELECT 'statistics ' || max(attstattarget) FROM pg_attribute
                  WHERE attrelid = indexrelid AND attstattarget >= 0),
                 obj_description(indexrelid, 'pg_class')) COLLATE "C" AS index
FROM pg_index JOIN pg_class c ON c.oid = indexrelid
WHERE relowner = to_regrole('regress_mover') AND relnamespace <> 'pg_toast'::regnamespace ORDER BY 1;

CREATE TABLE remembered (index text COLLATE "C");
CREATE PROCEDURE remember() BEGIN ATOMIC DELETE FROM remembered; INSERT INTO remembered TABLE indexes; END;
CREATE VIEW changes AS
SELECT 'lost ' || index AS change FROM (TABLE remembered EXCEPT TABLE indexes) lost
UNION ALL SELECT 'new ' || index FROM (TABLE indexes EXCEPT TABLE remembered) gained ORDER BY 1;

-- Runs the plan, or its first statements, in this transaction. Returns how many it ran.
CREATE FUNCTION migrate(back boolean DEFAULT false, marker boolean DEFAULT false, most integer DEFAULT NULL)
RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    statements text[] := ARRAY(SELECT statement FROM sfc_migration(NULL, back, marker) WHERE step <> 'keep' LIMIT most);
    statement text;
BEGIN
    FOREACH statement IN ARRAY statements LOOP
        EXECUTE regexp_replace(statement, '^(CREATE|DROP) INDEX CONCURRENTLY', '\1 INDEX');
    END LOOP;
    RETURN cardinality(statements);
END $$;
\set ECHO all
