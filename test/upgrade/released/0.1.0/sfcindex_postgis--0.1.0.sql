\echo Use "CREATE EXTENSION sfcindex_postgis CASCADE" to load this file. \quit

-- The types live in other schemas, which are searched after this extension's own. Refuse to bind
-- C functions to anything that has been put there under their names.
DO $$
DECLARE
    wanted record;
BEGIN
    FOR wanted IN VALUES ('sfc_cell', 'sfcindex'), ('sfc_region', 'sfcindex'),
                         ('geography', 'postgis'), ('geometry', 'postgis') LOOP
        IF NOT EXISTS (
            SELECT FROM pg_catalog.pg_depend d, pg_catalog.pg_extension e
            WHERE d.classid OPERATOR(pg_catalog.=) 'pg_catalog.pg_type'::pg_catalog.regclass
              AND d.objid OPERATOR(pg_catalog.=) pg_catalog.to_regtype(wanted.column1)
              AND d.deptype OPERATOR(pg_catalog.=) 'e'
              AND d.refobjid OPERATOR(pg_catalog.=) e.oid
              AND e.extname OPERATOR(pg_catalog.=) wanted.column2
        ) THEN
            RAISE EXCEPTION 'type "%" of extension "%" is hidden by another of that name',
                wanted.column1, wanted.column2 USING ERRCODE = 'duplicate_object';
        END IF;
    END LOOP;
END $$;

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

