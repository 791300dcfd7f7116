-- The cell tree and the curve.

CREATE FUNCTION sfc_level(cell sfc_cell) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_level(sfc_cell) IS 'the level, from 0 to 58';

CREATE FUNCTION sfc_label(cell sfc_cell) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sfc_label(sfc_cell) IS 'the root in hex, a dot, and the path in binary';

CREATE FUNCTION sfc_parent(cell sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_parent(sfc_cell) IS 'the cell one level up';

CREATE FUNCTION sfc_parent(cell sfc_cell, level integer) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_parent(sfc_cell, integer) IS 'the ancestor at that level';

CREATE FUNCTION sfc_children(cell sfc_cell) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 2;
COMMENT ON FUNCTION sfc_children(sfc_cell) IS 'the two cells one level down';

CREATE FUNCTION sfc_children(cell sfc_cell, level integer) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_children(sfc_cell, integer) IS
    'the descendants at that level, in curve order';

CREATE FUNCTION sfc_roots() RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 12;
COMMENT ON FUNCTION sfc_roots() IS 'the twelve cells of level 0';

CREATE FUNCTION sfc_next(cell sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_next(sfc_cell) IS 'the next cell of the same level, wrapping round';

CREATE FUNCTION sfc_prev(cell sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_prev(sfc_cell) IS 'the previous cell of the same level, wrapping round';

CREATE FUNCTION sfc_range_min(cell sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_range_min(sfc_cell) IS 'the first leaf';

CREATE FUNCTION sfc_range_max(cell sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_range_max(sfc_cell) IS 'the last leaf';

CREATE FUNCTION sfc_common_ancestor(a sfc_cell, b sfc_cell) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_common_ancestor(sfc_cell, sfc_cell) IS
    'the smallest cell that contains both; null across roots';

CREATE FUNCTION sfc_compact(cells sfc_cell[]) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20 ROWS 100;
COMMENT ON FUNCTION sfc_compact(sfc_cell[]) IS 'the fewest cells with the same area';

CREATE FUNCTION sfc_cell_within(sfc_cell, sfc_cell) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cell_within(sfc_cell, sfc_cell) IS 'implementation of <@';

CREATE OPERATOR <@ (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_within,
    COMMUTATOR = @>, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR <@ (sfc_cell, sfc_cell) IS 'is the other cell or a descendant';

CREATE FUNCTION sfc_cell_contains(sfc_cell, sfc_cell) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cell_contains(sfc_cell, sfc_cell) IS 'implementation of @>';

CREATE OPERATOR @> (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_contains,
    COMMUTATOR = <@, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR @> (sfc_cell, sfc_cell) IS 'is the other cell or an ancestor';

CREATE FUNCTION sfc_cell_overlaps(sfc_cell, sfc_cell) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cell_overlaps(sfc_cell, sfc_cell) IS 'implementation of &&';

CREATE OPERATOR && (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_overlaps,
    COMMUTATOR = &&, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR && (sfc_cell, sfc_cell) IS 'one cell contains the other';

CREATE FUNCTION sfc_split_points(relation regclass, column_name name, parts integer)
    RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 16;
COMMENT ON FUNCTION sfc_split_points(regclass, name, integer) IS
    'bounds that range-partition the table evenly';

