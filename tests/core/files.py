"""--out and --plot, read back by other programs than cbone."""

import csv
import json
import math
import os
import shutil
import subprocess
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from support import Scratch, cbone, has_module

NASTY = "a'b\"`touch pwned`<script>&@x\\"


def rows(path):
    lines = Path(path).read_text().splitlines()
    return list(csv.reader(line for line in lines if not line.startswith("#")))


def pulse(x, t):
    return sum(math.exp(-((x - t - 18 + 64 * k) / 8) ** 2) for k in (-1, 0, 1))


class Tables(Scratch):
    def test_csv_has_the_schemes_side_by_side(self):
        cbone("compare advection upwind fem:theta=0.5,tune=1 dt=1 t_end=5 --out f.csv --out f.json")
        heading, *table = rows("f.csv")
        self.assertEqual(heading, ["x", "upwind", "fem:theta=0.5,tune=1", "exact"])
        fields = json.loads(Path("f.json").read_text())["runs"][1]["views"]["solution"]["fields"]
        self.assertEqual([float(row[2]) for row in table], fields["f"])
        for x, upwind, _, exact in (map(float, row) for row in table):
            self.assertAlmostEqual(upwind, pulse(x, 5), 13)
            self.assertAlmostEqual(exact, pulse(x, 5), 13)
        self.assertIn("velocity=1", Path("f.csv").read_text().splitlines()[1])

    def test_frames_and_unlike_meshes_make_a_long_table(self):
        cbone("compare advection upwind:dt=1 fft:n=32 t_end=10 --every 4 --out f.csv")
        heading, *table = rows("f.csv")
        self.assertEqual(heading, ["scheme", "t", "x", "f", "exact"])
        self.assertEqual(sorted({float(row[1]) for row in table}), [0, 4, 8, 10])
        self.assertEqual(len(table), 4 * (64 + 32))
        for _, t, x, f, _ in table:
            self.assertAlmostEqual(float(f), pulse(float(x), float(t)), 9)

    def test_a_view_can_be_chosen(self):
        cbone("run banded cg n=100 --view residual --out r.csv")
        self.assertEqual(rows("r.csv")[0], ["iteration", "residual"])
        cbone("compare advection upwind cip --view summary --out s.csv")
        self.assertEqual([row[:3] for row in rows("s.csv")[1:]],
                         [["upwind", "ok", "128"], ["cip", "ok", "128"]])
        self.assertIn("mean solution?", cbone("run heat --view soluton --out s.csv", 2).stderr)

    def test_json_is_strict_even_for_infinities(self):
        text = cbone("stability advection crank-nicolson --json").stdout
        run = json.loads(text, parse_constant=self.fail)["runs"][0]
        self.assertIsNone(run["values"]["dt_max"])

    def test_a_failure_leaves_the_old_file(self):
        Path("f.csv").write_text("precious")
        cbone("run advection upwind initial=sin(x --out f.csv", 2)
        cbone("run advection upwind --out f.csv --out absent/g.csv", 2)
        cbone("run advection upwind --out f.csv --out g.xyz", 2)
        for name in ["f.csv", "f.png", "f.html"] + ["f.nc"] * has_module("core/services/netcdf"):
            Path(name).write_text("precious")
            option = "--plot" if name == "f.png" else "--out"
            full = subprocess.run(f"ulimit -f 8; cbone run advection n=999 t_end=1 {option} {name}",
                                  shell=True, capture_output=True, text=True)
            self.assertEqual((full.returncode, Path(name).read_text()), (2, "precious"), full)
        self.assertEqual([name for name in os.listdir() if name.startswith(".")], [])

    def test_frames_do_not_pile_up_in_memory(self):
        def peak(every):
            words = f"cbone run advection upwind n=2^15 length=2^15 t_end=400 --every {every}"
            environment = {**os.environ, "ASAN_OPTIONS": "quarantine_size_mb=1"}
            with subprocess.Popen([*words.split(), "--out", "f.pvd", "--view", "f", "--quiet"],
                                  stdout=subprocess.DEVNULL, env=environment) as job:
                _, status, usage = os.wait4(job.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss * 1024
        self.assertLess(peak(4) - peak(100), 0.3 * 100 * 2 * 8 * 2 ** 15)

    @unittest.skipUnless(has_module("core/services/netcdf"), "built without NetCDF")
    def test_netcdf(self):
        import netCDF4
        cbone("compare advection upwind fft dt=1 t_end=6 --every 3 --out f.nc")
        with netCDF4.Dataset("f.nc") as file:
            self.assertEqual(file.data_model, "NETCDF4")
            self.assertEqual(file["f"].dimensions, ("scheme", "time", "x"))
            self.assertEqual(list(file["scheme"]), ["upwind", "fft"])
            self.assertEqual(list(file["time"]), [0, 3, 6])
            self.assertEqual((file.parameter_n, file["f"].units), (64, "1"))
            for x, f in zip(file["x"][:], file["f"][1, 1, :]):
                self.assertAlmostEqual(f, pulse(x, 3), 12)
        cbone("compare advection upwind upwind:n=16 t_end=0 --out g.nc")
        with netCDF4.Dataset("g.nc") as file:
            self.assertEqual([file["x"][i, 0, :].count() for i in (0, 1)], [64, 16])


class Pictures(Scratch):
    def test_each_format_is_what_it_says(self):
        cbone("compare advection upwind cip t_end=4 --plot f.png --plot f.svg --plot f.pdf "
              "--plot f.gif --plot f.gp")
        self.assertEqual(Path("f.png").read_bytes()[1:4], b"PNG")
        self.assertEqual(Path("f.pdf").read_bytes()[:4], b"%PDF")
        self.assertEqual(Path("f.gif").read_bytes().count(b"\x21\xf9\x04"), 9)
        words = set(ElementTree.parse("f.svg").getroot().itertext())
        self.assertLessEqual({"upwind", "cip", "exact", "x", "f"}, words)
        drawn = subprocess.run(["gnuplot", "-e", "set terminal dumb", "f.gp"], check=True,
                               capture_output=True, text=True)
        self.assertIn("upwind", drawn.stdout)

    def test_every_kind_of_figure_is_drawn(self):
        for command, says in [("converge advection upwind cip", "time (s)"),
                              ("stability advection upwind cip", "phase_speed"),
                              ("compare banded cg gmres n=100", "iteration"),
                              ("compare plate dkt mitc4 n=4", "mitc4"),
                              ("run shell n=4", "opt-dkt"),
                              ("compare advection upwind cip dt=2 t_end=9000", "cip")]:
            cbone(f"{command} --plot f.svg")
            self.assertIn(says, set(ElementTree.parse("f.svg").getroot().itertext()), command)

    def test_users_text_stays_text(self):
        shutil.copy(Path(os.environ["SOURCE"], "examples/profile.csv"), f"{NASTY}.csv")
        Path("a.case").write_text(f"title = {NASTY}\nproblem = advection\ninitial = {NASTY}.csv\n")
        Path("a.conf").write_text("[transport]\n@cmd`touch`'x = upwind\n")
        cbone(["compare", "--case", "a.case", "--config", "a.conf", "@cmd`touch`'x", "cip",
               "--plot", "f.svg", "--out", "f.csv", "--out", "f.json", "--out", "f.vtu"])
        self.assertFalse(Path("pwned").exists())
        words = "".join(ElementTree.parse("f.svg").getroot().itertext())
        self.assertIn(NASTY.replace("'", "’"), words)
        self.assertEqual(rows("f.csv")[0][1], "'@cmd`touch`'x")
        parameters = json.loads(Path("f.json").read_text())["parameters"]
        self.assertEqual(parameters["initial"], f"{NASTY}.csv")
        ElementTree.parse("f.vtu")


unittest.main()
