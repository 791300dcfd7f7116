"""How DEBFULLNAME and DEBEMAIL become the packages' maintainer."""

import json
import subprocess
import sys
import unittest
from pathlib import Path

PACKAGING = Path(__file__).resolve().parents[2] / "packaging"


def fill_in(**environment):
    return subprocess.run(
        [sys.executable, PACKAGING / "fill_in.py", PACKAGING / "META.json.in", "VERSION=1"],
        env=environment, capture_output=True, encoding="utf-8")


class MaintainerTest(unittest.TestCase):
    def test_each_part_has_a_default(self):
        for name, address, wanted in (
            ("", "", "Local build <root@localhost>"),
            ("GIS team", "", "GIS team <root@localhost>"),
            ("", "gis@example.org", "Local build <gis@example.org>"),
            ("", "Équipe SIG <gis@example.org>", "Équipe SIG <gis@example.org>"),
            ("GIS team", "Other <gis@example.org>", "GIS team <gis@example.org>"),
        ):
            with self.subTest(name=name, address=address):
                meta = json.loads(fill_in(DEBFULLNAME=name, DEBEMAIL=address).stdout)
                self.assertEqual(meta["maintainer"], wanted)

    def test_a_bad_value_is_named(self):
        for variable, value, cause in (
            ("DEBFULLNAME", "GIS team\nEssential: yes", "one line"),
            ("DEBFULLNAME", "\udce9quipe", "UTF-8"),
            ("DEBFULLNAME", "GIS team <gis@example.org>", "give the address in DEBEMAIL"),
            ("DEBEMAIL", "gis at example.org", "must be an address"),
        ):
            with self.subTest(cause):
                result = fill_in(**{variable: value})
                self.assertEqual((result.returncode, result.stdout), (1, ""))
                self.assertIn(repr(value), result.stderr)
                self.assertIn(cause, result.stderr)
