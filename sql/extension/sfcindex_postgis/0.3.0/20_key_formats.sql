-- The keys of PostGIS values in a format that the caller names. Format 1 is that of sfc_key(value).

CREATE FUNCTION sfc_key(geom geometry, format integer) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geometry' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geometry, integer) IS 'the key of any geometry, in format 1 or 2';

CREATE FUNCTION sfc_key(geog geography, format integer) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geography' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geography, integer) IS 'the key of any geography, in format 1 or 2';

