"""Opens a text file, in the encoding that it is marked with, zipped or not."""

import codecs
import io
import re
import zipfile
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO

# What decoding with "surrogateescape" makes of bytes that are not valid.
UNDECODED = re.compile("[\udc80-\udcff]")
# The mark of UTF-32 begins with that of UTF-16, so it comes first.
MARKED_ENCODINGS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
WORKBOOK = "this is a workbook or another office document; save it as CSV"
CONVERT = "convert it with ogr2ogr -f GeoJSON"
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": WORKBOOK,
    b"SQLite format 3\0": f"this is a GeoPackage or another SQLite database; {CONVERT}",
    b"\0\0\x27\x0a": f"this is a shapefile; {CONVERT}",
    b"fgb\3": f"this is FlatGeobuf; {CONVERT}",
    b"PAR1\x15": "this is Parquet; export it as CSV",
    b"\x1f\x8b": "this is compressed with gzip; unpack it with gunzip",
}


class NotText(Exception):
    """The message says what the file is instead."""


def only_member(archive: zipfile.ZipFile) -> str:
    """Passes over folders, GeoNames' readme, and the hidden files that macOS adds."""
    names = [name for name in archive.namelist()
             if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")
             and PurePosixPath(name).name.lower() != "readme.txt"]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise NotText(WORKBOOK)
    if any(name.lower().endswith(".shp") for name in names):
        raise NotText(f"this is a zipped shapefile; unpack it and {CONVERT}")
    if len(names) != 1:
        raise NotText(f"expected one file in the archive, found {len(names)}: {names[:5]}")
    return names[0]


def open_text(path: Path, stack: ExitStack) -> IO[str]:
    """The text of the file, or of the one file in it if it is a zip archive."""
    raw = stack.enter_context(path.open("rb"))
    source: IO[bytes] = raw
    start = raw.peek(16)
    if start.startswith(b"PK\3\4"):
        archive = stack.enter_context(zipfile.ZipFile(raw))
        source = stack.enter_context(archive.open(only_member(archive)))
        start = source.read(16)
        source.seek(0)
    for mark, cause in OTHER_FORMATS.items():
        if start.startswith(mark):
            raise NotText(cause)
    encoding = next(
        (name for marks, name in MARKED_ENCODINGS.items() if start.startswith(marks)), "utf-8"
    )
    return stack.enter_context(io.TextIOWrapper(source, encoding, errors="surrogateescape"))
