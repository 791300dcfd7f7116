"""The questions, as each contender's manual would ask them.

Each form is the SQL after "SELECT id FROM table". $lon, $lat and the names of QUERY_COLUMNS stand
for the query point, as columns of the outer row or as constants.
"""

import math
from dataclasses import dataclass

from outlines import Ring
from tables import GEOMETRY_POINT

METRES_PER_DEGREE = 6371008.771415059 * math.pi / 180
LEAF_METRES = 0.0276
# The rounding of PostGIS's distances.
SAME_METRES = 1e-6

ROW = f"{GEOMETRY_POINT}::geography"
DISTANCE = f"ST_Distance({ROW}, $geog, false)"


@dataclass(frozen=True)
class Question:
    forms: dict[str, str]
    # The forms that ask something else, in planar degrees, so that their rows are not compared.
    planar: tuple[str, ...] = ("geometry",)
    # Where answers may differ, by `slack` metres. Both are SQL over a row's lon and lat.
    border: str = ""  # how far a row that only we return lies from the region
    rank: str = ""  # the distance by which rows may tie for the last place
    slack: float = LEAF_METRES


def radius(metres: float) -> Question:
    degrees = metres / METRES_PER_DEGREE
    return Question(border=f"abs({DISTANCE} - {metres})", forms={
        "sfcindex": f"WHERE sfc_dwithin(cell, $lon, $lat, {metres})",
        "geography": f"WHERE ST_DWithin(g, $geog, {metres}, false)",
        "geometry": f"WHERE ST_DWithin(g, $geom, {degrees})",
        "q3c": f"WHERE q3c_join($lon, $lat, lon, lat, {degrees})",
    })


def nearest(count: int | str) -> Question:
    return Question(rank=DISTANCE, forms={
        "sfcindex": f"ORDER BY cell <-> point($lon, $lat) LIMIT {count}",
        "geography": f"ORDER BY g <-> $geog LIMIT {count}",
        "geometry": f"ORDER BY g <-> $geom LIMIT {count}",
    })


def unchanged(sql: str, rank: str = "", slack: float = 0) -> Question:
    """Both indexes get the same SQL, and must give the same rows but for ties in `rank`."""
    return Question({"sfcindex": sql, "gist": sql}, planar=(), rank=rank, slack=slack)


def geography_nearest(count: int) -> Question:
    return unchanged(f"ORDER BY g <-> $geog LIMIT {count}", DISTANCE, SAME_METRES)


def planar_nearest(count: int, center: str = "$geom") -> Question:
    return unchanged(f"ORDER BY g <-> {center} LIMIT {count}",
                     f"ST_Distance({GEOMETRY_POINT}, $geom)")


def box(west: float, south: float, east: float, north: float) -> Question:
    """Geometry's && rounds to float, so the rows are checked against plain comparisons."""
    corners = f"{west}, {south}, {east}, {north}"
    nearest_point = (f"ST_Point(least(greatest(lon, {west}), {east}), "
                     f"least(greatest(lat, {south}), {north}), 4326)::geography")
    return Question(border=f"ST_Distance({ROW}, {nearest_point}, false)", forms={
        "sfcindex": f"WHERE cell && sfc_box({corners})",
        "geometry": f"WHERE g && ST_MakeEnvelope({corners}, 4326)",
        "no index": f"WHERE lon BETWEEN {west} AND {east} AND lat BETWEEN {south} AND {north}",
    })


def polygon(rings: list[Ring], planar: tuple[str, ...] = ("geometry",)) -> Question:
    """The rings are closed, and none lies inside another."""
    ours = ", ".join("polygon '" + ",".join(map(str, ring[:-1])) + "'" for ring in rings)
    parts = ",".join("((" + ",".join(f"{x} {y}" for x, y in ring) + "))" for ring in rings)
    wkt = f"'SRID=4326;MULTIPOLYGON({parts})'"
    outline = f"ST_Boundary({wkt}::geometry)::geography"
    return Question(planar=planar, border=f"ST_Distance({ROW}, {outline}, false)", forms={
        "sfcindex": f"WHERE cell && sfc_polygon(ARRAY[{ours}])",
        "geography": f"WHERE ST_Intersects({wkt}::geography, g)",
        "geometry": f"WHERE ST_Intersects({wkt}::geometry, g)",
    })


def thin_polygon() -> Question:
    """From Lisbon to Warsaw, about 2 km wide."""
    return polygon([[(-9.1, 38.7), (21.0, 52.2), (21.0, 52.22), (-9.1, 38.72), (-9.1, 38.7)]])


def wavy_polygon(vertices: int) -> Question:
    """Its edges are so short that planar geometry gives the same rows."""
    ring = []
    for step in range(vertices):
        angle = 2 * math.pi * step / vertices
        degrees = 2 + 0.1 * math.sin(200 * angle)
        ring.append((round(10 + degrees * math.cos(angle), 7),
                     round(50 + degrees * math.sin(angle), 7)))
    return polygon([ring + ring[:1]], planar=())
