-- The files up to 49_close_workshop.sql make their functions in a schema that nobody else can see.
--
-- The extension can be moved, so a body that is a string cannot name another function of ours. A
-- standard SQL body can, as it binds its names when it is made. But the extension's own schema may
-- hold a user's overloads of the server's functions, so that schema must not be searched meanwhile.
CREATE SCHEMA sfcindex_postgis_workshop;
DO $$
BEGIN
    EXECUTE pg_catalog.format('COMMENT ON SCHEMA sfcindex_postgis_workshop IS %L',
                              pg_catalog.current_setting('search_path'));
END $$;
SET LOCAL search_path = sfcindex_postgis_workshop, pg_temp;

