"""Every job of the benchmark, with its peers and its targets."""

import math
from typing import Any, Mapping

import applications
import costs
import sources
from gist_jobs import COUNTS, RADII, Contest, cell_jobs, key_jobs
from join_jobs import join_jobs
from join_plans import JOIN_SWEEP
from locality import locality
from map_jobs import map_jobs
from plans import sweep
from questions import (Question, box, geography_nearest, nearest, polygon, radius, thin_polygon,
                       unchanged)
from race import Entry, Race
from results import Job, Section, Target
from schema_jobs import schema_jobs
from shape_jobs import MOST_SHAPES, shape_jobs
from spelling_jobs import spelling_jobs
from tables import (ANY_LEVEL, AT_SPOT, BESIDE_SPOT, CELL, GEOGRAPHY, GEOMETRY, MID_OCEAN, Q3C,
                    Layout, Points, Table, crowded, fewer_points, indexed_by, rival_of, scattered)

MILLION = 1_000_000
MEGABYTE = 2**20
FUNCTIONS = ("sfc_key", "sfc_encode")

# For each peer, how many times faster we aim to be; None where the figure is only reported.
Aims = Mapping[str, float | None]

LAYOUTS = {"sfcindex": CELL, "geography": rival_of(GEOGRAPHY), "geometry": GEOMETRY,
           "q3c": Q3C, "no index": CELL}
SEARCHES = {f"Radius {name}": radius(metres) for name, metres in RADII.items()}
SEARCHES |= {f"Nearest {count}": nearest(count) for count in COUNTS}
SEARCH_AIMS: dict[str, Aims] = {
    "Radius 100 m": {"geography": 1, "geometry": None, "q3c": 1},
    "Radius 1 km": {"geography": 1, "geometry": None, "q3c": 1.5},
    "Radius 10 km": {"geography": 1, "geometry": None, "q3c": 3},
    "Nearest 1": {"geography": 1, "geometry": 2},
    "Nearest 10": {"geography": 1, "geometry": 2},
    "Nearest 100": {"geography": 1, "geometry": 2},
}
NO_CLIFF: Aims = {"geography": 1}
ONE_STATEMENT: dict[str, Any] = {"batched": False, "most_queries": 1}


def race(name: str, question: Question, points: Points, aims: Aims, ours: Layout = CELL,
         clustered: bool = True, **options: Any) -> Job:
    def entry(who: str, layout: Layout) -> Entry:
        return Entry(who, Table(layout, points, clustered), question.forms[who],
                     Target(aims.get(who)), compared=who not in question.planar)

    peers = [entry(peer, LAYOUTS[peer]) for peer in aims]
    return Race(name, question, entry("sfcindex", ours), peers, **options).job()


def native(rows: int) -> list[Job]:
    points, fewer = scattered(rows), fewer_points(rows)
    return [
        costs.encoding(Table(CELL, fewer), {"encode": Target(3), "decode": Target(1)}),
        *(race(name, SEARCHES[name], points, aims) for name, aims in SEARCH_AIMS.items()),
        race("One 1 km statement", radius(1000), points, {"geography": 1, "q3c": None},
             batched=False, most_queries=200),
        race("Box", box(6, 47, 15, 55), fewer, {"geometry": 1, "no index": None}, **ONE_STATEMENT),
        race("Germany", polygon(sources.germany()), fewer, {"geometry": 3}, **ONE_STATEMENT),
    ]


def statements(rows: int) -> list[Job]:
    corners = ",".join(f"{0.01 * math.cos(turn):.6f} {0.01 * math.sin(turn):.6f}"
                       for turn in [step % 16 * math.pi / 8 for step in range(17)])
    outline = f"'SRID=4326;POLYGON(({corners}))'::geometry"
    point = "ST_Point(:lon, :lat, 4326)"
    window = f"WHERE g && ST_Expand({point}, 0.01)"
    forms = {
        "Window": (GEOMETRY, window),
        "Polygon": (GEOMETRY, f"WHERE ST_Intersects(g, ST_Translate({outline}, :lon, :lat))"),
        "Nearest 10": (GEOMETRY, f"ORDER BY g <-> {point} LIMIT 10"),
        "ST_DWithin 1 km": (GEOGRAPHY, f"WHERE ST_DWithin(g, {point}::geography, 1000)"),
    }
    points = scattered(rows)
    return [
        *(applications.through_pgbench(f"{name}, {function}", form, mode, function, column, points,
                                       1.1)
          for function, count in (("sfc_key", 4), ("sfc_encode", 2))
          for name, (column, form) in list(forms.items())[:count]
          for mode in ("simple", "prepared")),
        applications.through_pgbench("Eight clients on one spot", window, "prepared", "sfc_key",
                                     GEOMETRY, points, 1, clients=8, degrees=0.01),
        applications.first_query("First query of a connection",
                                 unchanged("WHERE g && ST_Expand($geom, 0.01)"), "sfc_key",
                                 GEOMETRY, points),
    ]


def cliffs(rows: int) -> list[Job]:
    points, fewer = scattered(rows), fewer_points(rows)
    spot = crowded(min(rows, 100_000))
    contests = [Contest(function, rows) for function in FUNCTIONS]
    most = unchanged("WHERE ST_DWithin(g, 'POINT(10 50)'::geography, 6e6) LIMIT 10")
    return [
        *(applications.moving_points(function) for function in FUNCTIONS),
        *(each.race(f"Most of the table, with LIMIT, {each.function}", GEOGRAPHY, most, 1, fewer,
                    compared=False, batched=False, most_queries=20) for each in contests),
        *(each.race(f"Nearest 10 at a crowded spot, {each.function}", GEOGRAPHY,
                    geography_nearest(10), 1, spot, queries=AT_SPOT, most_queries=50)
          for each in contests),
        contests[0].race("Nearest 10 beside a crowded spot", GEOGRAPHY, geography_nearest(10), 1,
                         spot, queries=BESIDE_SPOT),
        *(race(f"{name}, mid-ocean", SEARCHES[name], points, NO_CLIFF, queries=MID_OCEAN)
          for name in ("Radius 10 km", "Nearest 10")),
        race("Long thin polygon", thin_polygon(), fewer, NO_CLIFF, **ONE_STATEMENT),
        *(race(f"{name}, unknown level", SEARCHES[name], fewer, NO_CLIFF, ANY_LEVEL)
          for name in ("Radius 1 km", "Nearest 10")),
        *(Race(f"Window {degrees}°, unclustered", question,
               Entry("sfcindex", Table(indexed_by("sfc_key", GEOMETRY), points, False), sql),
               [Entry("geometry", Table(GEOMETRY, points, False), sql, Target(1))]).job()
          for degrees in (0.01, 0.1) for sql in [f"WHERE g && ST_Expand($geom, {degrees})"]
          for question in [unchanged(sql)]),
    ]


def sweeps(rows: int) -> list[Job]:
    searches = {
        "Window": (GEOMETRY, "WHERE g && ST_Expand($origin, $reach)",
                   "greatest(abs(ST_X(g) - ST_X($origin)), abs(ST_Y(g) - ST_Y($origin)))"),
        "ST_DWithin": (GEOGRAPHY, "WHERE ST_DWithin(g, $origin::geography, $reach, false)",
                       "g <-> $origin::geography"),
    }
    return [sweep(f"{name}, {'clustered' if clustered else 'unclustered'}",
                  Table(indexed_by("sfc_key", column), fewer_points(rows), clustered), *search)
            for name, (column, *search) in searches.items() for clustered in (True, False)]


def sections(rows: int) -> list[Section]:
    points = scattered(rows)
    table = Table(CELL, points)
    fewer = f"{min(rows, MILLION):,}"
    within_limit = Target(1, at_most=True)
    little_more = Target(1.02, at_most=True)
    return [
        Section("sfc_key", "The same column and the same SQL, with a B-tree on sfc_key in the "
                "place of GiST. A window reaches so many degrees each way. The large polygon, the "
                f"built-in point and the build on geography have {fewer} rows.", key_jobs(rows)),
        Section("sfc_encode", "Likewise, with a B-tree on sfc_encode.", cell_jobs(rows)),
        Section("Lines and polygons", "The countries, the US counties, and "
                f"{min(rows, MOST_SHAPES):,} buildings and as many roads, on sfc_key.",
                shape_jobs(rows)),
        Section("Cells", f"The box and Germany are searched in {fewer} rows.", native(rows)),
        Section("Maps", "Europe, in cells of level 16, or in buckets or squares of a like size.",
                map_jobs(rows)),
        Section("Single statements", "Through pgbench, with the time for the round trip.",
                statements(rows)),
        Section("Row security", f"Single statements on {fewer} rows, for a user from whom a policy "
                "hides every second row.", [applications.under_row_security(fewer_points(rows))]),
        Section("Cliffs", f"{applications.MOVING_POINTS:,} points are each moved "
                f"{applications.MOVES} times, with searches between and no VACUUM. The crowded "
                "spot has up to 100,000 rows.", cliffs(rows)),
        Section("Schemas", "Made-up tables of a fixed size, with the indexes and statements that "
                "applications have. Several columns go into GiST through btree_gist. Each "
                "statement is sent and planned by itself, and a time is per statement.",
                schema_jobs()),
        Section("Spellings", "Each statement is sent and planned by itself, on a table of 100,000 "
                "rows. Where no plain call gives the same rows, the plain spelling has a box in "
                "front of the condition.", spelling_jobs()),
        Section("Joins", "Outer rows in random order and with no index. A time is for each. "
                "The others in the server get a sample, which GiST has sorted. work_mem is 256 MB "
                "unless a job says otherwise.", join_jobs(rows)),
        Section("Plans", f"Regions that hold from 0.001% to all of {fewer} rows, and joins of 30 "
                "to 300,000 rows on either side. The figures are for the one whose plan falls "
                "furthest short.", [*sweeps(rows), JOIN_SWEEP]),
        Section("Inserts", f"Up to {costs.INSERTED_ROWS:,} rows in random order, by one statement, "
                "into a new table that has the index.",
                [costs.inserts(table, [GEOGRAPHY, GEOMETRY, Q3C])]),
        Section("Planning", "Queries that use nothing of ours, counted by callgrind.", [
            costs.planning("Lookup by key", "SELECT * FROM orders WHERE id = 7", little_more),
            costs.planning("Join", "SELECT name, total FROM customers AS c JOIN orders ON customer "
                           "= c.id WHERE c.id < 9 AND total > 20 ORDER BY total", little_more)]),
        Section("Memory", "The growth of a backend's private resident memory while it runs one "
                "query, after the smallest queries have filled its caches. The limit of 4 MB is "
                "the default work_mem.", [
                    costs.memory("Radius 10 km", table, radius(10_000), MEGABYTE, within_limit),
                    costs.memory("Nearest 100", table, nearest(100), MEGABYTE, within_limit),
                    costs.memory("Radius 3,000 km", table, radius(3e6), 4 * MEGABYTE, within_limit),
                    costs.memory("Nearest, no limit", table, nearest("ALL"), 4 * MEGABYTE,
                                 Target(at_most=True))]),
        Section("Locality", "The real places, written in the order of each key. The figures are "
                "the runs of consecutive rows and the heap pages that hold one answer.", [
                    locality("Radius 50 km", radius(50_000).forms["sfcindex"]),
                    locality("Box of 1 degree", "WHERE cell && sfc_box(greatest($lon - 0.5, -180), "
                             "$lat - 0.5, least($lon + 0.5, 180), $lat + 0.5)")]),
        Section("Disk", f"About {applications.COLD_ROWS:,} rows of an unclustered table that is in "
                "no cache of this system, with effective_io_concurrency = 32.",
                [applications.from_disk(function, points) for function in FUNCTIONS]),
    ]
