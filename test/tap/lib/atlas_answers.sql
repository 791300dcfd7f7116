SET search_path = atlas, cells, gis, bridge;
SET enable_seqscan = off;
SET enable_bitmapscan = off;
ANALYZE places, readings, stations, zones, tiles, density;

CREATE FUNCTION pg_temp.digest(query text, OUT digest text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT count(*) || '' '' || md5(string_agg(q::text, '''' ORDER BY q::text))
                    FROM (%s) q', query) INTO digest;
    ASSERT digest IS NOT NULL, 'no rows from ' || query;
END $$;

CREATE FUNCTION pg_temp.scanned(INOUT query text) LANGUAGE plpgsql AS $$
DECLARE
    plan text;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT YAML) ' || query INTO plan;
    ASSERT plan LIKE '%SfcScan%', plan;
END $$;

SELECT query, pg_temp.digest(query) FROM (VALUES
    ('TABLE places'), ('TABLE readings'), ('TABLE stations'), ('TABLE density'),
    ('SELECT *, sfc_region_send(region) FROM zones'),
    ($$SELECT id FROM readings, sfc_curve_ranges('hilbert', '(0,0),(30,30)', '(-180,-90),(180,90)', 20)
       WHERE sfc_curve_encode('hilbert', lon, lat, '(-180,-90),(180,90)', 20) BETWEEN lo AND hi$$),
    ($$SELECT id FROM readings
       WHERE sfc_grid_encode('fekete', lon, lat, 12) = sfc_grid_encode('fekete', 0, 90, 12)$$),
    ('SELECT tableoid::regclass, cell::bigint, visits FROM tiles'),
    ('SELECT p.id FROM readings r JOIN places p ON cell = sfc_encode(r.lon, r.lat)')) v (query);

SELECT query, pg_temp.digest(pg_temp.scanned(query)) FROM (VALUES
    ('TABLE near_paris'),
    ('SELECT z.id, p.* FROM zones z, LATERAL (SELECT id FROM places WHERE cell && region OFFSET 0) p'),
    ($$SELECT id FROM readings WHERE sfc_dwithin(sfc_encode(lon, lat), 50, 0, 2e6)
       AND sfc_encode(lon, lat) && 'POLYGON((-60 -60,60 -60,60 60,-60 60))'::sfc_region$$),
    ('SELECT id FROM stations WHERE ST_DWithin(site, ST_Point(180, 0)::geography, 1e6)'),
    ('SELECT id FROM stations WHERE cell && sfc_region(ST_MakeEnvelope(0, 0, 30, 30, 4326))'),
    ('SELECT * FROM tiles WHERE cell && sfc_box(-170, 10, 170, 15)'),
    ('SELECT cell FROM density WHERE sfc_dwithin(cell, 20, 20, 1e5)')) v (query);

SELECT to_regclass('marks') IS NOT NULL AS has_keys \gset
\if :has_keys
ANALYZE marks;
SELECT pg_temp.digest('SELECT tableoid::regclass, *, key = sfc_key(geom) FROM marks');
SELECT query, pg_temp.digest(pg_temp.scanned(query)) FROM (VALUES
    ('SELECT id FROM marks WHERE geom && ST_MakeEnvelope(-20, -20, 30, 30, 4326)'),
    ('SELECT id FROM marks WHERE ST_DWithin(geog, ST_Point(180, 0)::geography, 1e6)'),
    ($$SELECT id FROM marks WHERE p <@ circle '<(10,50),9>'$$)) v (query);
\endif
