-- The spatial indexes that there are, and which key index stands for which old one.

-- The relation and all that inherit from it; for null, all that the caller owns.
CREATE FUNCTION _sfc_tables(relation regclass) RETURNS oid[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    kinds CONSTANT "char"[] := '{r, p, m}';
    named pg_class := (SELECT c FROM pg_class c WHERE oid = relation);
BEGIN
    IF relation IS NULL THEN
        RETURN ARRAY(SELECT oid FROM pg_class
                     WHERE relkind = ANY (kinds) AND relhasindex AND pg_has_role(relowner, 'USAGE')
                       AND NOT pg_is_other_temp_schema(relnamespace));
    ELSIF named.oid IS NULL THEN
        RAISE undefined_table USING MESSAGE = format('there is no relation with OID %s', relation);
    ELSIF named.relkind <> ALL (kinds) THEN
        RAISE wrong_object_type USING MESSAGE = format('%s is not a table or a materialized view', relation);
    ELSIF pg_is_other_temp_schema(named.relnamespace) THEN
        RAISE feature_not_supported USING MESSAGE = format('%s is a temporary table of another connection', relation);
    ELSIF NOT pg_has_role(named.relowner, 'USAGE') THEN
        RAISE insufficient_privilege USING MESSAGE = format('must be owner of %s to replace its indexes', relation);
    END IF;
    RETURN ARRAY(WITH RECURSIVE family (member) AS (
                     SELECT relation::oid
                     UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member)
                 TABLE family);
END $$;

-- Every spatial index of the tables, as a jsonb array for _sfc_indexes. Its `kind` is one of:
--
--   old      GiST, SP-GiST or BRIN on a PostGIS value
--   key      a B-tree on sfc_key
--   coarse   the same in format 1, on more than points, which replaces nothing
--   marker   an index that holds no rows
CREATE FUNCTION _sfc_survey(tables oid[]) RETURNS jsonb STABLE
BEGIN ATOMIC
    WITH spatial AS MATERIALIZED (
        SELECT indexrelid, indrelid, indisvalid, indisclustered, _sfc_columns(indexrelid) AS columns,
               pg_get_expr(indpred, indrelid) AS predicate, obj_description(indexrelid, 'pg_class') AS comment
        FROM pg_index
        WHERE indrelid IN (SELECT unnest(tables)) AND indclass::oid[] && ARRAY(
            SELECT o.oid FROM pg_opclass o JOIN pg_am am ON am.oid = opcmethod
            WHERE opcname ~ '^(gist|spgist|brin)_geo' OR (opcname, amname) = ('sfc_key_ops', 'btree')))
    SELECT coalesce(jsonb_agg(jsonb_build_object(
               'index', indexrelid, 'relation', indrelid, 'name', relname, 'kind', kind,
               'parent', (SELECT inhparent FROM pg_inherits WHERE inhrelid = indexrelid),
               'partitioned', relkind = 'I', 'valid', indisvalid, 'clustered', indisclustered,
               'columns', columns, 'predicate', predicate, 'comment', comment,
               'signature', _sfc_signature(columns, predicate),
               'memo', CASE WHEN kind = 'key' THEN _sfc_memo_in(comment) END,
               'needed', CASE WHEN kind = 'old' THEN _sfc_why_needed(indexrelid, columns) END)), '[]')
    FROM spatial JOIN pg_class c ON c.oid = indexrelid, LATERAL (
        SELECT CASE WHEN predicate = 'false' THEN 'marker'
                    WHEN key_format IS NULL THEN 'old'
                    WHEN key_format = 1 AND large_shape THEN 'coarse'
                    ELSE 'key' END
        FROM _sfc_each(columns) WHERE shape IS NOT NULL ORDER BY number LIMIT 1) first_shape (kind);
END;

CREATE FUNCTION _sfc_indexes(survey jsonb)
RETURNS TABLE (index oid, relation oid, name text, kind text, parent oid, partitioned boolean, valid boolean,
               clustered boolean, columns jsonb, predicate text, comment text, signature text, memo jsonb,
               needed text) STABLE
BEGIN ATOMIC
    SELECT * FROM jsonb_to_recordset(survey) i (
        index oid, relation oid, name text, kind text, parent oid, partitioned boolean, valid boolean,
        clustered boolean, columns jsonb, predicate text, comment text, signature text, memo jsonb, needed text);
END;

-- Old indexes and their key indexes, one to one. Both are on one table and have one signature. They
-- are paired by their partitioned indexes; failing that, by their names; and failing that, by age.
CREATE FUNCTION _sfc_pairs(survey jsonb) RETURNS TABLE (old_index oid, key_index oid) STABLE
BEGIN ATOMIC
    WITH RECURSIVE alike AS MATERIALIZED (
        SELECT o.index AS old_index, k.index AS key_index, o.parent AS old_parent, k.parent AS key_parent,
               o.relation, o.signature, o.valid AND k.valid AND o.parent IS NULL AND k.parent IS NULL AS loose,
               o.name = k.memo->>'name' OR _sfc_is_named(o.name, k.memo->>'name', '_sfc_drop')
                   OR _sfc_is_named(k.name, o.name, '_sfc') OR _sfc_is_named(k.name, o.name, '_sfc_drop')
                   OR _sfc_is_named(o.name, k.name, '_gist') AS named
        FROM _sfc_indexes(survey) o JOIN _sfc_indexes(survey) k USING (relation, signature)
        WHERE o.kind = 'old' AND o.needed IS NULL AND k.kind = 'key'
    ), by_name AS (
        SELECT DISTINCT ON (key_index) old_index, key_index
        FROM (SELECT DISTINCT ON (old_index) old_index, key_index FROM alike
              WHERE named AND (old_parent IS NULL OR key_parent IS NULL) ORDER BY old_index, key_index) first_key
        ORDER BY key_index, old_index
    ), by_age AS (
        SELECT old_index, key_index
        FROM (SELECT old_index, key_index,
                     dense_rank() OVER (PARTITION BY relation, signature ORDER BY old_index) AS old_rank,
                     dense_rank() OVER (PARTITION BY relation, signature ORDER BY key_index) AS key_rank
              FROM alike
              WHERE loose AND old_index NOT IN (SELECT old_index FROM by_name)
                AND key_index NOT IN (SELECT key_index FROM by_name)) ranked
        WHERE old_rank = key_rank
    ), paired (old_index, key_index, depth) AS (
        SELECT old_index, key_index, 0 FROM (TABLE by_name UNION ALL TABLE by_age) top
        UNION ALL
        SELECT a.old_index, a.key_index, depth + 1
        FROM paired p JOIN alike a ON (a.old_parent, a.key_parent) = (p.old_index, p.key_index))
    SELECT DISTINCT ON (old_index) old_index, key_index FROM paired ORDER BY old_index, depth DESC;
END;

-- Each index of a kind, with the topmost partitioned index above it among the tables, or else itself.
-- A partitioned index moves as a whole, so `barred` is an obstacle to any part of it.
CREATE FUNCTION _sfc_trees(survey jsonb, tables oid[], wanted_kind text)
RETURNS TABLE (index oid, root oid, barred text) STABLE
BEGIN ATOMIC
    WITH RECURSIVE members AS MATERIALIZED (
        SELECT index, parent, _sfc_why_barred(index, tables, (SELECT _sfc_hypertables())) AS barred
        FROM _sfc_indexes(survey) WHERE kind = wanted_kind
    ), trees (index, root, barred) AS (
        SELECT index, index, barred FROM members WHERE parent IS NULL OR parent NOT IN (SELECT index FROM members)
        UNION ALL
        SELECT m.index, t.root, m.barred FROM trees t JOIN members m ON m.parent = t.index)
    SELECT index, root, min(barred) OVER (PARTITION BY root) FROM trees;
END;

