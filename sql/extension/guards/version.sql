-- Each version of sfcindex_postgis builds on the objects of the same version of sfcindex. By now
-- the server has recorded the version that this script leads to.
DO $$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
    wanted pg_catalog.text;
    present pg_catalog.text;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    SELECT extversion INTO STRICT wanted FROM pg_extension WHERE extname = 'sfcindex_postgis';
    SELECT extversion INTO STRICT present FROM pg_extension WHERE extname = 'sfcindex';
    IF string_to_array(present, '.')::integer[] < string_to_array(wanted, '.')::integer[] THEN
        RAISE EXCEPTION 'update sfcindex first: it is at %, and sfcindex_postgis % needs % or later',
            present, wanted, wanted
            USING ERRCODE = 'object_not_in_prerequisite_state',
                  HINT = 'Run ALTER EXTENSION sfcindex UPDATE, and then this command again.';
    END IF;
    PERFORM set_config('search_path', script_path, true);
END $$;

