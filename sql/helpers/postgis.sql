\set ECHO none
-- The generator and the comparer, without their text in the output of the script that includes this.
\ir postgis_generator.sql
\ir postgis_comparer.sql
\set ECHO all
