"""xugrid takes a model's fields as they are."""
from pathlib import Path

import xugrid

import shoal

case = shoal.Case(Path(__file__).resolve().parents[3] / "examples/cases/coupled/coupled.toml")
data = xugrid.UgridDataset(case.to_xarray())
assert abs(data.ugrid.grid.area.sum() - 2000) < 1e-9
assert abs(data.bed.ugrid.to_face().mean("nmax").mean() - 0.5) < 1e-12
print("xugrid: the mesh and the bed are as given")
