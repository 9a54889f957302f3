"""The explicit transport schemes against plain loops, in C and in Numba.

The baselines use one core, as such loops do; cbone uses all. Neither side's time includes making
the initial shape. It is a cosine with 16 points to a wave, so that each scheme's own error is large
and only the same scheme gives the same answer.
"""

import ctypes
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import machine
import numba
import numpy as np
from harness import Row, agree, best_cbone, cbone, compile_baseline

N = 2**22
STEPS = 256
BETA = 0.5
PROBE = 1003
MESH = (f"n={N}", f"length={N}", f"dt={BETA}", "initial=cosine", "width=16", "position=0",
        f"probe={PROBE}")
PLAIN = "the faster of Numba and a plain C loop"

Loop = Callable[[int, Any, Any], None]


@numba.njit(fastmath=True)
def numba_lax_wendroff(steps: int, f: Any, spare: Any) -> None:
    left, right = (BETA * BETA + BETA) / 2, (BETA * BETA - BETA) / 2
    for _ in range(steps):
        f[0], f[N + 1] = f[N], f[1]
        for j in range(N):
            spare[j + 1] = left * f[j] + (1 - left - right) * f[j + 1] + right * f[j + 2]
        f, spare = spare, f


@numba.njit(fastmath=True)
def numba_cip(steps: int, both: Any, spare: Any) -> None:
    f, g, f_next, g_next = both[:N + 2], both[N + 2:], spare[:N + 2], spare[N + 2:]
    for _ in range(steps):
        f[0], g[0] = f[N], g[N]
        for j in range(N):
            rise = f[j + 1] - f[j]
            cubic, square = g[j + 1] + g[j] - 2 * rise, 2 * g[j + 1] + g[j] - 3 * rise
            f_next[j + 1] = f[j + 1] - BETA * (g[j + 1] - BETA * (square - BETA * cubic))
            g_next[j + 1] = g[j + 1] - BETA * (2 * square - 3 * BETA * cubic)
        f, g, f_next, g_next = f_next, g_next, f, g


def c_loop(function: Any, steps: int, f: Any, spare: Any) -> None:
    function(ctypes.c_ssize_t(N), ctypes.c_ssize_t(steps), ctypes.c_double(BETA),
             ctypes.c_void_p(f.ctypes.data), ctypes.c_void_p(spare.ctypes.data))


def time_loop(loop: Loop, fields: int) -> tuple[float, float]:
    """The seconds for STEPS steps, from the quickest quarter of them, and the probe's value."""
    wave = np.cos(2 * np.pi * (np.arange(-2, N + 2) % 16) / 16)
    f = np.concatenate([wave[1:-1], (wave[2:] - wave[:-2]) / 2][:fields])
    spare = f.copy()
    quarters = []
    for _ in range(4):
        start = time.perf_counter()
        loop(STEPS // 4, f, spare)
        quarters.append(time.perf_counter() - start)
    return 4 * min(quarters), float(f[PROBE + 1])


def constant(scheme: str, loops: list[Loop], fields: int, operations: int, at_least: float,
             aim: float) -> Row:
    run = best_cbone("run", "advection", scheme, *MESH, f"t_end={STEPS * BETA}")
    baselines = [time_loop(loop, fields) for loop in loops]
    for _, probe in baselines:
        agree(scheme, run["values"]["probe"], probe, 1e-8)
    return Row(f"`{scheme}`, n=2^22, {STEPS} steps", PLAIN, run["seconds"], min(baselines)[0],
               at_least=at_least, aim=aim, floor=machine.arithmetic(operations * N * STEPS))


def varying(scheme: str, plain: Row, *terms: str) -> Row:
    """The coefficients barely vary, which saves no work and lets the answer be checked."""
    common = ("run", "advection", scheme, *MESH, f"t_end={STEPS * BETA}")
    run = cbone(*common, *(f"{term}*(1+x*1e-16)" for term in terms))
    agree(scheme, run["values"]["probe"], cbone(*common, *terms)["values"]["probe"], 1e-8)
    names = " and ".join(term.split("=")[0] for term in terms)
    return Row(f"`{scheme}` with {names} varying in x, a step", "the plain constant step",
               (run["seconds"] - run["setup_seconds"]) / STEPS, plain.baseline / STEPS, at_most=3)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        plain = ctypes.CDLL(str(compile_baseline("explicit.c", Path(folder))))
    three_point = constant("lax-wendroff",
                           [numba_lax_wendroff, partial(c_loop, plain.lax_wendroff)],
                           fields=1, operations=5, at_least=7, aim=15)
    yield three_point
    cubic = constant("cip", [numba_cip, partial(c_loop, plain.cip)],
                     fields=2, operations=12, at_least=4, aim=10)
    yield cubic
    yield varying("upwind", three_point, "velocity=0.1", "diffusion=0.001")
    yield varying("lax-wendroff", three_point, "velocity=1", "diffusion=0.001")
    yield varying("cip", cubic, "velocity=1")
