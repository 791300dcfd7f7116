SET search_path = atlas, cells, gis, bridge;
SELECT setseed(0.5);

INSERT INTO places (id, lon, lat)
SELECT id, 360 * random() - 180, asind(2 * random() - 1) FROM generate_series(1, 3000) id
UNION ALL VALUES (-1, 180, 0), (-2, 0, 90), (-3, 0, -90), (-4, 0, 0), (-5, NULL, NULL);

INSERT INTO readings SELECT id, lon, lat FROM places;

INSERT INTO stations (id, site, spot)
SELECT id, ST_Point(lon, lat, 4326), ST_Point(lon, lat, 4326) FROM places;

INSERT INTO zones (id, region) VALUES
    (1, DEFAULT),
    (2, NULL),
    (3, sfc_box(170, -20, -170, -0.1::float8 - 0.2)),
    (4, 'POLYGON((0 0,40 0,40 40,-0 40),(5 5,15 5,1e-300 15))'),
    (5, 'PLANAR POLYGON((-180 -90,180 -90,180 -60))'),
    (6, sfc_polygon(polygon(2000, circle '<(-60,20),25>')));  -- stored out of line
UPDATE zones SET cover = ARRAY(SELECT sfc_cover(region));

INSERT INTO tiles
SELECT sfc_parent(cell, id % 59), count(*) FROM places WHERE id > 0 GROUP BY 1;

REFRESH MATERIALIZED VIEW density;
