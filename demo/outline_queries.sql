-- Outlines: the countries, from Natural Earth, as they come and with no ST_Subdivide
CREATE TABLE countries (name text, geom geometry(MultiPolygon, 4326));
\copy countries FROM PROGRAM '"$PYTHON" "$DEMO/outlines.py"' (ENCODING utf8)
CREATE INDEX countries_key ON countries (sfc_key(geom, 2));
ANALYZE countries;

-- Reverse lookup: the country that each place lies in
SELECT countries.name, count(*) AS places
FROM places JOIN countries ON ST_Contains(geom, ST_Point(lon, lat, 4326))
GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5;
