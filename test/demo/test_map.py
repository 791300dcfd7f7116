"""The map's tiles as GDAL decodes them, and users' own files of points. Needs a cluster."""

import io
import json
import math
import re
import subprocess
import sys
import tempfile
import unittest
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import psycopg

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "demo"))
from geonames import BadDump  # noqa: E402
from map_data import load  # noqa: E402
from user_places import Spot, read_spots  # noqa: E402

SPOTS = [Spot("Tromsø", 18.95, 69.65), Spot('The "Pass", l\'Île', -70.5, -33.25)]
CSV = 'name,lon,lat\nTromsø,18.95,69.65\n"The ""Pass"", l\'Île",-70.5,-33.25\n'


def geojson(spots, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": [
        {"type": "Feature", "properties": {"Name": name},
         "geometry": {"type": "Point", "coordinates": [lon, lat]}} for name, lon, lat in spots]})


def features(*shapes, **properties):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": kind, "coordinates": coordinates}} for kind, coordinates in shapes]})


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


class WithFiles(unittest.TestCase):
    def file(self, content, name="places"):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        path = Path(directory.name, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path


class UserPlacesTest(WithFiles):
    def test_every_form_gives_the_same_points(self):
        quoted = CSV.split("\n")[2].rsplit(",", 2)[0]
        forms = {
            "plain": CSV,
            "Excel": CSV.replace("\n", "\r\n").encode("utf-8-sig"),
            "UTF-16 with tabs": f"Name\tX\tY\nTromsø\t18.95\t69.65\n{quoted}\t-70.5\t-33.25"
                                .encode("utf-16"),
            "decimal commas": "sep=;\nLatitude (°);Longitude (°);Name;\n69,65;18,95;Tromsø;\n;;;\n"
                              f"−33,25;-70,5;{quoted};\n",
            "a title": "My places\n\n" + CSV,
            "a title like headings": "Longitude, latitude and name of my places\n" + CSV,
            "well-known text": f'WKT,name\n"POINT Z (18.95 69.65 0)",Tromsø\n'
                               f'POINT(-70.5 -33.25),{quoted}\n',
            "all quoted": f'"name";"lon";"lat"\n"Tromsø";"18.95";"69.65"\n{quoted};-70.5;-33.25',
            "zipped on a Mac": zipped({"a/": "", "a/b.csv": CSV, "__MACOSX/a/._b.csv": "x"}),
            "zipped UTF-16": zipped({"a.csv": CSV.encode("utf-16")}),
            "GeoJSON": geojson(SPOTS).encode("utf-8-sig"),
        }
        for form, content in forms.items():
            with self.subTest(form):
                self.assertEqual(read_spots(self.file(content)), SPOTS)

    def test_the_right_columns_are_chosen(self):
        for content in (
            "name,X2019,Y2019,WKT\nA,12,15,POINT(2 48)",
            "name,long,x,y\nA,12,2,48",
            "name,x,y,x2019\nA,2,48,3",
            "X,Y,name_1,name\n2,48,B,A",
            "Name (en),Name (fr),lon,lat\nA,B,2,48",
            "name,name,lon,lat\nA,B,2,48",
            "Name,POINT_X,POINT_Y\nA,2,48",
            "wkt_geom\tname\nPoint (2 48)\tA",
            "stop_id,stop_name,stop_lat,stop_lon\n1,A,48,2",
            "name,stop_lat,stop_lon,lat,lon\nA,5,6,48,2",
            "name,latitude_deg,longitude_deg\nA,48,2",
            "name,lon_wgs84,lat_wgs84\nA,2,48",
            "name,decimalLatitude,decimalLongitude\nA,48,2",
            "name,Latitude (°N),Longitude (degrees east)\nA,48,2",
            "name,lat (rad),lon (rad),lat,lon\nA,0.8,0.03,48,2",
            "WKT,name\nMULTIPOINT ((2 48)),A",
            'name,lon,lat,note\nA,2,48,"two\nlines"',
            "name,lon,lat,note\nA,2,48," + "x" * 200_000,
            features(("Point", [2, 48]), NAME_0="A", NAME_1="B"),
        ):
            with self.subTest(content[:60]):
                self.assertEqual(read_spots(self.file(content)), [Spot("A", 2, 48)])

    def test_a_multipoint_gives_each_point(self):
        for content in ('wkt\n"MULTIPOINT Z ((1 2 9), (3 4 9))"', 'wkt\n"MULTIPOINT(1 2,3 4)"',
                        features(("MultiPoint", [[1, 2], [3, 4]]))):
            with self.subTest(content):
                self.assertEqual(read_spots(self.file(content)), [("", 1, 2), ("", 3, 4)])

    def test_geojson_in_metres_is_converted(self):
        crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
        [spot] = read_spots(self.file(geojson([("A", 1113194.908, 0)], crs=crs)))
        self.assertAlmostEqual(spot.lon, 10)

    def test_a_bad_file_gets_the_line_and_the_cause(self):
        messages = {
            "Title\na;b\n1,5;2,5\n": "x and y, or WKT; saw 'a', 'b'",
            "long,y\n1,2\n": "found no headings",
            'lon,lat,name\n1,2,"Big Joe\n3,4,B\n': "line 2: a quote opens a field",
            'lon,lat,name\n1,2,"A\nB"\n1,2,"Joe\n3,4,"Al"\n': "line 4: a quote opens a field",
            'Title\nlon,lat,"name\n1,2,"A"\n3,4,B\n': "line 2: a quote opens a field",
            "Latitude (°N),Longitude (°W)\n40,74\n": "'Longitude (°W)' does not say plain degrees",
            "lat (rad),lon\n0.8,2\n": "line 1: heading 'lat (rad)' does not say plain degrees",
            "X (km),Y (km)\n1,2\n": "'X (km)' does not say plain degrees east",
            "from_lon,from_lat,to_lon,to_lat\n1,2,3,4\n": "or in 'to_lon' (column 3)",
            'wkt\n"POINT(1 2,3 4)"\n': "'POINT(1 2,3 4)' is not a point",
            zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}): "places: this is a workb",
            zipped({"a.shp": "", "a.dbf": ""}): "this is a zipped shapefile",
            b"SQLite format 3\0\x10\xff": "this is a GeoPackage",
            '[{"lon": 1, "lat": 2}]': "this is a JSON array, not GeoJSON",
            features(("MultiPoint", [[1, 2], [3, 4]]), ("LineString", [[1, 2], [3, 4]])):
                "feature 2: expected a Point, found a LineString",
            "lon,lat\n": "there are no places",
            "lon,lat\n1,2\n\n3,122\n": "line 4: latitude 122 is not between",
            "lon,lat\n1,\n": "line 2: latitude '' is not a number",
            "lon,lat\n18,95,69,65\n": "line 2: expected 2 fields, found 4",
            "lon,lat,lat\n1,2,3\n": "or in 'lon' (column 1) and 'lat' (column 3)",
            "wkt\nLINESTRING(0 0)\n": "line 2: 'LINESTRING(0 0)' is not a point",
            CSV.encode("cp1252"): "line 2: the text is not UTF-8",
            '{"type":"LineString","coordinates":[[0,0],[1,1]]}': "found a LineString",
            '{"type":': "GDAL cannot read it",
        }
        for content, message in messages.items():
            with self.subTest(message):
                path = self.file(content)
                with self.assertRaisesRegex(BadDump, re.escape(message)) as caught:
                    read_spots(path)
                self.assertEqual(str(caught.exception).count(str(path)), 1)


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
