"""Makes the tables that the chosen jobs need, unless a kept cluster has them already."""

import hashlib
import zlib
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Callable, Iterable, TypeVar

import outlines
import sources
from database import Connection, connect, progress, seconds_for, value
from tables import QUERY_COLUMNS, Points, Table

Item = TypeVar("Item")

# The real data: the columns of each table, and what gives its rows.
SOURCES: dict[str, tuple[str, Callable[[], Iterable[tuple[object, ...]]]]] = {
    "places": ("lon float8, lat float8", sources.places),
    "country_outlines": ("name text, shape geometry", outlines.countries),
    "county_outlines": ("name text, shape geometry", sources.counties),
}

# Of the indexes that this run built.
build_seconds: dict[Table, list[float]] = defaultdict(list)


def exists(db: Connection, relation: str) -> bool:
    return bool(value(db, f"SELECT to_regclass('{relation}') IS NOT NULL"))


def create_extensions(db: Connection) -> None:
    """If our install scripts have changed, our indexes go, and their tables are loaded again."""
    scripts = b"".join(path.read_bytes() for path in sorted(sources.BUILD.glob("sfcindex*.sql")))
    digest = hashlib.sha256(scripts).hexdigest()
    if not db.execute("SELECT FROM pg_description WHERE description = %s", [digest]).rowcount:
        db.execute("DROP EXTENSION IF EXISTS sfcindex CASCADE")
    for extension in ("postgis", "q3c", "sfcindex", "sfcindex_postgis"):
        db.execute(f"CREATE EXTENSION IF NOT EXISTS {extension}")
    db.execute(f"COMMENT ON EXTENSION sfcindex IS '{digest}'")


def create_source(db: Connection, name: str) -> None:
    columns, rows = SOURCES[name]
    with db.transaction():
        db.execute(f"CREATE TABLE {name} ({columns})")
        with db.cursor().copy(f"COPY {name} FROM STDIN") as copy:
            for row in rows():
                copy.write_row(row)
    db.execute(f"ANALYZE {name}")


def create_points(db: Connection, points: Points, more_columns: str = "") -> None:
    progress(f"making {points.name}")
    db.execute(f"SELECT setseed({zlib.crc32(points.name.encode()) / 2**32})")
    db.execute(f"""
        CREATE TABLE {points.name} AS
        SELECT (row_number() OVER ())::int AS id, {points.columns} {more_columns}
        FROM ({points.query}) AS points ({points.columns})""")
    db.execute(f"VACUUM ANALYZE {points.name}")


def create_queries(db: Connection, points: Points) -> None:
    create_points(db, points, "".join(f", {sql} AS {name}"
                                      for name, (_, sql) in QUERY_COLUMNS.items()))


def copied_from(table: Table) -> Table | None:
    return replace(table, clustered=False) if table.clustered and not table.layout.order else None


def create_heap(db: Connection, table: Table) -> None:
    progress(f"loading {table.name}")
    layout = table.layout
    with db.transaction():
        db.execute(f"DROP TABLE IF EXISTS {table.name}")
        db.execute(f"CREATE TABLE {table.name} (id int, {layout.columns})")
        if source := copied_from(table):
            db.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off")
            rows = f"SELECT * FROM {source.name} WHERE g IS NOT NULL"
        else:
            order = f"ORDER BY {layout.order}" if table.clustered else ""
            rows = f"SELECT id, {layout.values} FROM {table.points.name} {order}"
        db.execute(f"INSERT INTO {table.name} {rows}")


def vacuum(db: Connection, table: Table) -> None:
    """Pages are marked all-visible only if nothing but another VACUUM is running."""
    db.execute(f"VACUUM {table.name}")


def create_index(db: Connection, table: Table) -> None:
    """A table that has its index is complete."""
    progress(f"indexing {table.name}")
    with db.transaction():
        db.execute(f"DROP INDEX IF EXISTS {table.index}")
        create = f"CREATE INDEX {table.index} ON {table.name} {table.layout.index}"
        seconds = seconds_for(db, [create])
        db.execute(f"ANALYZE {table.name}")
    build_seconds[table].append(seconds)


def for_each(step: Callable[[Connection, Item], None], items: Iterable[Item], at_once: int) -> None:
    def run(item: Item) -> None:
        with connect() as db:
            db.execute("SET work_mem = '512MB'")
            step(db, item)

    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(run, items))


def load(db: Connection, tables: set[Table], queries: set[Points], timed: set[Table]) -> None:
    """The indexes of the `timed` tables are built with nothing else running."""
    create_extensions(db)
    for_each(create_source, [name for name in SOURCES if not exists(db, name)], 1)
    tables = tables | {source for table in tables if (source := copied_from(table))}
    # GiST on geography takes longest, so it starts first.
    missing = sorted((table for table in tables if not exists(db, table.index)),
                     key=lambda table: ("gist" not in table.layout.index,
                                        "geography" not in table.layout.name, table.name))
    unclustered = [table for table in missing if not table.clustered]
    clustered = [table for table in missing if table.clustered]

    for_each(create_points, {t.points for t in missing if not exists(db, t.points.name)}, 2)
    for_each(create_queries, [each for each in queries if not exists(db, each.name)], 2)
    for_each(create_heap, unclustered, 2)
    for_each(vacuum, unclustered, 2)
    db.execute("CHECKPOINT")
    for_each(create_index, [table for table in unclustered if table in timed], 1)
    for_each(create_index, [table for table in unclustered if table not in timed], 2)
    for_each(create_heap, clustered, 2)
    for_each(vacuum, clustered, 2)
    for_each(create_index, clustered, 2)
    db.execute("CHECKPOINT")
