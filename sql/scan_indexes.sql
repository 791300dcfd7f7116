-- Every form of B-tree that can hold a cell.
CREATE SCHEMA scan_indexes;
SET search_path = scan_indexes, public;
SELECT setseed(0.2);

-- A third of the rows share ten cells, so that equal keys span pages.
CREATE TABLE events (dropped int, id int, tenant int, label text, owner name, active boolean, day date,
                     cell sfc_cell(58)) WITH (autovacuum_enabled = off);
ALTER TABLE events DROP dropped;
INSERT INTO events
SELECT id, nullif(id % 4, 0), nullif(repeat('x', id % 5), ''), 'user' || id % 2, nullif(id % 7, 0) < 4,
       date '2020-01-01' + nullif(id % 97, 0),
       CASE WHEN id % 101 = 0 THEN NULL
            WHEN id % 3 = 0 THEN sfc_encode(id / 3 % 10, 45)
            ELSE sfc_encode(position_near(point(0, 45), 15)) END
FROM generate_series(1, 12000) id;
VACUUM ANALYZE events;
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SET jit = off;

-- Builds the index, and compares a region query, a join and a full nearest-first order. Then tells
-- how the region query used it.
CREATE FUNCTION try_index(definition text, condition text, columns text,
                          OUT rows integer, OUT index_only boolean, OUT filters boolean)
LANGUAGE plpgsql AS $$
DECLARE
    source text := 'FROM events WHERE ' || condition;
    query text := format('SELECT %s %s AND sfc_dwithin(cell, 2, 45, 4e5)', columns, source);
BEGIN
    EXECUTE 'CREATE INDEX trial ON events ' || definition;
    rows := agrees(query);
    PERFORM agrees(format('SELECT x, q.* FROM generate_series(-9, 9, 6) x, LATERAL
        (SELECT %s %s AND cell && sfc_box(x, 44, x + 2, 46) OFFSET 0) q', columns, source));
    PERFORM agrees(format('SELECT cell <-> point(2, 45) %s ORDER BY 1 LIMIT 12000', source), ordered => true);
    SELECT bool_or(line ~ 'Index Only'), bool_or(line ~ 'Filter') INTO index_only, filters
    FROM plan_of(query) line;
    DROP INDEX trial;
END $$;

SET enable_sort = off;
SELECT definition, condition, t.* FROM (VALUES
    ('(cell)', 'true', 'cell'),
    ('(cell)', $$cell > sfc_encode(3, 45)$$, 'id'),
    ('(cell DESC)', 'true', 'id'),
    ('(cell NULLS FIRST)', 'true', 'id'),
    ('(cell DESC NULLS LAST) WITH (deduplicate_items = off)', 'true', 'cell'),
    ('(tenant, cell)', 'tenant = 2', 'tenant, cell'),
    ('(tenant, cell)', '3::bigint = tenant', 'id'),
    ('(tenant, cell)', 'tenant = 9', 'id'),
    ('(tenant, cell)', 'tenant = (SELECT NULL::int)', 'id'),
    ('(tenant DESC, cell DESC)', 'tenant = 3', 'id'),
    ('(tenant, cell)', 'true', 'tenant'),
    ('(tenant, cell)', 'tenant > 1', 'id'),
    ('(tenant, cell)', 'tenant IS NULL', 'id'),
    ('(tenant DESC, cell)', 'true', 'id'),
    ('(tenant DESC NULLS LAST, cell DESC)', 'tenant <= 2', 'id'),
    ('(label NULLS FIRST, cell)', 'true', 'label'),
    ('(label, tenant, cell)', 'tenant = 1', 'label'),
    ('(tenant, cell)', 'tenant > 0 AND tenant < 3', 'tenant'),
    ('(tenant NULLS FIRST, label DESC, cell)', $$tenant = 1 AND label = 'xx'$$, 'label'),
    ('(upper(label), cell)', $$upper(label) = 'X'$$, 'id'),
    ('(owner, cell)', $$owner = 'user1'$$, 'owner'),
    ('(owner, cell)', 'true', 'owner'),
    ('(active, cell)', 'active', 'active'),
    ('(active, cell)', 'NOT active', 'id'),
    ('(cell, day)', $$day BETWEEN '2020-01-10' AND '2020-02-01'$$, 'day'),
    ('(cell DESC, day DESC)', $$timestamp '2020-02-01' < day$$, 'id'),
    ('(cell, day)', 'day IS NULL', 'day'),
    ('(cell DESC, day, id)', $$day = '2020-01-10'$$, 'id'),
    ('(cell, label)', $$label > 'xx' COLLATE "POSIX"$$, 'label'),
    ('(tenant, cell, day)', $$tenant = 1 AND day < '2020-02-01'$$, 'day'),
    ('(cell) INCLUDE (label, id)', 'id % 2 = 0', 'id, label, cell'),
    ('(cell) WHERE tenant = 1', 'tenant = 1', 'cell'),
    ('(cell) WHERE tenant > 1', 'tenant = 3', 'cell')) v (definition, condition, columns),
    try_index(definition, condition, columns) t;
RESET enable_sort;

-- An index that would miss rows is not used.
CREATE INDEX events_partial ON events (cell) WHERE label = 'x';
SELECT count(*) AS scans
FROM unnest(ARRAY['true', $$label > 'w'$$, $$label = 'xx'$$]) condition,
     plan_of('SELECT id FROM events WHERE sfc_dwithin(cell, 2, 45, 1e5) AND ' || condition) line
WHERE line ~ 'SfcScan';

-- Of several indexes that could serve, the best replaces the others.
CREATE INDEX events_tenant ON events (tenant, cell, day);
CREATE INDEX events_plain ON events (cell);
CREATE INDEX events_covering ON events (tenant, cell) INCLUDE (day, label);
SELECT agrees(query), trim(line) AS chosen
FROM format('SELECT day FROM events WHERE tenant = 1 AND label LIKE ''x%%'' AND sfc_dwithin(cell, 2, 45, 4e5)') query,
     plan_of(query) line WHERE line ~ 'Index Name';
DROP INDEX events_plain, events_covering;

-- The leading column comes from the outer row.
RESET enable_seqscan;
CREATE TABLE wanted AS SELECT nullif(i % 5, 0) AS tenant, sfc_circle(i, 45, 1e5) AS region FROM generate_series(1, 9) i;
ANALYZE wanted;
\set query 'SELECT id FROM wanted w JOIN events e ON e.tenant = w.tenant AND cell && region'
EXPLAIN (COSTS OFF) :query;
SELECT agrees(:'query');

-- A count visits only the heap pages that have changed since the last VACUUM.
CREATE TEMP TABLE counted AS SELECT id, cell FROM events;
CREATE INDEX ON counted (cell);
VACUUM ANALYZE counted;
\set query 'SELECT count(*) FROM counted WHERE sfc_dwithin(cell, 2, 40, 2e5)'
SELECT trim(line) FROM plan_of(:'query', 'ANALYZE') line WHERE line ~ 'Heap Fetches';
DELETE FROM counted WHERE id < 3000 AND id % 2 = 0;
SELECT trim(line) FROM plan_of(:'query', 'ANALYZE') line WHERE line ~ 'Heap Fetches';
SELECT agrees(:'query');

-- An unclustered heap is read in page order.
SELECT agrees('SELECT (ctid::text::point)[0] FROM counted WHERE sfc_dwithin(cell, 2, 40, 4e5)', ordered => true);

-- Domains, relabelled columns, and keys of a level that only the index expression tells.
CREATE DOMAIN coarse AS sfc_cell(20);
CREATE TABLE typed AS SELECT id, cell, cell::coarse AS domain, label::varchar(9) FROM events;
CREATE INDEX ON typed (domain);
CREATE INDEX ON typed (sfc_parent(cell, 12));
CREATE INDEX ON typed ((cell::sfc_cell(16)));
CREATE INDEX ON typed (label, cell);
SET enable_seqscan = off;
SELECT key, agrees(format('SELECT id FROM typed WHERE label = ''x'' AND sfc_dwithin(%s, 2, 40, 2e5)', key)) AS rows
FROM unnest(ARRAY['cell::sfc_cell', 'domain', 'domain::sfc_cell', 'sfc_parent(cell, 12)', 'cell::sfc_cell(16)']) key;

-- An index stores a name, or a domain over it, as a shorter string.
CREATE DOMAIN label AS name;
CREATE TABLE labelled AS SELECT sfc_encode(i, 0) AS cell, 'abc'::label AS who FROM generate_series(1, 50) i;
CREATE INDEX ON labelled (cell, who);
VACUUM ANALYZE labelled;
SELECT agrees('SELECT FROM labelled WHERE cell && sfc_box(0, -1, 9, 1) AND record_image_eq(ROW(who), ROW(''abc''::label))');
CREATE INDEX ON labelled (cell, who) INCLUDE (who);
DROP INDEX labelled_cell_who_idx;
SELECT agrees('SELECT FROM labelled WHERE cell && sfc_box(0, -1, 9, 1) AND record_image_eq(ROW(who), ROW(''abc''::label))',
              node => '(?=SfcScan(?:.|\n)*Index Only)');
