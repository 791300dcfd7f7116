"""Maps of Europe: a count or a row for each cell, against GiST with ST_SnapToGrid; paging; and the
extent of a layer."""

from typing import Iterator

from database import Connection, seconds_for, value
from race import ROUNDS
from results import Job, Result, Target
from tables import CELL, GEOMETRY, Table, indexed_by, scattered

EUROPE = "-11, 35, 32, 61"
IN_ENVELOPE = f"g && ST_MakeEnvelope({EUROPE}, 4326)"
# Each gives about as many groups as cells of level 16 do.
SQUARE = "ST_SnapToGrid(g, 0.28)"
BUCKET = "sfc_bucket(sfc_key(g, 2), 0.5)"
PEER_ROUNDS = 2
PARTITIONS = 4

COUNT = "SELECT count(*), sum(n) FROM (SELECT count(*) FROM {} WHERE {} GROUP BY {}) AS cells (n)"
THIN = "SELECT count(id) FROM (SELECT DISTINCT ON ({2}) id FROM {0} WHERE {1}) AS thinned"


def against_gist(name: str, form: str, ours: dict[str, tuple[Table, str, str]], gist: Table,
                 aim: float) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        selects = {who: form.format(table.name, *rest)
                   for who, (table, *rest) in {**ours, "": (gist, IN_ENVELOPE, SQUARE)}.items()}
        db.execute("SET work_mem = '512MB'")  # so that the peer neither sorts nor hashes on disk
        groups = {who: value(db, sql) for who, sql in selects.items()}
        seconds = {who: min(seconds_for(db, [sql]) for _ in range(ROUNDS if who else PEER_ROUNDS))
                   for who, sql in selects.items()}
        for who in ours:
            yield Result(f"{name}, {who}", "geometry", "s", seconds[who], seconds[""], Target(aim),
                         {"Groups": f"{groups[who]:,} / {groups['']:,}"})

    return Job(name, run, [gist, *(table for table, _, _ in ours.values())])


def paging(table: Table) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        def seconds(metres: float) -> float:
            distances = [f"cell <-> point({5 + step / 5}, 50)" for step in range(50)]
            pages = [f"SELECT id FROM {table.name} WHERE {each} > {metres} ORDER BY {each} LIMIT 10"
                     for each in distances]
            return min(seconds_for(db, pages) for _ in range(ROUNDS)) / len(pages)

        yield Result("Nearest 10 from 500 km on", "the first page", "s", seconds(500_000),
                     seconds(0), Target(50, at_most=True))

    return Job("Paging", run, [table])


def extent(keys: Table, gist: Table) -> Job:
    def run(db: Connection) -> Iterator[Result]:
        ours, theirs = (f"SELECT ST_Extent(g)::text FROM {table.name}" for table in (keys, gist))
        yield Result("ST_Extent of the table", "geometry", "s",
                     min(seconds_for(db, [ours]) for _ in range(ROUNDS)),
                     min(seconds_for(db, [theirs]) for _ in range(PEER_ROUNDS)), Target(30),
                     wrong=value(db, ours) != value(db, theirs))

    return Job("Extent", run, [keys, gist])


def counts_over_partitions(keys: Table) -> Job:
    """Each partition has rows all over the map, as one for a month would."""
    def run(db: Connection) -> Iterator[Result]:
        db.execute(f"CREATE TABLE parted (LIKE {keys.name}) PARTITION BY HASH (id)")
        try:
            for i in range(PARTITIONS):
                db.execute(f"CREATE UNLOGGED TABLE parted_{i} PARTITION OF parted"
                           f" FOR VALUES WITH (MODULUS {PARTITIONS}, REMAINDER {i})")
            db.execute(f"INSERT INTO parted TABLE {keys.name}")
            db.execute(f"CREATE INDEX ON parted {keys.layout.index}")
            db.execute("VACUUM ANALYZE parted")
            parted, whole = (COUNT.format(name, IN_ENVELOPE, BUCKET)
                             for name in ("parted", keys.name))
            seconds = [min(seconds_for(db, [sql]) for _ in range(ROUNDS))
                       for sql in (parted, whole)]
            yield Result(f"Count for each cell, {PARTITIONS} partitions", "one table", "s",
                         seconds[0], seconds[1], Target(1.5, at_most=True),
                         wrong=db.execute(parted).fetchall() != db.execute(whole).fetchall())
        finally:
            db.execute("DROP TABLE parted")

    return Job("Counts over partitions", run, [keys])


def map_jobs(rows: int) -> list[Job]:
    cells, keys, gist = (Table(layout, scattered(rows))
                         for layout in (CELL, indexed_by("sfc_key", GEOMETRY), GEOMETRY))
    ours = {"cells": (cells, f"cell && sfc_box({EUROPE})", "sfc_parent(cell, 16)"),
            "sfc_key": (keys, IN_ENVELOPE, BUCKET)}
    return [against_gist("Count for each cell", COUNT, ours, gist, 30),
            against_gist("One row for each cell", THIN, ours, gist, 100), paging(cells),
            counts_over_partitions(keys), extent(keys, gist)]
