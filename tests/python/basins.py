"""What the tests of the package share."""
import tempfile
import unittest
from pathlib import Path

import numpy as np

import shoal

ROOT = Path(__file__).resolve().parents[2]


def lattice(nx=8, ny=4, width=1.0):
    """The nodes and the squares of a rectangle."""
    x, y = np.meshgrid(width * np.arange(nx + 1), width * np.arange(ny + 1))
    first = (np.arange(nx) + (nx + 1) * np.arange(ny)[:, None]).reshape(-1, 1)
    return x, y, first + [0, 1, nx + 2, nx + 1]


def basin(comm=None, depth=1.0, **shape):
    model = shoal.Model(comm)
    model.set_mesh(*lattice(**shape))
    model["depth"] = depth
    return model


def west(model):
    return model.node_ids()[model["x"] == 0]


class Test(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def close(self, values, exact, tolerance=1e-12):
        np.testing.assert_allclose(values, exact, rtol=tolerance, atol=1e-14)
