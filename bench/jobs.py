"""Every job of the benchmark, with its peers and its targets."""

import math
from dataclasses import replace
from typing import Any, Mapping

import costs
import sources
from gist_jobs import COUNTS, RADII, cell_jobs, key_jobs
from locality import locality
from questions import Question, box, nearest, polygon, radius, thin_polygon, wavy_polygon
from race import Entry, Race
from results import Job, Section, Target
from tables import (ANY_LEVEL, BESIDE_SPOT, CELL, EXPRESSION, GEOGRAPHY, GEOMETRY, MID_OCEAN,
                    OVER_PARIS, Q3C, SORTED_GEOGRAPHY, Layout, Points, Table, crowded, scattered)

MILLION = 1_000_000
MEGABYTE = 2**20

# For each peer, how many times faster we aim to be; None where the figure is only reported.
Aims = Mapping[str, float | None]

USUAL = "geography, usual build"
LAYOUTS = {"sfcindex": CELL, "geography": SORTED_GEOGRAPHY, USUAL: GEOGRAPHY, "geometry": GEOMETRY,
           "q3c": Q3C, "q3c_radial_query": Q3C, "no index": CELL}
SEARCHES = {f"Radius {name}": radius(metres) for name, metres in RADII.items()}
SEARCHES |= {f"Nearest {count}": nearest(count) for count in COUNTS}
SEARCH_AIMS: dict[str, Aims] = {
    "Radius 100 m": {"geography": 1, USUAL: 20, "geometry": None, "q3c": 1},
    "Radius 1 km": {"geography": 1, USUAL: 20, "geometry": None, "q3c": 1.5},
    "Radius 10 km": {"geography": 1, USUAL: 20, "geometry": None, "q3c": 3},
    "Nearest 1": {"geography": 1, USUAL: 30, "geometry": 2},
    "Nearest 10": {"geography": 1, USUAL: 30, "geometry": 2},
    "Nearest 100": {"geography": 1, USUAL: 30, "geometry": 2},
}
NO_CLIFF: Aims = {"geography": 1}
ONE_STATEMENT: dict[str, Any] = {"batched": False, "most_queries": 1}


def form(question: Question, who: str) -> str:
    return question.forms["geography" if who == USUAL else who]


def race(name: str, question: Question, points: Points, aims: Aims, ours: Layout = CELL,
         clustered: bool = True, **options: Any) -> Job:
    def entry(who: str, layout: Layout) -> Entry:
        return Entry(who, Table(layout, points, clustered), form(question, who),
                     Target(aims.get(who)), compared=who not in question.planar)

    peers = [entry(peer, LAYOUTS[peer]) for peer in aims]
    return Race(name, question, entry("sfcindex", ours), peers, **options).job()


def headline(rows: int) -> list[Job]:
    points, fewer = scattered(rows), scattered(min(rows, MILLION))
    column, ours, geography, geometry, q3c = (
        Table(layout, points, clustered=False)
        for layout in (CELL, EXPRESSION, GEOGRAPHY, GEOMETRY, Q3C))
    return [
        costs.encoding(Table(CELL, fewer), {"encode": Target(3), "decode": Target(1)}),
        costs.index_build({"stored column": column, "expression": ours},
                          {geography: Target(6), geometry: Target(2.5), q3c: Target(1.3)}),
        costs.index_size(ours, {geography: Target(), geometry: Target(), q3c: Target(1)}),
        *(race(name, SEARCHES[name], points, aims) for name, aims in SEARCH_AIMS.items()),
        race("One 1 km statement", radius(1000), points,
             {"geography": 1, USUAL: 5, "q3c_radial_query": 5, "q3c": None}, batched=False,
             most_queries=200),
        race("Box", box(6, 47, 15, 55), fewer, {"geometry": 1, "no index": None}, **ONE_STATEMENT),
        race("Germany", polygon(sources.germany()), fewer, {"geography": None, "geometry": 3},
             **ONE_STATEMENT),
    ]


def cliffs(rows: int) -> list[Job]:
    points, fewer = scattered(rows), scattered(min(rows, MILLION))
    spot = crowded(min(rows, MILLION))
    with_planar: Aims = {**NO_CLIFF, "geometry": None}
    at_spot: dict[str, Any] = {"clustered": False, "queries": BESIDE_SPOT}
    return [
        *(race(f"{name}, {where}", SEARCHES[name], points, NO_CLIFF, queries=queries)
          for where, queries in (("mid-ocean", MID_OCEAN), ("over Paris", OVER_PARIS))
          for name in ("Radius 1 km", "Radius 10 km", "Nearest 10")),
        race("Radius that just misses a crowded spot", radius(95), spot, NO_CLIFF, **at_spot),
        race("Radius that holds a crowded spot", radius(105), spot, NO_CLIFF, most_queries=1,
             **at_spot),
        race("Nearest 10 beside a crowded spot", nearest(10), spot, NO_CLIFF, **at_spot),
        race("Long thin polygon", thin_polygon(), fewer, NO_CLIFF, **ONE_STATEMENT),
        race("Polygon of 100,000 vertices", wavy_polygon(100_000), fewer, with_planar,
             **ONE_STATEMENT),
        *(race(f"{name}, unclustered", SEARCHES[name], points,
               {peer: 1 if peer == USUAL else None for peer in aims if peer != "geography"},
               clustered=False) for name, aims in SEARCH_AIMS.items()),
        *(race(f"{name}, unknown level", question, points, NO_CLIFF, ANY_LEVEL)
          for name, question in SEARCHES.items()),
    ]


def growth(rows: int) -> list[Job]:
    def job(name: str, who: str, on_all: Question, on_a_tenth: Question) -> Job:
        large = Entry(who, Table(LAYOUTS[who], scattered(rows)), form(on_all, who))
        small = Entry("a tenth of the rows", replace(large.table, points=scattered(rows // 10)),
                      form(on_a_tenth, who), compared=False,
                      target=Target(1.5 if who == "sfcindex" else None, at_most=True))
        return Race(f"{name}, {who}", on_all, large, [small]).job()

    pairs = {f"Radius {name}": (radius(metres), radius(metres * math.sqrt(10)))
             for name, metres in RADII.items()}
    pairs |= {f"Nearest {count}": (nearest(count), nearest(count)) for count in COUNTS}
    return [job(name, "sfcindex", *pair) for name, pair in pairs.items()] + [
        job(name, peer, *pairs[name])
        for name in ("Radius 1 km", "Nearest 10") for peer in SEARCH_AIMS[name] if peer != USUAL]


def sections(rows: int) -> list[Section]:
    points = scattered(rows)
    table = Table(CELL, points)
    fewer = f"{min(rows, MILLION):,}"
    within_limit = Target(1, at_most=True)
    little_more = Target(1.02, at_most=True)
    return [
        Section("sfc_key", "The same column and the same SQL, with a B-tree on sfc_key in the "
                "place of GiST. A window reaches so many degrees each way. The large polygon is "
                f"searched in {fewer} rows.", key_jobs(rows)),
        Section("sfc_encode", "Likewise, with a B-tree on sfc_encode.", cell_jobs(rows)),
        Section("Cells", f"The box and Germany are searched in {fewer} rows. Indexes are built "
                "on unclustered tables, up to three times.", headline(rows)),
        Section("Cliffs", f"The crowded spot has {fewer} rows, 100 m from the query point. The "
                f"polygons are searched in {fewer} rows.", cliffs(rows)),
        Section("Growth", "Each index against itself. On a tenth of the rows a radius is √10 times "
                "as long, which keeps the size of the answer.", growth(rows)),
        Section("Two clients", "Both send the same batch at once; the time is per query of either.",
                [race(name, SEARCHES[name], points, dict.fromkeys(SEARCH_AIMS[name]), clients=2)
                 for name in ("Radius 1 km", "Nearest 10")]),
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
                    locality("Radius 10 km", radius(10_000).forms["sfcindex"]),
                    locality("Radius 50 km", radius(50_000).forms["sfcindex"]),
                    locality("Box of 1 degree", "WHERE cell && sfc_box(greatest($lon - 0.5, -180), "
                             "$lat - 0.5, least($lon + 0.5, 180), $lat + 0.5)")]),
    ]
