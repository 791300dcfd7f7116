"""The results as Markdown."""

import os
import platform
import re
from pathlib import Path

import race
from database import Connection, value
from results import Result, Section

SCALES = {
    "s": ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")),
    "B": ((2**20, "MB"), (2**10, "kB")),
}

METHOD = f"""\
The points are GeoNames places (CC BY 4.0), repeated and moved by up to 0.1 degrees. Each contender
has its own table, clustered on its index unless the job says otherwise, vacuumed and in cache. JIT
and parallelism are off. "geography" and "geometry" are PostGIS's GiST indexes, and "q3c" is
q3c_join. The GiST index on geography is built on rows sorted by `ORDER BY geog`; its usual build is
as `CLUSTER` leaves it. Against cells, geometry in planar degrees asks another question, so its rows
may differ.

Searches run as LATERAL batches and read a heap column. Contenders alternate, and a time is the
best of up to {race.ROUNDS} rounds, per query. A slow peer gets fewer queries, and we are timed on
the same ones. Rows and pages are per query, ours / the peer's. A ratio is the peer's figure over
ours, except where it is marked "of".
"""


def number(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}"


def figure(amount: float, unit: str) -> str:
    scales = SCALES.get(unit, ((1, unit),))
    size, name = next((scale for scale in scales if amount >= scale[0]), scales[-1])
    return f"{number(amount / size)} {name}"


def cells(result: Result) -> dict[str, str]:
    above = "over " if result.timed_out else ""
    row = {
        "Job": result.job,
        "Peer": result.peer,
        "Ours": figure(result.ours, result.unit),
        "Peer's": above + figure(result.theirs, result.unit),
        "Ratio": (f"{result.ratio:.3f}× of" if result.target.at_most
                  else f"{above}{number(result.ratio)}×"),
    }
    if result.met is not None:
        sign = "≤" if result.target.at_most else "≥"
        row["Target"] = f"{sign} {result.target.ratio:g}×, {'met' if result.met else '**missed**'}"
    return row | result.details


def table(results: list[Result]) -> str:
    rows = [cells(result) for result in results]
    first = ["Job", "Peer", "Ours", "Peer's", "Ratio", "Target"]
    names = [name for name in dict.fromkeys(first + [name for row in rows for name in row])
             if any(name in row for row in rows)]
    lines = [names, ["---"] * len(names)] + [[row.get(name, "") for name in names] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines).replace("<->", "`<->`")


def environment(db: Connection) -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    extensions = value(db, """
        SELECT string_agg(extname || ' ' || extversion, ', ' ORDER BY extname) FROM pg_extension
        WHERE extname IN ('postgis', 'q3c', 'sfcindex')""")
    return (f"{os.cpu_count()} cores of {models[0] if models else platform.machine()}; "
            f"PostgreSQL {value(db, 'SHOW server_version').split()[0]} with "
            f"{value(db, 'SHOW shared_buffers')} of shared buffers; {extensions}.")


def markdown(db: Connection, rows: int, found: list[tuple[Section, list[Result]]]) -> str:
    verdicts = [each.met for _, results in found for each in results if each.met is not None]
    parts = [f"# Benchmark at {rows:,} rows", environment(db), METHOD.strip(),
             f"{sum(verdicts)} of {len(verdicts)} targets are met."]
    for section, results in found:
        parts += [f"## {section.title}", section.method, table(results)]
    return "\n\n".join(parts) + "\n"
