"""Runs `make demo-map`, and uses its page in headless Chromium as a person would."""

import os
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1280,860"]
PAINTED_PIXELS = """
    return [...document.querySelectorAll('canvas.leaflet-tile')].reduce((sum, tile) =>
        sum + tile.getContext('2d').getImageData(0, 0, tile.width, tile.height).data
            .filter((value, i) => i % 4 === 3 && value > 0).length, 0)"""
IS_AT_REST = "return Object.values(layers).every(layer => !layer._map || !layer.isLoading())"


class MapPageTest(unittest.TestCase):
    def setUp(self):
        # A shell's background jobs ignore Ctrl-C, and the demo would inherit that and never stop.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        demo = subprocess.Popen(
            ["make", "-s", "demo-map", "PORT=0", f"ROWS={os.environ.get('ROWS') or 300_000}"],
            cwd=ROOT, env={**os.environ, "MAKEFLAGS": ""}, stdout=subprocess.PIPE, text=True,
            start_new_session=True)
        self.addCleanup(demo.communicate, timeout=60)
        self.addCleanup(os.killpg, demo.pid, signal.SIGINT)
        self.address = next(found[0] for line in demo.stdout
                            if (found := re.search(r"http://127\S+", line)))

        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        self.browser = webdriver.Chrome(options=options,
                                        service=Service(shutil.which("chromedriver")))
        self.addCleanup(self.browser.quit)

    def wait_for(self, element, pattern):
        WebDriverWait(self.browser, 60).until(
            lambda browser: re.search(pattern, browser.find_element(By.ID, element).text)
            and browser.execute_script(IS_AT_REST))

    def go_to(self, lat, lon, zoom, query):
        self.browser.execute_script(f"map.setView([{lat}, {lon}], {zoom}, {{animate: false}})")
        self.wait_for("queries", rf"{query}/\d+/\d+ [\d.]+ ms")
        return self.browser.execute_script(PAINTED_PIXELS)

    def test_from_the_world_to_a_street(self):
        self.browser.get(self.address)
        self.wait_for("count", r"\d+,\d{3}")
        self.wait_for("queries", "density")
        self.assertGreater(self.go_to(-17.8, 180, 6, "density 6"), 200)
        self.assertGreater(self.go_to(48.8584, 2.35, 13, "places 13"), 200)
        self.browser.find_element(By.ID, "map").click()
        self.wait_for("nearest", r"\A(Paris[^\n]* m\n?){5}\Z")
        self.wait_for("queries", r"nearest 5 [\d.]+ ms")
        self.browser.save_screenshot(str(ROOT / "build/map-street.png"))

        self.assertGreater(self.go_to(44, 26, 4, "density 4"), 50_000)
        self.browser.save_screenshot(str(ROOT / "build/map.png"))
        self.assertEqual(self.browser.get_log("browser"), [])
        fetched = self.browser.execute_script(
            "return performance.getEntriesByType('resource').map(entry => entry.name)")
        self.assertEqual([name for name in fetched if not name.startswith(self.address)], [])
