"""How well the planner chooses between our scan and a sequential one, for any size of region."""

from string import Template
from typing import Iterator

from database import Connection, seconds_for, value
from results import Job, Result, Target
from tables import Table

SHARES = (1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.2, 0.4, 0.7, 1)
ORIGIN = "ST_Point(10, 50, 4326)"
# A plan that is not chosen need not be waited for once it is this much slower.
HOPELESS = 3


def best_of_three(db: Connection, setting: str, select: str, limit: float) -> float:
    times: list[float] = []
    with db.transaction():
        db.execute(f"SET LOCAL {setting}")
        while len(times) < 3 and min(times, default=0) < limit:
            times.append(seconds_for(db, [select]))
    return min(times)


def sweep(name: str, table: Table, form: str, distance: str) -> Job:
    """`form` keeps the rows whose `distance` from $origin is at most $reach."""
    def run(db: Connection) -> Iterator[Result]:
        reaches = value(db, f"""
            SELECT percentile_disc(ARRAY{list(SHARES)}) WITHIN GROUP (
                ORDER BY {Template(distance).substitute(origin=ORIGIN)}) FROM {table.name}""")
        outcomes = []
        for share, reach in zip(SHARES, reaches):
            clause = Template(form).substitute(origin=ORIGIN, reach=reach)
            select = f"SELECT sum(id) FROM {table.name} {clause}"
            is_ours = "SfcScan" in str(db.execute(f"EXPLAIN {select}").fetchall())
            settings = ["enable_seqscan = off", "sfcindex.enable_scan = off"]
            chosen = best_of_three(db, settings[not is_ours], select, float("inf"))
            other = best_of_three(db, settings[is_ours], select, HOPELESS * chosen)
            outcomes.append((chosen / min(chosen, other), share, chosen, min(chosen, other)))
        _, share, chosen, best = max(outcomes)
        yield Result(name, "the best plan", "s", chosen, best, Target(2, at_most=True),
                     {"Worst share": f"{100 * share:g}%"})

    return Job(name, run, [table])
