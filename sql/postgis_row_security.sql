-- PostGIS's calls are not leakproof, so under row security the server keeps them from GiST. Our
-- scan judges keys alone ahead of the policy, and so still answers them.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE;
CREATE SCHEMA postgis_row_security;
SET search_path = postgis_row_security, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
CREATE ROLE regress_sfc_tenant;
GRANT USAGE ON SCHEMA postgis_row_security TO regress_sfc_tenant;

-- Twin tables with a grid of 200 by 100 points, of which every second column is hidden.
CREATE TABLE by_key AS
SELECT 100 * x + y AS id, x % 2 AS tenant, geom, geom::geography AS geog
FROM generate_series(0, 199) x, generate_series(0, 99) y, ST_Point(x / 8.0, y / 8.0, 4326) geom
ORDER BY 1;
CREATE TABLE by_gist AS TABLE by_key;
CREATE INDEX ON by_key (sfc_key(geom));
CREATE INDEX ON by_key (sfc_key(geog));
CREATE INDEX ON by_gist USING gist (geom);
CREATE INDEX ON by_gist USING gist (geog);
ANALYZE by_key, by_gist;
ALTER TABLE by_key ENABLE ROW LEVEL SECURITY;
ALTER TABLE by_gist ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON by_key USING (tenant = 0);
CREATE POLICY own_rows ON by_gist USING (tenant = 0);

CREATE TABLE searches (name text, clause text);
INSERT INTO searches VALUES
    ('&&', $$WHERE geom && ST_MakeEnvelope(5, 5, 5.5, 5.5, 4326)$$),
    ('ST_DWithin', $$WHERE ST_DWithin(geom, ST_Point(5, 5, 4326), 0.26)$$),
    ('ST_DWithin, geography', $$WHERE ST_DWithin(geog, 'POINT(5 5)', 29000)$$),
    ('ST_Intersects', $$WHERE ST_Intersects(geom, 'SRID=4326;POLYGON((5 5,5.5 5,5 5.5,5 5))')$$),
    ('nearest', $$ORDER BY geom <-> ST_Point(5.11, 5.02, 4326) LIMIT 5$$),
    ('nearest, geography', $$ORDER BY geog <-> 'POINT(5.11 5.02)' LIMIT 5$$);
GRANT SELECT ON by_key, by_gist, searches TO regress_sfc_tenant;

-- How a query searches its table, and how much of the table's size it reads in pages of any kind.
CREATE FUNCTION reading(relation regclass, clause text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    query text := format('SELECT id FROM %s %s', relation, clause);
    plan jsonb;
    share float8;
BEGIN
    EXECUTE query;  -- fills the caches of the catalog
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || query INTO plan;
    plan := plan -> 0 -> 'Plan';
    SELECT ((plan ->> 'Shared Hit Blocks')::float8 + (plan ->> 'Shared Read Blocks')::float8) / relpages
    INTO share FROM pg_class WHERE oid = relation;
    RETURN concat(CASE WHEN plan::text ~ 'SfcScan' THEN 'SfcScan'
                       WHEN plan::text ~ 'Index Scan' THEN 'GiST' ELSE 'Seq Scan' END, ', ',
                  CASE WHEN share < 0.1 THEN 'under a tenth' WHEN share < 1 THEN 'a part' ELSE 'all' END);
END $$;

CREATE VIEW findings WITH (security_invoker) AS
SELECT name, reading('by_gist', clause) AS gist, reading('by_key', clause) AS key,
       agrees('SELECT id FROM by_key ' || clause, ordered => clause LIKE 'ORDER%') AS rows
FROM searches;
GRANT SELECT ON findings TO regress_sfc_tenant;

-- No policy binds the owner, and both indexes serve every search.
TABLE findings;

-- Under the policy, GiST is left only with nearest-first, which is an order and not a condition.
SET ROLE regress_sfc_tenant;
TABLE findings;
EXPLAIN (COSTS OFF) SELECT id FROM by_gist WHERE geom && 'SRID=4326;POINT(5 5)';
EXPLAIN (COSTS OFF) SELECT id FROM by_key WHERE geom && 'SRID=4326;POINT(5 5)';

-- That is no matter of costs: GiST gets no condition even when the table may not be scanned.
SET enable_seqscan = off;
SELECT name, EXISTS (SELECT FROM plan_of('SELECT id FROM by_gist ' || clause) line WHERE line ~ 'Index Cond')
       AS gist_has_condition
FROM searches WHERE clause LIKE 'WHERE%';
RESET enable_seqscan;
RESET ROLE;

-- PostGIS is never shown a hidden row. This one, in another SRID, makes it raise an error.
INSERT INTO by_key VALUES (-1, 1, ST_Point(5, 5, 3857), NULL);
CREATE VIEW errors WITH (security_invoker) AS
SELECT name, error_of('SELECT id FROM by_key ' || clause) ~ 'mixed SRID' AS meets_the_row,
       EXISTS (SELECT FROM plan_of('SELECT id FROM by_key ' || clause) line WHERE line ~ 'SfcScan') AS our_scan
FROM searches WHERE name IN ('ST_DWithin', 'ST_Intersects', 'nearest');
GRANT SELECT ON errors TO regress_sfc_tenant;
TABLE errors;
SET ROLE regress_sfc_tenant;
TABLE errors;
RESET ROLE;

DROP OWNED BY regress_sfc_tenant;
DROP ROLE regress_sfc_tenant;
