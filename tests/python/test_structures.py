from basins import Test, basin

import shoal


class Structures(Test):
    def test_a_section_along_a_wall_counts_the_pipe_and_the_pump_through_it(self):
        model, wall = basin(), ([3.5, 3.5], [0, 4])
        model.set_crests([0], [1], [5])
        model.set_weir("wall", *wall, crests=5)
        model.set_weir_series("gate", [3.5, 3.5], [1.5, 2.5], times=[0, 9], crests=[5, 4])
        model.set_section("middle", *wall)
        model.set_culvert("pipe", [2, 6], [3, 3], diameter=0.2, flap=True)
        model.set_pump("pump", [2, 6], [1, 1], discharge=0.01)
        model.set_line_source("spring", [2, 2], [0, 4], discharges=0.5)
        output = model.output_flows(self.folder / "flows.csv")
        model.advance_to(2)
        output.write()
        piped = model.get_structure_flow("pipe").volume
        self.assertGreater(piped, 0)
        self.close(model.get_section_flow("middle").volume, piped + 0.02)
        self.close(shoal.Results(self.folder).flows()["structure:pump:rate"], [0.01])
        model.remove_structure("gate")
        self.assertEqual(model.names("structures"), ["wall", "pipe", "pump"])
