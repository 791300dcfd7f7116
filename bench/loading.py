"""Makes the tables that the chosen jobs need, unless a kept cluster has them already."""

import hashlib
import zlib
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


def create_index(db: Connection, table: Table) -> float:
    """Replaces any index that the table has. Returns the seconds that the build took."""
    with db.transaction():
        db.execute(f"DROP INDEX IF EXISTS {table.index}")
        create = f"CREATE INDEX {table.index} ON {table.name} {table.layout.index}"
        seconds = seconds_for(db, [create])
        db.execute(f"ANALYZE {table.name}")  # an expression's statistics go with its index
    return seconds


def create_table(db: Connection, table: Table) -> None:
    """Makes the table that it is copied from too. A table that has its index is complete."""
    if exists(db, table.index):
        return
    layout, source = table.layout, copied_from(table)
    if source:
        create_table(db, source)
    progress(f"loading {table.name}")
    with db.transaction():
        db.execute(f"DROP TABLE IF EXISTS {table.name}")
        db.execute(f"CREATE TABLE {table.name} (id int, {layout.columns})")
        if source:
            db.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off")
            rows = f"SELECT * FROM {source.name} WHERE g IS NOT NULL"
        else:
            order = f"ORDER BY {layout.order}" if table.clustered else ""
            rows = f"SELECT id, {layout.values} FROM {table.points.name} {order}"
        db.execute(f"INSERT INTO {table.name} {rows}")
    progress(f"indexing {table.name}")
    create_index(db, table)


def vacuum(db: Connection, table: Table) -> None:
    """Pages are marked all-visible only if nothing but another VACUUM is running."""
    db.execute(f"VACUUM {table.name}")


def two_at_a_time(step: Callable[[Connection, Item], None], items: Iterable[Item]) -> None:
    def run(item: Item) -> None:
        with connect() as db:
            db.execute("SET work_mem = '512MB'")
            step(db, item)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, items))


def load(db: Connection, tables: set[Table], queries: set[Points]) -> None:
    create_extensions(db)
    for name in SOURCES:
        if not exists(db, name):
            create_source(db, name)
    two_at_a_time(create_points, {t.points for t in tables if not exists(db, t.points.name)})
    two_at_a_time(create_queries, [each for each in queries if not exists(db, each.name)])

    made_with_a_copy = {copied_from(table) for table in tables}
    # GiST on geography takes longest, so it starts first.
    two_at_a_time(create_table, sorted(
        (table for table in tables if table not in made_with_a_copy),
        key=lambda t: ("gist" not in t.layout.index, "geography" not in t.layout.name, t.name)))
    progress("vacuuming")
    two_at_a_time(vacuum, tables)
    db.execute("CHECKPOINT")
