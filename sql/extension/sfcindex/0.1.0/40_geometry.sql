-- Between cells and places.

CREATE FUNCTION sfc_encode(lon float8, lat float8, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_encode(float8, float8, integer) IS 'the cell that holds a position';

CREATE FUNCTION sfc_encode(lonlat point, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME', 'sfc_encode_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_encode(point, integer) IS 'the cell that holds a position';

CREATE FUNCTION sfc_decode(cell sfc_cell) RETURNS point
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_decode(sfc_cell) IS 'the centre, as (lon, lat)';

CREATE FUNCTION sfc_vertices(cell sfc_cell) RETURNS point[]
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sfc_vertices(sfc_cell) IS
    'the three vertices; the curve enters at the first and leaves at the last';

CREATE FUNCTION sfc_area(cell sfc_cell) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_area(sfc_cell) IS 'the area in square metres';

CREATE FUNCTION sfc_level_for(metres float8) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sfc_level_for(float8) IS 'the coarsest level whose sides are at most that long';

CREATE FUNCTION sfc_neighbors(cell sfc_cell) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 30 ROWS 3;
COMMENT ON FUNCTION sfc_neighbors(sfc_cell) IS 'the three cells across the sides';

CREATE FUNCTION sfc_vertex_neighbors(cell sfc_cell) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 14;
COMMENT ON FUNCTION sfc_vertex_neighbors(sfc_cell) IS 'the cells that share a vertex';

