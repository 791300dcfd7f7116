-- The three-dimensional Hilbert curve.

CREATE FUNCTION sfc_hilbert3_encode(
    x float8, y float8, z float8, bounds box, z_min float8, z_max float8, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sfc_hilbert3_encode(float8, float8, float8, box, float8, float8, integer)
    IS 'key of the cell that holds a point, on the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_decode(
    key bigint, bounds box, z_min float8, z_max float8, level integer, OUT x float8, OUT y float8,
    OUT z float8)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_hilbert3_decode(bigint, box, float8, float8, integer)
    IS 'centre of a cell of the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_neighbors(
    key bigint, bounds box, z_min float8, z_max float8, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50 ROWS 6;
COMMENT ON FUNCTION sfc_hilbert3_neighbors(bigint, box, float8, float8, integer)
    IS 'keys across the faces of a cell of the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_ranges(
    query box, query_z_min float8, query_z_max float8, bounds box, z_min float8, z_max float8,
    level integer, max_ranges integer DEFAULT 16)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20000 ROWS 16;
COMMENT ON FUNCTION sfc_hilbert3_ranges(box, float8, float8, box, float8, float8, integer, integer)
    IS 'key ranges that hold every point of a window, on the three-dimensional Hilbert curve';

