"""Runs a statement by brute force and under its settings, and says what is wrong."""

import re
from collections import Counter
from dataclasses import dataclass

import psycopg

BRUTE_FORCE = ["sfcindex.enable_scan = off", "enable_indexscan = off", "enable_bitmapscan = off",
               "enable_partition_pruning = off", "max_parallel_workers_per_gather = 0"]
CONTENTS = "SELECT count(*), sum(hashtext(t::text)) FROM t"
# Whether each run reports its plan. A connection prepares the outline of a large row the second
# time that it tests the row, and finds it prepared the third time.
RUNS = [True, False, True]
# Only specimens have two answers, and a table has few of them.
MOST_DISPUTED = 30


@dataclass
class Outcome:
    rows: list[tuple]
    contents: tuple | None  # of the table, after a statement that changes it
    plan: str


class Mismatch(Exception):
    pass


class Comparer:
    def __init__(self, connection):
        """The plans come from auto_explain, since EXPLAIN would hide the rows of its run."""
        self.connection = connection
        self.messages = []
        connection.add_notice_handler(lambda notice: self.messages.append(notice.message_primary))
        connection.execute("""
            LOAD 'auto_explain';
            SET auto_explain.log_analyze = on;
            SET auto_explain.log_timing = off;
            SET auto_explain.log_level = warning;
            SET client_min_messages = warning;
            SET log_min_messages = error""")

    def run_prepared(self, statement, role, with_plan):
        execute = self.connection.execute
        arguments = ", ".join(map(str, statement.parameters))
        execute(f"SAVEPOINT run; SET LOCAL auto_explain.log_min_duration = {with_plan - 1};"
                f" SET LOCAL role = {role or 'none'}")
        self.messages.clear()
        cursor = execute(f"EXECUTE statement {arguments and f'({arguments})'}")
        rows = cursor.fetchall() if cursor.description else []
        plan = re.sub(r"(?m)^(duration|Query \w+):.*\n", "", "\n".join(self.messages))
        outcome = Outcome(rows, None, plan)
        if not statement.text.startswith("SELECT"):
            execute("RESET role")
            outcome.contents = execute(CONTENTS).fetchone()
        execute("ROLLBACK TO run")
        return outcome

    def run(self, statement, text, role, settings, runs=(False,)):
        """Nothing is committed."""
        with self.connection.transaction(force_rollback=True):
            self.connection.execute("DEALLOCATE ALL;" + "".join(
                f"SET LOCAL {setting};" for setting in settings))
            self.connection.execute(f"PREPARE statement AS {text}")
            return [self.run_prepared(statement, role, with_plan) for with_plan in runs]

    def by_brute_force(self, statement, text, role):
        return self.run(statement, text, role, BRUTE_FORCE)[0]

    def is_disputed(self, statement, role, row, times_got):
        """Whether PostGIS, asked in another way, has the row as often as we do."""
        return any(
            self.by_brute_force(statement, text.format(id=row[0]), role).rows.count(row)
            == times_got for text in statement.other_opinions)

    def check(self, statement, role, wanted, got):
        """Rows are compared as text, in which NaN is equal to itself."""
        by_text = {str(row): row for row in wanted.rows + got.rows}
        wanted_rows, got_rows = list(map(str, wanted.rows)), list(map(str, got.rows))
        wanted_times, got_times = Counter(wanted_rows), Counter(got_rows)
        extra, missing = list(got_times - wanted_times), list(wanted_times - got_times)
        if len(extra + missing) <= MOST_DISPUTED:
            extra, missing = (
                [row for row in rows
                 if not self.is_disputed(statement, role, by_text[row], got_times[row])]
                for rows in (extra, missing))
        if extra or missing:
            return (f"{len(extra)} rows too many: {extra[:5]}\n"
                    f"{len(missing)} missing: {missing[:5]}")
        if statement.is_ordered and got_rows != wanted_rows:
            return "The rows are in the wrong order"
        if got.contents != wanted.contents:
            return f"The table is then {got.contents}, and should be {wanted.contents}"
        return None

    def compare(self, statement, role):
        """The outcome of each run, if all are right. No statement may fail, by brute force either,
        for that too passes through our hooks and support functions."""
        try:
            wanted = self.by_brute_force(statement, statement.reference or statement.text, role)
            outcomes = self.run(statement, statement.text, role, statement.settings, RUNS)
            for number, got in enumerate(outcomes, 1):
                if problem := self.check(statement, role, wanted, got):
                    raise Mismatch(f"{outcomes[0].plan}\nRun {number} of {len(RUNS)}: {problem}")
        except psycopg.Error as error:
            raise Mismatch(f"{error.sqlstate}: {error}") from error
        return outcomes
