"""Random statements and planner settings for a situation. Each statement has one right answer."""

from dataclasses import dataclass, field

from situation import FIRST_SPECIMEN
from spellings import Speller

LITTLE_MEMORY = "work_mem = 64; hash_mem_multiplier = 1"
# Without Material, a nested loop may start new workers for each of its outer rows.
PARALLEL = ("parallel_setup_cost = 0; parallel_tuple_cost = 0; cpu_tuple_cost = 5;"
            " min_parallel_table_scan_size = 0; min_parallel_index_scan_size = 0;"
            " enable_material = on")

# Each is changed from its default with this chance.
SETTINGS = [
    (0.75, "enable_seqscan = off"),
    (0.6, "enable_partitionwise_join = on"),
    (0.3, "enable_partitionwise_aggregate = on"),
    (0.5, "enable_hashjoin = off; enable_mergejoin = off"),
    (0.35, "enable_bitmapscan = off"),
    (0.05, "enable_indexscan = off"),
    (0.4, "enable_sort = off"),
    (0.3, "enable_material = off"),
    (0.4, "enable_nestloop = off"),
    (0.3, "sfcindex.enable_join = off"),
    (0.15, "enable_memoize = off"),
    (0.15, "enable_hashagg = off"),
    (0.1, "enable_indexonlyscan = off"),
    (0.1, "enable_partition_pruning = off"),
    (0.1, "join_collapse_limit = 1; from_collapse_limit = 1"),
    (0.1, "geqo_threshold = 2"),
    (0.2, LITTLE_MEMORY),
    (0.4, "plan_cache_mode = force_generic_plan"),
    (0.08, PARALLEL),
]

FILTERS = [
    "{t}kind = 3", "{t}kind <> 1", "{t}day > 4", "{t}day IS NULL", "{t}day = 3", "{t}live",
    "NOT {t}live", "{t}owner = 'other'", "{t}owner < 'p'", "{t}id % 2 = 0", "{t}region = 2",
    "({t}kind = 1 OR {t}day < 3)", "{t}kind IN (0, 2)", "(SELECT true)", "now() > '2000-01-01'",
    "{t}day NOT IN (SELECT id FROM s)",
]

# It has several rows, so to evaluate it is an error.
TRAP = "(SELECT lon FROM s trap)"


@dataclass
class Statement:
    text: str
    settings: list[str]
    parameters: list[float] = field(default_factory=list)
    is_ordered: bool = False
    traits: set[str] = field(default_factory=set)  # what it tries, for census.py
    # The same question for brute force, if that would otherwise depend on our code in the planner.
    reference: str | None = None
    # Queries for the ids that match, any of which may settle a dispute over the row `{id}`.
    other_opinions: list[str] = field(default_factory=list)


class Writer:
    statements_per_situation = 20

    def __init__(self, situation):
        self.situation = situation
        self.random = situation.random
        self.chance = situation.chance
        self.choice = situation.random.choice
        self.key = situation.key.of("p")
        self.geography = situation.key.geography.format(t="p.")
        self.table = f"{situation.source} p"
        self.speller = Speller(self, f"abs(p.id) < {FIRST_SPECIMEN}")

    def statement(self):
        self.parameters, self.traits, self.reference = [], set(), None
        kinds = [self.search] * 2 + [self.nearest] + [self.join] * 4 + [self.lateral, self.subquery]
        kinds += [self.having] + [self.self_join]
        if self.situation.other_index:
            kinds += [self.either] * (2 if self.situation.may_name_key else 5)
        if self.situation.may_name_key:
            kinds += [self.by_bucket] * (2 if self.situation.layout else 6)
            kinds += [self.count] * (8 if self.situation.is_bare else 1)
        kind = self.choice(kinds + [self.change] * 2 * self.situation.is_writable)
        text = kind()
        required = ["enable_seqscan = off", "enable_bitmapscan = on"] * (kind == self.either)
        if kind == self.self_join and "LATERAL" not in text:
            required += self.choice([LITTLE_MEMORY, LITTLE_MEMORY, PARALLEL]).split("; ")
        required += ["enable_sort = off"] * (kind == self.self_join)
        # The server itself evaluates every subquery whose value it hands to parallel workers.
        required += ["max_parallel_workers_per_gather = 0"] * ("trap" in self.traits)
        return Statement(text, self.settings(required), self.parameters, kind == self.nearest,
                         self.traits, self.reference)

    def settings(self, required):
        return [setting for share, group in SETTINGS if self.chance(share)
                for setting in group.split("; ")] + required

    def number(self, value):
        """A constant, a parameter, or a value that is known only once the plan runs."""
        form = self.choice(["constant"] * 6 + ["parameter", "subquery"])
        if form == "constant":
            return f"{value}"
        if form == "parameter":
            self.parameters.append(value)
            text = f"${len(self.parameters)}::float8"
        else:
            text = f"(SELECT {value}::float8)"
        if not self.chance(0.3):
            return text
        self.traits.add("trap")
        return self.choice([f"coalesce({text}, {TRAP})",
                            f"CASE WHEN {text} IS NULL THEN {TRAP} ELSE {value} END"])

    def own_place(self):
        lon, lat = self.situation.place()
        return f"{self.number(lon)}, {lat}", self.number(self.choice([0, 2e4, 1e5, 3e5]))

    def spatial(self, is_joined=False):
        place, metres = ("s.lon, s.lat", "s.metres") if is_joined else self.own_place()
        point = f"ST_Point({place}, 4326)"
        calls = self.situation.key.calls
        if calls == "point":
            return self.choice([
                f"point(p.lon, p.lat) <@ circle(point({place}), {metres} / 1e5)",
                f"box(circle(point({place}), {metres} / 1e5)) @> point(p.lon, p.lat)",
            ])
        if calls != "cell" and self.chance(0.25):
            return self.speller.condition(place, metres)
        box = f"ST_Expand({point}, {metres} / 1e5)"
        on_globe = [
            f"ST_DWithin({point}::geography, {self.geography}, {metres})",
            f"ST_DistanceSphere(p.geom, {point}) < {metres}",
            f"{self.geography} && {box}::geography",
            f"{self.geography} && _ST_Expand({point}::geography, {metres})",
        ]
        if calls != "cell":
            return self.choice(on_globe + (calls == "geometry") * 2 * [
                f"ST_DWithin(p.geom, {point}, {metres} / 1e5)",
                f"p.geom && {box}",
                f"p.geom {self.choice(['<<', '|>>', '&<', '|&>'])} {box}",
                f"p.geom @ ANY (ARRAY[{box}, ST_MakeEnvelope(9, 49, 10, 50)])",
                f"ST_Contains(ST_Buffer({point}, {metres} / 1e5, 2), p.geom)",
            ])
        circle = f"sfc_circle({place}, {metres})"
        return self.choice([
            f"sfc_dwithin({self.key}, {place}, {metres})",
            f"sfc_dwithin(sfc_encode({place}), {self.key}, {metres})",
            f"{self.key} && {'s.area' if is_joined else circle}",
            f"{circle} @> {self.key}",
            f"{self.key} <-> point({place}) <= {metres}",
            f"{self.key} && ANY (ARRAY[{circle}, sfc_box(179, -11, -179, -10)])",
            f"{self.key} {self.choice(['<@', '&&'])} sfc_encode({place}, ({metres} = 0)::int + 11)",
        ])

    def distance(self, is_joined=False):
        place = "s.lon, s.lat" if is_joined else "{}, {}".format(*self.situation.place())
        calls = self.situation.key.calls
        if calls == "point":
            return f"point(p.lon, p.lat) <-> point({place})"
        if calls == "geometry" and self.chance(0.7):
            return f"p.geom {self.choice(['<->', '<#>'])} ST_Point({place}, 4326)"
        if calls != "cell":
            return f"{self.geography} <-> ST_Point({place}, 4326)::geography"
        return f"{self.key} <-> " + self.choice([f"point({place})", f"sfc_encode({place}, 20)"])

    def needed_filters(self):
        return [text.format(t="p.") for text in self.choice(self.situation.filters)]

    def filters(self):
        others = self.random.sample(FILTERS, self.choice([0, 1, 1, 1, 2]))
        return self.needed_filters() * self.chance(0.9) + [text.format(t="p.") for text in others]

    def all_of(self, conditions):
        self.random.shuffle(conditions)
        return " AND ".join(conditions) or "true"

    def condition(self, is_joined=False):
        spatial = self.spatial(is_joined)
        form = self.choice(["alone"] * 6 + ["or", "and", "mixed", "other column", "null"])
        if form == "null":
            calls = self.situation.key.calls
            column = {"cell": self.key, "point": "p.lon", "geometry": "p.geom"}.get(calls)
            spatial = f"({spatial} OR {column or self.geography} IS NULL)"
        elif form == "other column":
            spatial = f"({spatial} OR p.day = {'s.id' if is_joined else 7})"
        elif form == "mixed":
            spatial = f"({spatial} AND p.kind = 1 OR {self.spatial()})"
        elif form != "alone":
            spatial = f"({spatial} {form} {self.spatial()})"
        conditions = [spatial, *self.filters()]
        if is_joined:
            conditions += ["p.region = s.region"] * self.chance(0.7)
            conditions += ["p.kind = s.kind"] * self.chance(0.15)
        return self.all_of(conditions)

    def columns(self):
        return self.choice(["p.id", "p.id, p.owner, p.day", "p.cell", "p::text", "p.kind", "1"])

    def select(self, rest):
        return self.choice([
            f"SELECT {self.columns()} FROM {rest}",
            f"SELECT {self.columns()} FROM {rest}",
            f"SELECT count(*) FROM {rest}",
            f"SELECT p.region, count(*), sum(p.id) FROM {rest} GROUP BY 1",
            f"SELECT p.id, rank() OVER (PARTITION BY p.kind ORDER BY p.id) FROM {rest}",
        ])

    def search(self):
        if self.situation.is_writable and self.chance(0.15):
            return f"SELECT p.id FROM {self.table} WHERE {self.condition()} FOR UPDATE"
        return self.select(f"{self.table} WHERE {self.condition()}")

    def either(self):
        """A bitmap of two indexes answers this best."""
        self.traits.add("either")
        ours = self.all_of([self.spatial(), *self.needed_filters()])
        if self.chance(0.25):
            return self.select(f"s JOIN {self.table} ON ({ours}) OR p.day = s.id")
        both = self.choice(["OR", "OR", "OR", "AND"])
        return self.select(f"{self.table} WHERE ({ours}) {both} p.day = {self.choice([3, 7])}")

    def having(self):
        """A spatial call on aggregates, which the planner may also move there from a WHERE."""
        self.traits.add("having")
        aggregates = {"west": "min(p.lon)", "north": "max(p.lat)", "place": "grouping(p.day)"}
        calls = ["ST_DWithin(ST_Point({west}, {north}), ST_Point(-179, 52 + {place}), 1)"]
        if self.situation.role != "stranger":
            aggregates |= {"first": "min(p.cell)", "last": "max(p.cell)"}
            calls += ["sfc_dwithin({first}, {west}, {north}, 9e6)",
                      "sfc_dwithin({last}, {place}, 0, 9e6)",
                      "sfc_dwithin({first}, {last}, 5e6)",
                      "{last} <@ sfc_circle({west}, {north}, 9e6)"]
        call = self.choice(calls)
        where = self.condition() if self.chance(0.5) else self.all_of(self.filters())
        rest = f"FROM {self.table} WHERE {where} GROUP BY p.day"
        columns = ", ".join(f"{value} AS {name}" for name, value in aggregates.items())
        outside = call.format(**{name: f"g.{name}" for name in aggregates})
        self.reference = f"SELECT day FROM (SELECT p.day, {columns} {rest} OFFSET 0) g"
        self.reference += f" WHERE {outside}"
        return self.choice([f"SELECT p.day {rest} HAVING {call.format(**aggregates)}",
                            f"SELECT day FROM (SELECT p.day, {columns} {rest}) g WHERE {outside}"])

    def nearest(self, is_joined=False):
        """Rows at equal distances come in any order, so only the distance is selected."""
        where = self.condition(is_joined) if self.chance(0.3) else self.all_of(self.filters())
        distance = self.distance(is_joined)
        if self.chance(0.3):
            distance = self.speller.distance(distance)
        if self.chance(0.25):
            where += f" AND {distance} > {self.choice([0, 1, 1e5])}"
        limit = self.choice([1, 5, 40] + ["ALL"] * (not is_joined))
        return f"SELECT {distance} AS d FROM {self.table} WHERE {where} ORDER BY 1 LIMIT {limit}"

    def bucket(self):
        if self.chance(0.2):
            return self.key
        if self.key.startswith("sfc_key"):
            unit = 1e5 if self.situation.key.calls == "geography" else 1
            return f"sfc_bucket({self.key}, {self.number(self.choice([0, 0.1, 2, 500]) * unit)})"
        levels = [0] if "CASE" in self.situation.key.level else [0, 8, 16]
        return f"sfc_parent({self.key}, {self.number(self.choice(levels))}::int)"

    def index_condition(self):
        """No more than an index answers by itself."""
        box = self.situation.key.in_box(*self.choice([(8, 30, 46, 51), (-179, -11, 179.7, 36)]))
        region = self.choice([list, lambda: [self.spatial()], lambda: [box.format(t="p.")]])
        return self.all_of(self.needed_filters() + region())

    def count(self):
        rest = f"FROM {self.table} WHERE {self.index_condition()}"
        if self.chance(0.25):
            return f"SELECT count(*) {rest}"
        bucket = self.bucket()
        return self.choice([
            f"SELECT {bucket}, count(*) {rest} GROUP BY 1",
            f"SELECT count(*) {rest} GROUP BY {bucket}",
            f"SELECT {bucket}, count(*) {rest} GROUP BY 1 HAVING count(*) > 2 ORDER BY 1 LIMIT 9",
        ])

    def by_bucket(self):
        """Any row may stand for its bucket, so only what the filters fix is selected beside it."""
        bucket = self.bucket()
        rest = f"FROM {self.table} WHERE {self.choice([self.condition, self.index_condition])()}"
        return self.choice([
            f"SELECT {bucket}, count(*) {rest} GROUP BY 1",
            f"SELECT {bucket}, sum(p.id), count(DISTINCT p.day) {rest} GROUP BY 1",
            f"SELECT array(SELECT {bucket} {rest} ORDER BY 1 LIMIT 200)::text",
            f"SELECT DISTINCT {bucket} {rest}",
            f"SELECT DISTINCT ON (1) {bucket}, p.id % 3 {rest} AND p.id % 3 = 1",
            f"SELECT DISTINCT ON (1) {bucket}, p.id {rest} ORDER BY 1, 2",
        ])

    def join(self):
        on = self.condition(is_joined=True)
        return self.select(self.choice([
            f"s JOIN {self.table} ON {on}",
            f"s JOIN {self.table} ON {on}",
            f"s LEFT JOIN {self.table} ON {on}",
            f"s RIGHT JOIN {self.table} ON {on}",
            f"s LEFT JOIN {self.table} ON {on} WHERE coalesce(p.day, 0) < 5",
            f"s FULL JOIN {self.table} ON p.region = s.region AND {on}",
            f"s LEFT JOIN (SELECT *, coalesce(day, 0) AS n FROM {self.situation.source}) p ON {on}"
            " LEFT JOIN s other ON other.id = p.n",
            f"s JOIN s other ON other.region = s.region JOIN {self.table} ON {on}"
            " AND p.day >= other.id",
        ]))

    def self_join(self):
        """Both sides are large enough for batches, and have the table's odd and empty shapes."""
        radius = self.choice(["0.05", "p.day / 100.0", "s.kind / 30.0"])
        call = self.choice([f"ST_DWithin(p.geom, s.geom, {radius})", "p.geom && s.geom",
                            "ST_Intersects(s.geom, p.geom)", "ST_Covers(p.geom, s.geom)"])
        on = f"{call} AND {self.choice(['true', 'p.id <> s.id', 'p.day < s.day'])}"
        few = f"(SELECT * FROM {self.situation.source} WHERE id % 4 = 1 AND id < 2400) "
        return self.choice([
            f"SELECT s.id, d FROM s, LATERAL (SELECT p.geom <-> s.geom AS d FROM {self.table}"
            f" WHERE {self.choice(['true', 'p.day <> s.id'])} ORDER BY 1 LIMIT 3) n",
            f"SELECT p.id, s.id FROM {few} p {self.choice(['', 'LEFT'])} JOIN {few} s ON {on}",
            f"SELECT p.id FROM {few} p WHERE {self.choice(['', 'NOT'])} EXISTS"
            f" (SELECT FROM {few} s WHERE {on})",
        ])

    def lateral(self):
        if self.chance(0.5):
            return f"SELECT s.id, d FROM s, LATERAL ({self.nearest(is_joined=True)}) n"
        inner = f"SELECT p.id, s.kind + p.day AS n FROM {self.table} WHERE {self.condition(True)}"
        fence = self.choice(["", "OFFSET 0"])
        return f"SELECT s.id, q.* FROM s LEFT JOIN LATERAL ({inner} {fence}) q ON true"

    def subquery(self):
        on = self.condition(is_joined=True)
        rest = f"FROM {self.table} WHERE {on}"
        return self.choice([
            f"SELECT id FROM s WHERE EXISTS (SELECT {rest})",
            f"SELECT id FROM s WHERE NOT EXISTS (SELECT {rest})",
            f"SELECT id, (SELECT max(p.id) {rest}) FROM s",
            f"SELECT p.id FROM {self.table} WHERE {self.choice(['', 'NOT'])} EXISTS"
            f" (SELECT FROM s WHERE {on})",
        ])

    def change(self):
        is_joined = self.chance(0.6)
        where = self.condition(is_joined)
        move = "day = day + 1" + self.choice(["", ", lat = p.lat + 0.5, cell = sfc_next(p.cell)"])
        if self.situation.role is not None:
            move = "id = p.id + 30000"  # which no policy refuses
        changes = [
            f"DELETE FROM {self.table} {'USING s' * is_joined} WHERE {where} RETURNING p.id",
            f"UPDATE {self.table} SET {move} {'FROM s' * is_joined} WHERE {where} RETURNING p.id",
        ]
        if is_joined and self.situation.source == "t" and self.situation.role is None:
            # One site, so that no row is changed twice.
            changes.append(f"MERGE INTO t p USING (SELECT * FROM s WHERE id = 1) s ON {where}"
                           " WHEN MATCHED AND p.live THEN DELETE"
                           f" WHEN MATCHED THEN UPDATE SET {move}")
        return self.choice(changes)
