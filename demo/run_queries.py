#!/usr/bin/env python3
"""Prints each query of queries.sql and outline_queries.sql with its answer, plan and time.

Run demo/load_places.py first. A step is a paragraph of those files, with its title in a comment.
Where npm cannot fetch the outlines, the steps of the second are named and left out.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Iterator, NamedTuple

import packages
from load_places import PSQL


class Step(NamedTuple):
    title: str
    sql: str


def read_steps(name: str) -> list[Step]:
    paragraphs = Path(__file__).with_name(name).read_text().strip().split("\n\n")
    return [Step(*paragraph.removeprefix("-- ").split("\n", 1)) for paragraph in paragraphs]


def heading(title: str) -> str:
    return f"\n{title}\n{'=' * len(title)}"


def echo(text: str) -> Iterator[str]:
    for line in text.split("\n"):
        escaped = line.replace("\\", "\\\\").replace("'", "''")
        yield f"\\echo '{escaped}'"


def psql_script(steps: list[Step]) -> Iterator[str]:
    yield "SET client_min_messages = warning;"
    for title, sql in steps:
        yield from echo(f"{heading(title)}\n{sql}\n")
        yield sql
        if sql.startswith("SELECT"):
            # This second run finds the libraries loaded and the catalog in cache.
            yield f"EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) {sql.removesuffix(';')}"
            yield r"\g (format=unaligned tuples_only=on)"


def run(steps: list[Step]) -> None:
    script = "\n".join(psql_script(steps))
    environment = {**os.environ, "PGCLIENTENCODING": "UTF8", "PYTHON": sys.executable,
                   "DEMO": str(Path(__file__).parent)}
    if status := subprocess.run(PSQL, input=script.encode(), env=environment).returncode:
        sys.exit(status)


def main() -> None:
    run(read_steps("queries.sql"))
    with_outlines = read_steps("outline_queries.sql")
    try:
        packages.fetch("world-atlas", is_patient=False)
    except packages.Unavailable as error:
        print(heading("Left out"), *(f"- {step.title}" for step in with_outlines), sep="\n")
        print(f"\nThese steps need the countries' outlines, and {error}.")
        print("Run the demo again when that is mended, to see them.")
    else:
        run(with_outlines)


if __name__ == "__main__":
    main()
