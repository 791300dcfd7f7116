"""The map opens on a small file's points, wherever they are."""

from map_page import DESKTOP, PHONE, TILES, MapPage, start_demo_of


class SmallFilesTest(MapPage):
    def check_opening(self, name, on_map, others=()):
        """Returns the degrees of longitude that a desktop shows."""
        address = start_demo_of([*on_map, *others], self.addCleanup)
        for kind, screen in (("phone", PHONE), ("desktop", DESKTOP)):
            self.open(address, screen)
            self.picture(f"map-{name}-{kind}")
            for place, lat, lon in on_map:
                bright = sum(count for color, count in self.colors_round(TILES, lat, lon).items()
                             if sum(color) > 500)
                self.assertGreater(bright, 35, f"{place} on a {kind}")
        return self.script("return map.getBounds().getEast() - map.getBounds().getWest()")

    def test_points_all_over_the_world(self):
        self.check_opening("world", [("Lima", -12, -77), ("<b>Oslo</b>", 60, 10.7),
                                     ("Perth", -32, 116), ("Seoul", 37.5, 127)])
        self.assertIn("Every zoom shows points", self.text("legend"))
        self.assertEqual(self.text("notes"), "")
        self.click_at(60, 10.7)
        self.wait_for("nearest", r"\A<b>Oslo</b> ")

    def test_points_on_both_sides_of_the_antimeridian(self):
        span = self.check_opening("aleutians", [("Attu", 52.9, 173.2), ("Kiska", 52, 177.5),
                                                ("Adak", 51.9, -176.7), ("Atka", 52.2, -174.2)])
        self.assertLess(span, 30)

    def test_points_beyond_the_edge_and_without_a_position(self):
        span = self.check_opening("arctic", [("Alert", 82.5, -62.3), ("Eureka", 80, -85.9)],
                                  [("Pole", 90, 0), ("Floe", 88, 120), ("Lost", "", "")])
        self.assertLess(span, 100)
        self.assertEqual(self.text("notes").split("\n"), [
            "Skipped 1 line without a position (line 6).",
            "2 points lie beyond the map's northern edge, at 85.05° N."])
        self.click_at(82.5, -62.3)
        self.wait_for("nearest", r"Pole \(beyond the edge\)")

    def test_no_point_on_the_map(self):
        self.open(start_demo_of([("Pole", -90, 0)], self.addCleanup))
        self.assertEqual(self.text("count"), "1 point")
        self.assertEqual(self.text("notes"),
                         "1 point lies beyond the map's southern edge, at 85.05° S.")
        self.click_at(0, 0)
        self.wait_for("nearest", "Pole")
