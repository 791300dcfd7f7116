"""Reads points from GeoJSON.

GDAL only converts coordinates, and other kinds of JSON. Its own reader would rewrite labels that
look like times or numbers, and take a malformed geometry for a missing one.
"""

import json
import re
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, Iterator, NamedTuple

from geonames import DECIMAL, BadDump
from headings import find_label
from spots import Reading, note_of_skipped, to_spot

# A sequence has a record separator, or only white space, between its documents.
GAP = re.compile(r"[\s\x1e]*")
STARTS_AS_JSON = re.compile(GAP.pattern + r"\{")
# What JSON can escape, and the server cannot store.
NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class Point(NamedTuple):
    feature: int
    label: str
    x: str
    y: str


def documents(text: str) -> Iterator[Any]:
    """Numbers stay text, as they are spelled."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
    at = 0
    while (gap := GAP.match(text, at)) and gap.end() < len(text):
        try:
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise BadDump(f"line {error.lineno}, column {error.colno}: this is not valid JSON: "
                          f"{error.msg}") from None
        yield document


def through_gdal(text: str) -> list[Any]:
    """The features of any JSON that GDAL knows, in longitude and latitude."""
    command = ["ogr2ogr", "-f", "GeoJSONSeq", "-lco", "COORDINATE_PRECISION=9", "/vsistdout/"]
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "places.json")
        path.write_text(text, encoding="utf-8")
        result = subprocess.run([*command, path], capture_output=True, encoding="utf-8")
    if result.returncode != 0 or "ERROR" in result.stderr:
        raise BadDump("GDAL cannot read it: " + result.stderr.partition("\n")[0])
    return list(documents(result.stdout))


def features(text: str) -> Iterator[tuple[Any, Any]]:
    """Each feature or bare geometry, with the coordinate system of its collection."""
    for document in documents(text):
        match document:
            case {"type": "Topology"} | {"features": [{"attributes": _}, *_]}:  # the last is Esri's
                yield from ((feature, None) for feature in through_gdal(text))
                return
            case {"features": list(members)}:
                yield from ((member, document.get("crs")) for member in members)
            case _:
                yield document, None


def label_of(properties: Any) -> str:
    if not isinstance(properties, dict) or (column := find_label(list(properties))) is None:
        return ""
    value = list(properties.values())[column]
    label = "" if value is None else value if isinstance(value, str) else shown(value)
    if NOT_TEXT.search(label):
        raise BadDump(f"the label {label[:60]!r} has a zero, or half of a surrogate pair")
    return label


def shown(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def positions(shape: Any, crs: Any) -> Iterator[tuple[str, str, Any]]:
    """Each x and y, with its coordinate system. A null or empty shape has none."""
    if isinstance(shape, dict):
        crs = shape.get("crs") or crs
    match shape:
        case None | {"type": str(), "coordinates": [] | None}:
            pass
        case {"type": "Point", "coordinates": [str(x), str(y), *_]}:
            yield x, y, crs
        case {"type": "MultiPoint", "coordinates": list(points)}:
            for point in points:
                yield from positions({"type": "Point", "coordinates": point or [None]}, crs)
        case {"type": "GeometryCollection", "geometries": list(parts)}:
            for part in parts:
                yield from positions(part, crs)
        case {"type": "Point" | "MultiPoint", "coordinates": other}:
            raise BadDump(f"the coordinates {shown(other)[:60]} are not two numbers")
        case {"type": str(kind), "coordinates": _}:
            raise BadDump(f"expected a Point, found a {kind[:60]}")
        case _:
            raise BadDump(f"expected a Point, found {shown(shape)[:60]}")


def in_degrees(points: list[Point], crs: Any) -> list[Point]:
    match crs:
        case None:
            return points
        case {"type": str(kind)} if kind.lower() in ("name", "epsg", "ogc"):
            pass
        case _:
            raise BadDump(f"the crs {shown(crs)[:80]} does not name a coordinate system")
    for point in points:
        if not (DECIMAL.fullmatch(point.x) and DECIMAL.fullmatch(point.y)):
            raise BadDump(f"feature {point.feature}: the coordinates {shown(point[2:])[:60]} "
                          "are not two numbers")
    converted = through_gdal(json.dumps({"type": "FeatureCollection", "crs": crs, "features": [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [float(x), float(y)]}}
        for _, _, x, y in points]}))
    return [Point(point.feature, point.label, *feature["geometry"]["coordinates"])
            for point, feature in zip(points, converted, strict=True)]


def read_geojson(text: str) -> Reading:
    by_system: dict[str, list[Point]] = defaultdict(list)
    skipped = []
    for number, (feature, crs) in enumerate(features(text), start=1):
        match feature:
            case {"type": "Feature"} | {"geometry": _}:
                shape, properties = feature.get("geometry"), feature.get("properties")
                crs = feature.get("crs") or crs
            case _:
                shape, properties = feature, None
        try:
            found = list(positions(shape, crs))
            label = label_of(properties)
        except BadDump as error:
            raise BadDump(f"feature {number}: {error}") from None
        if not found:
            skipped.append(number)
        for x, y, system in found:
            by_system[shown(system)].append(Point(number, label, x, y))

    spots = []
    for system, points in by_system.items():
        for number, label, x, y in in_degrees(points, json.loads(system)):
            try:
                spots.append(to_spot(label, x, y))
            except BadDump as error:
                raise BadDump(f"feature {number}: {error}") from None
    return Reading(spots, note_of_skipped("feature", skipped, "geometry"))
