"""The map's table, and its tiles as GDAL decodes them. Needs a cluster."""

import json
import math
import re
import subprocess
import sys
import unittest
import urllib.error
import urllib.request

import psycopg

from place_files import ROOT, SPOTS, Spot, WithFiles, geojson  # this puts demo/ on the path
from map_data import load


class RowsTest(WithFiles):
    def test_a_few_rows_are_made_up_exactly(self):
        subprocess.run(["createdb", "rows_test"], check=True)
        self.addCleanup(subprocess.check_call, ["dropdb", "--force", "rows_test"])
        with psycopg.connect(dbname="rows_test", autocommit=True, client_encoding="UTF8") as db:
            load(db, None, 7)
            self.assertEqual(db.execute("SELECT count(*) FROM places").fetchone(), (7,))

    def test_each_option_has_its_own_message(self):
        for options, message in ((["--rows=0"], "ROWS must be 1 or more, not 0"),
                                 (["--rows=0", "--places=a.csv", "--port=65536"],
                                  "PORT must be between 0 and 65535, not 65536")):
            result = subprocess.run([sys.executable, ROOT / "demo/map_server.py", *options],
                                    capture_output=True, text=True, timeout=60)
            self.assertIn(message, result.stderr)


def tile_of(lon, lat, z):
    y = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return z, int((lon + 180) / 360 * 2**z), int(y * 2**z)


class TilesTest(WithFiles):
    # A thousand points on each side of the antimeridian, and a few far away or off the map.
    PLACES = [Spot(f"{side * i}", side * (180 - (i % 40 + 0.5) / 100), 10 + i // 40 / 100)
              for side in (1, -1) for i in range(1000)] + [*SPOTS, Spot("Pole", 0, 90)]

    def setUp(self):
        subprocess.run(["createdb", "map_test"], check=True)
        self.addCleanup(subprocess.check_call, ["dropdb", "--force", "map_test"])
        with psycopg.connect(dbname="map_test") as db:
            db.execute("CREATE EXTENSION postgis")
            [protobuf] = db.execute("SELECT postgis_libprotobuf_version()").fetchone()
            db.rollback()
        if protobuf is None:
            self.skipTest("the tile server needs ST_AsMVTGeom, which this PostGIS lacks")
        server = subprocess.Popen(
            ["env", "PGDATABASE=map_test", sys.executable, ROOT / "demo/map_server.py", "--port=0",
             f"--places={self.file(geojson(self.PLACES))}"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        self.address = re.search(r"http://\S+", server.stdout.readline())[0]

    def get(self, path, **headers):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(urllib.request.Request(self.address + path, headers=headers)) as answer:
            return answer.read()

    def features(self, layer, z, x, y):
        tile = self.file(self.get(f"{layer}/{z}/{x}/{y}.pbf"), f"{z}-{x}-{y}.pbf")
        if not tile.stat().st_size:
            return []
        output = subprocess.check_output(
            ["ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:4326", "/vsistdout/", tile, layer])
        return json.loads(output)["features"]

    def test_tiles_and_nearest_places(self):
        world = self.features("density", 0, 0, 0)
        self.assertEqual(sum(each["properties"]["places"] for each in world
                             if each["properties"]["places"] > 1), 2000)

        with psycopg.connect(dbname="map_test") as db:
            for side in (1, -1):
                with self.subTest(side=side):
                    self.check_side(db, side)

        [found] = self.features("places", *tile_of(18.95, 69.65, 18))
        self.assertEqual(found["properties"]["name"], "Tromsø")
        self.assertEqual(self.features("density", 5, 3, 3), [])
        nearest = json.loads(self.get("nearest/-70/-33.json"))
        self.assertEqual([nearest[0]["name"], len(nearest)], [SPOTS[1].name, 5])
        summary = json.loads(self.get("summary.json"), parse_float=lambda text: round(float(text)))
        self.assertEqual(summary, {
            "places": 2003, "bounds": [[-33, -180], [70, 19]],
            "notes": ["1 point lies beyond the map's northern edge, at 85.05° N."]})
        for path, headers, status in (("density/1/5/0.pbf", {}, 400), ("../README.md", {}, 404),
                                      ("", {"Host": "example.org"}, 403)):
            with self.assertRaisesRegex(urllib.error.HTTPError, str(status)):
                self.get(path, **headers)

    def check_side(self, db, side):
        """All of one side's points are in one tile of zoom 7, which ends at the antimeridian."""
        tile = tile_of(side * 179.9, 10.1, 7)
        counts = db.execute("""
            SELECT count(*) FROM places
            GROUP BY sfc_parent(cell, sfc_level_for(360 / 3072.0 * 111195))
            HAVING bool_or(lon * %s > 179)""", [side])
        self.assertCountEqual([each["properties"]["places"]
                               for each in self.features("density", *tile)],
                              [count for count, in counts])

        thinned = self.features("places", *tile)
        self.assertTrue(10 < len(thinned) < 300, len(thinned))
        by_name = {spot.name: spot for spot in self.PLACES if spot.lon * side > 0}
        for each in thinned:
            spot = by_name[each["properties"]["name"]]
            self.assertLess(math.dist(each["geometry"]["coordinates"], spot[1:]), 0.001)

    def test_a_place_off_the_map_hides_none(self):
        plans = []
        with psycopg.connect(dbname="map_test", autocommit=True) as db:
            db.execute("TRUNCATE places")
            db.execute("""
                INSERT INTO places SELECT 'off', 22.04, 86.04 UNION ALL SELECT 'on', 10, 84.9
                UNION ALL SELECT 'crowd', 0, 0 FROM generate_series(1, 20000)""")
            db.execute("VACUUM ANALYZE places")
            db.add_notice_handler(lambda notice: plans.append(notice.message_primary))
            db.execute("""
                LOAD 'auto_explain'; SET auto_explain.log_min_duration = 0;
                SET auto_explain.log_nested_statements = on; SET auto_explain.log_level = notice""")
            db.execute("SELECT places_tile(0, 0, 0)")
        self.assertIn("One Row Per", "".join(plans))
        names = [each["properties"]["name"] for each in self.features("places", 0, 0, 0)]
        self.assertCountEqual(names, ["on", "crowd"])


class TileDocsTest(unittest.TestCase):
    def test_the_docs_show_these_functions(self):
        self.assertIn((ROOT / "demo/map_tiles.sql").read_text(),
                      (ROOT / "docs/maps.md").read_text())
