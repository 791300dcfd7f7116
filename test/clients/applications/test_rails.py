"""Active Record's migrations and schema dump, by the recipe of docs/clients.md.

Without its PostGIS adapter, Active Record cannot dump a geometry column, so the index is on a point
that is made from two numbers.
"""

import unittest

import twins

MIGRATION = twins.recipe("Rails")
GIST = ["places gist (st_point(lon, lat)) WHERE (lat > (0)::double precision)"]
KEY = ["places btree (sfc_key(st_point(lon, lat), 2)) WHERE (lat > (0)::double precision)"]


def ruby(database, script):
    return twins.run("ruby", "-ractive_record", input=f"""
        ActiveRecord::Base.establish_connection(adapter: "postgresql", database: "{database}")
        ActiveRecord::Migration.verbose = false
        ActiveRecord::SchemaDumper.ignore_tables = ["spatial_ref_sys"]
        {MIGRATION}
        {script}""")


class SchemaTest(unittest.TestCase):
    def test_migrate_dump_load_and_roll_back(self):
        twins.run("createdb", "rails")
        twins.psql("rails", """
            CREATE EXTENSION postgis;
            CREATE TABLE places (lon float8, lat float8);
            CREATE INDEX north ON places USING gist (ST_Point(lon, lat)) WHERE lat > 0""")
        schema = ruby("rails", "MoveToSfcindex.migrate(:up); ActiveRecord::SchemaDumper.dump")
        self.assertEqual(twins.spatial_indexes("rails"), KEY)

        twins.run("createdb", "rails_loaded")
        ruby("rails_loaded", schema)
        self.assertEqual(twins.spatial_indexes("rails_loaded"), KEY)
        ruby("rails_loaded", "MoveToSfcindex.migrate(:down)")
        self.assertEqual(twins.spatial_indexes("rails_loaded"), GIST)

        ruby("rails_loaded", """ActiveRecord::Base.connection.add_index(
            :places, "sfc_key(ST_Point(lon, lat), 2)", name: "places_key")""")
        self.assertIn("places btree (sfc_key(st_point(lon, lat), 2))",
                      twins.spatial_indexes("rails_loaded"))
