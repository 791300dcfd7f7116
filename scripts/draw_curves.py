#!/usr/bin/env python3
"""Draws docs/images/curves.svg from the extension's SQL functions.

Usage: scripts/with-cluster scripts/draw_curves.py
"""

import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

Point = tuple[float, float]

OUTPUT = Path(__file__).resolve().parent.parent / "docs" / "images" / "curves.svg"
COLUMNS = 5
SIZE = 170
MARGIN = 22
CAPTION = 22

SQUARE = "box '(0,0),(1,1)'"
TRIANGLE = "point(0, 0), point(0.3, 1), point(1, 0.15)"
QUADRILATERAL = "point(0, 0), point(0.15, 0.8), point(0.85, 1), point(1, 0.1)"


@dataclass
class Panel:
    """Cells in curve order, within the unit square, with y upward."""

    title: str
    centres: list[Point]
    cells: list[list[Point]]


def query(sql: str) -> list[list[str]]:
    command = ["psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", sql]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [line.split("|") for line in output.splitlines()]


def points(text: str) -> list[Point]:
    """Reads a point, a path or a point[]."""
    numbers = json.loads("[" + text.translate(str.maketrans("", "", '()[]{}"')) + "]")
    return list(zip(numbers[::2], numbers[1::2]))


def curve_panel(title: str, curve: str, bounds: str, level: int) -> Panel:
    centres = points(query(f"SELECT sfc_curve_path('{curve}', {bounds}, {level})")[0][0])
    rows = query(f"""SELECT sfc_curve_vertices('{curve}', key, {bounds}, {level})
                     FROM generate_series(0, {len(centres) - 1}) key""")
    return Panel(title, centres, [points(row[0]) for row in rows])


def cube_panel(level: int) -> Panel:
    rows = query(f"""SELECT x, y, z FROM generate_series(0, {8 ** level - 1}) key,
                     sfc_hilbert3_decode(key, {SQUARE}, 0, 1, {level})""")
    cube = [[float(value) for value in row] for row in rows]
    oblique = [(0.87 * x + 0.36 * y - 0.115, 0.92 * z + 0.31 * y - 0.115) for x, y, z in cube]
    return Panel("hilbert3", oblique, [])


def grid_panel(grid: str, face: str, level: int) -> Panel:
    """A base face as seen from far above its centre, with north up."""
    roots = f"sfc_grid_roots('{grid}') root WHERE root LIKE '{face}.%'"
    lon0, lat0 = map(float, query(f"""
        SELECT radians(avg(centre[0])), radians(avg(centre[1]))
        FROM (SELECT sfc_grid_decode('{grid}', root) FROM {roots}) c(centre)""")[0])

    def view(text: str) -> list[Point]:
        angles = [(math.radians(lon) - lon0, math.radians(lat)) for lon, lat in points(text)]
        return [(math.cos(lat) * math.sin(lon),
                 math.sin(lat) * math.cos(lat0) - math.cos(lat) * math.sin(lat0) * math.cos(lon))
                for lon, lat in angles]

    rows = query(f"""SELECT sfc_grid_decode('{grid}', label), sfc_grid_vertices('{grid}', label)
                     FROM (SELECT sfc_grid_children('{grid}', root, {level}) FROM {roots}) c(label)
                     ORDER BY label COLLATE "C" """)
    cells = [view(row[1]) for row in rows]
    xs, ys = zip(*(corner for cell in cells for corner in cell))
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    middle_x, middle_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2

    def fit(ring: list[Point]) -> list[Point]:
        return [(0.5 + (x - middle_x) / span, 0.5 + (y - middle_y) / span) for x, y in ring]

    return Panel(f"{grid} grid", fit([view(row[0])[0] for row in rows]), [fit(c) for c in cells])


def draw(panel: Panel, place: int) -> str:
    def pixels(point: Point) -> str:
        return f"{point[0] * SIZE:.1f} {(1 - point[1]) * SIZE:.1f}"

    def line(ring: list[Point]) -> str:
        return "M" + " ".join(map(pixels, ring))

    left = MARGIN + place % COLUMNS * (SIZE + MARGIN)
    top = MARGIN + place // COLUMNS * (SIZE + MARGIN + CAPTION)
    return "\n".join([
        f'<g transform="translate({left} {top})">',
        f'<path d="{"".join(line(cell) + "z" for cell in panel.cells)}" stroke="#d8dce2"/>',
        f'<path d="{line(panel.centres)}" stroke="#1f5fa8" stroke-width="1.5"/>',
        f'<circle transform="translate({pixels(panel.centres[0])})" r="3.5" fill="#d1495b"/>',
        f'<text x="{SIZE / 2}" y="{SIZE + 18}" fill="#222">{panel.title}</text>',
        "</g>",
    ])


def main() -> None:
    query("CREATE EXTENSION IF NOT EXISTS sfcindex")
    curves = ["hilbert", "moore", "peano", "sierpinski", "morton", "gray", "row", "row_prime"]
    panels = [curve_panel(name, name, SQUARE, 2 if name == "peano" else 3) for name in curves]
    panels += [
        curve_panel("sierpinski in a triangle", "sierpinski", TRIANGLE, 3),
        curve_panel("hilbert in a quadrilateral", "hilbert", QUADRILATERAL, 3),
        cube_panel(2),
        grid_panel("sierpinski", "0", 6),
        grid_panel("quaternary", "0", 3),
        grid_panel("dutton", "1", 3),
        grid_panel("goodchild", "0", 3),
        grid_panel("fekete", "00", 3),
        grid_panel("semiquad", "0", 3),
        grid_panel("diamond", "0", 3),
        grid_panel("diamond_triangle", "0", 2),
    ]
    width = MARGIN + COLUMNS * (SIZE + MARGIN)
    height = MARGIN + math.ceil(len(panels) / COLUMNS) * (SIZE + MARGIN + CAPTION)
    OUTPUT.write_text("\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"',
        f'     viewBox="0 0 {width} {height}" fill="none" stroke-linejoin="round"',
        '     font-family="sans-serif" font-size="13" text-anchor="middle">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        *(draw(panel, place) for place, panel in enumerate(panels)),
        "</svg>\n",
    ]), encoding="utf-8")


if __name__ == "__main__":
    main()
