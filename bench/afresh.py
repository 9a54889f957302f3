"""A viscoelastic solid by NumPy and SciPy, with a matrix assembled for each pair of times.

It is clamped at z = 0 and carries a unit weight along z. Its modulus is 1 and Poisson's ratio 0.3.
"""

import time
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import scipy.special

Array = Any
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
RADAU = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])


def rule() -> tuple[Array, Array]:
    """Fourteen barycentric points of a tetrahedron and their weights, exact to degree 5."""
    orbits = [(3, 0.3108859192633006, 0.01878132095300264),
              (3, 0.09273525031089123, 0.01224884051939366),
              (2, 0.04550370412564965, 0.007091003462846911)]
    rows = [[a if k in on else (1 - count * a) / (4 - count) for k in range(4)] + [weight]
            for count, a, weight in orbits for on in combinations(range(4), count)]
    return np.array(rows)[:, :4], np.array(rows)[:, 4]


class Body:
    """Ten-node tetrahedra, with each Gauss point's stiffness and the sparse pattern made once."""

    def __init__(self, points: Array, cells: Array) -> None:
        bary, weight = rule()
        corners = points[cells[:, :4]]
        frame = np.concatenate([np.ones((len(cells), 4, 1)), corners], axis=2)
        slope = np.linalg.inv(frame)[:, 1:].transpose(0, 2, 1)
        shape = np.stack([b * (2 * b - 1) for b in bary.T]
                         + [4 * bary[:, i] * bary[:, j] for i, j in EDGES], axis=1)
        chain = np.zeros((len(bary), 10, 4))
        chain[:, range(4), range(4)] = 4 * bary - 1
        for k, (i, j) in enumerate(EDGES):
            chain[:, 4 + k, i], chain[:, 4 + k, j] = 4 * bary[:, j], 4 * bary[:, i]
        grad = np.einsum("gak,eki->egai", chain, slope)
        measure = np.abs(np.linalg.det(frame))[:, None] * weight
        outer = np.einsum("eg,egai,egbj->egaibj", measure, grad, grad)
        self.stiffness = (0.3 / 0.52 * outer + (outer.swapaxes(3, 5) + np.einsum(
            "egakbk,ij->egaibj", outer, np.eye(3))) / 2.6).reshape(len(cells), len(bary), 900)
        self.z = corners[:, :, 2] @ bary.T
        self.n = 3 * len(points)
        unknown = (3 * cells[:, :, None].astype(np.int64) + np.arange(3)).reshape(-1, 30)
        places, self.place = np.unique((unknown[:, :, None] * self.n + unknown[:, None]).ravel(),
                                       return_inverse=True)
        self.column = places % self.n
        self.first = np.searchsorted(places // self.n, np.arange(self.n + 1))
        self.load = np.bincount(3 * cells.ravel() + 2, (measure @ shape).ravel(), self.n)
        self.free = np.repeat(points[:, 2] > 0, 3)

    def matrix(self, coefficient: Array) -> Any:
        values = np.bincount(self.place, (coefficient[:, None] @ self.stiffness).ravel())
        return scipy.sparse.csr_matrix((values, self.column, self.first))


def creep(body: Body, kernel: Callable[[Array, float, Array], Array],
          steps: int) -> tuple[float, float]:
    """Radau collocation of degree 2 up to t = 1. Returns the seconds spent on the pairs of times,
    which leaves out the set-up and all linear solves, and the largest displacement."""
    gauss, weight = scipy.special.roots_legendre(6)
    to_basis = np.linalg.inv(np.vander(RADAU))
    h, seconds = 1 / steps, 0.0
    elastic, free = body.matrix(np.ones_like(body.z)), np.tile(body.free, 3)
    past: list[Array] = []

    def matrices(t: float, start: float, top: float) -> list[Any]:
        z = top * (1 + gauss) / 2
        w = kernel(body.z[:, :, None], t, start + h * z) @ (
            h * top / 2 * weight[:, None] * (np.vander(z, 3) @ to_basis))
        return [body.matrix(w[:, :, point]) for point in range(3)]

    for i in range(steps):
        begun = time.perf_counter()
        own = [matrices((i + c) * h, i * h, c) for c in RADAU]
        force = [body.load + sum(k @ y for q in range(i)
                                 for k, y in zip(matrices((i + c) * h, q * h, 1), past[q]))
                 for c in RADAU]
        seconds += time.perf_counter() - begun
        whole = (scipy.sparse.block_diag([elastic] * 3) - scipy.sparse.bmat(own)).tocsr()
        solution = np.zeros(3 * body.n)
        solution[free] = scipy.sparse.linalg.spsolve(whole[free][:, free].tocsc(),
                                                     np.concatenate(force)[free])
        past.append(solution.reshape(3, -1))
    return seconds, float(np.linalg.norm(past[-1][-1].reshape(-1, 3), axis=1).max())
