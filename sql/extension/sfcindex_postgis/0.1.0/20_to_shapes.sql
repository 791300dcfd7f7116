-- From cells to PostGIS values.

CREATE FUNCTION sfc_center_geography(cell sfc_cell) RETURNS geography
    AS 'MODULE_PATHNAME', 'sfc_center_shape' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sfc_center_geography(sfc_cell) IS 'the centre of a cell';

CREATE CAST (sfc_cell AS geography) WITH FUNCTION sfc_center_geography(sfc_cell);
COMMENT ON CAST (sfc_cell AS geography) IS 'the centre of a cell';

CREATE FUNCTION sfc_center_geometry(cell sfc_cell) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sfc_center_shape' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sfc_center_geometry(sfc_cell) IS 'the centre of a cell';

CREATE CAST (sfc_cell AS geometry) WITH FUNCTION sfc_center_geometry(sfc_cell);
COMMENT ON CAST (sfc_cell AS geometry) IS 'the centre of a cell';

CREATE FUNCTION sfc_boundary(cell sfc_cell) RETURNS geography
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION sfc_boundary(sfc_cell) IS 'the triangle';

CREATE FUNCTION sfc_boundary_geometry(cell sfc_cell) RETURNS geometry
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION sfc_boundary_geometry(sfc_cell) IS 'the triangle, as it must be drawn on a map';

CREATE FUNCTION sfc_curve(cell sfc_cell, level integer) RETURNS geography
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION sfc_curve(sfc_cell, integer) IS
    'the line through the centres of the descendants at that level';

