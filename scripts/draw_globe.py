#!/usr/bin/env python3
"""Usage: scripts/with-cluster scripts/draw_globe.py

Draws the README's globe, in docs/images, from the output of SQL queries.
"""

import colorsys
import json
import math
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
CURVE_LEVEL = 9
VIEW_LON, VIEW_LAT = 20.0, 28.0
GLOBE_RADIUS = 200

CURVE = f"""
    SELECT ST_AsGeoJSON(sfc_curve(root, {CURVE_LEVEL}))::json -> 'coordinates'
    FROM sfc_roots() root"""

DOMAINS = """
    SELECT ST_AsGeoJSON(ST_Segmentize(sfc_boundary(cell), 2e5))::json #> '{coordinates, 0}'
    FROM sfc_roots() root, sfc_children(root, 2) cell"""


def query(sql: str) -> list[Any]:
    """The rows of a query whose one column is JSON."""
    output = subprocess.run(["psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", sql],
                            check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def write_svg(name: str, width: float, height: float, elements: list[str]) -> None:
    head = (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
            'stroke-linejoin="round"><rect width="100%" height="100%" fill="white"/>')
    (ROOT / "docs/images" / name).write_text("\n".join([head, *elements, "</svg>\n"]))


def colour(hue: float, lightness: float) -> str:
    channels = colorsys.hls_to_rgb(hue % 1, lightness, 0.75)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def on_globe(positions: list[list[float]]) -> str:
    """An SVG path through those positions that face the viewer, in orthographic projection."""
    tilt = math.radians(VIEW_LAT)
    path = []
    pen_is_down = False
    for lon, lat in positions:
        east, north = math.radians(lon - VIEW_LON), math.radians(lat)
        forward, up = math.cos(north) * math.cos(east), math.sin(north)
        x = GLOBE_RADIUS * math.cos(north) * math.sin(east)
        y = GLOBE_RADIUS * (forward * math.sin(tilt) - up * math.cos(tilt))
        is_visible = forward * math.cos(tilt) + up * math.sin(tilt) > 0
        if is_visible:
            path.append(f"{'L' if pen_is_down else 'M'}{x:.1f} {y:.1f}")
        pen_is_down = is_visible
    return "".join(path)


def draw_curve() -> None:
    middle = GLOBE_RADIUS + 4
    elements = [f'<g fill="none" transform="translate({middle} {middle})">',
                f'<circle r="{GLOBE_RADIUS}" fill="#f7f8fa" stroke="#999"/>',
                f'<path stroke="#bbb" d="{"".join(map(on_globe, query(DOMAINS)))}"/>']
    centres = [centre for line in query(CURVE) for centre in line]
    step = 64
    for start in range(0, len(centres), step):
        if path := on_globe(centres[start:start + step + 1]):
            stroke = colour(0.85 * start / len(centres), 0.4)
            elements.append(f'<path stroke="{stroke}" stroke-width="1.4" d="{path}"/>')
    write_svg("globe.svg", 2 * middle, 2 * middle, [*elements, "</g>"])


def main() -> None:
    query("CREATE EXTENSION sfcindex_postgis CASCADE")
    draw_curve()


if __name__ == "__main__":
    main()
