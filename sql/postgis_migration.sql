-- sfc_migration on each kind of index, there and back.
\i sql/helpers/migration.sql
RESET ROLE;
SET allow_in_place_tablespaces = on;
CREATE TABLESPACE regress_fast OWNER regress_mover LOCATION '';
SET ROLE regress_mover;

SET TimeZone = 'UTC';
CREATE DOMAIN place AS geometry;
CREATE TABLE stops (id int, name text, at timestamptz, during tstzrange, geom geometry, geog geography, spot place);
INSERT INTO stops (id, geom, geog, spot)
SELECT i, p, p, p FROM generate_series(0, 2499) i, ST_Point(i % 50, i / 50, 4326) p;
CREATE INDEX plain ON stops USING gist (geom) WITH (buffering = on, fillfactor = 80) TABLESPACE regress_fast;
COMMENT ON INDEX plain IS 'for the map';
ALTER TABLE stops CLUSTER ON plain;
CREATE INDEX globe ON stops USING gist (geog);
CREATE INDEX of_domain ON stops USING spgist (spot);
CREATE INDEX partial ON stops USING gist (geom) INCLUDE (id, name) WHERE id > 5 AND at < '2026-02-01 0:00Z';
CREATE INDEX of_call ON stops USING gist (ST_Centroid(geom));
ALTER INDEX of_call ALTER COLUMN 1 SET STATISTICS 500;
CREATE INDEX of_cast ON stops USING gist ((geom::geography));
CREATE INDEX several ON stops USING gist (at, lower(name) COLLATE "C", geom, (id + 1));
CREATE MATERIALIZED VIEW zones AS SELECT ST_Expand(geom, 1) AS area FROM stops LIMIT 9;
CREATE INDEX ON zones USING gist (area);
CALL remember();

-- The plan changes nothing, and does not depend on the settings that print expressions.
SET quote_all_identifiers = on;
SELECT step, statement, note FROM sfc_migration();
RESET quote_all_identifiers;
TABLE changes;

\set ECHO none
SELECT statement FROM sfc_migration() WHERE step <> 'drop' \gexec
\set ECHO all
SELECT step, count(*) FROM sfc_migration() GROUP BY 1;
\set ECHO none
SELECT statement FROM sfc_migration() \gexec
\set ECHO all
TABLE indexes;
SELECT count(*) AS left_to_do FROM sfc_migration();

-- The new indexes serve the queries of the old ones.
SELECT agrees(format('SELECT id FROM stops WHERE ST_DWithin(%s, ST_Point(3, 3, 4326), %s)', shape, reach))
FROM (VALUES ('geom', 1), ('geog', 12e4), ('spot', 1), ('ST_Centroid(geom)', 1), ('geom::geography', 12e4)) v (shape, reach);

SELECT step, statement, note FROM sfc_migration(reverse => true) WHERE step <> 'drop';
\set ECHO none
SELECT statement FROM sfc_migration(reverse => true) \gexec
\set ECHO all
TABLE changes;
SELECT count(*) AS left_to_do FROM sfc_migration(reverse => true);

-- The way back follows renames, and the session's default tablespace is not used.
SET default_tablespace = regress_fast;
SELECT migrate();
ALTER TABLE stops RENAME TO halts;
ALTER TABLE halts RENAME geom TO "the shape";
ALTER INDEX plain_sfc RENAME TO renamed;
SELECT migrate(back => true);
RESET default_tablespace;
ALTER TABLE halts RENAME "the shape" TO geom;
ALTER TABLE halts RENAME TO stops;
TABLE changes;
DROP MATERIALIZED VIEW zones;
DROP INDEX plain, globe, of_domain, partial, of_call, of_cast, several;

-- What a key cannot do is kept.
CREATE TABLE kept (LIKE stops, EXCLUDE USING gist (geom WITH &&));
CREATE INDEX by_brin ON kept USING brin (geom);
CREATE INDEX by_nd ON kept USING gist (geom gist_geometry_ops_nd);
CREATE INDEX by_3d ON kept USING spgist (geom spgist_geometry_ops_3d);
CREATE INDEX two_shapes ON kept USING gist (geom, geog);
CREATE INDEX with_range ON kept USING gist (geom, during);
CREATE INDEX holds_shape ON kept USING gist (geom) INCLUDE (geog);
CREATE INDEX not_spatial ON kept USING gist (during);
SELECT * FROM sfc_migration('kept');
DROP TABLE kept;

-- Names and comments stay text. Long names that begin alike stay apart, and a taken name is passed over.
CREATE TABLE "a ""table""; --" ("x, 2)" geometry, "'; SELECT 1/0; --" geography);
CREATE INDEX "%s'; DROP TABLE stops; --" ON "a ""table""; --" USING gist ("x, 2)");
COMMENT ON INDEX "%s'; DROP TABLE stops; --" IS E'it''s \\ $$ "\nsfc_migration: {"name": "forged", "method": "gist"}';
CREATE INDEX "ééééééééééééééééééééééééééééééé1" ON "a ""table""; --" USING gist ("'; SELECT 1/0; --");
CREATE INDEX "ééééééééééééééééééééééééééééééé2" ON "a ""table""; --" USING gist ("'; SELECT 1/0; --");
CREATE INDEX taken ON stops USING gist (geom);
CREATE TABLE taken_sfc ();
CALL remember();
SELECT migrate();
TABLE indexes;
SELECT migrate(back => true);
TABLE changes;
DROP TABLE "a ""table""; --", taken_sfc;

-- A memo is never run as SQL. One that is damaged or lost gives a plain GiST index.
SELECT migrate();
COMMENT ON INDEX taken_sfc IS 'sfc_migration: {"name": "x; --", "method": "gist", "options": ["a); --=1); --", "b"], "order": [7]}';
SELECT statement FROM sfc_migration(reverse => true) LIMIT 1;
COMMENT ON INDEX taken_sfc IS 'sfc_migration: {"name": "x", "method": "gist (geom); --"}';
SELECT statement, note FROM sfc_migration(reverse => true) LIMIT 1;
COMMENT ON INDEX taken_sfc IS 'sfc_migration: {"name": ';
SELECT statement, note FROM sfc_migration(reverse => true) LIMIT 1;
SELECT migrate(back => true);

-- A copy of a table has a copy of the memo, and only one of them can have the old name.
SELECT migrate();
CREATE TABLE copied (LIKE stops INCLUDING ALL);
SELECT statement, note FROM sfc_migration(reverse => true) WHERE step = 'build';
DROP TABLE copied, stops;

-- A key index that is there already is used, and stays on the way back. Format 1 will do for points.
CREATE TABLE keyed (a geometry, b geometry(Point), c geometry, d geometry, e geometry,
                    d_key sfc_key GENERATED ALWAYS AS (sfc_key(d, 2)) STORED);
CREATE INDEX a_gist ON keyed USING gist (a);
CREATE INDEX b_gist ON keyed USING gist (b);
CREATE INDEX c_gist ON keyed USING gist (c);
CREATE INDEX d_gist ON keyed USING gist (d);
CREATE INDEX a_key ON keyed (sfc_key(a, 2));
CREATE INDEX b_key ON keyed (sfc_key(b));
CREATE INDEX c_key ON keyed (sfc_key(c));
CREATE INDEX d_key ON keyed (d_key);
CREATE INDEX e_key ON keyed (sfc_key(e, 2));
COMMENT ON INDEX a_key IS 'mine';
ALTER TABLE keyed CLUSTER ON a_gist;
CALL remember();
SELECT * FROM sfc_migration() WHERE step <> 'drop';
SELECT migrate();
SELECT * FROM sfc_migration(reverse => true) WHERE step IN ('drop', 'keep');
SELECT migrate(back => true);
TABLE changes;
DROP TABLE keyed;

-- Markers: one for each bare column, which the check of a tile server finds.
CREATE TABLE marked (geom geometry, geog geography, other geometry, has_brin geometry);
INSERT INTO marked SELECT p, p, p, p FROM generate_series(1, 50) i, ST_Point(i, i, 4326) p;
CREATE INDEX whole ON marked USING gist (geom);
CREATE INDEX part ON marked USING gist (geom) WHERE geog IS NULL;
CREATE INDEX globe ON marked USING gist (geog);
CREATE INDEX of_call ON marked USING gist (ST_Centroid(other));
CREATE INDEX beside_brin ON marked USING gist (has_brin);
CREATE INDEX ON marked USING brin (has_brin);
CREATE VIEW looks_indexed AS
SELECT string_agg(DISTINCT attname, ', ') FROM pg_index JOIN pg_opclass o ON o.oid = indclass[0]
JOIN pg_attribute ON (attrelid, attnum) = (indrelid, indkey[0])
WHERE indrelid = 'marked'::regclass AND indnkeyatts = 1
  AND opcname ~ '^((sp)?gist_geometry_ops_2d|brin_geometry_inclusion_ops_2d|gist_geography_ops)$';
CALL remember();
SELECT statement FROM sfc_migration(marker => true) WHERE statement ~ 'WHERE false';
SELECT migrate();
TABLE looks_indexed;
SELECT statement FROM sfc_migration(marker => true) \gexec
TABLE looks_indexed;
SELECT step FROM sfc_migration(marker => true);
SELECT ST_EstimatedExtent('moving', 'marked', 'geom')::geometry ~ ST_MakeEnvelope(1, 1, 50, 50) AS has_extent;
SELECT migrate(back => true);
TABLE changes;
DROP TABLE marked CASCADE;

-- Heirs move with their parent, each by itself. Tables of others and of extensions stay.
CREATE TABLE parent (geom geometry);
CREATE TABLE child () INHERITS (parent);
CREATE TABLE stranger () INHERITS (parent);
CREATE TABLE member () INHERITS (parent);
CREATE TABLE elsewhere () INHERITS (parent);
CREATE INDEX ON parent USING gist (geom);
CREATE INDEX ON child USING gist (geom);
CREATE INDEX ON stranger USING gist (geom);
CREATE INDEX ON member USING gist (geom);
CREATE INDEX ON elsewhere USING gist (geom);
CREATE INDEX in_tablespace ON child USING gist (geom) TABLESPACE regress_fast;
RESET ROLE;
CREATE ROLE regress_stranger;
CREATE SCHEMA closed;
ALTER TABLE elsewhere SET SCHEMA closed;
ALTER TABLE stranger OWNER TO regress_stranger;
ALTER TABLESPACE regress_fast OWNER TO regress_stranger;
ALTER EXTENSION btree_gist ADD TABLE member;
SET ROLE regress_mover;
SELECT old_index, step, note FROM sfc_migration('parent') WHERE step IN ('analyze', 'keep');
SELECT count(*) AS of_others FROM sfc_migration() WHERE old_index = 'stranger_geom_idx'::regclass;

SELECT error_of(format('SELECT * FROM sfc_migration(%s)', arguments))
FROM unnest(ARRAY[$$'stranger'$$, $$'indexes'$$, $$'child_geom_idx'$$, '1', 'reverse => NULL', 'marker => NULL']) arguments;
SELECT error_of(format('CALL sfc_retire_index(%s)', arguments))
FROM unnest(ARRAY[$$'child_geom_idx', 'parent_geom_idx', 'x'$$, $$'child_geom_idx', 'child_geom_idx', 'x'$$,
                  $$'child_geom_idx', NULL, 'x'$$]) arguments;
CREATE INDEX no_memo ON child (sfc_key(geom, 2));
SELECT error_of($$CALL sfc_retire_index('child_geom_idx', 'no_memo', 'x')$$);

RESET ROLE;
ALTER EXTENSION btree_gist DROP TABLE member;
DROP SCHEMA moving, closed CASCADE;
DROP TABLESPACE regress_fast;
DROP ROLE regress_mover, regress_stranger;
DROP EXTENSION btree_gist;
