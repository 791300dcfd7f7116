"""Usage: test/docs/run_examples.py PAGE.md...

Runs the ```sql blocks of each page in order, in one fresh database, and fails if any does.

A ```text block that follows one, with only blank lines between, is its output: all that psql
prints for the block, without command tags and counts of rows. It must be what the server gives.

A block that cannot run alone follows an HTML comment that names the test which runs it instead.
One that makes vector tiles says so, and is left out where PostGIS was built without them:

    <!-- Run by test/tap/replication.pl -->
    <!-- Needs ST_AsMVTGeom -->
"""

import difflib
import functools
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
NEEDS_TILES = "Needs ST_AsMVTGeom"
# psql prints this before the output of each block.
SEPARATOR = "==next-block=="
PLAN_HEADING = re.compile(r"^ *QUERY PLAN *\n-+\n", re.MULTILINE)
WHOLE_ROWS = re.compile(r"(actual rows=\d+)\.00\b")


class BadPage(Exception):
    """The message names the line and the cause."""


class Block(NamedTuple):
    language: str
    first_line: int
    lines: list[str]
    before: str  # the page's text since the block before


class Example(NamedTuple):
    sql: Block
    output: Block | None
    comment: str


class Outcome(NamedTuple):
    ran: int
    compared: int
    left_out: list[int]  # the first lines of the blocks that need vector tiles


def blocks_of(page: Path) -> Iterator[Block]:
    lines = page.read_text(encoding="utf-8").split("\n")
    numbered = enumerate(lines, start=1)
    last_end = 0
    for start, line in numbered:
        fence = FENCE.fullmatch(line)
        if not fence:
            continue
        indent, ticks, language = fence.groups()
        end = next((number for number, later in numbered if later.strip() == ticks), None)
        if end is None:
            raise BadPage(f"{page}:{start}: the block is never closed")
        body = [text.removeprefix(indent) for text in lines[start:end - 1]]
        yield Block(language.lower(), start + 1, body, "\n".join(lines[last_end:start - 1]))
        last_end = end


def examples_of(page: Path) -> Iterator[Example]:
    """Those that no other test runs."""
    blocks = list(blocks_of(page))
    for block, following in zip(blocks, [*blocks[1:], None]):
        if block.language != "sql":
            continue
        is_output = following and following.language == "text" and not following.before.strip()
        found = LAST_COMMENT.search(block.before)
        comment = found[1] if found else ""
        run_by = TEST_FILE.findall(comment)
        for name in run_by:
            if not (ROOT / name).is_file():
                raise BadPage(f"{page}:{block.first_line}: there is no test {name}")
        if not run_by:
            yield Example(block, following if is_output else None, comment)
        elif is_output:
            raise BadPage(f"{page}:{block.first_line}: nothing checks this block's output")


def script_of(examples: list[Example]) -> str:
    """Each block is on the lines that it has in the page, so that errors name those."""
    lines: list[str] = []
    for example in examples:
        lines += [""] * (example.sql.first_line - 2 - len(lines))
        lines += [f"\\echo {SEPARATOR}", *example.sql.lines]
    return "\n".join(lines)


def run_script(script: str) -> subprocess.CompletedProcess[str]:
    subprocess.run(["createdb", DATABASE], check=True)
    result = subprocess.run(
        ["psql", "--no-psqlrc", "--quiet", "--pset=footer=off", "--set=ON_ERROR_STOP=1",
         "--file=-", DATABASE],
        input=script, encoding="utf-8", capture_output=True,
    )
    subprocess.run(["dropdb", "--force", DATABASE], check=True)
    return result


@functools.cache
def server_makes_tiles() -> bool:
    """Only PostGIS's own word counts as a no. Any other failure is left for the page to meet."""
    probe = "CREATE EXTENSION postgis; SELECT ST_AsMVTGeom('POINT(1 1)', 'BOX(0 0,2 2)');"
    return "protobuf" not in run_script(probe).stderr


def comparable(output: str) -> list[str]:
    """Drops spaces at the ends of lines, the heading of a plan, and the .00 that 18 puts in one."""
    output = WHOLE_ROWS.sub(r"\1", PLAN_HEADING.sub("", output))
    return [line.rstrip() for line in output.rstrip().splitlines()]


def difference(shown: str, given: str) -> str:
    """Is empty if the page shows what the server gave."""
    return "\n".join(difflib.unified_diff(comparable(shown), comparable(given),
                                          "the page", "the server", lineterm=""))


def run_page(page: Path) -> Outcome:
    every = list(examples_of(page))
    left_out = [each for each in every if NEEDS_TILES in each.comment and not server_makes_tiles()]
    examples = [each for each in every if each not in left_out]
    outputs: list[str] = []
    if examples:
        result = run_script(script_of(examples))
        if result.returncode != 0:
            raise BadPage(result.stderr.replace("psql:<stdin>", str(page)).strip())
        outputs = result.stdout.split(f"{SEPARATOR}\n")[1:]

    pairs = [(each.output, given)
             for each, given in zip(examples, outputs, strict=True) if each.output]
    faults = [f"{page}:{shown.first_line}: the output differs\n{lines}"
              for shown, given in pairs if (lines := difference("\n".join(shown.lines), given))]
    if faults:
        raise BadPage("\n".join(faults))
    return Outcome(len(examples), len(pairs), [each.sql.first_line for each in left_out])


def summary(page: Path, outcome: Outcome) -> str:
    return "\n".join([
        f"{page}: ok, {outcome.ran} blocks run, {outcome.compared} outputs compared",
        *(f"{page}:{line}: left out, as this server's PostGIS has no working ST_AsMVTGeom"
          for line in outcome.left_out)])


def main() -> None:
    failed = False
    total = 0
    for page in map(Path, sys.argv[1:]):
        try:
            outcome = run_page(page)
            total += outcome.ran
            print(summary(page, outcome), flush=True)
        except BadPage as error:
            failed = True
            print(f"{page}: FAILED\n{error}", flush=True)
    if failed or total == 0:
        sys.exit("Some examples failed." if failed else "There were no examples to run.")


if __name__ == "__main__":
    main()
