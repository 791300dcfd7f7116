CREATE EXTENSION IF NOT EXISTS sfcindex;

CREATE TABLE places (
    id bigint, name text, country text, population bigint, lon float8, lat float8,
    cell sfc_cell(58) GENERATED ALWAYS AS (sfc_encode(lon, lat)) STORED
);
\copy places (id, name, country, population, lon, lat) FROM pstdin (FORMAT csv, ENCODING utf8)

CREATE INDEX places_cell ON places (cell);
CLUSTER places USING places_cell;
ANALYZE places;
