"""A dam break in a channel 100 m long."""
import numpy as np

import shoal

x = np.linspace(-50, 50, 201)
cells = np.column_stack([np.arange(200), np.arange(1, 201)])
depth = np.where(x < 0, 1, 0)

model = shoal.Model()
model.set_mesh(x, cells=cells)
model["depth"] = depth
model.advance_to(5)
print(f"depth at the dam: {model['depth'][100]:.3f} m (exact: 4/9)")
