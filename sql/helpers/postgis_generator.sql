-- Random shapes for the PostGIS scripts, each of which includes this in its own schema. Call
-- setseed() first.

-- Where a script's rows are, so that shapes can lie exactly on them. The ids have no gaps.
CREATE TABLE places (id serial PRIMARY KEY, p point);

CREATE FUNCTION some_place() RETURNS point LANGUAGE sql AS $$
    SELECT p FROM places WHERE id = (SELECT 1 + floor(max(id) * random())::int FROM places)
$$;

-- Within so many degrees each way, or else one of the nearest places.
CREATE FUNCTION place_near(center point, degrees float8) RETURNS point LANGUAGE plpgsql AS $$
BEGIN
    IF random() < 0.3 THEN
        RETURN (SELECT p FROM places ORDER BY p <-> center, id OFFSET floor(8 * random()) LIMIT 1);
    END IF;
    RETURN position_near(center, degrees);
END $$;

-- A line of so many vertices, or of a random number. The course is one of:
--   star     round the centre, so that it never crosses itself. Some are large enough for their
--            outlines to be kept.
--   scatter  from the centre to anywhere near it, but not to a pole or across the antimeridian,
--            which on the map would make it as wide as the world
--   tangle   anywhere near the centre, and often through places
CREATE FUNCTION some_line(course text, center point, size float8, vertices int DEFAULT NULL)
RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
    n int := coalesce(vertices, CASE WHEN course <> 'star' THEN 3 + floor(12 * random() ^ 3)
                                     WHEN random() < 0.25 THEN 70 + 60 * random()
                                     ELSE 5 + 6 * random() END::int);
    points geometry[];
    p point;
BEGIN
    FOR i IN 1..n LOOP
        CASE course
        WHEN 'star' THEN
            p := center + point(size * (0.7 + 0.3 * random()), 0) * point(cos(2 * pi() * i / n), sin(2 * pi() * i / n));
        WHEN 'scatter' THEN
            p := CASE i WHEN 1 THEN center
                 ELSE point(greatest(-180, least(180, center[0] + size * (2 * random() - 1))),
                            greatest(-89, least(89, center[1] + size * (2 * random() - 1)))) END;
        WHEN 'tangle' THEN
            p := place_near(center, size);
        END CASE;
        points[i] := p::geometry;
    END LOOP;
    RETURN ST_MakeLine(points);
END $$;

CREATE FUNCTION closed(line geometry) RETURNS geometry LANGUAGE sql
RETURN ST_AddPoint(line, ST_StartPoint(line));

-- A shape without an SRID. The second part of a star lies beside the first, and its hole inside.
-- On the other courses they lie anywhere, so many rings cross themselves and each other.
CREATE FUNCTION some_shape(kind text, course text, center point, size float8) RETURNS geometry
LANGUAGE plpgsql AS $$
DECLARE
    line geometry := some_line(course, center, size);
    ring geometry := closed(line);
    beside point := center + point(2.2 * size, 0);
    second geometry;
BEGIN
    IF kind IN ('lines', 'polygons', 'holed') THEN
        second := CASE WHEN course <> 'star' THEN some_line(course, center, size)
                       WHEN kind = 'holed' THEN some_line(course, center, size / 2, 6)
                       WHEN kind = 'lines' THEN closed(some_line(course, beside, size, 4))
                       ELSE some_line(course, beside, size, 5) END;
    END IF;
    CASE kind
        WHEN 'point' THEN RETURN center::geometry;
        WHEN 'vertex' THEN RETURN ST_PointN(line, 2);
        WHEN 'points' THEN RETURN ST_Points(line);
        WHEN 'segment' THEN RETURN ST_MakeLine(ST_PointN(line, 1), ST_PointN(line, 3));
        WHEN 'line' THEN RETURN line;
        WHEN 'lines' THEN RETURN ST_Collect(line, second);
        WHEN 'box' THEN RETURN ST_Envelope(line);
        WHEN 'hull' THEN RETURN ST_ConvexHull(line);
        WHEN 'notched' THEN RETURN ST_Difference(ST_ConvexHull(line), ST_Expand(ST_Centroid(line), size / 9));
        WHEN 'polygon' THEN RETURN ST_MakePolygon(ring);
        WHEN 'holed' THEN RETURN ST_MakePolygon(ring, ARRAY[closed(second)]);
        WHEN 'polygons' THEN RETURN ST_Collect(ST_MakePolygon(ring), ST_MakePolygon(closed(second)));
        WHEN 'collection' THEN RETURN ST_Collect(ST_MakePolygon(ring), beside::geometry);
        WHEN 'curve' THEN RETURN ST_Translate(ST_Scale('CURVEPOLYGON(CIRCULARSTRING(-1 0,0 1,1 0,0 -1,-1 0))'::geometry, size, size),
                                              center[0], center[1]);
        WHEN 'twisted' THEN RETURN ST_MakePolygon(ST_SetPoint(ring, 2, (center + point(size, -size))::geometry));
        WHEN 'collapsed' THEN RETURN ST_MakeLine(array_fill(center::geometry, ARRAY[3]));
    END CASE;
END $$;

CREATE FUNCTION one_of(choices text[]) RETURNS text LANGUAGE sql
RETURN choices[1 + floor(cardinality(choices) * random())];
