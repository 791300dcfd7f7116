"""Tells from a table's headings which columns hold the position, and which the label."""

import re
from itertools import product
from typing import Iterator, NamedTuple

from geonames import BadDump

# In each, the likeliest comes first.
LONGITUDES = ("longitude", "lon", "lng", "long", "decimallongitude")
LATITUDES = ("latitude", "lat", "decimallatitude")
SHAPES = ("wkt", "wktgeom", "geometry", "geom", "thegeom", "geometrywkt", "geomwkt")
LABELS = ("name", "title", "label", "place", "city")
PLACE_WORDS = {"point", "geopoint", "position", "location", "coord", "coords", "coordinate",
               "coordinates", "geo", "geolocation", "gps", "geometry", "geom"}
# Words that leave a coordinate in plain degrees.
PLAIN = {"in", "decimal", "dec", "dd", "deg", "degree", "degrees", "coord", "coordinate",
         "wgs", "84", "1984", "epsg", "4326"}
NOT_PLAIN = {"rad", "radian", "radians", "w", "west", "s", "south"}

Position = tuple[int, ...]  # the columns of longitude and latitude, or one that holds both
Rank = tuple[int, ...]  # the least is the likeliest


class Coordinate(NamedTuple):
    column: int
    owner: list[str]  # "stop" in stop_lon
    rank: Rank
    is_plain: bool


def words_of(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|º", " ", heading)
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def coordinates(headings: list[str], names: tuple[str, ...], direction: str) -> list[Coordinate]:
    found = []
    plain = PLAIN | {direction, direction[0]}
    for column, words in enumerate(map(words_of, headings)):
        if name := next((word for word in words if word in names), None):
            at = words.index(name)
            owner = [word for word in words[:at] if word not in plain]
            is_plain = plain.issuperset(words[at + 1:]) and NOT_PLAIN.isdisjoint(owner)
            found.append(Coordinate(column, owner, (len(words) > 1, names.index(name)), is_plain))
    return found


def pairs(headings: list[str], east: tuple[str, ...],
          north: tuple[str, ...]) -> Iterator[tuple[Coordinate, Coordinate]]:
    both = product(coordinates(headings, east, "east"), coordinates(headings, north, "north"))
    return ((lon, lat) for lon, lat in both if lon.owner == lat.owner and lon.column != lat.column)


def candidates(headings: list[str]) -> Iterator[tuple[Rank, Position]]:
    """By rank: lon and lat, x and y, WKT, stop_lon and stop_lat, point_x and point_y."""
    for lon, lat in pairs(headings, LONGITUDES, LATITUDES):
        if lon.is_plain and lat.is_plain:
            yield (3,) if lon.owner else (0, *lon.rank, *lat.rank), (lon.column, lat.column)
    for x, y in pairs(headings, ("x",), ("y",)):
        if x.is_plain and y.is_plain and x.owner in ([], ["point"]):
            yield (4,) if x.owner else (1, *x.rank, *y.rank), (x.column, y.column)
    for column, words in enumerate(map(words_of, headings)):
        if (name := "".join(word for word in words if word not in PLAIN)) in SHAPES:
            yield (2, SHAPES.index(name)), (column,)


def find_position(headings: list[str]) -> Position | None:
    """Raises BadDump where the choice, or the unit, would be a guess."""
    if ranked := sorted(candidates(headings)):
        best = [position for rank, position in ranked if rank == ranked[0][0]]
        if len(best) > 1:
            choices = (" and ".join(f"{headings[column]!r} (column {column + 1})"
                                    for column in position) for position in best[:2])
            raise BadDump(f"the position may be in {', or in '.join(choices)}; rename one")
        return best[0]
    for pair in (*pairs(headings, LONGITUDES, LATITUDES), *pairs(headings, ("x",), ("y",))):
        for coordinate, direction, name in zip(pair, ("east", "north"), ("lon", "lat")):
            if not coordinate.is_plain:
                raise BadDump(f"heading {headings[coordinate.column][:60]!r} does not say plain "
                              f"degrees {direction}; give those, under the heading {name}")
    return None


def says_latitude_first(heading: str) -> bool | None:
    """For a heading such as "Position (lat, lon)", latlng or XY. None if it gives no order."""
    east, north = ("|".join(names) for names in ((*LONGITUDES, "x"), (*LATITUDES, "y")))
    words = words_of(heading)
    for is_first, pattern in ((True, f"({north}) ?({east})"), (False, f"({east}) ?({north})")):
        if re.search(rf"\b{pattern}\b", " ".join(word for word in words if word != "and")):
            return is_first
    return None


def names_a_position(heading: str) -> bool:
    return says_latitude_first(heading) is not None or not PLACE_WORDS.isdisjoint(words_of(heading))


def check_unit_of_pairs(heading: str) -> None:
    if not NOT_PLAIN.isdisjoint(words_of(heading)):
        raise BadDump(f"heading {heading[:60]!r} does not say plain degrees east and north; "
                      "give those, under the heading lon_lat")


def find_label(headings: list[str]) -> int | None:
    """An exact heading, or else the first such as stop_name, NAME_0 or City (en)."""
    exact = [heading.strip().lower() for heading in headings]
    bare = [words_of(re.sub(r"\(.*\)|\d", "", heading)) for heading in headings]
    found = [exact.index(label) for label in LABELS if label in exact]
    found += [bare.index([label]) for label in LABELS if [label] in bare]
    found += [column for column, words in enumerate(bare) if "name" in words]
    return found[0] if found else None
