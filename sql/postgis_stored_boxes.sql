-- PostGIS keeps a box with most values, and that box need not agree with their coordinates.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_stored_boxes;
SET search_path = postgis_stored_boxes, public;
SET jit = off;
SET enable_seqscan = off;
SET enable_sort = off;

-- A large row is prepared when a connection tests it a second time, so each query runs again and
-- again.
CREATE FUNCTION each_time(query text, ordered boolean DEFAULT false) RETURNS integer[] LANGUAGE sql
RETURN (SELECT array_agg(agrees(query, ordered)) FROM generate_series(1, 3));

-- The query's box is wider than its shape.
CREATE TABLE lakes AS SELECT ST_Buffer(ST_Point(20, 40), 0.2, 80)::geography AS geog;
CREATE INDEX ON lakes (sfc_key(geog));
SELECT shape, reach, each_time(format('SELECT FROM lakes WHERE geog && _ST_Expand(%L, %s)', shape, reach))
FROM unnest(ARRAY['POINT(20.5 40)', 'LINESTRING(20.5 40,20.6 40.1)']) shape, unnest('{0,1000,60000}'::int[]) reach;

-- The query's vertices have left its box, and crossed the row's edge.
CREATE TABLE wedges AS SELECT ST_Segmentize('POLYGON((0 0,200.4 0,0 200.4,0 0))'::geometry, 4) AS geom;
CREATE INDEX ON wedges (sfc_key(geom));
CREATE TABLE stale AS
SELECT ST_QuantizeCoordinates('LINESTRING(100.23 100.24,100.26 100.26,100.27 100.23)', 0) AS geom;
SELECT geom ~= postgis_dropbbox(geom) AS has_a_true_box FROM stale;
SELECT call, each_time(format('SELECT FROM wedges WHERE ' || call, '(TABLE stale)'))
FROM unnest(ARRAY['ST_Intersects(geom, %s)', 'ST_DWithin(geom, %s, 0.001)']) call;

-- The same, with the row and the query in each other's places.
CREATE INDEX ON stale (sfc_key(geom));
SELECT call, each_time(format('SELECT FROM stale WHERE ' || call, '(TABLE wedges)'))
FROM unnest(ARRAY['ST_Intersects(geom, %s)', 'ST_DWithin(geom, %s, 0.001)']) call;

-- Whether the one covers the other depends on the version of PostGIS. Brute force says which.
SELECT cardinality(each_time(query)) AS times_agreed
FROM unnest(ARRAY['SELECT FROM wedges WHERE ST_Covers(geom, (TABLE stale))',
                  'SELECT FROM stale WHERE ST_Within(geom, (TABLE wedges))']) query;
-- Its box lies in a corner of the square round the circle, and a vertex in the circle.
SELECT each_time('SELECT FROM stale WHERE ST_DWithin(geom, ST_Point(99, 99), 1.7)');
INSERT INTO stale VALUES ('LINESTRING(100.21 100.21,100.22 100.22,100.21 100.23)');
SELECT each_time('SELECT geom <-> (TABLE wedges) FROM stale ORDER BY 1', ordered => true);

-- A box leaves out a polygon's holes, and this one lies outside its shell.
CREATE TABLE isles AS
SELECT 'SRID=4326;POLYGON((0 0,2 0,2 2,0 2,0 0),(7 7,8 7,8 8,7 8,7 7))'::geometry AS geom
UNION ALL SELECT ST_MakeEnvelope(-2, 5, -1, 6, 4326);
CREATE INDEX ON isles (sfc_key(geom));
SELECT each_time($$SELECT FROM isles WHERE ST_DWithin(geom::geography, 'POINT(7.5 6.99)', 3000)$$) AS on_globe,
       each_time($$SELECT FROM isles WHERE
           ST_Intersects(geom, 'SRID=4326;POLYGON((-4 -4,9 -4,9 9,6 9,6 -3,-4 -3,-4 -4))'::geometry)$$) AS in_plane,
       each_time($$SELECT geom::geography <-> 'POINT(3 7.5)' FROM isles ORDER BY 1$$, ordered => true) AS nearest;

-- On geography, PostGIS finds a point some centimetres past the end of a very short line.
CREATE TABLE stubs AS SELECT 'SRID=4326;LINESTRING(0.001 0.001,0.0010002 0.001)'::geometry AS geom;
CREATE INDEX ON stubs (sfc_key(geom));
SELECT each_time($$SELECT FROM stubs WHERE ST_Intersects(geom::geography, 'POINT(0.0010005 0.001)'::geography)$$);

-- A geography point with a box of its own is keyed by that box, and any other by its cell.
CREATE TABLE masts AS
SELECT geog, reach, _ST_Expand(geog, reach) AS served
FROM CAST('POINT(20.3 40)' AS geography) geog, unnest('{-9000,0,1,9000,60000,1e9,NaN}'::float8[]) reach;
SELECT reach, sfc_key(served) = sfc_key(geog) AS has_the_key_of_its_cell FROM masts;
CREATE INDEX ON masts (sfc_key(served));
CREATE INDEX ON masts (sfc_key(_ST_Expand(geog, reach)));
SELECT source, call, each_time(format('SELECT reach FROM masts WHERE ' || call, source))
FROM unnest(ARRAY['served', '_ST_Expand(geog, reach)']) source,
     unnest(ARRAY[$$%s && 'POINT(20 40)'$$, $$ST_DWithin(%s, 'POINT(20 40)', 30000)$$,
                  $$ST_DWithin(%s, 'POINT(20 40)', 20000)$$]) call;
-- A cell cannot hold a box, so its index is not asked about one.
CREATE TABLE masts_by_cell AS TABLE masts;
CREATE INDEX ON masts_by_cell (sfc_encode(_ST_Expand(geog, reach)));
SELECT agrees($$SELECT FROM masts_by_cell WHERE _ST_Expand(geog, reach) && 'POINT(20 40)'$$, node => 'Seq Scan');

-- An empty value has no box, and ST_3DDWithin puts it as far away as the largest float.
CREATE TABLE spots AS SELECT unnest('{SRID=4326;POINT EMPTY:SRID=4326;POINT(1 1)}'::geometry[]) AS geom;
CREATE TABLE spots_by_cell AS TABLE spots;
CREATE INDEX ON spots (sfc_key(geom));
CREATE INDEX ON spots_by_cell (sfc_encode(geom));
SELECT shape, distance, array_agg(agrees(format($$SELECT FROM %s WHERE ST_3DDWithin(geom, 'SRID=4326;%s', (SELECT %s))$$,
                                                name, shape, distance)))
FROM unnest('{POINT(0 0),POINT EMPTY}'::text[]) shape, unnest('{1e30,1e39}'::float8[]) distance,
     unnest('{spots,spots_by_cell}'::text[]) name
GROUP BY 1, 2 ORDER BY 1, 2;
