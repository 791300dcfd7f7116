"""Reads a user's own points: CSV as spreadsheets save it, GeoJSON through GDAL, or GeoNames."""

import csv
import io
import json
import re
import subprocess
import tempfile
import zipfile
from contextlib import ExitStack
from pathlib import Path
from typing import Iterator, NamedTuple

from geonames import FIELD_COUNT, UNDECODED, BadDump, open_text, parse_degrees, read_places

# Headings, without case or punctuation, and with the likeliest first.
LONGITUDES = ("longitude", "lon", "lng", "long", "decimallongitude", "x")
LATITUDES = ("latitude", "lat", "decimallatitude", "y")
SHAPES = ("wkt", "geometry", "geom", "thegeom")
NAMES = ("name", "title", "label", "place", "city")
WKT_POINT = re.compile(r"(?i)(?:SRID=4326;)?POINT ?[ZM]{0,2} ?\( ?(\S+) ([^ )]+)[^)]*\)")
# A title and notes may stand above the headings.
MOST_LINES_ABOVE = 20


class Spot(NamedTuple):
    name: str
    lon: float
    lat: float


class Columns(NamedTuple):
    name: int | None
    position: tuple[int, ...]  # longitude and latitude, or else a point as well-known text
    width: int


def find_column(headings: list[str], names: tuple[str, ...]) -> int | None:
    plain = [re.sub(r"\(.*\)|[^a-z]", "", heading.lower()) for heading in headings]
    for name in names:
        if plain.count(name) > 1:
            raise BadDump(f"there are {plain.count(name)} columns named {name!r}")
        if name in plain:
            return plain.index(name)
    return None


def find_columns(headings: list[str]) -> Columns | None:
    lon, lat, shape, name = (find_column(headings, names)
                             for names in (LONGITUDES, LATITUDES, SHAPES, NAMES))
    if lon is not None and lat is not None:
        return Columns(name, (lon, lat), len(headings))
    return None if shape is None else Columns(name, (shape,), len(headings))


def to_spot(name: str, lon: str, lat: str) -> Spot:
    """No coordinate has thousands, so a comma in one can only be its decimal mark."""
    lon, lat = (text.strip().removesuffix("°").replace(",", ".").replace("\N{MINUS SIGN}", "-")
                for text in (lon, lat))
    return Spot(name, parse_degrees("longitude", lon, 180), parse_degrees("latitude", lat, 90))


def parse_row(fields: list[str], columns: Columns) -> Spot:
    if any(field.strip() for field in fields[columns.width:]):
        raise BadDump(f"expected {columns.width} fields, found {len(fields)}")
    fields = fields + [""] * columns.width
    name = "" if columns.name is None else fields[columns.name].strip()
    if len(columns.position) == 2:
        return to_spot(name, *(fields[column] for column in columns.position))
    shape = " ".join(fields[columns.position[0]].split())
    if not (point := WKT_POINT.fullmatch(shape)):
        raise BadDump(f"{shape[:60]!r} is not a point such as POINT(2.2945 48.8584)")
    return to_spot(name, point[1], point[2])


def read_csv(text: str) -> Iterator[Spot]:
    for delimiter in ",;\t|":
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter,
                          skipinitialspace=True)
        try:
            tops = (find_columns(fields) for _, fields in zip(range(MOST_LINES_ABOVE), rows))
            if columns := next(filter(None, tops), None):
                for fields in rows:
                    if any(field.strip() for field in fields):
                        yield parse_row(fields, columns)
                return
        except (BadDump, csv.Error) as error:
            raise BadDump(f"line {rows.line_num}: {error}") from None
    raise BadDump("found no headings for the position, such as lon and lat, x and y, or WKT")


def read_geojson(text: str) -> Iterator[Spot]:
    """GDAL takes the file's older forms, and brings it to longitude and latitude."""
    command = ["ogr2ogr", "-f", "GeoJSONSeq", "-lco", "COORDINATE_PRECISION=9",
               "-explodecollections", "/vsistdout/"]
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "places.geojson")
        path.write_text(text, encoding="utf-8")
        result = subprocess.run([*command, path], capture_output=True, encoding="utf-8")
    if result.returncode != 0 or "ERROR" in result.stderr:
        raise BadDump("GDAL cannot read it: " + result.stderr.partition("\n")[0])
    for number, line in enumerate(result.stdout.split("\n")[:-1], start=1):
        feature = json.loads(line)
        shape, properties = feature["geometry"], feature["properties"]
        if shape is None or shape["type"] != "Point":
            found = "nothing" if shape is None else f"a {shape['type']}"
            raise BadDump(f"feature {number}: expected a Point, found {found}")
        column = find_column(list(properties), NAMES)
        name = None if column is None else list(properties.values())[column]
        try:
            yield to_spot("" if name is None else str(name), *map(str, shape["coordinates"][:2]))
        except BadDump as error:
            raise BadDump(f"feature {number}: {error}") from None


def read_spots(path: Path) -> list[Spot]:
    """Raises BadDump, with the file and the line, for what cannot be read."""
    try:
        with ExitStack() as stack:
            text = open_text(path, stack).read().replace("\ufeff", "")
        if odd := UNDECODED.search(text) or re.search("\0", text):
            line = text.count("\n", 0, odd.start()) + 1
            raise BadDump(f"line {line}: the text is not UTF-8; save it as that, or use iconv")
        is_geonames = re.match(rf"\s*\d+(\t[^\t\n]*){{{FIELD_COUNT - 1}}}", text)
        read = read_geojson if text.lstrip().startswith("{") else read_csv
        spots = [] if is_geonames else list(read(text))
    except OSError as error:
        raise BadDump(f"{path}: {error.strerror}") from None
    except (BadDump, UnicodeError, zipfile.BadZipFile) as error:
        raise BadDump(f"{path}: {error}") from None
    if is_geonames:
        spots = [Spot(place.name, place.lon, place.lat) for place in read_places(path)]
    if not spots:
        raise BadDump(f"{path}: there are no places in the file")
    return spots
