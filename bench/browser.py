"""A lab on loopback and a headless Chromium to drive it, for the benchmark and the tests."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service


@contextmanager
def lab(program: str, *words: str) -> Iterator[str]:
    """Serves a lab on a free port, and gives its address."""
    with subprocess.Popen([program, "lab", "--port", "0", "--quiet", *words],
                          stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
    if server.returncode != 0:
        raise RuntimeError(f"the lab ended with status {server.returncode}")


def chromium() -> Any:
    options: Any = webdriver.ChromeOptions()
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "window-size=1440,900", *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)
