"""Runs one join in GeoPandas or SciPy, whose Python need not be that of the benchmark.

Usage: join_peers.py METHOD OUTER INNER, where each file has lines of an id and hex WKB.
Prints the best time in seconds, the number of pairs, and a sum over them.
"""

import sys
import time
from pathlib import Path
from typing import Any, Callable

import geopandas
import numpy
import shapely
from scipy.spatial import cKDTree

ROUNDS = 2


def read(path: str) -> tuple[Any, Any]:
    ids, shapes = zip(*(line.split() for line in Path(path).read_text("ascii").splitlines()))
    return numpy.array(ids, dtype=numpy.int64), shapely.from_wkb(numpy.array(shapes, dtype=object))


def intersects(outer: Any, inner: Any) -> list[Callable[[], Any]]:
    """Either side may be put in the tree, and the quicker counts. The other is prepared."""
    def join(searched: Any, searching: Any) -> Any:
        return geopandas.GeoSeries(searched).sindex.query(searching, predicate="intersects")

    return [lambda: tuple(join(inner, outer)), lambda: tuple(join(outer, inner)[::-1])]


def main() -> None:
    method, outer_path, inner_path = sys.argv[1:]
    (outer_ids, outer), (inner_ids, inner) = read(outer_path), read(inner_path)
    ways: list[Callable[[], Any]]
    if method == "intersects":
        # Against a large polygon that is not prepared, every point would take its own pass.
        ways = intersects(outer, inner)[int(shapely.get_num_coordinates(inner).mean() > 100):]
    else:
        origins, places = shapely.get_coordinates(outer), shapely.get_coordinates(inner)
        ways = [lambda: cKDTree(places).query(origins, k=int(method))[0]]

    best = float("inf")
    for way in ways:
        for _ in range(ROUNDS):
            start = time.perf_counter()
            found = way()
            seconds = time.perf_counter() - start
            best = min(best, seconds)
            if seconds > 1.5 * best:
                break
    if method == "intersects":
        print(best, len(found[0]), (outer_ids[found[0]] % 1000 * inner_ids[found[1]]).sum())
    else:
        print(best, found.size, found.sum())


if __name__ == "__main__":
    main()
