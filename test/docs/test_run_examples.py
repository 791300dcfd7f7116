"""The runner of the examples must notice a page that is wrong. Needs a cluster."""

import tempfile
import unittest
from pathlib import Path

from run_examples import BadPage, run_page

GOOD = "```sql\nCREATE TABLE t ();\n```\n"
BAD = "```sql\nSELECT 1 / 0;\n```\n"


def run_text(text: str) -> int:
    with tempfile.TemporaryDirectory() as directory:
        page = Path(directory, "page.md")
        page.write_text(text)
        return run_page(page)


class RunExamplesTest(unittest.TestCase):
    def test_blocks_share_a_database_and_pages_do_not(self) -> None:
        page = GOOD + "```text\nnot SQL\n```\n1. Then:\n   ```sql\n   TABLE t;\n   ```\n"
        self.assertEqual([run_text(page), run_text(page)], [2, 2])

    def test_a_failure_names_its_line(self) -> None:
        with self.assertRaisesRegex(BadPage, "page.md:6: ERROR: +division by zero"):
            run_text(GOOD + "<!-- a remark -->\n" + BAD)

    def test_a_comment_hands_over_only_the_next_block(self) -> None:
        page = "<!-- Run by sql/setup.sql. -->\n\n" + BAD + GOOD
        self.assertEqual(run_text(page), 1)

    def test_the_named_test_must_exist(self) -> None:
        with self.assertRaisesRegex(BadPage, "there is no test test/tap/absent.pl"):
            run_text("<!-- test/tap/absent.pl -->\n" + GOOD)

    def test_a_block_must_be_closed(self) -> None:
        with self.assertRaisesRegex(BadPage, "page.md:1: the block is never closed"):
            run_text("```sql\nSELECT 1;\n")
