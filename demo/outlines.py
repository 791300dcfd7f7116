#!/usr/bin/env python3
"""Usage: demo/outlines.py

Prints the name and the outline of each country, for COPY. They are from Natural Earth 1:10m
(public domain), and a fifth of them are not valid polygons.
"""

import json
import sys
from itertools import accumulate
from typing import Iterator

import packages

Position = tuple[float, float]
Ring = list[Position]
Polygon = list[Ring]


def read_topology(package: str, layer: str, scale: str) -> Iterator[tuple[str, list[Polygon]]]:
    """The name and the polygons of each area in a file of TopoJSON. The rings are closed."""
    topology = json.loads(packages.read(package, f"{layer}-{scale}.json"))
    (step_x, step_y), (west, south) = (topology["transform"][k] for k in ("scale", "translate"))

    def arc(index: int) -> Ring:
        """TopoJSON stores steps on a grid, and names an arc backwards by its complement."""
        if index < 0:
            return arc(~index)[::-1]
        xs, ys = map(accumulate, zip(*topology["arcs"][index]))
        return [(west + x * step_x, south + y * step_y) for x, y in zip(xs, ys)]

    def ring(arcs: list[int]) -> Ring:
        """An island may have shrunk to a point on the grid."""
        positions = arc(arcs[0])[:1] + [position for index in arcs for position in arc(index)[1:]]
        return positions + positions[:1] * (4 - len(positions))

    for area in topology["objects"][layer]["geometries"]:
        polygons = [area["arcs"]] if area["type"] == "Polygon" else area["arcs"]
        yield area["properties"]["name"], [list(map(ring, polygon)) for polygon in polygons]


def to_ewkt(polygons: list[Polygon]) -> str:
    def listed(items: Iterator[str]) -> str:
        return f"({','.join(items)})"

    return "SRID=4326;MULTIPOLYGON" + listed(
        listed(listed(f"{x} {y}" for x, y in ring) for ring in polygon) for polygon in polygons)


def countries() -> Iterator[tuple[str, str]]:
    for name, polygons in read_topology("world-atlas", "countries", "10m"):
        yield name, to_ewkt(polygons)


if __name__ == "__main__":
    sys.stdout.buffer.writelines(f"{name}\t{ewkt}\n".encode() for name, ewkt in countries())
