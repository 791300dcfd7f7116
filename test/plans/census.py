"""Counts the kinds of plan, row and statement that have run, to prove that none is left out."""

import re
from collections import Counter

from situation import FIRST_SPECIMEN

RAN = r"\(SfcScan\)[^\n]*actual rows"
COMBINED = r"\(SfcBitmap\)[^\n]*actual rows"
JOINED = r"\(SfcJoin\)[^\n]*actual rows"
OUTERMOST = RAN + r".*Outermost Rows Of"
COUNTED = r"\(SfcCount\)[^\n]*actual rows"
JOIN_KINDS = ["Inner", "Left", "Right", "Semi", "Anti", "Right Semi", "Right Anti", "Nearest"]
PLAN_KINDS = {
    "our scan": RAN,
    "index only": RAN + r".*Index Only",
    "nearest first": RAN + r".*Order By: [^\n]*<.>",
    "in the order of the curve": RAN + r".*Order By: sfc_(parent|bucket)",
    "one row of each bucket": RAN + r".*One Row Per",
    "counted": COUNTED,
    "partial counts, hashed": r"Finalize HashAggregate.*" + COUNTED,
    "partial counts, merged": r"Finalize GroupAggregate.*Merge Append.*" + COUNTED,
    "partial counts, some from rows": f"^(?=.*{COUNTED}).*Partial \\w*Aggregate",
    "extent": OUTERMOST,
    "extent of partitions": r"Append.*" + OUTERMOST,
    "extent of a region": RAN + r".*Index Cond: [^\n]*geom[^\n]*\n *Outermost Rows Of",
    "rechecked": r"Rows Rechecked: [1-9]",
    "parallel": r"Parallel Custom Scan " + RAN,
    "inner side of a join": r"Nested Loop.*" + RAN + r"[^\n]*loops=[2-9]",
    "partitionwise join": r"Append[^\n]*\n[^\n]*Nested Loop.*" + RAN,
    "merged partitions": r"Merge Append.*" + RAN,
    "pruned while running": r"\(SfcScan\)[^\n]*never executed|Subplans Removed",
    "several values of a leading column": RAN + r".*Index Cond: [^\n]*(kind|day) = ANY",
    "every value of a leading column": RAN + r".*Skips Through",
    "every value of a second leading column": RAN + r".*Skips Through: [^\n]*owner",
    "either of two indexes": COMBINED + r".*Combines: [^\n]*OR",
    "both of two indexes": COMBINED + r".*Combines: [^\n]*AND",
    "two indexes in a join": r"\(SfcBitmap\)[^\n]*actual rows[^\n]*loops=[2-9]",
    "rows without a key": RAN + r".*Index Cond: [^\n]*(geom|geog|cell) IS NULL",
    "to one side of a box": RAN + r".*Index Cond: [^\n]*geom (<<|\|>>|&<|\|&>) ",
    "a wrapped column": RAN + r".*Index Cond: [^\n]*st_(force2d|multi|envelope|centroid)\(",
    "a column in Web Mercator": RAN + r".*Index Cond: [^\n]*, 3857\) &&",
    "ranges of coordinates": RAN + r".*Index Cond: [^\n]*st_x\(",
    "by a scaled distance": RAN + r".*Order By: [^\n]*1000",
    "join in another spelling": JOINED + r".*Join Cond: \(*(st_(x|y|relate|area)|st_distance)",
    **{f"{kind.lower()} join": JOINED + f".*Join Type: {kind}\n" for kind in JOIN_KINDS},
    "join in batches": JOINED + r".*Batches: [2-9]",
    "join in parallel": r"Gather.*" + JOINED + r".*Parallel ",
    "join that changes rows": r"^(Update|Delete|Merge) on.*" + JOINED,
    "changes rows": r"^(Update|Delete|Merge) on.*" + RAN,
}

# What a statement or its situation tries, and what its plan must show for that to count.
SKIPPED = r" trap\w* [^\n]*never executed"
TRIALS = {
    "aggregates in HAVING":
        ({"having"}, r"Aggregate[^\n]*actual rows.*Filter: [^\n]*(min|max)\("),
    "skipped subquery": ({"trap"}, f"^(?=.*{RAN}).*{SKIPPED}"),
    "skipped subquery, parted by the key": ({"trap", "parted by key"}, SKIPPED),
    "skipped subquery, beside another index": ({"trap", "either"}, SKIPPED),
    "rows that the key refuses": ({"refused rows"}, RAN),
    "the same, beside an index that rechecks": ({"refused rows", "either", "hash"}, COMBINED),
    "the same, beside a lossy bitmap": ({"refused rows", "either", "brin"}, COMBINED),
    "no EXECUTE": ({"stranger"}, RAN),
    "no EXECUTE, parted by the key": ({"stranger", "parted by key"}, RAN),
    "no EXECUTE, beside another index": ({"stranger", "either"}, COMBINED),
    "counts that the bounds settle": ({"asks for regions"}, "Finalize.*" + COUNTED),
    "shapes in format 2": ({"format 2", "found a specimen"}, RAN),
    "joined a stale box": ({"stale box"}, JOINED),
    "joined a stray hole": ({"stray hole"}, JOINED),
    "joined a large polygon out of line": ({"large polygon out of line"}, JOINED),
    "answered by an outline": ({"fewer rechecks"}, RAN),
    "asked with a wide box": ({"boxes meet on the globe", "found a specimen"}, RAN),
    "asked with a stale box": ({"quantized shape", "found a specimen"}, RAN),
    "found an empty row in space": ({"within any distance in space", "empty"}, RAN),
    "found a very short line under a cast":
        ({"intersects on the globe", "very short line", "geometry"}, RAN),
    "found a point by its wide box":
        ({"boxes meet on the globe", "point with a wide box", "stored geography"}, RAN),
    **{f"found a {kind}": ({kind}, RAN) for kind in ["stale box", "stray hole"]},
}
TRIALS.update((f"found a {shape} {size}, as {calls}", ({f"large {shape} {size}", calls}, RAN))
              for shape in ["polygon", "line"] for size in ["of over 1 kB", "out of line"]
              for calls in ["geometry", "geography"])
KINDS = {**{kind: (set(), pattern) for kind, pattern in PLAN_KINDS.items()}, **TRIALS}

# No page holds a value of over 8 kB.
SIZES = f"""SELECT id, CASE WHEN pg_column_size(geom) > 8192 THEN 'out of line'
                            WHEN ST_MemSize(geom) > 1024 THEN 'of over 1 kB' END
            FROM t WHERE abs(id) >= {FIRST_SPECIMEN}"""


def rechecks(outcome):
    return sum(map(int, re.findall(r"Rows Rechecked: (\d+)", outcome.plan)))


class Census:
    def __init__(self):
        self.seen = Counter()

    def enter(self, connection, situation):
        self.situation = situation
        self.sizes = dict(connection.execute(SIZES).fetchall()) if situation.has_misfits else {}
        facts = {"parted by key": situation.is_parted_by_key,
                 "format 2": situation.key.expression.endswith(", 2)"),
                 "refused rows": situation.key.refuses_rows,
                 "stored geography": situation.key.geography == "{t}geog"}
        self.traits = {situation.role, situation.other_index, situation.key.calls,
                       *filter(facts.get, facts)}

    def add(self, statement, outcomes):
        first, last = outcomes[0], outcomes[-1]
        traits = self.traits | statement.traits
        if rechecks(last) < rechecks(first):
            traits.add("fewer rechecks")
        for row_id in self.sizes.keys() & {row[0] for row in last.rows if self.sizes}:
            kind = self.situation.specimen_of(row_id).kind
            traits |= {"found a specimen", kind, f"{kind} {self.sizes[row_id]}"}
        self.seen["statements"] += 1
        self.seen["with rows"] += last.rows not in ([], [(0,)])
        self.seen.update(kind for kind, (needed, pattern) in KINDS.items()
                         if needed <= traits and re.search(pattern, last.plan, re.DOTALL))

    def report(self):
        return "\n".join(f"{self.seen[kind]:8} {kind}"
                         for kind in ["statements", "with rows", *KINDS])

    def missing(self):
        return [kind for kind in KINDS if not self.seen[kind]]
