"""Small files of points, for the tests of the map and of its loader."""

import json
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "demo"))
from spots import Spot  # noqa: E402

SPOTS = [Spot("Tromsø", 18.95, 69.65), Spot('The "Pass", l\'Île', -70.5, -33.25)]


def geojson(spots, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": [
        {"type": "Feature", "properties": {"Name": name},
         "geometry": {"type": "Point", "coordinates": [lon, lat]}} for name, lon, lat in spots]})


class WithFiles(unittest.TestCase):
    def file(self, content, name="places"):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        path = Path(directory.name, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
