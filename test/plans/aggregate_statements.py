"""Aggregates that come from the index: extents, and counts over partitions."""

from situation import FIRST_SPECIMEN
from statements import Statement, Writer

SIDES = "ARRAY[ST_XMin({0}), ST_YMin({0}), ST_XMax({0}), ST_YMax({0})]::text"

# The tables are so small that the planner needs persuading.
FAVOURABLE = ["enable_seqscan = off", "enable_bitmapscan = off", "enable_indexscan = on",
              "enable_indexonlyscan = on", "random_page_cost = 0.01"]


class AggregateWriter(Writer):
    def __init__(self, situation):
        super().__init__(situation)
        self.kinds = []
        if situation.key.calls == "geometry":
            self.kinds += [self.extent] * (8 if situation.key.takes_shapes else 1)
        if situation.layout and situation.may_name_key:
            self.kinds += [self.count_by_partition] * 4

    def statements(self):
        for kind in self.kinds:
            self.parameters, self.traits = [], set()
            text = kind()
            required = FAVOURABLE * self.chance(0.9)
            required += ["max_parallel_workers_per_gather = 0"] * ("trap" in self.traits)
            yield Statement(text, self.settings(required), self.parameters, traits=self.traits)

    def extent(self):
        region = self.situation.key.in_box(-179, -11, 179.7, 51).format(t="p.")
        conditions = self.choice([self.needed_filters, self.filters, lambda: [self.condition()],
                                  lambda: [region, *self.needed_filters()]])()
        # The extent goes by vertices, and the index by the stored box.
        stale = [FIRST_SPECIMEN + 2 * i + copy for i, each in enumerate(self.situation.specimens)
                 if each.kind == "stale box" for copy in (0, 1)]
        conditions += [f"abs(p.id) <> ALL (ARRAY{stale})"] * bool(stale)
        rest = f"FROM {self.table} WHERE {self.all_of(conditions)}"
        sides = SIDES.format("ST_Extent(p.geom)")
        return self.choice([
            f"SELECT {sides} {rest}",
            f"SELECT ST_Extent(p.geom)::geometry {rest}",
            f"SELECT {SIDES.format('e')} FROM (SELECT ST_Extent(p.geom::geometry) {rest}) q (e)",
            f"SELECT s.id, (SELECT {sides} {rest} AND p.kind <> s.kind) FROM s",
            f"SELECT {sides} {rest} HAVING ST_XMax(ST_Extent(p.geom)) > 20",
            f"SELECT {sides}, count(*) {rest}",
        ])

    def count_by_partition(self):
        """The partitions' bounds may imply the condition on the region."""
        bounded = self.choice(["", " AND p.region = 1", " AND p.region IN (0, 1)"])
        bounded *= self.situation.by_list in self.situation.layout
        self.traits |= {"asks for regions"} if bounded else set()
        rest = f"FROM {self.table} WHERE {self.index_condition()}{bounded}"
        if self.chance(0.2):
            return f"SELECT count(*) {rest}"
        counts = f"SELECT {self.bucket()}, count(*) {rest} GROUP BY 1"
        return self.choice([
            counts, counts, f"{counts} HAVING count(*) > 2 ORDER BY 1 LIMIT 9",
            f"SELECT s.id, c.* FROM s, LATERAL ({counts} HAVING count(*) > s.id) c",
        ])
