"""Reads points from CSV, as spreadsheets save it."""

import csv
import io
from itertools import islice
from typing import Iterator, NamedTuple

from csv_layout import Layout, find_layout
from geonames import BadDump
from headings import check_unit_of_pairs, says_latitude_first
from spots import Reading, Spot, note_of_skipped, parse_wkt, plain_number, split_pair, to_spot


class Record(NamedTuple):
    line: int  # where it starts, as it may take several
    label: str
    position: list[str]  # longitude and latitude, or the one field that holds both


def records(lines: list[str], layout: Layout) -> Iterator[Record]:
    rows = csv.reader(islice(lines, layout.lines_above, None), delimiter=layout.delimiter,
                      skipinitialspace=True, strict=True)
    width = len(layout.headings)
    line = top = layout.lines_above + 1
    try:
        for fields in rows:
            fields = [field.strip() for field in fields]
            if line > top and any(fields):
                if any(fields[width:]) or len(fields) <= min(layout.position):
                    raise BadDump(f"line {line}: expected {width} fields, found {len(fields)}")
                fields += [""] * width
                yield Record(line, "" if layout.label is None else fields[layout.label],
                             [fields[column] for column in layout.position])
            line = top + rows.line_num
    except csv.Error:
        raise BadDump(f"line {line}: a quote opens a field but does not close at its end; "
                      'write a quote that is part of the text as "" within quotes') from None


def order_of_pairs(heading: str, rows: list[Record]) -> tuple[bool, list[str]]:
    """Whether latitude comes first where no hemisphere is given, and a note if the values told."""
    bare = [(row, pair) for row in rows if (pair := split_pair(row.position[0]))
            and not any(angle.hemisphere for angle in pair)]
    if not bare:
        return False, []
    check_unit_of_pairs(heading)
    if (said := says_latitude_first(heading)) is not None:
        return said, []
    for row, pair in bare:
        sizes = [abs(float(plain_number(angle.degrees))) for angle in pair]
        if min(sizes) > 90 or max(sizes) > 180:
            raise BadDump(f"line {row.line}: {row.position[0][:60]!r} is not a latitude and a "
                          "longitude in either order; give degrees")
        if max(sizes) > 90:
            second = sizes[1] > 90
            order = "latitude, longitude" if second else "longitude, latitude"
            return second, [f"Read {heading[:60]!r} as {order}, since {pair[second].degrees} "
                            f"on line {row.line} cannot be a latitude."]
    row = bare[0][0]
    raise BadDump(f"line {row.line}: cannot tell whether {row.position[0][:60]!r} has the latitude "
                  f"or the longitude first; change the heading {heading[:60]!r} to lat_lon or "
                  "to lon_lat")


def parse_record(row: Record, latitude_first: bool) -> list[Spot]:
    """There are no spots where the position is left empty."""
    if not any(row.position):
        return []
    if len(row.position) == 2:
        return [to_spot(row.label, *row.position)]
    if not (pair := split_pair(row.position[0])):
        return parse_wkt(row.label, row.position[0])
    if any(angle.hemisphere for angle in pair):
        latitude_first = pair[0].hemisphere in ("N", "S")
        if not pair[0].hemisphere or pair[1].hemisphere not in (
                ("E", "W") if latitude_first else ("N", "S")):
            raise BadDump(f"{row.position[0]!r} needs one of N and S, and one of E and W")
    lon, lat = reversed(pair) if latitude_first else pair
    return [to_spot(row.label, lon.signed(), lat.signed())]


def read_csv(text: str) -> Reading:
    lines = io.StringIO(text, newline=None).readlines()
    layout = find_layout(lines)
    rows = list(records(lines, layout))
    latitude_first, notes = (order_of_pairs(layout.headings[layout.position[0]].strip(), rows)
                             if len(layout.position) == 1 else (False, []))
    spots, skipped = [], []
    for row in rows:
        try:
            found = parse_record(row, latitude_first)
        except BadDump as error:
            raise BadDump(" ".join([f"line {row.line}: {error}" + "." * len(notes),
                                    *notes])) from None
        spots += found
        if not found:
            skipped.append(row.line)
    return Reading(spots, notes + note_of_skipped("line", skipped, "position"))
