"""What the benchmark's tables hold. Every table has the heap column `id`, which queries read."""

from dataclasses import dataclass, replace

GEOMETRY_POINT = "ST_Point(lon, lat, 4326)"
# As ST_Transform to 3857 gives it, in a fraction of the time.
MERCATOR_POINT = "ST_Point(6378137 * radians(lon), 6378137 * asinh(tan(radians(lat))), 3857)"
SPOT = (13.4, 52.5)


@dataclass(frozen=True)
class Points:
    """A table of an id and `columns`, filled by a seeded query over the real data."""

    name: str
    query: str
    columns: str = "lon, lat"


def wrapped(lon: str) -> str:
    """SQL that brings a longitude back from beyond the antimeridian."""
    return f"{lon} - 360 * round(({lon}) / 360)"


def scattered(rows: int) -> Points:
    """Each place repeated, moved by up to 0.1 degrees on each axis, in random order."""
    return Points(f"points_{rows}", f"""
        SELECT {wrapped('lon')}, lat FROM (
            SELECT lon + 0.1 * (random() + random() - 1) AS lon,
                   lat + 0.1 * (random() + random() - 1) AS lat
            FROM places, generate_series(0, {rows} / (SELECT count(*) FROM places))
            ORDER BY random() LIMIT {rows}) AS moved""")


def fewer_points(rows: int) -> Points:
    return scattered(min(rows, 1_000_000))


def crowded(rows: int) -> Points:
    """The places, and as many rows as asked for in one spot."""
    return Points(f"spot_{rows}", f"""
        SELECT lon, lat FROM places
        UNION ALL SELECT {SPOT[0]}, {SPOT[1]} FROM generate_series(1, {rows})""")


# What a table of query points has besides lon and lat: a type, and a value made from those.
QUERY_COLUMNS = {
    "geom": ("geometry", GEOMETRY_POINT),
    "geog": ("geography", f"{GEOMETRY_POINT}::geography"),
    "mercator": ("geometry", MERCATOR_POINT),
    "zone": ("geometry", f"ST_Buffer({GEOMETRY_POINT}, 0.01, 4)"),
}

REAL_PLACES = Points("real_places", "SELECT lon, lat FROM places")

NEAR_PLACES = Points("near_places", f"""
    SELECT {wrapped('lon + 0.01')}, lat + 0.01 FROM places ORDER BY random() LIMIT 2000""")
MID_OCEAN = Points("mid_ocean", """
    SELECT -150 + 40 * random(), -55 + 20 * random() FROM generate_series(1, 2000)""")
OVER_PARIS = Points("over_paris", """
    SELECT 2.25 + 0.2 * random(), 48.8 + 0.1 * random() FROM generate_series(1, 2000)""")
AT_SPOT = Points("at_spot", f"""
    SELECT {SPOT[0]}::float8, {SPOT[1]}::float8 FROM generate_series(1, 50)""")
# About 100 m from the spot, all round it.
BESIDE_SPOT = Points("beside_spot", f"""
    SELECT {SPOT[0]} + 0.0009 * sin(i) / cosd({SPOT[1]}), {SPOT[1]} + 0.0009 * cos(i)
    FROM generate_series(1, 2000) AS i""")


@dataclass(frozen=True)
class Layout:
    """One way to store and index rows."""

    name: str
    columns: str
    values: str  # of those columns, from lon and lat
    index: str
    # The index's order, from lon and lat. GiST has none: rows are copied as its scan finds them,
    # which is what CLUSTER does.
    order: str = ""


LON_LAT = "lon float8, lat float8"
LEAF = "sfc_encode(lon, lat)"
IPIX = "q3c_ang2ipix(lon, lat)"

CELL = Layout("cell", f"{LON_LAT}, cell sfc_cell(58) GENERATED ALWAYS AS ({LEAF}) STORED",
              "lon, lat", "(cell)", LEAF)
ANY_LEVEL = Layout("any_level", f"{LON_LAT}, cell sfc_cell", f"lon, lat, {LEAF}", "(cell)", LEAF)
Q3C = Layout("q3c", LON_LAT, "lon, lat", f"({IPIX})", IPIX)
GEOMETRY = Layout("geometry", "g geometry(Point, 4326)", GEOMETRY_POINT, "USING gist (g)")
GEOGRAPHY = Layout("geography", "g geography(Point)", f"{GEOMETRY_POINT}::geography",
                   "USING gist (g)")
MERCATOR = Layout("mercator", "g geometry(Point, 3857)", MERCATOR_POINT, "USING gist (g)")
POINT = Layout("point", "g point", "point(lon, lat)", "USING gist (g)")


def rival_of(column: Layout) -> Layout:
    """GiST at its best. It takes geography row by row, and does far better if those are sorted."""
    if not column.columns.startswith("g geography"):
        return column
    return replace(column, name=f"sorted_{column.name}", order=column.values)


def indexed_by(function: str, layout: Layout) -> Layout:
    """The same column, with a B-tree on sfc_key or sfc_encode in the place of GiST."""
    key_format = ", 2" if function == "sfc_key" and layout.name != "point" else ""
    return replace(layout, name=f"{layout.name}_{function}", index=f"({function}(g{key_format}))",
                   order=f"{function}({layout.values}{key_format})")


@dataclass(frozen=True)
class Table:
    layout: Layout
    points: Points
    clustered: bool = True

    @property
    def name(self) -> str:
        return f"{self.points.name}_{self.layout.name}{'' if self.clustered else '_unclustered'}"

    @property
    def index(self) -> str:
        return f"{self.name}_index"
