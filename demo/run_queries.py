#!/usr/bin/env python3
"""Prints each query of demo/queries.sql with its answer, plan and time.

Run demo/load_places.py first. A step is a paragraph of that file, with its title in a comment.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Iterator

from load_places import PSQL


def echo(text: str) -> Iterator[str]:
    for line in text.split("\n"):
        escaped = line.replace("\\", "\\\\").replace("'", "''")
        yield f"\\echo '{escaped}'"


def psql_script(steps: list[str]) -> Iterator[str]:
    yield "SET client_min_messages = warning;"
    for step in steps:
        title, sql = step.removeprefix("-- ").split("\n", 1)
        yield from echo(f"\n{title}\n{'=' * len(title)}\n{sql}\n")
        yield sql
        if sql.startswith("SELECT"):
            # This second run finds the libraries loaded and the catalog in cache.
            yield f"EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) {sql.removesuffix(';')}"
            yield r"\g (format=unaligned tuples_only=on)"


def main() -> None:
    steps = Path(__file__).with_name("queries.sql").read_text().strip().split("\n\n")
    script = "\n".join(psql_script(steps))
    environment = {**os.environ, "PGCLIENTENCODING": "UTF8", "PYTHON": sys.executable,
                   "DEMO": str(Path(__file__).parent)}
    sys.exit(subprocess.run(PSQL, input=script.encode(), env=environment).returncode)


if __name__ == "__main__":
    main()
