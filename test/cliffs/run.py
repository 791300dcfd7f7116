"""Usage: test/cliffs/run.py [--seed N] [--situations N] [--timed]

Hunts for queries that take far more work with our index than with GiST. It fails on a wrong row,
and on a loss of a kind that known.txt does not list. A long run also fails on a listed kind that
no longer loses. Only counts decide; --timed adds a list of the worst times.

Situation N has the seed N. Each case that is printed has a psql script in build/cliffs.
"""

import argparse
import random
import shutil
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import psycopg

from known import known_kinds
from situation import SIDES, Situation
from statements import Statement, Writer
from work import best_seconds, count_work

SCRIPTS = Path(__file__).resolve().parents[2] / "build/cliffs"
STATEMENTS_PER_SITUATION = 16
# From seed 1, this many situations show every listed kind.
LONG_RUN = 400
WORST = 25
SESSION = [
    "CREATE EXTENSION IF NOT EXISTS sfcindex_postgis CASCADE",
    "CREATE EXTENSION IF NOT EXISTS btree_gist",
    "SET jit = off",
    "SET max_parallel_workers_per_gather = 0",
    "SET max_parallel_maintenance_workers = 0",
]
BRUTE_FORCE = ["sfcindex.enable_scan", "enable_indexscan", "enable_bitmapscan"]


@dataclass
class Case:
    seed: int
    number: int
    situation: Situation
    statement: Statement
    work: dict = field(default_factory=dict)  # of each side, unless GiST's answer is wrong
    seconds: dict = field(default_factory=dict)
    is_wrong: bool = False

    def show(self, heading):
        steps = SESSION + self.situation.setup
        for side in SIDES:
            steps += [*turn_to(side, self.statement),
                      f"EXPLAIN (ANALYZE, BUFFERS, TIMING OFF) {self.statement.call}"]
        SCRIPTS.mkdir(parents=True, exist_ok=True)
        script = SCRIPTS / f"{self.seed}-{self.number}.sql"
        script.write_text("".join(f"{step};\n" for step in steps))
        print(f"\n{heading}: SEED={self.seed} SITUATIONS=1, or {script}")
        print(f"  {' '.join(sorted(self.statement.traits))}\n  {self.statement.literal[:400]}")
        for side, work in self.work.items():
            timing = f" {1000 * self.seconds[side]:.2f} ms" if self.seconds else ""
            print(f"  {side}: {work}{timing}")


def turn_to(side, statement):
    return [f"SET search_path = {side}, public", *statement.preparation]


def answer(connection, sql):
    """Distances are rounded, as PostGIS's last digits depend on what it has cached."""
    try:
        rows = connection.execute(sql).fetchall()
    except psycopg.errors.InternalError_ as error:  # PostGIS refuses some calls on NaN
        return error.diag.message_primary
    return Counter(tuple(f"{cell:.7g}" if isinstance(cell, float) else cell for cell in row)
                   for row in rows)


def examine(connection, case, is_timed):
    statement, answers = case.statement, {}
    for side in SIDES:
        connection.execute(";".join(turn_to(side, statement)))
        answers[side] = answer(connection, statement.call)
        if isinstance(answers[side], Counter):
            case.work[side] = count_work(connection, statement)
            if is_timed:
                case.seconds[side] = best_seconds(connection, statement)
    if answers["ours"] != answers["gist"] or len(case.work) < len(SIDES):
        # GiST is itself wrong on some NaN and EMPTY rows, and its work is then no yardstick.
        with connection.transaction(force_rollback=True):
            connection.execute("".join(f"SET LOCAL {name} = off;" for name in BRUTE_FORCE))
            truth = answer(connection, statement.literal)
        case.is_wrong = answers["ours"] != truth and isinstance(truth, Counter)
        case.work, case.seconds = {}, {}


def cases_of(connection, seed, is_timed):
    situation = Situation(random.Random(seed))
    connection.execute("RESET search_path")
    for step in situation.setup:
        connection.execute(step)
    spots = connection.execute("SELECT ST_X(spot), ST_Y(spot) FROM sites ORDER BY id").fetchall()
    writer = Writer(situation, spots)
    for number in range(1, STATEMENTS_PER_SITUATION + 1):
        case = Case(seed, number, situation, writer.statement())
        examine(connection, case, is_timed)
        yield case


class Tally:
    def __init__(self):
        self.kinds = known_kinds()
        self.totals = Counter()
        self.losses = Counter()
        # Kinds overlap, so one that is cured still matches losses that have another's cause.
        self.sole_losses = Counter()

    def add(self, case):
        self.totals["statements"] += 1
        if case.is_wrong:
            self.totals["wrong"] += 1
            case.show("WRONG ROWS")
        if not case.work:
            return
        self.totals["compared"] += 1
        matches = {measure: [kind for kind in self.kinds
                             if kind.explains(measure, case.statement.traits)]
                   for measure in sorted(case.work["ours"].losses(case.work["gist"]))}
        self.totals["lost"] += bool(matches)
        self.losses.update({kind for kinds in matches.values() for kind in kinds})
        self.sole_losses.update({kinds[0] for kinds in matches.values() if len(kinds) == 1})
        if unlisted := [measure for measure, kinds in matches.items() if not kinds]:
            self.totals["unlisted"] += 1
            case.show(f"LOSES in {' and '.join(unlisted)}")

    def show(self):
        print("\n  lost  alone  known kind")
        for kind in self.kinds:
            print(f"{self.losses[kind]:6} {self.sole_losses[kind]:6}  {kind.traits}: {kind.reason}")
        print(", ".join(f"{self.totals[name]} {name}"
                        for name in ("statements", "compared", "lost", "unlisted", "wrong")))

    def faults(self, is_long):
        if self.totals["wrong"]:
            yield "Some rows are wrong."
        if self.totals["unlisted"]:
            yield "Some losses are of no kind in known.txt."
        if not self.totals["compared"]:
            yield "Nothing was compared."
        for kind in self.kinds:
            if is_long and not self.sole_losses[kind]:
                yield f"No loss needs this line of known.txt; remove it: {kind.traits}"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--situations", type=int, required=True)
    parser.add_argument("--timed", action="store_true")
    options = parser.parse_args()

    shutil.rmtree(SCRIPTS, ignore_errors=True)
    tally, timed = Tally(), []
    with psycopg.connect(autocommit=True, prepare_threshold=None) as connection:
        connection.execute(";".join(SESSION))
        for seed in range(options.seed, options.seed + options.situations):
            for case in cases_of(connection, seed, options.timed):
                tally.add(case)
                if case.seconds:
                    timed.append((case.seconds["gist"] / case.seconds["ours"], case))

    for ratio, case in sorted(timed, key=lambda pair: pair[0])[:WORST]:
        case.show(f"GiST's time over ours is {ratio:.2g}")
    tally.show()
    sys.exit("\n".join(tally.faults(options.situations >= LONG_RUN)) or None)


if __name__ == "__main__":
    main()
