"""Usage: test/plans/run.py [--seed N] [--situations N]

Makes random tables, indexes, statements and planner settings, and compares every statement under
those settings with the same by brute force. Situation N has the seed N, so a failure is repeated
with `--seed N --situations 1`. A longer run also fails unless every kind of plan below has run.
"""

import argparse
import random
import re
import sys
from collections import Counter
from pathlib import Path

import psycopg

from situation import Situation
from statements import Writer

ROOT = Path(__file__).resolve().parents[2]
STATEMENTS_PER_SITUATION = 20
BRUTE_FORCE = ["sfcindex.enable_scan = off", "enable_indexscan = off", "enable_bitmapscan = off",
               "enable_partition_pruning = off"]
CONTENTS = "SELECT count(*), sum(hashtext(t::text)) FROM t"

RAN = r"\(SfcScan\)[^\n]*actual rows"
PLAN_KINDS = {
    "our scan": RAN,
    "index only": RAN + r".*Index Only",
    "nearest first": RAN + r".*Order By: [^\n]*<.>",
    "in the order of the curve": RAN + r".*Order By: sfc_(parent|bucket)",
    "one row of each bucket": RAN + r".*One Row Per",
    "counted": r"\(SfcCount\)[^\n]*actual rows",
    "rechecked": r"Rows Rechecked: [1-9]",
    "parallel": r"Parallel Custom Scan " + RAN,
    "inner side of a join": r"Nested Loop.*" + RAN + r"[^\n]*loops=[2-9]",
    "partitionwise join": r"Append[^\n]*\n[^\n]*Nested Loop.*" + RAN,
    "merged partitions": r"Merge Append.*" + RAN,
    "pruned while running": r"\(SfcScan\)[^\n]*never executed|Subplans Removed",
    "several values of a leading column": RAN + r".*Index Cond: [^\n]*(kind|day) = ANY",
    "bitmap of key ranges": r"BitmapOr[^\n]*actual.*Index Cond: [^\n]*(cell|sfc_)[^\n]* >= ",
    "changes rows": r"^(Update|Delete|Merge) on.*" + RAN,
}
# With this many situations, each kind is all but certain.
ENOUGH_FOR_EVERY_KIND = 50


def execute(connection, situation, statement, settings, prefix=""):
    """The statement's rows, and what it leaves in the table. Nothing is committed."""
    with connection.transaction(force_rollback=True):
        settings = settings + [f"role = {situation.role}"] * bool(situation.role)
        connection.execute("".join(f"SET LOCAL {setting};" for setting in settings))
        connection.execute(f"PREPARE statement AS {statement.text}")
        arguments = ", ".join(map(str, statement.parameters))
        cursor = connection.execute(f"{prefix} EXECUTE statement {arguments and f'({arguments})'}")
        rows = [str(row[0] if prefix else row) for row in cursor] if cursor.description else []
        connection.execute("DEALLOCATE statement; RESET role")
        if prefix:
            return rows
        contents = None if statement.text.startswith("SELECT") else connection.execute(CONTENTS)
        return rows if statement.is_ordered else sorted(rows), contents and contents.fetchone()


def compare(connection, situation, statement, seen):
    """Returns what is wrong, if anything."""
    try:
        wanted = execute(connection, situation, statement, BRUTE_FORCE)
        plan = "\n".join(execute(connection, situation, statement, statement.settings,
                                 "EXPLAIN (ANALYZE, TIMING OFF, BUFFERS OFF)"))
        got = execute(connection, situation, statement, statement.settings)
    except psycopg.Error as error:
        return f"{error.sqlstate}: {error}"
    seen["statements"] += 1
    seen["with rows"] += wanted[0] not in ([], ["(0,)"])
    seen.update(kind for kind, pattern in PLAN_KINDS.items() if re.search(pattern, plan, re.DOTALL))
    if got == wanted:
        return None
    extra = list((Counter(got[0]) - Counter(wanted[0])).elements())
    missing = list((Counter(wanted[0]) - Counter(got[0])).elements())
    return (f"{plan}\n{len(extra)} rows too many: {extra[:5]}\n"
            f"{len(missing)} missing: {missing[:5]}\n"
            f"The table is then {got[1]}, and should be {wanted[1]}")


def run_situation(connection, seed, seen):
    situation = Situation(random.Random(seed))
    connection.execute("DROP TABLE IF EXISTS t, s CASCADE")
    for step in situation.setup:
        connection.execute(step)
    writer = Writer(situation)
    for _ in range(STATEMENTS_PER_SITUATION):
        statement = writer.statement()
        if problem := compare(connection, situation, statement, seen):
            settings = statement.settings + [f"role = {situation.role or 'none'}"]
            script = [*situation.setup, *(f"SET {setting}" for setting in settings), statement.text]
            sys.exit(";\n".join(script) + f";\n-- Parameters: {statement.parameters}\n{problem}\n"
                     f"Situation {seed} failed.")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--situations", type=int, default=100)
    options = parser.parse_args()

    seen = Counter()
    with psycopg.connect(autocommit=True, prepare_threshold=None) as connection:
        connection.execute((ROOT / "sql/setup.sql").read_text())
        connection.execute("""
            CREATE EXTENSION sfcindex_postgis CASCADE;
            CREATE ROLE reader;
            CREATE DOMAIN label AS name;
            CREATE FUNCTION sorted(anyarray) RETURNS anyarray LANGUAGE sql IMMUTABLE
            AS 'SELECT ARRAY(SELECT unnest($1) ORDER BY 1)';
            SET jit = off""")
        for seed in range(options.seed, options.seed + options.situations):
            run_situation(connection, seed, seen)

    for kind in ["statements", "with rows", *PLAN_KINDS]:
        print(f"{seen[kind]:8} {kind}")
    if options.situations >= ENOUGH_FOR_EVERY_KIND and not all(map(seen.get, PLAN_KINDS)):
        sys.exit("Some kind of plan never ran.")


if __name__ == "__main__":
    main()
