#!/usr/bin/env python3
"""Usage: demo/load_places.py [GEONAMES_DUMP]

Makes the table of demo/places.sql in the database that psql connects to. The default dump has
the world's towns of 15,000 people or more, from GeoNames (CC BY 4.0).
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from geonames import BadDump, read_places

DEFAULT_DUMP = Path("/usr/share/libtimezonemap/ui/cities15000.txt")
PSQL = ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--pset=pager=off"]


def load_places(dump: Path) -> None:
    """Reads the whole dump first, so that a bad one leaves the database as it was."""
    script = Path(__file__).with_name("places.sql")
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as rows:
        csv.writer(rows, quoting=csv.QUOTE_NONNUMERIC).writerows(read_places(dump))
        rows.seek(0)
        subprocess.run([*PSQL, "--single-transaction", f"--file={script}"], stdin=rows, check=True)


def main() -> None:
    if len(sys.argv) > 2:
        sys.exit(__doc__)
    try:
        load_places(Path(sys.argv[1]) if any(sys.argv[1:]) else DEFAULT_DUMP)
    except (BadDump, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
