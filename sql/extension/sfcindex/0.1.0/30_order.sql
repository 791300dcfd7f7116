-- Cells compare as their keys do, so the server's bigint functions serve.

CREATE FUNCTION sfc_cell_eq(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8eq' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_eq(sfc_cell, sfc_cell) IS 'implementation of =';

CREATE OPERATOR = (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_eq,
    COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (sfc_cell, sfc_cell) IS 'equal';

CREATE FUNCTION sfc_cell_ne(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8ne' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_ne(sfc_cell, sfc_cell) IS 'implementation of <>';

CREATE OPERATOR <> (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_ne,
    COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (sfc_cell, sfc_cell) IS 'not equal';

CREATE FUNCTION sfc_cell_lt(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8lt' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_lt(sfc_cell, sfc_cell) IS 'implementation of <';

CREATE OPERATOR < (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_lt,
    COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (sfc_cell, sfc_cell) IS 'earlier on the curve';

CREATE FUNCTION sfc_cell_le(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8le' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_le(sfc_cell, sfc_cell) IS 'implementation of <=';

CREATE OPERATOR <= (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_le,
    COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (sfc_cell, sfc_cell) IS 'earlier on the curve, or equal';

CREATE FUNCTION sfc_cell_gt(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8gt' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_gt(sfc_cell, sfc_cell) IS 'implementation of >';

CREATE OPERATOR > (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_gt,
    COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (sfc_cell, sfc_cell) IS 'later on the curve';

CREATE FUNCTION sfc_cell_ge(sfc_cell, sfc_cell) RETURNS boolean
    AS 'int8ge' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_ge(sfc_cell, sfc_cell) IS 'implementation of >=';

CREATE OPERATOR >= (
    LEFTARG = sfc_cell, RIGHTARG = sfc_cell, FUNCTION = sfc_cell_ge,
    COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (sfc_cell, sfc_cell) IS 'later on the curve, or equal';

CREATE FUNCTION sfc_cell_cmp(sfc_cell, sfc_cell) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_cmp(sfc_cell, sfc_cell) IS 'B-tree comparison';

CREATE FUNCTION sfc_cell_sortsupport(internal) RETURNS void
    AS 'btint8sortsupport' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_sortsupport(internal) IS 'sort support';

CREATE FUNCTION sfc_cell_btree_options(internal) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_btree_options(internal) IS 'loads the library when an index is opened';

CREATE OPERATOR CLASS sfc_cell_ops DEFAULT FOR TYPE sfc_cell USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 sfc_cell_cmp(sfc_cell, sfc_cell),
    FUNCTION 2 sfc_cell_sortsupport(internal),
    FUNCTION 4 btequalimage(oid),
    FUNCTION 5 sfc_cell_btree_options(internal);
COMMENT ON OPERATOR CLASS sfc_cell_ops USING btree IS
    'curve order; also serves region and nearest queries';
COMMENT ON OPERATOR FAMILY sfc_cell_ops USING btree IS
    'curve order; also serves region and nearest queries';

CREATE FUNCTION sfc_cell_hash(sfc_cell) RETURNS integer
    AS 'hashint8' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_hash(sfc_cell) IS 'hash';

CREATE FUNCTION sfc_cell_hash_extended(sfc_cell, bigint) RETURNS bigint
    AS 'hashint8extended' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_hash_extended(sfc_cell, bigint) IS 'hash with a seed';

CREATE OPERATOR CLASS sfc_cell_ops DEFAULT FOR TYPE sfc_cell USING hash AS
    OPERATOR 1 =,
    FUNCTION 1 sfc_cell_hash(sfc_cell),
    FUNCTION 2 sfc_cell_hash_extended(sfc_cell, bigint);
COMMENT ON OPERATOR CLASS sfc_cell_ops USING hash IS 'equality of cells';
COMMENT ON OPERATOR FAMILY sfc_cell_ops USING hash IS 'equality of cells';

CREATE OPERATOR CLASS sfc_cell_minmax_ops DEFAULT FOR TYPE sfc_cell USING brin AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 brin_minmax_opcinfo(internal),
    FUNCTION 2 brin_minmax_add_value(internal, internal, internal, internal),
    FUNCTION 3 brin_minmax_consistent(internal, internal, internal),
    FUNCTION 4 brin_minmax_union(internal, internal, internal);
COMMENT ON OPERATOR CLASS sfc_cell_minmax_ops USING brin IS
    'the span of the curve in each block range';
COMMENT ON OPERATOR FAMILY sfc_cell_minmax_ops USING brin IS
    'the span of the curve in each block range';

CREATE FUNCTION sfc_cell_smaller(sfc_cell, sfc_cell) RETURNS sfc_cell
    AS 'int8smaller' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_smaller(sfc_cell, sfc_cell) IS 'implementation of min';

CREATE AGGREGATE min(sfc_cell) (
    SFUNC = sfc_cell_smaller, COMBINEFUNC = sfc_cell_smaller, STYPE = sfc_cell,
    SORTOP = <, PARALLEL = SAFE
);
COMMENT ON AGGREGATE min(sfc_cell) IS 'the first cell on the curve';

CREATE FUNCTION sfc_cell_larger(sfc_cell, sfc_cell) RETURNS sfc_cell
    AS 'int8larger' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_larger(sfc_cell, sfc_cell) IS 'implementation of max';

CREATE AGGREGATE max(sfc_cell) (
    SFUNC = sfc_cell_larger, COMBINEFUNC = sfc_cell_larger, STYPE = sfc_cell,
    SORTOP = >, PARALLEL = SAFE
);
COMMENT ON AGGREGATE max(sfc_cell) IS 'the last cell on the curve';

