\echo Use "CREATE EXTENSION sfcindex_postgis CASCADE" to load this file. \quit

-- The types live in other schemas, which are searched after this extension's own. Refuse to bind
-- C functions to anything that has been put there under their names.
DO $$
DECLARE
    wanted record;
BEGIN
    FOR wanted IN VALUES ('sfc_cell', 'sfcindex'), ('sfc_region', 'sfcindex'),
                         ('geography', 'postgis'), ('geometry', 'postgis') LOOP
        IF NOT EXISTS (
            SELECT FROM pg_catalog.pg_depend d, pg_catalog.pg_extension e
            WHERE d.classid OPERATOR(pg_catalog.=) 'pg_catalog.pg_type'::pg_catalog.regclass
              AND d.objid OPERATOR(pg_catalog.=) pg_catalog.to_regtype(wanted.column1)
              AND d.deptype OPERATOR(pg_catalog.=) 'e'
              AND d.refobjid OPERATOR(pg_catalog.=) e.oid
              AND e.extname OPERATOR(pg_catalog.=) wanted.column2
        ) THEN
            RAISE EXCEPTION 'type "%" of extension "%" is hidden by another of that name',
                wanted.column1, wanted.column2 USING ERRCODE = 'duplicate_object';
        END IF;
    END LOOP;
END $$;

