-- A table whose index pages keep splitting and emptying. Needs the helpers of sql/setup.sql.
-- Rows gather in eight spots. Each kind of index has a column to itself, so a query picks its index.
CREATE TABLE churn (
    id bigint GENERATED ALWAYS AS IDENTITY, spot integer, touched integer DEFAULT 0,
    tenant text,  -- long, which makes a deep tree of few rows
    plain sfc_cell(58),
    descending sfc_cell(58) GENERATED ALWAYS AS (plain) STORED,
    second sfc_cell(58) GENERATED ALWAYS AS (plain) STORED,
    any_level sfc_cell GENERATED ALWAYS AS (sfc_parent(plain, 10 + 12 * (id % 5)::integer)) STORED
) WITH (autovacuum_enabled = off, vacuum_index_cleanup = on, vacuum_truncate = off);
CREATE INDEX churn_plain ON churn (plain);
CREATE INDEX churn_descending ON churn (descending DESC) WITH (deduplicate_items = off);
CREATE INDEX churn_second ON churn (tenant, second);
CREATE INDEX churn_any_level ON churn (any_level NULLS FIRST, id DESC);

CREATE FUNCTION center(spot integer) RETURNS point LANGUAGE sql IMMUTABLE
RETURN point(45 * spot - 180, 20 * (spot % 3));

CREATE FUNCTION tenant(number integer) RETURNS text LANGUAGE sql IMMUTABLE
RETURN repeat('-', 300) || number;

-- In even spots, most rows have one and the same cell.
CREATE FUNCTION fill(spot integer, count integer) RETURNS void LANGUAGE sql AS $$
    INSERT INTO churn (spot, tenant, plain)
    SELECT spot, tenant(i % 2),
           CASE WHEN i % 97 = 0 THEN NULL
                WHEN spot % 2 = 0 AND random() < 0.9 THEN sfc_encode(center(spot))
                ELSE sfc_encode(position_near(center(spot), 1)) END
    FROM generate_series(1, count) i
$$;

-- The rows of a spot that no other writer has, so that writers never wait for one another.
CREATE FUNCTION claim(spot integer, most integer) RETURNS tid[] LANGUAGE sql AS $$
    SELECT ARRAY(SELECT ctid FROM churn WHERE churn.spot = claim.spot
                 LIMIT most FOR UPDATE SKIP LOCKED)
$$;

-- Every kind of scan on every index, around one spot.
CREATE FUNCTION searches(spot integer)
RETURNS TABLE (number bigint, index text, query text, ordered boolean, index_only boolean)
LANGUAGE sql AS $$
    SELECT row_number() OVER (), 'churn_' || key,
           format(template, key, condition, center(spot), (center(spot))[0], (center(spot))[1]),
           ordered, index_only
    FROM (VALUES ('plain', 'true'), ('descending', 'true'), ('second', 'tenant = tenant(1)'),
                 ('any_level', 'id > 10')) indexes (key, condition),
         (VALUES
            ('SELECT id, touched FROM churn WHERE %2$s AND sfc_dwithin(%1$I, %4$s, %5$s, 1e5)',
             false, false),
            ('SELECT %1$I FROM churn WHERE %2$s AND %1$I && sfc_circle(%4$s, %5$s, 5.1e6)',
             false, true),
            ('SELECT id, touched FROM churn WHERE %2$s
              ORDER BY %1$I <-> point %3$L FETCH FIRST 700 ROWS WITH TIES', false, false),
            ('SELECT %1$I <-> point %3$L FROM churn WHERE %2$s ORDER BY 1 LIMIT 2500', true, true)
         ) scans (template, ordered, index_only)
$$;

-- Call it in a repeatable-read transaction. Returns the number of rows, or fails if they differ.
CREATE FUNCTION check_search(spot integer, number bigint) RETURNS integer LANGUAGE sql
RETURN (SELECT agrees(query, ordered) FROM searches(spot) s WHERE s.number = check_search.number);

ALTER DATABASE postgres SET enable_seqscan = off;
ALTER DATABASE postgres SET enable_bitmapscan = off;
ALTER DATABASE postgres SET enable_sort = off;

SELECT setseed(0.25);
SELECT fill(spot, 1000) FROM generate_series(0, 7) spot;
VACUUM ANALYZE churn;
