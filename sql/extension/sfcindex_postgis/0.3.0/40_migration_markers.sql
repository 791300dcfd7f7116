-- Markers: empty indexes on a bare column, for tools that look for a spatial index in the catalog.
--
-- On geometry a marker is SP-GiST, because ST_EstimatedExtent would take the extent from an empty GiST
-- index. On geography it is GiST, the only kind that Martin looks for there.

-- One for each column that has or gets a key index, and is left with no other spatial index of its
-- own. A partitioned table comes after its partitions, so the server finds theirs and builds nothing.
CREATE FUNCTION _sfc_marker_steps(survey jsonb, moves jsonb, tables oid[])
RETURNS TABLE (source oid, relation oid, turn integer, statement text, note text) STABLE
BEGIN ATOMIC
    WITH on_columns AS MATERIALIZED (
        SELECT i.index, i.relation, i.name, i.kind, i.valid, i.parent, i.partitioned, shape_column, shape_type,
               i.index IN (SELECT source FROM _sfc_moves(moves) WHERE kept IS NULL) AS moving,
               jsonb_array_length(columns) = 1 AS alone
        FROM _sfc_indexes(survey) i, _sfc_each(columns) WHERE shape_column IS NOT NULL
    ), unmarked AS MATERIALIZED (
        SELECT DISTINCT ON (relation, shape_column) index, relation, partitioned, shape_column, shape_type
        FROM on_columns
        WHERE (moving OR kind IN ('key', 'coarse')
                         AND _sfc_why_barred(index, tables, (SELECT _sfc_hypertables())) IS NULL)
          AND (relation, shape_column) NOT IN (
              SELECT relation, shape_column FROM on_columns
              WHERE alone AND (kind = 'marker' AND (valid OR parent IS NOT NULL OR partitioned)
                               OR kind = 'old' AND valid AND NOT moving))
        ORDER BY relation, shape_column, moving DESC, index)
    SELECT u.index, relation, 0, _sfc_drop(failed.index, NULL), 'left by an interrupted statement'
    FROM unmarked u JOIN on_columns failed USING (relation, shape_column)
    WHERE failed.kind = 'marker' AND failed.name ~ '_sfc_marker$'
    UNION ALL
    SELECT index, relation, 8,
           format('CREATE INDEX %s%I ON %s USING %s (%I) WHERE false',
                  CASE WHEN NOT partitioned THEN 'CONCURRENTLY ' END,
                  _sfc_free_name(relation, relname || '_' || shape_column, '_sfc_marker'), relation::regclass,
                  CASE shape_type WHEN 'geometry' THEN 'spgist' ELSE 'gist' END, shape_column),
           'an empty index, for tools that look for one'
    FROM unmarked JOIN pg_class ON oid = relation;
END;

CREATE FUNCTION _sfc_unmark_steps(survey jsonb, tables oid[])
RETURNS TABLE (source oid, relation oid, statement text) STABLE
BEGIN ATOMIC
    SELECT index, relation, _sfc_drop(index, NULL)
    FROM _sfc_indexes(survey) JOIN _sfc_trees(survey, tables, 'marker') USING (index)
    WHERE name ~ '_sfc_marker$' AND parent IS NULL AND barred IS NULL;
END;

