-- Moves the functions made since 30_open_workshop.sql to the extension's schema, and restores the
-- search path, which the workshop's comment holds.
DO $$
DECLARE
    workshop CONSTANT oid := 'sfcindex_postgis_workshop'::regnamespace;
    script_path CONSTANT text := obj_description(workshop, 'pg_namespace');
    home CONSTANT regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'sfcindex_postgis');
    routine regprocedure;
BEGIN
    FOR routine IN SELECT oid FROM pg_proc WHERE pronamespace = workshop ORDER BY oid LOOP
        IF obj_description(routine, 'pg_proc') IS NULL THEN
            EXECUTE format('COMMENT ON ROUTINE %s IS %L', routine,
                           'internal to sfc_migration or sfc_compare; may change in any release');
        END IF;
        EXECUTE format('ALTER ROUTINE %s SET SCHEMA %s', routine, home);
    END LOOP;
    DROP SCHEMA sfcindex_postgis_workshop;
    PERFORM set_config('search_path', script_path, true);
END $$;

