"""What was written, compiled or saved with version 1 still works.

The files beside this one are from version 1, and are never edited or made again. When a test here
fails, cbone is at fault.
"""

import cmath
import gzip
import json
import math
import re
import subprocess
import unittest
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from browser import lab
from support import BUILD, SOURCE, Scratch, cbone, has_module

V1 = SOURCE / "tests" / "v1"
# Either these start with their size, or only cbone makes them.
GROWING = re.compile(r"(type _|const _sizeof_)Cbone(Form|Scheme|Problem|Element|Clock|Linear) ")
RIPPLE = "initial=cosine width=16 position=0 dt=0.5 t_end=8 probe=0"
THETA, BETA, STEPS = 2 * math.pi / 16, 0.5, 16


def output(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def answer(words):
    return json.loads(cbone(f"{words} --json").stdout)


def declarations(include):
    """Each type, constant, variable and function, as GCC describes them for Go: one to a line."""
    Path("all.c").write_text("".join(f"#include <{header.relative_to(V1 / 'include')}>\n"
                                     for header in sorted(V1.glob("include/**/*.h"))))
    output("gcc", "-w", f"-I{include}", "-S", "-fdump-go-spec=all.go", "all.c")
    lines = Path("all.go").read_text().splitlines()
    return [re.sub(r"(unknowndefine \w+).*| Godump_\d+_pad [^;]*;", r"\1", line) for line in lines
            if re.match(r"(// )?\w+ _?(sizeof_)?cbone", line, re.I)]


def build(name, *flags):
    output("gcc", f"-I{V1}/include", "-O1", *flags, "-o", name, V1 / "sources" / f"{name}.c",
           *output("pkg-config", "--libs", "cbone").split())
    return f"./{name}"


def plugin(name):
    return build(name, "-fPIC", "-shared")


def declared(prefix, choice):
    yield prefix
    for parameter in choice["parameters"]:
        yield f"{prefix} {parameter['name']}={parameter['default'] or ''}"
        if parameter["type"] == "choice":
            yield from (f"{prefix} {parameter['name']}:{each}"
                        for each in parameter["range"].split("|"))


def keys(prefix, value):
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield f"{prefix}.{key}"
        if key not in ("parameters", "options") or isinstance(inner, list):
            yield from keys(f"{prefix}.{key}", inner)
    for inner in value if isinstance(value, list) else ():
        yield from keys(prefix, inner)


def routes():
    words = "word=advection&word=upwind"
    with lab("cbone") as address:
        for route, body in {"catalogue": "", "stamp": "", "open": words, "converge": words,
                            "advance": "stage=1&steps=1", "stability": words}.items():
            with build_opener(ProxyHandler({})).open(address.replace("?", f"api/{route}?"),
                                                     body.encode()) as response:
                yield from keys(f"route {route} ", json.load(response))


def names():
    """What a script can rely on: commands, options, problems, schemes, defaults and JSON keys."""
    yield from routes()
    for command in re.findall(r"^  (\w+)  +[A-Z]", cbone("--help").stdout, re.M):
        for option in re.findall(r"^  (--[\w-]+)", cbone([command, "--help"]).stdout, re.M):
            yield f"command {command} {option}"
    problems = answer("list")["problems"]
    for problem in problems:
        yield from declared(f"problem {problem['name']}", problem)
    for form in {problem["form"] for problem in problems} | {"preconditioner", "eigen"}:
        for scheme in answer(f"list {form}")["schemes"]:
            yield from declared(f"scheme {form} {scheme['name']}", scheme)
    for words in (V1 / "commands.txt").read_text().splitlines():
        yield from keys(f"json {'-'.join(words.split()[:2])} ", answer(words))


class Interface(Scratch):
    def test_declarations_are_unchanged(self):
        today = declarations(SOURCE / "include")
        for line in declarations(V1 / "include"):
            if not GROWING.match(line):
                self.assertIn(line, today, "this has changed")
            elif line.startswith("type"):
                self.assertTrue(any(each.startswith(line.rstrip("}")) for each in today), line)

    def test_the_libraries_keep_their_names_and_symbols(self):
        exported = output("nm", "-D", "--defined-only", *(
            BUILD / ".libs" / f"libcbone{part}.so.0" for part in ("", "-kit", "-fourier"))).split()
        inline = set(re.findall(r"^(?:static inline|CBONE_INLINE)[^(]*?(\w+)\(", "".join(
            header.read_text() for header in V1.glob("include/**/*.h")), re.M))
        wanted = set(re.findall(r"^(?:func|var) _(\w+)", "\n".join(declarations(V1 / "include")),
                                re.M))
        self.assertGreater(len(wanted - inline), 200)
        self.assertEqual(wanted - inline - set(exported), set())

    def test_names_and_defaults_stay(self):
        wanted = {line for line in (V1 / "names.txt").read_text().splitlines()
                  if "petsc" not in line or has_module("plugins/linear/petsc")}
        self.assertEqual(wanted - set(names()), set())


class Sources(Scratch):
    def test_a_scheme(self):
        gain = math.cos(THETA) - 1j * BETA * math.sin(THETA)
        scheme = plugin("scheme")
        run = answer(f"run advection {scheme} {RIPPLE}")["runs"][0]
        self.assertAlmostEqual(run["values"]["probe"], (gain**STEPS).real, 12)
        cbone(f"check {scheme}")

    def test_a_solver(self):
        run = answer(f"run banded {plugin('solver')} n=100 tol=1e-10")["runs"][0]
        self.assertLess(run["values"]["error_max"], 1e-8)

    def test_a_problem(self):
        run = answer(f"run {plugin('problem')} fft t_end=16 probe=32")["runs"][0]
        decay = math.exp(-0.1 * (math.pi / 32)**2 * 16)
        self.assertAlmostEqual(run["values"]["probe"], decay, 12)

    def test_a_program(self):
        most, points, first = output(build("program"), f"advection fft {RIPPLE}").split()
        self.assertEqual((round(float(most), 12), points, round(float(first), 12)), (1, "64", -1))


class Files(Scratch):
    def test_a_case_file_and_a_schemes_conf(self):
        runs = answer(f"compare --case {V1}/files/wave.case --config {V1}/files/schemes.conf")
        gains = 1 - BETA * (1 - cmath.exp(-1j * THETA)), 1 / (1 + 1j * BETA * math.sin(THETA))
        for run, gain in zip(runs["runs"], gains, strict=True):
            self.assertAlmostEqual(run["values"]["probe"], (gain**STEPS).real, 12)

    def test_an_exercise(self):
        cbone(f"check lax-wendroff --exercise {V1}/files")
        cbone(f"check fem --exercise {V1}/files", status=1)

    def test_checkpoints(self):
        """Each was saved half way through the run on its line of runs.txt."""
        for line in (V1 / "checkpoints" / "runs.txt").read_text().splitlines():
            name, words, extent = line.split(" | ")
            with self.subTest(name):
                packed = (V1 / "checkpoints" / f"{name}.gz").read_bytes()
                Path(name).write_bytes(gzip.decompress(packed))
                resumed = answer(f"run --resume {name} {extent}")["runs"][0]
                unbroken = answer(f"run {words} {extent}")["runs"][0]
                self.assertGreater(len(unbroken["values"]), 0)
                unbroken["values"].pop("evaluations", None)  # adaptive steps stop at the first end
                for key, value in unbroken["values"].items():
                    self.assertAlmostEqual(resumed["values"][key], value, msg=key,
                                           delta=1e-7 * abs(value) + 1e-10)


if __name__ == "__main__":
    unittest.main()
