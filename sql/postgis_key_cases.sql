-- sfc_key takes every value, and its index finds each as PostGIS does.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_key_cases;
SET search_path = postgis_key_cases, public;
SET jit = off;
SET enable_seqscan = off;
SET enable_sort = off;

CREATE TABLE t (name text, geom geometry);
CREATE INDEX ON t (sfc_key(geom));
INSERT INTO t VALUES
    ('past the antimeridian', ST_Point(180.0000000000005, 0)),
    ('shifted', ST_ShiftLongitude(ST_Point(-10, 0))), ('past the pole', ST_Point(1, 91)),
    ('one NaN', ST_Point('NaN', 1)), ('two NaNs', ST_Point('NaN', 'NaN')), ('infinite', ST_Point(1, 'Infinity')),
    ('vast', ST_Point(1e300, -1e300)), ('largest float', ST_Point(3.5e38, 0)), ('minute', ST_Point(-1e-320, 1e-320)),
    ('with a box', PostGIS_AddBBox(ST_Point(1.1, 1.1))), ('without a box', PostGIS_DropBBox('LINESTRING(0 0,1 2,2 0)')),
    ('multipoint', 'MULTIPOINT(1 1)'), ('with M', 'LINESTRING M (0 0 5,1 1 6,2 1 7)'), ('with ZM', 'POINT ZM (1 1 2 3)'),
    ('surface', 'POLYHEDRALSURFACE Z (((0 0 0,0 1 0,1 1 0,0 0 0)))'), ('arc', 'CIRCULARSTRING(0 0,2 2,3 1)'),
    ('toasted', ST_Segmentize('POLYGON((0 0,3 0,0 3,0 0))'::geometry, 0.0001)), ('empty', 'POINT EMPTY'),
    ('empty arc', 'CIRCULARSTRING EMPTY'), ('empty member', 'GEOMETRYCOLLECTION(POINT EMPTY)'), ('null', NULL);
SELECT name, sfc_key(geom) FROM t;

SELECT operator, sum(agrees(format('SELECT name FROM t WHERE geom %s (SELECT geom FROM t WHERE name = %L)', operator, name))) > 25 AS finds_rows
FROM unnest('{&&, @, ~, ~=}'::text[]) operator, t GROUP BY 1 ORDER BY 1;
SELECT sum(agrees(format('SELECT geom <#> (SELECT geom FROM t WHERE name = %L) FROM t ORDER BY 1', name), ordered => true)) FROM t;
DELETE FROM t WHERE name IN ('surface', 'toasted');
SELECT agrees(query, ordered => query ~ 'ORDER') > 0 AS finds_rows FROM (VALUES
    ($$SELECT geom <-> ST_Point(1, 1) FROM t ORDER BY 1$$),
    ($$SELECT geom <-> 'CIRCULARSTRING(0 0,2 2,3 1)' FROM t WHERE name ~ 'past|shifted|multi' ORDER BY 1$$),
    ($$SELECT name FROM t WHERE ST_DWithin(geom, ST_Point(1, 1), 1e39)$$),
    ($$SELECT name FROM t WHERE ST_DWithin(geom, ST_Point(2, 2.1), 0.2)$$),
    ($$SELECT name FROM t WHERE ST_Equals(geom, 'POLYGON EMPTY') AND name ~ 'empty'$$),
    ($$SELECT name FROM t WHERE geom && ST_MakeEnvelope('-Infinity', -1e308, 1e308, 'Infinity')$$)) v (query);

CREATE TABLE g (name text, geog geography);
CREATE INDEX ON g (sfc_key(geog));
INSERT INTO g VALUES
    ('one NaN', ST_Point('NaN', 1)), ('infinite', ST_Point(1, 'Infinity')), ('multipoint', 'MULTIPOINT(1 1)'),
    ('point', 'POINT(1 1)'), ('edge', 'LINESTRING(170 0,-170 10)'), ('long edge', 'LINESTRING(0 -80,170 70)'),
    ('north with M', 'LINESTRING M (0 40 5,1 41 6,2 41 7)'), ('south', 'POINT(1 -40.5)'),
    ('round the pole', 'POLYGON((0 80,120 80,-120 80,0 80))'), ('most of it', 'POLYGON((-100 -10,20 -10,100 60,-100 -10))'),
    ('empty', 'POLYGON EMPTY'), ('null', NULL);
SELECT name, sfc_key(geog), agrees(format('SELECT name FROM g WHERE geog && (SELECT geog FROM g WHERE name = %L)', name)) AS boxes_met,
       agrees(format('SELECT geog <-> (SELECT geog FROM g WHERE name = %L) FROM g ORDER BY 1', name), ordered => true)
FROM g;

-- Each SRID has its own spheroid. On Clarke's of 1866, this degree is 7 m shorter than on WGS84.
CREATE TABLE datums AS
SELECT srid, ST_Point(0, 1, srid)::geography AS geog FROM unnest('{4326, 4267}'::int[]) srid;
CREATE INDEX ON datums (srid, sfc_key(geog));
SELECT srid, metres, agrees(format('SELECT FROM datums WHERE srid = %s AND ST_DWithin(geog, ST_Point(0, 0, %1$s), %s)', srid, metres))
FROM datums, unnest('{110560, 110570, 110580}'::int[]) metres ORDER BY 1, 2;

-- A much smaller globe
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990001, '+proj=longlat +a=3396190 +b=3376200 +no_defs');
INSERT INTO datums SELECT 990001, ST_Point(i / 10.0, 0, 990001) FROM generate_series(1, 50) i;
SELECT agrees('SELECT FROM datums WHERE srid = 990001 AND ST_DWithin(geog, ST_Point(0, 0, 990001), 120000)');
DELETE FROM spatial_ref_sys WHERE srid = 990001;

-- A key has no SRID. PostGIS still refuses to compare two, even well within the shape.
CREATE TABLE mercator AS SELECT ST_Point(5, 5, 3857) AS geom;
CREATE INDEX ON mercator (sfc_key(geom));
SELECT error_of(query) ~ 'mixed SRID|lon/lat' AS refused, EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcScan') AS by_scan
FROM unnest(ARRAY['ST_Intersects(geom, ST_MakeEnvelope(0, 0, 9, 9, 4326))', 'ST_DWithin(geom, ST_Point(5, 5), 9)',
                  'ST_DWithin(geom::geography, ST_Point(5, 5)::geography, 9000)']) condition,
     concat('SELECT FROM mercator WHERE ', condition) query;
SELECT agrees('SELECT FROM mercator WHERE geom && ST_MakeEnvelope(0, 0, 9, 9, 4326)');

-- If the column declares its SRID, the calls that GiST does not answer fail even far from every row.
ALTER TABLE mercator ALTER geom TYPE geometry(Point, 3857) USING ST_Point(5e5, 6e6, 3857);
SELECT error_of(query) ~ 'mixed SRID|lon/lat' AS refused, EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'SfcScan') AS by_scan
FROM unnest(ARRAY['ST_DWithin(geom::geography, %s::geography, 9)', 'ST_DistanceSphere(geom, %s) < 9', 'ST_Distance(geom, %s) < 9']) condition,
     unnest(ARRAY['ST_Point(2, 48, 4326)', '(SELECT ST_Point(2, 48, 4326))']) origin,
     concat('SELECT FROM mercator WHERE ', format(condition, origin)) query;
SELECT agrees('SELECT FROM mercator WHERE ST_Distance(geom, ST_Point(5e5, 6e6, 3857)) < 9');

-- An empty value has no cell, and is still the same as another. A stored box may be stale.
CREATE TABLE cells (geom geometry) PARTITION BY RANGE (sfc_encode(geom));
CREATE TABLE cells_all PARTITION OF cells FOR VALUES FROM (MINVALUE) TO (MAXVALUE);
CREATE TABLE cells_none PARTITION OF cells DEFAULT;
CREATE INDEX ON cells (sfc_encode(geom));
INSERT INTO cells SELECT ST_Point(x * 0.5 + 0.013, y * 0.5 + 0.017, 4326) FROM generate_series(-20, 20) x, generate_series(-20, 20) y;
INSERT INTO cells VALUES ('SRID=4326;POINT EMPTY'), ('SRID=4326;CIRCULARSTRING EMPTY'), (NULL);
SELECT condition, agrees('SELECT FROM cells WHERE ' || condition) FROM unnest(ARRAY[
    $$geom ~= 'POINT EMPTY'$$, $$ST_Equals(geom, (SELECT 'SRID=4326;POLYGON EMPTY'::geometry))$$,
    $$geom && ST_QuantizeCoordinates('LINESTRING(0 0,1 1,7.9 7.9)'::geometry, -1)$$,
    $$ST_Intersects(geom, ST_QuantizeCoordinates('SRID=4326;POLYGON((1.9 1.9,1.9 7.9,7.9 7.9,7.9 1.9,1.9 1.9))'::geometry, -1))$$]) condition;
