-- From PostGIS values to cells and regions.

CREATE FUNCTION sfc_encode(geog geography, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME', 'sfc_encode_shape' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 40;
COMMENT ON FUNCTION sfc_encode(geography, integer) IS
    'the cell that holds a point; null if it is empty';

CREATE FUNCTION sfc_encode(geom geometry, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME', 'sfc_encode_shape' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 40;
COMMENT ON FUNCTION sfc_encode(geometry, integer) IS
    'the cell that holds a point; null if it is empty';

CREATE FUNCTION sfc_enclosing(geog geography) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION sfc_enclosing(geography) IS
    'the smallest cell around a shape; null if it spans roots';

CREATE FUNCTION sfc_region(geog geography) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_region_of_geography' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_region(geography) IS 'a polygon with great-circle edges';

CREATE FUNCTION sfc_region(geom geometry) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_region_of_geometry' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_region(geometry) IS 'a polygon whose edges are straight in lon/lat';

