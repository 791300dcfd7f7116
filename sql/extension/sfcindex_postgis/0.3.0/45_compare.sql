-- sfc_compare: one query, with sfcindex and without.
--
-- The query needs the caller's search path, so the functions that run it set none and qualify every
-- name. Each runs it in a read-only subtransaction that ends in the SQLSTATE SFC00. That undoes our
-- settings, and whatever the query did.

CREATE FUNCTION _sfc_check_rounds(rounds integer) RETURNS integer
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF rounds < 1 THEN
        RAISE numeric_value_out_of_range USING MESSAGE = format('rounds must be at least 1, not %s', rounds);
    END IF;
    RETURN rounds;
END $$;

-- Returns the query, unless it is not one statement that only returns rows. A cursor runs nothing
-- until it is read, and only after it has opened is it safe to put EXPLAIN before the text.
CREATE FUNCTION _sfc_check_query(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    probe pg_catalog.refcursor;
    plan pg_catalog.jsonb;
BEGIN
    PERFORM pg_catalog.set_config('transaction_read_only', 'on', true);
    OPEN probe FOR EXECUTE query;
    EXECUTE pg_catalog.concat('EXPLAIN (FORMAT JSON) ', query) INTO plan;
    IF pg_catalog.jsonb_path_exists(plan, 'strict $.** ? (@."Node Type" == "ModifyTable")') THEN
        RAISE invalid_cursor_definition;
    END IF;
    RAISE SQLSTATE 'SFC00';
EXCEPTION
    WHEN SQLSTATE 'SFC00' THEN
        RETURN $1;
    WHEN invalid_cursor_definition THEN
        RAISE read_only_sql_transaction USING
            MESSAGE = pg_catalog.format('sfc_compare takes one query that only reads, not %L', query);
END $$;

-- Returns the query. A function or a prepared statement keeps its plans when a setting changes, so
-- they must be discarded before each run.
CREATE FUNCTION _sfc_afresh(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    DISCARD PLANS;
    RETURN $1;
END $$;

-- The number of rows and the sum of their hashes. Rows are hashed as text, which every type has. Being
-- STABLE gives the query the snapshot of the calling statement, which is the same for both sides.
--
-- A read-only transaction may still write to temporary tables, so those writes are counted.
CREATE FUNCTION _sfc_digest(query text, enabled boolean, OUT count bigint, OUT sum numeric)
LANGUAGE plpgsql STABLE SET extra_float_digits = 3 AS $$
DECLARE
    count_writes CONSTANT pg_catalog.text := $count$
        SELECT pg_catalog.array_agg(ROW(n_tup_ins, n_tup_upd, n_tup_del) ORDER BY relid)::pg_catalog.text
        FROM pg_catalog.pg_stat_xact_user_tables WHERE pg_catalog.starts_with(schemaname, 'pg_temp_')$count$;
    writes_before pg_catalog.text;
    writes_after pg_catalog.text;
    found_row record;
BEGIN
    count := 0;
    sum := 0;
    PERFORM pg_catalog.set_config('transaction_read_only', 'on', true),
            pg_catalog.set_config('sfcindex.enable_scan', enabled::pg_catalog.text, true);
    EXECUTE count_writes INTO writes_before;
    FOR found_row IN EXECUTE query LOOP
        count := count OPERATOR(pg_catalog.+) 1;
        sum := sum OPERATOR(pg_catalog.+) pg_catalog.hashtextextended(found_row::pg_catalog.text, 0);
    END LOOP;
    EXECUTE count_writes INTO writes_after;
    IF pg_catalog.textne(writes_before, writes_after) THEN
        RAISE read_only_sql_transaction USING
            MESSAGE = pg_catalog.format('sfc_compare takes one query that only reads, not %L', query);
    END IF;
    RAISE SQLSTATE 'SFC00';
EXCEPTION WHEN SQLSTATE 'SFC00' THEN
    RETURN;
END $$;

-- The plan of one run. The caller is left with no cached plan that was made under our setting.
CREATE FUNCTION _sfc_explain(query text, enabled boolean) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan pg_catalog.jsonb;
BEGIN
    PERFORM pg_catalog.set_config('transaction_read_only', 'on', true),
            pg_catalog.set_config('sfcindex.enable_scan', enabled::pg_catalog.text, true);
    EXECUTE pg_catalog.concat('EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ', query) INTO plan;
    RAISE SQLSTATE 'SFC00';
EXCEPTION WHEN SQLSTATE 'SFC00' THEN
    DISCARD PLANS;
    RETURN plan[0];
END $$;

-- The median time of some runs, and what the last of them read.
CREATE FUNCTION _sfc_measures(runs jsonb[], OUT ms float8, OUT pages bigint, OUT indexes text[], OUT ours boolean)
IMMUTABLE
BEGIN ATOMIC
    SELECT (SELECT round(percentile_cont(0.5) WITHIN GROUP (
                       ORDER BY (run->'Planning Time')::float8 + (run->'Execution Time')::float8)::numeric, 3)::float8
            FROM unnest(runs) run),
           (SELECT sum(value::bigint)::bigint FROM jsonb_each(plan) WHERE key ~ '^(Shared|Local) (Hit|Read) Blocks$'),
           ARRAY(SELECT DISTINCT name #>> '{}'
                 FROM jsonb_path_query(plan, 'strict $.** ? (exists(@."Index Name"))."Index Name"') name
                 ORDER BY 1),
           jsonb_path_exists(plan, 'strict $.** ? (@."Custom Plan Provider" starts with "Sfc")')
    FROM (SELECT runs[cardinality(runs)]->'Plan') last_run (plan);
END;

-- The rows are compared first, which also warms the caches for both sides.
CREATE FUNCTION sfc_compare(query text, rounds integer DEFAULT 3,
    OUT same_rows boolean, OUT uses_sfcindex boolean, OUT ms_with float8, OUT ms_without float8,
    OUT pages_with bigint, OUT pages_without bigint, OUT rows_with bigint, OUT rows_without bigint,
    OUT indexes_with text[], OUT indexes_without text[]) STRICT
BEGIN ATOMIC
    WITH checked AS MATERIALIZED (
        SELECT _sfc_check_rounds(rounds) AS last_round, _sfc_check_query(query) AS statement
    ), compared AS MATERIALIZED (
        SELECT last_round, statement, w.count AS rows_with, o.count AS rows_without,
               (w.count, w.sum) = (o.count, o.sum) AS same_rows
        FROM checked, _sfc_digest(_sfc_afresh(statement), true) w, _sfc_digest(_sfc_afresh(statement), false) o
    ), runs AS MATERIALIZED (
        SELECT round, _sfc_explain(_sfc_afresh(statement), true) AS run_with,
               _sfc_explain(_sfc_afresh(statement), false) AS run_without
        FROM compared, generate_series(1, last_round) round)
    SELECT same_rows, w.ours, w.ms, o.ms, w.pages, o.pages, rows_with, rows_without, w.indexes, o.indexes
    FROM compared, _sfc_measures(ARRAY(SELECT run_with FROM runs ORDER BY round)) w,
         _sfc_measures(ARRAY(SELECT run_without FROM runs ORDER BY round)) o;
END;
COMMENT ON FUNCTION sfc_compare(text, integer) IS 'the rows, time and pages of a query, with sfcindex and without';

