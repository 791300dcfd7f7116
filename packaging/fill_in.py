#!/usr/bin/env python3
"""Usage: packaging/fill_in.py TEMPLATE NAME=VALUE...

Prints the template with each @NAME@ replaced by its value, and @MAINTAINER@ by DEBFULLNAME and
DEBEMAIL. In a template of JSON, the names stand within strings.
"""

import json
import os
import re
import sys
import unicodedata
from pathlib import Path

DEFAULT_NAME = "Local build"
DEFAULT_ADDRESS = "root@localhost"


def setting(name: str) -> str:
    """A line break would start a field of its own in a control file."""
    value = os.environ.get(name, "").strip()
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in value):
        sys.exit(f"{name} must be one line of UTF-8 text, not {value!r}")
    return value


def maintainer() -> str:
    """As for Debian's own tools, DEBEMAIL may be "Name <address>", and DEBFULLNAME comes first."""
    name, address = setting("DEBFULLNAME"), setting("DEBEMAIL")
    if both := re.fullmatch(r"(.*?)\s*<(.*)>", address):
        name, address = name or both[1], both[2]
    if address and not re.fullmatch(r"[^\s<>@]+@[^\s<>@]+", address):
        sys.exit(f"DEBEMAIL must be an address such as name@example.org, not {address!r}")
    if re.search("[<>]", name):
        sys.exit(f"The maintainer's name {name!r} has < or >; give the address in DEBEMAIL")
    return f"{name or DEFAULT_NAME} <{address or DEFAULT_ADDRESS}>"


def main() -> None:
    template = Path(sys.argv[1])
    values = dict(argument.split("=", 1) for argument in sys.argv[2:])
    values["MAINTAINER"] = maintainer()
    if ".json" in template.suffixes:
        values = {name: json.dumps(value)[1:-1] for name, value in values.items()}
    text = re.sub("@([A-Z]+)@", lambda found: values[found[1]], template.read_text("utf-8"))
    sys.stdout.buffer.write(text.encode())


if __name__ == "__main__":
    main()
