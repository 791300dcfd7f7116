-- Format 2 on the shapes that format 1 bounds badly: the same rows as brute force, and few others.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_fine_keys;
SET search_path = postgis_fine_keys, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.5);

SELECT shape, sfc_key(shape::geometry, 1) = sfc_key(shape::geometry) AND sfc_key(shape::geography, 1) = sfc_key(shape::geography) AS one_is_the_old,
       sfc_key(shape::geometry, 2) = sfc_key(shape::geometry) AS same_in_plane,
       sfc_key(shape::geography, 2) = sfc_key(shape::geography) AS same_on_globe
FROM unnest(ARRAY['POINT(2 48)', 'POLYGON EMPTY', 'LINESTRING(2 48,3 49)', 'LINESTRING M (2 48 0,3 49 0)']) shape;
SELECT error_of($$SELECT sfc_key('POINT(1 2)'::geometry, 3)$$);
SELECT error_of($$SELECT sfc_key(geog => 'POINT(1 2)', format => 0)$$);

CREATE TABLE tokyo AS SELECT i AS id, ST_Expand(ST_Point(139.7 + i % 80 * 1.3e-4, 35.6 + i / 80 * 1.1e-4), 5e-5, 4e-5) AS g FROM generate_series(1, 6400) i;
CREATE TABLE floor_plan AS SELECT i AS id, ST_Expand(ST_Point(500000 + i % 80 * 0.5, 5400000 + i / 80 * 0.5), 0.25) AS g FROM generate_series(1, 6400) i;
CREATE TABLE furrows AS SELECT i AS id, ST_MakeLine(ST_Point(500000 + i * 0.7, 5400000), ST_Point(500000 + i * 0.7, 5402000)) AS g FROM generate_series(1, 6400) i;
CREATE TABLE graticule AS SELECT i AS id, ST_MakeLine(ST_Point(-180, i / 40.0 - 80), ST_Point(180, i / 40.0 - 80)) AS g FROM generate_series(1, 6400) i;
CREATE TABLE swaths AS SELECT i AS id, ST_MakeLine(ST_Point(10, 50 + i * 1e-4), ST_Point(10.1, 50 + i * 1e-4))::geography AS g FROM generate_series(1, 6400) i;
CREATE TABLE flights AS SELECT i AS id, ST_MakeLine(p::geometry, position_near(p, 40)::geometry)::geography AS g
FROM (SELECT i, random_position() AS p FROM generate_series(1, 2000) i OFFSET 0) airports;

-- How many rows a search fetches for each that passes.
CREATE FUNCTION waste(query text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    fetches text := $q$SELECT pg_stat_get_xact_tuples_fetched('searched'::regclass)$q$;
    before bigint;
    after bigint;
    passing bigint;
BEGIN
    EXECUTE fetches INTO before;
    EXECUTE format('SELECT count(id) FROM (%s) q', query) INTO passing;
    EXECUTE fetches INTO after;
    RETURN (after - before) / passing::numeric;
END $$;

CREATE FUNCTION try(source text, key_format int, OUT rows_found int, OUT waste numeric) LANGUAGE plpgsql
SET enable_seqscan = off AS $$
DECLARE
    type regtype := (SELECT atttypid FROM pg_attribute WHERE attrelid = source::regclass AND attname = 'g');
    probes text := format('(SELECT ST_GeometryN(ST_Points(g::geometry), 1)::%s AS p FROM %I WHERE mod(id, 900) = 77 OFFSET 0) probes', type, source);
    each_probe text := format('SELECT * FROM %s, LATERAL (SELECT %%s FROM %I %%s OFFSET 0) t', probes, source);
BEGIN
    EXECUTE format('CREATE INDEX searched ON %1$I (sfc_key(g, %2$s)); ANALYZE %1$I', source, key_format);
    rows_found := agrees(format(each_probe, 'id', 'WHERE g && p'));
    waste := waste(format(each_probe, 'id', 'WHERE g && p'));
    PERFORM agrees(format(each_probe, 'id', 'WHERE ST_DWithin(g, p, 1e-4)'));
    PERFORM agrees(format(each_probe, 'round((g <-> p)::numeric, 5)', 'ORDER BY g <-> p LIMIT 5'));
    DROP INDEX searched;
END $$;

SELECT source, first.rows_found = fine.rows_found AND fine.rows_found > 0 AS same_rows,
       round(first.waste) AS fetched_in_format_1, round(fine.waste) AS fetched_in_format_2
FROM unnest('{tokyo,floor_plan,furrows,graticule,swaths,flights}'::text[]) source, try(source, 1) first, try(source, 2) fine;

-- Beside GiST, a key is used unless it is in format 1 and far looser.
CREATE FUNCTION chosen_index() RETURNS text LANGUAGE sql AS $$
    SELECT max(substring(line FROM 'floor_plan_\w+')) FROM plan_of('SELECT id FROM floor_plan WHERE g && ST_Point(500020, 5400020)') line
$$;
CREATE INDEX floor_plan_gist ON floor_plan USING gist (g);
CREATE INDEX floor_plan_first ON floor_plan (sfc_key(g));
ANALYZE floor_plan;
SELECT chosen_index();
DROP INDEX floor_plan_first;
CREATE INDEX floor_plan_fine ON floor_plan (sfc_key(g, 2));
ANALYZE floor_plan;
SELECT chosen_index();
