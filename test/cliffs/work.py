"""Counts the work that a statement takes, and judges ours against GiST's."""

import time
from typing import NamedTuple

# A count loses if it is more than FACTOR times GiST's, plus its slack.
FACTOR = 3
SLACK = {"pages": 60, "rechecks": 600, "planning": 64}
TIMED_ROUNDS = 5

# The planner of a simple query allocates in MessageContext, and the query can read its own figure
# there. The statement is planned but never run. EXPLAIN (MEMORY) would need PostgreSQL 17.
PLANNER_MEMORY = """
    SELECT (SELECT used_bytes FROM pg_backend_memory_contexts WHERE name = 'MessageContext'),
           CASE WHEN (SELECT false) THEN ARRAY(SELECT s::text FROM ({} OFFSET 0) s) END"""


class Work(NamedTuple):
    pages: int  # the buffers used, in planning too
    rechecks: int  # the rows that were read from the table and then thrown away
    planning: int  # the kB of the server's memory that planning took

    def losses(self, gist):
        lost = {name for name, slack in SLACK.items()
                if getattr(self, name) > FACTOR * getattr(gist, name) + slack}
        # A plan may spend pages to save rows, or the reverse, and the two cost about the same.
        if self.pages + self.rechecks <= 2 * (gist.pages + gist.rechecks):
            lost -= {"pages", "rechecks"}
        return lost


def nodes(plan):
    """Leaves out the scan of the sites, which is no work of either index."""
    if plan.get("Relation Name") != "sites":
        yield plan
    for child in plan.get("Plans", []):
        yield from nodes(child)


def thrown_away(node):
    """The server gives a mean for each loop, and our scan gives a total."""
    in_each_loop = sum(node.get(f"Rows Removed by {test}", 0)
                       for test in ("Filter", "Index Recheck", "Join Filter"))
    return in_each_loop * node["Actual Loops"] + node.get("Rows Removed by Recheck", 0)


def count_work(connection, statement):
    """The statement has been prepared and run once, so that the catalog's caches are full."""
    [explained], = connection.execute(
        f"EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) {statement.call}").fetchone()
    pages = sum(explained[stage][f"Shared {kind} Blocks"]
                for stage in ("Plan", "Planning") for kind in ("Hit", "Read"))
    memory, overhead = (connection.execute(PLANNER_MEMORY.format(sql)).fetchone()[0]
                        for sql in (statement.literal, "SELECT 1"))
    return Work(pages, round(sum(map(thrown_away, nodes(explained["Plan"])))),
                (memory - overhead) // 1024)


def best_seconds(connection, statement):
    """Includes planning and the round trip. Calls libpq directly, to leave out the driver."""
    times = []
    while len(times) < TIMED_ROUNDS and sum(times) < 0.1:
        start = time.perf_counter()
        connection.pgconn.exec_(statement.call.encode())
        times.append(time.perf_counter() - start)
    return min(times)
