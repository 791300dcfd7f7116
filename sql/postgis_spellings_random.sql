-- Seeded random wrappers, nested, round columns of awkward shapes, against brute force.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_spellings_random;
SET search_path = postgis_spellings_random, public;
SET jit = off;
\i sql/helpers/postgis.sql
SELECT setseed(0.375);

-- Round the antimeridian and beyond it, near the poles, and on the axes.
INSERT INTO places (p)
SELECT hub + point(4 * random() - 2, 0.8 * random() - 0.4)
FROM unnest('{"(180,20)","(-181,-30)","(10,88.5)","(0,0)","(-70,-88.5)","(370,1)"}'::point[]) hub, generate_series(1, 12);

CREATE TABLE sources (name text, type text, srid int, is_valid boolean, key text, kinds text[]);
INSERT INTO sources VALUES
    ('points', 'Point', 4326, false, 'sfc_key(geom, 2)', '{point}'),
    ('web_points', 'Point', 3857, false, 'sfc_key(geom)', '{point}'),
    ('lines', 'LineString', 4326, false, 'sfc_key(geom)', '{line,segment,collapsed}'),
    ('polygons', 'Polygon', 3857, true, 'sfc_key(geom, 2)', '{polygon,holed,box}'),
    ('valid', 'Geometry', 4326, true, 'sfc_key(geom, 2)', '{point,points,lines,polygons,collection,curve}'),
    ('tangles', 'Polygon', 4326, false, 'sfc_key(geom, 2)', '{twisted,holed}');

-- Rows in Web Mercator lie beyond its edges too.
CREATE FUNCTION in_srid(shape geometry, srid int) RETURNS geometry LANGUAGE sql
RETURN ST_SetSRID(CASE srid WHEN 3857 THEN ST_Scale(shape, 111319.49, 4e5) ELSE shape END, srid);

DO $$
DECLARE
    source sources;
BEGIN
    FOR source IN TABLE sources LOOP
        EXECUTE format('CREATE TABLE %I (id serial, geom geometry(%s, %s) CHECK (%s))', source.name, source.type, source.srid,
                       CASE WHEN source.is_valid THEN 'ST_IsValid(geom)' ELSE 'true' END);
        EXECUTE format('INSERT INTO %I (geom) SELECT * FROM (SELECT in_srid(some_shape(one_of($1), $2, p, log_between(1e-3, 0.3)), $3) AS g
                        FROM places OFFSET 0) q WHERE NOT $4 OR ST_IsValid(g) UNION ALL VALUES (NULL), (%L::geometry)', source.name,
                       format('SRID=%s;%s EMPTY', source.srid, replace(source.type, 'Geometry', 'Polygon')))
        USING source.kinds, CASE WHEN source.is_valid THEN 'star' ELSE 'scatter' END, source.srid, source.is_valid;
        EXECUTE format('CREATE INDEX ON %I (%s); ANALYZE %1$I', source.name, source.key);
    END LOOP;
END $$;
CREATE TABLE globe AS
SELECT id, geom::geography(Geometry, 4326) AS geog FROM points UNION ALL SELECT 100 + id, geom::geography(Geometry, 4326) FROM lines WHERE id % 5 = 0;
CREATE INDEX ON globe (sfc_key(geog, 2));
CREATE TABLE cells AS SELECT id, geog::geometry(Point, 4326) AS geom FROM (SELECT id, geog::geometry AS geog FROM globe WHERE id < 100) q;
CREATE INDEX ON cells (sfc_encode(geom));
ANALYZE globe, cells;

CREATE FUNCTION wrap(INOUT operand text, INOUT srid int) LANGUAGE plpgsql AS $$
DECLARE
    unit float8 := CASE srid WHEN 3857 THEN 1e5 ELSE 1 END;
BEGIN
    IF random() < 0.35 THEN
        srid := 4326 + 3857 - srid;
        operand := format('ST_Transform(%s, %s)', operand, srid);
        RETURN;
    END IF;
    operand := format(one_of(ARRAY[
        'ST_Force2D(ST_Force3D(%s))', 'ST_Multi(%s)', 'ST_Reverse(%s)', 'ST_ForceRHR(%s)', '%s::geometry(Geometry, %s)',
        'ST_SetSRID(%s, %s)', 'ST_Transform(%s, %s)', 'ST_Centroid(%s)', 'ST_Centroid(%s)', 'ST_PointOnSurface(%s)',
        'ST_Envelope(%s)', 'ST_StartPoint(%s)', 'ST_EndPoint(%s)', 'ST_PointN(%s, 2)', 'ST_ExteriorRing(%s)',
        'ST_GeometryN(%s, 1)', 'ST_CollectionExtract(%s)', 'ST_Boundary(%s)', 'ST_ConvexHull(%s)',
        'ST_Simplify(%s, %3$s)', 'ST_Expand(%s, %3$s)', 'ST_Buffer(%s, %3$s, 2)', 'ST_Buffer(%s, -%3$s / 9, 2)']),
        operand, srid, unit * log_between(1e-3, 0.5));
END $$;

-- The shape that is searched for lies at, or just beside, what the wrappers make of some row.
CREATE FUNCTION some_query(OUT source text, OUT query text, OUT depth int) LANGUAGE plpgsql AS $$
DECLARE
    operand text;
    srid int;
    aim geometry;
    size float8;
BEGIN
    source := one_of('{points,web_points,lines,polygons,polygons,valid,tangles,globe,cells}');
    operand := CASE source WHEN 'globe' THEN 'geog::geometry' ELSE 'geom' END;
    srid := coalesce((SELECT s.srid FROM sources s WHERE name = source), 4326);
    depth := floor(4 * random());
    FOR i IN 1..depth LOOP
        SELECT * INTO operand, srid FROM wrap(operand, srid);
    END LOOP;
    EXECUTE format('SELECT ST_GeometryN(ST_Points(%s), 1) FROM %I WHERE id = $1', operand, source) INTO aim USING 1 + floor(72 * random());
    size := CASE srid WHEN 3857 THEN 1e5 ELSE 1 END * log_between(1e-6, 2);
    aim := coalesce(aim, in_srid(some_place()::geometry, srid));
    query := format(one_of(ARRAY[
        'SELECT id FROM %%s WHERE %1$s && %2$L::geometry',
        'SELECT id FROM %%s WHERE %1$s @ %3$L::geometry',
        'SELECT id FROM %%s WHERE %1$s ~ %2$L::geometry',
        'SELECT id FROM %%s WHERE %1$s &< %2$L::geometry AND %1$s |&> %2$L::geometry',
        'SELECT id FROM %%s WHERE ST_Intersects(%1$s, %3$L::geometry)',
        'SELECT id FROM %%s WHERE ST_Covers(%1$s, %2$L::geometry)',
        'SELECT id FROM %%s WHERE ST_DWithin(%1$s, %2$L::geometry, %4$s)',
        'SELECT id FROM %%s WHERE ST_Distance(%1$s, %2$L::geometry) / 7 <= %4$s / 7',
        'SELECT id FROM %%s WHERE ST_Distance(%1$s, %3$L::geometry) = 0',
        'SELECT id FROM %%s WHERE ST_DWithin(ST_Transform(%1$s, 4326)::geography, ST_Transform(%2$L::geometry, 4326), 5e4)',
        'SELECT id FROM %%s WHERE ST_DistanceSpheroid(ST_Transform(%1$s, 4326), ST_Transform(%2$L::geometry, 4326)) < 5e4',
        'SELECT id FROM %%s WHERE ST_X(ST_StartPoint(%1$s)) = ST_X(%2$L::geometry) AND ST_Y(ST_StartPoint(%1$s)) >= ST_Y(%2$L::geometry)',
        'SELECT id FROM %%s WHERE ST_Relate(%1$s, %3$L::geometry, ''T********'')',
        'SELECT id FROM %%s WHERE ST_Area(%1$s) >= (%4$s) ^ 2',
        'SELECT id FROM %%s WHERE NOT ST_Intersects(%1$s, ST_Expand(%2$L::geometry, 1e3 * %4$s))',
        'SELECT (%1$s <-> %2$L::geometry) * 0.3 FROM %%s ORDER BY 1 LIMIT 9']),
        operand, aim, ST_Buffer(ST_Translate(aim, size * random(), 0), size, 2), size || '::float8');
EXCEPTION WHEN internal_error THEN
    query := NULL;
END $$;

-- A query that gave rows must give them still.
SET enable_seqscan = off;
CREATE TABLE trials AS
SELECT (q).* FROM (SELECT some_query() AS q FROM generate_series(1, 600) OFFSET 0) queries WHERE (q).query IS NOT NULL;
SET sfcindex.enable_scan = off;
CREATE TABLE wanted AS SELECT *, answer(query, source, true) AS rows FROM trials;
RESET sfcindex.enable_scan;
SELECT source, bool_and(is_right(format(query, source), rows, answer(query, source))) AS agrees,
       count(*) FILTER (WHERE pages_read(query, source) IS NOT NULL AND depth > 0 AND rows <> '{}') >= 10 AS searched
FROM wanted WHERE rows IS NOT NULL GROUP BY 1 ORDER BY 1;

DROP SCHEMA postgis_spellings_random CASCADE;
