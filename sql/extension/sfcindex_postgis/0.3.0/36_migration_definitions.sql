-- The text of CREATE INDEX from USING onwards, for a key index and for the index that it replaced.

-- `options` are as in pg_class.reloptions. A tablespace that does not exist counts as none.
CREATE FUNCTION _sfc_definition(relation oid, method text, keys text, columns jsonb, options text[],
                                tablespace_name text, predicate text) RETURNS text STABLE
RETURN concat(
    format('USING %I (%s)', method, keys),
    (SELECT ' INCLUDE (' || string_agg(element, ', ' ORDER BY number) || ')' FROM _sfc_each(columns) WHERE included),
    (SELECT ' WITH (' || string_agg(format('%I = %L', part[1], part[2]), ', ' ORDER BY place) || ')'
     FROM unnest(options) WITH ORDINALITY listed (option, place), regexp_match(option, '^([^=]+)=(.*)$') part
     WHERE part IS NOT NULL),
    ' TABLESPACE ' || quote_ident(coalesce(
        (SELECT spcname FROM pg_tablespace WHERE spcname = tablespace_name),
        -- The server refuses to have the database's own tablespace named for a partitioned index.
        (SELECT spcname FROM pg_database JOIN pg_tablespace t ON t.oid = dattablespace, pg_class c
         WHERE datname = current_database() AND current_setting('default_tablespace') <> ''
           AND c.oid = relation AND relkind <> 'p'))),
    ' WHERE ' || predicate);

-- The name of one of our functions, wherever the extension is now.
CREATE FUNCTION _sfc_ours(function_name text) RETURNS text STABLE
RETURN (SELECT format('%s.%I', extnamespace::regnamespace, function_name)
        FROM pg_extension WHERE extname = 'sfcindex_postgis');

-- `columns` are those of the old index. Of its options, a B-tree has only the fill factor.
CREATE FUNCTION _sfc_key_definition(relation oid, columns jsonb, predicate text, memo jsonb) RETURNS text STABLE
RETURN _sfc_definition(
    relation, 'btree',
    (SELECT string_agg(coalesce(_sfc_ours('sfc_key') || '(' || shape || ', 2)', element), ', ' ORDER BY key_number)
     FROM _sfc_each(columns) WHERE NOT included),
    columns,
    ARRAY(SELECT option FROM jsonb_array_elements_text(memo->'options') option WHERE option ^@ 'fillfactor='),
    memo->>'tablespace', predicate);

-- `columns` are those of the key index.
CREATE FUNCTION _sfc_old_definition(relation oid, columns jsonb, predicate text, memo jsonb) RETURNS text STABLE
RETURN _sfc_definition(
    relation, coalesce(memo->>'method', 'gist'),
    (SELECT string_agg(coalesce(quote_ident(shape_column), '(' || shape || ')', element), ', ' ORDER BY
                       array_position(ARRAY(SELECT jsonb_array_elements_text(memo->'order')), number::text), number)
     FROM _sfc_each(columns) WHERE NOT included),
    columns, ARRAY(SELECT jsonb_array_elements_text(memo->'options')), memo->>'tablespace', predicate);

-- How a key index will differ in use from the old index with these columns, or null.
CREATE FUNCTION _sfc_caveats(columns jsonb) RETURNS text STABLE
BEGIN ATOMIC
    SELECT nullif(concat_ws('; ',
        'queries that give no value for ' ||
            string_agg(element, ', ' ORDER BY number) FILTER (WHERE key_number < key_place) || ' may be slower',
        'queries on ' ||
            string_agg(element, ', ' ORDER BY number) FILTER (WHERE key_number > key_place AND NOT included) ||
            ' alone will need another index',
        'a B-tree refuses a row with over 2,700 bytes in ' ||
            string_agg(element, ', ' ORDER BY number) FILTER (WHERE unbounded AND shape IS NULL)), '')
    FROM _sfc_each(columns), (SELECT min(key_number) FROM _sfc_each(columns) WHERE shape IS NOT NULL) k (key_place);
END;

