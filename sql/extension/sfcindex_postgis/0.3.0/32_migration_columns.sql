-- The columns of spatial indexes, in terms that are the same for GiST and for a key index. Names come
-- out qualified because sfc_migration empties the search path.

CREATE FUNCTION _sfc_extension_of(catalog regclass, object oid) RETURNS name STABLE
RETURN (SELECT extname FROM pg_depend JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
        WHERE (classid, objid, deptype) = (catalog, object, 'e'));

-- Without an outer cast to geometry or geography. The server shows one round a domain that is an
-- argument, as of sfc_key, but not round a domain that is indexed itself.
CREATE FUNCTION _sfc_uncast(expression text) RETURNS text IMMUTABLE
RETURN regexp_replace(expression, '^[(](.*)[)]::(?:(?:(?:"[^"]*")+|[a-z0-9_]+)[.])?geo(?:metry|graphy)$', E'\\1');

-- What an index's column takes the key of. `tree` is a stored expression that has the call in it.
-- No row unless `expression` is a call of sfc_key on a PostGIS value.
CREATE FUNCTION _sfc_key_call(expression text, tree text)
RETURNS TABLE (shape text, shape_type oid, key_format integer) STABLE ROWS 1
BEGIN ATOMIC
    SELECT CASE WHEN pronargs = 2 THEN regexp_replace(arguments, ', [12]$', '') ELSE arguments END,
           proargtypes[0],
           CASE WHEN pronargs = 2 AND arguments ~ ', 2$' THEN 2 ELSE 1 END
    FROM pg_proc p, substring(expression FROM '^(?:(?:(?:"[^"]*")+|[a-z0-9_]+)[.])?sfc_key[(](.*)[)]$') arguments
    WHERE proname = 'sfc_key' AND arguments IS NOT NULL AND strpos(tree, format(':funcid %s ', p.oid)) > 0
      AND _sfc_extension_of('pg_proc', p.oid) = 'sfcindex_postgis'
    LIMIT 1;
END;

-- The columns of an index, as a jsonb array in their order. Each has:
--
--   number, included, class   as in pg_index
--   element                   its text in CREATE INDEX
--   unbounded                 whether its values can be of any length
--   large_shape               whether it is a column of PostGIS values that need not be points
--   continuous                whether it is a time or a measure, with few rows for each value
--   statistics                its statistics target, if one is set
--   shape, shape_type         the PostGIS value that it indexes, if any
--   shape_column              the table's column, if the shape is just that
--   key_format                1 or 2, for a key
CREATE FUNCTION _sfc_columns(index oid) RETURNS jsonb STABLE
BEGIN ATOMIC
    SELECT jsonb_agg(jsonb_build_object(
               'number', a.attnum, 'included', a.attnum > i.indnkeyatts, 'class', o.oid,
               'element', concat(element, (SELECT format(' COLLATE %s.%I', collnamespace::regnamespace, collname)
                                           FROM pg_collation WHERE oid = i.indcollation[a.attnum - 1]
                                            AND oid IS DISTINCT FROM plain.attcollation)),
               'unbounded', coalesce(plain.attlen = -1 AND plain.atttypmod = -1, input.typlen = -1),
               'large_shape', declared ~ '(^|[.])geo(metry|graphy)($|[(](?!Point[ZM]*[,)]))',
               'continuous', input.typcategory IN ('D', 'T')
                             OR input.typname IN ('float4', 'float8', 'numeric', 'money'),
               'statistics', nullif(a.attstattarget, -1),
               'shape', coalesce(quote_ident(bare.attname), spatial.shape),
               'shape_type', shape_type.typname, 'shape_column', bare.attname,
               'key_format', spatial.key_format) ORDER BY a.attnum)
    FROM pg_index i
    JOIN pg_attribute a ON a.attrelid = i.indexrelid
    CROSS JOIN pg_get_indexdef(i.indexrelid, a.attnum, false) element
    LEFT JOIN pg_opclass o ON o.oid = i.indclass[a.attnum - 1]
    LEFT JOIN pg_type input ON input.oid = o.opcintype
    LEFT JOIN pg_attribute plain ON (plain.attrelid, plain.attnum) = (i.indrelid, i.indkey[a.attnum - 1])
    LEFT JOIN pg_attrdef stored ON (adrelid, adnum) = (plain.attrelid, plain.attnum) AND plain.attgenerated <> ''
    LEFT JOIN LATERAL (
        SELECT regexp_replace(element, '^[(](.*)[)]$', E'\\1'), o.opcintype, NULL::integer
        WHERE o.opcname ~ '^(gist|spgist|brin)_geo' AND _sfc_extension_of('pg_opclass', o.oid) = 'postgis'
        UNION ALL
        SELECT k.shape, k.shape_type, k.key_format
        FROM _sfc_key_call(coalesce(pg_get_expr(adbin, adrelid), element), coalesce(adbin, i.indexprs)::text) k
        WHERE o.opcname = 'sfc_key_ops') spatial (shape, type, key_format) ON true
    LEFT JOIN pg_type shape_type ON shape_type.oid = spatial.type
    -- A domain has the output function of its base type.
    LEFT JOIN LATERAL (
        SELECT attname, atttypid, atttypmod FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
        WHERE attrelid = i.indrelid AND quote_ident(attname) = _sfc_uncast(spatial.shape)
          AND t.typoutput = shape_type.typoutput) bare ON true
    CROSS JOIN format_type(coalesce(bare.atttypid, spatial.type, plain.atttypid),
                           coalesce(bare.atttypmod, plain.atttypmod)) declared
    WHERE i.indexrelid = index;
END;

-- The result of _sfc_columns as rows. `key_number` is the column's place in a key index. A B-tree is
-- searched once for each value of the columns before the key, so continuous ones go after it.
CREATE FUNCTION _sfc_each(columns jsonb)
RETURNS TABLE (number integer, key_number integer, included boolean, class oid, element text, unbounded boolean,
               large_shape boolean, statistics integer, shape text, shape_type text, shape_column text,
               key_format integer) STABLE ROWS 2
BEGIN ATOMIC
    SELECT number, (row_number() OVER (ORDER BY included, goes_last, number))::integer, included, class, element,
           unbounded, large_shape, statistics, shape, shape_type, shape_column, key_format
    FROM (SELECT c.*, count(key_format) OVER () = 0 AND
                      (continuous OR number > min(number) FILTER (WHERE shape IS NOT NULL) OVER ()) AND NOT included
                      AS goes_last
          FROM jsonb_to_recordset(columns) c (
              number integer, included boolean, class oid, element text, unbounded boolean, large_shape boolean,
              continuous boolean, statistics integer, shape text, shape_type text, shape_column text,
              key_format integer)) placed;
END;

-- Equal for a GiST index and the key index that takes its place.
CREATE FUNCTION _sfc_signature(columns jsonb, predicate text) RETURNS text STABLE
RETURN (SELECT jsonb_build_array(predicate, jsonb_agg(
                   jsonb_build_array(included, shape_type, coalesce(_sfc_uncast(shape), element))
                   ORDER BY key_number))::text
        FROM _sfc_each(columns));

