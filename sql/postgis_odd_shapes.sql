-- PostGIS takes values that are no proper shapes. Whatever it makes of them, the scan agrees.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_odd_shapes;
SET search_path = postgis_odd_shapes, public;
SET jit = off;
SET enable_seqscan = off;
SET enable_sort = off;

CREATE TABLE t AS SELECT ST_Point(x * 0.5 + 0.013, y * 0.5 + 0.017, 4326) AS geom
FROM generate_series(-20, 20) x, generate_series(-20, 20) y;
CREATE INDEX ON t (sfc_encode(geom));
ANALYZE t;

CREATE FUNCTION from_json(type text, coordinates text) RETURNS geometry LANGUAGE sql
RETURN ST_GeomFromGeoJSON(format('{"type":"%s","coordinates":%s}', type, coordinates));

CREATE TABLE shapes (name text, shape geometry);
INSERT INTO shapes VALUES
    ('open ring', from_json('Polygon', '[[[6,4],[3,6],[0,4],[1,0],[5,0]]]')),
    ('open square', from_json('Polygon', '[[[4,4],[0,4],[0,0],[4,0]]]')),
    ('square with a tail', from_json('Polygon', '[[[4,4],[0,4],[0,0],[4,0],[2,2]]]')),
    ('open hole', from_json('Polygon', '[[[0,0],[6,0],[6,6],[0,6],[0,0]],[[1,1],[4,1],[4,4],[1,4]]]')),
    ('ring of three', from_json('Polygon', '[[[0,0],[4,4],[0,0]]]')),
    ('line of one', from_json('LineString', '[[0.013,0.017]]')),
    ('NaN longitude', ST_Point('NaN', 1, 4326)),
    ('NaN point', ST_Point('NaN', 'NaN', 4326)),
    ('infinite point', ST_Point('Infinity', 1, 4326)),
    ('NaN member', ST_Multi(ST_Point('NaN', 'NaN', 4326))),
    ('NaN vertex', ST_MakeLine(ARRAY[ST_Point(0, 0, 4326), ST_Point('NaN', 1, 4326), ST_Point(3, 3, 4326)]));

-- The query's rows, or its error.
CREATE FUNCTION outcome(query text, with_scan boolean, OUT result text) LANGUAGE plpgsql
SET sfcindex.enable_scan = on AS $$
BEGIN
    PERFORM set_config('sfcindex.enable_scan', with_scan::text, true);
    IF with_scan THEN
        ASSERT EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcScan'), query;
    END IF;
    EXECUTE format('SELECT array(%s)', query) INTO result;
EXCEPTION WHEN internal_error OR data_exception THEN
    result := 'error';
END $$;

CREATE VIEW outcomes AS
SELECT name, pattern, outcome(query, true) AS with_scan, outcome(query, false) AS without_scan
FROM shapes, unnest(ARRAY[
        'SELECT count(*) FROM t WHERE geom && %s',
        'SELECT count(*) FROM t WHERE ST_Intersects(geom, %s)',
        'SELECT count(*) FROM t WHERE ST_Contains(%s, geom)',
        'SELECT count(*) FROM t WHERE ST_DWithin(geom, %s, 0.1)',
        'SELECT count(*) FROM t WHERE ST_Covers(%s::geography, geom::geography)',
        'SELECT count(*) FROM t WHERE ST_DWithin(%s::geography, geom::geography, 1e4)',
        'SELECT geom::geography <-> %s::geography FROM t ORDER BY 1 LIMIT 5']) pattern,
     format(pattern, format('(SELECT shape FROM shapes WHERE name = %L)', name)) query;

SELECT count(*) AS trials, count(*) FILTER (WHERE with_scan NOT IN ('error', '{0}', '{}')) > 20 AS finds_rows FROM outcomes;
SELECT * FROM outcomes WHERE with_scan <> without_scan;
SELECT name, pattern, with_scan FROM outcomes
WHERE (name, pattern ~ 'Intersects|Covers|0\.1') = ('open ring', true) OR (name, pattern ~ 'Contains') = ('open square', true)
   OR (name, pattern ~ 'ORDER') = ('NaN longitude', true)
ORDER BY 1, 2;

-- An empty point is certain to match nothing, so no page is read for it.
SELECT trim(line) FROM plan_of($$SELECT FROM t WHERE ST_Intersects(geom, (SELECT 'SRID=4326;POINT ZM EMPTY'::geometry))$$, 'ANALYZE') line
WHERE line ~ 'Leaf Pages';

-- A row of NaNs has no cell, but its distance is not null.
CREATE TABLE few (geog geography);
INSERT INTO few VALUES (NULL), (ST_Point('NaN', 'NaN', 4326)), ('POINT EMPTY'), ('POINT(0 0)');
CREATE INDEX ON few (sfc_encode(geog));
SELECT geog <-> 'POINT(0 0)' AS distance FROM few ORDER BY 1;
SELECT agrees(format('SELECT geog <-> %s FROM few ORDER BY 1', origin), ordered => true)
FROM unnest(ARRAY[$$'POINT(1 1)'$$, $$'LINESTRING(1 1,2 2)'$$, $$ST_Point('NaN', 'NaN')::geography$$]) origin;
