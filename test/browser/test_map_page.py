"""The map of made-up points, as a person would use it."""

import math
import os
import re

from map_page import DESKTOP, PHONE, PHONE_ON_ITS_SIDE, TILES, MapPage, start_demo


class ManyPointsTest(MapPage):
    @classmethod
    def setUpClass(cls):
        cls.address = start_demo(f"ROWS={os.environ.get('ROWS') or 300_000}", cls.addClassCleanup)
        super().setUpClass()

    def painted_at(self, lat, lon, zoom, layer):
        self.go_to(lat, lon, zoom)
        self.wait_for("queries", rf"{layer} {zoom}/\d+/\d+ [\d.]+ ms")
        return self.colors(TILES, 0, 0, *DESKTOP)

    def test_from_the_world_to_a_street(self):
        self.open(self.address)
        self.wait_for("count", r"\d+,\d{3} points")
        self.wait_for("queries", "density")
        self.assertGreater(sum(self.painted_at(-17.8, 180, 6, "density").values()), 200)
        self.assertGreater(sum(self.painted_at(48.8584, 2.35, 13, "places").values()), 200)
        self.click_at(48.8584, 2.35)
        self.wait_for("nearest", r"\A(Paris[^\n]* m\n?){5}\Z")
        self.wait_for("queries", r"nearest 5 [\d.]+ ms")
        self.picture("map-street")

        self.assertGreater(sum(self.painted_at(44, 16, 4, "density").values()), 50_000)
        self.picture("map")
        self.assertEqual(self.browser.get_log("browser"), [])
        fetched = self.script("return performance.getEntriesByType('resource').map(e => e.name)")
        self.assertEqual([name for name in fetched if not name.startswith(self.address)], [])

    def test_the_legend_follows_the_layer(self):
        self.open(self.address)
        self.go_to(48.85, 2.35, 10)
        self.wait_for("legend", r"(?s)\ADensity, in points per km².*Zoom 10 shows density")
        self.go_to(48.85, 2.35, 11)
        self.wait_for("legend", r"(?s)\APoints\n.*Zoom 11 shows points")
        self.element("input[value=density]").click()
        self.wait_for("legend", r"\ADensity, in points per km²\n[^a-z]*\Z")
        self.wait_for("queries", r"\Adensity 11/")

    def test_the_legend_gives_the_colour_of_a_density(self):
        """The style of the tiles, against the ramp's colour above each number."""
        self.open(self.address)
        ramp = re.findall(r"rgb\(.*?\)", self.element("#ramp").value_of_css_property("background"))
        box = self.box("#ramp")
        labels = self.text("ticks").split()
        self.assertEqual(labels, ["≤0.0001", "0.01", "1", "≥100"])
        for number, label in enumerate(labels, start=1):
            share = (self.box(f"#ticks :nth-child({number})")["x"] - box["x"]) / box["width"]
            color = self.script("""
                let style;
                map.eachLayer(layer => style ??= layer.options.vectorTileLayerStyles?.density);
                const color = style({per_km2: args[0]}).fillColor;
                return Object.assign(new Option().style, {color}).color
                """, float(label.strip("≤≥")))
            self.assertEqual(color, ramp[round(share * (len(ramp) - 1))])

    def test_on_a_phone_the_panel_leaves_the_map_free(self):
        for name, screen in (("upright", PHONE), ("sideways", PHONE_ON_ITS_SIDE)):
            with self.subTest(name):
                self.open(self.address, screen)
                self.picture(f"map-phone-{name}")
                area, panel = self.box("#map"), self.box("aside")
                self.assertTrue(panel["top"] >= area["bottom"] or panel["left"] >= area["right"])
                self.assertGreater(area["width"] * area["height"], 0.6 * math.prod(screen))
                self.assertLessEqual(panel["right"], screen[0])
                self.assertLessEqual(self.box("#legend")["bottom"], screen[1])

                self.go_to(48.8584, 2.35, 13)
                self.click_at(48.8584, 2.35)
                self.wait_for("nearest", "Paris")
                answer = self.box("#nearest")
                self.assertTrue(panel["top"] <= answer["top"] < answer["bottom"] <= screen[1])
