-- The type sfc_cell and the functions on it.
CREATE SCHEMA cell;
SET search_path = cell, public;

-- Text, the key, and the type modifier
SELECT c, c::bigint AS key, sfc_level(c), sfc_label(c), sfc_cell_send(c)
FROM unnest('{6/0, " 6B0/5 ", 000/7}'::sfc_cell[]) c;
SELECT (E'\uFEFF6b0/5\u00A0\r\n')::sfc_cell AS pasted, 1297036692682702847::bigint::sfc_cell AS from_key,
       '6b0/5'::sfc_cell(2) AS ancestor, format_type('sfc_cell'::regtype, 14);
SELECT input, error_of(format('SELECT %L::sfc_cell', input))
FROM unnest('{"", 6b0, 6b/5, 6b4/5, c/0, 6/59, 6g0/5}'::text[]) input;
SELECT '6b4/5'::sfc_cell;

CREATE TABLE levels (c sfc_cell(5));
INSERT INTO levels VALUES ('6b0/5'), (sfc_encode(2.2945, 48.8584));
COPY levels FROM stdin;
23fffffffffffffc/58
\.
COPY levels FROM stdin;
6/0
\.
TABLE levels;
SELECT error_of(statement) FROM (VALUES
    ($$INSERT INTO levels VALUES ('6/0')$$),
    ('ALTER TABLE levels ALTER c TYPE sfc_cell(6)'),
    ('SELECT NULL::sfc_cell(59)'),
    ('SELECT NULL::sfc_cell(1, 2)'),
    ('SELECT 0::bigint::sfc_cell'),
    ('SELECT (-1)::bigint::sfc_cell'),
    ('SELECT (12::bigint << 59 | 1)::sfc_cell')) v (statement);

-- Encoding; the expected cells are from the reference vectors
SELECT sfc_encode(14.45612, 40.9248) = '0e5412e40d54f6fc/58' AS leaf,
       sfc_encode(point(-180, -90), 13) = '23ff8/13' AS pole,
       sfc_encode(lat => 0, lon => 135) = '49fffffffffffffc/58' AS border,
       sfc_encode(-180, 10) = sfc_encode(180, 10) AND sfc_encode(-10, 10) = sfc_encode(350, 10) AS wraps,
       sfc_encode(2::numeric, 48::real) = sfc_encode(2::int, 48::smallint) AS needs_no_casts;
SELECT round(p[0]::numeric, 11) AS lon, round(p[1]::numeric, 11) AS lat
FROM sfc_decode('0e5412e40d54f6fc/58') p;
SELECT error_of('SELECT ' || call) FROM (VALUES
    ('sfc_encode(37.77, -122.42)'), ('sfc_encode(361, 0)'), ($$sfc_encode('NaN'::float8, 0)$$),
    ($$sfc_encode(0, '-Infinity'::float8)$$), ('sfc_encode(0, 0, -1)'), ('sfc_encode(point(0, 0), 59)'),
    ('sfc_level_for(-1)')) v (call);

-- Size
SELECT round(p[0]::numeric, 4) AS lon, round(p[1]::numeric, 4) AS lat FROM unnest(sfc_vertices('0/0')) p;
SELECT round((sum(sfc_area(c)) / (4 * pi() * 6371008.771415059 ^ 2))::numeric, 12) AS share_of_globe
FROM sfc_roots() r, sfc_children(r, 6) c;
SELECT metres, sfc_level_for(metres) FROM unnest('{2e7, 5e6, 1000, 1, 0.03, 0}'::float8[]) metres;

-- Hierarchy
SELECT sfc_parent('6b0/5'), sfc_parent('6b0/5', 0), sfc_range_min('6b0/5'), sfc_range_max('6b0/5');
SELECT array(SELECT sfc_children('6b0/5')), array(SELECT sfc_children('6b0/5', 7)),
       array(SELECT sfc_children('6b0/5', 5));
SELECT sfc_children('6/0', 58) LIMIT 2;
SELECT array(SELECT sfc_roots()), sfc_next('bc/2'), sfc_prev('00/2');
SELECT array(SELECT sfc_neighbors('0/0')), array(SELECT sfc_vertex_neighbors('0/0'));
SELECT sfc_common_ancestor('6b0/5', '68/2'), sfc_common_ancestor('6b0/5', '6c/2'),
       sfc_common_ancestor('6b0/5', '7/0');
SELECT array(SELECT sfc_compact('{68/2, 60/1, NULL, 6c/2, 6b0/5, 70/1, 70/1}')),
       array(SELECT sfc_compact('{}'));
SELECT a, b, a <@ b AS within, a @> b AS contains, a && b AS overlaps
FROM unnest('{6b0/5, 68/2, 68/2, 68/2}'::sfc_cell[], '{68/2, 6b0/5, 68/2, 6c/2}'::sfc_cell[]) v (a, b);
SELECT error_of('SELECT ' || call) FROM (VALUES
    ($$sfc_parent('6/0')$$), ($$sfc_parent('6b0/5', 6)$$), ($$sfc_parent('6b0/5', -1)$$),
    ('sfc_children(sfc_encode(0, 0))'), ($$sfc_children('6b0/5', 4)$$),
    ($$sfc_children('6b0/5', 59)$$)) v (call);
