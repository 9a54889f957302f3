"""Materials with memory, and Stokes flow."""

import math
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import afresh
import meshio
import numpy as np
import scipy.linalg
from harness import Row, agree, best_cbone, cbone

ABEL = ("kernel=0.5/sqrt(pi)", "singularity=0.5", "forcing=1")
ABEL_AT_1 = math.exp(0.25) * math.erfc(-0.5)


def history_rows() -> Iterator[Row]:
    whole = best_cbone("run", "volterra", "collocation", *ABEL, "steps=20000")
    fast, longer = (best_cbone("run", "volterra", "fast-history", *ABEL, f"steps={steps}",
                               repeats=9) for steps in (20000, 200000))
    error = abs(whole["values"]["final"] - ABEL_AT_1)
    agree("creep", fast["values"]["final"], whole["values"]["final"], error / 10)
    agree("creep", longer["values"]["final"], ABEL_AT_1, error)
    yield Row("`fast-history`, Abel creep, 20,000 steps", "`collocation`, for the same error",
              fast["seconds"], whole["seconds"], at_least=50)
    yield Row("`fast-history`, 200,000 steps", "20,000 steps", longer["seconds"], fast["seconds"],
              at_most=12)
    longest = cbone("run", "volterra", "fast-history", *ABEL, "steps=2e6")
    yield Row("`fast-history`, 2,000,000 steps: memory", "20,000 steps", longest["memory"] / 1e6,
              fast["memory"] / 1e6, unit="MB", at_most=2)


def interpolation_rows() -> Iterator[Row]:
    solid = ("run", "solid", "collocation", "modulus=1", "clamped=top", "weight=1", "n=2",
             "kernel=(1+s)/2*exp(-(1+z/4)*(t-s))")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "prism.vtu"
        cbone(*solid, "steps=1", "--out", str(path))
        mesh = meshio.read(path)
    nodal = best_cbone(*solid, "steps=16")
    seconds, displacement = afresh.creep(
        afresh.Body(mesh.points, mesh.cells_dict["tetra10"]),
        lambda z, t, s: (1 + s) / 2 * np.exp(-(1 + z / 4) * (t - s)), 16)
    agree("the prism", nodal["values"]["displacement"], displacement, 1e-5 * displacement)
    yield Row("`solid`, a kernel that mixes z, t and s, 16 steps",
              "NumPy assembling for each pair of times, its solves not counted", nodal["seconds"],
              seconds)

    nodal, points = (best_cbone(*solid, "steps=40", f"sampling={where}", repeats=1)
                     for where in ("nodes", "points"))
    agree("the prism", nodal["values"]["displacement"], points["values"]["displacement"],
          1e-5 * displacement)
    yield Row("the same, 40 steps", "`sampling=points`, which still assembles nothing",
              nodal["seconds"], points["seconds"])


def dense_solve(n: int) -> float:
    matrix = np.random.default_rng(1).random((n, n)).T
    b = matrix.sum(axis=1)
    start = time.perf_counter()
    x = scipy.linalg.lapack.dgesv(matrix, b, overwrite_a=True)[2]
    seconds = time.perf_counter() - start
    agree("the dense solve", 1, x[0], 1e-6)
    return seconds


def stokes_rows() -> Iterator[Row]:
    for patches in (9, 5):
        run = best_cbone("run", "stokes", "legendre", "example=2", "n=18", f"patches={patches}")
        unknowns = int(run["values"]["unknowns"])
        agree("example 2", run["values"]["error_l2"], 0, 1e-8)
        yield Row(f"`stokes` example 2, n=18, {patches} patches",
                  f"one LAPACK `dgesv` of its {unknowns} unknowns", run["seconds"],
                  dense_solve(unknowns), at_least=5)


def rows() -> Iterator[Row]:
    yield from history_rows()
    yield from interpolation_rows()
    yield from stokes_rows()
