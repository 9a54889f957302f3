"""The step-down note: daily paths against threaded Numba, and the bridge against daily paths."""

import math
from collections.abc import Iterator
from functools import partial

import numba
import numpy as np
from numpy.typing import NDArray

import machine
from harness import Row, agree, best_cbone, best_time, cbone

PATHS = 300_000
DAYS = np.array([180, 362, 545, 726, 910, 1092])
STRIKES = np.array([0.95, 0.95, 0.95, 0.9, 0.9, 0.9])
COUPONS = np.array([0.0225, 0.045, 0.0675, 0.09, 0.1125, 0.135])
BARRIER, DUMMY, FACE, RATE, VOLATILITY, YEAR = 0.65, 0.135, 100.0, 0.0139, 0.2085, 365.0
CHUNKS = 64


@numba.njit(fastmath=True)
def one_path(strikes: NDArray[np.float64], worth: NDArray[np.float64]) -> float:
    """Walks the logarithm, so that a day costs no exp, and stops at redemption. The normals are
    Numba's own, with a generator to each thread."""
    sigma = VOLATILITY / math.sqrt(YEAR)
    drift = RATE / YEAR - sigma * sigma / 2
    x, low, today = 0.0, 0.0, 0
    for date in range(len(DAYS)):
        for _ in range(DAYS[date] - today):
            x += drift + sigma * np.random.standard_normal()
            low = min(low, x)
        if x >= strikes[date]:
            return float(worth[date])
        today = DAYS[date]
    share = math.exp(x) if low <= math.log(BARRIER) else 1 + DUMMY
    return FACE * math.exp(-RATE * today / YEAR) * share


@numba.njit(parallel=True)
def numba_price(paths: int) -> tuple[float, float]:
    strikes, worth = np.log(STRIKES), FACE * (1 + COUPONS) * np.exp(-RATE * DAYS / YEAR)
    total, squares = 0.0, 0.0
    for chunk in numba.prange(CHUNKS):
        np.random.seed(chunk)
        for _ in range(chunk * paths // CHUNKS, (chunk + 1) * paths // CHUNKS):
            paid = one_path(strikes, worth)
            total += paid
            squares += paid * paid
    mean = total / paths
    return mean, math.sqrt((squares / paths - mean * mean) / (paths - 1))


def rows() -> Iterator[Row]:
    numba_price(CHUNKS)
    seconds, (price, error) = best_time(partial(numba_price, PATHS))
    daily = best_cbone("run", "els", "monte-carlo", f"paths={PATHS}")
    goal = daily["values"]["std_error"]
    agree("els monte-carlo", daily["values"]["price"], price, 4 * math.hypot(goal, error))
    yield Row("`els monte-carlo`, 300,000 paths", "threaded Numba with early exit",
              daily["seconds"], seconds, at_least=5, aim=10,
              floor=machine.arithmetic((machine.NORMAL + 4) * PATHS * YEAR
                                       * daily["values"]["life"]))

    bridge = best_cbone("run", "els", "bridge", f"std_error={goal!r}")
    agree("els bridge", bridge["values"]["price"], price, 4 * math.hypot(goal, error))
    yield Row("`els bridge`, to the same standard error", "`els monte-carlo`",
              bridge["seconds"], daily["seconds"], at_least=5)

    many = cbone("run", "els", "bridge", "paths=1e8")
    grid = cbone("run", "els", "crank-nicolson", "n=4800", "substeps=12")
    yield Row("`els bridge`, 10^8 paths: distance from `crank-nicolson`", "its standard error",
              abs(many["values"]["price"] - grid["values"]["price"]), many["values"]["std_error"],
              at_most=3, unit="% of face")

    few = cbone("run", "els", "bridge", "paths=1e5")
    yield Row("`els bridge`, 10^8 paths: memory", "the same with 10^5 paths",
              many["memory"] / 2**20, few["memory"] / 2**20, at_most=1.05, unit="MiB")
