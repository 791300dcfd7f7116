"""`make demo` and `make test` on a machine that has nothing, which a bare PATH stands for."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BASE_SYSTEM = ["bash", "env", "find", "getconf", "grep", "head", "make", "sed"]
DEBIAN_13 = 'printf "%s\\n" postgresql "  Depends: postgresql-17" "  Suggests: postgresql-doc"'


class RequirePackagesTest(unittest.TestCase):
    def make(self, target: str, **mocks: str) -> subprocess.CompletedProcess[str]:
        """Each mock is a program, given as one line of shell; `apt_` stands for `apt-`."""
        with tempfile.TemporaryDirectory() as path:
            for name in BASE_SYSTEM:
                Path(path, name).symlink_to(str(shutil.which(name)))
            for name, script in mocks.items():
                program = Path(path, name.replace("apt_", "apt-"))
                program.write_text(f"#!/bin/sh\n{script}\n")
                program.chmod(0o755)
            result = subprocess.run(["make", target], cwd=ROOT, env={"PATH": path}, text=True,
                                    capture_output=True)
        # No mock installs anything.
        self.assertNotEqual(result.returncode, 0)
        return result

    def test_without_apt_the_packages_are_named(self) -> None:
        result = self.make("demo")
        self.assertRegex(result.stderr, r"no apt-get.*\n +g\+\+\n +postgresql-server-dev-VERSION\n")

    def test_root_installs_them(self) -> None:
        result = self.make("test", id="echo 0", apt_get='echo apt-get "$@"', apt_cache=DEBIAN_13)
        self.assertRegex(result.stdout, "apt-get install .* postgresql-17 .* libgtest-dev")
        self.assertNotRegex(result.stdout, "apt-get install .* make")
        self.assertIn("does not see what was installed", result.stderr)

    def test_an_installed_server_decides_the_version(self) -> None:
        result = self.make("demo", id="echo 0", apt_get='echo apt-get "$@"', apt_cache=DEBIAN_13,
                           pg_config='[ "$1" = --version ] && echo PostgreSQL 16.4')
        self.assertRegex(result.stdout, "apt-get install .* postgresql-16-postgis-3")

    def test_a_user_goes_through_sudo(self) -> None:
        result = self.make("demo", id="echo 1000", apt_get="exit 1", sudo='echo sudo "$@"',
                           apt_cache=DEBIAN_13)
        self.assertRegex(result.stdout, "sudo .*apt-get install .* postgresql-17 ")

    def test_a_user_without_sudo_is_told(self) -> None:
        result = self.make("demo", id="echo 1000", apt_get="exit 1")
        self.assertIn("needs root or sudo", result.stderr)
