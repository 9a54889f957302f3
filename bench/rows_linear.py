"""Linear solvers on the `banded` matrix, against SciPy and against PETSc on two ranks."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
import scipy.sparse.linalg

import machine
from harness import ROOT, Floor, Row, agree, best_cbone, best_time, cbone

N = 10**6
AMG = ("run", "banded", "pcg:precond=amg")


def banded(n: int) -> Any:
    m = round(math.sqrt(n))
    s = float(m + 1) ** 2
    return scipy.sparse.diags([-s, -s, 4 * s, -s, -s], [-m, -1, 0, 1, m], (n, n), "csr")


def petsc(iterations: int, *preconditioners: str) -> dict[str, Any]:
    printed = subprocess.run(
        ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2", sys.executable, "-B",
         str(ROOT / "bench" / "baselines" / "banded_petsc.py"), str(N), str(iterations),
         *preconditioners],
        env={**os.environ, "OMP_NUM_THREADS": "1"}, check=True, stdout=subprocess.PIPE).stdout
    runs: dict[str, Any] = json.loads(printed)
    return runs


def cg_floor(values: int) -> Floor:
    """For each unknown: so many of the matrix's values, and 10 passes over 4 vectors."""
    floor = machine.memory(8 * (values + 10) * N, 8 * (values + 4) * N)
    return Floor(1e3 * floor.time, floor.limit)


def cg_with_unlike_values() -> Row:
    """The diagonal differs from row to row, so every value must be read."""
    a = (banded(N) + scipy.sparse.diags(np.arange(N) % 7)).tocsr()
    with tempfile.TemporaryDirectory() as folder:
        scipy.io.mmwrite(f"{folder}/a.mtx", a.astype(int), symmetry="symmetric")
        ours = best_cbone("run", "matrix", "cg", f"file={folder}/a.mtx", "tol=1e-2")
    steps, residual, b = ours["steps"], ours["values"]["residual"], a @ np.ones(N)
    seconds, (x, _) = best_time(partial(scipy.sparse.linalg.cg, a, b, atol=0, maxiter=steps), 2)
    agree("cg", residual, float(np.linalg.norm(b - a @ x) / np.linalg.norm(b)), 1e-6 * residual)
    return Row("the same, with values that differ from row to row", "SciPy `cg`",
               1e3 * (ours["seconds"] - ours["setup_seconds"]) / steps, 1e3 * seconds / steps,
               at_least=3, aim=6, unit="ms", floor=cg_floor(5))


def cg_rows() -> Iterator[Row]:
    """All three take the steps that cbone needs for a loose tolerance."""
    ours = best_cbone("run", "banded", "cg", f"n={N}", "tol=1e-2")
    steps, residual = ours["steps"], ours["values"]["residual"]
    each = 1e3 * (ours["seconds"] - ours["setup_seconds"]) / steps
    a = banded(N)
    b = a @ np.ones(N)
    seconds, (x, _) = best_time(partial(scipy.sparse.linalg.cg, a, b, atol=0, maxiter=steps), 2)
    agree("cg", residual, float(np.linalg.norm(b - a @ x) / np.linalg.norm(b)), 1e-6 * residual)
    work = "`cg` per iteration, 10^6 unknowns"
    yield Row(work, "SciPy `cg`", each, 1e3 * seconds / steps, at_least=3, aim=6, unit="ms",
              floor=cg_floor(0))
    theirs = petsc(steps, "none")["none"]
    agree("cg", residual, theirs["residual"], 1e-6 * residual)
    yield Row(work, "PETSc on two ranks", each, 1e3 * theirs["seconds"] / steps, at_least=1,
              aim=1.5, unit="ms")


def by_splu(a: Any, b: Any) -> Any:
    return scipy.sparse.linalg.splu(a).solve(b)


def multigrid_rows() -> Iterator[Row]:
    ours = best_cbone(*AMG, f"n={N}")
    agree("amg", ours["values"]["error_max"], 0, 1e-4)
    work = "`pcg:precond=amg` with set-up, 10^6 unknowns"
    a = banded(N).tocsc()
    b = a @ np.ones(N)
    seconds, x = best_time(partial(by_splu, a, b), 1)
    agree("splu", 0, float(np.abs(x - 1).max()), 1e-4)
    yield Row(work, "SciPy `splu`", ours["seconds"], seconds, at_least=4)
    for name, theirs in petsc(200, "gamg", "hypre").items():
        agree(name, 0, theirs["residual"], 1e-8)
        agree(name, 0, theirs["error_max"], 1e-4)
        yield Row(work, f"PETSc `cg` with `{name}`, on two ranks", ours["seconds"],
                  theirs["seconds"], at_most=1.5)

    large = cbone(*AMG, f"n={10 * N}")
    agree("amg", large["values"]["error_max"], 0, 1e-4)
    work = "`pcg:precond=amg`, 10^7 unknowns"
    yield Row(work, "itself on 10^6: time", large["seconds"], ours["seconds"], at_most=15)
    yield Row(work, "itself on 10^6: peak resident memory", large["resident"] / 1e6,
              ours["resident"] / 1e6, at_most=11, unit="MB")


def write_matrix(path: Path, n: int) -> None:
    """The banded matrix, with every entry changed in all its 17 digits."""
    a = banded(n).tocoo()
    values = a.data * (1 + 0.01 * np.random.default_rng(1).random(a.nnz))
    values[a.row == a.col] *= 100
    with path.open("w") as file:
        file.write(f"%%MatrixMarket matrix coordinate real general\n{n} {n} {a.nnz}\n")
        file.writelines(map("{} {} {:.16e}\n".format, (a.row + 1).tolist(), (a.col + 1).tolist(),
                            values.tolist()))


def reading_row() -> Row:
    """cbone's time is its whole process, with a few sweeps that show it read the same matrix."""
    n = 540_000
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.mtx")
        write_matrix(path, n)
        ours = best_cbone("run", "matrix", "jacobi", f"file={path}", "rhs=1", by="wall", repeats=2)
        seconds, read = best_time(partial(scipy.io.mmread, path), 1)
        megabytes = path.stat().st_size / 1e6
    x = np.zeros(n)
    for _ in range(ours["steps"]):
        x += (1 - read @ x) / read.diagonal()
    agree("nonzeros", ours["values"]["nonzeros"], read.nnz, 0)
    agree("reading", ours["values"]["max"], x.max(), 1e-12 * x.max())
    return Row(f"reading a Matrix Market file of {megabytes:.0f} MB", "SciPy `mmread`",
               ours["wall"], seconds, at_least=3)


def rows() -> Iterator[Row]:
    yield from cg_rows()
    yield cg_with_unlike_values()
    yield from multigrid_rows()
    yield reading_row()
