"""Finds the part of the map on which to open."""

from typing import NamedTuple

from map_data import Connection

# Web Mercator ends at this latitude, north and south.
EDGE = 85.05113

# A row for each degree of longitude that has places on the map, from west to east.
STRIPS = """
    SELECT min(lon), max(lon), min(lat), max(lat) FROM places WHERE abs(lat) < %s
    GROUP BY floor(lon) ORDER BY 1"""
COUNTS = """
    SELECT count(*), count(*) FILTER (WHERE lat >= %(edge)s),
           count(*) FILTER (WHERE -lat >= %(edge)s) FROM places"""

Corner = tuple[float, float]  # latitude first, as Leaflet wants it


class Extent(NamedTuple):
    places: int
    bounds: tuple[Corner, Corner] | None  # none if no place is on the map
    notes: list[str]


def narrowest_bounds(strips: list[tuple[float, ...]]) -> tuple[Corner, Corner]:
    """They leave out the widest gap in longitude, so one side may lie past 180°."""
    wests, easts, souths, norths = zip(*strips)
    spans: list[tuple[float, float]] = [(wests[0], easts[-1])]
    spans += [(west, east + 360) for west, east in zip(wests[1:], easts)]
    west, east = min(spans, key=lambda span: span[1] - span[0])
    turn = 360 if west + east > 360 else 0
    return (min(souths), west - turn), (max(norths), east - turn)


def find_extent(db: Connection) -> Extent:
    strips = db.execute(STRIPS, [EDGE]).fetchall()
    [(places, north, south)] = db.execute(COUNTS, {"edge": EDGE})
    notes = [f"{count:,} {'point lies' if count == 1 else 'points lie'} beyond the map's {side} "
             f"edge, at {EDGE:.2f}° {side[0].upper()}."
             for count, side in ((north, "northern"), (south, "southern")) if count]
    return Extent(places, narrowest_bounds(strips) if strips else None, notes)
