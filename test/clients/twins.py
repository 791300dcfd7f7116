"""Two databases with the same tables and rows, one indexed by sfc_key and one by GiST.

For use under scripts/with-cluster, whose server log shows the plans that the clients' own
statements ran with.
"""

import functools
import os
import random
import re
import subprocess
import unittest
from pathlib import Path
from typing import Any, Callable

PAGE = Path(__file__).resolve().parents[2] / "docs/clients.md"
SERVER_LOG = Path(os.environ["PGHOST"], "log")
LOG_PLANS = ["session_preload_libraries = auto_explain", "auto_explain.log_min_duration = 0",
             "auto_explain.log_analyze = on", "auto_explain.log_timing = off"]

# Longitudes and latitudes. There is a place at LANDMARK, and many in the others.
LANDMARK = (1.5, 42.5)
SPOT = "POINT(2.3 48.85)"
BOX = "POLYGON((2 48.5, 2 49.1, 2.8 49.1, 2.8 48.5, 2 48.5))"
COUNTRY = "POLYGON((-1.5 43.4, -4.5 48.5, 2.5 51, 8 49, 6 46.2, 7.5 43.8, 3 42.4, -1.5 43.4))"


def recipe(heading: str, number: int = 0) -> str:
    """A fenced block of the page, counted from a heading."""
    _, section = PAGE.read_text(encoding="utf-8").split(f"# {heading}\n")
    return re.findall(r"^```\w+\n(.*?)^```$", section, re.DOTALL | re.MULTILINE)[number]


def run(*command: str, **options: Any) -> str:
    result = subprocess.run(command, text=True, capture_output=True, **options)
    if result.returncode != 0:
        raise RuntimeError(f"{command} failed: {result.stderr}")
    return result.stdout


def psql(database: str, script: str) -> list[str]:
    return run("psql", "-XAtq", "--set=ON_ERROR_STOP=1", database, input=script).splitlines()


@functools.cache
def template() -> str:
    run("createdb", "clients")
    psql("clients", recipe("Clients"))
    return "clients"


def create_database(name: str) -> None:
    run("createdb", "--template", template(), name)


@functools.cache
def positions() -> list[tuple[float, float]]:
    """Half of them crowd around towns. ANALYZE reads them all, so plans are the same each time."""
    generator = random.Random(1)

    def anywhere() -> tuple[float, float]:
        return generator.uniform(-175, 175), generator.uniform(-70, 70)

    towns = [(2.35, 48.86)] + [anywhere() for _ in range(29)]
    crowds = [(generator.gauss(lon, 0.2), generator.gauss(lat, 0.2)) for lon, lat in towns * 400]
    places = [LANDMARK] + crowds + [anywhere() for _ in crowds]
    generator.shuffle(places)
    return places


def load_places(database: str, insert: str) -> None:
    """Runs `insert`, which reads the table `source (id, p)` of geometries in SRID 4326."""
    rows = "".join(f"{number}\tSRID=4326;POINT({lon} {lat})\n"
                   for number, (lon, lat) in enumerate(positions(), start=1))
    psql(database, "CREATE TEMP TABLE source (id int, p geometry);\n"
                   f"COPY source FROM STDIN;\n{rows}\\.\n{insert};")


def spatial_indexes(database: str) -> list[str]:
    """Each as `table method (expression)`, sorted."""
    return sorted(psql(database, r"""
        SELECT tablename || substring(indexdef FROM ' USING( .*)') FROM pg_indexes
        WHERE schemaname = 'public' AND indexdef ~ 'USING gist|sfc_key\('"""))


def make_twin(database: str) -> None:
    """Copies the database to DATABASE_gist, where GiST takes the place of each sfc_key index."""
    twin = f"{database}_gist"
    run("createdb", "--template", database, twin)
    psql(twin, r"""
        SELECT format('DROP INDEX %I', indexname),
               format('CREATE INDEX ON %I USING gist (%s)', tablename, col)
        FROM pg_indexes, substring(indexdef FROM 'sfc_key\((\w+)') col WHERE col IS NOT NULL
        \gexec
        DROP EXTENSION sfcindex CASCADE;
        ANALYZE;""")
    psql(database, "ANALYZE")
    log_plans(database)


def log_plans(database: str) -> None:
    psql(database, "".join(f"ALTER DATABASE {database} SET {setting};" for setting in LOG_PLANS))


class TwinTest(unittest.TestCase):
    database: str

    def assert_served(self, index: str, fetch: Callable[[str], list[Any]]) -> None:
        """`fetch(database)` finds rows, the same in both twins, and by a scan of `index`."""
        start = SERVER_LOG.stat().st_size
        rows = fetch(self.database)
        plans = SERVER_LOG.read_bytes()[start:].decode()
        self.assertTrue(rows)
        self.assertEqual(rows, fetch(f"{self.database}_gist"))
        scan = rf"\(SfcScan\).*\(actual rows=[1-9].*\n(.*Filter: .*\n)*\s*Index Name: {index}\n"
        self.assertTrue(re.search(scan, plans), f"{index} did not run in:\n{plans}")
