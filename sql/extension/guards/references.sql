
-- A name from another schema may have led to a user's decoy, even to one made a moment ago. By now
-- every name is bound by OID, and nothing is committed: refuse unless all that the extension refers
-- to is genuine. This covers what earlier scripts bound, too. An object that this transaction's
-- snapshot cannot see counts as a decoy. The server restores the search path after the script.
SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE
    first_user_oid CONSTANT oid := 16384;
    compiled CONSTANT oid[] := ARRAY(SELECT oid FROM pg_language WHERE lanname IN ('c', 'internal'));
    misled record;
BEGIN
    WITH members AS MATERIALIZED (
        SELECT extname, classid, objid
        FROM pg_extension e JOIN pg_depend ON (refclassid, refobjid) = (e.tableoid, e.oid)
        WHERE deptype = 'e' AND extname IN ('sfcindex', 'sfcindex_postgis', 'postgis')
    ), owned (classid, objid, owner, needs_superuser) AS (
        SELECT tableoid, oid, proowner, prolang = ANY (compiled) AND prokind = 'f' FROM pg_proc
        UNION ALL SELECT tableoid, oid, typowner, typtype = 'b' AND typelem = 0 FROM pg_type
        UNION ALL SELECT tableoid, oid, oprowner, false FROM pg_operator
        UNION ALL SELECT tableoid, oid, relowner, false FROM pg_class
        UNION ALL SELECT tableoid, oid, opcowner, true FROM pg_opclass
        UNION ALL SELECT tableoid, oid, opfowner, true FROM pg_opfamily
    ), genuine AS MATERIALIZED (
        -- Membership alone proves nothing: an extension's owner can add his own objects to it. So
        -- a member must belong to a superuser, or be of a kind that only a superuser can make.
        SELECT extname, classid, objid
        FROM members JOIN owned USING (classid, objid) JOIN pg_roles r ON r.oid = owner
        WHERE rolsuper OR needs_superuser
    ), ours AS MATERIALIZED (
        SELECT classid, objid FROM genuine WHERE extname = '@EXTENSION@'
        UNION ALL
        SELECT classid, objid FROM members
        WHERE extname = '@EXTENSION@' AND classid = 'pg_cast'::regclass
    ), parts (classid, objid) AS (
        TABLE ours
        UNION ALL
        SELECT a.tableoid, a.oid
        FROM pg_amop a JOIN ours ON (classid, objid) = ('pg_opfamily'::regclass, amopfamily)
        UNION ALL
        SELECT a.tableoid, a.oid
        FROM pg_amproc a JOIN ours ON (classid, objid) = ('pg_opfamily'::regclass, amprocfamily)
        UNION ALL
        SELECT r.tableoid, r.oid
        FROM pg_rewrite r JOIN ours ON (classid, objid) = ('pg_class'::regclass, ev_class)
    ), uses AS (
        SELECT classid, objid, refclassid, refobjid FROM parts JOIN pg_depend USING (classid, objid)
        UNION ALL
        -- The server records no dependency on a commutator or a negator.
        SELECT classid, objid, classid, unnest(ARRAY[oprcom, oprnegate])
        FROM pg_operator o JOIN ours ON (classid, objid) = (o.tableoid, o.oid)
    )
    SELECT pg_describe_object(u.classid, u.objid, 0) AS member,
           pg_describe_object(refclassid, refobjid, 0) AS decoy
    INTO misled
    FROM uses u
    LEFT JOIN pg_type element ON (element.tableoid, element.typarray) = (refclassid, refobjid)
    WHERE refobjid >= first_user_oid
      AND refclassid <> ALL ('{pg_extension, pg_namespace, pg_language}'::regclass[])
      AND (refclassid, coalesce(element.oid, refobjid)) NOT IN (SELECT classid, objid FROM genuine)
    ORDER BY u.objid, refobjid;

    IF FOUND THEN
        RAISE EXCEPTION '% hides or replaces an object of sfcindex, PostGIS or the server', misled.decoy
            USING ERRCODE = 'duplicate_object',
                  DETAIL = format('It is used by %s.', misled.member),
                  HINT = 'Rename it, or choose another schema. If @EXTENSION@ used it before this '
                         'command, drop the extension and create it again.';
    END IF;
END $$;
