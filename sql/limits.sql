-- Limits are refused before the work that they guard against, and what lies just below them works.
SET jit = off;

SELECT error_of('SELECT ' || call) FROM (VALUES
    ($$sfc_polygon(polygon(5000001, circle '<(0,0),1>'))$$),
    ($$sfc_polygon(array_fill(polygon(1000, circle '<(0,0),1>'), '{5001}'))$$),
    ($$('POLYGON((' || repeat('0 0,', 5000000) || '0 0))')::sfc_region$$),
    ($$('PLANAR POLYGON((' || repeat('-180 0,180 1,', 200000) || '0 0))')::sfc_region$$),
    ($$sfc_cover(sfc_circle(0, 0, 1e6), 1000001)$$),
    ($$sfc_ranges(sfc_circle(0, 0, 1e6), 2147483647)$$),
    ($$sfc_fill(sfc_circle(0, 0, 1e6), 59)$$),
    ($$sfc_children('6/0', 59)$$),
    ($$sfc_encode(0, 0, -1)$$),
    ($$NULL::sfc_cell(59)$$),
    ($$sfc_split_points('pg_class', 'oid', 100001)$$)) v (call);

-- The largest budgets are no burden where the region needs few cells.
SELECT (SELECT count(*) FROM sfc_cover(world, 1000000)) AS cells,
       (SELECT count(*) FROM sfc_ranges(world, 1000000)) AS ranges
FROM sfc_box(-180, -90, 180, 90) world;

-- More vertices than any country has. The cover holds the disc and little else.
CREATE TEMP TABLE disc AS SELECT sfc_polygon(polygon(200000, circle '<(0,0),1>')) AS region;
SELECT count(*) <= 10000 AS fits_its_budget,
       sum(sfc_area(cell)) / (pi() * 111195 ^ 2) BETWEEN 0.9999 AND 1.005 AS is_tight
FROM disc, sfc_cover(region, 10000) cell;

SELECT sfc_compact(ARRAY(SELECT sfc_children('6b0/5', 23)));

-- An error quotes only the start of a long value, and points out what cannot be seen.
SELECT error_of(format('SELECT %L::%s', text, type)) FROM (VALUES
    (repeat('6', 1000000), 'sfc_cell'),
    (repeat('(', 1000000), 'sfc_region'),
    (E'CIRCLE(\u22121 2,3)', 'sfc_region')) v (text, type);
