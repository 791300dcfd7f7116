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


def run(db: Connection) -> Iterator[Result]:
    db.execute("DROP SCHEMA IF EXISTS sweep CASCADE; CREATE SCHEMA sweep; SELECT setseed(0)")
    for kind, rows in product(SHAPES, SIZES):
        load(db, kind, rows)
    for points, boxes in product(("plain", "indexed"), repeat=2):
        results = []
        for point_count, box_count in product(SIZES, repeat=2):
            sql = f"""SELECT sum(p.id::bigint + b.id) FROM sweep.points_{point_count}_{points} p
                      JOIN sweep.boxes_{box_count}_{boxes} b ON ST_Intersects(b.g, p.g)"""
            searched = {"indexed": (point_count, box_count)}.get(points, (0, 0))
            is_hopeless = (point_count * box_count > MOST_PAIRS_UNINDEXED if points == boxes == "plain"
                           else (searched[1] if boxes == "plain" else point_count) > 30_000 and False)
            times = [best_seconds(db, way, sql) for way in WAYS[:1 if is_hopeless else 2]]
            db.execute("RESET ALL")
            is_joined = "SfcJoin" in str(db.execute(f"EXPLAIN {sql}").fetchall())
            chosen = times[0] if is_joined else times[-1] if not is_hopeless else best_seconds(db, "", sql)
            print(points, boxes, point_count, box_count, is_joined, [round(1000*t,2) for t in times], round(chosen/min(times),2), file=__import__("sys").stderr) if chosen/min(times)>1.3 else 0
            results.append(Result(
                f"Joins of {points} points and {boxes} boxes", "the best plan", "s", chosen,
                min(times), Target(1.5, at_most=True),
                {"Note": f"{point_count:,} points, {box_count:,} boxes"}))
        yield max(results, key=lambda result: result.ratio)
    db.execute("DROP SCHEMA sweep CASCADE")


JOIN_SWEEP = Job("Joins", run)
