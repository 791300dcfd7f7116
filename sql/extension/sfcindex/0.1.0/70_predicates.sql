-- The predicates and distances that the index scan answers.

CREATE FUNCTION sfc_cell_touches_region(sfc_cell, sfc_region) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cell_touches_region(sfc_cell, sfc_region) IS 'implementation of &&';

CREATE OPERATOR && (
    LEFTARG = sfc_cell, RIGHTARG = sfc_region, FUNCTION = sfc_cell_touches_region,
    COMMUTATOR = &&, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR && (sfc_cell, sfc_region) IS 'the cell touches the region';

CREATE FUNCTION sfc_region_touches_cell(sfc_region, sfc_cell) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_region_touches_cell(sfc_region, sfc_cell) IS 'implementation of &&';

CREATE OPERATOR && (
    LEFTARG = sfc_region, RIGHTARG = sfc_cell, FUNCTION = sfc_region_touches_cell,
    COMMUTATOR = &&, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR && (sfc_region, sfc_cell) IS 'the region touches the cell';

CREATE FUNCTION sfc_cell_within_region(sfc_cell, sfc_region) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cell_within_region(sfc_cell, sfc_region) IS 'implementation of <@';

CREATE OPERATOR <@ (
    LEFTARG = sfc_cell, RIGHTARG = sfc_region, FUNCTION = sfc_cell_within_region,
    COMMUTATOR = @>, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR <@ (sfc_cell, sfc_region) IS 'the cell lies wholly inside the region';

CREATE FUNCTION sfc_region_contains_cell(sfc_region, sfc_cell) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_region_contains_cell(sfc_region, sfc_cell) IS 'implementation of @>';

CREATE OPERATOR @> (
    LEFTARG = sfc_region, RIGHTARG = sfc_cell, FUNCTION = sfc_region_contains_cell,
    COMMUTATOR = <@, RESTRICT = sfc_selectivity, JOIN = sfc_join_selectivity
);
COMMENT ON OPERATOR @> (sfc_region, sfc_cell) IS 'the region holds the whole cell';

CREATE FUNCTION sfc_dwithin(cell sfc_cell, lon float8, lat float8, metres float8) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_dwithin(sfc_cell, float8, float8, float8) IS
    'the cell is at most that far from the position';

CREATE FUNCTION sfc_dwithin(a sfc_cell, b sfc_cell, metres float8) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sfc_dwithin_cells' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 20 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_dwithin(sfc_cell, sfc_cell, float8) IS
    'the cells are at most that far apart';

CREATE FUNCTION sfc_distance(cell sfc_cell, lon float8, lat float8) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 15;
COMMENT ON FUNCTION sfc_distance(sfc_cell, float8, float8) IS 'the least distance in metres';

CREATE FUNCTION sfc_distance(cell sfc_cell, lonlat point) RETURNS float8
    AS 'MODULE_PATHNAME', 'sfc_distance_to_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 15;
COMMENT ON FUNCTION sfc_distance(sfc_cell, point) IS 'the least distance in metres';

CREATE OPERATOR <-> (
    LEFTARG = sfc_cell, RIGHTARG = point, FUNCTION = sfc_distance,
    COMMUTATOR = <->
);
COMMENT ON OPERATOR <-> (sfc_cell, point) IS 'the least distance in metres';

CREATE FUNCTION sfc_distance(lonlat point, cell sfc_cell) RETURNS float8
    AS 'MODULE_PATHNAME', 'sfc_distance_from_point' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 15;
COMMENT ON FUNCTION sfc_distance(point, sfc_cell) IS 'the least distance in metres';

CREATE OPERATOR <-> (
    LEFTARG = point, RIGHTARG = sfc_cell, FUNCTION = sfc_distance,
    COMMUTATOR = <->
);
COMMENT ON OPERATOR <-> (point, sfc_cell) IS 'the least distance in metres';

CREATE FUNCTION sfc_distance(a sfc_cell, b sfc_cell) RETURNS float8
    AS 'MODULE_PATHNAME', 'sfc_distance_cells' LANGUAGE c
    IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 40;
COMMENT ON FUNCTION sfc_distance(sfc_cell, sfc_cell) IS 'the least distance in metres';

CREATE OPERATOR <-> (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_distance,
    COMMUTATOR = <->
);
COMMENT ON OPERATOR <-> (sfc_cell, sfc_cell) IS 'the least distance in metres';

