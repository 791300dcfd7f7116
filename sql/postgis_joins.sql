-- SfcJoin against the server's own nested loop: every call, every kind of join, in memory and in batches.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_joins;
SET search_path = postgis_joins, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
\i sql/helpers/postgis.sql
SELECT setseed(0.75);
SELECT sfc_key(point(0, 0)) IS NOT NULL AS loads_the_library;

INSERT INTO places (p) SELECT position_near(hub, 3) FROM unnest(ARRAY[point(10, 50), point(0, 0), point(-70, -30)]) hub, generate_series(1, 40);
CREATE FUNCTION any_shape(kinds text[]) RETURNS geometry LANGUAGE sql
RETURN ST_SetSRID(some_shape(one_of(kinds), 'star', place_near(some_place(), 0.5), log_between(0.01, 1.5)), 4326);

CREATE TABLE a AS SELECT id, any_shape('{point,point,point,vertex,points,segment,line,lines,box,hull,polygon,holed,polygons}') AS g,
       nullif(id % 5, 4) * 0.1::float8 AS r FROM generate_series(1, 150) id;
CREATE TABLE b AS SELECT id, any_shape('{point,segment,line,box,notched,polygon,polygon,holed,polygons}') AS g,
       id % 3 * 0.2::float8 AS r FROM generate_series(1, 90) id;
INSERT INTO a SELECT id + 200, g, r FROM b WHERE id % 9 = 0
UNION ALL SELECT id + 300, ST_PointN(ST_ExteriorRing(g), 2), r FROM b WHERE id < 30 AND GeometryType(g) = 'POLYGON'
UNION ALL VALUES (-1, NULL, 1), (-2, 'SRID=4326;POINT EMPTY'::geometry, 1), (-3, 'SRID=4326;POINT ZM (10 50 1 2)', 1);
INSERT INTO b VALUES (-1, NULL, 1), (-2, 'SRID=4326;POLYGON EMPTY', 1), (-3, ST_Buffer(ST_Point(10, 50, 4326), 2, 400), 0.1);
ALTER TABLE a ADD geog geography;
ALTER TABLE b ADD geog geography;
UPDATE a SET geog = g;
UPDATE b SET geog = g WHERE id <> -3;
ANALYZE a, b;

CREATE FUNCTION joins(query text) RETURNS int LANGUAGE sql RETURN agrees(query, node => 'SfcJoin');
CREATE FUNCTION line_of(label text, query text) RETURNS text LANGUAGE sql AS $$
    SELECT max(substring(line FROM label || ': (.*)')) FROM plan_of(query, 'ANALYZE, TIMING OFF') line
$$;

SELECT * FROM plan_of('SELECT a.id, b.id FROM a LEFT JOIN b ON ST_Contains(b.g, a.g) AND a.id <> b.id WHERE coalesce(b.r, 0) < 0.3');

-- Each call, with either table as its first argument. None may be left without a pair.
SELECT call AS finds_nothing
FROM unnest(ARRAY[
    '%s.g && %s.g', '%s.g @ %s.g', '%s.g ~ %s.g', '%s.g ~= %s.g', '%s.g << %s.g', '%s.g |&> %s.g', 'ST_Intersects(%s.g, %s.g)',
    'ST_Contains(%s.g, %s.g)', 'ST_ContainsProperly(%s.g, %s.g)', 'ST_Covers(%s.g, %s.g)', 'ST_Within(%s.g, %s.g)',
    'ST_Equals(%s.g, %s.g)', 'ST_OrderingEquals(%s.g, %s.g)', 'ST_Touches(%s.g, %s.g)', 'ST_Crosses(%s.g, %s.g)',
    'ST_Overlaps(%s.g, %s.g)', 'ST_DWithin(%s.g, %s.g, 0.3)', 'ST_DWithin(%s.g, %s.g, a.r)', 'ST_DWithin(%s.g, %s.g, b.r)',
    'ST_DFullyWithin(%s.g, %s.g, 1)', 'ST_Distance(%s.g, %s.g) < a.r', 'b.r >= %s.g <-> %s.g', 'ST_Intersects(ST_Expand(%s.g, 0.1), %s.g)',
    '%s.geog && %s.geog', 'ST_Intersects(%s.geog, %s.geog)', 'ST_DWithin(%s.geog, %s.geog, 3e4)',
    'ST_DWithin(%s.geog, %s.geog, 1e5 * a.r, false)', 'ST_Distance(%s.geog, %s.geog) <= 1e5 * b.r']) call
WHERE least(joins(format('SELECT a.id, b.id FROM a JOIN b ON ' || call, 'a', 'b')),
            joins(format('SELECT a.id, b.id FROM a JOIN b ON ' || call, 'b', 'a'))) = 0;

-- Cells, and the server's own types.
CREATE TABLE spots AS SELECT id, p, sfc_encode(p, 58 - id % 2 * 44) AS cell, sfc_circle(p[0], p[1], 1e3 * id) AS region, 500.0::float8 * id AS metres,
       circle(p, 0.01 * id) AS disc, box(circle(p, 0.3)) AS square FROM places;
SELECT call, joins('SELECT a.id, b.id FROM spots a JOIN spots b ON ' || call) > 120 AS finds_pairs
FROM unnest(ARRAY['a.cell && b.region', 'b.region @> a.cell', 'a.cell && b.cell', 'sfc_dwithin(a.cell, b.cell, a.metres)',
                  'sfc_dwithin(a.cell, b.p[0], b.p[1], a.metres)', 'a.cell <-> b.p < b.metres', 'a.p <@ b.disc', 'a.square && b.square']) call;

-- Each kind of join, with the larger table on either side, a further condition, and little memory.
CREATE TABLE dots AS SELECT id, CASE WHEN id % 50 > 0 THEN ST_SetSRID(position_near(some_place(), 1)::geometry, 4326) END AS g FROM generate_series(1, 2000) id;
CREATE TABLE plots AS SELECT id, CASE WHEN id % 40 > 0 THEN ST_SetSRID(ST_Expand(position_near(some_place(), 1)::geometry, 0.12), 4326) END AS g, repeat('x', 90) AS note
FROM generate_series(1, 500) id;
ANALYZE dots, plots;
CREATE VIEW kinds AS
SELECT format(form, l, r, 'ST_Intersects(l.g, r.g) AND (l.id + r.id) % 3 > 0') AS query
FROM (VALUES ('dots', 'plots'), ('plots', 'dots')) sides (l, r),
     unnest(ARRAY['SELECT l.id, r FROM %s l JOIN %s r ON %s', 'SELECT l.id, r.id FROM %s l LEFT JOIN %s r ON %s',
                  'SELECT l.id FROM %s l WHERE EXISTS (SELECT FROM %s r WHERE %s)',
                  'SELECT l.id FROM %s l WHERE NOT EXISTS (SELECT FROM %s r WHERE %s)']) form;
CREATE TABLE outcomes AS SELECT query, joins(query) AS found, line_of('Batches', query)::int AS batches FROM kinds;
SELECT found, batches FROM outcomes;
SET work_mem = 64;
SET hash_mem_multiplier = 1;
SELECT line_of('Join Type', query) AS kind, joins(query) = found AS same_rows, line_of('Batches', query)::int > 1 AS is_batched,
       rtrim(line_of('Memory Usage', query), ' kB')::int <= 65 AS is_bounded FROM outcomes;

-- All rows in one spot, and a rescan of a join in batches.
CREATE TABLE crowd AS SELECT id, ST_Point(1, 1) AS g FROM generate_series(1, 900) id;
ANALYZE crowd;
SELECT joins(query), line_of('Batches', query)::int > 1 AS is_batched
FROM unnest(ARRAY['SELECT l.id, r.id FROM crowd l LEFT JOIN crowd r ON l.g && r.g AND l.id % 700 - r.id % 700 IN (699, -698)',
                  'SELECT (SELECT count(*) FROM dots JOIN plots ON ST_Intersects(dots.g, plots.g) AND dots.id % 3 + plots.id % 2 = i) FROM generate_series(1, 2) i']) query;

-- Rows that can have no partner take no memory.
CREATE TABLE voids AS SELECT 'SRID=4326;POINT EMPTY'::geometry AS g, repeat('x', 300) AS note FROM generate_series(1, 500);
ANALYZE voids;
SELECT line_of('Join Type', query) AS kind, line_of('Memory Usage', query) AS memory
FROM unnest(ARRAY['SELECT dots.id, note FROM dots LEFT JOIN voids ON ST_Intersects(dots.g, voids.g)']) query;
RESET work_mem;
RESET hash_mem_multiplier;

-- Near an edge with a far end, PostGIS's rounding decides.
CREATE TABLE wedges AS SELECT ST_MakePolygon(ST_MakeLine(ARRAY[ST_Point(0, 0), ST_Point(3 * far, 0), ST_Point(3 * far, far), ST_Point(0, 0)])) AS g
FROM unnest(ARRAY[1e6, 1e9, 1e12]) far;
CREATE TABLE grazes AS SELECT i, k, ST_Point(i * 0.03, i * 0.01 - 10.0 ^ -k) AS g FROM generate_series(1, 30) i, generate_series(5, 10) k;
ANALYZE wedges, grazes;
SET enable_nestloop = off;
SELECT joins('SELECT i, k, ST_XMax(w.g) FROM grazes p JOIN wedges w ON ' || call) > 0 AS finds_pairs
FROM unnest(ARRAY['ST_Contains(w.g, p.g)', 'ST_Intersects(w.g, p.g)', 'ST_DWithin(w.g, p.g, 1e-9)']) call;
RESET enable_nestloop;

-- Where another condition keeps two SRIDs apart, most probes still meet only their neighbours.
CREATE TABLE mixed AS SELECT id, id % 2 * 4326 AS srid, ST_Point(id % 40, id / 40, id % 2 * 4326) AS g FROM generate_series(1, 800) id;
ANALYZE mixed;
CREATE SEQUENCE tests;
CREATE FUNCTION is_same(a int, b int) RETURNS bool LANGUAGE plpgsql STABLE COST 1 AS 'BEGIN RETURN nextval(''tests'') > 0 AND a = b; END';
SELECT line_of('Join Type', 'SELECT FROM mixed l JOIN mixed r ON is_same(l.srid, r.srid) AND ST_DWithin(l.g, r.g, 1.1)') AS kind;
SELECT currval('tests') < 20 * 800 + 9 * 800 AS is_linear,
       joins('SELECT l.id, r.id FROM mixed l JOIN mixed r ON l.srid - r.srid = 0 AND ST_DWithin(l.g, r.g, 1.1)');

-- Any input will do, and a rescan builds again just when the built rows change.
SET enable_nestloop = off;
SELECT joins(query) FROM unnest(ARRAY[
    'WITH c AS MATERIALIZED (TABLE b) SELECT a.id, c.id FROM a JOIN c ON ST_Intersects(a.g, c.g)',
    'SELECT a.id, i FROM a JOIN generate_series(1, 20) i ON ST_DWithin(a.g, ST_Point(i, 50, 4326), 0.5)',
    'SELECT a.id, n FROM a LEFT JOIN (SELECT id % 7 AS n, ST_Union(ST_Envelope(g)) AS g FROM b WHERE id > 0 GROUP BY 1) u ON a.g && u.g',
    'SELECT a.id, q.one, d.id FROM a LEFT JOIN (SELECT 1 AS one, g FROM b) q ON ST_Intersects(a.g, q.g) LEFT JOIN dots d ON ST_DWithin(q.g, d.g, 0.01)',
    'SELECT i, (SELECT count(*) FROM a JOIN b ON ST_DWithin(a.g, b.g, i * 0.1)) FROM generate_series(0, 3) i',
    'SELECT i, (SELECT count(*) FROM a JOIN b ON ST_DWithin(a.g, b.g, i * b.r)) FROM generate_series(0, 3) i',
    'SELECT i, (SELECT count(*) FROM a RIGHT JOIN b ON a.g && b.g AND a.id % 4 = i WHERE b.id > 9 * i) FROM generate_series(0, 3) i',
    'SELECT i, (SELECT count(a.id) - count(*) FROM a RIGHT JOIN b ON a.g && b.g AND a.id % 4 = i) FROM generate_series(0, 3) i']) query;
RESET enable_nestloop;

-- Odd shapes go to PostGIS, and so do mixed SRIDs, however far apart they lie.
CREATE TABLE odd AS SELECT row_number() OVER () AS id, ST_SetSRID(g, 4326) AS g FROM (
    SELECT unnest('{"POLYGON((8 48,12 52,12 48,8 52,8 48))":"CIRCULARSTRING(9 50,10 51,11 50)":"LINESTRING(10 50,10 50)":"GEOMETRYCOLLECTION(POINT EMPTY,POINT(10 50))":"POINT(1e39 0)"}'::geometry[])
    UNION ALL VALUES (ST_Point('NaN', 'NaN')), (ST_Point('Infinity', 50))) s (g);
ANALYZE odd;
SELECT joins('SELECT dots.id, odd.id FROM dots JOIN odd ON ' || call) > 100 AS finds_pairs
FROM unnest(ARRAY['dots.g && odd.g', 'ST_DWithin(dots.g, odd.g, 0.4)']) call;
SELECT split_part(error_of('SELECT count(*) FROM a JOIN crowd ON ST_Intersects(a.g, ST_Translate(crowd.g, 1e6, 0))'), ' (', 1) ~ 'mixed SRID' AS refuses_mixed_srids;
SELECT error_of('SELECT count(*) FROM a JOIN b ON ST_DWithin(a.g, b.g, b.r - 1)') ~ 'less than zero' AS refuses_negative_distance;

-- Few pairs are left to PostGIS, also of a polygon that is stored out of line.
SELECT line_of('Pairs Rechecked', 'SELECT dots.id FROM dots JOIN b ON ST_Intersects(dots.g, b.g)')::int < 100 AS settles_most;

-- The nearest join, in each of its forms, with filters of either kind and rows without a distance.
SET enable_sort = off;
SELECT joins(query), line_of('Join Type', query) AS kind FROM unnest(ARRAY[
    'SELECT a.id, d FROM a, LATERAL (SELECT dots.g <-> a.g AS d FROM dots ORDER BY 1 LIMIT 3) n',
    'SELECT a.id, (SELECT ST_Distance(b.g, a.g) FROM b ORDER BY ST_Distance(b.g, a.g) LIMIT 1) FROM a',
    'SELECT o.id, d FROM dots o, LATERAL (SELECT i.g <-> o.g AS d FROM dots i WHERE i.id <> o.id AND i.id % 4 = 0 ORDER BY 1 LIMIT 2) n',
    'SELECT a.id, array(SELECT b.g <#> a.g FROM b WHERE id % 10 < 1 ORDER BY 1) FROM a',
    'SELECT a.id, array(SELECT b.g <-> a.g FROM b ORDER BY 1) FROM a',
    'SELECT a.id, round(d) FROM a, LATERAL (SELECT ST_Distance(b.geog, a.geog) AS d FROM b ORDER BY 1 LIMIT 2) n WHERE a.id % 3 = 0',
    'WITH c AS MATERIALIZED (TABLE dots) SELECT a.id, d FROM a, LATERAL (SELECT c.g::geography <-> a.geog AS d FROM c ORDER BY 1 LIMIT 2) n WHERE GeometryType(a.g) = ''POINT''',
    'SELECT o.id, d FROM spots o, LATERAL (SELECT i.cell <-> o.p AS d FROM spots i ORDER BY 1 LIMIT 4) n',
    'SELECT o.id, d FROM spots o, LATERAL (SELECT i.p <-> o.p AS d FROM spots i ORDER BY 1 LIMIT 4) n']) query;

-- Rows that turn out not to fit are sorted for each probe.
SET work_mem = 64;
SELECT joins(query), line_of('Batches', query) AS batches
FROM unnest(ARRAY['SELECT a.id, d FROM a, LATERAL (SELECT dots.g <-> a.g AS d FROM dots WHERE id + 0 = id ORDER BY 1 LIMIT 3) n']) query;
RESET work_mem;

-- A filter that depends on the probe through a subquery does not make the tree be built again.
SELECT joins(query), (SELECT substring(line FROM 'loops=(\d+)') FROM plan_of(query, 'ANALYZE, TIMING OFF') line WHERE line ~ 'Scan on dots') AS builds
FROM unnest(ARRAY['SELECT a.id, d FROM a, LATERAL (SELECT dots.g <-> a.g AS d FROM dots
                   WHERE id % 3 = (SELECT count(*) FROM b WHERE b.id = a.id) ORDER BY 1 LIMIT 1) n']) query;

-- The first two get a tree. There is none for rows that differ for each probe, for a cast of rows that
-- a filter may reject, for a region at which an index would stop, or for values that take too much memory.
CREATE TABLE listed AS TABLE dots;
CREATE INDEX ON listed USING gist (g);
ANALYZE listed;
SET work_mem = 280;
SELECT EXISTS (SELECT FROM plan_of('SELECT d FROM dots o, LATERAL (SELECT ' || query || ' ORDER BY 1 LIMIT 1) n') line WHERE line ~ 'SfcJoin') AS has_tree
FROM unnest(ARRAY['i.g <-> o.g AS d FROM (SELECT g FROM plots OFFSET 0) i', 'i.g <-> o.g AS d FROM listed i',
                  'i.g <-> o.g AS d FROM (SELECT g FROM plots WHERE random() < 0.5 OFFSET 0) i',
                  'i.g <-> o.g AS d FROM (SELECT g FROM plots WHERE id > o.id OFFSET 0) i',
                  'i.g::geography <-> o.g::geography AS d FROM plots i WHERE i.id = o.id',
                  'i.g <-> o.g AS d FROM listed i WHERE ST_Distance(i.g, o.g) < 9',
                  'ST_Force2D(i.g) <-> o.g AS d FROM listed i']) query;
RESET work_mem;
RESET enable_sort;

-- Two processes give the rows of one.
SET max_parallel_workers_per_gather = 1;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SELECT agrees('SELECT dots.id, b.id FROM dots LEFT JOIN b ON ST_Intersects(dots.g, b.g)', node => 'Parallel Seq Scan on dots') >= 2000 AS finds_rows,
       line_of('Join Type', 'SELECT dots.id, b.id FROM dots LEFT JOIN b ON ST_Intersects(dots.g, b.g)') AS kind;
SET max_parallel_workers_per_gather = 0;

-- No function of the join sees a row that a policy hides.
CREATE ROLE regress_join_reader;
GRANT USAGE ON SCHEMA postgis_joins TO regress_join_reader;
GRANT SELECT ON a, b TO regress_join_reader;
ALTER TABLE b ENABLE ROW LEVEL SECURITY;
CREATE POLICY odd_rows ON b USING (id % 2 = 1);
CREATE FUNCTION spy(id int, g geometry) RETURNS geometry LANGUAGE plpgsql IMMUTABLE COST 0.001 AS $$
BEGIN
    ASSERT id % 2 = 1, 'saw a hidden row';
    RETURN g;
END $$;
SET ROLE regress_join_reader;
SELECT joins('SELECT a.id, b.id FROM a JOIN b ON ST_Intersects(a.g, spy(b.id, b.g))') > 0 AS finds_rows,
       joins('SELECT a.id, d FROM a, LATERAL (SELECT spy(b.id, b.g) <-> a.g AS d FROM b ORDER BY 1 LIMIT 1) n') > 0 AS finds_nearest;
RESET ROLE;
DROP OWNED BY regress_join_reader;
DROP ROLE regress_join_reader;

-- An index keeps the joins that read little of it, and the settings turn the node off.
CREATE TABLE many AS SELECT id, ST_Point(id % 200 * 0.1, id / 200 * 0.1 + 40, 4326) AS g FROM generate_series(1, 30000) id;
CREATE INDEX ON many (sfc_key(g, 2));
ANALYZE many;
CREATE FUNCTION uses_join(query text) RETURNS boolean LANGUAGE sql AS $$ SELECT bool_or(line ~ 'SfcJoin') FROM plan_of(query) line $$;
SELECT uses_join('SELECT count(*) FROM plots JOIN many ON ST_Intersects(plots.g, many.g) WHERE plots.id < 20') AS for_few_shapes,
       uses_join('SELECT count(*) FROM many l JOIN many r ON ST_DWithin(l.g, r.g, 0.01)') AS for_all_rows,
       uses_join('SELECT * FROM many l JOIN many r ON ST_DWithin(l.g, r.g, 0.01) LIMIT 5') AS under_a_limit;
SET sfcindex.enable_join = off;
SELECT uses_join('SELECT * FROM a JOIN b ON a.g && b.g');
RESET sfcindex.enable_join;

-- A new connection has no SfcJoin until something loads the library, as any function of ours does.
\connect
SET search_path = postgis_joins, public;
SET ROLE pg_read_all_data;
SELECT uses_join('SELECT * FROM dots JOIN plots ON dots.g && plots.g');
SELECT sfc_key(point(0, 0));
SELECT uses_join('SELECT * FROM dots JOIN plots ON dots.g && plots.g');
