-- The global grids, whose cells have text labels.

CREATE FUNCTION sfc_grid_encode(grid text, lon float8, lat float8, level integer)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_grid_encode(text, float8, float8, integer)
    IS 'label of the cell of a global grid that holds a position';

CREATE FUNCTION sfc_grid_decode(grid text, label text)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_grid_decode(text, text)
    IS 'centre of a grid cell, as (lon, lat)';

CREATE FUNCTION sfc_grid_vertices(grid text, label text)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_grid_vertices(text, text)
    IS 'corners of a grid cell, in order round it';

CREATE FUNCTION sfc_grid_area(grid text, label text)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_grid_area(text, text)
    IS 'area of a grid cell in square metres';

CREATE FUNCTION sfc_grid_level(grid text, label text)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sfc_grid_level(text, text)
    IS 'level of a grid cell';

CREATE FUNCTION sfc_grid_parent(grid text, label text)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_grid_parent(text, text)
    IS 'grid cell one level up';

CREATE FUNCTION sfc_grid_parent(grid text, label text, level integer)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_grid_parent(text, text, integer)
    IS 'ancestor of a grid cell at a level';

CREATE FUNCTION sfc_grid_children(grid text, label text)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 ROWS 4;
COMMENT ON FUNCTION sfc_grid_children(text, text)
    IS 'grid cells one level down, in order';

CREATE FUNCTION sfc_grid_children(grid text, label text, level integer)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 ROWS 1000;
COMMENT ON FUNCTION sfc_grid_children(text, text, integer)
    IS 'descendants of a grid cell at a level, in order';

CREATE FUNCTION sfc_grid_roots(grid text)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 ROWS 8;
COMMENT ON FUNCTION sfc_grid_roots(text)
    IS 'cells of level 0 of a grid, in order';

CREATE FUNCTION sfc_grid_neighbors(grid text, label text)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 3;
COMMENT ON FUNCTION sfc_grid_neighbors(text, text)
    IS 'cells across the sides of a grid cell';

CREATE FUNCTION sfc_grid_vertex_neighbors(grid text, label text)
RETURNS SETOF text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 12;
COMMENT ON FUNCTION sfc_grid_vertex_neighbors(text, text)
    IS 'cells that share a vertex with a grid cell, in order';

CREATE FUNCTION sfc_grid_enclosing(grid text, points point[])
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION sfc_grid_enclosing(text, point[])
    IS 'smallest grid cell that holds all the positions; NULL across base faces';

CREATE FUNCTION sfc_ordering_stats(
    ordering text, level integer, OUT storage_distance float8, OUT edge_rate float8,
    OUT vertex_rate float8, OUT jump_rate float8, OUT curve_length float8, OUT jump_length float8,
    OUT link_length float8)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION sfc_ordering_stats(text, integer)
    IS 'locality of an ordering, measured over one base triangle of 4^level cells';

