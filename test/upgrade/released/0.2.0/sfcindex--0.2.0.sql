\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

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

-- Between cells and places.

CREATE FUNCTION sfc_encode(lon float8, lat float8, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_encode(float8, float8, integer) IS 'the cell that holds a position';

CREATE FUNCTION sfc_encode(lonlat point, level integer DEFAULT 58) RETURNS sfc_cell
    AS 'MODULE_PATHNAME', 'sfc_encode_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4;
COMMENT ON FUNCTION sfc_encode(point, integer) IS 'the cell that holds a position';

CREATE FUNCTION sfc_decode(cell sfc_cell) RETURNS point
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_decode(sfc_cell) IS 'the centre, as (lon, lat)';

CREATE FUNCTION sfc_vertices(cell sfc_cell) RETURNS point[]
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sfc_vertices(sfc_cell) IS
    'the three vertices; the curve enters at the first and leaves at the last';

CREATE FUNCTION sfc_area(cell sfc_cell) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_area(sfc_cell) IS 'the area in square metres';

CREATE FUNCTION sfc_level_for(metres float8) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sfc_level_for(float8) IS 'the coarsest level whose sides are at most that long';

CREATE FUNCTION sfc_neighbors(cell sfc_cell) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 30 ROWS 3;
COMMENT ON FUNCTION sfc_neighbors(sfc_cell) IS 'the three cells across the sides';

CREATE FUNCTION sfc_vertex_neighbors(cell sfc_cell) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 14;
COMMENT ON FUNCTION sfc_vertex_neighbors(sfc_cell) IS 'the cells that share a vertex';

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

-- The type sfc_region, and its cells.

CREATE TYPE sfc_region;

CREATE FUNCTION sfc_region_in(cstring) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_in(cstring) IS 'I/O';

CREATE FUNCTION sfc_region_out(sfc_region) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_out(sfc_region) IS 'I/O';

CREATE FUNCTION sfc_region_recv(internal) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_recv(internal) IS 'I/O';

CREATE FUNCTION sfc_region_send(sfc_region) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sfc_region_send(sfc_region) IS 'I/O';

-- Coordinates hardly compress, and a compressed polygon would be unpacked for every row.
CREATE TYPE sfc_region (
    INPUT = sfc_region_in, OUTPUT = sfc_region_out,
    RECEIVE = sfc_region_recv, SEND = sfc_region_send,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE sfc_region IS 'a circle, box or polygon on the globe';

CREATE FUNCTION sfc_circle(lon float8, lat float8, metres float8) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sfc_circle(float8, float8, float8) IS
    'everything within a distance of a position';

CREATE FUNCTION sfc_box(west float8, south float8, east float8, north float8) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_box(float8, float8, float8, float8) IS
    'between meridians and parallels; west > east crosses the antimeridian';

CREATE FUNCTION sfc_polygon(ring polygon) RETURNS sfc_region
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(polygon) IS 'the smaller side of a ring of great-circle edges';

CREATE FUNCTION sfc_polygon(ring text) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_polygon_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(text) IS
    'the same from the text of a polygon, such as an untyped literal';

CREATE FUNCTION sfc_polygon(rings polygon[]) RETURNS sfc_region
    AS 'MODULE_PATHNAME', 'sfc_polygon_rings' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_polygon(polygon[]) IS
    'rings combined even-odd, which gives holes and islands';

CREATE FUNCTION sfc_cover(region sfc_region, max_cells integer DEFAULT 16) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 16 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_cover(sfc_region, integer) IS 'cells whose union holds the region';

CREATE FUNCTION sfc_ranges(
    region sfc_region, max_ranges integer DEFAULT 16, OUT lo sfc_cell, OUT hi sfc_cell)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c
    IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 16 SUPPORT sfc_planner_support;
COMMENT ON FUNCTION sfc_ranges(sfc_region, integer) IS
    'ranges of leaves that hold the region, for BETWEEN';

CREATE FUNCTION sfc_fill(region sfc_region, level integer) RETURNS SETOF sfc_cell
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sfc_fill(sfc_region, integer) IS
    'every cell of that level that touches the region';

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

-- The planar curves, whose cells have bigint keys.

-- In a box.

CREATE FUNCTION sfc_curve_encode(curve text, x float8, y float8, bounds box, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 3;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, box, integer)
    IS 'key of the cell that holds a point, on a curve in a box';

CREATE FUNCTION sfc_curve_decode(curve text, key bigint, bounds box, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, box, integer)
    IS 'centre of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_vertices(curve text, key bigint, bounds box, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, box, integer)
    IS 'corners of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_neighbors(curve text, key bigint, bounds box, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 4;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, box, integer)
    IS 'keys across the sides of a cell of a curve in a box';

CREATE FUNCTION sfc_curve_path(curve text, bounds box, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, box, integer)
    IS 'line through the centres of all cells of a curve in a box';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, bounds box, level integer, max_ranges integer DEFAULT 16)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, box, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a box';

-- In the triangle a, b, c.
-- Here max_ranges has no default, which would make a call with four quoted corners ambiguous.

CREATE FUNCTION sfc_curve_encode(
    curve text, x float8, y float8, a point, b point, c point, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 6;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, point, point, point, integer)
    IS 'key of the cell that holds a point, on a curve in a triangle';

CREATE FUNCTION sfc_curve_decode(curve text, key bigint, a point, b point, c point, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, point, point, point, integer)
    IS 'centre of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_vertices(curve text, key bigint, a point, b point, c point, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, point, point, point, integer)
    IS 'corners of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_neighbors(
    curve text, key bigint, a point, b point, c point, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 3;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, point, point, point, integer)
    IS 'keys across the sides of a cell of a curve in a triangle';

CREATE FUNCTION sfc_curve_path(curve text, a point, b point, c point, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, point, point, point, integer)
    IS 'line through the centres of all cells of a curve in a triangle';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, a point, b point, c point, level integer, max_ranges integer)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 8000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, point, point, point, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a triangle';

-- In the convex quadrilateral a, b, c, d.

CREATE FUNCTION sfc_curve_encode(
    curve text, x float8, y float8, a point, b point, c point, d point, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 6;
COMMENT ON FUNCTION sfc_curve_encode(text, float8, float8, point, point, point, point, integer)
    IS 'key of the cell that holds a point, on a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_decode(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS point
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_decode(text, bigint, point, point, point, point, integer)
    IS 'centre of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_vertices(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS point[]
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25;
COMMENT ON FUNCTION sfc_curve_vertices(text, bigint, point, point, point, point, integer)
    IS 'corners of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_neighbors(
    curve text, key bigint, a point, b point, c point, d point, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 25 ROWS 4;
COMMENT ON FUNCTION sfc_curve_neighbors(text, bigint, point, point, point, point, integer)
    IS 'keys across the sides of a cell of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_path(curve text, a point, b point, c point, d point, level integer)
RETURNS path
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION sfc_curve_path(text, point, point, point, point, integer)
    IS 'line through the centres of all cells of a curve in a quadrilateral';

CREATE FUNCTION sfc_curve_ranges(
    curve text, query box, a point, b point, c point, d point, level integer, max_ranges integer)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 8000 ROWS 16;
COMMENT ON FUNCTION sfc_curve_ranges(text, box, point, point, point, point, integer, integer)
    IS 'key ranges that hold every point of a window, on a curve in a quadrilateral';

-- The three-dimensional Hilbert curve.

CREATE FUNCTION sfc_hilbert3_encode(
    x float8, y float8, z float8, bounds box, z_min float8, z_max float8, level integer)
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sfc_hilbert3_encode(float8, float8, float8, box, float8, float8, integer)
    IS 'key of the cell that holds a point, on the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_decode(
    key bigint, bounds box, z_min float8, z_max float8, level integer, OUT x float8, OUT y float8,
    OUT z float8)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sfc_hilbert3_decode(bigint, box, float8, float8, integer)
    IS 'centre of a cell of the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_neighbors(
    key bigint, bounds box, z_min float8, z_max float8, level integer)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50 ROWS 6;
COMMENT ON FUNCTION sfc_hilbert3_neighbors(bigint, box, float8, float8, integer)
    IS 'keys across the faces of a cell of the three-dimensional Hilbert curve';

CREATE FUNCTION sfc_hilbert3_ranges(
    query box, query_z_min float8, query_z_max float8, bounds box, z_min float8, z_max float8,
    level integer, max_ranges integer DEFAULT 16)
RETURNS TABLE (lo bigint, hi bigint)
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20000 ROWS 16;
COMMENT ON FUNCTION sfc_hilbert3_ranges(box, float8, float8, box, float8, float8, integer, integer)
    IS 'key ranges that hold every point of a window, on the three-dimensional Hilbert curve';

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
