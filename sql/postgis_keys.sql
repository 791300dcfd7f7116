-- Every call that an index answers, in seeded random queries, against a copy of the table that has
-- none: on sfc_key in many units, and on sfc_encode.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_keys;
SET search_path = postgis_keys, public;
SET jit = off;
\i sql/helpers/postgis.sql
SELECT setseed(0.25);

-- Each world is 360 of its units wide. The last two hold only what sfc_encode takes.
CREATE TABLE worlds (world text, srid int, unit float8, type text, key text);
INSERT INTO worlds VALUES
    ('degrees', 4326, 1, 'geometry', 'sfc_key(g)'), ('metres', 3857, 111319.49, 'geometry', 'sfc_key(g, 2)'),
    ('huge', 0, 1e30, 'geometry', 'sfc_key(g, 2)'), ('tiny', 0, 1e-30, 'geometry', 'sfc_key(g)'),
    ('wgs84', 4326, 1, 'geography', 'sfc_key(g, 2)'), ('clarke', 4267, 1, 'geography', 'sfc_key(g)'),
    ('cells', 4326, 1, 'geometry', 'sfc_encode(g)'), ('geocells', 4326, 1, 'geography', 'sfc_encode(g)');

-- On the axes, on the borders of rings and of the map, and elsewhere.
CREATE TABLE hubs AS SELECT row_number() OVER () AS n, hub FROM (
    SELECT awkward_position() FROM generate_series(1, 8)
    UNION ALL VALUES (point(0, 0)), (point(0, 51.5)), (point(32, 32)), (point(-64, 1)), (point(180, 20)), (point(10, 90))) h (hub);

INSERT INTO places (p)
SELECT position_near(hub, log_between(1e-6, 3)) FROM hubs, generate_series(1, 60)
UNION ALL SELECT hub FROM hubs, generate_series(1, 2)
UNION ALL SELECT point(x, y) FROM generate_series(-176, 176, 16) x, generate_series(-80, 80, 16) y;

CREATE FUNCTION in_world(w worlds, shape geometry) RETURNS geometry LANGUAGE sql
RETURN ST_SetSRID(ST_Scale(shape, w.unit, w.unit), w.srid);

CREATE FUNCTION shape_up_to(largest float8) RETURNS geometry LANGUAGE sql
RETURN some_shape(one_of('{point,point,vertex,segment,line,points,box,notched,hull,hull}'), 'scatter', some_place(),
                  log_between(1e-5, largest));

CREATE TABLE shapes AS SELECT id + 2000 AS id, shape_up_to(3) AS shape FROM generate_series(1, 60) id;

DO $$
DECLARE
    w worlds;
BEGIN
    FOR w IN TABLE worlds LOOP
        EXECUTE format('CREATE TABLE %I (id int, g %s)', w.world, w.type);
        EXECUTE format($q$
            INSERT INTO %I SELECT id, in_world($1, p::geometry) FROM places
            UNION ALL SELECT id, in_world($1, shape) FROM (
                SELECT * FROM shapes
                UNION ALL VALUES (-1, 'POINT(190 10)'::geometry), (-2, 'POINT(180.0000000000005 20)'),
                                 (-3, 'POINT(10 91)'), (-4, 'POINT(-1e6 1e-9)'), (-5, 'LINESTRING EMPTY')
            ) s WHERE $1.key ^@ 'sfc_key'
            UNION ALL VALUES (-6, NULL), (-7, ST_SetSRID('POINT EMPTY'::geometry, $1.srid)),
                             (-8, in_world($1, 'POINT ZM (0 0 0 4)'))$q$, w.world) USING w;
        EXECUTE format('CREATE TABLE %1$s_indexed AS TABLE %1$I; ANALYZE %1$I;
                        CREATE INDEX ON %1$s_indexed (%2$s) WITH (fillfactor = 10); ANALYZE %1$s_indexed;
                        CREATE TABLE %1$s_points (LIKE %1$s_indexed INCLUDING ALL);
                        INSERT INTO %1$s_points SELECT * FROM %1$I WHERE id < 2000; REINDEX TABLE %1$s_points',
                       w.world, w.key);
    END LOOP;
END $$;

-- %1$s and %2$s are the column and the shape, in either order, and %3$s is a distance.
CREATE TABLE calls (type text, call text);
INSERT INTO calls SELECT 'geometry', unnest(ARRAY[
    '%s && %s', '%s @ %s', '%s ~ %s', '%s ~= %s', 'ST_Intersects(%s, %s)', 'ST_Contains(%s, %s)',
    'ST_ContainsProperly(%s, %s)', 'ST_Within(%s, %s)', 'ST_Covers(%s, %s)', 'ST_CoveredBy(%s, %s)', 'ST_Equals(%s, %s)',
    'ST_Touches(%s, %s)', 'ST_Crosses(%s, %s)', 'ST_Overlaps(%s, %s)', 'ST_3DIntersects(%s, %s)',
    'ST_DWithin(%s, %s, %s)', 'ST_DFullyWithin(%s, %s, %s)', 'ST_3DDWithin(%s, %s, %s)',
    'ST_Distance(%s, %s) < %s', '%3$s >= ST_Distance(%1$s, %2$s)', '%s <-> %s', '%s <#> %s', 'ST_Distance(%s, %s)']);
INSERT INTO calls SELECT 'geography', unnest(ARRAY[
    '%s && %s', 'ST_Intersects(%s, %s)', 'ST_Covers(%s, %s)', 'ST_CoveredBy(%s, %s)', 'ST_DWithin(%s, %s, %s)',
    'ST_DWithin(%s, %s, %s, false)', 'ST_Distance(%s, %s) <= %s', '%s <-> %s < %s', '%s <-> %s', 'ST_Distance(%s, %s)']);
INSERT INTO calls SELECT 'cast', unnest(ARRAY[
    '%s::geography && %s::geography', 'ST_DWithin(%s::geography, %s::geography, %s)',
    'ST_Intersects(%s::geography, %s::geography)', 'ST_DistanceSphere(%s, %s) <= %s',
    '%s::geography <-> %s::geography', 'ST_DistanceSphere(%s, %s)']);

-- The distance is often exactly that of some row, and the shape often known only at run time.
CREATE FUNCTION some_query(w worlds, c calls) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    bare geometry := shape_up_to(8);
    shape geometry := in_world(w, bare);
    other geometry := in_world(w, coalesce((SELECT p::geometry FROM places WHERE random() < 0.1
                                            AND ST_DWithin(p::geometry, bare, 3) LIMIT 1), bare));
    distance float8;
    sides text[] := ARRAY['g', format(CASE WHEN random() < 0.7 THEN '%L::%s' ELSE '(SELECT %L::%s)' END, shape, w.type)];
    call text;
BEGIN
    IF c.type = 'geometry' THEN
        distance := ST_Distance(shape, other);
    ELSE
        distance := ST_Distance(shape::geography, other::geography, c.call !~ 'false|Sphere|<->');
    END IF;
    IF random() < 0.5 THEN sides := ARRAY[sides[2], sides[1]]; END IF;
    call := format(c.call, sides[1], sides[2], distance || '::float8');
    RETURN CASE WHEN c.call ~ '(<.>\s\S*|Distance\w*\(%s, %s\))$'
                THEN format('SELECT %s FROM %%s ORDER BY 1 LIMIT %s', call, round(log_between(1, 30)))
                ELSE 'SELECT id FROM %s WHERE ' || call END;
END $$;

CREATE TABLE trials AS
SELECT world, c.type, call, some_query(w, c) AS query
FROM worlds w JOIN calls c ON c.type = w.type OR (c.type = 'cast' AND world IN ('degrees', 'cells')), generate_series(1, 14);

CREATE TABLE wanted AS SELECT *, answer(query, world, may_fail => true) AS wanted FROM trials;
SET enable_seqscan = off;
SET enable_sort = off;
CREATE TABLE outcomes AS
SELECT *, answer(query, world || '_indexed', may_fail => wanted IS NULL) AS got,
       pages_read(query, world || '_indexed') IS NOT NULL AS used_index, pages_read(query, world || '_points') AS pages
FROM wanted;
RESET enable_seqscan;
RESET enable_sort;

-- Where PostGIS itself fails on some row, there is nothing to compare. Pages are counted without the
-- lines and polygons, each size of which takes one more, in an index of 30 pages.
SELECT world, type, count(*) AS queries, avg((wanted IS NOT NULL)::int) > 0.8 AS answered,
       avg((wanted <> '{}')::int) > 0.4 AS finds_rows,
       avg(used_index::int) FILTER (WHERE wanted IS NOT NULL) > 0.97 AS uses_index,
       percentile_disc(0.5) WITHIN GROUP (ORDER BY pages) <= CASE (world, type) WHEN ('degrees'::text, 'cast'::text) THEN 12 ELSE 4 END AS reads_few_pages,
       count(*) FILTER (WHERE CASE WHEN wanted IS NOT NULL THEN NOT is_right(
           query, wanted, got, on_one_row(query, world), CASE WHEN query ~ 'geography|Sphere' THEN 1e-6 ELSE 0 END) END) AS differences
FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;

SELECT type, call AS neglected FROM outcomes GROUP BY 1, 2
HAVING NOT (count(pages) > 0.5 * count(*) AND percentile_disc(0.5) WITHIN GROUP (ORDER BY pages) <= CASE type WHEN 'cast' THEN 12 ELSE 4 END AND bool_or(wanted <> '{}'));
