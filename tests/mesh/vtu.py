"""meshio reads the .vtu and .pvd files, and SciPy the exported stiffness matrix."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import scipy.io
import scipy.sparse.linalg

PROGRAM = Path(os.environ["BUILD"]) / "cbone"
EXAMPLES = Path(os.environ["SOURCE"]) / "examples"


class Files(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_cbone(self, *words):
        done = subprocess.run([PROGRAM, "run", *words, "--json"], cwd=self.folder, check=True,
                              stdout=subprocess.PIPE)
        return json.loads(done.stdout)["runs"][0]["values"]

    def test_a_plate_keeps_its_mesh_and_every_bit(self):
        source = self.folder / "a--b<&>.msh"
        source.write_bytes((EXAMPLES / "bracket.msh").read_bytes())
        values = self.run_cbone("plate", f"mesh={source}", "clamped=wall", "--out", "a.vtu")
        grid = meshio.read(self.folder / "a.vtu")
        np.testing.assert_array_equal(grid.points, meshio.read(source, "gmsh").points)
        self.assertEqual(len(grid.cells_dict["triangle"]), values["elements"])
        self.assertEqual(abs(grid.point_data["w"]).max(), values["deflection"])
        self.assertAlmostEqual(grid.point_data["reaction"].sum() / values["load"], -1)
        self.assertIn("wall", (self.folder / "a.vtu").read_text())

    def test_a_shell_has_vectors_and_tensors(self):
        self.run_cbone("shell", "flat-quad", "shape=tube", "n=6", "--out", "a.vtu")
        grid = meshio.read(self.folder / "a.vtu")
        self.assertEqual(grid.cells_dict["quad"].shape, (6 * 15, 4))
        self.assertEqual(grid.point_data["moment"].shape, (6 * 16, 6))
        np.testing.assert_allclose(np.hypot(grid.points[:, 1], grid.points[:, 2]), 2)
        np.testing.assert_allclose(np.linalg.norm(grid.point_data["displacement"], axis=1),
                                   grid.point_data["displacement_size"])

    def test_a_line_gets_segments(self):
        self.run_cbone("rod", "n=20", "--out", "a.vtu")
        grid = meshio.read(self.folder / "a.vtu")
        np.testing.assert_allclose(grid.points[:, 0], np.linspace(0, 1, 21))
        self.assertEqual(grid.cells_dict["line"].tolist(), [[j, j + 1] for j in range(20)])

    def test_a_series_lists_its_frames(self):
        values = self.run_cbone("plate", "n=4", "analysis=transient", "t_end=1e-3", "--every",
                                "5e-4", "--out", "a&b.pvd")
        frames = ElementTree.parse(self.folder / "a&b.pvd").findall(".//DataSet")
        np.testing.assert_allclose([float(f.get("timestep")) for f in frames], [0, 5e-4, 1e-3])
        sizes = [abs(meshio.read(self.folder / f.get("file")).point_data["w"]).max()
                 for f in frames]
        self.assertEqual((sizes[0], sizes[2]), (0, values["deflection"]))

    def test_the_exported_matrix_gives_the_deflection(self):
        values = self.run_cbone("plate", "rectangle", "n=6", "--out", "K.mtx")
        stiffness = scipy.io.mmread(self.folder / "K.mtx").tocsc()
        u = scipy.sparse.linalg.spsolve(stiffness, np.tile([50000 / 36, 0, 0], 25))
        self.assertAlmostEqual(u[::3].max() / values["deflection"], 1, places=10)


if __name__ == "__main__":
    unittest.main()
