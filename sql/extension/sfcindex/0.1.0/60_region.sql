-- The type sfc_region, and its cells.

CREATE TYPE sfc_region;

CREATE FUNCTION sfc_region_in(cstring) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_in(cstring) IS 'I/O';

CREATE FUNCTION sfc_region_out(sfc_region) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_out(sfc_region) IS 'I/O';

CREATE FUNCTION sfc_region_recv(internal) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_recv(internal) IS 'I/O';

CREATE FUNCTION sfc_region_send(sfc_region) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_send(sfc_region) IS 'I/O';

-- Coordinates hardly compress, and a compressed polygon would be unpacked for every row.
CREATE TYPE sfc_region (
    INPUT = sfc_region_in, OUTPUT = sfc_region_out,
    RECEIVE = sfc_region_recv, SEND = sfc_region_send,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE sfc_region IS 'a circle, box or polygon on the globe';

CREATE FUNCTION sfc_circle(lon float8, lat float8, metres float8) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_circle(float8, float8, float8) IS
    'everything within a distance of a position';

CREATE FUNCTION sfc_box(west float8, south float8, east float8, north float8) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_box(float8, float8, float8, float8) IS
    'between meridians and parallels; west > east crosses the antimeridian';

CREATE FUNCTION sfc_polygon(ring polygon) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(polygon) IS 'the smaller side of a ring of great-circle edges';

CREATE FUNCTION sfc_polygon(ring text) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_polygon_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(text) IS
    'the same from the text of a polygon, such as an untyped literal';

CREATE FUNCTION sfc_polygon(rings polygon[]) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_polygon_rings' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(polygon[]) IS
    'rings combined even-odd, which gives holes and islands';

CREATE FUNCTION sfc_cover(region sfc_region, max_cells integer DEFAULT 16) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 16 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cover(sfc_region, integer) IS 'cells whose union holds the region';

CREATE FUNCTION sfc_ranges(
    region sfc_region, max_ranges integer DEFAULT 16, OUT lo sfc_cell, OUT hi sfc_cell)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 16 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_ranges(sfc_region, integer) IS
    'ranges of leaves that hold the region, for BETWEEN';

CREATE FUNCTION sfc_fill(region sfc_region, level integer) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_fill(sfc_region, integer) IS
    'every cell of that level that touches the region';

