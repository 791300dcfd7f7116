-- The statements that carry out moves. Each function gives rows of sfc_migration, with the table
-- that they act on and a `turn` that orders those of one index. Turn 0 clears away leftovers.

CREATE FUNCTION _sfc_drop(index oid, index_name text) RETURNS text STABLE
RETURN (SELECT format('DROP INDEX %s%s', CASE WHEN relkind = 'i' THEN 'CONCURRENTLY ' END,
                      _sfc_qualified(index, coalesce(index_name, relname::text)))
        FROM pg_class WHERE oid = index);

CREATE FUNCTION _sfc_if_valid(statement text, indexes text[]) RETURNS text STABLE
RETURN CASE WHEN indexes IS NULL THEN statement
            ELSE format('CALL %s(%L, %s)', _sfc_ours('sfc_if_valid'), statement,
                        (SELECT string_agg(quote_literal(index), ', ') FROM unnest(indexes) index)) END;

-- A partitioned index is made empty, to have the indexes of the partitions attached. With a foreign
-- partition that would never become valid, so there the server is left to find `parts` by itself.
CREATE FUNCTION _sfc_create(relation oid, index_name text, definition text, parts text[]) RETURNS text STABLE
BEGIN ATOMIC
    SELECT CASE WHEN relkind <> 'p'
                    THEN format('CREATE INDEX CONCURRENTLY %I ON %s %s', index_name, oid::regclass, definition)
                WHEN EXISTS (SELECT FROM pg_inherits JOIN pg_class part ON part.oid = inhrelid
                             WHERE inhparent = relation AND part.relkind = 'f')
                    THEN _sfc_if_valid(format('CREATE INDEX %I ON %s %s', index_name, oid::regclass, definition), parts)
                ELSE format('CREATE INDEX %I ON ONLY %s %s', index_name, oid::regclass, definition) END
    FROM pg_class WHERE oid = relation;
END;

-- Whether the index is valid, or will be once its parts are attached. The server checks a partitioned
-- index only as it attaches a part. So if the partition that lacked one is gone, the index is stuck,
-- and must be built anew with all its parts.
CREATE FUNCTION _sfc_is_usable(index oid) RETURNS boolean STABLE
RETURN EXISTS (SELECT FROM pg_index JOIN pg_class c ON c.oid = indexrelid
               WHERE indexrelid = index AND (indisvalid OR relkind = 'I'))
   AND NOT EXISTS (
       SELECT FROM pg_partition_ancestors(index) JOIN pg_index ON indexrelid = relid
       WHERE NOT indisvalid AND (SELECT count(*) FROM pg_inherits WHERE inhparent = indexrelid) =
                                (SELECT count(*) FROM pg_inherits JOIN pg_class part ON part.oid = inhrelid
                                 WHERE inhparent = indrelid AND part.relkind <> 'f'));

CREATE FUNCTION _sfc_build_steps(moves jsonb)
RETURNS TABLE (source oid, relation oid, turn integer, statement text, note text) STABLE
BEGIN ATOMIC
    WITH pending AS MATERIALIZED (
        SELECT m.*, _sfc_qualified(relation, name) AS index, usable,
               CASE WHEN usable THEN target END AS present
        FROM _sfc_moves(moves) m, _sfc_is_usable(target) usable WHERE kept IS NULL)
    SELECT source, relation, s.turn, s.statement, s.note
    FROM pending m LEFT JOIN pg_class c ON c.oid = present, LATERAL (VALUES
        (0, target IS NOT NULL AND NOT usable AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = target),
         _sfc_drop(target, NULL), 'left by an interrupted statement'),
        (2, NOT usable, _sfc_create(relation, name, definition, CASE WHEN partitioned THEN (
                SELECT array_agg(index ORDER BY index) FROM pending part WHERE part.parent = m.source) END), m.note),
        (3, relname <> name, format('ALTER INDEX %s RENAME TO %I', present::regclass, name),
         'it was about to be dropped'),
        (4, comment IS DISTINCT FROM obj_description(present, 'pg_class'),
         format('COMMENT ON INDEX %s IS %L', index, comment), NULL),
        (5, clustered, format('ALTER TABLE %s CLUSTER ON %I', relation::regclass, name), 'the rows are not moved')
    ) s (turn, applies, statement, note)
    WHERE applies
    UNION ALL
    SELECT source, relation, 6, format('ALTER INDEX %s ALTER COLUMN %s SET STATISTICS %s', index, place, goal), NULL
    FROM pending, unnest(statistics) WITH ORDINALITY listed (goal, place)
    WHERE goal IS NOT NULL
      AND NOT EXISTS (SELECT FROM pg_attribute WHERE (attrelid, attnum, attstattarget) = (present, place, goal))
    UNION ALL
    SELECT whole.source, whole.relation, 7,
           _sfc_if_valid(format('ALTER INDEX %s ATTACH PARTITION %s', whole.index, part.index), ARRAY[part.index]), NULL
    FROM pending whole JOIN pending part ON part.parent = whole.source
    WHERE NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = part.present);
END;

-- Only ANALYZE gives an index of expressions its statistics. An empty one never gets any.
CREATE FUNCTION _sfc_analyze_steps(moves jsonb) RETURNS TABLE (source oid, relation oid, statement text) STABLE
BEGIN ATOMIC
    SELECT min(source), relation, format('ANALYZE %s', relation::regclass)
    FROM _sfc_moves(moves)
    WHERE kept IS NULL AND NOT partitioned AND (NOT _sfc_is_usable(target) OR EXISTS (
        SELECT FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_namespace n ON n.oid = relnamespace
        WHERE indexrelid = target AND indexprs IS NOT NULL AND reltuples > 0
          AND NOT EXISTS (SELECT FROM pg_stats WHERE (schemaname, tablename) = (nspname, relname))))
    GROUP BY relation;
END;

-- The parts of a partitioned index go with it.
CREATE FUNCTION _sfc_drop_steps(moves jsonb)
RETURNS TABLE (source oid, relation oid, turn integer, statement text, note text) STABLE
BEGIN ATOMIC
    SELECT source, relation, s.turn, s.statement, s.note
    FROM _sfc_moves(moves) m, _sfc_qualified(relation, name) replacement,
         _sfc_free_name(relation, old_name, '_sfc_drop') last_name, LATERAL (VALUES
        (1, stays AND own_comment IS DISTINCT FROM obj_description(source, 'pg_class'),
         _sfc_if_valid(format('COMMENT ON INDEX %s IS %L', source::regclass, own_comment), ARRAY[replacement]),
         'the key index was there before, so only its comment is put back'),
        (2, stays IS NOT TRUE AND parent IS NULL,
         format('CALL %s(%L, %L, %L)', _sfc_ours('sfc_retire_index'), source::regclass, replacement, last_name),
         'renames it, if its replacement is ready'),
        (3, stays IS NOT TRUE AND parent IS NULL, _sfc_drop(source, last_name),
         CASE WHEN partitioned THEN 'locks the table and its partitions for a moment' END)
    ) s (turn, applies, statement, note)
    WHERE kept IS NULL AND applies;
END;

CREATE FUNCTION _sfc_keep_steps(survey jsonb, moves jsonb, reverse boolean)
RETURNS TABLE (source oid, relation oid, note text) STABLE
BEGIN ATOMIC
    SELECT source, relation, kept FROM _sfc_moves(moves) WHERE kept IS NOT NULL
    UNION ALL
    SELECT index, relation, 'it has keys of format 1: drop it yourself once the table has them in format 2'
    FROM _sfc_indexes(survey) WHERE kind = 'coarse' AND parent IS NULL AND NOT reverse;
END;

