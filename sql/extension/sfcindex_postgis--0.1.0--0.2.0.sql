\echo Use "ALTER EXTENSION sfcindex_postgis UPDATE" to load this file. \quit

-- The two versions have the same objects.
