\echo Use "ALTER EXTENSION sfcindex UPDATE" to load this file. \quit

-- The two versions have the same objects.
