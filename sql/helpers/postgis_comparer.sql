-- Compares the answers of a table with our index and of a copy that has none, for the PostGIS
-- scripts, each of which includes this in its own schema. A query has %s in the place of its table.
-- It selects either ids in any order, or distances with ORDER BY.

-- With `may_fail`, null if PostGIS refuses some row.
CREATE FUNCTION answer(query text, source text, may_fail boolean DEFAULT false, OUT result float8[])
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT array(%s)', format(query, source)) INTO result;
EXCEPTION WHEN internal_error OR invalid_parameter_value THEN
    IF NOT may_fail THEN RAISE; END IF;
END $$;

-- Null unless our scan ran, and gave the order if the query has one.
CREATE FUNCTION pages_read(query text, source text) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT substring(plan FROM 'Leaf Pages Read: (\d+)')::int
            FROM (SELECT string_agg(line, E'\n') FROM plan_of(format(query, source), 'ANALYZE, TIMING OFF') line) p (plan)
            WHERE plan ~ '(?n)SfcScan.*actual rows' AND (query !~ 'ORDER BY' OR plan ~ 'Order By:'));
EXCEPTION WHEN internal_error THEN
    RETURN NULL;
END $$;

-- The query on one row of `source`, whose id is $1.
CREATE FUNCTION on_one_row(query text, source text) RETURNS text LANGUAGE sql
RETURN format(query, format('(SELECT * FROM %I WHERE id = $1 OFFSET 0) alone', source));

-- Whether `got` is a right answer; a warning says where it is not. Distances may differ by less
-- than `tolerance`.
--
-- PostGIS answers the first row of a query by one method and later rows by another, and the two can
-- disagree: exactly on an edge, at an edge's antipode, or in a stray hole. If `afresh` is given,
-- either answer will do. It is a query that has a row if the id $1 matches when tested first.
CREATE FUNCTION is_right(query text, wanted float8[], got float8[], afresh text DEFAULT NULL,
                         tolerance float8 DEFAULT 0) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    wrong float8[] := '{}';
    differing record;
    matches boolean;
BEGIN
    IF wanted IS NULL OR got IS NULL THEN
        wrong := NULL;
    ELSIF query ~ 'ORDER BY' THEN
        wrong := array(SELECT g FROM unnest(wanted, got) d (w, g)
                       WHERE w IS DISTINCT FROM g AND (abs(w - g) < tolerance) IS NOT TRUE);
        IF cardinality(wanted) <> cardinality(got) THEN wrong := NULL; END IF;
    ELSE
        FOR differing IN
            SELECT id, sum(is_got) AS times
            FROM (SELECT unnest(got), 1 UNION ALL SELECT unnest(wanted), 0) sides (id, is_got)
            GROUP BY id HAVING 2 * sum(is_got) <> count(*)
        LOOP
            IF afresh IS NOT NULL THEN
                EXECUTE format('SELECT EXISTS (%s)', afresh) INTO matches USING differing.id::int;
                CONTINUE WHEN differing.times = matches::int;
            END IF;
            wrong := wrong || differing.id;
        END LOOP;
    END IF;
    IF wrong = '{}' THEN RETURN true; END IF;
    RAISE WARNING 'wrong at % in: %', wrong, query;
    RETURN false;
END $$;
