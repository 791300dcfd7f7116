-- What the planner asks of the predicates.

CREATE FUNCTION sfc_planner_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_planner_support(internal) IS
    'planner support: selectivity, row counts and index conditions';

CREATE FUNCTION sfc_selectivity(internal, oid, internal, integer) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_selectivity(internal, oid, internal, integer) IS
    'restriction selectivity of the spatial operators';

CREATE FUNCTION sfc_join_selectivity(internal, oid, internal, smallint, internal) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_join_selectivity(internal, oid, internal, smallint, internal) IS
    'join selectivity of the spatial operators';

