\echo Use "CREATE EXTENSION sfcindex_postgis CASCADE" to load this file. \quit

