"""Plates: a whole run against SciPy's factorisation, a million unknowns, and feti on two ranks."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse.linalg

from harness import Row, agree, best_cbone, cbone

KIRCHHOFF = 3.487631e-6  # the default plate's deflection, in the limit


def against_splu() -> Iterator[Row]:
    n = 140
    plate = ["run", "plate", "rectangle", f"n={n}"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "K.mtx"
        cbone(*plate, "--out", str(path))
        stiffness = scipy.io.mmread(path).tocsc()
    start = time.perf_counter()
    factors = scipy.sparse.linalg.splu(stiffness)
    theirs = time.perf_counter() - start
    ours = best_cbone(*plate, by="wall")
    load = np.tile([50000 / n**2, 0, 0], (n - 1) ** 2)
    agree("plate", ours["values"]["deflection"], factors.solve(load)[::3].max(), 1e-6 * KIRCHHOFF)
    yield Row("`plate rectangle n=140`, whole process", "SciPy `splu` of its matrix",
              ours["wall"], theirs, at_least=2)

    # Without a load, pcg assembles the matrix and has nothing to solve.
    assembly = best_cbone(*plate, "solver=pcg", "pressure=0")
    yield Row("its assembly", "that whole process", assembly["seconds"], ours["wall"],
              at_most=1 / 3)


def a_million() -> Iterator[Row]:
    run = cbone("run", "plate", "rectangle", "n=577")
    agree("a million unknowns", run["values"]["deflection"], KIRCHHOFF, 2e-5 * KIRCHHOFF)
    yield Row(f"`plate rectangle n=577`, {run['values']['unknowns']:,.0f} unknowns, "
              f"in {run['wall']:.0f} s: peak memory", "the limit", run["resident"] / 1e9, 4,
              at_most=1, unit="GB")


def on_ranks() -> Iterator[Row]:
    mpirun = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n"]
    plate = "run plate rectangle n=600 solver=feti:parts=2 --threads 1".split()
    one, two = (best_cbone(*plate, by="wall", launcher=[*mpirun, ranks]) for ranks in "12")
    for run in one, two:
        agree("feti", run["values"]["deflection"], KIRCHHOFF, 3e-5 * KIRCHHOFF)
    yield Row("`feti:parts=2` on `plate rectangle n=600`, two ranks, whole process", "one rank",
              two["wall"], one["wall"], at_least=1.5)
    yield Row("its peak memory per rank", "one rank", two["resident"] / 1e9,
              one["resident"] / 1e9, at_most=0.65, unit="GB")


def rows() -> Iterator[Row]:
    yield from against_splu()
    yield from a_million()
    if shutil.which("mpirun"):
        yield from on_ranks()
