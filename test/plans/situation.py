"""A random schema: a table `t` of places in some layout, with some indexes, seen in some way."""

from dataclasses import dataclass

from specimens import Collector

REGIONS = 3
ROWS = 1500
FIRST_SPECIMEN = 10000
COLUMNS = {
    "id": "int", "region": "int", "kind": "int", "day": "int", "live": "bool", "owner": "label",
    "lon": "float8", "lat": "float8", "cell": "sfc_cell", "geom": "geometry", "geog": "geography",
}
# Rows crowd round these: a seam of the curve, the antimeridian and an ordinary place.
HUBS = [(45, 35.26), (179.5, -10), (10, 50)]


@dataclass(frozen=True)
class Key:
    """`expression` is what is indexed. `{t}` stands for the table's alias and a dot."""

    expression: str
    of_place: str = "sfc_encode({lon}, {lat})"  # the key of a constant position
    calls: str = "cell"  # the kind of calls that it answers
    cell_type: str = "sfc_cell(58)"
    level: str = "58"
    # The table has rows on which the expression raises an error, and its indexes leave them out.
    refuses_rows: bool = False

    @property
    def takes_shapes(self):
        return self.expression.startswith("sfc_key({t}geo")

    @property
    def geography(self):
        return "{t}geog" if "{t}geog" in self.expression else "{t}geom::geography"

    def of(self, alias=None):
        return self.expression.format(t=f"{alias}." if alias else "")

    def in_box(self, west, south, east, north):
        """A condition that the key answers, in which `{t}` stands as above."""
        if self.calls == "cell":
            return f"{self.expression} && sfc_box({west}, {south}, {east}, {north})"
        if self.calls == "point":
            return f"point({{t}}lon, {{t}}lat) <@ box '({west},{south}),({east},{north})'"
        return f"{{t}}geom && ST_MakeEnvelope({west}, {south}, {east}, {north}, 4326)"


KEYS = [
    Key("{t}cell"),
    Key("{t}cell"),
    Key("{t}cell", cell_type="sfc_cell", level="CASE WHEN i % 9 = 0 THEN i % 31 ELSE 58 END"),
    Key("{t}cell", cell_type="sfc_cell(16)", level="16"),
    Key("sfc_encode({t}lon, {t}lat)"),
    Key("sfc_encode({t}geom)", calls="geometry"),
    Key("sfc_encode({t}geom)", calls="geometry", refuses_rows=True),
    Key("sfc_key({t}geom)", "sfc_key(point({lon}, {lat}))", "geometry"),
    Key("sfc_key({t}geom, 2)", "sfc_key(point({lon}, {lat}))", "geometry"),
    Key("sfc_key({t}geom::geography, 2)", "sfc_key(ST_Point({lon}, {lat})::geography)",
        "geography"),
    Key("sfc_key({t}geog, 2)", "sfc_key(ST_Point({lon}, {lat})::geography)", "geography"),
    Key("sfc_key({t}geog)", "sfc_key(ST_Point({lon}, {lat})::geography)", "geography"),
    Key("sfc_key(point({t}lon, {t}lat))", "sfc_key(point({lon}, {lat}))", "point"),
]


class Situation:
    def __init__(self, random):
        self.random = random
        self.key = random.choice(KEYS)
        self.types = {**COLUMNS, "cell": self.key.cell_type}
        self.setup = []
        self.leaves = []
        self.filters = []  # what a query must say for each index to be of use
        self.is_inherited = False
        # One table and nothing in front of it, which is where SfcCount is likeliest.
        self.is_bare = self.chance(0.15) and not self.key.refuses_rows
        self.has_misfits = self.key.takes_shapes and self.chance(
            0.6 if self.key.calls == "geography" else 0.45)

        self.add_table()
        self.add_sites()
        self.add_rows()
        self.add_specimens()
        self.add_indexes()
        self.add_history()
        self.source = self.add_view()
        self.role = self.add_stranger() or self.add_policy()
        # Otherwise a statement that names a function of ours would be right to fail.
        self.may_name_key = self.role != "stranger" and not self.key.refuses_rows

    def chance(self, share):
        return self.random.random() < share

    def place(self, spread=3.0, hub=None):
        lon, lat = hub or self.random.choice(HUBS)
        lon += self.random.uniform(-spread, spread)
        lat += self.random.uniform(-spread, spread)
        return round((lon + 180) % 360 - 180, 3), round(lat, 3)

    def create(self, name, clause=""):
        """Columns come in any order, and some have been dropped."""
        columns = [f"{column} {type_name}" for column, type_name in self.types.items()]
        columns.append("dropped int")
        if self.chance(0.4):
            self.random.shuffle(columns)
        self.setup.append(f"CREATE TABLE {name} ({', '.join(columns)}) {clause}")
        self.setup.append(f"ALTER TABLE {name} DROP dropped")

    def add_table(self):
        self.by_region = self.random.choice([self.by_list, self.by_list, self.by_hash])
        by_cell = self.random.choice([self.by_cell, self.by_cell_and_day, self.by_cell_and_day])
        layouts = [[], [], [self.by_region], [self.by_region], [self.by_region]]
        if not self.key.refuses_rows:
            layouts += [[by_cell], [by_cell], [self.by_region, by_cell], [by_cell, self.by_region],
                        [self.by_cell_hash]]
        self.layout = [] if self.is_bare else self.random.choice(layouts)
        self.is_parted_by_key = by_cell in self.layout
        self.add_part("t", self.layout)
        if not self.layout and not self.is_bare and self.chance(0.6):
            self.is_inherited = True
            self.create("t_child")
            self.setup.append("ALTER TABLE t_child INHERIT t")
            self.leaves.append("t_child")

    def add_part(self, name, layout):
        if not layout:
            self.create(name, "WITH (autovacuum_enabled = off, fillfactor = 70)")
            self.leaves.append(name)
            return
        strategy, bounds = layout[0]()
        self.create(name, f"PARTITION BY {strategy}")
        for i, bound in enumerate(bounds):
            self.add_part(f"{name}_{i}", layout[1:] if self.chance(0.8) else [])
            self.setup.append(f"ALTER TABLE {name} ATTACH PARTITION {name}_{i} {bound}")

    def by_list(self):
        return "LIST (region)", [f"FOR VALUES IN ({i})" for i in range(REGIONS)]

    def by_hash(self):
        return "HASH (region)", [f"FOR VALUES WITH (MODULUS 2, REMAINDER {i})" for i in (0, 1)]

    def by_cell_hash(self):
        return f"HASH (({self.key.of()}))", self.by_hash()[1]

    def by_cell(self, more_columns="", more_bounds=lambda end: ""):
        """Ranges that part the crowds, perhaps with a gap, and a default partition."""
        places = ", ".join(self.key.of_place.format(lon=lon, lat=lat)
                           for lon, lat in (self.place(1, hub) for hub in HUBS))
        cells = [f"(sorted(ARRAY[{places}]))[{i}]" for i in (1, 2, 3)]
        ends = [end + more_bounds(end) for end in ["MINVALUE", *cells, "MAXVALUE"]]
        bounds = [f"FOR VALUES FROM ({low}) TO ({high})" for low, high in zip(ends, ends[1:])]
        if self.chance(0.3):
            bounds.remove(self.random.choice(bounds))
        return f"RANGE (({self.key.of()}){more_columns})", [*bounds, "DEFAULT"]

    def by_cell_and_day(self):
        days = iter(range(2, 10, 2))
        return self.by_cell(", day", lambda end: f", {end if 'VALUE' in end else next(days)}")

    def add_sites(self):
        """A small table to join with, parted as `t` is where that allows a partitionwise join."""
        columns = "id int, region int, kind int, lon float8, lat float8, metres float8"
        columns += ", cell sfc_cell, area sfc_region, geom geometry"
        if self.by_region in self.layout:
            strategy, bounds = self.by_region()
            self.setup.append(f"CREATE TABLE s ({columns}) PARTITION BY {strategy}")
            self.setup += [f"CREATE TABLE s_{i} PARTITION OF s {b}" for i, b in enumerate(bounds)]
        else:
            self.setup.append(f"CREATE TABLE s ({columns})")
        for i in range(6):
            lon, lat = self.place()
            metres = self.random.choice([0, 3e4, 1e5, 2e5])
            self.setup.append(
                f"INSERT INTO s VALUES ({i}, {i % REGIONS}, {i % 4}, {lon}, {lat}, {metres},"
                f" sfc_encode({lon}, {lat}), sfc_circle({lon}, {lat}, {metres}),"
                f" ST_Point({lon}, {lat}, 4326))")
        self.setup.append("INSERT INTO s (id, region) VALUES (6, 0)")

    def add_rows(self):
        hubs = ", ".join(f"point({lon}, {lat})" for lon, lat in HUBS)
        shape = "ST_Point(p[0], p[1], 4326)"
        if self.key.takes_shapes or self.key.refuses_rows:
            is_line = "i % 4 = 0" if self.key.refuses_rows else "i % 29 = 0"
            end = "ST_Point(p[0], p[1] + 3 / (i % 50 + 1.0) ^ 3, 4326)"
            shape = f"CASE WHEN {is_line} THEN ST_MakeLine({shape}, {end}) ELSE {shape} END"
        geography = f"({shape})::geography" if self.key.geography == "{t}geog" else "NULL"
        self.setup.append(f"SELECT setseed({self.random.random():.4f})")
        for n, table in enumerate(self.leaves if self.is_inherited else ["t"]):
            self.setup.append(f"""
                INSERT INTO {table} ({', '.join(COLUMNS)})
                SELECT i, i / 7 % {REGIONS}, nullif(i % 5, 4), nullif(i % 11, 10), i % 4 > 0,
                       CASE WHEN i % 13 < 7 THEN 'reader' ELSE 'other' END, p[0], p[1],
                       sfc_encode(p, {self.key.level}), {shape}, {geography}
                FROM (SELECT i, CASE WHEN i % 97 = 0 THEN NULL WHEN i % 17 = 0 THEN hub
                                     ELSE position_near(hub, 3) END AS p
                      FROM generate_series({n * ROWS + 1}, {(n + 1) * ROWS}) i,
                           LATERAL (SELECT (ARRAY[{hubs}])[1 + i % {len(HUBS)}] AS hub) h
                      OFFSET 0) places""")

    def add_specimens(self):
        """Each is there twice, so that one copy passes the filters that any index needs."""
        collector = Collector(self)
        self.specimens = collector.large_rows() if self.key.takes_shapes else []
        self.specimens += collector.misfits() if self.has_misfits else []
        for i, specimen in enumerate(self.specimens):
            geography = specimen.geography if self.key.geography == "{t}geog" else "NULL"
            self.setup.append(
                "INSERT INTO t (id, region, kind, day, live, owner, geom, geog)"
                f" SELECT {FIRST_SPECIMEN + 2 * i} + copy, 1, 2 + copy, 3, true, 'reader',"
                f" {specimen.geometry}, {geography} FROM generate_series(0, 1) copy")

    def specimen_of(self, row_id):
        number = abs(row_id) - FIRST_SPECIMEN
        return self.specimens[number // 2] if number >= 0 else None

    def add_indexes(self):
        key = f"({self.key.of()})"
        for _ in range(self.random.choice([1, 1, 2])):
            order = self.random.choice(["", "", " DESC", " NULLS FIRST", " DESC NULLS LAST"])
            before, needed = self.random.choice([
                ("", []), ("", []), ("", []), ("kind, ", ["{t}kind = 2"]),
                ("live, owner DESC, ", ["{t}live", "{t}owner = 'reader'"]),
                ("region, ", ["{t}region = 1"]), ("kind DESC, ", ["{t}kind IN (3, 0, 3, NULL)"]),
                ("day, owner, ", ["{t}day = ANY (ARRAY(SELECT id FROM s))",
                                  "{t}owner IN ('other', 'reader')"]),
            ])
            after = self.random.choice(["", "", ", day", ", owner, id"])
            include = self.random.choice(["", "", "INCLUDE (id, kind, region, live, day)"])
            predicate = self.random.choice([
                None, None, None, "{t}live", "{t}live", "{t}day < 8", "{t}kind IS NOT NULL",
                self.key.in_box(0, -20, 179.9, 52),
            ])
            if self.key.refuses_rows:
                predicate = "{t}live"
            where = f"WHERE {predicate.format(t='')}" if predicate else ""
            # A column that is given no value is skipped through.
            needed = needed[:1] if len(needed) > 1 and self.chance(0.4) else needed
            self.filters.append(needed + ([predicate] if predicate else []))
            # Some partitions may lack the index.
            for table in self.leaves if self.is_inherited or self.chance(0.2) else ["t"]:
                if table == self.leaves[0] or table == "t" or self.chance(0.8):
                    fill = "WITH (fillfactor = 15)" if table in self.leaves else ""
                    self.setup.append(f"CREATE INDEX ON {table} ({before}{key}{order}{after})"
                                      f" {include} {fill} {where}")
        # A hash index has its rows rechecked, and BRIN makes a bitmap lossy.
        methods = ["hash", "brin"]
        if not self.key.refuses_rows:
            methods += ["btree", "btree", None, None, None]
        self.other_index = self.random.choice(methods)
        if self.other_index:
            self.setup.append(f"CREATE INDEX ON t USING {self.other_index} (day)")

    def add_history(self):
        """Dead rows, chains of updates and a visibility map that is partly set."""
        steps = [
            "DELETE FROM t WHERE id % 23 = 0",
            "UPDATE t SET id = -id WHERE id % 19 = 0",
            "VACUUM t",
        ]
        self.setup += self.random.sample(steps, self.random.randint(0, 3))
        if self.chance(0.9):
            self.setup.append("ANALYZE t, s")

    def add_view(self):
        columns = ", ".join(COLUMNS)
        view = None if self.is_bare else self.random.choice([
            None, None, None, None, None,
            f"WITH (security_invoker) AS SELECT {columns} FROM t WHERE id % 8 <> 1",
            f"WITH (security_barrier) AS SELECT {columns} FROM t WHERE id % 8 <> 1",
            f"AS SELECT {columns} FROM t WHERE id < 500 UNION ALL"
            f" SELECT {columns} FROM t WHERE id >= 500",
        ])
        self.is_writable = view is None or "UNION" not in view
        if view is None:
            return "t"
        self.setup.append(f"CREATE VIEW v {view}")
        return "v"

    def add_stranger(self):
        """A role without EXECUTE on our functions. It only reads, for a write computes the key."""
        if self.key.calls == "cell" or not self.chance(0.25):
            return None
        self.is_writable = False
        self.setup.append(f"GRANT SELECT ON t, s, {self.source} TO stranger")
        return "stranger"

    def add_policy(self):
        if self.is_bare or not self.chance(0.35):
            return None
        policy = self.random.choice([
            "owner = current_user", "id % 3 > 0", "kind = 2", "live",
            self.key.in_box(8, -11, 179.9, 51).format(t=""),
            "EXISTS (SELECT FROM s WHERE s.id = t.day)",
        ])
        self.setup += [
            "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
            f"CREATE POLICY visible ON t USING ({policy}) WITH CHECK (true)",
            f"GRANT ALL ON t, s, {self.source} TO reader",
        ]
        return "reader"
