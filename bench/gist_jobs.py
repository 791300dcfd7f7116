"""The jobs in which the column and the SQL stay as they are, and only the index is replaced."""

from typing import Any

import costs
from questions import (METRES_PER_DEGREE, Question, geography_nearest, planar_nearest, unchanged,
                       wavy_polygon)
from race import Entry, Race
from results import Job, Target
from tables import (GEOGRAPHY, GEOMETRY, MERCATOR, POINT, Q3C, Layout, Points, Table, fewer_points,
                    indexed_by, rival_of, scattered)

RADII = {"100 m": 100, "1 km": 1000, "10 km": 10_000}
HALF_SIDES = (0.001, 0.01, 0.1)
COUNTS = (1, 10, 100)


class Contest:
    """Makes the races of one of our indexes, on sfc_key or on sfc_encode, against GiST."""

    def __init__(self, function: str, rows: int) -> None:
        self.function = function
        self.points = scattered(rows)
        self.fewer = fewer_points(rows)

    def race(self, name: str, column: Layout, question: Question, aim: float,
             points: Points | None = None, compared: bool = True, **options: Any) -> Job:
        def entry(who: str, layout: Layout, target: float | None = None) -> Entry:
            return Entry(who, Table(layout, points or self.points), question.forms["gist"],
                         Target(target), compared)

        # The aims are for sfc_key. The other index must only beat GiST.
        aim = aim if self.function == "sfc_key" else 1
        peers = [entry(column.name, rival_of(column), aim)]
        if column is GEOGRAPHY and points is None and self.function == "sfc_key":
            peers.append(entry("geography, usual build", GEOGRAPHY))
        ours = entry("sfcindex", indexed_by(self.function, column))
        return Race(f"{name}, {column.name}", question, ours, peers, **options).job()

    def on_geography(self) -> list[Job]:
        return [
            *(self.race(f"ST_DWithin {name}", GEOGRAPHY,
                        unchanged(f"WHERE ST_DWithin(g, $geog, {metres})"), aim)
              for (name, metres), aim in zip(RADII.items(), (6, 5, 10))),
            *(self.race(f"Nearest {count}", GEOGRAPHY, geography_nearest(count), aim)
              for count, aim in zip(COUNTS, (10, 8, 5))),
            self.race("Window 0.01°", GEOGRAPHY, unchanged("WHERE g && $zone::geography"), 1),
        ]

    def windows(self, column: Layout, center: str, units_per_degree: float) -> list[Job]:
        return [self.race(f"Window {degrees}°", column, unchanged(
            f"WHERE g && ST_Expand({center}, {degrees * units_per_degree})"), aim)
            for degrees, aim in zip(HALF_SIDES, (5, 3, 2.5))]

    def on_geometry(self) -> list[Job]:
        return [
            *self.windows(GEOMETRY, "$geom", 1),
            *(self.race(f"ST_DWithin {name}", GEOMETRY,
                        unchanged(f"WHERE ST_DWithin(g, $geom, {metres / METRES_PER_DEGREE})"), aim)
              for (name, metres), aim in zip(RADII.items(), (5, 3, 3))),
            self.race("Polygon of 17 vertices", GEOMETRY,
                      unchanged("WHERE ST_Intersects(g, $zone)"), 2.5),
            self.race("Polygon of 100,000 vertices", GEOMETRY,
                      unchanged(wavy_polygon(100_000).forms["geometry"]), 15, self.fewer,
                      batched=False, most_queries=1),
            *(self.race(f"Nearest {count}", GEOMETRY, planar_nearest(count), aim)
              for count, aim in zip(COUNTS, (5, 4, 2.5))),
        ]

    def on_other_planes(self) -> list[Job]:
        return [
            *self.windows(MERCATOR, "$mercator", METRES_PER_DEGREE),
            self.race("Circle 0.01°", POINT,
                      unchanged("WHERE g <@ circle(point($lon, $lat), 0.01)"), 1, self.fewer),
            self.race("Nearest 10", POINT, planar_nearest(10, "point($lon, $lat)"), 1, self.fewer),
        ]


def key_jobs(rows: int) -> list[Job]:
    contest = Contest("sfc_key", rows)
    geometry, geography, q3c = (Table(layout, contest.points, clustered=False)
                                for layout in (GEOMETRY, GEOGRAPHY, Q3C))
    planar = Table(indexed_by("sfc_key", GEOMETRY), contest.points, clustered=False)
    # On all the rows, GiST would take minutes.
    global_, fewer_geography, fewer_q3c = (
        Table(layout, contest.fewer, clustered=False)
        for layout in (indexed_by("sfc_key", GEOGRAPHY), GEOGRAPHY, Q3C))
    return [
        *contest.on_geography(), *contest.on_geometry(), *contest.on_other_planes(),
        costs.index_build("Index build, geometry", planar, {geometry: Target(), q3c: Target(1)}),
        costs.index_build("Index build, geography", global_,
                          {fewer_geography: Target(), fewer_q3c: Target(1)}),
        costs.index_size("Index size", planar, {geography: Target(), geometry: Target()}),
    ]


def cell_jobs(rows: int) -> list[Job]:
    contest = Contest("sfc_encode", rows)
    return contest.on_geography() + contest.on_geometry()
