-- Why an index is kept. Each function gives the note of a `keep` row, or null if it sees no obstacle.

-- What the index does that a key index cannot.
CREATE FUNCTION _sfc_why_needed(index oid, columns jsonb) RETURNS text STABLE
BEGIN ATOMIC
    SELECT reason
    FROM pg_index, _sfc_each(columns) c LEFT JOIN pg_opclass o ON o.oid = c.class, LATERAL (VALUES
        (1, indisexclusion, 'it enforces a constraint, which needs GiST'),
        (2, shape IS NOT NULL AND opcname ~ '^brin_', 'a BRIN index is far smaller than any B-tree'),
        (3, shape IS NOT NULL AND opcname !~ '_ops_2d$|_geography_ops',
         format('its operator class %s searches in more than two dimensions', opcname)),
        (4, (SELECT count(shape) > 1 FROM _sfc_each(columns)),
         'it has several spatial columns, and a key index has one: make an index for each'),
        (5, shape IS NULL AND NOT included AND _sfc_extension_of('pg_opclass', c.class) IS DISTINCT FROM 'btree_gist',
         format('a B-tree cannot search %s as the operator class %s does', element, opcname)),
        (6, included AND large_shape,
         format('it includes %s, and a B-tree cannot hold a shape of over 2,700 bytes', element))
    ) obstacle (rank, applies, reason)
    WHERE indexrelid = index AND applies
    ORDER BY rank, number LIMIT 1;
END;

-- The hypertables of TimescaleDB and their chunks, whose indexes it makes and drops by itself.
CREATE FUNCTION _sfc_hypertables() RETURNS oid[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'timescaledb') THEN
        RETURN '{}';
    END IF;
    RETURN ARRAY(SELECT unnest(c.oid || ARRAY(SELECT inhrelid FROM pg_inherits WHERE inhparent = c.oid))
                 FROM _timescaledb_catalog.hypertable h
                 JOIN pg_namespace n ON nspname = h.schema_name
                 JOIN pg_class c ON (relnamespace, relname) = (n.oid, h.table_name));
END $$;

-- What stops the caller from replacing the index, in either direction.
CREATE FUNCTION _sfc_why_barred(index oid, tables oid[], hypertables oid[]) RETURNS text STABLE
BEGIN ATOMIC
    SELECT reason
    FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
    LEFT JOIN pg_inherits ON inhrelid = i.indexrelid
    LEFT JOIN pg_index parent ON parent.indexrelid = inhparent
    CROSS JOIN _sfc_extension_of('pg_class', i.indrelid) extension, LATERAL (VALUES
        (1, parent.indrelid <> ALL (tables),
         format('it is part of %s, and moves only with the table %s', inhparent::regclass, parent.indrelid::regclass)),
        (2, NOT pg_has_role(relowner, 'USAGE'),
         format('%s belongs to %s', i.indrelid::regclass, relowner::regrole)),
        (3, extension IS NOT NULL,
         format('%s belongs to the extension %s, whose indexes are not dumped', i.indrelid::regclass, extension)),
        (4, i.indrelid = ANY (hypertables),
         'TimescaleDB manages the indexes of a hypertable: replace this one by hand, on the hypertable'),
        (5, NOT (has_schema_privilege(relnamespace, 'CREATE') AND has_schema_privilege(relnamespace, 'USAGE')),
         format('you may not create an index in the schema %s', relnamespace::regnamespace)),
        (6, reltablespace <> 0 AND NOT has_tablespace_privilege(reltablespace, 'CREATE'),
         (SELECT format('you may not create an index in the tablespace %I', spcname)
          FROM pg_tablespace WHERE oid = reltablespace))
    ) obstacle (rank, applies, reason)
    WHERE i.indexrelid = index AND applies
    ORDER BY rank LIMIT 1;
END;

