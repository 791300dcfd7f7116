"""QGIS's provider for PostgreSQL, on a table that the recipe of docs/clients.md has moved."""

import os

from qgis.core import QgsApplication, QgsFeatureSource, QgsRectangle, QgsVectorLayer

import twins

MOVE = twins.recipe("QGIS")


def layer_of(database, column):
    return QgsVectorLayer(f"dbname='{database}' key='id' table=\"public\".\"places\" ({column})",
                          "places", "postgres")


def move(database, script):
    twins.run("sh", "-ec", script, env=os.environ | {"PGDATABASE": database})


class LayerTest(twins.TwinTest):
    database = "qgis"

    @classmethod
    def setUpClass(cls):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        cls.application = QgsApplication([], False)
        cls.application.initQgis()
        cls.addClassCleanup(cls.application.exitQgis)

        twins.create_database(cls.database)
        twins.load_places(cls.database, """
            CREATE TABLE places AS
            SELECT id, p::geometry(Point, 4326) AS geom, p::geography(Point) AS geog FROM source;
            CREATE INDEX by_geom ON places USING gist (geom);
            CREATE INDEX by_geog ON places USING gist (geog)""")
        for copy in ("qgis_gist", "qgis_unmarked"):
            twins.run("createdb", "--template", cls.database, copy)
        move("qgis_unmarked", MOVE.replace("marker => true", ""))
        move(cls.database, MOVE)
        twins.log_plans(cls.database)

    def test_only_a_marker_is_seen(self):
        for column in ("geom", "geog"):
            self.assertEqual(layer_of("qgis_unmarked", column).hasSpatialIndex(),
                             QgsFeatureSource.SpatialIndexNotPresent)
            self.assertEqual(layer_of(self.database, column).hasSpatialIndex(),
                             QgsFeatureSource.SpatialIndexPresent)

    def test_features_in_view(self):
        view = QgsRectangle(2, 48.5, 2.8, 49.1)
        for column in ("geom", "geog"):
            self.assert_served(f"by_{column}_sfc", lambda database: sorted(
                feature["id"] for feature in layer_of(database, column).getFeatures(view)))
