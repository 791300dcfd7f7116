"""The marks of the nearest points, and requests that fail or come late."""

from selenium.webdriver.common.action_chains import ActionChains

from map_page import MARKS, TILES, MapPage, start_demo_of

WEST = [(f"west {i}", 52 + i / 10, 178) for i in range(5)]
EAST = [(f"east {i}", 52 + i / 10, -178) for i in range(5)]

# Holds back the next answer about the nearest points, until release() is called.
HOLD_AN_ANSWER = """
    const real = fetch;
    window.fetch = async (path, options) => {
        if (!path.startsWith('nearest')) return real(path, options);
        window.fetch = real;
        const response = await real(path, options), body = await response.json();
        await new Promise(resolve => window.release = resolve);
        return Object.assign(response, {json: async () => body});
    }"""
# Asks for a tile that does not exist in the place of each one of density.
SPOIL_TILES = """
    const real = fetch;
    window.fetch = (path, options) =>
        real(path.replace(/^density.*/, 'density/1/5/0.pbf'), options)"""


class RequestsTest(MapPage):
    @classmethod
    def setUpClass(cls):
        cls.address = start_demo_of(WEST + EAST, cls.addClassCleanup)
        super().setUpClass()

    def setUp(self):
        self.open(self.address)
        self.browser.execute_cdp_cmd("Network.enable", {})
        self.addCleanup(self.block)

    def block(self, *patterns):
        self.browser.execute_cdp_cmd("Network.setBlockedURLs", {"urls": patterns})

    def is_marked(self, place):
        return self.colors_round(MARKS, *place[1:]).get((0x4c, 0xc9, 0xf0), 0) > 20

    def wait_for_failure(self, cause):
        self.until(lambda: cause in self.text("failure"))

    def test_the_marks_stay_after_a_pan_across_the_antimeridian(self):
        self.go_to(52, 179, 6)
        self.click_at(*WEST[0][1:])
        self.wait_for("nearest", "west 4")
        # The pause leaves the map no momentum.
        ActionChains(self.browser).click_and_hold(self.element("#map")).move_by_offset(-10, 0) \
            .move_by_offset(-140, 0).pause(0.2).release().perform()
        self.assertLess(self.script("return map.getCenter().wrap().lng"), -170)
        self.until(lambda: self.is_marked(WEST[4]))
        for lon in (-179, 179 + 5 * 360):
            self.go_to(52, lon, 6)
            self.until(lambda: self.is_marked(WEST[4]))
        self.assertFalse(self.is_marked(EAST[4]))

    def test_a_late_answer_is_dropped(self):
        self.script(HOLD_AN_ANSWER)
        self.click_at(*WEST[0][1:])
        self.until(lambda: self.script("return 'release' in window"))
        self.click_at(*EAST[0][1:])
        self.wait_for("nearest", "east 4")
        self.script("release(); for (const _ of [1, 2]) await new Promise(requestAnimationFrame)")
        self.assertNotIn("west", self.text("nearest"))
        self.assertEqual([self.is_marked(WEST[4]), self.is_marked(EAST[4])], [False, True])
        self.assertEqual(self.text("failure"), "")

    def test_a_failed_search_is_shown_and_leaves_no_old_answer(self):
        self.click_at(*WEST[0][1:])
        self.wait_for("nearest", "west 4")
        self.block("*/nearest/*")
        self.click_at(*EAST[0][1:])
        self.wait_for_failure("Could not load nearest 5. The server does not answer.")
        self.assertNotIn("west", self.text("nearest"))
        self.until(lambda: not self.is_marked(WEST[4]))
        self.block()
        self.element("#retry").click()
        self.wait_for("nearest", "east 4")
        self.assertEqual(self.text("failure"), "")

    def test_failed_tiles_are_shown_and_can_be_had_again(self):
        self.block("*.pbf")
        self.go_to(52, 178, 9)
        self.wait_for_failure("Could not load places 9/")
        self.until(lambda: self.text("failure").count("Failed requests"))
        self.block()
        self.until(self.retried)
        self.assertTrue(self.colors_round(TILES, *WEST[0][1:]))

    def retried(self):
        """A request that was blocked may report its failure after the first click."""
        if self.text("failure"):
            self.element("#retry").click()
        return not self.text("failure") and self.script(
            "return !document.querySelector('.leaflet-tile:not(.leaflet-tile-loaded)')")

    def test_the_cause_that_the_server_gives_is_shown_while_it_matters(self):
        self.script(SPOIL_TILES)
        self.element("input[value=density]").click()
        self.wait_for_failure("PostgreSQL: ST_TileEnvelope: Invalid tile x value, 5.")
        self.element("input[value=places]").click()
        self.wait_for("failure", r"\A\Z")

    def test_a_failure_on_opening_is_shown(self):
        for path, label in (("summary.json", "the summary"), ("borders.json", "the borders")):
            with self.subTest(path):
                self.block(f"*/{path}")
                self.visit(self.address)
                self.wait_for_failure(f"Could not load {label}.")
                self.block()
                self.element("#retry").click()
                self.wait_for("count", "10 points")
                self.assertEqual(self.text("failure"), "")
