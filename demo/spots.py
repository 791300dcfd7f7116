"""A user's points, and the ways in which a position is written."""

import re
from typing import NamedTuple

from geonames import BadDump, parse_degrees

WKT_START = re.compile(r"(?i)\s*(SRID=\d+;\s*)?(MULTI)?POINT\s*[ZM]{0,2}\s*(\(|EMPTY\s*$)")
WKT_POINTS = re.compile(r"(?i)(?:SRID=4326; ?)?(MULTI)?POINT ?[ZM]{0,2} ?(?:\((.*)\)|EMPTY)")
WKT_POSITION = re.compile(r"(?:\( ?)?([^ (),]+) ([^ (),]+)(?: [^ (),]+){0,2}(?: ?\))?")
# Decimal commas need something else between the two numbers than a bare comma.
PAIRS = [re.compile(rf"(?i)[(\[]? ?{angle}(?:{between}){angle} ?[)\]]?") for angle, between in (
    (r"([-+−]?\d*\.?\d+(?:e[-+]?\d+)?) ?°? ?([NSEW]?)", " ?[,;/] ?| "),
    (r"([-+−]?\d+(?:,\d+)?) ?°? ?([NSEW]?)", " ?[;/] ?|,? "))]
MOST_LISTED = 5


class Spot(NamedTuple):
    name: str
    lon: float
    lat: float


class Reading(NamedTuple):
    spots: list[Spot]
    notes: list[str]  # sentences on what was skipped or inferred


class Angle(NamedTuple):
    degrees: str
    hemisphere: str  # N, S, E, W or nothing

    def signed(self) -> str:
        if self.hemisphere and self.degrees[0] in "-−":
            raise BadDump(f"{self.degrees} {self.hemisphere} has both a sign and a hemisphere")
        return "-" + self.degrees.lstrip("+") if self.hemisphere in ("S", "W") else self.degrees


def plain_number(text: str) -> str:
    """No coordinate has thousands, so a comma in one can only be its decimal mark."""
    return text.strip().removesuffix("°").replace(",", ".").replace("\N{MINUS SIGN}", "-")


def to_spot(name: str, lon: str, lat: str) -> Spot:
    return Spot(name, parse_degrees("longitude", plain_number(lon), 180),
                parse_degrees("latitude", plain_number(lat), 90))


def parse_wkt(name: str, text: str) -> list[Spot]:
    """An empty shape has no spots."""
    text = " ".join(text.split())
    shape = WKT_POINTS.fullmatch(text)
    if shape and shape[2] is None:
        return []
    parts = [""] if not shape else shape[2].split(",") if shape[1] else [shape[2]]
    spots = []
    for part in parts:
        if not (position := WKT_POSITION.fullmatch(part.strip())):
            raise BadDump(f"{text[:60]!r} is not a point such as POINT(2.2945 48.8584), "
                          "nor two numbers of degrees")
        spots.append(to_spot(name, position[1], position[2]))
    return spots


def split_pair(text: str) -> tuple[Angle, Angle] | None:
    """The two angles of text such as "48.85, 2.35" or "33.9° S 18.4° E", in the order written."""
    text = " ".join(text.split())
    for pattern in PAIRS:
        if found := pattern.fullmatch(text):
            return Angle(found[1], found[2].upper()), Angle(found[3], found[4].upper())
    return None


def note_of_skipped(noun: str, numbers: list[int], lacking: str) -> list[str]:
    """A sentence that counts the lines or features of these numbers, if there are any."""
    if not numbers:
        return []
    noun += "s" * (len(numbers) > 1)
    listed = ", ".join(map(str, numbers[:MOST_LISTED])) + ", …" * (len(numbers) > MOST_LISTED)
    return [f"Skipped {len(numbers):,} {noun} without a {lacking} ({noun} {listed})."]
