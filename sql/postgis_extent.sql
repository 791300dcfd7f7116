-- ST_Extent from the outermost rows of the index.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_extent;
SET search_path = postgis_extent, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SELECT setseed(0.25);

-- The text of a box is rounded, and these numbers are not.
CREATE FUNCTION sides(box box2d) RETURNS float8[] LANGUAGE sql IMMUTABLE
RETURN ARRAY[ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)];

CREATE FUNCTION from_outermost(query text) RETURNS boolean LANGUAGE sql
RETURN agrees(query, node => '(?=SfcScan(?:.|\n)*Outermost Rows Of)') > 0;

CREATE FUNCTION is_exact(rest text) RETURNS boolean LANGUAGE sql
RETURN from_outermost('SELECT sides(ST_Extent(geom)) FROM ' || rest);

CREATE FUNCTION is_offered(query text) RETURNS boolean LANGUAGE sql SET enable_seqscan = off
RETURN EXISTS (SELECT FROM plan_of(query) line WHERE line ~ 'Outermost Rows Of');

-- Of the scan: the pages that it read.
CREATE FUNCTION work_of(rest text, OUT leaves int, OUT heap_pages int) LANGUAGE plpgsql AS $$
DECLARE
    before bigint := pg_stat_get_xact_blocks_fetched(split_part(rest, ' ', 1)::regclass);
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) SELECT ST_Extent(geom) FROM ' || rest INTO plan;
    leaves := plan -> 0 -> 'Plan' -> 'Plans' -> 0 ->> 'Leaf Pages Read';
    heap_pages := pg_stat_get_xact_blocks_fetched(split_part(rest, ' ', 1)::regclass) - before;
END $$;

-- Rows that fill a rectangle, with a distant few that ST_EstimatedExtent would leave out. The planner
-- needs no persuading. The index has some 750 leaves, and the table 250 pages.
CREATE TEMP TABLE t AS
SELECT id, id % 4 AS kind, id % 50 > 0 AS live,
       ST_Point(CASE WHEN id % 10000 = 7 THEN -87 ELSE 9 END + random(), 47 + random(), 4326)::geometry(Point, 4326) AS geom
FROM generate_series(1, 30000) id;
CREATE INDEX t_key ON t (sfc_key(geom, 2)) WITH (fillfactor = 10);
ANALYZE t;
EXPLAIN (COSTS OFF) SELECT ST_Extent(geom) FROM t;
SELECT is_exact('t'), leaves < 250 AS few_leaves, heap_pages < 25 AS few_pages FROM work_of('t');

-- As clients write it.
SELECT from_outermost(query), query FROM unnest(ARRAY[
    'SELECT ST_Extent("geom") FROM "t"',
    'SELECT ST_Extent(geom)::geometry FROM t',
    'SELECT ST_AsText(ST_Extent(geom::geometry)) FROM t',
    'SELECT ST_XMin(ST_Extent(geom)), ST_YMax(ST_Extent(geom)) FROM t',
    'SELECT ST_XMin(e), ST_XMax(e) FROM (SELECT ST_Extent(g) FROM (SELECT geom FROM t) v (g)) q (e)',
    'SELECT ST_Extent(geom) FROM t WHERE geom IS NOT NULL',
    'SELECT ST_Extent(geom) FROM t WHERE live',
    'SELECT 1 FROM t HAVING ST_XMin(ST_Extent(geom)) < 0',
    'SELECT (SELECT ST_XMin(ST_Extent(t.geom))), rank() OVER () FROM t',
    'SELECT ST_DumpPoints(ST_Extent(geom)) FROM t']) query;

-- Any other use of the rows needs them all, and a filter must be safe to skip and to repeat.
SET enable_seqscan = off;
SELECT query AS wrongly_offered FROM unnest(ARRAY[
    'SELECT ST_Extent(geom), count(*) FROM t',
    'SELECT ST_Extent(geom) FROM t HAVING count(*) > 9',
    'SELECT ST_Extent(geom), (SELECT max(t.id)) FROM t',
    'SELECT ST_Extent(geom), ST_Extent(ST_Rotate(geom, 1)) FROM t',
    'SELECT ST_Extent(ST_Rotate(geom, 1)) FROM t',
    'SELECT ST_3DExtent(geom) FROM t',
    'SELECT ST_Collect(geom) FROM t',
    'SELECT ST_Extent(geom) FILTER (WHERE kind = 1) FROM t',
    'SELECT ST_Extent(geom ORDER BY id) FROM t',
    'SELECT ST_Extent(geom) OVER () FROM t',
    'SELECT ST_Extent(geom) FROM t GROUP BY kind',
    'SELECT ST_Extent(geom) FROM t GROUP BY ROLLUP (kind)',
    'SELECT ST_Extent(geom) FROM t JOIN generate_series(1, 9) i ON i = id',
    'SELECT ST_Extent(geom) FROM t WHERE id IN (SELECT generate_series(1, 9))',
    'SELECT ST_Extent(geom) FROM (SELECT geom FROM t LIMIT 9) q',
    'SELECT ST_Extent(geom) FROM t TABLESAMPLE BERNOULLI (50)',
    'SELECT ST_Extent(geom) FROM t WHERE random() < 0.99',
    'SELECT ST_Extent(geom) FROM t WHERE id NOT IN (SELECT 9 * random())']) query
WHERE is_offered(query);

-- A namesake is not PostGIS's.
CREATE AGGREGATE ST_Extent(geometry) (sfunc = ST_CombineBBox, stype = box3d);
SELECT is_offered('SELECT postgis_extent.ST_Extent(geom) FROM t') AS namesake,
       is_offered('SELECT public.ST_Extent(geom) FROM t') AS own;
DROP AGGREGATE postgis_extent.ST_Extent(geometry);

-- Conditions. The last filters reject more rows than a search from one side will fetch.
SELECT is_exact('t WHERE ' || clause), clause FROM unnest(ARRAY[
    'geom && ST_MakeEnvelope(9.2, 47.1, 9.9, 47.9, 4326)',
    'ST_DWithin(geom, ST_Point(9.5, 47.5, 4326), 0.45) AND live',
    'ST_DWithin(geom::geography, ST_Point(9.5, 47.5)::geography, 4e4)',
    'kind = 3', '(SELECT true)', 'abs(ST_X(geom) - 9.5) + abs(ST_Y(geom) - 47.5) < 0.1', 'id < 0']) clause;
SELECT heap_pages < 50 AS few_pages FROM work_of('t WHERE geom && ST_MakeEnvelope(9.27, 47.27, 9.73, 47.73, 4326)');
SELECT from_outermost('SELECT k, (SELECT sides(ST_Extent(geom)) FROM t WHERE kind <> k) FROM generate_series(0, 3) k') AS rescanned;

-- Rows that are gone, or have moved.
BEGIN;
DELETE FROM t WHERE ST_X(geom) < 9.3;
UPDATE t SET geom = ST_Point(9.5, 47.5, 4326) WHERE ST_Y(geom) > 47.9;
INSERT INTO t (geom) VALUES (ST_Point(500, -500, 4326));
SELECT is_exact('t');
ROLLBACK;
SELECT is_exact('t');

-- Other indexes.
DROP INDEX t_key;
CREATE FUNCTION with_index(definition text, query text, OUT is_used boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'CREATE INDEX tried ON few ' || definition;
    is_used := CASE WHEN is_offered(query) THEN from_outermost(query) ELSE false END;
    DROP INDEX tried;
END $$;
CREATE TEMP TABLE few (kind int, live boolean, geom geometry(Point, 4326),
                       key sfc_key GENERATED ALWAYS AS (sfc_key(geom, 2)) STORED);
INSERT INTO few SELECT nullif(kind, 0), live, geom FROM t WHERE id <= 3000;
VACUUM ANALYZE few;
SELECT definition, clause, with_index(definition, 'SELECT sides(ST_Extent(geom)) FROM few WHERE ' || clause)
FROM (VALUES ('(sfc_key(geom) DESC)', 'true'), ('(key)', 'true'), ('(sfc_key(geom)) INCLUDE (geom)', 'true'),
             ('(sfc_key(geom), kind)', 'kind < 3'), ('(kind, sfc_key(geom))', 'kind = 2'),
             ('(kind, sfc_key(geom))', 'kind IN (1, 2)'), ('(kind, sfc_key(geom))', 'true'),
             ('(sfc_key(geom)) WHERE live', 'live'), ('(sfc_key(geom)) WHERE live', 'true'),
             ('(sfc_key(geom::geography))', 'true'), ('(sfc_encode(geom))', 'true')) v (definition, clause);

-- Only some of many small groups are seeded, and the others still count.
CREATE TEMP TABLE days AS SELECT id % 300 AS day, geom FROM t WHERE id <= 9000;
CREATE INDEX ON days (day, sfc_key(geom, 2));
ANALYZE days;
SELECT is_exact('days'), leaves < 300 * 5 AS few_leaves FROM work_of('days');

-- Rows that the user may not see neither count nor hide others, and EXPLAIN does not tell of them.
CREATE ROLE regress_sfc_surveyor;
CREATE TABLE guarded AS SELECT kind, geom FROM few;
CREATE INDEX ON guarded (sfc_key(geom, 2));
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON guarded USING (kind = 1);
GRANT USAGE ON SCHEMA postgis_extent TO regress_sfc_surveyor;
GRANT SELECT (kind) ON guarded TO regress_sfc_surveyor;
SET ROLE regress_sfc_surveyor;
SELECT error_of('SELECT ST_Extent(geom) FROM guarded');
RESET ROLE;
GRANT SELECT (geom) ON guarded TO regress_sfc_surveyor;
BEGIN;
REVOKE EXECUTE ON FUNCTION sfc_key(geometry, int), ST_CombineBBox(box3d, geometry) FROM PUBLIC;
SET LOCAL ROLE regress_sfc_surveyor;
SELECT is_exact('guarded'), ST_XMin(ST_Extent(geom)) > 0 AS without_the_distant_row FROM guarded;
SELECT line FROM plan_of('SELECT ST_Extent(geom) FROM guarded', 'ANALYZE') line WHERE line ~ 'Removed|Rejected|Read';
ROLLBACK;

-- Partitions at two depths, of which one has its columns in another order and one lacks the index.
CREATE TEMP TABLE parted (kind int, live boolean, geom geometry) PARTITION BY LIST (kind);
CREATE TEMP TABLE parted_1 (geom geometry, live boolean, kind int);
ALTER TABLE parted ATTACH PARTITION parted_1 FOR VALUES IN (1);
CREATE TEMP TABLE parted_2 PARTITION OF parted FOR VALUES IN (2);
CREATE TEMP TABLE parted_3 (live boolean, geom geometry, kind int) PARTITION BY LIST (live);
CREATE TEMP TABLE parted_3_all PARTITION OF parted_3 DEFAULT;
ALTER TABLE parted ATTACH PARTITION parted_3 DEFAULT;
INSERT INTO parted SELECT kind, live, geom FROM few;
CREATE INDEX ON parted_1 (sfc_key(geom));
CREATE INDEX ON parted_3 (sfc_key(geom, 2));
SELECT line FROM plan_of('SELECT ST_Extent(geom) FROM parted') line WHERE line !~ 'Disabled';
SELECT is_exact('parted'), is_exact('parted WHERE kind = (SELECT 1)') AS pruned,
       is_exact('(SELECT geom FROM guarded UNION ALL SELECT geom FROM parted_1) u') AS united;
SET enable_partitionwise_aggregate = on;
SELECT is_exact('parted');
RESET enable_partitionwise_aggregate;

-- Every kind of shape, in both formats and at any scale. Each round takes away the outermost rows, so
-- that others decide the answer.
CREATE TEMP TABLE shapes (id int, geom geometry);
CREATE FUNCTION peel(format int, scale float8, shift float8, OUT rounds int) LANGUAGE plpgsql AS $$
DECLARE
    box float8[];
BEGIN
    TRUNCATE shapes;
    EXECUTE format('CREATE INDEX peeled ON shapes (sfc_key(geom, %s)) WITH (fillfactor = 10)', format);
    INSERT INTO shapes
    SELECT id, ST_SetSRID(ST_Affine(
        (ARRAY['POINT(0 0)', 'POINT Z(0 0 9)', 'LINESTRING(-1 0,1 0)', 'LINESTRING M(0 -1 5,0.01 1 5,0 0 5)',
               'POLYGON((-1 -1,1 0,0 1,-1 -1))', 'POLYGON((0 0,1 0,0 1,0 0),(-9 -9,-8 -9,-9 -8,-9 -9))',
               'CIRCULARSTRING(-0.5 0,0.9 1,0.5 0)', 'CURVEPOLYGON(CIRCULARSTRING(-1 0,1 0,-1 0))',
               'GEOMETRYCOLLECTION(POINT EMPTY,POINT(1 1))', 'MULTIPOINT(-1 1)', 'TRIANGLE((0 0,1 0,0 1,0 0))',
               'LINESTRING(9 9,NaN NaN,0 0,1 1)', 'POLYGON EMPTY', 'MULTIPOINT(EMPTY)', NULL]::geometry[])[1 + id % 15],
        size, 0, 0, size, scale * (shift + random()), scale * (random() - shift)), id % 2 * 4326)
    FROM (SELECT id, scale * log_between(1e-7, 0.03) FROM generate_series(1, 900) id) s (id, size);
    UPDATE shapes SET geom = postgis_dropbbox(geom) WHERE id % 7 = 0 AND id % 15 <> 11;
    FOR round IN 1..6 LOOP
        rounds := coalesce(rounds, 0) + is_exact('shapes')::int;
        box := (SELECT sides(ST_Extent(geom)) FROM shapes);
        DELETE FROM shapes WHERE box && sides(box3d(geom));
    END LOOP;
    DROP INDEX peeled;
END $$;
SELECT format, scale, shift, peel(format, scale, shift) AS exact_rounds
FROM (VALUES (1, 1::float8, -0.5), (2, 1, -0.5), (1, 1e3, 4e3), (2, 1e3, 4e3), (2, 1e-9, 1), (2, 1e30, 3)) v (format, scale, shift);

CREATE INDEX ON shapes (sfc_key(geom, 2)) WITH (fillfactor = 10);
CREATE FUNCTION refill(query text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE shapes;
    EXECUTE 'INSERT INTO shapes (geom) ' || query;
    REINDEX TABLE shapes;
END $$;

-- Without any box, the extent is null.
SELECT is_exact('shapes') FROM refill('SELECT NULL::geometry WHERE false');
SELECT is_exact('shapes') FROM refill($$SELECT unnest('{POINT EMPTY:NULL:MULTIPOINT(EMPTY)}'::geometry[])$$);

-- Keys cannot tell these rows apart: on a grid, the sides differ in their last bits.
SELECT is_exact('shapes') AS grid FROM refill(
    'SELECT ST_Point(5 + i % 70 / 10.0 + 1e-13 * random(), 45 + i / 70 / 10.0 + 1e-13 * random()) FROM generate_series(0, 4899) i');
SELECT is_exact('shapes') AS pile FROM refill('SELECT ST_Point(3.3 + 1e-13 * random(), 3.3) FROM generate_series(1, 3000)');

-- Every leaf may have the westmost row of a line, so the searches from the sides give up.
SELECT FROM refill('SELECT ST_Point(3.3 + 1e-13 * random(), random()) FROM generate_series(1, 12000)');
SELECT is_exact('shapes') AS line, leaves < 2 * pg_relation_size('shapes_sfc_key_idx') / 8192 AS under_two_passes
FROM work_of('shapes');

-- Rows without a place count. PostGIS forgets every row before a NaN, so those are given first.
SELECT FROM refill($$VALUES ('POINT(1 2)'::geometry), ('POINT(3 4)'), (ST_Point('-Infinity', 3)), ('LINESTRING(2 2,2 1e300)')$$);
SELECT is_exact('shapes'), sides(ST_Extent(geom)) FROM shapes;
SELECT FROM refill($$VALUES ('POINT(1 2)'::geometry), (ST_Point('NaN', 9)), ('POINT(3 4)')$$);
SELECT sides(ST_Extent(geom)), sides(ST_Extent(geom)) = (SELECT sides(ST_Extent(geom ORDER BY ST_X(geom) DESC)) FROM shapes) AS as_if_first
FROM shapes;

-- These vertices were rounded, and their stored boxes were not. One such row on a side gives the others
-- away, such as the last, whose box is well inside.
SELECT FROM refill($$SELECT ST_QuantizeCoordinates(ST_MakeEnvelope(x, 100.7, x + 0.01, 100.71), digits)
                     FROM (VALUES (100.3, 0), (100.6, 9), (110.9, 9)) v (x, digits)
                     UNION ALL SELECT ST_QuantizeCoordinates(ST_MakeEnvelope(105.3, 100.703, 105.301, 100.704), -2)$$);
SELECT is_exact('shapes'), ST_YMin(ST_Extent(geom)) < 100.5 AS has_the_last FROM shapes;

RESET search_path;
DROP SCHEMA postgis_extent CASCADE;
DROP OWNED BY regress_sfc_surveyor;
DROP ROLE regress_sfc_surveyor;
