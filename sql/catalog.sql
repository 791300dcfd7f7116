-- What holds for every object of the extension.
CREATE TEMP VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS name
FROM pg_depend JOIN pg_extension e ON e.oid = refobjid AND refclassid = 'pg_extension'::regclass
WHERE deptype = 'e' AND extname = 'sfcindex';
CREATE TEMP VIEW functions AS
SELECT p.* FROM pg_proc p JOIN members ON objid = p.oid AND classid = 'pg_proc'::regclass;

SELECT count(*) > 80 AS has_members FROM members;

-- Array types have no comment of their own.
SELECT name AS without_comment FROM members m
WHERE NOT EXISTS (SELECT FROM pg_description WHERE (classoid, objoid) = (m.classid, m.objid))
  AND name NOT LIKE 'type %[]';

SELECT oid::regprocedure AS exception, provolatile, proparallel, proisstrict FROM functions
WHERE prokind = 'f' AND (provolatile <> 'i' OR proparallel <> 's' OR NOT proisstrict)
ORDER BY oid::regprocedure::text;

-- None of these raises an error that depends on its arguments.
SELECT DISTINCT proname AS leakproof FROM functions WHERE proleakproof ORDER BY 1;
