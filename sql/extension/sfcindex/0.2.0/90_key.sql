-- The type sfc_key, its order, and the keys of the built-in point and box.

CREATE TYPE sfc_key;

CREATE FUNCTION sfc_key_in(cstring) RETURNS sfc_key
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_in(cstring) IS 'I/O';

CREATE FUNCTION sfc_key_out(sfc_key) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_out(sfc_key) IS 'I/O';

CREATE FUNCTION sfc_key_recv(internal) RETURNS sfc_key
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_recv(internal) IS 'I/O';

CREATE FUNCTION sfc_key_send(sfc_key) RETURNS bytea
    AS 'int8send' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_send(sfc_key) IS 'I/O';

CREATE FUNCTION sfc_key_analyze(internal) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sfc_cell_analyze' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_analyze(internal) IS 'statistics with a fine histogram';

CREATE TYPE sfc_key (
    INPUT = sfc_key_in, OUTPUT = sfc_key_out, RECEIVE = sfc_key_recv, SEND = sfc_key_send,
    ANALYZE = sfc_key_analyze, LIKE = pg_catalog.int8
);
COMMENT ON TYPE sfc_key IS 'where a value lies on the Sierpinski curve, and how large it is';

CREATE FUNCTION sfc_key_eq(sfc_key, sfc_key) RETURNS boolean
    AS 'int8eq' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_eq(sfc_key, sfc_key) IS 'implementation of =';

CREATE OPERATOR = (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_eq,
    COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (sfc_key, sfc_key) IS 'equal';

CREATE FUNCTION sfc_key_ne(sfc_key, sfc_key) RETURNS boolean
    AS 'int8ne' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_ne(sfc_key, sfc_key) IS 'implementation of <>';

CREATE OPERATOR <> (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_ne,
    COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (sfc_key, sfc_key) IS 'not equal';

CREATE FUNCTION sfc_key_lt(sfc_key, sfc_key) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_lt(sfc_key, sfc_key) IS 'implementation of <';

CREATE OPERATOR < (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_lt,
    COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (sfc_key, sfc_key) IS 'earlier in an index';

CREATE FUNCTION sfc_key_le(sfc_key, sfc_key) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_le(sfc_key, sfc_key) IS 'implementation of <=';

CREATE OPERATOR <= (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_le,
    COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (sfc_key, sfc_key) IS 'earlier in an index, or equal';

CREATE FUNCTION sfc_key_gt(sfc_key, sfc_key) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_gt(sfc_key, sfc_key) IS 'implementation of >';

CREATE OPERATOR > (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_gt,
    COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (sfc_key, sfc_key) IS 'later in an index';

CREATE FUNCTION sfc_key_ge(sfc_key, sfc_key) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_ge(sfc_key, sfc_key) IS 'implementation of >=';

CREATE OPERATOR >= (
    LEFTARG = sfc_key, RIGHTARG = sfc_key, FUNCTION = sfc_key_ge,
    COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (sfc_key, sfc_key) IS 'later in an index, or equal';

CREATE FUNCTION sfc_key_cmp(sfc_key, sfc_key) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_cmp(sfc_key, sfc_key) IS 'B-tree comparison';

CREATE FUNCTION sfc_key_sortsupport(internal) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS sfc_key_ops DEFAULT FOR TYPE sfc_key USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 sfc_key_cmp(sfc_key, sfc_key),
    FUNCTION 2 sfc_key_sortsupport(internal),
    FUNCTION 4 btequalimage(oid),
    FUNCTION 5 sfc_cell_btree_options(internal);
COMMENT ON OPERATOR CLASS sfc_key_ops USING btree IS 'serves spatial queries';
COMMENT ON OPERATOR FAMILY sfc_key_ops USING btree IS 'serves spatial queries';

CREATE FUNCTION sfc_key_hash(sfc_key) RETURNS integer
    AS 'hashint8' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_hash(sfc_key) IS 'hash';

CREATE FUNCTION sfc_key_hash_extended(sfc_key, bigint) RETURNS bigint
    AS 'hashint8extended' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_hash_extended(sfc_key, bigint) IS 'hash with a seed';

CREATE OPERATOR CLASS sfc_key_ops DEFAULT FOR TYPE sfc_key USING hash AS
    OPERATOR 1 =,
    FUNCTION 1 sfc_key_hash(sfc_key),
    FUNCTION 2 sfc_key_hash_extended(sfc_key, bigint);
COMMENT ON OPERATOR CLASS sfc_key_ops USING hash IS 'equality of keys';
COMMENT ON OPERATOR FAMILY sfc_key_ops USING hash IS 'equality of keys';

CREATE FUNCTION sfc_key(xy point) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sfc_key(point) IS 'the key of a point in the plane';

CREATE FUNCTION sfc_key(bounds box) RETURNS sfc_key
    AS 'MODULE_PATHNAME', 'sfc_key_of_box' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_key(box) IS 'the key of a box in the plane';

CREATE FUNCTION sfc_bucket(key sfc_key, size float8) RETURNS sfc_key
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_bucket(sfc_key, float8) IS
    'the coarsest cell around a key whose sides are at most that long';

CREATE FUNCTION sfc_key_center(key sfc_key) RETURNS point
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_key_center(sfc_key) IS 'the middle of the cell that a key or a bucket names';

CREATE FUNCTION sfc_key_split_points(relation regclass, column_name name, parts integer)
    RETURNS SETOF sfc_key
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 16;
COMMENT ON FUNCTION sfc_key_split_points(regclass, name, integer) IS
    'bounds that range-partition the table evenly';

CREATE FUNCTION sfc_key_bound(internal, text, VARIADIC "any") RETURNS sfc_key
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE;
COMMENT ON FUNCTION sfc_key_bound(internal, text, VARIADIC "any") IS
    'an end of a key range, for partitions and bitmap scans at run time';

