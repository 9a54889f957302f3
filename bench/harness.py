"""What the benchmark's rows share: running cbone, timing a baseline, and the form of a row.

A file bench/rows_NAME.py defines `rows() -> Iterator[Row]`. Each row runs cbone and its baseline
in turn on the same work, and checks that the answers agree before it reports a time.
"""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("CBONE", str(ROOT / "build" / "cbone"))
REPEATS = 3

T = TypeVar("T")


@dataclass
class Floor:
    """The least time that the machine allows for some work, and the limit that sets it."""

    time: float
    limit: str


@dataclass
class Row:
    """`measured` and `baseline` are in `unit`. The ratio is baseline/measured, to be `at_least`
    so much; or, where `at_most` is set, measured/baseline. With neither it is only shown."""

    work: str
    against: str
    measured: float
    baseline: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "s"
    aim: float | None = None
    floor: Floor | None = None  # in `unit`

    @property
    def ratio(self) -> float:
        if self.at_most is not None:
            return self.measured / self.baseline
        return self.baseline / self.measured

    @property
    def holds(self) -> bool:
        if self.at_most is not None:
            return self.ratio <= self.at_most
        return self.at_least is None or self.ratio >= self.at_least


def cbone(*words: str, launcher: Sequence[str] = ()) -> dict[str, Any]:
    """Runs cbone once, and returns its first run with two more keys: `wall`, the seconds of the
    whole process, and `resident`, its peak resident bytes. The run must end ok."""
    # A child of this process would count our memory in its peak, so time(1) stands between.
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", peak.name, *launcher, PROGRAM, *words,
                               "--json", "--quiet"], stdout=subprocess.PIPE, check=True)
        wall = time.perf_counter() - start
        resident = 1024 * int(peak.read())
    run: dict[str, Any] = json.loads(done.stdout)["runs"][0]
    if run["status"] != "ok":
        raise RuntimeError(f"cbone {' '.join(words)}: {run['status']}: {run['message']}")
    return {**run, "wall": wall, "resident": resident}


def best_cbone(*words: str, by: str = "seconds", repeats: int = REPEATS,
               launcher: Sequence[str] = ()) -> dict[str, Any]:
    """The quickest of several runs."""
    runs = [cbone(*words, launcher=launcher) for _ in range(repeats)]
    return min(runs, key=lambda run: float(run[by]))


def best_time(work: Callable[[], T], repeats: int = REPEATS) -> tuple[float, T]:
    """The shortest of several calls, and what the last returned."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def agree(what: str, ours: float, theirs: float, tolerance: float) -> None:
    if not abs(ours - theirs) <= tolerance:
        raise RuntimeError(f"{what}: cbone gives {ours!r} and the baseline {theirs!r}")


def compile_baseline(source: str, folder: Path, *flags: str) -> Path:
    """Builds bench/baselines/SOURCE for this processor, as a shared library or, given flags, as
    those say."""
    target = folder / Path(source).stem
    subprocess.run(["cc", "-O3", "-march=native", "-o", str(target),
                    str(ROOT / "bench" / "baselines" / source),
                    *(flags or ("-shared", "-fPIC")), "-lm"], check=True)
    return target
