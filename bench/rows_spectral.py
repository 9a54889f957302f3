"""Particles against NumPy's normal numbers, and Fourier modes against scipy.fft."""

from collections.abc import Iterator

import numpy as np
import scipy.fft
from numpy.typing import NDArray

import machine
from harness import Row, agree, best_cbone, best_time

Reals = NDArray[np.float64]
Modes = NDArray[np.complex128]

LENGTH = 64.0


def walk(count: int, steps: int, dt: float, diffusion: float) -> Reals:
    """The default pulse carried at speed 1, with no temporary arrays, and wrapped just once."""
    generator = np.random.default_rng(1)
    x: Reals = 18 + 8 / np.sqrt(2) * generator.standard_normal(count)
    kick = np.empty(count)
    for _ in range(steps):
        generator.standard_normal(out=kick)
        kick *= np.sqrt(2 * diffusion * dt)
        x += kick
    x += steps * dt
    x %= LENGTH
    left = x.astype(np.intp)
    along = x - left
    shares = np.bincount(left, 1 - along, 64) + np.bincount((left + 1) % 64, along, 64)
    return np.asarray(shares * (8 * np.sqrt(np.pi) / count), np.float64)


def particles() -> Row:
    ours = best_cbone("run", "advection", "particles:count=2^20", "diffusion=0.1", "dt=0.64",
                      "probe=18")
    seconds, f = best_time(lambda: walk(2**20, 100, 0.64, 0.1))
    agree("particles", ours["values"]["probe"], float(f[18]), 0.015)
    return Row("`particles`, 2^20 of them, 100 steps", "NumPy `Generator.standard_normal`",
               ours["seconds"], seconds, at_least=6, aim=15,
               floor=machine.arithmetic((machine.NORMAL + 8) * 2**20 * 100))


def two_solitons(x: Reals) -> Reals:
    f = np.zeros_like(x)
    for height, place in (1, 18), (2, LENGTH - 18):
        for image in -LENGTH, 0, LENGTH:
            f += height / np.cosh(np.sqrt(height / 6) * (x - place - image)) ** 2
    return f


def kdv(n: int, steps: int, dt: float) -> Reals:
    """ETDRK4 with products on a mesh 3/2 as fine. Its weights are means round a circle."""
    k = 2 * np.pi / LENGTH * np.arange(n // 2 + 1)
    z = 0.5j * k**3 * dt
    w = z[:, None] + np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16)
    e = np.exp(w)
    whole, half = np.exp(z), np.exp(z / 2)
    q = dt * np.mean((np.exp(w / 2) - 1) / w, axis=1)
    first = dt * np.mean((-4 - w + e * (4 - 3 * w + w**2)) / w**3, axis=1)
    middle = 2 * dt * np.mean((2 + w + e * (w - 2)) / w**3, axis=1)
    last = dt * np.mean((-4 - 3 * w - w**2 + e * (4 - w)) / w**3, axis=1)
    fine = 3 * n // 2
    padded = np.zeros(fine // 2 + 1, complex)
    slope = -0.5j * k / fine

    def rate(modes: Modes) -> Modes:
        padded[:k.size] = modes
        f = scipy.fft.irfft(padded, norm="forward")
        f *= f
        result: Modes = slope * scipy.fft.rfft(f)[:k.size]
        return result

    c = scipy.fft.rfft(two_solitons(np.arange(n) * (LENGTH / n)), norm="forward")
    for _ in range(steps):
        turned = half * c
        at_c = rate(c)
        p = turned + q * at_c
        at_p = rate(p)
        at_q = rate(turned + q * at_p)
        at_r = rate(half * p + q * (2 * at_q - at_c))
        c = whole * c + first * at_c + middle * (at_p + at_q) + last * at_r
    f: Reals = scipy.fft.irfft(c, norm="forward")
    return f


def fourier() -> Row:
    ours = best_cbone("run", "kdv", "fft", "n=4096", "dt=0.001", "t_end=2", "probe=48")
    seconds, f = best_time(lambda: kdv(4096, 2000, 0.001))
    agree("fft on KdV", ours["values"]["probe"], float(f[48 * 64]), 1e-9)
    transforms = 8 * 2.5 * 6144 * np.log2(6144)  # operations in a step, by the usual count
    return Row("`fft` on KdV, n=4096, 2000 steps", "the same algorithm on `scipy.fft`",
               ours["seconds"], seconds, at_least=2, aim=4,
               floor=machine.arithmetic(2000 * transforms, one_core=True))


def rows() -> Iterator[Row]:
    yield particles()
    yield fourier()
