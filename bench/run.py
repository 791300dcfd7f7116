"""Runs the benchmark in the cluster that `make bench` provides. jobs.py lists what it measures.

Fails if contenders disagree on an answer. A missed target is only reported.
"""

import argparse
import re
import sys

import chart
import report
from database import connect, progress
from jobs import sections
from loading import load
from results import Result, Section
from sources import OUTPUT


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, required=True)
    parser.add_argument("--only", default="", help='a regular expression for "section: job"')
    arguments = parser.parse_args()
    if arguments.rows < 1000:
        parser.error(f"{arguments.rows} rows are too few; the least is 1000")
    try:
        arguments.only = re.compile(arguments.only, re.IGNORECASE)
    except re.error as error:
        parser.error(f"{arguments.only!r} is not a regular expression: {error}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    rows = arguments.rows
    every = {f"{section.title}: {job.name}": (section, job)
             for section in sections(rows) for job in section.jobs}
    chosen = {name: pair for name, pair in every.items() if arguments.only.search(name)}
    if not chosen:
        sys.exit("\n  ".join([f"No job matches {arguments.only.pattern!r}. The jobs are:", *every]))

    found: list[tuple[Section, list[Result]]] = []
    with connect() as db:
        load(db, {table for _, job in chosen.values() for table in job.tables},
             {queries for _, job in chosen.values() for queries in job.queries})
    for number, (name, (section, job)) in enumerate(chosen.items(), start=1):
        progress(f"{number}/{len(chosen)} {name}")
        if not found or found[-1][0] is not section:
            found.append((section, []))
        with connect() as db:
            for result in job.run(db):
                found[-1][1].append(result)
                progress("    " + " | ".join(report.cells(result).values()))
        # Written after every job, so that a run that is cut short leaves what it had.
        with connect() as db:
            text = report.markdown(db, rows, found)
        (OUTPUT / "results.md").write_text(text, encoding="utf-8")

    print(text)
    (OUTPUT / "results.svg").unlink(missing_ok=True)
    if bars := [result for result in found[0][1] if not result.target.at_most]:
        chart.draw(bars, rows, OUTPUT / "results.svg")
    progress(f"the results are in {OUTPUT}")
    if any(result.wrong for _, results in found for result in results):
        sys.exit("Some answers differ: look for WRONG above.")


if __name__ == "__main__":
    main()
