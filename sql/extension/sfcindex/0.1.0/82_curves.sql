-- The planar curves, whose cells have bigint keys.

-- In a box.

CREATE FUNCTION sfc_curve_encode(curve text, x float8, y float8, bounds box, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 3;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, box, integer)
    IS 'key of the cell that holds a point, on a curve in a box';

CREATE FUNCTION sfc_curve_decode(curve text, key bigint, bounds box, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, box, integer)
    IS 'centre of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_vertices(curve text, key bigint, bounds box, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, box, integer)
    IS 'corners of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_neighbors(curve text, key bigint, bounds box, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 4;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, box, integer)
    IS 'keys across the sides of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_path(curve text, bounds box, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, box, integer)
    IS 'line through the centres of all cells of a curve in a box';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, bounds box, level integer, max_ranges integer DEFAULT 16)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, box, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a box';

-- In the triangle a, b, c.
-- Here max_ranges has no default, which would make a call with four quoted corners ambiguous.

CREATE FUNCTION sfc_curve_encode(
    curve text, x float8, y float8, a point, b point, c point, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 6;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, point, point, point, integer)
    IS 'key of the cell that holds a point, on a curve in a triangle';

CREATE FUNCTION sfc_curve_decode(curve text, key bigint, a point, b point, c point, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, point, point, point, integer)
    IS 'centre of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_vertices(curve text, key bigint, a point, b point, c point, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, point, point, point, integer)
    IS 'corners of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_neighbors(
    curve text, key bigint, a point, b point, c point, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 3;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, point, point, point, integer)
    IS 'keys across the sides of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_path(curve text, a point, b point, c point, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, point, point, point, integer)
    IS 'line through the centres of all cells of a curve in a triangle';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, a point, b point, c point, level integer, max_ranges integer)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 8000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, point, point, point, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a triangle';

-- In the convex quadrilateral a, b, c, d.

CREATE FUNCTION sfc_curve_encode(
    curve text, x float8, y float8, a point, b point, c point, d point, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 6;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, point, point, point, point, integer)
    IS 'key of the cell that holds a point, on a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_decode(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, point, point, point, point, integer)
    IS 'centre of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_vertices(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, point, point, point, point, integer)
    IS 'corners of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_neighbors(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 4;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, point, point, point, point, integer)
    IS 'keys across the sides of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_path(curve text, a point, b point, c point, d point, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, point, point, point, point, integer)
    IS 'line through the centres of all cells of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, a point, b point, c point, d point, level integer, max_ranges integer)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 8000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, point, point, point, point, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a quadrilateral';

