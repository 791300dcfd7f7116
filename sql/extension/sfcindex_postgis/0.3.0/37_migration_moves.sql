-- A move replaces a source index by a target: an old index by a key index, or the reverse. The two
-- directions differ only here. Each gives a jsonb array of moves, with these fields:
--
--   source, relation, parent, partitioned   the source, as in the survey
--   kept                why there is no move after all; the other fields then mean nothing
--   target              the target, if it exists, though perhaps unfinished
--   name, definition, comment, clustered, statistics   what the target should be
--   note                for the statement that builds it
--   old_name            the name that the old index has, or had
--   stays, own_comment  the source is not to be dropped, but only to get this comment back

CREATE FUNCTION _sfc_moves_to_keys(survey jsonb, tables oid[]) RETURNS jsonb STABLE
BEGIN ATOMIC
    WITH found AS MATERIALIZED (
        SELECT o.*, t.root, t.barred, k.index AS target, k.name AS key_name, k.comment AS key_comment,
               k.memo AS earlier,
               first_value(k.memo IS NULL AND k.index IS NOT NULL AND _sfc_base_name(k.name) IS NULL
                           AND k.parent IS NULL OR k.memo @> '{"adopted": true}') OVER tree AS adopted,
               first_value(NOT o.valid AND k.memo IS NULL) OVER tree AS broken
        FROM _sfc_indexes(survey) o JOIN _sfc_trees(survey, tables, 'old') t USING (index)
        LEFT JOIN _sfc_pairs(survey) p ON p.old_index = o.index
        LEFT JOIN _sfc_indexes(survey) k ON k.index = p.key_index
        WINDOW tree AS (PARTITION BY t.root ORDER BY o.index <> t.root)
    ), remembered AS MATERIALIZED (
        -- An index that is half dropped or half rebuilt is not the one to remember.
        SELECT found.*, CASE WHEN earlier IS NOT NULL AND (NOT valid OR _sfc_is_retired(name)) THEN earlier
                             ELSE _sfc_memo_of(index, columns, adopted, earlier) END AS wanted,
               coalesce(needed, barred, CASE WHEN broken THEN 'it is not valid: finish it or drop it' END) AS kept
        FROM found)
    SELECT coalesce(jsonb_agg(jsonb_build_object(
               'source', index, 'relation', relation, 'parent', parent, 'partitioned', partitioned,
               'kept', kept, 'target', target, 'old_name', wanted->>'name',
               'name', CASE WHEN NOT _sfc_is_retired(key_name) THEN key_name
                            ELSE _sfc_free_name(relation, wanted->>'name', '_sfc') END,
               'definition', _sfc_key_definition(relation, columns, predicate, wanted),
               'comment', _sfc_with_memo(CASE WHEN adopted OR earlier IS NOT NULL THEN _sfc_without_memo(key_comment)
                                              ELSE comment END, wanted),
               'clustered', clustered,
               'statistics', (SELECT jsonb_agg(statistics ORDER BY key_number) FROM _sfc_each(columns)
                              WHERE adopted IS NOT TRUE),
               'note', _sfc_caveats(columns))), '[]')
    FROM remembered WHERE kept IS NULL OR index = root;
END;

-- A partition that was added after the move has no memo, and follows its partitioned index. A key
-- index whose comment is lost is still known by its name, and becomes a plain GiST index.
CREATE FUNCTION _sfc_moves_back(survey jsonb, tables oid[]) RETURNS jsonb STABLE
BEGIN ATOMIC
    WITH found AS MATERIALIZED (
        SELECT k.*, t.root, o.index AS target, o.name AS target_name, o.comment AS target_comment,
               coalesce(k.memo, top.memo - '{name, comment, clustered}'::text[]) AS wanted,
               coalesce(k.memo->>'name', _sfc_base_name(k.name)) AS old_name,
               coalesce(top.memo @> '{"adopted": true}', false) AS stays,
               CASE WHEN top.memo IS NULL AND _sfc_base_name(top.name) IS NULL THEN 'sfc_migration did not make it'
                    ELSE t.barred END AS kept
        FROM _sfc_indexes(survey) k JOIN _sfc_trees(survey, tables, 'key') t USING (index)
        JOIN _sfc_indexes(survey) top ON top.index = t.root
        LEFT JOIN _sfc_pairs(survey) p ON p.key_index = k.index
        LEFT JOIN _sfc_indexes(survey) o ON o.index = p.old_index
    ), named AS MATERIALIZED (
        -- A table made by LIKE has a copy of the memo. The oldest index gets the name.
        SELECT found.*,
               CASE WHEN NOT _sfc_is_retired(target_name) THEN target_name
                    WHEN old_name IS NOT NULL AND _sfc_is_free(relation, old_name)
                     AND index = min(index) OVER (PARTITION BY relnamespace, old_name) THEN old_name
                    ELSE _sfc_free_name(relation, name, '_gist') END AS new_name
        FROM found JOIN pg_class c ON c.oid = relation)
    SELECT coalesce(jsonb_agg(jsonb_build_object(
               'source', index, 'relation', relation, 'parent', parent, 'partitioned', partitioned,
               'kept', kept, 'target', target, 'old_name', new_name, 'name', new_name,
               'definition', _sfc_old_definition(relation, columns, predicate, wanted),
               'comment', coalesce(target_comment, wanted->>'comment'),
               'clustered', clustered AND wanted->>'method' IS DISTINCT FROM 'spgist'
                            AND (NOT stays OR wanted @> '{"clustered": true}'),
               'statistics', wanted->'statistics',
               'stays', stays, 'own_comment', _sfc_without_memo(comment),
               'note', CASE WHEN new_name <> old_name THEN format('another relation has the old name, %I', old_name)
                            WHEN wanted IS NULL THEN 'the comment that described the old index is lost' END)), '[]')
    FROM named WHERE kept IS NULL OR index = root;
END;

CREATE FUNCTION _sfc_moves(moves jsonb)
RETURNS TABLE (source oid, relation oid, parent oid, partitioned boolean, kept text, target oid, name text,
               definition text, comment text, clustered boolean, statistics integer[], note text, old_name text,
               stays boolean, own_comment text) STABLE
BEGIN ATOMIC
    SELECT * FROM jsonb_to_recordset(moves) m (
        source oid, relation oid, parent oid, partitioned boolean, kept text, target oid, name text,
        definition text, comment text, clustered boolean, statistics integer[], note text, old_name text,
        stays boolean, own_comment text);
END;

