"""What scripts/test-server says when it cannot start."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/test-server"


class RefusalTest(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.keep = Path(directory.name, "keep")
        self.programs = Path(directory.name, "bin")
        self.programs.mkdir()
        for name in ("bash", "dirname", "realpath", "mkdir", "ls"):
            (self.programs / name).symlink_to(shutil.which(name))

    def refusal(self, major):
        result = subprocess.run([SCRIPT, major], capture_output=True, text=True,
                                env={"PATH": self.programs, "KEEP": self.keep})
        self.assertEqual(result.returncode, 1)
        return result.stderr

    def test_a_version_must_be_named(self):
        self.assertIn("make test-server PG=18", self.refusal(""))

    def test_a_missing_micromamba_is_named(self):
        self.assertRegex(self.refusal("18"), "micromamba is missing.* Install ")
        self.assertFalse(self.keep.exists())

    def test_a_directory_with_other_files_is_left_alone(self):
        (self.programs / "micromamba").symlink_to(shutil.which("false"))
        precious = self.keep / "pg18/server"
        precious.mkdir(parents=True)
        self.assertIn("neither empty nor made by this script", self.refusal("18"))
        self.assertTrue(precious.exists())
