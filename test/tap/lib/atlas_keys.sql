-- Every released version from 0.2.0 on must be able to run this file.
SET search_path = atlas, cells, gis, bridge;

CREATE TABLE marks (id integer, key sfc_key, geom geometry, geog geography, p point, PRIMARY KEY (key, id))
    PARTITION BY RANGE (key);
CREATE TABLE marks_low PARTITION OF marks FOR VALUES FROM (MINVALUE) TO ('a160000000000000');
CREATE TABLE marks_high PARTITION OF marks FOR VALUES FROM ('a160000000000000') TO (MAXVALUE);
CREATE INDEX ON marks USING hash (key);
CREATE INDEX ON marks (sfc_key(geom));
CREATE INDEX ON marks (sfc_key(geog));
CREATE INDEX ON marks (sfc_key(p) DESC);

INSERT INTO marks
SELECT id, sfc_key(geom), geom, geom, point(lon, lat)
FROM places, ST_Point(lon, lat, 4326) spot,
     LATERAL (SELECT CASE WHEN id % 3 = 0 THEN ST_Expand(spot, 0.1 ^ (id % 7)) ELSE spot END) shape (geom)
WHERE id > 0 AND abs(lon) < 179 AND abs(lat) < 89;
