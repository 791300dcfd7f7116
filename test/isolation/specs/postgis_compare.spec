# sfc_compare reads one snapshot on both sides, so a row that arrives between them is no difference.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
    CREATE TABLE arrivals AS SELECT 1 AS id;
}

teardown { DROP TABLE arrivals; }

session writer
step hold    { SELECT FROM pg_advisory_lock(1); }
step insert  { INSERT INTO arrivals VALUES (2); }
step release { SELECT pg_advisory_unlock(1); }

session reader
step compare
{
    SELECT same_rows, rows_with, rows_without
    FROM sfc_compare('SELECT id FROM arrivals, pg_advisory_xact_lock_shared(1)');
}

permutation hold compare insert release
