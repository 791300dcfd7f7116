-- The names of the indexes that sfc_migration makes. Each is another name and a suffix:
--
--   _sfc         a key index, after the index that it replaces
--   _sfc_marker  an empty index for tools that look for one, after its table and column
--   _sfc_drop    an index whose replacement was found valid, and which is about to be dropped
--   _gist        a GiST index whose own name is lost or taken

-- A name that fits 63 bytes. One that is cut short, or is a later attempt, has a hash of the whole
-- base in it, so different bases give different names.
CREATE FUNCTION _sfc_name(base text, suffix text, attempt integer) RETURNS text
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    longest CONSTANT integer := current_setting('max_identifier_length');
BEGIN
    IF attempt > 0 OR octet_length(base || suffix) > longest THEN
        suffix := '_' || left(encode(sha256(convert_to(attempt || base, 'UTF8')), 'hex'), 8) || suffix;
    END IF;
    WHILE octet_length(base || suffix) > longest LOOP
        base := left(base, -1);
    END LOOP;
    RETURN base || suffix;
END $$;

CREATE FUNCTION _sfc_is_named(candidate text, base text, suffix text) RETURNS boolean STABLE
RETURN candidate IN (_sfc_name(base, suffix, 0), _sfc_name(base, suffix, 1), _sfc_name(base, suffix, 2));

-- The qualified name of an index of the relation, whether or not that index exists.
CREATE FUNCTION _sfc_qualified(relation oid, index_name text) RETURNS text STABLE
RETURN (SELECT format('%s.%I', relnamespace::regnamespace, index_name) FROM pg_class WHERE oid = relation);

CREATE FUNCTION _sfc_is_free(relation oid, index_name text) RETURNS boolean STABLE
RETURN NOT EXISTS (SELECT FROM pg_class t JOIN pg_class other USING (relnamespace)
                   WHERE t.oid = relation AND other.relname = index_name::name);

CREATE FUNCTION _sfc_free_name(relation oid, base text, suffix text) RETURNS text STABLE
BEGIN ATOMIC
    WITH RECURSIVE tried (attempt, name) AS (
        SELECT 0, _sfc_name(base, suffix, 0)
        UNION ALL
        SELECT attempt + 1, _sfc_name(base, suffix, attempt + 1) FROM tried WHERE NOT _sfc_is_free(relation, name))
    SELECT name FROM tried ORDER BY attempt DESC LIMIT 1;
END;

-- The name without the suffix of a key index or of an index to be dropped. Null if it has neither.
CREATE FUNCTION _sfc_base_name(index_name text) RETURNS text IMMUTABLE
RETURN substring(index_name FROM '^(.+)_sfc(?:_drop)?$');

CREATE FUNCTION _sfc_is_retired(index_name text) RETURNS boolean IMMUTABLE
RETURN index_name ~ '_sfc_drop$';

