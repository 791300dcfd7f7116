"""Random twin tables: `ours.t` has our indexes, and `gist.t` has the same rows under GiST.

Every choice leaves a word in `traits`, by which known.txt names the kinds of case that lose.
"""

import re

from shapes import ODD_VALUES, PLACES, SHAPES, SPREADS

SIDES = ("ours", "gist")
OWNERS = 40
KINDS = 100
DAYS = 360
SITES = 200

# A column in brackets is spatial.
INDEXES = {
    "plain-index": ["([g])"],
    "second-indexes": ["([g])", "(owner)", "(day)"],
    "partial-index": ["([g]) WHERE kind < 20", "(owner)"],
    "overlapping-indexes": ["([g])", "([g]) WHERE kind < 20", "([g]) WHERE kind = 3"],
    "leading-column": ["(owner, [g], day)"],
    "later-column": ["([g], kind)"],
    "two-places": ["([g])", "([destination])"],
}
PARTITIONS = {
    "one-table": ("", []),
    "by-day": ("PARTITION BY RANGE (day)",
               [f"FROM ({day}) TO ({day + DAYS // 4})" for day in range(0, DAYS, DAYS // 4)]),
    "by-hash": ("PARTITION BY HASH (id)", [f"WITH (MODULUS 3, REMAINDER {n})" for n in range(3)]),
}


def create_index(side, columns):
    if side == "ours":
        return "CREATE INDEX ON ours.t " + re.sub(r"\[(\w+)]", r"sfc_key(\1, 2)", columns)
    method = "gist" if "[" in columns else "btree"
    return f"CREATE INDEX ON gist.t USING {method} " + re.sub(r"[][]", "", columns)


class Situation:
    def __init__(self, random):
        self.random = random
        self.traits = set()
        self.type = self.pick(["geometry"] * 3 + ["geography"])
        self.is_geography = self.type == "geography"
        self.place = PLACES[self.pick(name for name, place in PLACES.items()
                                      if place.srid == 4326 or not self.is_geography)]
        self.shapes = SHAPES[self.pick(["points", *SHAPES])]
        self.traits |= set() if "points" in self.traits else {"shapes"}
        self.side = self.shapes.metres / self.place.metres
        # GiST takes geography row by row, and PostGIS is slow to test it. No table has more rows
        # than ANALYZE reads, so the statistics are the same in every run.
        self.rows = self.shapes.rows // (2 if self.is_geography else 1)
        self.spread = SPREADS[self.pick(["even", *SPREADS])]
        self.indexes = INDEXES[self.pick(["plain-index", "second-indexes", *INDEXES])]
        self.partitions = PARTITIONS[self.pick(["one-table"] * 4 + list(PARTITIONS))]
        self.pick(["clustered", "unclustered"])
        self.pick(["analyzed"] * 5 + ["stale", "analyzed-before-index", "never-analyzed"])
        self.pick(["vacuumed"] * 3 + ["updated"])
        self.pick(["sound-rows"] * 4 + [name for name in ODD_VALUES
                                        if name != "nan-rows" or not self.is_geography])

        self.setup = [
            "DROP SCHEMA IF EXISTS ours, gist CASCADE",
            "DROP TABLE IF EXISTS source, sites",
            f"SELECT setseed({random.random():.6f})",
            self.source(), self.sites(), "CREATE INDEX ON sites (id)", "ANALYZE sites",
            *(step for side in SIDES for step in self.twin(side)),
        ]

    def pick(self, words):
        word = self.random.choice(list(words))
        self.traits.add(word)
        return word

    def stored(self, shape):
        return f"ST_SetSRID({shape}, {self.place.srid})::{self.type}"

    def positions(self, count):
        across, up = self.spread
        return f"""(
    SELECT *, {self.place.x} + side * ({across}) AS x, {self.place.y} + side * ({up}) AS y
    FROM (SELECT id, random() - 0.5 AS u, random() - 0.5 AS v, random() AS r,
                 {self.side!r}::float8 AS side FROM generate_series(1, {count}) id) drawn) placed"""

    def source(self):
        shape = self.shapes.sql
        for name in self.traits & ODD_VALUES.keys():
            odd, period = ODD_VALUES[name]
            shape = f"CASE WHEN id % {period} = 7 THEN {odd} ELSE {shape} END"
        destination = f"ST_Point({self.place.x} + side * v, {self.place.y} + side * (r - 0.5))"
        return f"""CREATE TABLE source AS
SELECT id, floor({OWNERS} * random())::int AS owner, floor({KINDS} * random())::int AS kind,
    (id - 1) * {DAYS} / {self.rows} AS day, md5(id::text) AS name, {self.stored(shape)} AS g,
    {self.stored(destination if "two-places" in self.traits else "NULL::geometry")} AS destination
FROM {self.positions(self.rows)}"""

    def sites(self):
        """The places that are searched for, which are spread as the rows are."""
        return f"""CREATE TABLE sites AS
SELECT id, id % {OWNERS} AS owner, id * 7 % {DAYS} AS day,
    ST_Point(x, y, {self.place.srid}) AS spot
FROM {self.positions(SITES)}"""

    def twin(self, side):
        table = f"{side}.t"
        method, bounds = self.partitions
        order = "sfc_key(g, 2)" if side == "ours" else "g"
        order = "id" if "unclustered" in self.traits else order
        insert = f"INSERT INTO {table} SELECT * FROM source WHERE {{}} ORDER BY {order}, id"
        indexes = [create_index(side, columns) for columns in ["(id)", *self.indexes]]
        analyze = f"ANALYZE {table}"

        steps = [f"CREATE SCHEMA {side}", f"CREATE TABLE {table} (LIKE source) {method}"]
        steps += [f"CREATE TABLE {table}{number} PARTITION OF {table} FOR VALUES {bound}"
                  for number, bound in enumerate(bounds)]
        if "stale" in self.traits:
            # The statistics know only the west. The indexes are built again, to be at their best.
            west = f"(ST_XMin(g::geometry) < {self.place.x - self.side / 8})"
            steps += [insert.format(west), *indexes, analyze,
                      insert.format(f"{west} IS NOT TRUE"), f"REINDEX TABLE {table}"]
        else:
            steps += [insert.format("true"), *[analyze] * ("analyzed-before-index" in self.traits),
                      *indexes, *[analyze] * ("analyzed" in self.traits)]
        steps.append(f"VACUUM {table}")
        if "updated" in self.traits:
            steps.append(f"UPDATE {table} SET name = upper(name) WHERE id % 30 = 0")
        return steps
