-- The planar curves. The unit tests check their geometry; this checks the SQL and the stored keys.
CREATE TEMP TABLE curves AS
SELECT * FROM unnest('{hilbert, moore, peano, sierpinski, morton, gray, row, row_prime}'::text[])
    curve;

-- These keys must never change.
SELECT curve, sfc_curve_encode(curve, 530034.5, 180381.25, '(0,0),(700000,1300000)', 19) AS box,
       sfc_curve_encode(curve, 4.1, 3.3, '(0,0)', '(1,5)', '(9,8)', '(7,1)', 19) AS quadrilateral
FROM curves;
SELECT sfc_curve_encode('sierpinski', 4.1, 3.3, '(0,0)', '(2,8)', '(10,1)', 31) AS triangle,
       sfc_curve_encode('hilbert', 1, 0, '(0,0),(1,1)', 31) AS last,
       sfc_hilbert3_encode(4.1, 3.3, 1.7e9, '(0,0),(9,9)', 0, 4e9, 21) AS cube;

SELECT curve, sfc_curve_path(curve, '(0,0),(12,12)', 1) FROM curves;
SELECT sfc_curve_path('sierpinski', '(0,0)', '(0,12)', '(24,0)', 1) AS triangle,
       sfc_curve_path('moore', '(0,0)', '(0,16)', '(32,32)', '(16,0)', 1) AS quadrilateral;

SELECT curve, count(*) AS cells,
       bool_and(sfc_curve_encode(curve, center[0], center[1], bounds, 2) = key) AS round_trip,
       bool_and(key = 0 OR key - 1 IN (SELECT sfc_curve_neighbors(curve, key, bounds, 2)))
           AS continuous
FROM curves, (VALUES (box '(-3,2),(5,9)')) b (bounds),
     generate_series(0, npoints(sfc_curve_path(curve, bounds, 2)) - 1) key,
     sfc_curve_decode(curve, key, bounds, 2) center
GROUP BY curve ORDER BY curve;

SELECT sfc_curve_vertices('peano', 1, '(0,0),(3,3)', 1) AS box,
       sfc_curve_vertices('sierpinski', 1, '(0,0)', '(0,12)', '(24,0)', 1) AS triangle,
       sfc_curve_vertices('hilbert', 1, '(0,0)', '(0,16)', '(32,32)', '(16,0)', 1) AS quadrilateral;
SELECT sfc_curve_decode('sierpinski', 1, '(0,0)', '(0,12)', '(24,0)', 1) AS triangle,
       array(SELECT sfc_curve_neighbors('sierpinski', 3, '(0,0)', '(0,12)', '(24,0)', 1)),
       sfc_curve_decode('hilbert', 1, '(0,0)', '(0,16)', '(32,32)', '(16,0)', 1) AS quadrilateral,
       array(SELECT sfc_curve_neighbors('hilbert', 3, '(0,0)', '(0,16)', '(32,32)', '(16,0)', 1));

-- Three runs, of which the nearest two are joined first.
SELECT most, array(SELECT (lo, hi) FROM sfc_curve_ranges(
           curve => 'Hilbert', query => '(1.5,0.5),(2.5,2.5)', bounds => '(0,0),(4,4)', level => 2,
           max_ranges => most)) AS ranges
FROM generate_series(1, 4) most;
SELECT count(*) FROM sfc_curve_ranges('row', '(0.1,0.1),(0.9,0.9)', '(0,0),(1,1)', 31);
SELECT count(*) FROM sfc_curve_ranges('row', '(2,2),(3,3)', '(0,0),(1,1)', 31);

-- Windows through a B-tree, against brute force. Many points lie on the borders of both.
CREATE TEMP TABLE points AS
SELECT (i * 37 % 257)::float8 / 4 AS x, (i * 101 % 251)::float8 / 4 AS y, (i % 65)::float8 AS z
FROM generate_series(1, 5000) i;
CREATE TEMP TABLE windows AS
SELECT box(point(i * 7 % 60 - 3, i * 11 % 60), point(i * 7 % 60 - 3 + i, i * 11 % 60 + i / 2)) AS w
FROM generate_series(0, 24) i;
CREATE TEMP TABLE keyed AS
SELECT curve, sfc_curve_encode(curve, x, y, '(0,0),(64,64)', 12) AS key, x, y FROM curves, points
UNION ALL
SELECT 'triangle',
       sfc_curve_encode('sierpinski', x, y, '(0,-9)', '(0,150)', '(140,3)', 12), x, y FROM points
UNION ALL
SELECT 'quadrilateral',
       sfc_curve_encode('peano', x, y, '(0,0)', '(-5,70)', '(90,80)', '(64,0)', 12), x, y
FROM points;
CREATE INDEX keyed_key ON keyed (curve, key);
ANALYZE keyed;

CREATE TEMP VIEW ranges AS
SELECT curve, w, lo, hi FROM curves, windows, sfc_curve_ranges(curve, w, '(0,0),(64,64)', 12)
UNION ALL
SELECT 'triangle', w, lo, hi
FROM windows, sfc_curve_ranges('sierpinski', w, '(0,-9)', '(0,150)', '(140,3)', 12, 8)
UNION ALL
SELECT 'quadrilateral', w, lo, hi
FROM windows, sfc_curve_ranges('peano', w, '(0,0)', '(-5,70)', '(90,80)', '(64,0)', 12, 8);

SELECT count(*) AS brute_force FROM windows, points WHERE point(x, y) <@ w;
BEGIN;
SET LOCAL jit = off;
SELECT r.curve, count(*)
FROM ranges r,
     LATERAL (SELECT x, y FROM keyed WHERE curve = r.curve AND key BETWEEN lo AND hi OFFSET 0) k
WHERE point(x, y) <@ w GROUP BY r.curve ORDER BY r.curve;
SELECT pg_stat_get_xact_numscans('keyed_key'::regclass) > 1000 AS used_the_index;
COMMIT;

-- Three dimensions.
SELECT key, x, y, z, array(SELECT sfc_hilbert3_neighbors(key, '(0,0),(4,4)', 10, 14, 1))
FROM generate_series(0, 7) key, sfc_hilbert3_decode(key, '(0,0),(4,4)', 10, 14, 1);
SELECT (SELECT count(*) FROM points WHERE point(x, y) <@ w AND z BETWEEN 8 AND 32) AS brute_force,
       (SELECT count(*) FROM points, sfc_hilbert3_ranges(w, 8, 32, '(0,0),(64,64)', 0, 64, 21)
        WHERE sfc_hilbert3_encode(x, y, z, '(0,0),(64,64)', 0, 64, 21) BETWEEN lo AND hi
          AND point(x, y) <@ w AND z BETWEEN 8 AND 32) AS by_ranges
FROM (VALUES (box '(16,5),(40,32)')) v (w);

SELECT sfc_curve_encode('z-order', 0, 0, '(0,0),(1,1)', 1);
SELECT sfc_curve_encode('hilbert', 1.5, 0, '(0,0),(1,1)', 1);
SELECT sfc_curve_encode('hilbert', 0, 'NaN', '(0,0),(1,1)', 1);
SELECT sfc_curve_encode('hilbert', 0, 0, '(0,0),(1,0)', 1);
SELECT sfc_curve_encode('peano', 0, 0, '(0,0),(1,1)', 20);
SELECT sfc_curve_encode('hilbert', 0, 0, '(0,0)', '(0,1)', '(1,0)', 1);
SELECT sfc_curve_encode('sierpinski', 1, 1, '(0,0)', '(0,1)', '(1,0)', 1);
SELECT sfc_curve_encode('hilbert', 0, 0, '(0,0)', '(1,1)', '(0,1)', '(1,0)', 1);
SELECT sfc_curve_decode('hilbert', 16, '(0,0),(1,1)', 2);
SELECT sfc_curve_path('hilbert', '(0,0),(1,1)', 11);
SELECT sfc_curve_ranges('hilbert', '(0,0),(1,1)', '(0,0),(1,1)', 2, 0);
SELECT sfc_curve_ranges('row', '(0,0),(0.5,1)', '(0,0),(1,1)', 31, 2147483647);
SELECT sfc_hilbert3_encode(0, 0, 0, '(0,0),(1,1)', 1, 0, 1);
SELECT sfc_hilbert3_encode(0, 0, 0, '(0,0),(1,1)', 0, 1, 22);
SELECT sfc_hilbert3_ranges('(0,0),(1,1)', 1, 0, '(0,0),(1,1)', 0, 1, 2);

\set VERBOSITY sqlstate
SELECT sfc_curve_encode('z-order', 0, 0, '(0,0),(1,1)', 1);
SELECT sfc_curve_encode('hilbert', 2, 0, '(0,0),(1,1)', 1);
SELECT sfc_curve_path('hilbert', '(0,0),(1,1)', 11);
