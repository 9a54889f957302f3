"""How soon input past a limit is refused, with 1 GB of address space."""

import gzip
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import PROGRAM, Row, best_time

REFUSALS = [
    ("run advection initial=" + "x+" * 33000 + "x", "at most 19999 characters"),
    ("run --case long.conf", "larger than the limit"),
    ("run advection --config long.conf", "larger than the limit"),
    ("run advection initial=vast.csv", "larger than the limit"),
    ("run advection initial=wide.csv", "more than 4096 columns"),
    ("run --resume vast.csv", "not a cbone checkpoint"),
    ("run matrix file=bomb.gz", "larger than the limit"),
    ("run matrix file=boast.mtx", "ends after 1 of the 2000000000 entries"),
    ("run plate mesh=boast.msh", "fewer entries than its header"),
    ("run advection dt=1e-12", "the limit is 1e12"),
    ("run ode euler dt=1e-14", "the limit is 1e12"),
    *((f"run {words}", "of memory") for words in (
        "advection n=1e10", "heat particles count=1e11", "wave n=1e10", "schrodinger n=1e9",
        "beam count=1e11", "banded n=1e8", "banded lapack n=1e5", "plate n=5000", "shell n=3000",
        "solid n=200", "volterra steps=1e11", "option n=1e10", "els crank-nicolson n=1e9",
        "mers dt=1e-9", "approximate n=1e10"))]


def write_inputs(folder: Path) -> None:
    with (folder / "vast.csv").open("wb") as sparse:
        sparse.truncate(5 << 30)
    (folder / "long.conf").write_text("# comment\n" * 200_000)
    (folder / "wide.csv").write_text("1," * 100_000 + "1\n")
    (folder / "bomb.gz").write_bytes(gzip.compress(b"1" * 10**7) * 300)
    (folder / "boast.mtx").write_text(
        "%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 2000000000\n1 1 1\n")
    (folder / "boast.msh").write_text(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n$EndNodes\n")


def refused_under_a_cap(program: str, words: str, folder: Path) -> str:
    """What cbone says. It must exit with 2."""
    done = subprocess.run(["prlimit", "--as=1000000000", program, *words.split(), "--threads=2"],
                          cwd=folder, capture_output=True, text=True, timeout=60)
    if done.returncode != 2:
        raise RuntimeError(f"cbone {words[:60]}: exit {done.returncode}: {done.stderr}")
    return done.stderr


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        slowest = max(best_time(partial(refused_under_a_cap, PROGRAM, words, Path(folder)))[0]
                      for words, _ in REFUSALS)
    yield Row(f"the slowest of {len(REFUSALS)} refusals of input past a limit, under a 1 GB cap",
              "1 s", slowest, 1, at_least=1)
