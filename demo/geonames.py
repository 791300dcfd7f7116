"""Reads a GeoNames dump: one place to a line, in 19 fields between tabs, with no quoting."""

import re
import zipfile
from contextlib import ExitStack
from pathlib import Path
from typing import Iterator, NamedTuple

from text_file import UNDECODED, NotText, open_text

FIELD_COUNT = 19
DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
COUNT = re.compile(r"[-+]?[0-9]{1,18}")


class BadDump(Exception):
    """The message names the cause."""


class Place(NamedTuple):
    id: int
    name: str
    country: str
    population: int
    lon: float
    lat: float


def parse_count(name: str, text: str) -> int:
    if not COUNT.fullmatch(text):
        raise BadDump(f"{name} {text!r} is not a whole number of at most 18 digits")
    return int(text)


def parse_degrees(name: str, text: str, limit: int) -> float:
    if not DECIMAL.fullmatch(text):
        raise BadDump(f"{name} {text!r} is not a number such as 48.8584")
    if abs(float(text)) > limit:
        raise BadDump(f"{name} {text} is not between -{limit} and {limit}")
    return float(text)


def parse_place(line: str) -> Place:
    if UNDECODED.search(line):
        raise BadDump("the text is not UTF-8; convert the file with iconv")
    if "\0" in line:
        raise BadDump("there is a zero byte; the file must be UTF-8 text")
    fields = [field.strip() for field in line.split("\t")]
    if len(fields) < FIELD_COUNT or any(fields[FIELD_COUNT:]):
        raise BadDump(f"expected {FIELD_COUNT} fields between tabs, found {len(fields)}")
    return Place(
        id=parse_count("id", fields[0]),
        name=fields[1],
        country=fields[8],
        population=parse_count("population", fields[14] or "0"),
        lat=parse_degrees("latitude", fields[4], 90),
        lon=parse_degrees("longitude", fields[5], 180),
    )


def read_places(path: Path) -> Iterator[Place]:
    """Raises BadDump, with the file and the line, for what cannot be read."""
    found = False
    try:
        with ExitStack() as stack:
            for number, line in enumerate(open_text(path, stack), start=1):
                # Files that were joined have a byte-order mark on later lines too.
                line = line.lstrip("\ufeff")
                if not line.strip():
                    continue
                try:
                    yield parse_place(line)
                except BadDump as error:
                    raise BadDump(f"{path}, line {number}: {error}") from None
                found = True
    except OSError as error:
        raise BadDump(f"{path}: {error.strerror}") from None
    except (NotText, UnicodeError, zipfile.BadZipFile) as error:
        raise BadDump(f"{path}: {error}") from None
    if not found:
        raise BadDump(f"{path}: there are no places in the file")
