-- Seeded random PostGIS queries through our index, against a copy of the table that has none.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_random;
SET search_path = postgis_random, public;
SET jit = off;
SELECT setseed(0.125);

CREATE FUNCTION to_geometry(p point) RETURNS geometry LANGUAGE sql AS $$
    SELECT ST_SetSRID(p::geometry, 4326)
$$;

CREATE TABLE hubs AS SELECT awkward_position() AS hub FROM generate_series(1, 16)
UNION ALL VALUES (point(180, 20)), (point(-180, -30)), (point(10, 90)), (point(-70, -90));

-- Clusters, and a grid that puts rows exactly on the borders of shapes made from it.
CREATE TABLE plain (id serial, geom geometry, geog geography);
INSERT INTO plain (geom)
VALUES ('SRID=4326;POINT ZM (1.1 2.3 3 4)'::geometry), ('SRID=4326;POINT(3.7 1.9)')
UNION ALL SELECT to_geometry(position_near(hub, log_between(1e-7, 10))) FROM hubs, generate_series(1, 30)
UNION ALL SELECT ST_Point(lon, lat, 4326) FROM generate_series(-180, 180, 20) lon, generate_series(-90, 90, 15) lat
UNION ALL VALUES (NULL), ('SRID=4326;POINT EMPTY'::geometry);
UPDATE plain SET geog = geom;
VACUUM FULL plain;

CREATE TABLE by_expression AS TABLE plain;
CREATE INDEX ON by_expression (sfc_encode(geog)) WITH (fillfactor = 10);
CREATE INDEX ON by_expression (sfc_encode(geom)) WITH (fillfactor = 10);
CREATE TABLE by_column (LIKE plain,
    geog_cell sfc_cell(20) GENERATED ALWAYS AS (sfc_encode(geog)) STORED,
    geom_cell sfc_cell GENERATED ALWAYS AS (sfc_encode(geom, 9)) STORED);
INSERT INTO by_column TABLE plain;
CREATE INDEX ON by_column (geog_cell);
CREATE INDEX ON by_column (geom_cell);
ANALYZE plain, by_expression, by_column;

-- A row's own point, or a point nearby.
CREATE FUNCTION some_point(center geometry DEFAULT NULL, degrees float8 DEFAULT 0) RETURNS geometry
LANGUAGE plpgsql AS $$
DECLARE
    p geometry := coalesce(center, (SELECT ST_Force2D(geom) FROM plain WHERE id = (SELECT 1 + floor(849 * random()))));
BEGIN
    IF center IS NOT NULL AND random() < 0.3 THEN
        RETURN (SELECT ST_Force2D(geom) FROM plain WHERE id <= 849 ORDER BY geom <-> p, id OFFSET floor(8 * random()) LIMIT 1);
    END IF;
    RETURN to_geometry(position_near(p::point, degrees));
END $$;

-- Rings are drawn at random, so many cross themselves and each other.
CREATE FUNCTION some_shape() RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
    center geometry := some_point();
    size float8 := CASE WHEN random() < 0.5 THEN 25 * random() ELSE log_between(1e-5, 10) END;
    lines geometry[] := array(
        SELECT ST_MakeLine(array(SELECT some_point(center, size) FROM generate_series(1, n)))
        FROM (SELECT 3 + floor(12 * random() ^ 3)::int AS n FROM generate_series(1, 2)) counts);
    rings geometry[] := array(SELECT ST_AddPoint(l, ST_StartPoint(l)) FROM unnest(lines) l);
BEGIN
    RETURN CASE floor(10 * random())
        WHEN 0 THEN center
        WHEN 1 THEN some_point(center, size)
        WHEN 2 THEN lines[1]
        WHEN 3 THEN ST_Collect(lines)
        WHEN 4 THEN ST_Points(lines[1])
        WHEN 5 THEN ST_MakePolygon(rings[1], rings[2:])
        WHEN 6 THEN ST_Collect(ST_MakePolygon(rings[1]), ST_MakePolygon(rings[2]))
        WHEN 7 THEN ST_Envelope(lines[1])
        WHEN 8 THEN ST_ConvexHull(lines[1])
        ELSE ST_MakePolygon(rings[1]) END;
END $$;

-- Often exactly the distance to some row.
CREATE FUNCTION some_condition(type text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    shape geometry := some_shape();
    other geometry := some_point(ST_GeometryN(ST_Points(shape), 1), log_between(1e-6, 30));
    spheroid boolean := random() < 0.6;
    sides text[] := ARRAY[left(type, 4), format('%L::%s', shape, type)];
    test text;
BEGIN
    IF random() < 0.5 THEN sides := ARRAY[sides[2], sides[1]]; END IF;
    IF random() < 0.4 THEN
        test := CASE type
            WHEN 'geography' THEN format('ST_DWithin(%%s, %%s, %s, %L)', ST_Distance(shape::geography, other, spheroid), spheroid)
            ELSE format('ST_DWithin(%%s, %%s, %s)', ST_Distance(shape, other)) END;
    ELSE
        test := (ARRAY['ST_Intersects(%s, %s)', 'ST_Covers(%s, %s)', 'ST_CoveredBy(%s, %s)',
                       'ST_Contains(%s, %s)', 'ST_Within(%s, %s)', '%s && %s'])
                [1 + floor(random() * CASE type WHEN 'geography' THEN 3 ELSE 6 END)];
    END IF;
    RETURN format(test, VARIADIC sides);
END $$;

CREATE TABLE trials (kind text, query text);
INSERT INTO trials
SELECT type, 'SELECT id FROM %s WHERE ' || some_condition(type)
FROM unnest('{geography, geometry}'::text[]) type, generate_series(1, 1000);
INSERT INTO trials
SELECT 'nearest', format('SELECT geog <-> %L::geography FROM %%s WHERE %s ORDER BY 1 LIMIT %s',
                         CASE WHEN i % 10 = 0 THEN some_shape() ELSE some_point(NULL, i % 3 * log_between(1e-8, 90)) END,
                         CASE WHEN i % 7 = 0 THEN format('ST_DWithin(geog, %L, 3e6)', some_point()) ELSE 'id %% 9 > 0' END,
                         round(log_between(1, 2000)))
FROM generate_series(1, 300) i;

CREATE FUNCTION answer(query text, source text, OUT result float8[]) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT array(%s)', format(query, source)) INTO result;
END $$;

-- PostGIS answers the first row of a query by one method and later rows by another, and for
-- geography the two can disagree: exactly on an edge, at an edge's antipode, or in a stray hole.
-- There, and only there, either of its answers will do.
CREATE FUNCTION same_rows(query text, wanted float8[], got float8[]) RETURNS boolean LANGUAGE sql AS $$
    SELECT cardinality(got) = (SELECT count(DISTINCT id) FROM unnest(got) id) AND NOT EXISTS (
        SELECT FROM (SELECT * FROM unnest(wanted) w (id) FULL JOIN unnest(got) g (id) USING (id)
                     WHERE w.id IS NULL OR g.id IS NULL OFFSET 0) differing
        WHERE query !~ 'geography' OR (id = ANY (got)) <>
              (id = ANY (answer(query, format('(SELECT * FROM plain WHERE id = %s OFFSET 0) alone', id)))))
$$;

CREATE TABLE wanted AS SELECT *, answer(query, 'plain') AS wanted FROM trials;
SET enable_seqscan = off;
SET enable_sort = off;
CREATE TABLE outcomes AS
SELECT *, answer(query, name) AS got,
       EXISTS (SELECT FROM plan_of(format(query, name)) line
               WHERE line ~ CASE kind WHEN 'nearest' THEN 'Order By:' ELSE 'SfcScan' END) AS used_index
FROM wanted, unnest('{by_expression, by_column}'::text[]) name;

SELECT kind, name, count(*) AS queries, avg(used_index::int) > 0.99 AS uses_index,
       avg((wanted <> '{}')::int) > 0.6 AS finds_rows,
       count(*) FILTER (WHERE NOT CASE kind WHEN 'nearest' THEN got = wanted ELSE same_rows(query, wanted, got) END)
           AS differences
FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;
