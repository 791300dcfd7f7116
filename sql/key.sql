-- The type sfc_key, and its index on the server's own point and box.
CREATE SCHEMA key;
SET search_path = key, public;
SELECT setseed(0.6);
SET jit = off;

SELECT p, sfc_key(p) FROM unnest('{"(0,0)", "(1,1)", "(-1,1e-300)", "(2.2945,48.8584)", "(1e38,0)", "(2e38,0)", "(NaN,1)",
                                   "(1,-Infinity)"}'::point[]) p;
SELECT sfc_key(box '(1,2),(3,4)') AS box, sfc_key(box '(1,2),(3,Infinity)') AS unbounded;
SELECT ' FFFFFFFFFFFFFFFf '::sfc_key AS key, sfc_key_send('8000000000000001'),
       '7fffffffffffffff'::sfc_key < '8000000000000000' AS has_no_sign;
SELECT error_of($$SELECT 'abc'::sfc_key$$) UNION ALL SELECT error_of('SELECT sfc_bucket(sfc_key(point(1, 1)), -1)');
SELECT sfc_key('POINT(1 2)');
SELECT opcname, amname, amvalidate(c.oid) FROM pg_opclass c JOIN pg_am m ON m.oid = opcmethod
WHERE opcname = 'sfc_key_ops' ORDER BY 2;

-- The sort, the operators and the text agree on the order, and buckets keep it.
CREATE TABLE keys AS SELECT left(md5(i::text), 16)::sfc_key AS key FROM generate_series(1, 2000) i;
SELECT bool_and(before < key AND before <= key AND key > before AND key >= before AND key <> before
                AND before::text COLLATE "C" < key::text AND sfc_bucket(before, 1000) <= sfc_bucket(key, 1000)) AS ordered
FROM (SELECT key, lag(key) OVER (ORDER BY key) AS before FROM keys) k;

-- A square of side 8 is four triangles whose longest side is 8.
SELECT count(DISTINCT sfc_bucket(sfc_key(point(x + 0.3, y + 0.1)), 8)) AS buckets
FROM generate_series(64, 71) x, generate_series(64, 71) y;

CREATE TABLE t AS
SELECT row_number() OVER ()::int AS id, p, box(p, position_near(p, log_between(1e-6, 1))) AS b
FROM (SELECT position_near(hub, log_between(1e-7, 5)) FROM (SELECT awkward_position() AS hub FROM generate_series(1, 20)) h, generate_series(1, 200)
      UNION ALL SELECT point(x, y) FROM generate_series(-180, 360, 20) x, generate_series(-90, 90, 15) y) q (p);
CREATE TABLE by_cell AS TABLE t;
CREATE INDEX ON by_cell (sfc_encode(p));
INSERT INTO t VALUES (-1, '(NaN,1)', '(NaN,1),(2,3)'), (-2, '(1,Infinity)', '(-Infinity,0),(1,1)'), (-3, '(1e200,0)', NULL), (-4, NULL, NULL);
CREATE INDEX t_point ON t (sfc_key(p));
CREATE INDEX ON t (sfc_key(b));
CREATE TABLE sites AS
SELECT id, p, circle(p, log_between(1e-7, 3)) AS c, box(p, position_near(p, log_between(1e-7, 3))) AS b,
       polygon(3 + id % 9, circle(position_near(p, 1e-6), log_between(1e-5, 3))) AS g, position_near(p, 1e-6) AS almost
FROM t WHERE id > 0 AND id % 60 = 0;
VACUUM ANALYZE t, by_cell, sites;

-- The first query of a connection
\connect
SET search_path = key, public;
EXPLAIN (COSTS OFF) SELECT id FROM t WHERE p <@ box '(1,1),(2,2)';
SET enable_seqscan = off;
SET jit = off;

SELECT test, agrees(format(query, 't')) AS by_key, agrees(format(query, 'by_cell')) AS by_cell
FROM unnest(ARRAY['t.p <@ s.b', 's.b @> t.p', 't.p <@ s.c', 's.c @> t.p', 't.p <@ s.g', 's.g @> t.p', 't.p ~= s.almost']) test,
     format('SELECT s.id, n.id FROM sites s, LATERAL (SELECT id FROM %%s t WHERE %s OFFSET 0) n', test) query;
SELECT test, agrees(format('SELECT s.id, n.id FROM sites s, LATERAL (SELECT id FROM t WHERE %s OFFSET 0) n', test))
FROM unnest(ARRAY['t.b && s.b', 't.b <@ s.b', 's.b @> t.b', 't.b @> s.b', 't.b ~= box(s.p)', 't.b @> s.p']) test;

SET enable_sort = off;
SELECT distance, source, agrees(format('SELECT s.id, n.d FROM sites s, LATERAL (SELECT %s AS d FROM %s t WHERE id > 0 ORDER BY 1 LIMIT 9) n',
                                       distance, source), node => '(?=SfcScan(?:.|\n)*Order By)')
FROM unnest(ARRAY['t.p <-> s.almost', 's.b <-> t.p', 't.p <-> s.c', 't.p <-> s.g', 't.b <-> s.p']) distance, unnest('{t, by_cell}'::text[]) source
WHERE (distance, source) <> ('t.b <-> s.p', 'by_cell');

-- Values that nothing bounds, in a row and in a query
SELECT query, agrees(query, ordered => query ~ 'ORDER') FROM (VALUES
    ($$SELECT p <-> point(1, 1) FROM t ORDER BY 1$$),
    ($$SELECT p <-> point('NaN', 1) FROM t ORDER BY 1$$),
    ($$SELECT id FROM t WHERE p ~= (SELECT point('NaN', 1))$$),
    ($$SELECT id FROM t WHERE p <@ (SELECT box '(0,0),(Infinity,Infinity)')$$),
    ($$SELECT id FROM t WHERE p <@ (SELECT circle '<(0,0),1e300>')$$)) v (query);
RESET enable_sort;
RESET enable_seqscan;

-- An index of points is as small as one of cells, and CLUSTER puts neighbours together.
SELECT setseed(0.6);
CREATE TABLE spread AS SELECT id, point(2e7 * random() - 1e7, 2e7 * random() - 1e7) AS p FROM generate_series(1, 50000) id;
CREATE INDEX spread_key ON spread (sfc_key(p));
CREATE INDEX spread_cell ON spread (sfc_encode(p / point(2e5, 0)));
SELECT pg_relation_size('spread_key') = pg_relation_size('spread_cell') AS same_size;
DROP INDEX spread_cell;
CLUSTER spread USING spread_key;
ANALYZE spread;
\set window 'p <@ box ''(1e6,1e6),(2e6,2e6)'''
SELECT count(*), count(DISTINCT (ctid::text::point)[0]) AS heap_pages FROM spread WHERE :window;

-- A stored column, partitions and a parallel scan
CREATE TABLE stored (LIKE spread, key sfc_key GENERATED ALWAYS AS (sfc_key(p)) STORED);
INSERT INTO stored TABLE spread;
CREATE INDEX ON stored (key DESC) INCLUDE (id, p);
VACUUM ANALYZE stored;
SELECT agrees('SELECT id FROM stored WHERE ' || :'window', node => '(?=SfcScan(?:.|\n)*Index Only)');

CREATE TABLE parted (LIKE spread) PARTITION BY RANGE (sfc_key(p));
SELECT format('CREATE TABLE parted_%s PARTITION OF parted FOR VALUES FROM (%s) TO (%s)',
              n, coalesce(lag(bound) OVER (ORDER BY n), 'MINVALUE'), bound)
FROM unnest(ARRAY(SELECT quote_literal(sfc_key_split_points('stored', 'key', 8))) || 'MAXVALUE'::text) WITH ORDINALITY b (bound, n)
\set ECHO none
\gexec
\set ECHO all
INSERT INTO parted TABLE spread;
CREATE INDEX ON parted (sfc_key(p));
ANALYZE parted;
SELECT min(count), max(count) FROM (SELECT count(*) FROM parted GROUP BY tableoid) sizes;

-- The last partition is always read, for the values that nothing bounds.
SELECT agrees(query), (SELECT count(*) FROM plan_of(query, 'ANALYZE') line WHERE line ~ 'SfcScan.*actual') AS partitions_read
FROM unnest(ARRAY[$$SELECT id FROM parted WHERE p <@ box '(1.1e6,1.1e6),(2e6,2e6)'$$,
                  'SELECT id FROM parted WHERE p <@ circle((SELECT point(1.5e6, 1e6)), 2e5)']) query;
TRUNCATE keys;
SELECT error_of($$SELECT sfc_key_split_points('keys', 'key', 2)$$) UNION ALL SELECT error_of($$SELECT sfc_key_split_points('t', 'p', 2)$$);

SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET min_parallel_index_scan_size = 0;
SET enable_seqscan = off;
SET cpu_tuple_cost = 10;
INSERT INTO spread VALUES (0, '(Infinity,1)'), (NULL, NULL);
SELECT agrees('SELECT id FROM spread WHERE p <@ ' || box, node => 'Parallel Custom Scan \(SfcScan\)')
FROM unnest(ARRAY[$$box '(0,0),(1e99,1e99)'$$, $$(SELECT box '(0,0),(Infinity,Infinity)')$$]) box;
