import numpy as np
from basins import ROOT, Test

import shoal
from shoal.bmi import ShoalBmi

CASE = """
[mesh]
box = [0, 0, 10, 4]
resolution = 2
[time]
end = 4
[fields]
rain = { series = "rain.csv", after = 0 }
"""
RAIN, DEPTH = "atmosphere_water__liquid_equivalent_precipitation_rate", "land_surface_water__depth"


class Cases(Test):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "a: case.toml"
        self.path.write_text(CASE)
        (self.folder / "rain.csv").write_text("time,rain (mm/s)\n0,1\n2,3\n4,0\n")

    def test_the_driver_runs_a_case_with_other_settings(self):
        results = shoal.run_case(self.path, {"time.end": "3 s", "title": 'a "b"\n= c', "fields.depth": 0.5,
                                             "gauges": {"every": 1, "points": {"pier": np.array([1, 1])}}})
        self.assertEqual(results.folder, self.folder / "a: case-output")
        with results.fields() as fields:
            self.close(fields.depth.sel(time=3), 0.505)
        self.close(results.gauges().depth.sel(gauge="pier")[-1], 0.505)
        self.assertIn('a "b"', results.report)
        self.assertRaisesRegex(shoal.Error, "resolutoin", shoal.run_case, self.path, {"mesh.resolutoin": 1})

    def test_a_case_is_a_model_that_follows_its_series(self):
        with shoal.Case(self.path, write_output=True, output=self.folder / "out") as case:
            case.advance_to(2)
            snapshot = case.snapshot()
            for _ in range(2):
                snapshot.restore()
                case.run()
                self.close(case["depth"], 0.008)
            self.close(case.results().budget().volume.sel(time=case.end_time), 0.32)
            self.assertRaisesRegex(ValueError, "cannot go from 4", case.advance_to, 1)
        self.assertRaisesRegex(shoal.Error, "closed", case.run)
        self.assertRaisesRegex(OSError, "gone.toml", shoal.Case, self.folder / "gone.toml")

    def test_the_bmi_class(self):
        bmi = ShoalBmi()
        self.assertRaisesRegex(shoal.OrderError, "initialize", bmi.update)
        bmi.initialize(ROOT / "examples/cases/coupled/coupled.toml")
        self.assertIn(RAIN, bmi.get_input_var_names())
        self.assertEqual((bmi.get_var_type(DEPTH), bmi.get_var_units(RAIN)), ("float64", "m s-1"))
        depths, rain = bmi.get_value_ptr(DEPTH), bmi.get_value_ptr(RAIN)
        rain[:] = 1e-4
        bmi.update_until(1)
        bmi.set_value_at_indices(RAIN, [0], [2e-4])
        bmi.update_until(2)
        self.close([rain[0], depths[52]], [2e-4, 3e-4], 1e-6)
        self.close(bmi.get_value_at_indices(DEPTH, np.empty(1, np.float32), [52]), 3e-4, 1e-6)

        faces = bmi.get_grid_face_count(0)
        corners = bmi.get_grid_face_nodes(0, np.empty(4 * faces, np.int64)).reshape(faces, 4)
        self.close(np.ptp(bmi.get_grid_x(0, np.empty(105))[corners], axis=1), 5)
        self.assertRaisesRegex(ValueError, "room for 3", bmi.get_value, DEPTH, np.empty(3))
        self.assertRaisesRegex(KeyError, "is an output", bmi.set_value, DEPTH, depths)
        bmi.finalize()
        self.close(depths[52], 3e-4, 1e-6)
