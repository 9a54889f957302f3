"""Whole commands, as a user waits for them, and the lab's frame rate."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

import machine
from browser import chromium, lab
from harness import PROGRAM, Row, best_time

SECONDS_ALLOWED = 2.0
FRAMES_WANTED = 30.0

COUNT_FRAMES = """
const done = arguments[0], clock = document.getElementById("clock");
let frames = 0;
new MutationObserver(() => frames++).observe(clock, {childList: true});
document.getElementById("play").click();
setTimeout(() => { frames = 0; }, 500);
setTimeout(() => done([frames / 4, clock.textContent]), 4500);
"""


def process(*words: str, folder: str | None = None) -> None:
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL, cwd=folder)


def new_and_make() -> None:
    with tempfile.TemporaryDirectory() as folder:
        process(PROGRAM, "new", "mine", folder=folder)
        process("make", "-C", "mine", folder=folder)


def frames_a_second() -> float:
    schemes = ["upwind", "lax-wendroff", "crank-nicolson", "fem", "cip", "fft"]
    browser = chromium()
    try:
        with lab(PROGRAM, "advection", *schemes, "n=4096") as address:
            browser.get(address)
            browser.implicitly_wait(20)
            browser.find_element("css selector", "tbody tr")
            frames, clock = browser.execute_async_script(COUNT_FRAMES)
    finally:
        browser.quit()
    if not 16 < float(clock.split()[2]) < 64:
        raise RuntimeError(f"the lab did not keep its pace: {clock}")
    return float(frames)


def rows() -> Iterator[Row]:
    ours, _ = best_time(partial(process, PROGRAM, "compare", "advection"), 9)
    python, _ = best_time(partial(process, sys.executable, "-c", "import scipy.linalg"), 9)
    yield Row("`compare advection`, whole process", "Python importing `scipy.linalg`",
              ours, python, at_least=2, aim=10, floor=machine.processes(2))

    allowed = f"{SECONDS_ALLOWED:g} s"
    yield Row("`new`, and `make`", allowed, best_time(new_and_make)[0], SECONDS_ALLOWED, at_least=1)
    for command in ["converge advection upwind cip fem", "stability advection", "check fem",
                    "check particles", "check muscl cip", "check pcg"]:
        seconds, _ = best_time(partial(process, PROGRAM, *command.split(), "--quiet"))
        yield Row(f"`{command}`", allowed, seconds, SECONDS_ALLOWED, at_least=1)

    yield Row("a frame of the lab, n=4096, six schemes", f"{FRAMES_WANTED:g} frames a second",
              1000 / frames_a_second(), 1000 / FRAMES_WANTED, at_least=1, unit="ms")
