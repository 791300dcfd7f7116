"""ogrinfo and ogr2ogr on tables that the commands of docs/clients.md loaded."""

import json
import os
import re
import tempfile
import unittest
from pathlib import Path

import twins

LOAD, RELOAD = twins.recipe("ogr2ogr", 0), twins.recipe("ogr2ogr", 1)
NO_GIST = "-lco SPATIAL_INDEX=NONE"
KEY_INDEX = ["places btree (sfc_key(geom, 2))"]


def run_on_file(database, script, positions):
    """Runs a shell script beside a places.geojson of the positions."""
    features = [{"type": "Feature", "geometry": {"type": "Point", "coordinates": position},
                 "properties": {"number": number, "country": ("FR", "CH")[number % 2]}}
                for number, position in enumerate(positions)]
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "places.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "features": features}))
        twins.run("sh", "-ec", script, cwd=directory, env=os.environ | {"PGDATABASE": database})


class SpatialFilterTests:
    """The tests for each kind of column."""
    load_options: str
    column_type: str
    window = ["-spat", "2", "48.5", "2.8", "49.1"]

    @classmethod
    def setUpClass(cls):
        twins.create_database(cls.database)
        run_on_file(cls.database, LOAD.replace(NO_GIST, f"{NO_GIST} {cls.load_options}"),
                    twins.positions())
        twins.make_twin(cls.database)

    def check(self, pattern, *command):
        """Compares what matches the pattern in the output of the command."""
        def fetch(database):
            output = twins.run(*command, f"PG:dbname={database}", "places", *self.window)
            return sorted(re.findall(pattern, output))

        self.assert_served("places_key", fetch)

    def test_column_and_indexes(self):
        self.assertEqual(twins.psql(self.database, """
            SELECT format_type(atttypid, atttypmod) FROM pg_attribute
            WHERE attrelid = 'places'::regclass AND attname = 'geom'"""), [self.column_type])
        self.assertEqual(twins.spatial_indexes(self.database), KEY_INDEX)
        self.assertEqual(twins.spatial_indexes(f"{self.database}_gist"), ["places gist (geom)"])

    def test_ogrinfo_features(self):
        self.check(r"OGRFeature.*\n(?:  .*\n)+", "ogrinfo", "-ro", "-q")

    def test_ogrinfo_count(self):
        self.check(r"Feature Count: [1-9]\d*", "ogrinfo", "-ro", "-so")

    def test_ogr2ogr_with_attribute_filter(self):
        self.check(r".*POINT.*", "ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT",
                   "-where", "country = 'CH'", "/vsistdout/")


class DegreesTest(SpatialFilterTests, twins.TwinTest):
    database = "gdal_degrees"
    load_options = ""
    column_type = "geometry(Point,4326)"


class MercatorTest(SpatialFilterTests, twins.TwinTest):
    database = "gdal_mercator"
    load_options = "-t_srs EPSG:3857"
    column_type = "geometry(Point,3857)"
    window = ["-spat", "230000", "6220000", "280000", "6270000"]


class GeographyTest(SpatialFilterTests, twins.TwinTest):
    database = "gdal_geography"
    load_options = "-lco GEOM_TYPE=geography"
    column_type = "geography(Point,4326)"


class CaveatTest(unittest.TestCase):
    """What the page warns of."""
    positions = [(x, y) for x in range(20) for y in range(20)]

    def setUp(self):
        self.database = self.id().rpartition(".")[2]
        twins.create_database(self.database)
        run_on_file(self.database, LOAD, self.positions)

    def test_overwrite_drops_the_index(self):
        ogr2ogr, _ = LOAD.split("\npsql")
        run_on_file(self.database, ogr2ogr.replace(NO_GIST, ""), self.positions)
        self.assertEqual(twins.spatial_indexes(self.database), ["places gist (geom)"])

    def test_reload_keeps_the_index(self):
        run_on_file(self.database, RELOAD, self.positions[:7])
        self.assertEqual(twins.psql(self.database, "SELECT count(*) FROM places"), ["7"])
        self.assertEqual(twins.spatial_indexes(self.database), KEY_INDEX)

    def test_estimated_extent_is_padded(self):
        self.assertEqual(twins.psql(self.database, """
            SELECT ST_XMax(ST_EstimatedExtent('public', 'places', 'geom')) > max(ST_X(geom)) + 0.05
            FROM places"""), ["t"])

    def test_only_gist_puts_an_outlier_in_the_estimated_extent(self):
        holds_outlier = "SELECT ST_XMax(ST_EstimatedExtent('public', 'places', 'geom')) >= 170;"
        self.assertEqual(twins.psql(self.database, f"""
            INSERT INTO places (geom) VALUES ('SRID=4326;POINT(170 0)');
            {holds_outlier}
            ANALYZE places;
            {holds_outlier}
            CREATE INDEX ON places USING gist (geom);
            {holds_outlier}"""), ["f", "f", "t"])
