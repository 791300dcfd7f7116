"""Reads a user's own file of points, as whichever of CSV, GeoJSON and GeoNames it holds."""

import re
import zipfile
from contextlib import ExitStack
from pathlib import Path

from csv_places import read_csv
from geojson_places import STARTS_AS_JSON, read_geojson
from geonames import FIELD_COUNT, BadDump, read_places
from spots import Reading, Spot
from text_file import UNDECODED, NotText, open_text


def read_spots(path: Path) -> Reading:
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
        read = read_geojson if STARTS_AS_JSON.match(text) else read_csv
        spots, notes = Reading([], []) if is_geonames else read(text)
    except OSError as error:
        raise BadDump(f"{path}: {error.strerror}") from None
    except RecursionError:
        raise BadDump(f"{path}: the JSON is nested too deeply") from None
    except (BadDump, NotText, UnicodeError, zipfile.BadZipFile) as error:
        raise BadDump(f"{path}: {error}") from None
    if is_geonames:
        spots = [Spot(place.name, place.lon, place.lat) for place in read_places(path)]
    if not spots:
        raise BadDump(". ".join([f"{path}: there are no places in the file", *notes]))
    return Reading(spots, notes)
