-- A tile in longitude and latitude, wider by `margin` degrees of arc on every side.
CREATE FUNCTION tile_region(z integer, x integer, y integer, margin float8) RETURNS sfc_region
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT sfc_box(360.0 * x / 2 ^ z - 180 - wider, greatest(south - margin, -90),
                   360.0 * (x + 1) / 2 ^ z - 180 + wider, least(north + margin, 90))
    FROM atand(sinh(pi() * (1 - 2 * y / 2 ^ z))) north,
         atand(sinh(pi() * (1 - 2 * (y + 1) / 2 ^ z))) south,
         LATERAL (SELECT margin / cosd(least(greatest(north, -south) + margin, 89.9))) w (wider)
$$;

-- The number of places in each cell. The margin makes it whole for a cell on the tile's edge.
CREATE FUNCTION density_tile(z integer, x integer, y integer) RETURNS bytea
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE SET plan_cache_mode = force_custom_plan SET jit = off AS $$
DECLARE
    side float8 := 360 / 2 ^ z / 24;  -- at most, in degrees
    level integer := sfc_level_for(side * 111195);
    region sfc_region := tile_region(z, x, y, side);
    tile geometry := ST_TileEnvelope(z, x, y);
    on_map geometry := ST_MakeEnvelope(-180, -85.06, 180, 85.06, 4326);
BEGIN
    RETURN (
        SELECT ST_AsMVT(features, 'density') FROM (
            SELECT places, places / sfc_area(cell) * 1e6 AS per_km2,
                   ST_AsMVTGeom(ST_Transform(ST_ClipByBox2D(sfc_boundary_geometry(cell), on_map), 3857),
                                tile, buffer => 0) AS geom
            FROM (SELECT sfc_parent(cell, level), count(*) FROM places WHERE cell && region GROUP BY 1)
                 counts (cell, places)) features);
END $$;

-- One place from each small cell, of those that Web Mercator can show.
CREATE FUNCTION places_tile(z integer, x integer, y integer) RETURNS bytea
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE SET plan_cache_mode = force_custom_plan SET jit = off AS $$
DECLARE
    side float8 := 360 / 2 ^ z / 32;
    level integer := sfc_level_for(side * 111195);
    region sfc_region := tile_region(z, x, y, side);
    tile geometry := ST_TileEnvelope(z, x, y);
BEGIN
    RETURN (
        SELECT ST_AsMVT(features, 'places') FROM (
            SELECT name, ST_AsMVTGeom(ST_Transform(ST_Point(lon, lat, 4326), 3857), tile, buffer => 64) AS geom
            FROM (SELECT DISTINCT ON (sfc_parent(cell, level)) name, lon, lat FROM places
                  WHERE cell && region AND abs(lat) < 85.05113) thinned) features);
END $$;
