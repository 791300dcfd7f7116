"""Users' own files of points, as the map's loader reads them."""

import io
import json
import re
import zipfile

from place_files import SPOTS, Spot, WithFiles, geojson  # this puts demo/ on the path
from geonames import BadDump
from user_places import read_spots

CSV = 'name,lon,lat\nTromsø,18.95,69.65\n"The ""Pass"", l\'Île",-70.5,-33.25\n'


def features(*shapes, **properties):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": kind, "coordinates": coordinates}} for kind, coordinates in shapes]})


def collection(*shapes):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": None, "geometry": shape} for shape in shapes]})


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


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
                self.assertEqual(read_spots(self.file(content)).spots, SPOTS)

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
                self.assertEqual(read_spots(self.file(content)).spots, [Spot("A", 2, 48)])

    def test_a_multipoint_gives_each_point(self):
        for content in ('wkt\n"MULTIPOINT Z ((1 2 9), (3 4 9))"', 'wkt\n"MULTIPOINT(1 2,3 4)"',
                        features(("MultiPoint", [[1, 2], [3, 4]]))):
            with self.subTest(content):
                self.assertEqual(read_spots(self.file(content)).spots, [("", 1, 2), ("", 3, 4)])

    def test_geojson_in_metres_is_converted(self):
        crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
        [spot] = read_spots(self.file(geojson([("A", 1113194.908, 0)], crs=crs))).spots
        self.assertAlmostEqual(spot.lon, 10)

    def test_a_geometry_may_name_its_own_system(self):
        crs = {"type": "name", "properties": {"name": "EPSG:3857"}}
        content = collection({"type": "Point", "crs": crs, "coordinates": [1113194.908, 0]},
                             {"type": "Point", "coordinates": [20, 0]})
        self.assertEqual([round(spot.lon, 6) for spot in read_spots(self.file(content)).spots],
                         [10, 20])

    def test_other_kinds_of_json_are_read(self):
        [feature] = json.loads(geojson([("A", 2, 48)]))["features"]
        esri = {"geometryType": "esriGeometryPoint", "spatialReference": {"wkid": 4326},
                "fields": [{"name": "name", "type": "esriFieldTypeString"}],
                "features": [{"attributes": {"name": "A"}, "geometry": {"x": 2, "y": 48}}]}
        for content, count in ((f"{json.dumps(feature)}\n" * 2, 2), (json.dumps(esri), 1),
                               (f"\x1e{json.dumps(feature)}\n" * 2, 2)):
            with self.subTest(content):
                self.assertEqual(read_spots(self.file(content)), ([("A", 2, 48)] * count, []))

    def test_labels_stay_as_they_are_written(self):
        for labels in (["07:15", "18:40"], ["2024/03/01"], ["2024-03-01 07:15+00"], ["[1,2]"]):
            with self.subTest(labels):
                spots = [(label, 1, 2) for label in labels]
                self.assertEqual(read_spots(self.file(geojson(spots))).spots, spots)
        numbers = ["7", "1.10", "123456789012345678901234", "true"]
        content = re.sub(r'"Name": "(.*?)"', r'"Name": \1', geojson((n, 1, 2) for n in numbers))
        self.assertEqual([spot.name for spot in read_spots(self.file(content)).spots], numbers)

    def test_what_has_no_position_is_skipped_and_counted(self):
        point = {"type": "Point", "coordinates": [1, 2]}
        for content, note in (
            (collection(point, None), "1 feature without a geometry (feature 2)"),
            (collection(*[None] * 6, {"type": "MultiPoint", "coordinates": []}, point),
             "7 features without a geometry (features 1, 2, 3, 4, 5, …)"),
            ("id,lon,lat\n1,,\n2,1,2\n", "1 line without a position (line 2)"),
            ("id,Site\n1,\n2,POINT EMPTY\n3,POINT(1 2)", "2 lines without a position (lines 2, 3)"),
        ):
            with self.subTest(note):
                self.assertEqual(read_spots(self.file(content)),
                                 ([("", 1, 2)], [f"Skipped {note}."]))

    def test_a_position_in_one_column_is_read(self):
        for content in (
            "name,Site\nA,POINT (18.5 -33.5)",
            "Place\tcity\nSRID=4326;POINT(18.5 -33.5)\tA",
            "My shops\n\nShape,name\nMULTIPOINT((18.5 -33.5)),A",
            'name,lat_lon\nA,"-33.5, 18.5"',
            'name,lon_lat\nA,"18.5,-33.5"',
            'name,"Position (lat, lon)"\nA,"(-33.5, 18.5)"',
            "name;LngLat\nA;[18.5, -33.5]",
            "name;Latitude/Longitude\nA;-33,5 18,5",
            "name,XY\nA,18.5 −33.5",
            'name,geometry\nA,"33.5° S, 18.5° E"',
            "name,Where\nA,18.5E 33.5S",
            "name,size,latlng\nA,1.5 2.5,-33.5 18.5",
        ):
            with self.subTest(content):
                self.assertEqual(read_spots(self.file(content)), ([("A", 18.5, -33.5)], []))

    def test_a_value_past_90_tells_the_order(self):
        for rows, order in (("10.5, 20.5\n-1.5, 120.5", "latitude, longitude"),
                            ("20.5, 10.5\n120.5, -1.5", "longitude, latitude")):
            with self.subTest(order):
                self.assertEqual(read_spots(self.file(f"Spot\n{rows}")), (
                    [("", 20.5, 10.5), ("", 120.5, -1.5)],
                    [f"Read 'Spot' as {order}, since 120.5 on line 3 cannot be a latitude."]))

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
            '{"type":': "line 1, column 9: this is not valid JSON",
            '{"type":"Topology"}': "GDAL cannot read it",
            '{"a":' * 200_000: "nested too deeply",
            features(("Point", [2])): 'feature 1: the coordinates ["2"] are not two numbers',
            features(("Point", [1, 2]), ("Point", [1, 200])): "feature 2: latitude 200 is not",
            features(("Pointy", [1, 2])): "feature 1: expected a Point, found a Pointy",
            '{"type":"Feature","geometry":"POINT(1 2)"}': 'expected a Point, found "POINT(1 2)"',
            features(("Point", [1, 2]), name="a\0"): r"the label 'a\x00' has a zero",
            geojson(SPOTS, crs={"type": "link"}): "does not name a coordinate system",
            features(("Point", [])): "no places in the file. Skipped 1 feature without a geometry",
            "name,lon,lat\nA,1,2\nB;3;4\n": "line 3: expected 3 fields, found 1",
            'name,Spot\nA,"59.33, 18.07"\n': "line 2: cannot tell whether '59.33, 18.07' has the "
                "latitude or the longitude first; change the heading 'Spot' to lat_lon or",
            'name,GPS\nA,"1.5, 100.5"\nB,"100.5, 1.5"\n':
                "line 3: latitude 100.5 is not between -90 and 90. Read 'GPS' as latitude, longi",
            "name,Position\nA,448251 5411932\n": "'448251 5411932' is not a latitude and a longi",
            "name,lat lon (rad)\nA,0.8 0.03\n": "'lat lon (rad)' does not say plain degrees",
            "name,GPS\nA,48.5 N 2.5 S\n": "needs one of N and S, and one of E and W",
            "name,GPS\nA,-48.5 S 2.5 E\n": "-48.5 S has both a sign and a hemisphere",
            "from,to\nPOINT(1 2),POINT(3 4)\n": "may be in 'from' (column 1), or in 'to' (colu",
            "name,Site\nA,unknown\nB,POINT(1 2)\n": "line 2: 'unknown' is not a point",
            "A,POINT(1 2)\nB,POINT(3 4)\n": "found no headings",
            "width,height\n1.5,120.5\n": "found no headings",
            'name,size\nA,"12, 130"\n': "found no headings",
        }
        for content, message in messages.items():
            with self.subTest(message):
                path = self.file(content)
                with self.assertRaisesRegex(BadDump, re.escape(message)) as caught:
                    read_spots(path)
                self.assertEqual(str(caught.exception).count(str(path)), 1)
