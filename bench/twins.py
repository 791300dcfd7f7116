"""Races whole statements on twin tables that have several indexes, ours in one and GiST in the
other. A job loads its own tables, and drops them afterwards."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Iterator, Sequence

from database import Connection, connect, restart_server, seconds_for
from race import ROUNDS
from results import Job, Result, Target

SIDES = ("ours", "gist")
BATCHES = 100
# Statements are added to a round until both sides together have taken this long.
ROUND_SECONDS = 0.12
# A side that has been timed for this long sits out the remaining rounds.
ENOUGH_SECONDS = 0.5


@dataclass(frozen=True)
class Square:
    """Where the rows lie, and the spots that are searched for."""

    srid: int
    west: float
    south: float
    side: float

    def positions(self, count: int) -> str:
        return f"""(
            SELECT id, {self.west} + {self.side} * random() AS x,
                   {self.south} + {self.side} * random() AS y, random() AS r
            FROM generate_series(1, {count}) AS id) AS positions"""


@dataclass(frozen=True)
class Schema:
    """A table of `id`, the shape `g`, and `columns`, all made from id, x, y and a random r."""

    square: Square
    rows: int
    shape: str
    columns: str = "md5(id::text) AS name"
    indexes: Sequence[str] = ("([g])",)  # a column in brackets is spatial
    type: str = "geometry"
    check: str = "true"
    analyzed_before_index: bool = False
    # The outer rows of a join. With few, PostGIS's estimate of it takes longer than the searches.
    probes: int = 100

    def load_source(self, db: Connection) -> None:
        square = self.square
        db.execute(f"""
            CREATE EXTENSION IF NOT EXISTS btree_gist;
            DROP SCHEMA IF EXISTS twins CASCADE;
            CREATE SCHEMA twins;
            SELECT setseed(0);
            CREATE TABLE twins.source AS
            SELECT id, ST_SetSRID({self.shape}, {square.srid})::{self.type} AS g, {self.columns}
            FROM {square.positions(self.rows)};
            CREATE TABLE twins.spots AS
            SELECT id, id % {BATCHES} AS batch, ST_Point(x, y, {square.srid}) AS spot
            FROM {square.positions(BATCHES * self.probes)};
            CREATE INDEX ON twins.spots (batch);
            ANALYZE twins.spots""")

    def load(self, db: Connection, side: str, clustered: bool) -> None:
        """Sorted rows also give GiST its best tree, where it is built row by row."""
        table = f"twins.{side}"
        order = "id" if not clustered else "sfc_key(g, 2)" if side == "ours" else "g"
        db.execute(f"""DROP TABLE IF EXISTS {table};
                       CREATE TABLE {table} AS SELECT * FROM twins.source ORDER BY {order};
                       ALTER TABLE {table} ADD CHECK ({self.check})""")
        if self.analyzed_before_index:
            db.execute(f"ANALYZE {table}")
        for index in self.indexes:
            method = "gist" if side == "gist" and "[" in index else "btree"
            columns = re.sub(r"\[(\w+)]", r"sfc_key(\1, 2)" if side == "ours" else r"\1", index)
            db.execute(f"CREATE INDEX ON {table} USING {method} {columns}")
        db.execute(f"VACUUM {'' if self.analyzed_before_index else 'ANALYZE'} {table}")


def seconds_when_cold(statements: list[str]) -> float:
    """Planning comes first, so that loading the libraries and the catalog is not counted."""
    with connect() as db:
        db.execute(f"EXPLAIN {statements[0]}")
        return seconds_for(db, statements)


@dataclass(frozen=True)
class Ask:
    """In each form, {t} is the table, {spot} a constant point, {spots} the outer rows of a join,
    and {n} a number from 0 to 99. The forms take turns, and their rows are compared."""

    name: str
    schema: Schema
    forms: Sequence[str]
    aim: float = 1
    cold: bool = False  # each round starts with empty buffers

    def turns(self, db: Connection, side: str) -> list[list[str]]:
        spots = db.execute(f"SELECT spot FROM twins.spots ORDER BY id LIMIT {BATCHES}").fetchall()
        return [[form.format(t=f"twins.{side} AS t", spot=f"'{spot}'::geometry", n=n,
                             spots=f"(SELECT * FROM twins.spots WHERE batch = {n}) AS s")
                 for form in self.forms] for n, (spot,) in enumerate(spots)]

    def trial(self, db: Connection) -> tuple[dict[str, list[str]], bool]:
        """The statements of one round for each side, and whether any answers differ."""
        chosen: dict[str, list[str]] = {side: [] for side in SIDES}
        spent, wrong = 0.0, False
        for ours, gist in zip(*(self.turns(db, side) for side in SIDES)):
            wrong |= any(Counter(db.execute(our)) != Counter(db.execute(their))
                         for our, their in zip(ours, gist))
            chosen["ours"] += ours
            chosen["gist"] += gist
            spent += seconds_for(db, ours + gist)
            if spent > ROUND_SECONDS:
                break
        return chosen, wrong

    def best_times(self, db: Connection, statements: dict[str, list[str]]) -> list[float]:
        """Seconds per statement, for each side."""
        times: dict[str, list[float]] = {side: [] for side in SIDES}
        for _ in range(ROUNDS):
            if self.cold:
                restart_server()
            for side in SIDES:
                if sum(times[side]) < ENOUGH_SECONDS:
                    times[side].append(seconds_when_cold(statements[side]) if self.cold
                                       else seconds_for(db, statements[side]))
        return [min(times[side]) / len(statements[side]) for side in SIDES]

    def result(self, clustered: bool) -> Result:
        with connect() as db:
            statements, wrong = self.trial(db)
            ours, gist = self.best_times(db, statements)
        details = {"Statements": f"{len(statements['ours']):,}",
                   "Note": "WRONG" if wrong else "same rows"}
        return Result(f"{self.name}, {'clustered' if clustered else 'unclustered'}",
                      self.schema.type, "s", ours, gist, Target(self.aim), details, wrong=wrong)


def twin_job(name: str, *asks: Ask, layouts: Sequence[bool] = (True, False)) -> Job:
    """`layouts` says whether the tables are clustered. An ask may end every connection."""
    def run(_: Connection) -> Iterator[Result]:
        for schema in dict.fromkeys(ask.schema for ask in asks):
            with connect() as db:
                schema.load_source(db)
            for clustered in layouts:
                with connect() as db:
                    for side in SIDES:
                        schema.load(db, side, clustered)
                yield from (ask.result(clustered) for ask in asks if ask.schema == schema)
        with connect() as db:
            db.execute("DROP SCHEMA twins CASCADE")

    return Job(name, run)
