"""What the Python tests share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["BUILD"])
SOURCE = Path(os.environ["SOURCE"])
os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}"
os.environ.pop("MAKEFLAGS", None)
os.environ.pop("CBONE_PLUGIN_PATH", None)


def cbone(words, status=0):
    """Runs cbone on a list of words, or a string of them with spaces between."""
    done = subprocess.run(["cbone", *(words.split() if isinstance(words, str) else words)],
                          capture_output=True, text=True, timeout=300)
    if done.returncode != status:
        raise AssertionError(f"cbone {words}: exit {done.returncode}: {done.stderr}")
    return done


def has_module(path):
    return (BUILD / path).with_suffix(".la").exists()


class Scratch(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="cbone-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        os.environ["XDG_CONFIG_HOME"] = folder.name
