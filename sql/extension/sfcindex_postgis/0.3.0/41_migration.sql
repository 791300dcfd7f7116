-- sfc_migration: survey the indexes, decide on the moves, and list their statements in order.
--
-- Nothing is recorded but the memos, so the plan follows from the catalog as any interruption left it.

CREATE FUNCTION _sfc_given(argument text, value boolean) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF value IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = format('%s must be true or false, not null', argument);
    END IF;
    RETURN value;
END $$;

-- Leftovers go first. Each table is analyzed as soon as its indexes are built, and partitions come before
-- their parents. No index in use is dropped until all is built.
--
-- The settings make the server print expressions so that they read back the same in any connection.
CREATE FUNCTION sfc_migration(relation regclass DEFAULT NULL, reverse boolean DEFAULT false,
                              marker boolean DEFAULT false)
RETURNS TABLE (old_index regclass, step text, statement text, note text) STABLE
SET search_path = pg_catalog, pg_temp SET quote_all_identifiers = off SET extra_float_digits = 3
SET DateStyle = ISO SET IntervalStyle = postgres SET jit = off
BEGIN ATOMIC
    WITH scope AS MATERIALIZED (
        SELECT tables, _sfc_survey(tables) AS survey, _sfc_given('reverse', reverse) AS back,
               _sfc_given('marker', marker) AS marked
        FROM _sfc_tables(sfc_migration.relation) tables
    ), decided AS MATERIALIZED (
        SELECT scope.*, CASE WHEN back THEN _sfc_moves_back(survey, tables)
                             ELSE _sfc_moves_to_keys(survey, tables) END AS moves
        FROM scope)
    SELECT s.source::regclass, s.step, s.statement, s.note
    FROM decided, LATERAL (
        SELECT 1, 'build', b.source, b.relation, b.turn, b.statement, b.note FROM _sfc_build_steps(moves) b
        UNION ALL
        SELECT 1, 'build', m.source, m.relation, m.turn, m.statement, m.note
        FROM _sfc_marker_steps(survey, moves, tables) m WHERE marked AND NOT back
        UNION ALL
        SELECT 1, 'analyze', a.source, a.relation, 1, a.statement, NULL FROM _sfc_analyze_steps(moves) a
        UNION ALL
        SELECT 2, 'drop', d.source, d.relation, d.turn, d.statement, d.note FROM _sfc_drop_steps(moves) d
        UNION ALL
        SELECT 2, 'drop', u.source, u.relation, 1, u.statement, 'a marker'
        FROM _sfc_unmark_steps(survey, tables) u WHERE back
        UNION ALL
        SELECT 3, 'keep', k.source, k.relation, 1, NULL, k.note FROM _sfc_keep_steps(survey, moves, back) k
    ) s (phase, step, source, relation, turn, statement, note)
    ORDER BY s.phase, s.turn > 0, greatest((SELECT count(*) FROM pg_partition_ancestors(s.relation)), 1) DESC,
             s.relation::regclass::text COLLATE "C", s.step = 'analyze', s.source::regclass::text COLLATE "C",
             s.turn, s.statement COLLATE "C";
END;
COMMENT ON FUNCTION sfc_migration(regclass, boolean, boolean) IS
    'the statements that replace GiST indexes by key indexes, or the reverse';

