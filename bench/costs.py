"""The jobs that time no search: encoding, building, inserting, planning, and memory."""

import re
import statistics
import subprocess
from pathlib import Path
from string import Template
from typing import Iterator

from database import Connection, connect, seconds_for, value
from loading import create_index
from questions import Question, nearest, radius
from results import Job, Result, Target
from sources import OUTPUT
from tables import Layout, Table

INSERTED_ROWS = 200_000
INSERT_ROUNDS = 3
BUILD_ROUNDS = 2
# An index that has been built for this long sits out the remaining rounds.
ENOUGH_BUILD_SECONDS = 12


def encoding(table: Table, targets: dict[str, Target]) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        rows = db.execute(f"SELECT lon, lat FROM {table.points.name}")
        points = "".join(f"{lon} {lat}\n" for lon, lat in rows)
        output = subprocess.check_output([OUTPUT / "encode"], input=points, text=True)
        for name, ours, theirs in map(str.split, output.splitlines()):
            yield Result(f"{name.capitalize()}, core only", "S2", "s", float(ours) / 1e9,
                         float(theirs) / 1e9, targets[name])

    return Job("Encode and decode", run, [table])


def index_build(name: str, ours: Table, peers: dict[Table, Target]) -> Job:
    tables = [ours, *peers]

    def run(db: Connection) -> Iterator[Result]:
        times: dict[Table, list[float]] = {table: [] for table in tables}
        for _ in range(BUILD_ROUNDS):
            for table in tables:
                if sum(times[table]) < ENOUGH_BUILD_SECONDS:
                    db.execute("CHECKPOINT")
                    times[table].append(create_index(db, table))
        for peer, target in peers.items():
            yield Result(name, peer.layout.name, "s", min(times[ours]), min(times[peer]), target)

    return Job(name, run, tables)


def index_size(name: str, ours: Table, peers: dict[Table, Target]) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        size = {t: value(db, f"SELECT pg_relation_size('{t.index}')") for t in (ours, *peers)}
        for peer, target in peers.items():
            yield Result(name, peer.layout.name, "B", size[ours], size[peer], target)

    return Job(name, run, [ours, *peers])


def inserts(ours: Table, peers: list[Layout]) -> Job:
    def seconds_per_row(db: Connection, layout: Layout) -> float:
        rows = f"SELECT id, {layout.values} FROM {ours.points.name} LIMIT {INSERTED_ROWS}"
        db.execute(f"""DROP TABLE IF EXISTS inserted;
                       CREATE TABLE inserted (id int, {layout.columns});
                       CREATE INDEX ON inserted {layout.index}""")
        seconds = seconds_for(db, [f"INSERT INTO inserted {rows}"])
        return seconds / int(value(db, "SELECT count(*) FROM inserted"))

    def run(db: Connection) -> Iterator[Result]:
        rounds = [[seconds_per_row(db, layout) for layout in (ours.layout, *peers)]
                  for _ in range(INSERT_ROUNDS)]
        our_seconds, *their_seconds = (float(statistics.median(each)) for each in zip(*rounds))
        for peer, seconds in zip(peers, their_seconds):
            rates = f"{1 / our_seconds:,.0f} / {1 / seconds:,.0f}"
            yield Result("Insert", peer.name, "s", our_seconds, seconds,
                         details={"Rows per second": rates})

    return Job("Insert", run, [ours])


def planning(name: str, query: str, target: Target) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        script = Path(__file__).with_name("count-planning")
        without, loaded = map(float, subprocess.check_output([script, query]).split())
        yield Result(name, "library not loaded", "instructions", loaded, without, target)

    return Job(name, run)


def private_bytes(db: Connection) -> int:
    """Counts what came from malloc as well as from memory contexts, and no shared buffers."""
    status = Path(f"/proc/{db.info.backend_pid}/status").read_text()
    return 1024 * int(re.findall(r"RssAnon:\s*(\d+) kB", status)[0])


def memory(name: str, table: Table, question: Question, limit: int, target: Target) -> Job:
    def peak(db: Connection, question: Question) -> tuple[int, int]:
        """The most memory seen while a cursor is read to its end, and the number of rows."""
        form = Template(question.forms["sfcindex"]).substitute(lon=2.35, lat=48.85)
        with db.transaction():
            db.execute(f"DECLARE scan NO SCROLL CURSOR FOR SELECT id FROM {table.name} {form}")
            most = rows = 0
            while True:
                moved = db.execute(f"MOVE {min(rows + 1, 10_000)} IN scan").rowcount
                most = max(most, private_bytes(db))
                if moved == 0:
                    return most, rows
                rows += moved

    def run(_: Connection) -> Iterator[Result]:
        with connect() as db:
            db.execute("SET enable_seqscan = off; SET enable_sort = off")
            for smallest in (radius(0), nearest(1)):
                peak(db, smallest)
            before = private_bytes(db)
            most, rows = peak(db, question)
        yield Result(name, "limit", "B", max(most - before, 0), limit, target,
                     {"Rows": f"{rows:,}"})

    return Job(name, run, [table])
