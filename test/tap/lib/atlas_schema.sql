-- Every released version must be able to run this file and atlas_rows.sql.
CREATE SCHEMA atlas;
SET search_path = atlas, cells, gis, bridge;

CREATE TABLE places (
    id integer PRIMARY KEY, lon float8, lat float8,
    cell sfc_cell(58) GENERATED ALWAYS AS (sfc_encode(lon, lat)) STORED,
    CHECK (cell && sfc_box(-180, -90, 180, 90)));
CREATE INDEX ON places (cell);
CREATE INDEX ON places USING hash (cell);
CREATE INDEX ON places USING brin (cell);

CREATE TABLE readings (id integer PRIMARY KEY, lon float8, lat float8);
CREATE INDEX ON readings (sfc_encode(lon, lat) DESC)
    WHERE sfc_encode(lon, lat) && 'POLYGON((-60 -60,60 -60,60 60,-60 60))'::sfc_region;
CREATE INDEX ON readings (sfc_grid_encode('fekete', lon, lat, 12));
CREATE INDEX ON readings (sfc_curve_encode('hilbert', lon, lat, '(-180,-90),(180,90)', 20));

CREATE TABLE stations (
    id integer PRIMARY KEY, site geography(Point), spot geometry(Point, 4326),
    cell sfc_cell GENERATED ALWAYS AS (sfc_encode(spot)) STORED);
CREATE INDEX ON stations (sfc_encode(site));
CREATE INDEX ON stations (cell);

CREATE TABLE zones (
    id integer PRIMARY KEY, region sfc_region DEFAULT 'CIRCLE(0 90,1e6)', cover sfc_cell[]);

CREATE TABLE tiles (cell sfc_cell PRIMARY KEY, visits integer) PARTITION BY RANGE (cell);
CREATE TABLE tiles_low PARTITION OF tiles FOR VALUES FROM (MINVALUE) TO ('6b0/5');
CREATE TABLE tiles_high PARTITION OF tiles FOR VALUES FROM ('6b0/5') TO (MAXVALUE)
    PARTITION BY HASH (cell);
CREATE TABLE tiles_even PARTITION OF tiles_high FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE tiles_odd PARTITION OF tiles_high FOR VALUES WITH (MODULUS 2, REMAINDER 1);

CREATE VIEW near_paris AS SELECT id FROM places ORDER BY cell <-> point(2.29, 48.86) LIMIT 10;

CREATE MATERIALIZED VIEW density AS
SELECT sfc_parent(cell, 6) AS cell, count(*), min(cell), sfc_boundary(sfc_parent(cell, 6))
FROM places WHERE cell <@ sfc_region('POLYGON((0 0,80 0,0 80,0 0))'::geography) GROUP BY 1;
CREATE UNIQUE INDEX ON density (cell);
