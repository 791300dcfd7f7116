-- The type sfc_region, its predicates and its cells.
CREATE SCHEMA region;
SET search_path = region, public;
SET jit = off;

-- Text keeps every digit, whatever the setting.
SET extra_float_digits = -3;
SELECT r, r::text::sfc_region::text = r::text AS round_trips FROM (VALUES
    (sfc_circle(2.2945, 48.8584, 5000)),
    (sfc_box(170, -20, -170, -0.1::float8 - 0.2)),
    (sfc_polygon('((0,0),(10,0),(0,10))'::polygon)),
    (sfc_polygon('((1,1),(10,0),(0,10))')),
    (sfc_polygon(ARRAY['((0,0),(9,0),(0,9))', '((1,1),(2,1),(1,2))']::polygon[])),
    (E'\uFEFF planar\u00A0Polygon ( (0 0, +1e1 0,\r\n 0 10) ) ')) v (r);
RESET extra_float_digits;
SELECT sfc_region_send(sfc_circle(1, 2, 3));

SELECT error_of('SELECT ' || call) FROM (VALUES
    ('sfc_circle(0, 0, -1)'), ($$sfc_circle(0, 0, 'NaN')$$), ($$sfc_circle(0, 0, 'Infinity')$$),
    ('sfc_circle(37.77, -122.42, 1)'), ('sfc_box(0, 10, 1, 5)'), ('sfc_box(0, -91, 1, 5)'),
    ($$sfc_polygon('((0,0),(1,1),(0,0),(1,1))'::polygon)$$),
    ($$sfc_polygon('((0,90),(10,90),(5,80))'::polygon)$$),
    ($$sfc_polygon('((0,10),(180,-10),(90,0))'::polygon)$$),
    ($$sfc_polygon('((0,0),(120,0),(-120,0))'::polygon)$$),
    ($$sfc_polygon('((0,0),(1,0),(1,1),(0,NaN))'::polygon)$$),
    ($$sfc_polygon('{}'::polygon[])$$), ($$sfc_polygon('{NULL}'::polygon[])$$),
    ($$'CIRCLE(0 91,1)'::sfc_region$$), ($$'PLANAR POLYGON((0 0,181 0,0 1))'::sfc_region$$),
    ($$sfc_dwithin('6/0', 0, 0, -1)$$), ($$sfc_dwithin('6/0', '6/0', 'NaN')$$),
    ($$'6/0'::sfc_cell <-> point(0, 91)$$),
    ('sfc_cover(sfc_circle(0, 0, 1), 0)'), ('sfc_ranges(sfc_circle(0, 0, 1), 1000001)'),
    ('sfc_fill(sfc_circle(0, 0, 1), 59)')) v (call);
SELECT 'CIRCLE(1,2,3)'::sfc_region;
SELECT 'POINT(1 2)'::sfc_region;
SELECT 'BOX(1 2,3 4) '::sfc_region, 'BOX(1 2,3 4'::sfc_region;

-- Holes and islands; around a pole; across the antimeridian; on an edge and on a vertex
SELECT lon, lat, sfc_encode(lon, lat) && r AS touches, sfc_encode(lon, lat) <@ r AS inside
FROM (VALUES
    ('POLYGON((0 0,20 0,20 20,0 20),(5 5,15 5,15 15,5 15),(9 9,11 9,10 11))'::sfc_region,
     '{2,10,10,25,20,20}'::float8[], '{2,7,10,10,7,20}'::float8[]),
    ('POLYGON((0 -80,120 -80,-120 -80))', '{0,60,0}', '{-90,-82,90}'),
    ('POLYGON((170 -5,170 5,-170 5,-170 -5))', '{180,-175,0}', '{0,0,0}')) v (r, lons, lats),
    unnest(lons, lats) p (lon, lat);

-- A cell stands for its whole triangle.
SELECT c, c && r AS touches, c <@ r AS inside, round(c <-> point(45, 45)) AS metres,
       round(c <-> '40/1'::sfc_cell) AS from_cell
FROM sfc_box(0, 0, 90, 90) r, unnest('{0/0, 0c/2, 08/2, 9/0}'::sfc_cell[]) c;

-- Covers, ranges and fills hold every touching cell.
CREATE TABLE regions (r) AS VALUES
    (sfc_circle(2.2945, 48.8584, 500000)), (sfc_box(170, -20, -170, -10)), (sfc_circle(0, 90, 0)),
    ('POLYGON((0 0,20 0,20 20,0 20),(5 5,15 5,15 15,5 15))');
SELECT (SELECT count(*) FROM sfc_cover(r)) <= 16 AND (SELECT count(*) FROM sfc_ranges(r, 3)) <= 3 AS fit,
       array(SELECT sfc_fill(r, 10)) = cells AS fill_is_exact, cover_holds, ranges_hold, cardinality(cells)
FROM regions, LATERAL (
    SELECT array_agg(c ORDER BY c) AS cells,
           bool_and(EXISTS (SELECT FROM sfc_cover(r) k WHERE k && c)) AS cover_holds,
           bool_and(EXISTS (SELECT FROM sfc_ranges(r, max_ranges => 3)
                            WHERE lo <= sfc_range_max(c) AND hi >= sfc_range_min(c))) AS ranges_hold
    FROM sfc_roots() root, sfc_children(root, 10) c WHERE c && r) touching;
SELECT * FROM sfc_ranges(sfc_box(-180, -90, 180, 90));
SELECT sfc_fill(sfc_box(6, 47, 15, 55), 58) IS NOT NULL AS streams LIMIT 1;

-- Large polygons are stored out of line, and told apart when they alternate.
CREATE TABLE discs AS
SELECT lon, sfc_polygon(polygon(20000, circle(point(lon, 0), 1))) AS r FROM generate_series(0, 20, 10) lon;
SELECT (SELECT array_agg(lon) FROM discs WHERE sfc_encode(x, 0.5) && r) AS discs, count(*)
FROM generate_series(-2, 22, 0.5) x GROUP BY 1 ORDER BY 1;
