-- The procedures that the statements of sfc_migration call. psql's \gexec carries on after an error,
-- so a statement that would do harm after a failed build must find that out for itself.

CREATE PROCEDURE sfc_if_valid(statement text, VARIADIC indexes regclass[])
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    unfinished regclass;
BEGIN
    SELECT index INTO unfinished FROM unnest(indexes) index
    WHERE NOT EXISTS (SELECT FROM pg_index WHERE indexrelid = index AND indisvalid);
    IF FOUND THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('%s is not a valid index', coalesce(unfinished::text, 'null')),
            HINT = 'Mend what stopped its build, and run sfc_migration again.';
    END IF;
    EXECUTE statement;
END $$;
COMMENT ON PROCEDURE sfc_if_valid(text, regclass[]) IS 'runs a statement of sfc_migration if the indexes are valid';

-- DROP INDEX CONCURRENTLY can be neither conditional nor in a procedure. So it is given a name that
-- the index gets only here. Renaming an index blocks neither reads nor writes.
CREATE PROCEDURE sfc_retire_index(index regclass, replacement regclass, new_name name)
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    fault text;
BEGIN
    IF num_nulls(index, replacement, new_name) > 0 THEN
        RAISE null_value_not_allowed USING MESSAGE = 'no argument of sfc_retire_index may be null';
    END IF;
    SELECT CASE WHEN (r.indrelid = i.indrelid AND index <> replacement) IS NOT TRUE
                    THEN 'is not another index of the same table'
                WHEN NOT r.indisvalid THEN 'is not valid'
                WHEN amname = 'btree'
                 AND coalesce(obj_description(c.oid, 'pg_class'), '') !~ E'(^|\n)sfc_migration: [{]'
                    THEN 'lacks the comment that leads back to it' END
    INTO fault
    FROM (SELECT) one
    LEFT JOIN pg_index i ON i.indexrelid = index
    LEFT JOIN pg_index r ON r.indexrelid = replacement
    LEFT JOIN pg_class c ON c.oid = replacement
    LEFT JOIN pg_am am ON am.oid = relam;
    IF fault IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('%s stays, because %s %s', index, replacement, fault),
            HINT = 'Mend what stopped an earlier statement, and run sfc_migration again.';
    END IF;
    EXECUTE format('ALTER INDEX %s RENAME TO %I', index, new_name);
END $$;
COMMENT ON PROCEDURE sfc_retire_index(regclass, regclass, name) IS
    'renames an index for sfc_migration to drop, if its replacement is ready';

