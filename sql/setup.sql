CREATE EXTENSION sfcindex;

-- The lines of a query's plan, worded alike on every server.
CREATE FUNCTION plan_of(query text, options text DEFAULT 'COSTS OFF') RETURNS SETOF text
LANGUAGE plpgsql AS $$
DECLARE
    line text;
BEGIN
    FOR line IN EXECUTE format('EXPLAIN (BUFFERS OFF, %s) %s', options, query) LOOP
        RETURN NEXT regexp_replace(line, '(rows=\d+)\.00', '\1');
    END LOOP;
END $$;

-- Runs a query with our scan and by brute force, and returns its number of rows. It is an error
-- if the rows differ, or if no node of the plan that matches `node` ran. With `ordered`, the
-- order must agree too, so the query should select only what it sorts by.
CREATE FUNCTION agrees(query text, ordered boolean DEFAULT false, node text DEFAULT 'SfcScan')
RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    collect text := format('SELECT array_agg(q::text %s) FROM (SELECT * FROM (%s) q OFFSET 0) q',
                           CASE WHEN NOT ordered THEN 'ORDER BY q::text' END, query);
    plan text := (SELECT string_agg(line, E'\n') FROM plan_of(collect, 'ANALYZE, TIMING OFF') line);
    indexed text[];
BEGIN
    IF plan !~ ('(?n)' || node || '.*actual rows') THEN
        RAISE EXCEPTION 'no % ran for: %', node, query USING DETAIL = plan;
    END IF;
    EXECUTE collect INTO indexed;
    IF indexed IS DISTINCT FROM by_brute_force(collect) THEN
        RAISE EXCEPTION 'the index and brute force differ on: %', query;
    END IF;
    RETURN coalesce(cardinality(indexed), 0);
END $$;

CREATE FUNCTION by_brute_force(query text, OUT result text[]) LANGUAGE plpgsql
SET sfcindex.enable_scan = off SET enable_seqscan = on SET enable_indexscan = off
SET enable_bitmapscan = off SET jit = off AS $$
BEGIN
    EXECUTE query INTO result;
END $$;

-- The SQLSTATE, message and hint of the error that a statement raises.
CREATE FUNCTION error_of(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE statement;
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(' | ', SQLSTATE, SQLERRM, nullif(hint, ''));
END $$;

-- Uniform on the globe. Call setseed() first.
CREATE FUNCTION random_position() RETURNS point LANGUAGE sql AS $$
    SELECT point(360 * random() - 180, asind(2 * random() - 1))
$$;

-- Often a pole, a cube corner, or on the antimeridian or another border between roots.
CREATE FUNCTION awkward_position() RETURNS point LANGUAGE sql AS $$
    SELECT point(CASE WHEN random() < 0.5 THEN p[0] ELSE 45 * floor(9 * random()) - 180 END,
                 CASE WHEN random() < 0.5 THEN p[1]
                      ELSE (ARRAY[-90, -35.264389682754654, 0, 35.264389682754654, 45, 90])
                           [1 + floor(6 * random())] END)
    FROM random_position() p
$$;

-- Moved by up to so many degrees each way.
CREATE FUNCTION position_near(p point, degrees float8) RETURNS point LANGUAGE plpgsql AS $$
DECLARE
    lon float8 := p[0] + degrees * (2 * random() - 1);
BEGIN
    RETURN point(lon - 360 * round(lon / 360),
                 least(90, greatest(-90, p[1] + degrees * (2 * random() - 1))));
END $$;

CREATE FUNCTION log_between(low float8, high float8) RETURNS float8 LANGUAGE sql AS $$
    SELECT low * (high / low) ^ random()
$$;
