"""Usage: test/docs/run_examples.py PAGE.md...

Runs the ```sql blocks of each page in order, in one fresh database, and fails if any does.
A block that cannot run alone follows an HTML comment that names the test which runs it instead:

    <!-- Run by test/tap/replication.pl -->
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
DATABASE = "documentation_examples"
FENCE = re.compile(r"( *)(`{3,}) *(\w*)[^`]*")
LAST_COMMENT = re.compile(r"<!--((?:(?!-->).)*)-->\s*\Z", re.DOTALL)
TEST_FILE = re.compile(r"\b(?:test|sql)/[\w/.-]*\w")


class BadPage(Exception):
    """The message names the line and the cause."""


class Block(NamedTuple):
    first_line: int
    lines: list[str]
    run_by: list[str]


def sql_blocks(page: Path) -> Iterator[Block]:
    lines = page.read_text(encoding="utf-8").split("\n")
    numbered = enumerate(lines, start=1)
    for start, line in numbered:
        fence = FENCE.fullmatch(line)
        if not fence:
            continue
        indent, ticks, language = fence.groups()
        end = next((number for number, later in numbered if later.strip() == ticks), None)
        if end is None:
            raise BadPage(f"{page}:{start}: the block is never closed")
        if language.lower() == "sql":
            comment = LAST_COMMENT.search("\n".join(lines[:start - 1]))
            body = [text.removeprefix(indent) for text in lines[start:end - 1]]
            yield Block(start + 1, body, TEST_FILE.findall(comment[1]) if comment else [])


def script_of(page: Path, blocks: list[Block]) -> str:
    """The blocks to run, each on the lines it has in the page, so that errors name those."""
    lines: list[str] = []
    for block in blocks:
        for name in block.run_by:
            if not (ROOT / name).is_file():
                raise BadPage(f"{page}:{block.first_line}: there is no test {name}")
        if not block.run_by:
            lines += [""] * (block.first_line - 1 - len(lines)) + block.lines
    return "\n".join(lines)


def run_page(page: Path) -> int:
    """Returns the number of blocks that ran."""
    blocks = list(sql_blocks(page))
    script = script_of(page, blocks)
    if not script:
        return 0
    subprocess.run(["createdb", DATABASE], check=True)
    result = subprocess.run(
        ["psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file=-", DATABASE],
        input=script, encoding="utf-8", capture_output=True,
    )
    subprocess.run(["dropdb", "--force", DATABASE], check=True)
    if result.returncode != 0:
        raise BadPage(result.stderr.replace("psql:<stdin>", str(page)).strip())
    return sum(not block.run_by for block in blocks)


def main() -> None:
    failed = False
    total = 0
    for page in map(Path, sys.argv[1:]):
        try:
            count = run_page(page)
            total += count
            print(f"{page}: ok, {count} blocks", flush=True)
        except BadPage as error:
            failed = True
            print(f"{page}: FAILED\n{error}", flush=True)
    if failed or total == 0:
        sys.exit("Some examples failed." if failed else "There were no examples to run.")


if __name__ == "__main__":
    main()
