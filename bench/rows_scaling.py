"""Ten times the size, for each family and each reader: how time and memory grow.

A row may take twice the growth that its algorithm has, since the larger case often leaves a cache.
Time is the set-up of problem and scheme and all steps, and memory is what the run holds at most.
"""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from harness import Row, cbone

BOX = "dt=0.25 t_end=16 n={0} length={0}"
# The words, the two sizes, what grows tenfold, and the algorithm's growth in time and in memory.
FAMILIES = [
    (f"advection upwind {BOX}", 10**6, 10**7, "points", 10, 10),
    (f"heat fem {BOX}", 10**6, 10**7, "points", 10, 10),
    (f"advection fft {BOX}", 2**17, 10 * 2**17, "points; n log n", 12, 10),
    ("heat particles count={0}", 10**5, 10**6, "particles", 10, 10),
    (f"wave leapfrog {BOX}", 10**5, 10**6, "points", 10, 10),
    (f"schrodinger crank-nicolson {BOX}", 10**5, 10**6, "points", 10, 10),
    ("beam count={0}", 10**5, 10**6, "particles", 10, 10),
    ("banded cholesky n={0}", 40_000, 400_000, "unknowns; N^1.5 and N log N", 32, 12),
    ("plate dkt n={0}", 60, 190, "unknowns; N^1.5 and N log N", 32, 12),
    ("shell n={0}", 32, 101, "unknowns; N^1.5 and N log N", 32, 12),
    ("volterra collocation steps={0}", 2000, 20_000, "steps; N^2", 100, 10),
    ("bar collocation steps=4 n={0}", 1000, 10_000, "cells", 10, 10),
    ("solid steps=1 n={0}", 4, 9, "unknowns; N^2 and N^(4/3)", 100, 22),
    ("stokes n={0}", 8, 25, "unknowns; dense patches, N^3 and N^2", 1000, 100),
    ("option crank-nicolson steps=100 n={0}", 10**4, 10**5, "nodes", 10, 10),
    ("els bridge paths={0}", 10**6, 10**7, "paths", 10, 1),
    ("ode rk4 variables=x,v rhs=v;-x initial=1,0 dt=1/{0}", 10**5, 10**6, "steps", 10, 1),
    ("mers gradient dt=1/{0}", 10, 100, "steps", 10, 10),
    ("approximate spline n={0}", 2**13, 10 * 2**13, "coefficients", 10, 16),
    ("integral gauss n={0}", 10**5, 10**6, "intervals", 10, 1),
]


def write_profile(path: Path, rows: int) -> str:
    x = np.linspace(0, 64, rows)
    np.savetxt(path, np.column_stack([x, np.sin(x)]), delimiter=",", header="x,f", comments="")
    return f"advection upwind t_end=0 initial={path}"


def write_flow_curves(path: Path, rows: int) -> str:
    test, along = np.divmod(np.arange(rows), 100)
    strain, rate, temperature = 0.1 + along / 200, 10.0 ** (test % 4 - 3), 20 + test // 4 % 5 * 100
    noise = np.sin(np.arange(rows)) / 99
    stress = 300 * strain**0.2 * rate**0.02 * np.exp(noise - temperature / 900)
    np.savetxt(path, np.column_stack([test, strain, rate, temperature, stress]), "%.9g", ",",
               header="test,strain,rate,temperature,stress", comments="")
    return f"flow-stress wls data={path}"


def write_matrix(path: Path, rows: int) -> str:
    path.write_text(f"%%MatrixMarket matrix coordinate real general\n{rows} {rows} {rows}\n"
                    + "".join(f"{i} {i} {1 + 1 / i}\n" for i in range(rows, 0, -1)))
    return f"matrix jacobi file={path}"


def write_mesh(path: Path, cells: int) -> str:
    """Rows of 99 squares. With no load, pcg has nothing to solve."""
    corners = [i for i in range(1, cells) if i % 100]
    path.write_text(
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{cells + 100}\n"
        + "".join(f"{i + 1} {i % 100} {i // 100} 0\n" for i in range(cells + 100))
        + f"$EndNodes\n$Elements\n{len(corners)}\n"
        + "".join(f"{i} 3 0 {i} {i + 1} {i + 101} {i + 100}\n" for i in corners)
        + "$EndElements\n")
    return f"plate mitc4 clamped=all pressure=0 solver=pcg mesh={path}"


def write_case(path: Path, lines: int) -> str:
    path.write_text("problem = elliptic-k\n" + "k = 0.5\n" * lines)
    return f"--case {path}"


def write_presets(path: Path, lines: int) -> str:
    path.write_text("[elliptic]\n" + "".join(f"a{i} = agm\n" for i in range(lines)))
    return f"elliptic-k --config {path}"


def write_checkpoint(path: Path, points: int) -> str:
    cbone("run", "advection", "upwind", *BOX.format(points).split(), "--checkpoint", str(path))
    return f"--resume {path}"


READERS: list[tuple[str, Callable[[Path, int], str], int]] = [
    ("rows of a profile", write_profile, 10**5),
    ("rows of flow curves, with the fit", write_flow_curves, 10**5),
    ("entries of a Matrix Market file", write_matrix, 3 * 10**5),
    ("nodes of a Gmsh file, with assembly", write_mesh, 3 * 10**4),
    ("lines of a case file", write_case, 10**4),
    ("lines of a schemes.conf", write_presets, 7000),
    ("points in a checkpoint", write_checkpoint, 10**6)]


def cost(words: str, whole_process: bool) -> tuple[float, float]:
    runs = [cbone("run", *words.split()) for _ in range(2)]
    if whole_process:
        return min(run["wall"] for run in runs), runs[0]["resident"]
    return min(run["seconds"] + run["problem_seconds"] for run in runs), runs[0]["memory"]


def growth(work: str, what: str, small: tuple[float, float], large: tuple[float, float],
           time: float, memory: float) -> Row:
    ratio = large[1] / small[1]
    if ratio > 1.5 * memory:
        raise RuntimeError(f"{work}: memory grows {ratio:.3g} times")
    return Row(f"{work}: memory grows {ratio:.2g} times", f"a tenth of the {what}", large[0],
               small[0], at_most=2 * time)


def rows() -> Iterator[Row]:
    for words, small, large, what, time, memory in FAMILIES:
        name = " ".join(word for word in words.split() if "=" not in word)
        yield growth(f"`{name}`", what, cost(words.format(small), False),
                     cost(words.format(large), False), time, memory)
    with tempfile.TemporaryDirectory() as folder:
        for what, write, size in READERS:
            small_cost, large_cost = (
                cost(write(Path(folder, f"{write.__name__}-{n}.csv"), n), True)
                for n in (size, 10 * size))
            yield growth(f"reading {10 * size:,} {what}", "file", small_cost, large_cost, 10, 10)
