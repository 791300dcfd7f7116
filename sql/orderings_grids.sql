-- The global grids. The unit tests check their geometry; this checks the SQL and the stored labels.
CREATE TEMP TABLE grids AS
SELECT * FROM unnest('{sierpinski, quaternary, dutton, goodchild, fekete, semiquad, diamond,
                       diamond_triangle}'::text[]) grid;

-- These labels must never change.
SELECT grid, sfc_grid_encode(grid, 2.2945, 48.8584, 30) AS paris,
       sfc_grid_encode(grid, -70.6483, -33.4569, 12) AS santiago,
       sfc_grid_encode(grid, 0, 0, 3) AS origin, sfc_grid_encode(grid, 77, -90, 3) AS pole
FROM grids;

CREATE TEMP TABLE cells AS
SELECT grid, label FROM grids, sfc_grid_roots(grid) root, sfc_grid_children(grid, root, 2) label;

SELECT grid, count(*) AS cells,
       bool_and(sfc_grid_encode(grid, center[0], center[1], 2) = label) AS round_trip,
       bool_and(sfc_grid_level(grid, label) = 2) AS level,
       bool_and(label IN (SELECT sfc_grid_children(grid, sfc_grid_parent(grid, label)))) AS child,
       max(cardinality(sfc_grid_vertices(grid, label))) AS corners,
       round(sum(sfc_grid_area(grid, label)) / 1e6) AS square_km
FROM cells, sfc_grid_decode(grid, label) center
GROUP BY grid ORDER BY grid;

SELECT grid, count(*) AS pairs,
       bool_and(label IN (SELECT sfc_grid_neighbors(grid, other))) AS symmetric,
       bool_and(label IN (SELECT sfc_grid_vertex_neighbors(grid, other))) AS share_a_vertex
FROM cells, sfc_grid_neighbors(grid, label) other
GROUP BY grid ORDER BY grid;

SELECT sfc_grid_vertices('dutton', '2.1'), sfc_grid_vertices('diamond', '3.0');
SELECT sfc_grid_parent('semiquad', '0.0212', 1), array(SELECT sfc_grid_children('semiquad', '0.02'));

-- The sierpinski grid is sfc_cell under another name.
SELECT count(*) AS cells,
       bool_and(sfc_grid_decode('sierpinski', label)::text = sfc_decode(cell)::text) AS center,
       bool_and(sfc_grid_area('sierpinski', label) = sfc_area(cell)) AS area,
       bool_and(array(SELECT sfc_grid_neighbors('sierpinski', label)) =
                array(SELECT sfc_label(sfc_neighbors(cell)))) AS neighbors
FROM sfc_roots() root, sfc_children(root, 3) cell, sfc_label(cell) label;

-- Descendants are streamed.
SELECT sfc_grid_children('semiquad', '0.02', 30) LIMIT 2;

-- Goodchild and Shiren: Troy, two points around it, and two in different octants.
SELECT sfc_grid_encode('goodchild', -73.6885, 42.7318, 13) AS troy,
       sfc_grid_enclosing('goodchild', ARRAY[point(-73.6893, 42.7313), point(-73.6877, 42.7323)])
           AS around,
       sfc_grid_enclosing('goodchild', ARRAY[point(-74, 41), point(-122, 38)]) IS NULL AS usa,
       sfc_grid_enclosing('goodchild', '{}') IS NULL AS empty;
SELECT round(p[0] * 32) AS x, round(p[1] * 32 * sqrt(3)) AS y,
       sfc_goodchild_unproject(0, p[0], p[1]) ~= c AS round_trip
FROM sfc_grid_decode('goodchild', '0.3023') c, sfc_goodchild_project(c[0], c[1]) p;
SELECT label, sfc_goodchild_neighbor(label, 'top') AS top,
       sfc_goodchild_neighbor(label, 'LEFT') AS left,
       sfc_goodchild_neighbor(label, 'Right') AS right
FROM unnest('{0.3023, 0.2222, 7.1313}'::text[]) label;
SELECT cells, sfc_goodchild_chain(cells)
FROM (SELECT array(SELECT sfc_goodchild_walk('0.3023', 'rtl ltr'))) AS walk (cells);

-- A chain that is long enough to be stored compressed.
CREATE TEMP TABLE chains AS SELECT repeat('RTLLTR', 2000) AS chain;
SELECT sfc_goodchild_chain(array(SELECT sfc_goodchild_walk('0.3023', chain))) = chain AS same
FROM chains;

-- Bartholdi and Goldsman's Table I.
SELECT grid, round((storage_distance / 256)::numeric, 3) AS distance,
       round(edge_rate::numeric, 3) AS edge, round(vertex_rate::numeric, 3) AS vertex,
       round(jump_rate::numeric, 3) AS jump, round((curve_length / 256)::numeric, 3) AS length,
       round((jump_length / curve_length)::numeric, 3) AS in_jumps,
       round((link_length / 256)::numeric, 3) AS links
FROM (SELECT grid FROM grids WHERE grid <> 'diamond') triangles, sfc_ordering_stats(grid, 8);

-- Pasted text.
SELECT sfc_grid_parent(E' Sierpinski\n', U&'\FEFF\00A0B.011' || E' \r\n');

SELECT sfc_grid_encode('qtm', 0, 0, 1);
SELECT sfc_grid_encode('dutton', 0, 91, 1);
SELECT sfc_grid_encode('dutton', 0, 0, 31);
SELECT sfc_grid_decode('goodchild', '0223022113013');
SELECT sfc_grid_decode('dutton', '0.123');
SELECT sfc_grid_decode('fekete', '07.120');
SELECT sfc_grid_decode('semiquad', '0.31');
SELECT sfc_grid_decode('diamond_triangle', '0.');
SELECT sfc_grid_decode('diamond', '0.' || repeat('1', 1000));
SELECT sfc_grid_parent('dutton', '1.');
SELECT sfc_grid_children('dutton', '1.23', 1);
SELECT sfc_grid_enclosing('dutton', ARRAY[point(0, 0), NULL]);
SELECT sfc_grid_enclosing('dutton', ARRAY[point(1, 1), point(100, 1), point(1, 100)]);
SELECT sfc_goodchild_neighbor('0.1', 'up');
SELECT sfc_goodchild_walk('0.1', 'TLX');
SELECT sfc_goodchild_chain('{0.1, 0.2}');
SELECT sfc_goodchild_unproject(0, 0, 0.5);
SELECT sfc_ordering_stats('diamond', 2);

\set VERBOSITY sqlstate
SELECT sfc_grid_encode('qtm', 0, 0, 1);
SELECT sfc_grid_decode('dutton', '1.4');
SELECT sfc_grid_encode('dutton', 0, 0, -1);
SELECT sfc_ordering_stats('dutton', 11);
