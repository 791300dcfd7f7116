-- This script runs as a superuser, for a user who may own the schemas that it searches. So the
-- names of the types above may have led to that user's decoys, even to ones made a moment ago.
-- By now they are bound by OID, and nothing is committed: refuse unless each is the real one.
-- Only a superuser can make a base type, and no user can rename one. A type that this
-- transaction's snapshot cannot see counts as a decoy.
DO $$
DECLARE
    decoy pg_catalog.text;
BEGIN
    SELECT pg_catalog.format_type(used.refobjid, NULL) INTO decoy
    FROM pg_catalog.pg_extension e
    JOIN pg_catalog.pg_depend member
      ON member.refclassid OPERATOR(pg_catalog.=) e.tableoid
     AND member.refobjid OPERATOR(pg_catalog.=) e.oid
     AND member.deptype OPERATOR(pg_catalog.=) 'e'
    JOIN pg_catalog.pg_depend used
      ON used.classid OPERATOR(pg_catalog.=) member.classid
     AND used.objid OPERATOR(pg_catalog.=) member.objid
    WHERE e.extname OPERATOR(pg_catalog.=) 'sfcindex_postgis'
      AND used.refclassid OPERATOR(pg_catalog.=) 'pg_catalog.pg_type'::pg_catalog.regclass
      AND NOT EXISTS (
          SELECT FROM pg_catalog.pg_type t, pg_catalog.pg_depend d, pg_catalog.pg_extension home
          WHERE t.oid OPERATOR(pg_catalog.=) used.refobjid
            AND t.typtype OPERATOR(pg_catalog.=) 'b'
            AND d.classid OPERATOR(pg_catalog.=) t.tableoid
            AND d.objid OPERATOR(pg_catalog.=) t.oid
            AND d.deptype OPERATOR(pg_catalog.=) 'e'
            AND d.refobjid OPERATOR(pg_catalog.=) home.oid
            AND home.extname OPERATOR(pg_catalog.=) ANY ('{sfcindex, postgis}'::pg_catalog.name[]));
    IF FOUND THEN
        RAISE EXCEPTION 'type % hides the type of that name of sfcindex or PostGIS', decoy
            USING ERRCODE = 'duplicate_object', HINT = 'Rename it, or choose another schema.';
    END IF;
END $$;
