#!/usr/bin/env python3
"""Serves a map of points on loopback, from the empty database that psql connects to."""

import argparse
import json
import re
import sys
import time
from functools import cache
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from queue import Queue
from typing import Any

import psycopg

import packages
from geonames import BadDump
from map_data import Connection, load
from outlines import Ring, read_topology

HOST = "127.0.0.1"
CONNECTIONS = 4
NUMBER = r"(-?\d+(?:\.\d+)?)"

SCRIPTS = {
    "/leaflet.js": ("leaflet", "dist/leaflet.js"),
    "/leaflet.css": ("leaflet", "dist/leaflet.css"),
    "/vectorgrid.js": ("leaflet.vectorgrid", "dist/Leaflet.VectorGrid.bundled.min.js"),
}
TYPES = {".js": "text/javascript", ".css": "text/css", ".json": "application/json"}

# Each gives one value: the body of the answer.
QUERIES = {
    r"/density/(\d+)/(\d+)/(\d+)\.pbf": "SELECT density_tile(%s, %s, %s)",
    r"/places/(\d+)/(\d+)/(\d+)\.pbf": "SELECT places_tile(%s, %s, %s)",
    rf"/nearest/{NUMBER}/{NUMBER}\.json": """
        SELECT convert_to(json_agg(near)::text, 'UTF8') FROM (
            SELECT name, lon, lat, cell <-> point(%s::float8, %s::float8) AS metres
            FROM places ORDER BY metres LIMIT 5) AS near""",
    r"/extent\.json": """
        SELECT convert_to(json_build_object('places', count(*), 'bounds', ARRAY[
            [min(lat), min(lon)], [max(lat), max(lon)]])::text, 'UTF8') FROM places""",
}

idle_connections: Queue[Connection] = Queue()


def unwrapped(ring: Ring) -> list[tuple[float, float]]:
    """As Leaflet wants it: latitude first, and no jump at the antimeridian."""
    positions = [(ring[0][1], ring[0][0])]
    for lon, lat in ring[1:]:
        turns = round((lon - positions[-1][1]) / 360)
        positions.append((round(lat, 3), round(lon - 360 * turns, 3)))
    return positions


@cache
def file_at(path: str) -> bytes | None:
    if path == "/":
        return Path(__file__).with_name("map.html").read_bytes()
    if path == "/borders.json":
        countries = read_topology("world-atlas", "countries", "50m")
        return json.dumps([unwrapped(ring) for _, polygons in countries
                           for polygon in polygons for ring in polygon]).encode()
    return packages.read(*SCRIPTS[path]) if path in SCRIPTS else None


class Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        # Another site's page could otherwise reach this one, by a name that it points here.
        if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            return self.send_error(HTTPStatus.FORBIDDEN)
        for pattern, sql in QUERIES.items():
            if match := re.fullmatch(pattern, self.path):
                return self.answer_from_database(sql, match.groups())
        body = file_at(self.path)
        return self.send_error(HTTPStatus.NOT_FOUND) if body is None else self.answer(body)

    def answer_from_database(self, sql: str, arguments: tuple[str, ...]) -> None:
        db = idle_connections.get()
        start = time.perf_counter()
        try:
            [(body,)] = db.execute(sql, arguments, binary=True).fetchall()
        except psycopg.Error as error:
            return self.send_error(HTTPStatus.BAD_REQUEST, explain=error.diag.message_primary)
        finally:
            idle_connections.put(db)
        self.answer(body, 1000 * (time.perf_counter() - start))

    def answer(self, body: bytes, milliseconds: float | None = None) -> None:
        other = "text/html" if self.path == "/" else "application/vnd.mapbox-vector-tile"
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", TYPES.get(Path(self.path).suffix, other))
        self.send_header("Content-Length", str(len(body)))
        if milliseconds is not None:
            self.send_header("Server-Timing", f"query;dur={milliseconds:.1f}")
        try:
            self.end_headers()
            self.wfile.write(body)
        except ConnectionError:
            self.close_connection = True  # the map has moved on

    def log_message(self, format: str, *args: Any) -> None:
        """The page shows each query."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--places", default="", help="a file of points: CSV, GeoJSON or GeoNames")
    parser.add_argument("--rows", type=int, default=3_000_000, help="how many to make up instead")
    parser.add_argument("--port", type=int, default=8080, help="0 takes any that is free")
    options = parser.parse_args()
    if options.rows < 1 and not options.places:
        parser.error(f"ROWS must be 1 or more, not {options.rows}")
    if not 0 <= options.port < 2**16:
        parser.error(f"PORT must be between 0 and 65535, not {options.port}")
    try:
        server = ThreadingHTTPServer((HOST, options.port), Handler)
    except OSError as error:
        sys.exit(f"Port {options.port}: {error.strerror}. Choose another with PORT=.")
    sys.stderr.write("Loading the places\n")
    try:
        with psycopg.connect(autocommit=True, client_encoding="UTF8") as db:
            load(db, Path(options.places) if options.places else None, options.rows)
    except BadDump as error:
        sys.exit(str(error))
    for _ in range(CONNECTIONS):
        db = psycopg.connect(autocommit=True, client_encoding="UTF8")
        db.execute("SELECT places_tile(0, 0, 0)")  # loads the libraries
        idle_connections.put(db)
    print(f"The map is at http://{HOST}:{server.server_port}/ until Ctrl-C", flush=True)
    try:
        server.serve_forever()
    except KeyboardInterrupt:
        server.server_close()


if __name__ == "__main__":
    main()
