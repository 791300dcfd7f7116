-- This script runs as a superuser, for a user who may own the schemas that it searches. The names
-- of its own objects are safe only while the extension's schema is the first that is searched.
DO $$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
    home pg_catalog.name;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

    -- The search path holds names. The lock keeps the owner from giving this one to another schema.
    SELECT nspname INTO STRICT home
    FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
    WHERE extname = '@EXTENSION@'
    FOR SHARE OF n;

    -- The server never searches a temporary schema for functions or operators.
    IF home ~ '^pg_(toast_)?temp_' THEN
        RAISE EXCEPTION '@EXTENSION@ cannot be in a temporary schema'
            USING ERRCODE = 'feature_not_supported', HINT = 'Create it in another schema.';
    END IF;

    -- A schema may have been renamed just before the lock, and one called "$user" is never found.
    PERFORM set_config('search_path', script_path, true);
    IF (pg_catalog.current_schema() OPERATOR(pg_catalog.=) home) IS NOT TRUE THEN
        RAISE EXCEPTION 'the search path does not lead to "%", the schema of @EXTENSION@', home
            USING ERRCODE = 'invalid_schema_name', HINT = 'Rename that schema, or choose another.';
    END IF;
END $$;

