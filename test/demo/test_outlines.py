"""Real outlines, invalid ones included, against a copy without an index. Needs a cluster."""

import sys
import unittest
from pathlib import Path

import psycopg

sys.path.append(str(Path(__file__).resolve().parents[2] / "demo"))
from outlines import countries  # noqa: E402

# Points anywhere, and points on or just beside vertices, where the outlines must give way.
SETUP = """
    CREATE TABLE indexed AS SELECT name, g, g::geography AS geog FROM plain;
    CREATE INDEX ON indexed (sfc_key(g));
    CREATE INDEX ON indexed (sfc_key(geog));
    SELECT setseed(0.5);
    CREATE TABLE spots AS SELECT row_number() OVER () AS id, p FROM (
        SELECT ST_Point(360 * random() - 180, 140 * random() - 60, 4326)
        FROM generate_series(1, 300)
        UNION ALL SELECT ST_Translate(geom, step * (random() - 0.5), step * (random() - 0.5))
        FROM (SELECT geom, (ARRAY[0, 1e-7, 1e-3, 0.3])[1 + floor(4 * random())] AS step
              FROM plain, ST_DumpPoints(g) WHERE random() < 0.0007) vertices) points (p);
    ANALYZE"""


class OutlinesTest(unittest.TestCase):
    def test_lookups_agree_with_postgis(self):
        with psycopg.connect("options='-c jit=off -c client_min_messages=warning'") as db:
            db.execute("CREATE EXTENSION sfcindex_postgis CASCADE")
            db.execute("CREATE TABLE plain (name text, g geometry)")
            with db.cursor().copy("COPY plain FROM STDIN") as copy:
                for row in countries():
                    copy.write_row(row)
            db.execute(SETUP)
            [(invalid,)] = db.execute("SELECT count(*) FROM plain WHERE NOT ST_IsValid(g)")
            self.assertGreater(invalid, 40)

            for test in ("ST_Contains(g, p)", "ST_DWithin(g, p, 0.01)",
                         "ST_Intersects(g, ST_Expand(p, 1e-4)) AND s.id % 4 = 0",
                         "ST_Intersects(geog, p::geography) AND s.id % 8 = 0"):
                with self.subTest(test):
                    self.compare(db, test)
            db.rollback()

    def compare(self, db, test):
        pairs = f"SELECT s.id, name FROM spots s, LATERAL (SELECT name FROM {{}} WHERE {test} " \
                "OFFSET 0) c"
        db.execute("SET enable_seqscan = off")
        got = db.execute(pairs.format("indexed")).fetchall()
        [([plan],)] = db.execute("EXPLAIN (ANALYZE, FORMAT JSON) " + pairs.format("indexed"))
        scan = plan["Plan"]["Plans"][1]
        while "Plans" in scan:
            scan = scan["Plans"][0]
        self.assertGreater(len(got), 20)
        self.assertLess(scan["Rows Rechecked"], scan["Actual Loops"] * 1.5)

        # With the outline on the outer side, PostGIS reads each only once.
        db.execute("SET enable_seqscan = on; SET sfcindex.enable_scan = off")
        wanted = db.execute(f"""
            SELECT s.id, name FROM indexed, LATERAL (SELECT id FROM spots s WHERE {test} OFFSET 0) s
            """).fetchall()
        db.execute("RESET sfcindex.enable_scan")
        self.assertCountEqual(got, wanted)
