-- The conversions of sfcindex_postgis.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
SELECT setseed(0.375);

SELECT sfc_encode('POINT(14.45612 40.9248)'::geography) AS geography,
       sfc_encode(ST_PointZM(14.45612, 40.9248, 3, 4, 4326), 13) AS geometry,
       sfc_encode('POINT EMPTY'::geometry) IS NULL AND sfc_encode('POINT EMPTY'::geography) IS NULL AS empty;
SELECT error_of('SELECT ' || call) FROM (VALUES
    ('sfc_encode(ST_Point(1, 2, 3857))'), ('sfc_encode(ST_Point(1, 2))'),
    ('sfc_encode(ST_Point(1, 2, 4269)::geography)'), ('sfc_encode(ST_Point(350, 2, 4326))'),
    ('sfc_encode(ST_Point(37.77, -122.42, 4326))'), ('sfc_encode(ST_Point(1, 2, 4326), 59)'),
    ($$sfc_encode('LINESTRING(0 0,1 1)'::geography)$$),
    ($$sfc_encode('SRID=4326;CIRCULARSTRING(0 0,1 1,2 0)'::geometry)$$),
    ($$sfc_region('POINT(0 0)'::geography)$$), ('sfc_region(ST_MakeEnvelope(0, 0, 1, 1))'),
    ($$sfc_curve('6b0/5', 4)$$), ($$sfc_curve('6b0/5', 26)$$)) v (call);

SELECT shape, sfc_enclosing(shape::geography) FROM (VALUES
    ('POINT(14.45612 40.9248)'), ('LINESTRING(2.29 48.85,2.35 48.86)'), ('POLYGON((0 0,10 10,0 10,0 0))'),
    ('MULTIPOINT(0 0,90 0)'), ('MULTIPOINT(0 0,180 0)'), ('POLYGON EMPTY')) v (shape);
SELECT sfc_common_ancestor(sfc_encode(2.29, 48.85), sfc_encode(2.35, 48.86)) AS of_the_line;

-- The south edge bows north as geography, and is straight as geometry.
SELECT sfc_encode(90, 44) && sfc_region(g::geography) AS in_geography, sfc_encode(90, 44) && sfc_region(g) AS in_geometry
FROM ST_MakeEnvelope(88.999, 43.999, 91.001, 46.001, 4326) g;
SELECT sfc_region('MULTIPOLYGON(((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1)),((20 0,21 0,20 1,20 0)))'::geography),
       sfc_region('POLYGON EMPTY'::geography) AS empty;

SELECT ST_AsEWKT(c::geometry, 8) AS geometry, ST_AsText(c::geography, 8) AS geography
FROM CAST('0e5412e40d54f6fc/58' AS sfc_cell) c;
SELECT ST_AsText(sfc_boundary('0c/2'), 4), ST_AsText(sfc_curve('0/0', 2), 2);

-- On the map, the cells of a level are valid, and fill it exactly.
SELECT level, bool_and(ST_IsValid(g) AND ST_IsPolygonCCW(g) AND ST_Intersects(g, c::geometry)) AS valid,
       count(*) FILTER (WHERE ST_NumGeometries(g) > 1) AS split,
       round(sum(ST_Area(g))::numeric, 6) AS total, round(ST_Area(ST_Union(g))::numeric, 6) AS united,
       ST_Extent(g)
FROM generate_series(0, 5) level, sfc_roots() r, sfc_children(r, level) c, sfc_boundary_geometry(c) g
GROUP BY level ORDER BY level;

-- L'Huilier's formula on PostGIS's lengths, since ST_Area on the sphere varies with the version.
CREATE FUNCTION pg_temp.triangle_area(triangle geography) RETURNS float8 LANGUAGE sql AS $$
    SELECT 4 * atan(sqrt(tan(s / 2) * tan((s - side[1]) / 2) * tan((s - side[2]) / 2) * tan((s - side[3]) / 2))) * r * r
    FROM (VALUES (6371008.771415059::float8)) earth (r),
         LATERAL (SELECT array_agg(ST_Length(geom::geography, false) / r) AS side, ST_Perimeter(triangle, false) / r / 2 AS s
                  FROM ST_DumpSegments(triangle::geometry)) sides
$$;
WITH cells AS MATERIALIZED (
    SELECT sfc_encode(awkward_position(), floor(59 * random())::int) AS c FROM generate_series(1, 2000))
SELECT bool_and(ST_IsValid(g) AND ST_Covers(g, c::geometry)) AS valid,
       bool_and(sfc_enclosing(sfc_boundary(c)) = c) AS encloses,
       max(abs(pg_temp.triangle_area(sfc_boundary(c)) / sfc_area(c) - 1)) FILTER (WHERE sfc_level(c) < 20) < 1e-4 AS area
FROM cells, sfc_boundary_geometry(c) g;

SELECT ST_AsGeoJSON(sfc_boundary_geometry(sfc_encode(180, 1e-9, 20)), 3) AS antimeridian;
SELECT ST_AsGeoJSON(ST_Simplify(sfc_boundary_geometry(sfc_encode(0, 90, 20)), 0.01), 3) AS pole;

SELECT pg_describe_object(classid, objid, 0) AS without_comment
FROM pg_depend d JOIN pg_extension e ON e.oid = refobjid AND deptype = 'e'
WHERE extname = 'sfcindex_postgis'
  AND NOT EXISTS (SELECT FROM pg_description WHERE (classoid, objoid) = (d.classid, d.objid));
