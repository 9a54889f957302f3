"""The lab and the report in headless Chromium."""

import math
import os
import shutil
import unittest
from pathlib import Path
from urllib.parse import urlencode

from browser import chromium, lab
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait
from support import BUILD, Scratch, cbone

MARKUP = "<img src=x onerror=document.title=1></script>\"'`"


class Page(Scratch):
    @classmethod
    def setUpClass(cls):
        cls.browser = chromium()
        cls.addClassCleanup(cls.browser.quit)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def until(self, condition):
        not_yet = [StaleElementReferenceException, KeyError]
        return WebDriverWait(self.browser, 60, 0.05, not_yet).until(lambda _: condition())

    def table(self):
        """Scheme to column to text."""
        heading, *rows = self.browser.execute_script(
            "return [...document.querySelectorAll('tr')]"
            ".map(row => [...row.cells].map(cell => cell.textContent))") or [[]]
        return {row[0]: dict(zip(heading, row)) for row in rows}

    def picture(self, selector="canvas"):
        return self.browser.execute_script("return arguments[0].toDataURL()", self.find(selector))

    def open(self, words, *arguments):
        address = self.enterContext(lab("cbone", *arguments))
        self.addCleanup(self.browser.get, "about:blank")
        self.browser.get(f"{address}#{urlencode([('word', word) for word in words.split()])}")
        self.until(self.table)

    def type(self, name, text):
        self.find(f"input[name={name}]").send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def test_a_parameter_changes_the_curve_and_the_numbers(self):
        self.browser.get_log("browser")
        self.open("advection upwind cip")
        start = self.picture()
        self.find("#step10").click()
        self.until(lambda: self.table()["upwind"]["steps"] == "10")
        self.assertNotEqual(self.picture(), start)
        self.assertGreater(float(self.table()["upwind"]["error_max"]), 0.01)

        self.type("dt", "1")  # at Courant number 1, upwind is exact
        self.until(lambda: self.table()["upwind"]["steps"] == "0")
        self.find("#step1").send_keys("1", "0")
        self.until(lambda: self.table()["cip"]["steps"] == "11")
        self.assertLess(float(self.table()["upwind"]["error_max"]), 1e-14)
        self.assertEqual(self.find("#clock").text, "t = 11 of 64")
        self.assertEqual(self.find("#command").text, "cbone compare advection upwind cip dt=1")

        self.find("#play").click()
        self.until(lambda: int(self.table()["cip"]["steps"]) > 12)
        self.find("#finish").click()
        self.until(lambda: self.table()["cip"]["status"] == "ok")
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_the_address_restores_the_set_up(self):
        self.open("heat upwind")
        self.find("input[value=fem]").send_keys(Keys.SPACE)
        self.find("summary").click()
        self.type("theta", "1")
        self.until(lambda: "fem:theta=1" in self.table())
        self.browser.refresh()
        self.until(lambda: list(self.table()) == ["upwind", "fem:theta=1"])
        self.assertEqual(self.find("input[name=theta]").get_property("value"), "1")

    def test_the_other_views(self):
        self.open("advection upwind")
        self.find("#step10").click()
        seen = set()
        for view, label in [("error", "f - exact"), ("spectrum", "amplitude"),
                            ("stability", "gain"), ("convergence", "error_l2")]:
            self.find(f"#tabs [value={view}]").click()
            self.until(lambda: self.find("canvas").get_attribute("aria-label").startswith(label))
            seen.add(self.picture())
        self.assertEqual(len(seen), 4)
        self.assertAlmostEqual(float(self.table()["upwind"]["order"]), 1, delta=0.15)
        sizes = self.browser.execute_script(
            "return [...amplitudesOf(Float64Array.from(arguments[0]))]",
            [3 + math.sin(2 * math.pi * 2 * j / 11) for j in range(11)])
        self.assertEqual([round(size, 12) for size in sizes], [3, 0, 0.5, 0, 0, 0])

    def test_a_plugin_may_crash_and_is_reloaded(self):
        shutil.copy(BUILD / "tests/plugins/crash.so", "mine.so")
        self.open("", "advection", "cip", "./mine.so")
        self.find("#step10").click()
        self.until(lambda: self.table()["faulty"]["status"] == "crashed")
        self.assertIn("Segmentation fault", self.find("#messages").text)
        self.assertEqual(self.table()["cip"]["steps"], "10")

        os.replace(shutil.copy(BUILD / "tests/plugins/none.so", "new.so"), "mine.so")
        self.until(lambda: self.table()["faulty"]["status"] == "running")
        self.find("#step10").click()
        self.until(lambda: self.table()["faulty"]["steps"] == "10")

    def test_bad_input_is_a_message_and_stays_text(self):
        self.open("advection upwind")
        self.type("velocity", MARKUP)
        self.until(lambda: "<img src=x" in self.find("#error").text)
        self.assertEqual(self.browser.find_elements("css selector", "img"), [])
        self.type("velocity", "2")
        self.until(lambda: self.find("#error").text == "")

    def test_numbers_and_maps_get_their_own_views(self):
        self.open("elliptic-k agm k=0.9")
        self.until(lambda: self.table()["agm"]["status"] == "ok")
        self.find("#tabs [value=numbers]").click()
        self.until(lambda: "2.28054914" in self.find(".lead").text)
        Select(self.find("#problem")).select_by_value("plate")
        self.until(lambda: self.table()["dkt"]["status"] == "ok")
        self.assertTrue(self.browser.execute_script(  # the brightest shade is on the canvas
            "const c = arguments[0];"
            "const p = c.getContext('2d').getImageData(0, 0, c.width / 2, c.height).data;"
            "return p.some((v, i) => i % 4 === 0 && v > 240 && p[i + 1] > 220 && p[i + 2] < 60)",
            self.find("canvas")))

    def test_a_note_is_priced_at_phone_width(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.open("els crank-nicolson")
        for name, text in [("rate", "3%"), ("volatility", "30%"), ("year", "360"),
                           ("days", "180,360,540,720,900,1080")]:
            self.type(name, text)
        self.until(lambda: self.find("#readout").text.startswith("price: 92.32"))
        self.assertLessEqual(self.find("html").get_property("scrollWidth"), 360)

    def test_the_report_stands_alone_and_plays(self):
        Path("a.case").write_text(f"title = {MARKUP}\nproblem = advection\nschemes = upwind cip\n")
        cbone("compare --case a.case --out report.html")
        self.assertNotRegex(Path("report.html").read_text(), "https?://|<script src")
        self.browser.get(Path("report.html").resolve().as_uri())
        self.assertEqual((self.browser.title, self.find("h1").text), (MARKUP, MARKUP))
        self.assertEqual(self.table()["upwind"]["max"], "0.70676")
        start = self.picture("#moving canvas")
        self.find("#play").click()
        self.until(lambda: self.picture("#moving canvas") != start)
        self.assertNotEqual(self.find("#clock").text, "t = 0")


unittest.main()
