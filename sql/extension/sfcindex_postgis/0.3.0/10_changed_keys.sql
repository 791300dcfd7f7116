-- A geography point to which _ST_Expand() gave a box of its own is now keyed by that box. Nothing
-- can use the function yet in a new installation, so only an update gives this warning.
DO $$
DECLARE
    users pg_catalog.text;
BEGIN
    SELECT pg_catalog.string_agg(DISTINCT pg_catalog.pg_describe_object(used.classid, used.objid, 0), ', ')
    INTO users
    FROM pg_catalog.pg_proc p
    JOIN pg_catalog.pg_depend used
      ON used.refclassid OPERATOR(pg_catalog.=) p.tableoid AND used.refobjid OPERATOR(pg_catalog.=) p.oid
    WHERE p.prosrc OPERATOR(pg_catalog.=) 'sfc_key_of_geography'
      AND p.probin OPERATOR(pg_catalog.=) '$libdir/sfcindex';
    IF users IS NOT NULL THEN
        RAISE WARNING 'the key of a geography point that comes from _ST_Expand() has changed'
            USING DETAIL = pg_catalog.format(
                      'No other value is affected. The keys of geography are used by: %s.', users),
                  HINT = 'To find such rows, where g is the argument of sfc_key: WHERE GeometryType(g) = ''POINT'' AND '
                         'sfc_key(g) <> sfc_key(g::text::geography). If a table has any, REINDEX it.'
                         ' If it stores the key or is partitioned by it, first UPDATE those rows.';
    END IF;
END $$;

