-- The keys of PostGIS values.

CREATE FUNCTION sfc_key(geom geometry) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geometry' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geometry) IS 'the key of any geometry, in the plane';

CREATE FUNCTION sfc_key(geog geography) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geography' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geography) IS 'the key of any geography, on the globe';

