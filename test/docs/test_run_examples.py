"""The runner of the examples must notice a page that is wrong. Needs a cluster."""

import tempfile
import unittest
from pathlib import Path
from unittest import mock

from run_examples import BadPage, Outcome, difference, run_page, summary

GOOD = "```sql\nCREATE TABLE t ();\n```\n"
BAD = "```sql\nSELECT 1 / 0;\n```\n"
ANSWER = "```sql\nCREATE TEMP TABLE u ();\nSELECT 6 * 7 AS n UNION ALL SELECT 1;\n```\n\n"
TILE = """```sql
CREATE EXTENSION postgis;
SELECT ST_AsMVTGeom(ST_Point(3, 4), ST_MakeEnvelope(0, 0, 8, 8));
```
"""
NEEDS_TILES = "<!-- Needs ST_AsMVTGeom -->\n"


def output(*lines: str) -> str:
    return "\n".join(["```text", *lines, "```\n"])


def run_text(text: str) -> Outcome:
    with tempfile.TemporaryDirectory() as directory:
        page = Path(directory, "page.md")
        page.write_text(text)
        return run_page(page)


class RunExamplesTest(unittest.TestCase):
    def test_blocks_share_a_database_and_pages_do_not(self) -> None:
        page = GOOD + "```sh\nnot SQL\n```\n1. Then:\n   ```sql\n   TABLE t;\n   ```\n"
        self.assertEqual([run_text(page).ran, run_text(page).ran], [2, 2])

    def test_a_failure_names_its_line(self) -> None:
        with self.assertRaisesRegex(BadPage, "page.md:6: ERROR: +division by zero"):
            run_text(GOOD + "<!-- a remark -->\n" + BAD)

    def test_a_comment_hands_over_only_the_next_block(self) -> None:
        page = "<!-- Run by sql/setup.sql. -->\n\n" + BAD + GOOD
        self.assertEqual(run_text(page).ran, 1)

    def test_the_named_test_must_exist(self) -> None:
        with self.assertRaisesRegex(BadPage, "there is no test test/tap/absent.pl"):
            run_text("<!-- test/tap/absent.pl -->\n" + GOOD)

    def test_a_block_must_be_closed(self) -> None:
        with self.assertRaisesRegex(BadPage, "page.md:1: the block is never closed"):
            run_text("```sql\nSELECT 1;\n")


class OutputTest(unittest.TestCase):
    def test_each_output_is_compared_with_its_own_block(self) -> None:
        page = ("```sql\nSELECT 'not shown';\n```\n" + ANSWER + output(" n", "----", " 42", "  1")
                + "```sql\nSELECT 2 AS m;\n```\n" + output(" m", "---", " 2"))
        self.assertEqual(run_text(page), Outcome(ran=3, compared=2, left_out=[]))

    def test_a_wrong_output_names_its_line_and_both_values(self) -> None:
        with self.assertRaisesRegex(BadPage, r"(?s)page.md:7: the output differs.*- 41\n\+ 42"):
            run_text(ANSWER + output(" n", "----", " 41", "  1"))

    def test_rows_and_headings_count(self) -> None:
        for lines in ([" n", "----", " 42"], [" n", "----", " 42", "  1", "  1"],
                      [" n", "----", "  1", " 42"], [" m", "----", " 42", "  1"], []):
            with self.subTest(lines), self.assertRaisesRegex(BadPage, "the output differs"):
                run_text(ANSWER + output(*lines))

    def test_text_after_prose_is_not_output(self) -> None:
        self.assertEqual(run_text(ANSWER + "A formula:\n" + output("x + y")).compared, 0)

    def test_a_block_that_is_not_run_may_show_no_output(self) -> None:
        with self.assertRaisesRegex(BadPage, "page.md:3: nothing checks this block's output"):
            run_text("<!-- Run by sql/setup.sql -->\n" + ANSWER + output("anything"))

    def test_a_plan_is_the_same_on_every_server(self) -> None:
        plan = "   QUERY PLAN   \n-----------\n Result (actual rows={} loops=1)\n\n"
        shown = " Result (actual rows=1 loops=1)"
        self.assertEqual([bool(difference(shown, plan.format(rows)))
                          for rows in ("1", "1.00", "1.50", "2.00", "100")],
                         [False, False, True, True, True])


class VectorTilesTest(unittest.TestCase):
    def test_only_marked_blocks_are_left_out_and_the_summary_says_so(self) -> None:
        with mock.patch("run_examples.server_makes_tiles", return_value=False):
            outcome = run_text(NEEDS_TILES + BAD + output("unseen") + GOOD)
        self.assertEqual(outcome, Outcome(ran=1, compared=0, left_out=[3]))
        self.assertRegex(summary(Path("page.md"), outcome), "page.md:3: left out.*ST_AsMVTGeom")

    def test_a_block_is_left_out_just_if_this_server_cannot_run_it(self) -> None:
        try:
            expected = run_text(TILE)
        except BadPage:
            expected = Outcome(ran=0, compared=0, left_out=[3])
        self.assertEqual(run_text(NEEDS_TILES + TILE), expected)
