"""Reads a user's own points: CSV as spreadsheets save it, GeoJSON through GDAL, or GeoNames."""

import csv
import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from contextlib import ExitStack
from itertools import islice, product
from pathlib import Path
from typing import Any, Iterator, NamedTuple

from geonames import FIELD_COUNT, BadDump, parse_degrees, read_places
from headings import Position, find_label, find_position
from text_file import UNDECODED, NotText, open_text

WKT_POINTS = re.compile(r"(?i)(?:SRID=4326;)?(MULTI)?POINT ?[ZM]{0,2} ?\((.*)\)")
WKT_POSITION = re.compile(r"(?:\( ?)?([^ (),]+) ([^ (),]+)(?: [^ (),]+){0,2}(?: ?\))?")
# A title and notes may stand above the headings.
MOST_LINES_ABOVE = 20

csv.field_size_limit(sys.maxsize)


class Spot(NamedTuple):
    name: str
    lon: float
    lat: float


class Layout(NamedTuple):
    lines_above: int
    delimiter: str
    width: int
    label: int | None
    position: Position


def to_spot(name: str, lon: str, lat: str) -> Spot:
    """No coordinate has thousands, so a comma in one can only be its decimal mark."""
    lon, lat = (text.strip().removesuffix("°").replace(",", ".").replace("\N{MINUS SIGN}", "-")
                for text in (lon, lat))
    return Spot(name, parse_degrees("longitude", lon, 180), parse_degrees("latitude", lat, 90))


def parse_wkt(name: str, text: str) -> Iterator[Spot]:
    text = " ".join(text.split())
    shape = WKT_POINTS.fullmatch(text)
    parts = [""] if not shape else shape[2].split(",") if shape[1] else [shape[2]]
    for part in parts:
        if not (position := WKT_POSITION.fullmatch(part.strip())):
            raise BadDump(f"{text[:60]!r} is not a point such as POINT(2.2945 48.8584)")
        yield to_spot(name, position[1], position[2])


def parse_row(fields: list[str], layout: Layout) -> Iterator[Spot]:
    if any(field.strip() for field in fields[layout.width:]):
        raise BadDump(f"expected {layout.width} fields, found {len(fields)}")
    fields = fields + [""] * layout.width
    name = "" if layout.label is None else fields[layout.label].strip()
    if len(layout.position) == 2:
        yield to_spot(name, *(fields[column] for column in layout.position))
    else:
        yield from parse_wkt(name, fields[layout.position[0]])


def find_layout(lines: list[str]) -> Layout:
    seen, refusals = [], []
    for above, delimiter in product(range(MOST_LINES_ABOVE), ",;\t|"):
        rows = csv.reader(islice(lines, above, None), delimiter=delimiter, skipinitialspace=True)
        headings: list[str] = next(rows, [])
        try:
            if position := find_position(headings):
                return Layout(above, delimiter, len(headings), find_label(headings), position)
        except BadDump as error:
            refusals.append(f"line {above + 1}: {error}")  # unless it is only a title
        seen.append(headings)
    if refusals:
        raise BadDump(refusals[0])
    likeliest = max(seen, key=lambda row: sum(field[:1].isalpha() for field in row))
    listed = ", ".join(repr(heading[:40]) for heading in likeliest[:50]) or "nothing"
    raise BadDump("found no headings for the position, such as lon and lat, x and y, or WKT; "
                  f"saw {listed}")


def read_csv(text: str) -> Iterator[Spot]:
    lines = io.StringIO(text, newline=None).readlines()
    layout = find_layout(lines)
    rows = csv.reader(islice(lines, layout.lines_above, None), delimiter=layout.delimiter,
                      skipinitialspace=True, strict=True)
    line = top = layout.lines_above + 1  # where the row starts, as it may take several lines
    try:
        for fields in rows:
            if line > top and any(field.strip() for field in fields):
                yield from parse_row(fields, layout)
            line = top + rows.line_num
    except csv.Error:
        raise BadDump(f"line {line}: a quote opens a field but does not close at its end; "
                      'write a quote that is part of the text as "" within quotes') from None
    except BadDump as error:
        raise BadDump(f"line {line}: {error}") from None


def parse_geometry(name: str, shape: dict[str, Any] | None) -> Iterator[Spot]:
    match shape:
        case {"type": "Point", "coordinates": [lon, lat, *_]}:
            yield to_spot(name, str(lon), str(lat))
        case {"type": "MultiPoint", "coordinates": [_, *_] as points}:
            yield from (to_spot(name, str(lon), str(lat)) for lon, lat, *_ in points)
        case {"type": "GeometryCollection", "geometries": [_, *_] as parts}:
            for part in parts:
                yield from parse_geometry(name, part)
        case {"type": kind, "coordinates": [_, *_]}:
            raise BadDump(f"expected a Point, found a {kind}")
        case _:
            raise BadDump("expected a Point, found nothing")


def read_geojson(text: str) -> Iterator[Spot]:
    """GDAL takes the file's older forms, and brings it to longitude and latitude."""
    command = ["ogr2ogr", "-f", "GeoJSONSeq", "-lco", "COORDINATE_PRECISION=9", "/vsistdout/"]
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "places.geojson")
        path.write_text(text, encoding="utf-8")
        result = subprocess.run([*command, path], capture_output=True, encoding="utf-8")
    if result.returncode != 0 or "ERROR" in result.stderr:
        raise BadDump("GDAL cannot read it: " + result.stderr.partition("\n")[0])
    for number, line in enumerate(result.stdout.split("\n")[:-1], start=1):
        feature = json.loads(line)
        column = find_label(list(feature["properties"]))
        name = None if column is None else list(feature["properties"].values())[column]
        try:
            yield from parse_geometry("" if name is None else str(name), feature["geometry"])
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
        if re.match(r"\s*\[\s*[\[\]{]", text):
            raise BadDump("this is a JSON array, not GeoJSON; give a FeatureCollection, or CSV")
        is_geonames = re.match(rf"\s*\d+(\t[^\t\n]*){{{FIELD_COUNT - 1}}}", text)
        read = read_geojson if text.lstrip().startswith("{") else read_csv
        spots = [] if is_geonames else list(read(text))
    except OSError as error:
        raise BadDump(f"{path}: {error.strerror}") from None
    except (BadDump, NotText, UnicodeError, zipfile.BadZipFile) as error:
        raise BadDump(f"{path}: {error}") from None
    if is_geonames:
        spots = [Spot(place.name, place.lon, place.lat) for place in read_places(path)]
    if not spots:
        raise BadDump(f"{path}: there are no places in the file")
    return spots
