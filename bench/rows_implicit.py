"""Implicit steps against LAPACK's tridiagonal solver, factorised once.

Both diffuse a travelling pulse between two Dirichlet ends, since dgttrs has no periodic form.
cbone's time covers its set-up and whole steps. LAPACK's covers only the calls to dgttrs, in place:
its factorisation and right-hand sides are free.
"""

import time
from collections.abc import Iterator

import numpy as np
from scipy.linalg.lapack import dgttrf, dgttrs

from harness import Row, agree, best_cbone

N = 2**20
STEPS = 256
WIDTH = N / 16


def lapack(tune: float, beta: float, alpha: float) -> tuple[float, float]:
    """The seconds that all steps would take at the pace of the quicker half, and f on the flank."""
    f = np.exp(-(((np.arange(N + 1) - N / 2) / WIDTH) ** 2))
    f[[0, N]] = 0
    mass = np.array([1 - tune, 2 + 2 * tune, 1 - tune]) / 4
    z = np.array([alpha + beta / 2, -2 * alpha, alpha - beta / 2])
    lower, diagonal, upper = mass - z / 2
    *factors, _ = dgttrf(np.full(N - 2, lower), np.full(N - 1, diagonal), np.full(N - 2, upper))
    times = []
    for _ in range(STEPS):
        side = np.correlate(f, mass + z / 2)
        start = time.perf_counter()
        solution, _ = dgttrs(*factors, side, overwrite_b=True)
        times.append(time.perf_counter() - start)
        f[1:N] = solution
    return STEPS * float(np.quantile(times, 0.25)), float(f[int(N / 2 + WIDTH)])


def row(scheme: str, tune: float, beta: float, alpha: float) -> Row:
    run = best_cbone("run", "transport", scheme, f"n={N}", f"length={N}", f"position={N / 2}",
                     f"width={WIDTH}", f"velocity={beta}", f"diffusion={alpha}", "dt=1",
                     f"t_end={STEPS}", "left=dirichlet:0", "right=dirichlet:0",
                     f"probe={N / 2 + WIDTH}")
    seconds, probe = lapack(tune, beta, alpha)
    agree(scheme, run["values"]["probe"], probe, 1e-9)
    return Row(f"`{scheme}`, n=2^20, {STEPS} steps, Courant number {beta:g}", "LAPACK `dgttrs`",
               run["seconds"], seconds, at_least=10)


def rows() -> Iterator[Row]:
    yield row("crank-nicolson", 1, 0.5, 0.25)
    yield row("fem", 1 / 3, 0.5, 0.25)
    yield row("crank-nicolson", 1, 1000, 500)
