-- sfc_encode($1, $2) from a driver that sends no types.
--
-- Two unknown arguments fit a longitude and a latitude as well as they fit a point and a level. In
-- such a tie the server prefers a type of the string category. An overload on text would also
-- capture calls that meant something else, so this is a float8 in that category, to which nothing
-- is cast.

CREATE TYPE sfc_degrees;

CREATE FUNCTION sfc_degrees_in(cstring) RETURNS sfc_degrees
    AS 'float8in' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sfc_degrees_out(sfc_degrees) RETURNS cstring
    AS 'float8out' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sfc_degrees_recv(internal) RETURNS sfc_degrees
    AS 'float8recv' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sfc_degrees_send(sfc_degrees) RETURNS bytea
    AS 'float8send' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_degrees_in(cstring) IS 'I/O';
COMMENT ON FUNCTION sfc_degrees_out(sfc_degrees) IS 'I/O';
COMMENT ON FUNCTION sfc_degrees_recv(internal) IS 'I/O';
COMMENT ON FUNCTION sfc_degrees_send(sfc_degrees) IS 'I/O';

CREATE TYPE sfc_degrees (
    INPUT = sfc_degrees_in, OUTPUT = sfc_degrees_out,
    RECEIVE = sfc_degrees_recv, SEND = sfc_degrees_send,
    LIKE = pg_catalog.float8, CATEGORY = 'S');
COMMENT ON TYPE sfc_degrees IS 'a float8 that was given to sfc_encode without a type';

CREATE CAST (sfc_degrees AS pg_catalog.float8) WITHOUT FUNCTION AS IMPLICIT;
COMMENT ON CAST (sfc_degrees AS pg_catalog.float8) IS 'the same number';

-- The arguments have no names, so that a call with names goes where it always did.
CREATE FUNCTION sfc_encode(sfc_degrees, sfc_degrees) RETURNS sfc_cell
    AS 'MODULE_PATHNAME', 'sfc_leaf_at_degrees' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_encode(sfc_degrees, sfc_degrees) IS 'the leaf that holds a position';
