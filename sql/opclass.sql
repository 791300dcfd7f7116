-- The operator classes agree with the order of the bigint keys.
CREATE SCHEMA opclass;
SET search_path = opclass, public;
CREATE EXTENSION amcheck;
SELECT setseed(0.5);

SELECT amname, amvalidate(c.oid) FROM pg_opclass c JOIN pg_am a ON a.oid = opcmethod
WHERE opcintype = 'sfc_cell'::regtype ORDER BY 1;

CREATE TABLE cells AS
SELECT sfc_encode(random_position(), floor(59 * random())::int) AS c FROM generate_series(1, 5000);

SELECT array(SELECT c::bigint FROM cells ORDER BY c) = array(SELECT c::bigint FROM cells ORDER BY 1) AS sorts,
       min(c)::bigint = min(c::bigint) AND max(c)::bigint = max(c::bigint) AS aggregates
FROM cells;
WITH s AS (SELECT c, c::bigint AS k FROM cells LIMIT 300)
SELECT bool_and((a.c < b.c, a.c <= b.c, a.c = b.c, a.c <> b.c, a.c >= b.c, a.c > b.c, sfc_cell_cmp(a.c, b.c))
              = (a.k < b.k, a.k <= b.k, a.k = b.k, a.k <> b.k, a.k >= b.k, a.k > b.k, btint8cmp(a.k, b.k))) AS compare
FROM s a, s b;

SET enable_seqscan = off;
\set range 'SELECT c FROM cells WHERE c BETWEEN ''3/0'' AND ''68/2'''
\set descendants 'SELECT c FROM cells WHERE c <@ ''68/2''::sfc_cell'

CREATE INDEX by_brin ON cells USING brin (c) WITH (pages_per_range = 1);
SELECT agrees(:'range', node => 'by_brin'), agrees(:'descendants', node => 'by_brin');
DROP INDEX by_brin;

CREATE INDEX by_hash ON cells USING hash (c);
SELECT agrees($$SELECT c FROM cells WHERE c = '6/0'$$, node => 'by_hash');
DROP INDEX by_hash;

-- Built by sorting, and then grown by inserting
CREATE INDEX by_btree ON cells (c);
INSERT INTO cells SELECT sfc_next(c) FROM cells;
SELECT bt_index_parent_check('by_btree', heapallindexed => true, rootdescend => true);
SET sfcindex.enable_scan = off;
SELECT agrees(:'range', node => 'by_btree'), agrees(:'descendants', node => 'by_btree');
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF) :descendants;
RESET sfcindex.enable_scan;

\set join 'SELECT FROM cells a JOIN cells b USING (c)'
SELECT count(*) AS expected FROM cells a JOIN cells b ON a.c::bigint = b.c::bigint \gset
SET enable_nestloop = off;
SET enable_hashjoin = off;
SELECT agrees(:'join', node => 'Merge Join') = :expected AS merges;
RESET enable_hashjoin;
SET enable_mergejoin = off;
SELECT agrees(:'join', node => 'Hash Join') = :expected AS hashes;
RESET ALL;
SET search_path = opclass, public;

CREATE TABLE equal AS SELECT sfc_encode(1, i % 3) AS c FROM generate_series(1, 30000) i;
CREATE INDEX deduplicated ON equal (c);
CREATE INDEX repeated ON equal (c) WITH (deduplicate_items = off);
SELECT pg_relation_size('deduplicated') * 2.5 < pg_relation_size('repeated') AS is_deduplicated;

CREATE TABLE hashed (c sfc_cell) PARTITION BY HASH (c);
CREATE TABLE hashed_0 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE hashed_1 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO hashed SELECT DISTINCT c FROM cells;
SELECT avg((tableoid = 'hashed_0'::regclass)::int) BETWEEN 0.45 AND 0.55 AS is_even FROM hashed;
EXPLAIN (COSTS OFF) SELECT * FROM hashed WHERE c = '6/0';
DROP EXTENSION amcheck;
