"""The shapes that a table may hold, how they are spread, and where on the map they lie."""

from dataclasses import dataclass

DEGREE = 111_000


@dataclass(frozen=True)
class Place:
    srid: int
    x: float
    y: float
    metres: float  # in one unit of its coordinates


PLACES = {
    "null-island": Place(4326, 0, 0, DEGREE),
    "europe": Place(4326, 11.3, 48.1, DEGREE),
    "tokyo": Place(4326, 139.7, 35.6, DEGREE),
    "fiji": Place(4326, 178.2, -17.8, DEGREE),
    "arctic": Place(4326, -42, 83, DEGREE),
    "utm": Place(32632, 512_000, 5_400_000, 1),
    "mercator": Place(3857, -8_230_000, 4_970_000, 1),
    "millimetres": Place(0, 0, 0, 0.001),
}


@dataclass(frozen=True)
class Shapes:
    """`sql` makes a shape at (x, y), where `side` is that of the square that all of them lie in."""

    metres: float  # the length of that side
    sql: str
    rows: int = 12_000


POINT = "ST_Point(x, y)"
TRACK = """(SELECT ST_MakeLine(ST_Point(
    x + side * (0.02 + r / 5) * (cos(id) * k / 30 + sin(k / 3.0 + id) / 12),
    y + side * (0.02 + r / 5) * (sin(id) * k / 30 + cos(k / 4.0) / 12)) ORDER BY k)
    FROM generate_series(0, 30) k)"""

SHAPES = {
    "points": Shapes(100_000, POINT, 20_000),
    "tiny": Shapes(60, f"ST_Expand({POINT}, side / 240)"),
    "houses": Shapes(3000, f"ST_Expand({POINT}, side / 600, side * (0.5 + r) / 600)"),
    "huge": Shapes(200_000, f"ST_Expand({POINT}, side * (0.02 + r / 10))", 4000),
    "thin": Shapes(20_000, "ST_MakeLine(ST_Point(x - side / 4, y), ST_Point(x + side / 4, y))"),
    "overlapping": Shapes(100_000, f"""ST_Expand(ST_Translate(
        ST_SnapToGrid({POINT}, side / 20), r * side / 2000, 0), side / 36)"""),
    "winding": Shapes(40_000, TRACK, 2500),
    "all-sizes": Shapes(50_000, f"""CASE id % 3 WHEN 0 THEN {POINT}
        WHEN 1 THEN ST_Expand({POINT}, side / 20000 * 2000 ^ (r ^ 4))
        ELSE ST_MakeLine({POINT}, ST_Point(x + cos(id) * side / 20000 * 4000 ^ (r ^ 3),
                                           y + sin(id) * side / 20000 * 4000 ^ (r ^ 3))) END"""),
}

# Each takes u and v, which are uniform from -0.5 to 0.5, to a position in the same square.
SPREADS = {
    "even": ("u", "v"),
    "crowded": ("u * (0.1 + 3.6 * u * u)", "v * (0.1 + 3.6 * v * v)"),
    "corridor": ("u", "u / 3 + v / 30"),
}

# What one row in so many may hold in the place of its shape.
ODD_VALUES = {
    "nan-rows": ("ST_Point('NaN', 'NaN')", 10),
    "empty-rows": ("'POLYGON EMPTY'::geometry", 10),
    "null-rows": ("NULL::geometry", 50),
}
