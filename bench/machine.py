"""The machine's own limits, measured: the least time in which some work could be done."""

import ctypes
import functools
import os
import subprocess
import tempfile
from pathlib import Path

from harness import Floor, best_time, compile_baseline

NORMAL = 50  # operations for one normal number: 15 for Philox's bits, and 35 for Box and Muller


@functools.cache
def library() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        built = ctypes.CDLL(str(compile_baseline(
            "machine.c", Path(folder), "-shared", "-fPIC", "-fopenmp",
            "-mprefer-vector-width=512")))
    built.arithmetic.restype = built.bandwidth.restype = ctypes.c_double
    return built


def arithmetic(operations: float, one_core: bool = False) -> Floor:
    peak = max(library().arithmetic(ctypes.c_double(0.5)) for _ in range(20))
    peak /= len(os.sched_getaffinity(0)) if one_core else 1
    return Floor(operations / peak, f"{peak / 1e9:.0f} GFLOP/s{' on one core' * one_core}")


def memory(moved: float, held: int) -> Floor:
    """For moving so many bytes, in arrays that take up `held` bytes in all."""
    rate = library().bandwidth(ctypes.c_ssize_t(held))
    return Floor(moved / rate, f"{rate / 1e9:.0f} GB/s within {held / 1e6:.0f} MB")


def processes(count: int) -> Floor:
    seconds, _ = best_time(lambda: subprocess.run(["/bin/true"], check=True), 20)
    return Floor(count * seconds, f"{1e3 * seconds:.1f} ms for an empty process")
