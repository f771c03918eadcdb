"""xmipy drives the installed library through a storm, and the water adds up."""
from pathlib import Path

import numpy as np
from xmipy import XmiWrapper
from xmipy.errors import XMIError

import shoal as package

library = Path(package.__file__).parent / "lib/libshoal_xmi.so.1"
case_file = Path(__file__).resolve().parents[3] / "examples/cases/coupled/coupled.toml"

shoal = XmiWrapper(library)
shoal.initialize(case_file)
rain = shoal.get_value_ptr(shoal.get_var_address("precipitation", "shoal"))
assert shoal.get_version() == package.__version__ and len(shoal.get_input_var_names()) == 2

rain[:] = 1e-4
shoal.update()
left = 60 * shoal.get_value("model_boundary_water~outgoing__volume_flow_rate")[0]
shoal.set_value(shoal.get_var_address("boundaries.river", "shoal"), np.array([0.5]))
shoal.prepare_time_step(20)
shoal.prepare_solve()
for rain[0] in (5e-4, 2e-4):
    assert shoal.solve()
shoal.finalize_solve()
shoal.finalize_time_step()
left += 20 * shoal.get_value("model_boundary_water~outgoing__volume_flow_rate")[0]

stored = shoal.get_value("land_surface_water__depth") @ shoal.get_value_ptr("model_grid_cell~dual__area")
assert shoal.get_current_time() == 80
assert abs(stored + left - (2000 * (60 * 1e-4 + 20 * 2e-4) + 20 * 0.5)) < 1e-10
assert np.ptp(shoal.get_grid_x(0, np.empty(shoal.get_grid_size(0)))) == 100
try:
    shoal.update_until(1)
except XMIError as error:
    assert "cannot go from 80" in str(error)
else:
    raise AssertionError("the clock went back")
shoal.finalize()
print("xmipy: the balance closes")
