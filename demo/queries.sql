-- The places, from GeoNames (CC BY 4.0)
SELECT count(*) AS places, count(DISTINCT country) AS countries FROM places;

-- Radius: the largest places within 10 km of the Eiffel Tower
SELECT name, population FROM places
WHERE sfc_dwithin(cell, 2.2945, 48.8584, 10000)
ORDER BY population DESC LIMIT 5;

-- Box: across the antimeridian, from Fiji to Samoa
SELECT name, country, lon, lat FROM places
WHERE cell && sfc_box(170, -20, -170, -10)
ORDER BY name LIMIT 10;

-- Polygon: the largest places on Sicily
SELECT name, population FROM places
WHERE cell && sfc_polygon(polygon '(12.2,38.3), (15.62,38.35), (15.3,36.5), (12.2,37.5)')
ORDER BY population DESC LIMIT 5;

-- Nearest: the five places closest to the North Pole
SELECT name, country, round((cell <-> point(0, 90)) / 1000) AS km FROM places
ORDER BY cell <-> point(0, 90) LIMIT 5;

-- Join: how many places lie within 50 km of each of the five largest
SELECT city.name, near.places
FROM (SELECT * FROM places ORDER BY population DESC LIMIT 5) AS city,
     LATERAL (SELECT count(*) AS places FROM places
              WHERE sfc_dwithin(places.cell, city.cell, 50000)) AS near;

-- Aggregation: the most populous cells of level 10
SELECT sfc_parent(cell, 10) AS cell, count(*) AS places, sum(population) AS people,
       (array_agg(name ORDER BY population DESC))[1] AS largest
FROM places GROUP BY 1 ORDER BY people DESC LIMIT 5;

-- PostGIS: two copies of a table of geography, one with GiST and one with a B-tree
CREATE EXTENSION sfcindex_postgis CASCADE;
CREATE TABLE with_gist AS
    SELECT name, population, ST_MakePoint(lon, lat)::geography AS geog FROM places;
CREATE TABLE with_btree AS TABLE with_gist;
CREATE INDEX gist_index ON with_gist USING gist (geog);
CREATE INDEX btree_index ON with_btree (sfc_key(geog, 2));
CLUSTER with_gist USING gist_index;
CLUSTER with_btree USING btree_index;
ANALYZE with_gist, with_btree;

-- ST_DWithin on GiST
SELECT count(*), sum(population) FROM with_gist
WHERE ST_DWithin(geog, 'POINT(2.2945 48.8584)'::geography, 50000);

-- The same ST_DWithin on the B-tree
SELECT count(*), sum(population) FROM with_btree
WHERE ST_DWithin(geog, 'POINT(2.2945 48.8584)'::geography, 50000);
