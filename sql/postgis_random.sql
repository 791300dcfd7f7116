-- Seeded random PostGIS queries through our index, against a copy of the table that has none.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_random;
SET search_path = postgis_random, public;
SET jit = off;
\i sql/helpers/postgis.sql
SELECT setseed(0.125);

CREATE FUNCTION to_geometry(p point) RETURNS geometry LANGUAGE sql AS $$
    SELECT ST_SetSRID(p::geometry, 4326)
$$;

CREATE TABLE hubs AS SELECT awkward_position() AS hub FROM generate_series(1, 16)
UNION ALL VALUES (point(180, 20)), (point(-180, -30)), (point(10, 90)), (point(-70, -90));

-- Clusters, and a grid that puts rows exactly on the borders of shapes made from it.
INSERT INTO places (p) VALUES ('1.1,2.3'::point), ('3.7,1.9')
UNION ALL SELECT position_near(hub, log_between(1e-7, 10)) FROM hubs, generate_series(1, 30)
UNION ALL SELECT point(lon, lat) FROM generate_series(-180, 180, 20) lon, generate_series(-90, 90, 15) lat;
CREATE TABLE plain (id serial, geom geometry, geog geography);
INSERT INTO plain (geom)
VALUES ('SRID=4326;POINT ZM (1.1 2.3 3 4)'::geometry)
UNION ALL SELECT to_geometry(p) FROM places WHERE id > 1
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

CREATE FUNCTION query_shape() RETURNS geometry LANGUAGE sql
RETURN ST_SetSRID(some_shape(one_of('{point,vertex,line,lines,points,holed,polygons,box,hull,polygon}'), 'tangle', some_place(),
                             CASE WHEN random() < 0.5 THEN 25 * random() ELSE log_between(1e-5, 10) END), 4326);

-- Often exactly the distance to some row.
CREATE FUNCTION some_condition(type text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    shape geometry := query_shape();
    other geometry := to_geometry(place_near(ST_GeometryN(ST_Points(shape), 1)::point, log_between(1e-6, 30)));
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
                         CASE WHEN i % 10 = 0 THEN query_shape()
                              ELSE to_geometry(position_near(some_place(), i % 3 * log_between(1e-8, 90))) END,
                         CASE WHEN i % 7 = 0 THEN format('ST_DWithin(geog, %L, 3e6)', to_geometry(some_place())) ELSE 'id %% 9 > 0' END,
                         round(log_between(1, 2000)))
FROM generate_series(1, 300) i;

CREATE TABLE wanted AS SELECT *, answer(query, 'plain') AS wanted FROM trials;
SET enable_seqscan = off;
SET enable_sort = off;
CREATE TABLE outcomes AS
SELECT *, answer(query, name) AS got, pages_read(query, name) IS NOT NULL AS used_index
FROM wanted, unnest('{by_expression, by_column}'::text[]) name;

-- PostGIS has two answers only on geography.
SELECT kind, name, count(*) AS queries, avg(used_index::int) > 0.99 AS uses_index,
       avg((wanted <> '{}')::int) > 0.6 AS finds_rows,
       count(*) FILTER (WHERE NOT is_right(query, wanted, got, CASE kind WHEN 'geography' THEN on_one_row(query, 'plain') END))
           AS differences
FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;

-- The comparer itself refuses a row too few, too many or twice, and a distance out of its order. It
-- excuses a row only if PostGIS does.
SELECT wanted, got, afresh, is_right(query, wanted::float8[], got::float8[], afresh) FROM (VALUES
    ('ids', '{1,2}', '{2,1}', NULL), ('ids', '{1,2}', '{1}', NULL), ('ids', '{1}', '{1,2}', NULL),
    ('ids', '{1}', '{1,2}', 'SELECT WHERE $1 = 2'), ('ids', '{1}', '{1,2}', 'SELECT WHERE $1 = 1'),
    ('ids', '{1,2}', '{1}', 'SELECT WHERE $1 = 2'), ('ids', '{1}', '{1,1}', 'SELECT WHERE $1 = 1'),
    ('ids', '{1}', NULL, NULL), ('ORDER BY', '{1,2}', '{2,1}', NULL), ('ORDER BY', '{1,NULL}', '{1}', NULL)) v (query, wanted, got, afresh);
