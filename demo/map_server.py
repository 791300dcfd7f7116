#!/usr/bin/env python3
"""Serves a map of points on loopback, from the empty database that psql connects to."""

import argparse
import json
import re
import sys
import time
from contextlib import suppress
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
from map_extent import find_extent
from outlines import Ring, read_topology

HOST = "127.0.0.1"
CONNECTIONS = 4
NUMBER = r"(-?\d+(?:\.\d+)?)"

SCRIPTS = {
    "/leaflet.js": ("leaflet", "dist/leaflet.js"),
    "/leaflet.css": ("leaflet", "dist/leaflet.css"),
    "/vectorgrid.js": ("leaflet.vectorgrid", "dist/Leaflet.VectorGrid.bundled.min.js"),
}
PAGE = {f"/{file.name}": file for file in Path(__file__).with_name("page").iterdir()}
TYPES = {"": "text/html", ".html": "text/html", ".js": "text/javascript", ".css": "text/css",
         ".json": "application/json", ".pbf": "application/vnd.mapbox-vector-tile"}

# Each gives one value: the body of the answer.
QUERIES = {
    r"/density/(\d+)/(\d+)/(\d+)\.pbf": "SELECT density_tile(%s, %s, %s)",
    r"/places/(\d+)/(\d+)/(\d+)\.pbf": "SELECT places_tile(%s, %s, %s)",
    rf"/nearest/{NUMBER}/{NUMBER}\.json": """
        SELECT convert_to(json_agg(near)::text, 'UTF8') FROM (
            SELECT name, lon, lat, cell <-> point(%s::float8, %s::float8) AS metres
            FROM places ORDER BY metres LIMIT 5) AS near""",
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
    if file := PAGE.get("/index.html" if path == "/" else path):
        return file.read_bytes()
    if path == "/borders.json":
        countries = read_topology("world-atlas", "countries", "50m")
        return json.dumps([unwrapped(ring) for _, polygons in countries
                           for polygon in polygons for ring in polygon]).encode()
    return packages.read(*SCRIPTS[path]) if path in SCRIPTS else None


class Handler(BaseHTTPRequestHandler):
    summary: bytes  # the body of /summary.json

    def handle(self) -> None:
        with suppress(ConnectionError):  # the page drops requests when the map moves on
            super().handle()

    def do_GET(self) -> None:
        # Another site's page could otherwise reach this one, by a name that it points here.
        if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            return self.refuse(HTTPStatus.FORBIDDEN, f"the map is only at {HOST} and localhost")
        for pattern, sql in QUERIES.items():
            if match := re.fullmatch(pattern, self.path):
                return self.answer_from_database(sql, match.groups())
        body = self.summary if self.path == "/summary.json" else file_at(self.path)
        if body is None:
            return self.refuse(HTTPStatus.NOT_FOUND, "there is no such file")
        self.answer(body, {})

    def answer_from_database(self, sql: str, arguments: tuple[str, ...]) -> None:
        db = idle_connections.get()
        start = time.perf_counter()
        try:
            [(body,)] = db.execute(sql, arguments, binary=True).fetchall()
        except psycopg.Error as error:
            return self.refuse(
                HTTPStatus.SERVICE_UNAVAILABLE if db.closed else HTTPStatus.BAD_REQUEST,
                f"PostgreSQL: {error.diag.message_primary or error}")
        finally:
            idle_connections.put(db)
        milliseconds = 1000 * (time.perf_counter() - start)
        self.answer(body, {"Server-Timing": f"query;dur={milliseconds:.1f}"})

    def answer(self, body: bytes, headers: dict[str, str]) -> None:
        self.send(HTTPStatus.OK, body, {"Content-Type": TYPES[Path(self.path).suffix], **headers})

    def refuse(self, status: HTTPStatus, cause: str) -> None:
        """The page shows the cause."""
        self.send(status, cause.encode(), {"Content-Type": "text/plain; charset=utf-8"})

    def send(self, status: HTTPStatus, body: bytes, headers: dict[str, str]) -> None:
        self.send_response(status)
        for name, value in {**headers, "Content-Length": str(len(body))}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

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
            notes = load(db, Path(options.places) if options.places else None, options.rows)
            extent = find_extent(db)
    except BadDump as error:
        sys.exit(str(error))
    notes += extent.notes
    sys.stderr.writelines(f"{note}\n" for note in notes)
    Handler.summary = json.dumps(extent._replace(notes=notes)._asdict()).encode()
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
