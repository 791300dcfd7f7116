-- Goodchild and Shiren's projection, digit-rule neighbours and chain codes.

CREATE FUNCTION sfc_goodchild_project(lon float8, lat float8)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1;
COMMENT ON FUNCTION sfc_goodchild_project(float8, float8)
    IS 'place of a position in its octant, an equilateral triangle with sides of 1';

CREATE FUNCTION sfc_goodchild_unproject(octant integer, x float8, y float8)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1;
COMMENT ON FUNCTION sfc_goodchild_unproject(integer, float8, float8)
    IS 'position at a place in an octant, as (lon, lat)';

CREATE FUNCTION sfc_goodchild_neighbor(label text, side text)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_goodchild_neighbor(text, text)
    IS 'top, left or right neighbour of a cell of the goodchild grid';

CREATE FUNCTION sfc_goodchild_chain(labels text[])
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sfc_goodchild_chain(text[])
    IS 'chain code of T, L and R steps through neighbouring cells of the goodchild grid';

CREATE FUNCTION sfc_goodchild_walk(label text, chain text)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 ROWS 100;
COMMENT ON FUNCTION sfc_goodchild_walk(text, text)
    IS 'cells of the goodchild grid that a chain code visits, from its start';

