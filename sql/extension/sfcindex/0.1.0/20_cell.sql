-- The type sfc_cell.

CREATE TYPE sfc_cell;

CREATE FUNCTION sfc_cell_in(cstring, oid, integer) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_in(cstring, oid, integer) IS 'I/O';

CREATE FUNCTION sfc_cell_out(sfc_cell) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_out(sfc_cell) IS 'I/O';

CREATE FUNCTION sfc_cell_recv(internal, oid, integer) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_recv(internal, oid, integer) IS 'I/O';

CREATE FUNCTION sfc_cell_send(sfc_cell) RETURNS bytea
    AS 'int8send' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_send(sfc_cell) IS 'I/O';

CREATE FUNCTION sfc_cell_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_typmod_in(cstring[]) IS 'I/O of the level';

CREATE FUNCTION sfc_cell_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_typmod_out(integer) IS 'I/O of the level';

CREATE FUNCTION sfc_cell_analyze(internal) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_analyze(internal) IS 'statistics with a fine histogram';

CREATE TYPE sfc_cell (
    INPUT = sfc_cell_in, OUTPUT = sfc_cell_out, RECEIVE = sfc_cell_recv, SEND = sfc_cell_send,
    TYPMOD_IN = sfc_cell_typmod_in, TYPMOD_OUT = sfc_cell_typmod_out, ANALYZE = sfc_cell_analyze,
    LIKE = pg_catalog.int8
);
COMMENT ON TYPE sfc_cell IS 'a triangle on the globe, ordered along the Sierpinski curve';

CREATE FUNCTION sfc_cell_to_level(sfc_cell, integer, boolean) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_to_level(sfc_cell, integer, boolean) IS 'applies the type modifier';

CREATE CAST (sfc_cell AS sfc_cell)
    WITH FUNCTION sfc_cell_to_level(sfc_cell, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (sfc_cell AS sfc_cell) IS 'the ancestor at the level of the type modifier';

CREATE FUNCTION sfc_cell_from_bigint(bigint) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_from_bigint(bigint) IS 'the cell with this key';

CREATE CAST (bigint AS sfc_cell) WITH FUNCTION sfc_cell_from_bigint(bigint);
COMMENT ON CAST (bigint AS sfc_cell) IS 'the cell with this key';

CREATE FUNCTION sfc_cell_to_bigint(sfc_cell) RETURNS bigint
    AS 'int8up' LANGUAGE internal IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE;
COMMENT ON FUNCTION sfc_cell_to_bigint(sfc_cell) IS 'the key of a cell';

CREATE CAST (sfc_cell AS bigint) WITH FUNCTION sfc_cell_to_bigint(sfc_cell);
COMMENT ON CAST (sfc_cell AS bigint) IS 'the key of a cell';

CREATE FUNCTION sfc_partition_bound(internal, text, VARIADIC "any") RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE;
COMMENT ON FUNCTION sfc_partition_bound(internal, text, VARIADIC "any") IS
    'an end of a key range, for pruning partitions at run time';

