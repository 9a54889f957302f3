"""PETSc on the `banded` problem, under mpirun: banded_petsc.py N ITERATIONS PRECONDITIONER...

For each preconditioner, conjugate gradients run from zero to a relative residual of 1e-8, or for
that many iterations. Prints, as JSON, the best time with set-up, the iterations and the errors.
"""

import json
import math
import sys
import time
from typing import Any

import scipy.sparse
from petsc4py import PETSc


def own_rows(n: int) -> Any:
    world = PETSc.COMM_WORLD
    first, last = (n * rank // world.size for rank in (world.rank, world.rank + 1))
    m = round(math.sqrt(n))
    s = float(m + 1) ** 2
    rows = scipy.sparse.diags([-s, -s, 4 * s, -s, -s], [-m, -1, 0, 1, m], (n, n), "csr")[first:last]
    return PETSc.Mat().createAIJ(size=((last - first, n), (last - first, n)),
                                 csr=(rows.indptr, rows.indices, rows.data))


def solve(a: Any, iterations: int, preconditioner: str) -> dict[str, float]:
    x, b = a.createVecs()
    x.set(1)
    a.mult(x, b)
    x.set(0)
    PETSc.COMM_WORLD.barrier()
    start = time.perf_counter()
    ksp = PETSc.KSP().create()
    ksp.setOperators(a)
    ksp.setType("cg")
    ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
    ksp.getPC().setType(preconditioner)
    ksp.setTolerances(rtol=1e-8, max_it=iterations)
    ksp.setFromOptions()
    ksp.solve(b, x)
    seconds = time.perf_counter() - start
    x.shift(-1)
    return {"seconds": seconds, "steps": ksp.getIterationNumber(),
            "residual": ksp.getResidualNorm() / b.norm(),
            "error_max": x.norm(PETSc.NormType.INFINITY)}


def main(n: str, iterations: str, *preconditioners: str) -> None:
    a = own_rows(int(n))
    a.setOption(PETSc.Mat.Option.SPD, True)
    best = {name: min((solve(a, int(iterations), name) for _ in range(2)),
                      key=lambda run: run["seconds"]) for name in preconditioners}
    if PETSc.COMM_WORLD.rank == 0:
        print(json.dumps(best))


if __name__ == "__main__":
    main(*sys.argv[1:])
