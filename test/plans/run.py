"""Usage: test/plans/run.py [--seed N] [--situations N] [--keep-going]

Makes random tables, indexes, statements and planner settings, and compares three runs of every
statement under those settings with one by brute force. Situation N has the seed N, so a failure is
repeated with `--seed N --situations 1`. A longer run also fails unless every kind in census.py has
run. With --keep-going it shows every wrong statement, without the script that makes its tables.
"""

import argparse
import random
import sys
from pathlib import Path

import psycopg

from aggregate_statements import AggregateWriter
from census import Census
from comparison import Comparer, Mismatch
from shape_statements import ShapeWriter
from situation import Situation
from statements import Writer

ROOT = Path(__file__).resolve().parents[2]
# With this many situations, each kind is all but certain.
ENOUGH_FOR_EVERY_KIND = 100

PREPARATION = """
    CREATE EXTENSION sfcindex_postgis CASCADE;
    CREATE ROLE reader;
    CREATE ROLE stranger;
    CREATE DOMAIN label AS name;
    CREATE FUNCTION sorted(anyarray) RETURNS anyarray LANGUAGE sql IMMUTABLE
    AS 'SELECT ARRAY(SELECT unnest($1) ORDER BY 1)';
    DO $$
    DECLARE
        ours regprocedure;
    BEGIN
        FOR ours IN SELECT objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
                    WHERE classid = 'pg_proc'::regclass AND deptype = 'e' AND extname ~ '^sfcindex'
        LOOP
            EXECUTE format('REVOKE EXECUTE ON ROUTINE %1$s FROM PUBLIC;
                            GRANT EXECUTE ON ROUTINE %1$s TO reader', ours);
        END LOOP;
        ASSERT NOT has_function_privilege('stranger', 'sfc_key(geometry)', 'EXECUTE');
    END $$;
    -- The server itself compares the bounds of a partition whose key has two columns, as whoever
    -- first reads the table.
    GRANT EXECUTE ON FUNCTION sfc_cell_eq, sfc_key_eq TO stranger;
    SET jit = off"""


def run_situation(comparer, census, seed, keep_going):
    """Returns whether every statement was right."""
    situation = Situation(random.Random(seed))
    comparer.connection.execute("DROP TABLE IF EXISTS t, s CASCADE")
    for step in situation.setup:
        comparer.connection.execute(step)
    census.enter(comparer.connection, situation)
    writer = (ShapeWriter if situation.has_misfits else Writer)(situation)
    is_right = True
    statements = [writer.statement() for _ in range(writer.statements_per_situation)]
    for statement in [*statements, *AggregateWriter(situation).statements()]:
        try:
            census.add(statement, comparer.compare(statement, situation.role))
        except Mismatch as problem:
            settings = statement.settings + [f"role = {situation.role or 'none'}"]
            script = [*situation.setup, *(f"SET {setting}" for setting in settings)]
            print(*script * (not keep_going), statement.text, sep=";\n", end=";\n", file=sys.stderr)
            print(f"-- Parameters: {statement.parameters}\n{problem}\nSituation {seed} failed.",
                  file=sys.stderr)
            if not keep_going or comparer.connection.closed:
                sys.exit(1)
            is_right = False
    return is_right


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--situations", type=int, default=100)
    parser.add_argument("--keep-going", action="store_true")
    options = parser.parse_args()

    census = Census()
    with psycopg.connect(autocommit=True, prepare_threshold=None) as connection:
        connection.execute((ROOT / "sql/setup.sql").read_text())
        connection.execute(PREPARATION)
        comparer = Comparer(connection)
        failed = [seed for seed in range(options.seed, options.seed + options.situations)
                  if not run_situation(comparer, census, seed, options.keep_going)]

    print(census.report())
    if failed:
        sys.exit(f"These situations failed: {failed}")
    if options.situations >= ENOUGH_FOR_EVERY_KIND and census.missing():
        sys.exit(f"These kinds never ran: {census.missing()}")


if __name__ == "__main__":
    main()
