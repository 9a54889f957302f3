"""Implicit steps against LAPACK's tridiagonal solver, factorised once.

Both diffuse a travelling pulse between two Dirichlet ends, since dgttrs has no periodic form.
cbone's time covers its set-up and whole steps. LAPACK's covers only the calls to dgttrs, in place,
all at the pace of their quickest quarter: its factorisation and right-hand sides are free.
"""

import time
from collections.abc import Iterator

import numpy as np
from scipy.linalg.lapack import dgttrf, dgttrs

import machine
from harness import Row, agree, best_cbone

N = 2**20
STEPS = 256
WIDTH = N // 2**10
TUNE = {"crank-nicolson": 1, "fem": 1 / 3}


def lapack(tune: float, beta: float, alpha: float, tilt: float, probe: int) -> tuple[float, float]:
    """The seconds, and f at the probe. The diffusion is alpha (1 + tilt x/N)."""
    f = 1 + np.exp(-(((np.arange(N + 1) - N / 4) / WIDTH) ** 2))  # the 1 keeps subnormals out
    faces = alpha * (1 + tilt * (np.arange(N) + 0.5) / N)
    lower = (1 - tune) / 4 - (faces[:-1] + beta / 2) / 2
    upper = (1 - tune) / 4 - (faces[1:] - beta / 2) / 2
    *factors, _ = dgttrf(lower[1:], 1 - lower - upper, upper[:-1])
    twice_mass = np.array([1 - tune, 2 + 2 * tune, 1 - tune]) / 2
    times = []
    for _ in range(STEPS):  # solves for the sum of the two levels
        side = np.correlate(f, twice_mass)
        side[0] -= 2 * lower[0]
        side[-1] -= 2 * upper[-1]
        start = time.perf_counter()
        both, _ = dgttrs(*factors, side, overwrite_b=True)
        times.append(time.perf_counter() - start)
        np.subtract(both, f[1:N], out=f[1:N])
    return STEPS * float(np.quantile(times, 0.25)), float(f[probe])


def row(scheme: str, what: str, beta: float, tilt: float = 0, at_least: float | None = None) -> Row:
    alpha, probe = beta / 2, int(N / 4 + beta * STEPS - WIDTH)
    diffusion = f"{alpha}*(1+{tilt}*x/{N})" if tilt else f"{alpha}"
    run = best_cbone("run", "transport", scheme, f"n={N}", f"length={N}", f"velocity={beta}",
                     f"initial=1+exp(-((x-{N / 4})/{WIDTH})^2)", f"diffusion={diffusion}", "dt=1",
                     f"t_end={STEPS}", "left=dirichlet:1", "right=dirichlet:1", f"probe={probe}")
    seconds, value = lapack(TUNE[scheme], beta, alpha, tilt, probe)
    agree(scheme, run["values"]["probe"], value, 1e-9)
    return Row(f"`{scheme}`, n=2^20, {STEPS} steps{what}", "LAPACK `dgttrs`", run["seconds"],
               seconds, at_least=at_least, aim=at_least and 30,
               floor=machine.memory(16 * N * STEPS, 16 * N) if at_least else None)


def rows() -> Iterator[Row]:
    yield row("crank-nicolson", "", 0.5, at_least=10)
    yield row("fem", "", 0.5, at_least=10)
    yield row("crank-nicolson", " at Courant number 1000", 1000)
    yield row("crank-nicolson", ", diffusion varying in x", 0.5, tilt=1)
