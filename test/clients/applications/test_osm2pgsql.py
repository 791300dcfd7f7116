"""osm2pgsql, by the recipes of docs/clients.md."""

import os
import tempfile
import unittest
from pathlib import Path

import twins

IMPORT, STYLE = twins.recipe("osm2pgsql", 0), twins.recipe("osm2pgsql", 1)
TABLES = [f"planet_osm_{kind}" for kind in ("line", "point", "polygon", "roads")]
WINDOW = "ST_Transform(ST_MakeEnvelope(8.95, 46.95, 9.15, 47.15, 4326), 3857)"


def cafe(number, lon, lat):
    return (f'<node id="{number}" version="1" lon="{lon}" lat="{lat}">'
            '<tag k="amenity" v="cafe"/></node>')


class ImportTest(unittest.TestCase):
    def setUp(self):
        self.database = self.id().rpartition(".")[2]
        twins.create_database(self.database)
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        cafes = "".join(cafe(1 + i, 9 + i % 50 / 10, 47 + i // 50 / 10) for i in range(2500))
        (self.directory / "region.osm").write_text(f'<osm version="0.6">{cafes}</osm>')

    def shell(self, script):
        twins.run("sh", "-ec", script.replace(".osm.pbf", ".osm"), cwd=self.directory,
                  env=os.environ | {"PGDATABASE": self.database})

    def search(self, table, column):
        return twins.psql(self.database, f"""
            SELECT same_rows, uses_sfcindex, rows_with
            FROM sfc_compare('SELECT * FROM {table} WHERE {column} && {WINDOW}')""")

    def test_import_update_and_import_again(self):
        keys = [f"{table} btree (sfc_key(way, 2))" for table in TABLES]
        self.shell(IMPORT)
        self.assertEqual([index.split(" WITH")[0] for index in self.indexes()], keys)
        self.assertEqual(self.search("planet_osm_point", "way"), ["t|t|4"])

        (self.directory / "change.osc").write_text(
            f'<osmChange version="0.6"><create>{cafe(9000, 9.05, 47.05)}</create></osmChange>')
        self.shell('osm2pgsql --database "$PGDATABASE" --slim --append change.osc')
        self.assertEqual(self.search("planet_osm_point", "way"), ["t|t|5"])

        self.shell(IMPORT.splitlines()[0])
        self.assertEqual(self.indexes(), [f"{table} gist (way)" for table in TABLES])

    def test_flex_style(self):
        (self.directory / "style.lua").write_text(STYLE)
        self.shell('osm2pgsql --database "$PGDATABASE" --output flex --style style.lua region.osm')
        self.assertEqual(self.indexes(), ["places btree (sfc_key(geom, 2))"])
        self.assertEqual(self.search("places", "geom"), ["t|t|4"])

    def indexes(self):
        return twins.spatial_indexes(self.database)
