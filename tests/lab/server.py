"""The lab's guards, on a lab that each test starts on loopback."""

import http.client
import json
import os
import shutil
import unittest
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from browser import lab
from support import BUILD, SOURCE, Scratch


class Guards(Scratch):
    def setUp(self):
        super().setUp()
        for name in ("named.csv", "other.csv"):
            shutil.copy(SOURCE / "examples/profile.csv", name)
        self.address = urlsplit(self.enterContext(
            lab("cbone", "advection", "initial=named.csv", "--timeout=3", "--max-memory=200M")))

    def ask(self, method, target, body=None, **headers):
        connection = http.client.HTTPConnection(self.address.netloc, timeout=60)
        self.addCleanup(connection.close)
        connection.request(method, target, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()

    def post(self, route, *words):
        body = urlencode([("word", word) for word in words])
        return json.loads(self.ask("POST", f"/api/{route}?{self.address.query}", body)[1])

    def test_it_listens_on_loopback_with_a_long_token(self):
        self.assertEqual(self.address.hostname, "127.0.0.1")
        self.assertRegex(self.address.query, "^token=[0-9a-f]{32}$")
        with lab("cbone") as another:
            self.assertNotEqual(urlsplit(another).query, self.address.query)

    def test_every_request_needs_the_token_host_and_origin(self):
        port, token = self.address.port, self.address.query
        for method, path in [("GET", "/"), ("POST", "/api/catalogue"), ("POST", "/api/stamp")]:
            self.assertEqual(self.ask(method, f"{path}?{token}")[0], 200)
            self.assertEqual(self.ask(method, f"{path}?{token}", Host=f"localhost:{port}",
                                      Origin=f"http://localhost:{port}")[0], 200)
            for target in [path, f"{path}?token=", f"{path}?{token[:-1]}", f"{path}?{token}0"]:
                self.assertEqual(self.ask(method, target)[0], 403)
            for header in [{"Host": f"rebound.example:{port}"},
                           {"Host": f"127.0.0.1.example:{port}"},
                           {"Origin": "http://other.example"}, {"Origin": "null"}]:
                self.assertEqual(self.ask(method, f"{path}?{token}", **header)[0], 403)
        self.assertEqual(self.ask("GET", f"/../named.csv?{token}")[0], 404)

    def test_paths_come_only_from_the_command_line(self):
        plugin = str(BUILD / "tests/plugins/none.so")
        self.assertIn("runs", self.post("open", "advection", "upwind", "initial=named.csv"))
        for words in [["advection", "upwind", "initial=other.csv"], ["advection", plugin], [plugin],
                      ["advection", f"fem:solver={plugin}"], ["matrix", "file=other.csv"],
                      ["plate", "mesh=other.csv"], ["advection", "upwind:initial=./other.csv"]]:
            self.assertIn("from the command line", self.post("open", *words)["error"], words)
        self.assertIn("error", self.post("open", "banded", "petsc:options=-ksp_view ascii:out.txt"))
        self.assertIn("error", self.post("open", "advection", "--out", "out.csv"))
        self.assertEqual(sorted(os.listdir()), ["named.csv", "other.csv"])

    def test_size_memory_and_time_are_capped(self):
        target = f"/api/open?{self.address.query}"
        self.assertEqual(self.ask("POST", target, None, **{"Content-Length": "70000"})[0], 413)
        self.assertIn("memory", self.post("open", "advection", "n=1e8")["error"])
        self.assertIn("at most 16", self.post("open", "advection", *["upwind"] * 17)["error"])
        slow = self.post("converge", "advection", "upwind", "n=1e4", "t_end=1e7")
        self.assertEqual(slow["runs"][0]["status"], "timeout")

    def test_nonsense_gets_an_answer(self):
        for body in ["", "word", "word=%ff", "%", "stage=1e999&steps=-4", "word=heat&view=%00"]:
            for route in ["open", "advance", "stability"]:
                status, text = self.ask("POST", f"/api/{route}?{self.address.query}", body)
                self.assertIn(status, (200, 400))
                json.loads(text)

    def test_every_example_opens(self):
        presets = self.post("catalogue")["presets"][1:]
        self.assertEqual(len(presets), len(list(Path(SOURCE, "examples").glob("*.case"))))
        for preset in presets:
            self.assertNotIn("error", self.post("open", *preset["words"]), preset["title"])


unittest.main()
