"""Puts one question to our index and to its peers in turn, and compares times and answers."""

from dataclasses import dataclass
from string import Template
from typing import Any, Iterator

from psycopg.errors import QueryCanceled

from agreement import Answers, difference
from database import Connection, seconds_for, value
from questions import Question
from results import Job, Result, Target
from tables import NEAR_PLACES, QUERY_COLUMNS, Points, Table

BATCH_SIZES = (1, 5, 20, 50, 100, 200, 500, 1000, 2000, 10_000, 100_000)
# A contender gets the largest batch that it can be expected to finish in this time.
BATCH_SECONDS = 0.25
# The best one counts. Other users of a machine can slow several rounds in a row by half.
ROUNDS = 5
# A contender that has been timed for this long sits out the remaining rounds.
ENOUGH_SECONDS = 2
TIMEOUT_SECONDS = 20

OUTER_ROW = {name: f"q.{name}" for name in ("lon", "lat", *QUERY_COLUMNS)}


@dataclass(frozen=True)
class Entry:
    """A contender in one race."""

    name: str
    table: Table
    form: str
    target: Target = Target()
    compared: bool = True  # whether it must return our rows


@dataclass(frozen=True)
class Trial:
    """What one contender did before it was timed."""

    count: int
    answers: Answers
    pages: float
    indexed: bool

    def rows(self, count: int) -> float:
        return sum(len(self.answers[query]) for query in range(1, count + 1)) / count


def constants(shapes: list[str]) -> dict[str, str]:
    return {name: f"'{shape}'::{sql_type}"
            for (name, (sql_type, _)), shape in zip(QUERY_COLUMNS.items(), shapes)}


def node_types(plan: dict[str, Any], table: Table) -> Iterator[str]:
    if plan.get("Relation Name") == table.name:
        yield plan["Node Type"]
    for child in plan.get("Plans", []):
        yield from node_types(child, table)


@dataclass(frozen=True)
class Race:
    name: str
    question: Question
    ours: Entry
    peers: list[Entry]
    queries: Points = NEAR_PLACES
    most_queries: int = 2000
    batched: bool = True  # else each query is a statement of its own, with constants
    batch_seconds: float = BATCH_SECONDS

    def job(self) -> Job:
        tables = [entry.table for entry in (self.ours, *self.peers)]
        return Job(self.name, self.run, tables, [self.queries])

    def selects(self, db: Connection, entry: Entry, count: int) -> list[str]:
        """One query that gives the rows for `count` query points, or one for each of them."""
        select = Template(f"SELECT id FROM {entry.table.name} {entry.form}")
        first = f"SELECT * FROM {self.queries.name} LIMIT {count}"
        if self.batched:
            return [f"({first}) AS q, LATERAL ({select.substitute(OUTER_ROW)} OFFSET 0) AS found"]
        sql = [select.substitute(constants(shapes), lon=lon, lat=lat)
               for _, lon, lat, *shapes in db.execute(first)]
        return [f"({each}) AS found" for each in sql]

    def statements(self, db: Connection, entry: Entry, count: int) -> list[str]:
        return [f"SELECT sum(found.id) FROM {rows}" for rows in self.selects(db, entry, count)]

    def batch_size(self, db: Connection, entry: Entry, most: int) -> int:
        for size, next_size in zip(BATCH_SIZES, BATCH_SIZES[1:]):
            if next_size > most:
                return size
            # The second chance finds the pages in cache.
            limit = self.batch_seconds * size / next_size
            if all(seconds_for(db, self.statements(db, entry, size)) > limit for _ in range(2)):
                return size
        return BATCH_SIZES[-1]

    def answers(self, db: Connection, entry: Entry, count: int) -> Answers:
        selects = self.selects(db, entry, count)
        answers: Answers = {query: [] for query in range(1, count + 1)}
        for number, rows in enumerate(selects, start=1):
            query = "q.id" if self.batched else number
            sql = f"SELECT {query}, string_agg(found.id::text, ' ') FROM {rows} GROUP BY 1"
            answers.update((key, list(map(int, ids.split()))) for key, ids in db.execute(sql))
        return answers

    def trial(self, db: Connection, entry: Entry, most: int) -> Trial:
        count = self.batch_size(db, entry, most)
        answers = self.answers(db, entry, count)
        plans = [value(db, f"EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) {sql}")[0]["Plan"]
                 for sql in self.statements(db, entry, count)]
        pages = sum(plan["Shared Hit Blocks"] + plan["Shared Read Blocks"] for plan in plans)
        return Trial(count, answers, pages / count,
                     indexed="Seq Scan" not in node_types(plans[0], entry.table))

    def best_times(self, db: Connection,
                   runs: list[tuple[Entry, int]]) -> dict[tuple[Entry, int], float]:
        """Seconds per query."""
        statements = {run: self.statements(db, *run) for run in runs}
        times: dict[tuple[Entry, int], list[float]] = {run: [] for run in runs}
        for _ in range(ROUNDS):
            for run, sql in statements.items():
                if sum(times[run]) < ENOUGH_SECONDS:
                    times[run].append(seconds_for(db, sql))
        return {run: min(times[run]) / run[1] for run in times}

    def run(self, db: Connection) -> Iterator[Result]:
        ours = self.trial(db, self.ours, self.most_queries)
        trials = {}
        db.execute(f"SET statement_timeout = '{TIMEOUT_SECONDS}s'")
        for peer in self.peers:
            try:
                trials[peer] = self.trial(db, peer, ours.count)
            except QueryCanceled as error:
                if "statement timeout" not in str(error):
                    raise
        db.execute("RESET statement_timeout")

        # We are timed on each peer's own batch, so that a ratio compares the same queries.
        runs = [(entry, trial.count) for peer, trial in trials.items()
                for entry in (self.ours, peer)]
        seconds = self.best_times(db, runs + [(self.ours, ours.count)])

        for peer in self.peers:
            if peer in trials:
                yield self.result(db, peer, ours, trials[peer], seconds)
            else:
                yield Result(self.name, peer.name, "s", seconds[self.ours, ours.count],
                             TIMEOUT_SECONDS, peer.target, {"Note": "stopped"}, timed_out=True)

    def result(self, db: Connection, peer: Entry, ours: Trial, theirs: Trial,
               seconds: dict[tuple[Entry, int], float]) -> Result:
        count = theirs.count
        fault = difference(db, self.question, peer.table.points, self.queries, ours.answers,
                           theirs.answers) if peer.compared else ""
        notes = [f"WRONG: {fault}" if fault else "same rows" if peer.compared else "not compared"]
        notes += [f"{name} read the whole table"
                  for name, trial in (("we", ours), ("the peer", theirs)) if not trial.indexed]
        details = {
            "Queries": f"{count:,}",
            "Rows": f"{ours.rows(count):,.1f} / {theirs.rows(count):,.1f}",
            "Pages": f"{ours.pages:,.1f} / {theirs.pages:,.1f}",
            "Note": "; ".join(notes),
        }
        return Result(self.name, peer.name, "s", seconds[self.ours, count], seconds[peer, count],
                      peer.target, details, wrong=bool(fault))
