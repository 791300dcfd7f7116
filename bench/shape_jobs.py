"""The jobs whose rows are lines and polygons."""

from typing import Any

import applications
import costs
from gist_jobs import Contest
from questions import METRES_PER_DEGREE, SAME_METRES, Question, unchanged
from race import Entry, Race
from results import Job, Target
from tables import Layout, Points, Table, indexed_by, scattered, wrapped

MOST_SHAPES = 2_000_000
WITH_SHAPE = "lon, lat, shape"

GEOMETRY = Layout("geometry", "g geometry", "shape", "USING gist (g)")
GEOGRAPHY = Layout("geography", "g geography", "shape::geography", "USING gist (g)")


def outlines(name: str, query: str) -> Points:
    return Points(name, f"SELECT 0.0, 0.0, shape FROM ({query}) AS outlines (shape)", WITH_SHAPE)


COUNTRIES = outlines("countries", "SELECT shape FROM country_outlines")
COUNTIES = outlines("counties", "SELECT shape FROM county_outlines")
# ST_Subdivide fails on invalid polygons.
PIECES = outlines("country_pieces", """
    SELECT ST_Subdivide(ST_CollectionExtract(ST_MakeValid(shape), 3)) FROM country_outlines""")

ANYWHERE = Points("anywhere", f"""
    SELECT {wrapped('lon + 0.01')}, lat + 0.01 FROM places ORDER BY random() LIMIT 100000""")
IN_THE_US = Points("in_the_us", """
    SELECT lon + 0.01, lat + 0.01 FROM places
    WHERE lon BETWEEN -124 AND -67 AND lat BETWEEN 30 AND 49 ORDER BY random() LIMIT 2000""")


def buildings(rows: int) -> Points:
    """Rectangles at any angle, with sides from 10 to 40 m."""
    return Points(f"buildings_{rows}", f"""
        SELECT lon, lat,
               ST_Translate(ST_Rotate(ST_MakeEnvelope(-x, -y, x, y, 4326), turn), lon, lat)
        FROM (SELECT lon, lat, 4.5e-5 * 4 ^ random() AS x, 4.5e-5 * 4 ^ random() AS y,
                     pi() * random() AS turn
              FROM ({scattered(rows).query}) AS points (lon, lat)) AS sized""", WITH_SHAPE)


def roads(rows: int) -> Points:
    """Winding lines of 2 to 40 vertices, from 20 m to 20 km long, and mostly short."""
    return Points(f"roads_{rows}", f"""
        WITH forms AS MATERIALIZED (
            SELECT array_agg(form ORDER BY n) AS forms FROM generate_series(2, 40) AS n, LATERAL (
                SELECT ST_SetSRID(ST_MakeLine(ST_Point((i - 1.0) / (n - 1), sin(i) / n) ORDER BY i),
                                  4326) AS form FROM generate_series(1, n) AS i) AS each_form)
        SELECT lon, lat, ST_Affine(forms[1 + floor(39 * size)], x, -y, y, x, lon, lat)
        FROM forms, (SELECT *, length * cos(turn) AS x, length * sin(turn) AS y FROM (
            SELECT *, 1.8e-4 * 1000 ^ size AS length FROM (
                SELECT lon, lat, random() ^ 2 AS size, 2 * pi() * random() AS turn
                FROM ({scattered(rows).query}) AS points (lon, lat)) AS drawn) AS long) AS placed
        """, WITH_SHAPE)


def nearest(count: int, column: Layout) -> Question:
    distance = ("ST_Distance(shape, $geom)" if column is GEOMETRY
                else "shape::geography <-> $geog")
    origin = "$geom" if column is GEOMETRY else "$geog"
    return unchanged(f"ORDER BY g <-> {origin} LIMIT {count}", distance, SAME_METRES)


def reverse_lookups() -> list[Job]:
    question = unchanged("WHERE ST_Intersects(g, $geom)")

    def race(name: str, rows: Points, aim: float, *others: Entry, **options: Any) -> Job:
        form = question.forms["gist"]
        ours = Entry("sfcindex", Table(indexed_by("sfc_key", GEOMETRY), rows), form)
        gist = Entry("geometry", Table(GEOMETRY, rows), form, Target(aim))
        return Race(name, question, ours, [gist, *others], **options).job()

    subdivided = Entry("geometry over ST_Subdivide", Table(GEOMETRY, PIECES),
                       question.forms["gist"], Target(1.5), compared=False)
    return [
        race("Country of a point", COUNTRIES, 50, subdivided, queries=ANYWHERE,
             most_queries=100_000, batch_seconds=6),
        race("Country of a point, one statement", COUNTRIES, 5, batched=False, most_queries=500,
             batch_seconds=1),
        applications.first_query("Country of a point, first in a connection", question,
                                 "sfc_key", GEOMETRY, COUNTRIES),
        race("County of a point", COUNTIES, 2, queries=IN_THE_US),
    ]


def shape_jobs(rows: int) -> list[Job]:
    count = min(rows, MOST_SHAPES)
    contest = Contest("sfc_key", rows)
    houses, lines = buildings(count), roads(count)
    at_houses = Points(f"at_{houses.name}", f"SELECT lon, lat FROM {houses.name} LIMIT 2000")
    window = "ST_Expand($geom, 0.04)"
    degrees = 50 / METRES_PER_DEGREE

    def race(name: str, column: Layout, question: str | Question, points: Points,
             **options: Any) -> Job:
        asked = unchanged(question) if isinstance(question, str) else question
        aim = 1.5 if column is GEOMETRY else 3
        return contest.race(name, column, asked, aim, points, **options)

    gist = {column: Table(column, houses, clustered=False) for column in (GEOMETRY, GEOGRAPHY)}
    ours = {column: Table(indexed_by("sfc_key", column), houses, False) for column in gist}
    return [
        *reverse_lookups(),
        race("Building at a point", GEOMETRY, "WHERE ST_Intersects(g, $geom)", houses,
             queries=at_houses),
        race("Buildings by &&", GEOMETRY, f"WHERE g && {window}", houses),
        race("Buildings by ST_Intersects", GEOMETRY, f"WHERE ST_Intersects(g, {window})", houses),
        race("Nearest 10 buildings", GEOMETRY, nearest(10, GEOMETRY), houses),
        race("Building at a point", GEOGRAPHY, "WHERE ST_Intersects(g, $geog)", houses,
             queries=at_houses),
        race("Buildings within 4 km", GEOGRAPHY, "WHERE ST_DWithin(g, $geog, 4000)", houses),
        race("Nearest 10 buildings", GEOGRAPHY, nearest(10, GEOGRAPHY), houses),
        race("Roads in a window", GEOMETRY, f"WHERE ST_Intersects(g, {window})", lines),
        race("Roads within 50 m", GEOMETRY, f"WHERE ST_DWithin(g, $geom, {degrees})", lines),
        race("Nearest road", GEOMETRY, nearest(1, GEOMETRY), lines),
        race("Roads in a window", GEOGRAPHY, f"WHERE ST_Intersects(g, {window}::geography)", lines),
        race("Roads within 50 m", GEOGRAPHY, "WHERE ST_DWithin(g, $geog, 50)", lines),
        race("Nearest road", GEOGRAPHY, nearest(1, GEOGRAPHY), lines),
        costs.index_build("Index build, buildings, geometry", ours[GEOMETRY],
                          {gist[GEOMETRY]: Target(1.5)}),
        costs.index_build("Index build, buildings, geography", ours[GEOGRAPHY],
                          {gist[GEOGRAPHY]: Target(8)}),
        costs.index_size("Index size, buildings", ours[GEOMETRY],
                         {gist[GEOMETRY]: Target(0.7, at_most=True), gist[GEOGRAPHY]: Target()}),
    ]
