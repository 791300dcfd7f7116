-- The files of test/upgrade/stored as questions for recompute.cpp, each with its stored answer.
SET client_min_messages = warning;
CREATE EXTENSION postgis;
CREATE TABLE cells (lon text, lat text, level text, text text, key text);
\copy cells FROM 'test/upgrade/stored/cells.csv' (FORMAT csv, HEADER MATCH)
CREATE TABLE regions (text text, inside text, outside text, binary_form bytea, fingerprint text);
\copy regions FROM 'test/upgrade/stored/regions.csv' (FORMAT csv, HEADER MATCH)
CREATE TABLE keys (type text, text text, key text, size text, bucket text, hash text, format integer DEFAULT 2);
\copy keys (type, text, key, size, bucket, hash) FROM 'test/upgrade/stored/keys.csv' (FORMAT csv, HEADER MATCH)
UPDATE keys SET format = 1;
\copy keys (type, text, key, size, bucket) FROM 'test/upgrade/stored/fine_keys.csv' (FORMAT csv, HEADER MATCH)

-- A value's bytes, after its length.
CREATE FUNCTION stored(geometry) RETURNS bytea LANGUAGE internal STRICT AS 'byteasend';
CREATE FUNCTION stored(geography) RETURNS bytea LANGUAGE internal STRICT AS 'byteasend';

SELECT concat_ws(' ', 'encode', lon, lat, level), text FROM cells;
SELECT 'cell ' || text, key FROM cells;
SELECT concat_ws(' ', type, CASE type
           WHEN 'geometry' THEN format || ' ' || encode(stored(text::geometry), 'hex')
           WHEN 'geography' THEN format || ' ' || encode(stored(text::geography), 'hex')
           ELSE translate(text, ',()', ' ') END), key
FROM keys;
SELECT concat_ws(' ', 'bucket', key, size), bucket FROM keys;
SELECT 'region_text ' || text, encode(binary_form, 'hex') FROM regions;
SELECT 'region_binary ' || encode(binary_form, 'hex'), text FROM regions;
