"""Finds a CSV file's delimiter, its line of headings, and the columns of position and label."""

import csv
import sys
from itertools import islice, product
from typing import Iterator, NamedTuple

from geonames import BadDump
from headings import Position, find_label, find_position, names_a_position
from spots import WKT_START, split_pair

DELIMITERS = ",;\t|"
# A title and notes may stand above the headings.
MOST_LINES_ABOVE = 20
# In which to look for a position, where no heading tells of one.
MOST_ROWS_SEARCHED = 1000

csv.field_size_limit(sys.maxsize)


class Layout(NamedTuple):
    lines_above: int
    delimiter: str
    headings: list[str]
    label: int | None
    position: Position


class Row(NamedTuple):
    lines_above: int
    fields: list[str]

    def at(self, column: int) -> str:
        return self.fields[column].strip() if column < len(self.fields) else ""

    def width(self) -> int:
        return max(column for column, field in enumerate(self.fields) if field.strip())


def fields_at(lines: list[str], above: int, delimiter: str) -> list[str]:
    rows = csv.reader(islice(lines, above, None), delimiter=delimiter, skipinitialspace=True)
    return next(rows, [])


def first_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    above = 0
    for fields in islice(rows, MOST_ROWS_SEARCHED):
        yield Row(above, fields)
        above = rows.line_num


def looks_like_position(text: str, heading: str) -> bool:
    """Two whole numbers may be anything, so they also need a heading that speaks of a place."""
    if WKT_START.match(text):
        return True
    pair = split_pair(text)
    return pair is not None and (names_a_position(heading) or all(
        angle.hemisphere or not angle.degrees.lstrip("+-−").isdigit() for angle in pair))


def columns_of_positions(lines: list[str], delimiter: str) -> Iterator[tuple[Row, int]]:
    """Each column whose values are positions, with the row of its heading."""
    rows = list(first_rows(lines, delimiter))
    for column in range(max((len(row.fields) for row in rows), default=0)):
        filled = [row for row in rows if row.at(column)]
        first = next((i for i, row in enumerate(filled[:MOST_LINES_ABOVE + 1])
                      if WKT_START.match(row.at(column)) or split_pair(row.at(column))), 0)
        if first == 0:
            continue
        # With the wrong delimiter, two columns of numbers would pass for one of pairs.
        above = filled[first - 1]
        if any(len(fields_at(lines, above.lines_above, other)) > len(above.fields)
               for other in DELIMITERS):
            continue
        # A title is narrower than the headings, and a row with a bad position comes later.
        top = max(filled[:first], key=Row.width)
        if any(looks_like_position(row.at(column), top.at(column)) for row in filled[first:]):
            yield top, column


def layout_by_values(lines: list[str]) -> Layout | None:
    """For a position in one column, under any heading."""
    # A file of one column may have bare commas in its pairs, so the comma is tried last.
    for delimiter in reversed(DELIMITERS):
        found = list(columns_of_positions(lines, delimiter))
        if len(found) > 1:
            found = [each for each in found if names_a_position(each[0].at(each[1]))] or found
        if len(found) > 1:
            choices = (f"{top.at(column)[:60]!r} (column {column + 1})" for top, column in found)
            raise BadDump(f"line {found[0][0].lines_above + 1}: the position may be in "
                          f"{', or in '.join(choices)}; give one the heading geometry")
        for top, column in found:
            others = [*top.fields[:column], "", *top.fields[column + 1:]]
            return Layout(top.lines_above, delimiter, top.fields, find_label(others), (column,))
    return None


def find_layout(lines: list[str]) -> Layout:
    seen, refusals = [], []
    for above, delimiter in product(range(MOST_LINES_ABOVE), DELIMITERS):
        headings = fields_at(lines, above, delimiter)
        try:
            if position := find_position(headings):
                return Layout(above, delimiter, headings, find_label(headings), position)
        except BadDump as error:
            refusals.append(f"line {above + 1}: {error}")  # unless it is only a title
        seen.append(headings)
    if layout := layout_by_values(lines):
        return layout
    if refusals:
        raise BadDump(refusals[0])
    likeliest = max(seen, key=lambda row: sum(field[:1].isalpha() for field in row))
    listed = ", ".join(repr(heading[:40]) for heading in likeliest[:50]) or "nothing"
    raise BadDump("found no headings for the position, such as lon and lat, x and y, or WKT; "
                  f"saw {listed}")
