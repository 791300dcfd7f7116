"""Searches as applications make them: one at a time, on moving rows, under a policy, from disk."""

import os
import re
import statistics
import subprocess
from dataclasses import replace
from pathlib import Path
from string import Template
from typing import Callable, Iterator

from database import Connection, connect, restart_server, seconds_for, value
from questions import Question, unchanged
from race import ROUNDS, Entry, Race, constants
from results import Job, Result, Target
from tables import GEOMETRY, NEAR_PLACES, OVER_PARIS, Layout, Points, Table, indexed_by, rival_of

STATEMENTS = 2000
MOVING_POINTS = 100_000
MOVES = 20
COLD_ROWS = 5650


def duel(name: str, function: str, column: Layout, points: Points, aim: float | None,
         measure: Callable[[Table, int], tuple[float, object]], clustered: bool = True,
         summary: Callable[[list[float]], float] = min) -> Job:
    """measure(table, round) gives seconds and an answer. Our index and GiST take turns."""
    ours = Table(indexed_by(function, column), points, clustered)
    gist = Table(rival_of(column) if clustered else column, points, clustered)

    def run(_: Connection) -> Iterator[Result]:
        rounds = [(measure(ours, number), measure(gist, number)) for number in range(ROUNDS)]
        wrong = any(our[1] != their[1] for our, their in rounds)
        our_seconds, their_seconds = (summary([each[side][0] for each in rounds])
                                      for side in (0, 1))
        yield Result(name, column.name, "s", our_seconds, their_seconds, Target(aim),
                     {"Note": "WRONG" if wrong else "same rows"}, wrong=wrong)

    return Job(f"{name}, {column.name}", run, [ours, gist], [NEAR_PLACES])


def through_pgbench(name: str, form: str, mode: str, function: str, column: Layout, points: Points,
                    aim: float | None, clients: int = 1, degrees: float = 8) -> Job:
    """:lon and :lat in `form` are drawn from a square with sides of `degrees`, in Germany."""
    def measure(table: Table, number: int) -> tuple[float, object]:
        select = f"SELECT id FROM {table.name} {form}"
        script = "".join(f"\\set {axis} {middle} + {degrees} * random(-500000, 500000) / 1e6\n"
                         for axis, middle in (("lon", 10.5), ("lat", 51))) + select
        report = subprocess.run(
            ["pgbench", "--no-vacuum", "--file=-", f"--protocol={mode}", f"--client={clients}",
             f"--transactions={STATEMENTS // clients}", "--random-seed=1"],
            input=script, capture_output=True, text=True, check=True).stdout
        with connect() as db:
            sample = select.replace(":lon", "13.4").replace(":lat", str(52.5 + number / 100))
            answer = set(db.execute(sample))
        return 1 / float(re.findall(r"tps = ([\d.]+)", report)[0]), answer

    return duel(f"{name}, {mode}", function, column, points, aim, measure)


def first_query(name: str, question: Question, function: str, column: Layout,
                points: Points) -> Job:
    """It loads the libraries and reads the catalog. The time is a mean for ten connections."""
    def measure(table: Table, number: int) -> tuple[float, object]:
        with connect() as db:
            spots = db.execute(f"TABLE {NEAR_PLACES.name} LIMIT 10 OFFSET {10 * number}").fetchall()
        seconds, answers = [], []
        for _, lon, lat, *shapes in spots:
            form = Template(question.forms["gist"]).substitute(constants(shapes), lon=lon, lat=lat)
            with connect() as db:
                seconds.append(seconds_for(db, [f"SELECT id FROM {table.name} {form}"]))
                answers.append(set(db.execute(f"SELECT id FROM {table.name} {form}")))
        return statistics.mean(seconds), answers

    return duel(name, function, column, points, None, measure)


def moving_points(function: str) -> Job:
    question = unchanged("WHERE ST_DWithin(g, $geom, 0.001)")
    points = Points("moving", "")
    ours = Entry("sfcindex", Table(indexed_by(function, GEOMETRY), points), question.forms["gist"])
    gist = Entry("geometry", Table(GEOMETRY, points), question.forms["gist"], Target(1.5))
    race = Race(f"Moving points, {function}", question, ours, [gist], OVER_PARIS)

    def drift(db: Connection, entry: Entry) -> float:
        """Returns the seconds for all moves and searches. A move is up to 100 m each way."""
        table = entry.table
        db.execute(f"""
            DROP TABLE IF EXISTS {table.name};
            SELECT setseed(0);
            CREATE TABLE {table.name} AS
            SELECT id, ST_Point(2.25 + 0.2 * random(), 48.8 + 0.1 * random(), 4326) AS g
            FROM generate_series(1, {MOVING_POINTS}) AS id;
            CREATE INDEX ON {table.name} {table.layout.index};
            ANALYZE {table.name}""")
        move = f"""UPDATE {table.name} SET g = ST_Translate(
            g, hashint4(id + {{0}} * 1000000) / 2e12, hashint4(-id - {{0}} * 1000000) / 2e12)"""
        searches = race.statements(db, entry, race.most_queries)
        return sum(seconds_for(db, [move.format(step), *searches]) for step in range(MOVES))

    def run(db: Connection) -> Iterator[Result]:
        our_seconds, their_seconds = drift(db, ours), drift(db, gist)
        yield from race.run(db)
        yield Result(f"The moves and the searches between, {function}", "geometry", "s",
                     our_seconds, their_seconds, Target(1))

    return replace(race.job(), run=run, tables=[])


def under_row_security(points: Points) -> Job:
    """pg_read_all_data is a role of the server's that may read every table, but obeys policies."""
    question = unchanged("WHERE g && ST_Expand($geom, 0.1)")
    ours = Entry("sfcindex", Table(indexed_by("sfc_key", GEOMETRY), points), question.forms["gist"])
    gist = Entry("geometry", Table(GEOMETRY, points), question.forms["gist"], Target(1))
    race = Race("Window 0.1°, geometry", question, ours, [gist], batched=False, most_queries=20,
                batch_seconds=1)

    def run(db: Connection) -> Iterator[Result]:
        # The other jobs that read these tables run as a superuser, whom no policy binds.
        for name in (ours.table.name, gist.table.name):
            db.execute(f"""
                ALTER TABLE {name} ENABLE ROW LEVEL SECURITY;
                DROP POLICY IF EXISTS even_ids ON {name};
                CREATE POLICY even_ids ON {name} USING (id % 2 = 0)""")
        db.execute("SET ROLE pg_read_all_data")
        yield from race.run(db)

    return replace(race.job(), run=run)


def drop_from_cache(table: Table) -> None:
    """Empties the server's buffers, and drops the table's own files from the system's cache."""
    with connect() as db:
        paths = [Path(os.environ["PGDATA"], value(db, f"SELECT pg_relation_filepath('{name}')"))
                 for name in (table.name, table.index)]
    restart_server()
    for path in paths:
        for segment in path.parent.glob(f"{path.name}*"):
            with segment.open("rb") as file:
                os.fdatasync(file.fileno())
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def from_disk(function: str, points: Points) -> Job:
    def measure(table: Table, number: int) -> tuple[float, object]:
        center = f"ST_Point({9 + number}, 50, 4326)"
        with connect() as db:
            reach = value(db, f"""SELECT max(d) FROM (SELECT g <-> {center} FROM {table.name}
                                  ORDER BY 1 LIMIT {COLD_ROWS}) AS near (d)""")
        select = f"SELECT sum(id) FROM {table.name} WHERE g && ST_Expand({center}, {reach * 0.886})"
        drop_from_cache(table)
        with connect() as db:
            db.execute(f"SET effective_io_concurrency = 32; EXPLAIN {select}")
            return seconds_for(db, [select]), value(db, select)

    return duel(f"Scattered rows from disk, {function}", function, GEOMETRY, points, 1, measure,
                clustered=False, summary=statistics.median)
