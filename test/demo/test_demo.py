"""The demo, on its own data and on dumps as people have them. Needs a cluster."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NAMES = ["Tromsø", 'The "Pass", l\'Île', "back\\slash\\N", "\\.", "'); DROP TABLE places; --", ""]


def line(name: str = "Town", lat: str = "69.5", lon: str = "-18.25", population: str = "7") -> str:
    fields = ["1", name, "", "", lat, lon, "P", "PPL", "NO", *[""] * 5, population, *[""] * 4]
    return "\t".join(fields) + "\n"


DUMP = "".join(map(line, NAMES))


class DemoTest(unittest.TestCase):
    def setUp(self) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)
        subprocess.run(["createdb", "demo_test"], check=True)
        self.addCleanup(subprocess.check_call, ["dropdb", "demo_test"])

    def call(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        environment = {**os.environ, "PGDATABASE": "demo_test", "MAKEFLAGS": ""}
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")

    def load(self, content: bytes) -> subprocess.CompletedProcess[str]:
        self.call("psql", "-Xc", "DROP TABLE IF EXISTS places")
        dump = self.directory / "dump.txt"
        dump.write_bytes(content)
        return self.call(ROOT / "demo/load_places.py", dump)

    def zipped(self, files: dict[str, str]) -> bytes:
        path = self.directory / "dump.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        return path.read_bytes()

    def test_every_form_of_a_dump_loads_the_same_rows(self) -> None:
        forms = {
            "plain": DUMP.encode(),
            "CRLF": DUMP.replace("\n", "\r\n").encode(),
            "CR": DUMP.replace("\n", "\r").encode(),
            "no last newline": DUMP[:-1].encode(),
            "byte-order mark": DUMP.encode("utf-8-sig"),
            "UTF-16": DUMP.encode("utf-16"),
            "blank lines": DUMP.replace("\n", "\n\n \t\n").encode(),
            "padded numbers": DUMP.replace("69.5", " 69.5\N{NO-BREAK SPACE}").encode(),
            "zip": self.zipped({"readme.txt": "About", "NO.txt": DUMP}),
        }
        query = "SELECT json_agg(json_build_array(name, country, population, lon, lat)) FROM places"
        for form, content in forms.items():
            with self.subTest(form):
                result = self.load(content)
                self.assertEqual(result.returncode, 0, result.stderr)
                rows = json.loads(self.call("psql", "-XAtc", query).stdout)
                self.assertCountEqual(rows, [[name, "NO", 7, -18.25, 69.5] for name in NAMES])

    def test_a_bad_dump_gets_the_line_and_the_cause(self) -> None:
        def third(text: str) -> bytes:
            return (line() + "\n" + text).encode("latin-1")

        messages = {
            third("1,Town,69.5,18\n"): "line 3: expected 19 fields between tabs, found 1",
            third(line()[:-1] + "\tx\n"): "line 3: expected 19 fields between tabs, found 20",
            third(line(lat="122.4")): "line 3: latitude 122.4 is not between -90 and 90",
            third(line(lon="-181")): "line 3: longitude -181 is not between -180 and 180",
            third(line(lat="69,5")): "line 3: latitude '69,5' is not a number",
            third(line(lon="NaN")): "line 3: longitude 'NaN' is not a number",
            third(line(population="1.234")): "line 3: population '1.234' is not a whole number",
            third("geonameid" + line()[1:]): "line 3: id 'geonameid' is not a whole number",
            third(line("Tromsø")): "line 3: the text is not UTF-8",
            third(line("a\0b")): "line 3: there is a zero byte",
            b"\n": "there are no places",
            b"PK\3\4 cut short": "not a zip file",
            self.zipped({"a.txt": DUMP, "b.txt": DUMP}): "one file in the archive, found 2",
        }
        for content, message in messages.items():
            with self.subTest(message):
                result = self.load(content)
                self.assertEqual(result.returncode, 1)
                self.assertRegex(result.stderr, rf"\A\S*dump.txt.*{re.escape(message)}.*\n\Z")

    def test_a_missing_dump_is_named(self) -> None:
        result = self.call(ROOT / "demo/run", "absent.txt")
        self.assertEqual(result.returncode, 1)
        self.assertEqual(result.stderr, "absent.txt: No such file or directory\n")

    def test_make_passes_on_any_file_name(self) -> None:
        dump = self.directory / "-it's \"$(error no)\" `false`; #% é\\.txt"
        dump.write_text(line("Only Town"))
        result = self.call("make", "-C", ROOT, "demo", f"PLACES={dump}")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("Only Town", result.stdout)
        self.assertNotIn("Left out", result.stdout)

    def test_without_npm_the_outlines_are_left_out(self) -> None:
        # A copy has no packages in the build/npm beside it.
        demo = shutil.copytree(ROOT / "demo", self.directory / "demo")
        dump, npm = self.directory / "dump.txt", self.directory / "npm"
        dump.write_text(line("Only Town"))
        npm.write_text('#!/bin/sh\necho "ECONNREFUSED with $*" >&2; exit 1\n')
        npm.chmod(0o755)
        result = self.call("env", f"PATH={self.directory}:{os.environ['PATH']}", demo / "run", dump)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        shown, left_out = result.stdout.split("\nLeft out\n")
        self.assertRegex(shown, r"(?s)Only Town.*The same ST_DWithin.*Execution Time")
        self.assertRegex(left_out, r"(?s)- Outlines.*- Reverse lookup.*"
                                   r"could not fetch world-atlas.*ECONNREFUSED.*--fetch-retries=0")

        result = self.call("env", "PATH=/nonexistent", sys.executable, demo / "outlines.py")
        self.assertRegex(result.stderr, r"\Anpm, which fetches world-atlas\S+ is not installed\n\Z")

    def test_the_queries_find_the_known_places_through_the_index(self) -> None:
        result = self.call(ROOT / "demo/run")
        self.assertEqual(result.returncode, 0, result.stderr)
        parts = re.split(r"^(.+)\n=+$", result.stdout, flags=re.MULTILINE)
        steps = {title.split(":")[0]: text for title, text in zip(parts[1::2], parts[2::2])}
        expected = {
            "Radius": ["Paris", "places_cell"],
            "Box": ["Suva", "Apia", "places_cell"],
            "Polygon": ["Palermo", "Messina", "places_cell"],
            "Nearest": ["Longyearbyen", "places_cell"],
            "Join": ["Shanghai", "places_cell"],
            "Aggregation": ["Mexico City", "Tokyo"],
            "ST_DWithin on GiST": ["gist_index"],
            "The same ST_DWithin on the B-tree": ["btree_index"],
            "Reverse lookup": ["United States of America", "India", "SfcJoin"],
        }
        for title, words in expected.items():
            for word in [*words, "Execution Time"]:
                self.assertIn(word, steps[title])
        on_gist, on_btree = (
            re.findall(r"^ +\d+ \| +\d+$", text, re.MULTILINE)
            for title, text in steps.items() if "ST_DWithin" in title
        )
        self.assertEqual(len(on_gist), 1)
        self.assertEqual(on_gist, on_btree)
