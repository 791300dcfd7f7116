"""Whether the planner picks the quicker of SfcJoin and a search of our index for each row."""

from itertools import product
from typing import Iterator

from database import Connection, seconds_for
from results import Job, Result, Target

SIZES = (30, 1000, 30_000, 300_000)
WAYS = ("SET enable_nestloop = off", "SET sfcindex.enable_join = off")
# Each lies in a square of side 1000. The boxes of a table cover about a tenth of that.
SHAPES = {"points": "ST_Point(x, y)", "boxes": "ST_Expand(ST_Point(x, y), 160 / sqrt({rows}))"}
# Without an index, the server compares every pair.
MOST_PAIRS_UNINDEXED = 100_000


def load(db: Connection, kind: str, rows: int) -> None:
    table = f"sweep.{kind}_{rows}"
    db.execute(f"""
        CREATE UNLOGGED TABLE {table}_plain AS SELECT id, {SHAPES[kind].format(rows=rows)} AS g
        FROM (SELECT id, 1000 * random() AS x, 1000 * random() AS y
              FROM generate_series(1, {rows}) AS id) AS positions;
        CREATE UNLOGGED TABLE {table}_indexed AS TABLE {table}_plain ORDER BY g;
        CREATE INDEX ON {table}_indexed (sfc_key(g, 2))""")
    db.execute(f"VACUUM ANALYZE {table}_plain, {table}_indexed")


def best_seconds(db: Connection, setting: str, sql: str) -> float:
    db.execute(f"RESET ALL; {setting}")
    times = [seconds_for(db, [sql])]
    while len(times) < 5 and sum(times) < 0.05:
        times.append(seconds_for(db, [sql]))
    return min(times)


def trial(db: Connection, points: tuple[int, str], boxes: tuple[int, str]) -> Result:
    """Each is a number of rows, and "plain" or "indexed"."""
    sql = f"""SELECT sum(p.id::bigint + b.id) FROM sweep.points_{points[0]}_{points[1]} p
              JOIN sweep.boxes_{boxes[0]}_{boxes[1]} b ON ST_Intersects(b.g, p.g)"""
    is_hopeless = points[1] == boxes[1] == "plain" and points[0] * boxes[0] > MOST_PAIRS_UNINDEXED
    times = [best_seconds(db, way, sql) for way in WAYS[:1 if is_hopeless else 2]]
    db.execute("RESET ALL")
    is_joined = "SfcJoin" in str(db.execute(f"EXPLAIN {sql}").fetchall())
    chosen = times[0] if is_joined else best_seconds(db, "", sql) if is_hopeless else times[1]
    return Result(f"Joins of {points[1]} points and {boxes[1]} boxes", "the best plan", "s", chosen,
                  min(times), Target(1.5, at_most=True),
                  {"Note": f"{points[0]:,} points, {boxes[0]:,} boxes"})


def run(db: Connection) -> Iterator[Result]:
    db.execute("DROP SCHEMA IF EXISTS sweep CASCADE; CREATE SCHEMA sweep; SELECT setseed(0)")
    for kind, rows in product(SHAPES, SIZES):
        load(db, kind, rows)
    for points, boxes in product(("plain", "indexed"), repeat=2):
        trials = (trial(db, (one, points), (other, boxes)) for one, other in product(SIZES, SIZES))
        yield max(trials, key=lambda result: result.ratio)
    db.execute("DROP SCHEMA sweep CASCADE")


JOIN_SWEEP = Job("Joins", run)
