"""Input past a limit is refused in little memory, and output that cannot be written is an error."""

import os
import subprocess
import unittest
from pathlib import Path

from rows_limits import REFUSALS, refused_under_a_cap, write_inputs
from support import Scratch, cbone


class Limits(Scratch):
    def test_input_past_a_limit(self):
        write_inputs(Path())
        for words, cause in REFUSALS:
            with self.subTest(words[:60]):
                self.assertIn(cause, refused_under_a_cap("cbone", words, Path()))

    def test_an_empty_case_file_is_named(self):
        Path("a.case").touch()
        self.assertIn("a.case has no key", cbone("run --case a.case upwind", 2).stderr)

    def test_a_closed_pipe_or_a_full_device(self):
        closed, pipe = os.pipe()
        os.close(closed)
        self.addCleanup(os.close, pipe)
        with open("/dev/full", "w") as full:
            for target, cause in (pipe, "Broken pipe"), (full, "No space left"):
                for words in "list", "run advection --json", "compare heat fem upwind":
                    done = subprocess.run(["cbone", *words.split()], stdout=target,
                                          stderr=subprocess.PIPE, text=True)
                    self.assertEqual(done.returncode, 2, words)
                    self.assertIn(cause, done.stderr)


unittest.main()
