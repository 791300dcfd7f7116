"""Runs `make demo-map`, and drives its page in headless Chromium."""

import csv
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1400,1000"]
DESKTOP, PHONE, PHONE_ON_ITS_SIDE = (1280, 720), (360, 640), (640, 360)
IS_AT_REST = """
    let loading = 0, layers = 0;
    map.eachLayer(layer => { if (layer.isLoading) { ++layers; loading += layer.isLoading(); } });
    return layers === 1 && !loading
        && !document.querySelector('.leaflet-zoom-anim, .leaflet-pan-anim')"""
# The colour of each pixel that is at least half opaque, in a part of the screen.
PIXELS = """
    const [selector, left, top, width, height] = args;
    const view = Object.assign(document.createElement('canvas'), {width, height}).getContext('2d');
    for (const canvas of document.querySelectorAll(selector)) {
        const box = canvas.getBoundingClientRect();
        view.drawImage(canvas, box.left - left, box.top - top, box.width, box.height);
    }
    const {data} = view.getImageData(0, 0, width, height), counts = {};
    for (let i = 0; i < data.length; i += 4) {
        const color = `${data[i]} ${data[i + 1]} ${data[i + 2]}`;
        if (data[i + 3] > 127) counts[color] = (counts[color] ?? 0) + 1;
    }
    return Object.entries(counts)"""
TILES, MARKS = "canvas.leaflet-tile", ".leaflet-overlay-pane canvas"


def start_demo(option, add_cleanup):
    """Returns the page's address."""
    # A shell's background jobs ignore Ctrl-C, and the demo would inherit that and never stop.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    demo = subprocess.Popen(
        ["make", "-s", "demo-map", "PORT=0", option], cwd=ROOT, stdout=subprocess.PIPE, text=True,
        env={**os.environ, "MAKEFLAGS": "", "PLACES": ""}, start_new_session=True)
    add_cleanup(demo.communicate, timeout=60)
    add_cleanup(os.killpg, demo.pid, signal.SIGINT)
    return next(found[0] for line in demo.stdout if (found := re.search(r"http://127\S+", line)))


def start_demo_of(rows, add_cleanup):
    """Each row is a name, a latitude and a longitude."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", "lat", "lon"), *rows])
        file.flush()
        return start_demo(f"PLACES={file.name}", add_cleanup)


class MapPage(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        cls.browser = webdriver.Chrome(options=options,
                                       service=Service(shutil.which("chromedriver")))
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser")
                          if entry["source"] != "network"], [])

    def visit(self, address, screen=DESKTOP):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": screen[0], "height": screen[1], "deviceScaleFactor": 1,
            "mobile": screen != DESKTOP})
        self.browser.get(address)

    def open(self, address, screen=DESKTOP):
        self.visit(address, screen)
        self.wait_for("count", r"\d")

    def script(self, body, *args):
        """The body sees the page's `map`, and `args`."""
        return self.browser.execute_script(
            f"const args = arguments; return import('/map.js').then(async ({{map}}) => {{{body}}})",
            *args)

    def element(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, name):
        return self.element(f"#{name}").text

    def box(self, selector):
        return self.script("return args[0].getBoundingClientRect().toJSON()",
                           self.element(selector))

    def until(self, condition):
        WebDriverWait(self.browser, 60, poll_frequency=0.1).until(lambda _: condition())

    def wait_for(self, name, pattern):
        """Also waits for the map to be still, and to have all its tiles."""
        self.until(lambda: re.search(pattern, self.text(name)) and self.script(IS_AT_REST))

    def go_to(self, lat, lon, zoom):
        self.script("map.setView([args[0], args[1]], args[2], {animate: false})", lat, lon, zoom)

    def on_screen(self, lat, lon):
        """In the copy of the world that is nearest to the middle. Fails unless the map shows it."""
        x, y, is_seen = self.script("""
            const lon = args[1] + 360 * Math.round((map.getCenter().lng - args[1]) / 360);
            const {x, y} = map.latLngToContainerPoint([args[0], lon]);
            const above = document.elementFromPoint(x, y);
            const isSeen = !!above?.closest('#map') && !above.closest('.leaflet-control');
            return [x, y, isSeen]""", lat, lon)
        self.assertTrue(is_seen, f"{lat}, {lon} is hidden at {x}, {y}")
        return round(x), round(y)

    def click_at(self, lat, lon):
        actions = ActionChains(self.browser, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(*self.on_screen(lat, lon)).click()
        actions.perform()

    def colors(self, canvases, left, top, width, height):
        """How many pixels have each red, green and blue."""
        return {tuple(map(int, color.split())): count
                for color, count in self.script(PIXELS, canvases, left, top, width, height)}

    def colors_round(self, canvases, lat, lon):
        x, y = self.on_screen(lat, lon)
        return self.colors(canvases, x - 9, y - 9, 18, 18)

    def picture(self, name):
        # Tiles fade in.
        self.until(lambda: self.script("""return [...document.querySelectorAll(args[0])]
            .every(tile => ['', '1'].includes(tile.style.opacity))""", TILES))
        self.browser.save_screenshot(str(ROOT / f"build/{name}.png"))
