"""The jobs in which the column and the SQL stay as they are, and only the index is replaced."""

from typing import Any

import costs
from questions import (METRES_PER_DEGREE, Question, geography_nearest, planar_nearest, unchanged,
                       wavy_polygon)
from race import Entry, Race
from results import Job, Target
from tables import (GEOGRAPHY, GEOMETRY, MERCATOR, POINT, Q3C, SORTED_GEOGRAPHY, Layout, Points,
                    Table, indexed_by, scattered)

RADII = {"100 m": 100, "1 km": 1000, "10 km": 10_000}
HALF_SIDES = (0.001, 0.01, 0.1)
COUNTS = (1, 10, 100)
MOST_ROWS_FOR_POLYGON = 1_000_000


class Contest:
    """Makes the races of one of our indexes, on sfc_key or on sfc_encode, against GiST."""

    def __init__(self, function: str, rows: int) -> None:
        self.function = function
        self.points = scattered(rows)
        self.fewer = scattered(min(rows, MOST_ROWS_FOR_POLYGON))

    def race(self, name: str, column: Layout, question: Question, aim: float,
             points: Points | None = None, **options: Any) -> Job:
        def entry(who: str, layout: Layout, target: float | None = None) -> Entry:
            return Entry(who, Table(layout, points or self.points), question.forms["gist"],
                         Target(target))

        # The aims are for sfc_key. The other index must only beat GiST.
        aim = aim if self.function == "sfc_key" else 1
        peers = [entry(column.name, SORTED_GEOGRAPHY if column is GEOGRAPHY else column, aim)]
        if column is GEOGRAPHY:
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
            self.race("One ST_DWithin statement", GEOGRAPHY,
                      unchanged("WHERE ST_DWithin(g, $geog, 1000)"), 1, batched=False,
                      most_queries=500),
        ]

    def windows(self, column: Layout, center: str, units_per_degree: float) -> list[Job]:
        return [self.race(f"Window {degrees}°", column, unchanged(
            f"WHERE g && ST_Expand({center}, {degrees * units_per_degree})"), aim)
            for degrees, aim in zip(HALF_SIDES, (5, 3, 2.5))]

    def on_geometry(self) -> list[Job]:
        statements = {"window": "WHERE g && ST_Expand($geom, 0.01)",
                      "polygon": "WHERE ST_Intersects(g, $zone)",
                      "nearest 10": "ORDER BY g <-> $geom LIMIT 10"}
        return [
            *self.windows(GEOMETRY, "$geom", 1),
            *(self.race(f"ST_DWithin {name}", GEOMETRY,
                        unchanged(f"WHERE ST_DWithin(g, $geom, {metres / METRES_PER_DEGREE})"), aim)
              for (name, metres), aim in zip(RADII.items(), (5, 3, 3))),
            self.race("Polygon of 17 vertices", GEOMETRY, unchanged(statements["polygon"]), 2.5),
            self.race("Polygon of 100,000 vertices", GEOMETRY,
                      unchanged(wavy_polygon(100_000).forms["geometry"]), 15, self.fewer,
                      batched=False, most_queries=1),
            *(self.race(f"Nearest {count}", GEOMETRY, planar_nearest(count), aim)
              for count, aim in zip(COUNTS, (5, 4, 2.5))),
            *(self.race(f"One {name} statement", GEOMETRY, unchanged(sql), 1.1, batched=False,
                        most_queries=500) for name, sql in statements.items()),
        ]

    def on_other_planes(self) -> list[Job]:
        return [
            *self.windows(MERCATOR, "$mercator", METRES_PER_DEGREE),
            self.race("Circle 0.01°", POINT,
                      unchanged("WHERE g <@ circle(point($lon, $lat), 0.01)"), 1),
            self.race("Nearest 10", POINT, planar_nearest(10, "point($lon, $lat)"), 1),
        ]


def key_jobs(rows: int) -> list[Job]:
    contest = Contest("sfc_key", rows)
    geometry, geography, q3c = (Table(layout, contest.points, clustered=False)
                                for layout in (GEOMETRY, GEOGRAPHY, Q3C))
    ours = {table.layout.name: Table(indexed_by("sfc_key", table.layout), contest.points, False)
            for table in (geometry, geography)}
    return [
        *contest.on_geography(), *contest.on_geometry(), *contest.on_other_planes(),
        costs.index_build(ours, {geography: Target(), geometry: Target(), q3c: Target(1)}),
        costs.index_size(ours["geometry"], {geography: Target(), geometry: Target()}),
    ]


def cell_jobs(rows: int) -> list[Job]:
    contest = Contest("sfc_encode", rows)
    return contest.on_geography() + contest.on_geometry()
