-- The memo: what a key index remembers of the index that it replaced. It is the last line of the key
-- index's comment, so it is dumped and restored with it:
--
--   sfc_migration: {"name": "stops_geom_idx", "method": "gist", "options": ["buffering=on"]}
--
-- Columns, expressions and the predicate are read from the key index itself, so they follow renames.
-- Whoever owns the table can write a memo, so none of it is ever used as SQL. Later releases must
-- read these fields, of which all but the first two may be missing:
--
--   name, method, options, tablespace, comment, clustered   those of the old index
--   order        for each column of the old index, its place in the key index
--   statistics   for each column of the old index, its statistics target
--   adopted      the key index was there before, and stays on the way back

-- Null if the comment has no memo, or a damaged one.
CREATE FUNCTION _sfc_memo_in(comment text) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT jsonb_strip_nulls(to_jsonb(memo))
            FROM jsonb_to_record(substring(comment FROM E'(?:^|\n)sfc_migration: ([{][^\n]*)$')::jsonb) memo (
                name name, method text, options text[], tablespace name, comment text, clustered boolean,
                "order" integer[], statistics integer[], adopted boolean)
            WHERE name <> '' AND method IN ('gist', 'spgist'));
EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
    RETURN NULL;
END $$;

-- The user's own part of a key index's comment, or null.
CREATE FUNCTION _sfc_without_memo(comment text) RETURNS text IMMUTABLE
RETURN nullif(regexp_replace(comment, E'(?:^|\n)sfc_migration: [{][^\n]*$', ''), '');

CREATE FUNCTION _sfc_with_memo(comment text, memo jsonb) RETURNS text STABLE
RETURN concat_ws(E'\n', comment, 'sfc_migration: ' || memo::text);

-- The memo for an old index. `earlier` is the one that its key index has already, if any. It supplies
-- what may have passed to the key index, or is yet to come back from it.
CREATE FUNCTION _sfc_memo_of(index oid, columns jsonb, adopted boolean, earlier jsonb) RETURNS jsonb STABLE
BEGIN ATOMIC
    SELECT coalesce(earlier - '{options, tablespace, order}'::text[], '{}') || jsonb_strip_nulls(jsonb_build_object(
               'name', relname, 'method', amname, 'options', reloptions,
               'tablespace', (SELECT spcname FROM pg_tablespace WHERE oid = reltablespace),
               'comment', obj_description(index, 'pg_class'),
               'clustered', nullif(indisclustered, false), 'adopted', nullif(adopted, false),
               'order', (SELECT array_agg(key_number ORDER BY number) FROM _sfc_each(columns)
                         HAVING bool_or(key_number <> number)),
               'statistics', (SELECT array_agg(statistics ORDER BY number) FROM _sfc_each(columns)
                              HAVING count(statistics) > 0)))
    FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_am am ON am.oid = relam
    WHERE indexrelid = index;
END;

