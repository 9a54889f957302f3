"""The examples run, and so do the commands that the docs show."""

import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

from support import SOURCE, Scratch, cbone, has_module

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
LESSONS = {"ok", "unstable", "unsupported"}
RUN = re.compile(r"(cbone (?!lab)|make -C |sed -i |printf |cc |\./embed)")


def needs_what_is_absent(line):
    return ("petsc" in line and not has_module("plugins/linear/petsc")
            or ".nc" in line and not has_module("core/services/netcdf"))


def commands_in(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line for line in lines if RUN.match(line) and not needs_what_is_absent(line)]


class Docs(Scratch):
    def test_commands(self):
        """A page's commands run in order, in one folder. One marked `# fails` exits with 1."""
        for page in PAGES:
            os.mkdir(page.name)
            os.symlink(SOURCE / "examples", f"{page.name}/examples")
            for line in commands_in(page):
                done = subprocess.run(["bash", "-c", line], cwd=page.name, capture_output=True)
                with self.subTest(page=page.name, line=line):
                    self.assertEqual(done.returncode, "# fails" in line, done.stdout + done.stderr)

    @unittest.skipUnless(has_module("plugins/linear/petsc"), "the reference lists petsc")
    def test_the_generated_pages_are_current(self):
        subprocess.run([sys.executable, "-B", SOURCE / "docs/generate.py", "cbone", "."],
                       check=True)
        for name in "reference.md", "cbone.1":
            self.assertEqual(Path(name).read_text(), (SOURCE / "docs" / name).read_text(),
                             "run ./dev docs")

    def test_the_readme_shows_real_output(self):
        """Cells that are not rounding or times must be the same."""
        command, shown = re.search(r"```sh\ncbone (.*)\n```\s*```text\n([^`]*)```",
                                   PAGES[0].read_text()).groups()
        for line, real in zip(shown.splitlines(), cbone(command).stdout.splitlines(), strict=True):
            self.assertEqual(line.split()[:5], real.split()[:5])

    def test_links(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_examples(self):
        """A scheme may blow up or not apply, as a lesson, but not all of them."""
        for case in sorted(SOURCE.glob("examples/*.case")):
            runs = json.loads(cbone(["compare", "--case", str(case), "--json"]).stdout)["runs"]
            endings = {run["status"] for run in runs}
            self.assertTrue("ok" in endings and endings <= LESSONS, (case.name, endings))


unittest.main()
