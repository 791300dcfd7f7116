\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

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

-- The keys of PostGIS values.

CREATE FUNCTION sfc_key(geom geometry) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geometry' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geometry) IS 'the key of any geometry, in the plane';

CREATE FUNCTION sfc_key(geog geography) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_geography' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(geography) IS 'the key of any geography, on the globe';

-- This script runs as a superuser, for a user who may own the schemas that it searches. So the
-- names of the types above may have led to that user's decoys, even to ones made a moment ago.
-- By now they are bound by OID, and nothing is committed: refuse unless each is the real one.
-- Only a superuser can make a base type, and no user can rename one. A type that this
-- transaction's snapshot cannot see counts as a decoy.
DO $$
DECLARE
    decoy pg_catalog.text;
BEGIN
    SELECT pg_catalog.format_type(used.refobjid, NULL) INTO decoy
    FROM pg_catalog.pg_extension e
    JOIN pg_catalog.pg_depend member
      ON member.refclassid OPERATOR(pg_catalog.=) e.tableoid
     AND member.refobjid OPERATOR(pg_catalog.=) e.oid
     AND member.deptype OPERATOR(pg_catalog.=) 'e'
    JOIN pg_catalog.pg_depend used
      ON used.classid OPERATOR(pg_catalog.=) member.classid
     AND used.objid OPERATOR(pg_catalog.=) member.objid
    WHERE e.extname OPERATOR(pg_catalog.=) 'sfcindex_postgis'
      AND used.refclassid OPERATOR(pg_catalog.=) 'pg_catalog.pg_type'::pg_catalog.regclass
      AND NOT EXISTS (
          SELECT FROM pg_catalog.pg_type t, pg_catalog.pg_depend d, pg_catalog.pg_extension home
          WHERE t.oid OPERATOR(pg_catalog.=) used.refobjid
            AND t.typtype OPERATOR(pg_catalog.=) 'b'
            AND d.classid OPERATOR(pg_catalog.=) t.tableoid
            AND d.objid OPERATOR(pg_catalog.=) t.oid
            AND d.deptype OPERATOR(pg_catalog.=) 'e'
            AND d.refobjid OPERATOR(pg_catalog.=) home.oid
            AND home.extname OPERATOR(pg_catalog.=) ANY ('{sfcindex, postgis}'::pg_catalog.name[]));
    IF FOUND THEN
        RAISE EXCEPTION 'type % hides the type of that name of sfcindex or PostGIS', decoy
            USING ERRCODE = 'duplicate_object', HINT = 'Rename it, or choose another schema.';
    END IF;
END $$;
