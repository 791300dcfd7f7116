"""Large joins: SfcJoin against searches of our own index, GiST, and GeoPandas or SciPy."""

import math
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Iterator

from database import Connection, progress, seconds_for, value
from results import Job, Result, Target
from shape_jobs import COUNTIES, COUNTRIES, GEOGRAPHY, GEOMETRY, PIECES, WITH_SHAPE, buildings
from sources import OUTPUT
from tables import Layout, Points, Table, indexed_by

ROUNDS = 3
ENOUGH_SECONDS = 1.5
# The others get so many of the outer rows, and are timed for each.
SAMPLE = 15_000
WORK_MEM = "256MB"

PAIRS = "SELECT count(*), sum(o.id % 1000 * i.id::bigint) FROM "
MEETS = PAIRS + "{outer} o JOIN {inner} i ON ST_Intersects(i.g, o.g)"
PLACES = Points("place_points", "SELECT lon, lat, ST_Point(lon, lat, 4326) FROM places", WITH_SHAPE)


@cache
def peer_python() -> str | None:
    """PEER_PYTHON, or else conda-forge's. Debian 12's Shapely is many times slower than today's."""
    own = OUTPUT / "peers"
    if "PEER_PYTHON" not in os.environ and not own.exists():
        if not shutil.which("micromamba"):
            progress("GeoPandas and SciPy are left out: set PEER_PYTHON, or install micromamba")
            return None
        subprocess.run(["micromamba", "create", "--quiet", "--yes", "--prefix", str(own),
                        "--channel", "conda-forge", "geopandas-base", "scipy"], check=True)
    return os.environ.get("PEER_PYTHON", str(own / "bin/python"))


def near(places: str, rows: int) -> str:
    return f"""
        SELECT ST_Point(lon[n] + 0.1 * (random() - 0.5), lat[n] + 0.1 * (random() - 0.5), 4326)
        FROM (SELECT array_agg(lon) AS lon, array_agg(lat) AS lat FROM {places}) AS all_places,
             LATERAL (SELECT 1 + floor(random() * cardinality(lon))::int AS n
                      FROM generate_series(1, {rows}) OFFSET 0) AS drawn"""


def differ(one: tuple[object, ...], other: tuple[object, ...], tolerance: float = 1e-9) -> bool:
    return not all(math.isclose(float(str(a or 0)), float(str(b or 0)), rel_tol=tolerance)
                   for a, b in zip(one, other))


@dataclass(frozen=True)
class Join:
    """`sql` gives a count and a sum. The outer table is made by `outer`, and has no index."""

    name: str
    outer: str
    inner: Points
    sql: str = MEETS
    column: Layout = GEOMETRY
    over_our_index: float | None = None  # the aims
    over_peer: float | None = None
    peer_method: str | None = None  # as join_peers.py takes it
    gist_inner: Points | None = None  # the same shapes cut up, so that answers may differ
    sample: int = SAMPLE
    more_columns: str = ""  # of the outer table
    settings: str = f"work_mem = '{WORK_MEM}'"

    def tables(self) -> tuple[Table, Table]:
        return (Table(indexed_by("sfc_key", self.column), self.inner),
                Table(self.column, self.gist_inner or self.inner))

    def job(self) -> Job:
        return Job(self.name, self.run, self.tables())

    def load(self, db: Connection) -> int:
        """GiST is given its sample in the order that suits it."""
        db.execute(f"""
            SELECT setseed(0);
            DROP TABLE IF EXISTS probes, some_probes, sorted_probes;
            CREATE UNLOGGED TABLE probes AS
            SELECT (row_number() OVER ())::int AS id, g::{self.column.name} {self.more_columns}
            FROM ({self.outer}) AS shapes (g);
            CREATE UNLOGGED TABLE some_probes AS SELECT * FROM probes WHERE id <= {self.sample};
            CREATE UNLOGGED TABLE sorted_probes AS SELECT * FROM some_probes ORDER BY g""")
        db.execute("VACUUM ANALYZE probes, some_probes, sorted_probes")
        return int(value(db, "SELECT count(*) FROM probes"))

    def timed(self, db: Connection, outer: str, inner: Table) -> tuple[float, tuple[object, ...]]:
        """Seconds for each outer row, and the answer."""
        sql = self.sql.format(outer=outer, inner=inner.name)
        start = time.perf_counter()
        answer = db.execute(sql).fetchall()[0]
        times = [time.perf_counter() - start]
        while len(times) < ROUNDS and sum(times) < ENOUGH_SECONDS:
            times.append(seconds_for(db, [sql]))
        return min(times) / value(db, f"SELECT count(*) FROM {outer}"), answer

    def peer(self, python: str, inner: Table) -> tuple[float, tuple[object, ...]]:
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, name) for name in ("probes", inner.name)]
            for file in files:
                rows = f"SELECT id, encode(ST_AsBinary(g), 'hex') FROM {file.name}"
                subprocess.run(["psql", "-X", "-c", f"COPY ({rows}) TO STDOUT", "-o", file],
                               check=True)
            script = Path(__file__).with_name("join_peers.py")
            seconds, *answer = subprocess.check_output(
                [python, "-I", script, str(self.peer_method), *files], text=True).split()
        return float(seconds), tuple(answer)

    def run(self, db: Connection) -> Iterator[Result]:
        ours, gist = self.tables()
        rows = self.load(db)
        db.execute(f"SET {self.settings}; SELECT sfc_key(point(0, 0))")
        plan = db.execute("EXPLAIN " + self.sql.format(outer="probes", inner=ours.name)).fetchall()
        seconds, answer = self.timed(db, "probes", ours)
        _, of_sample = self.timed(db, "some_probes", ours)

        def result(peer: str, theirs: float, aim: float | None, wrong: bool | None) -> Result:
            notes = ["not compared" if wrong is None else "WRONG" if wrong else "same rows"]
            notes += ["SfcJoin was not chosen"] * ("SfcJoin" not in str(plan))
            return Result(self.name, peer, "s", seconds, theirs, Target(aim),
                          {"Outer rows": f"{rows:,}", "Note": "; ".join(notes)}, wrong=bool(wrong))

        db.execute("SET sfcindex.enable_join = off")
        theirs, other = self.timed(db, "some_probes", ours)
        yield result("without SfcJoin", theirs, self.over_our_index, differ(of_sample, other))
        theirs, other = self.timed(db, "sorted_probes", gist)
        yield result("GiST over ST_Subdivide" if self.gist_inner else "GiST", theirs, 1,
                     None if self.gist_inner else differ(of_sample, other))
        if self.peer_method and (python := peer_python()):
            theirs, other = self.peer(python, ours)
            # PostGIS and GEOS disagree on a few points in invalid outlines, which GiST has mended.
            tolerance = 1e-3 if self.gist_inner else 1e-9
            yield result("GeoPandas" if self.peer_method == "intersects" else "SciPy",
                         theirs / rows, self.over_peer, differ(answer, other, tolerance))
        db.execute("DROP TABLE probes, some_probes, sorted_probes")


def in_two_processes(join: Join) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        join.load(db)
        db.execute(f"SET {join.settings}")
        alone, answer = join.timed(db, "probes", join.tables()[0])
        db.execute("SET max_parallel_workers_per_gather = 1")
        both, other = join.timed(db, "probes", join.tables()[0])
        wrong = differ(answer, other)
        yield Result(f"{join.name}, in two processes", "one process", "s", both, alone,
                     Target(0.6, at_most=True), {"Note": "WRONG" if wrong else "same rows"},
                     wrong=wrong)
        db.execute("DROP TABLE probes, some_probes, sorted_probes")

    return Job("Two processes", run, join.tables())


def nearest(count: int) -> str:
    return f"""SELECT count(*), sum(d) FROM {{outer}} o, LATERAL (
                   SELECT i.g <-> o.g AS d FROM {{inner}} i ORDER BY 1 LIMIT {count}) AS near"""


def join_jobs(table_rows: int) -> list[Job]:
    rows = min(table_rows, 1_000_000)
    anywhere = near("places", rows)
    in_the_us = near("places WHERE lon BETWEEN -124 AND -67 AND lat BETWEEN 30 AND 49", rows)
    houses = buildings(rows // 5)
    zones = Points(f"zones_{rows}", """
        SELECT 0.0, 0.0, geom FROM ST_HexagonGrid(0.06, ST_MakeEnvelope(-124, 25, -67, 49, 4326))
        """, WITH_SHAPE)

    def at_houses(shape: str, times: int) -> str:
        moved = "ST_Translate({}, 3e-4 * (random() - 0.5), 3e-4 * (random() - 0.5))".format(shape)
        return f"SELECT {moved} FROM {houses.name}, generate_series(1, {times}) ORDER BY random()"

    county = Join("County of each point", in_the_us, COUNTIES, over_our_index=10, over_peer=1,
                  peer_method="intersects")
    alone = replace(county, peer_method=None)
    in_houses = Join("Points in houses", at_houses("ST_Point(lon, lat, 4326)", 5), houses,
                     over_our_index=5, peer_method="intersects")
    small = replace(in_houses, peer_method=None, over_our_index=None, settings="work_mem = '4MB'")
    joins = [
        county,
        replace(alone, name="County of each point, LEFT JOIN",
                sql=MEETS.replace("JOIN", "LEFT JOIN")),
        replace(alone, name="Points in no county", sql="""
            SELECT count(*), sum(id) FROM {outer} o
            WHERE NOT EXISTS (SELECT FROM {inner} i WHERE ST_Intersects(i.g, o.g))"""),
        replace(alone, name="County of each point, from a CTE", over_our_index=400, sample=500,
                sql="WITH c AS MATERIALIZED (TABLE {inner}) " + MEETS.replace("{inner}", "c")),
        Join("Country of each point", anywhere, COUNTRIES, over_our_index=8, over_peer=2,
             peer_method="intersects", gist_inner=PIECES),
        in_houses,
        replace(small, name="Points in houses, with work_mem of 4 MB"),
        Join("Both ends of a trip in zones", in_the_us, zones, over_our_index=12,
             sql=MEETS + " JOIN {inner} j ON ST_Intersects(j.g, o.far)",
             more_columns=", ST_Point(ST_X(g) + random(), ST_Y(g) + random(), 4326) AS far"),
        Join("Houses against houses", at_houses("shape", 1), houses, over_our_index=3,
             over_peer=1.5, peer_method="intersects"),
        *(Join(f"Nearest {count} of the places", anywhere, PLACES, nearest(count), over_our_index=4,
               peer_method=str(count), sample=SAMPLE // 3) for count in (1, 5)),
        Join("Nearest 5 of the buildings", near("places", rows // 5), buildings(rows // 50),
             nearest(5), over_our_index=8, sample=SAMPLE // 3),
        replace(alone, name="County of each point, on geography", column=GEOGRAPHY,
                over_our_index=None, sample=SAMPLE // 10),
        Join("Places within 2 km of each point, on geography", anywhere, PLACES, column=GEOGRAPHY,
             sql=PAIRS + "{outer} o JOIN {inner} i ON ST_DWithin(i.g, o.g, 2000)"),
    ]
    many = buildings(min(table_rows, 2 * rows))
    larger = replace(small, name="The same, at ten times the size", inner=many, outer=f"""
        SELECT ST_Point(lon + 3e-4 * (random() - 0.5), lat + 3e-4 * (random() - 0.5), 4326)
        FROM {many.name}, generate_series(1, 5)""")
    joins.insert(joins.index(in_houses) + 2, larger)
    return [*(join.job() for join in joins), in_two_processes(county)]
