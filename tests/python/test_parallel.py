"""These run on one rank with the others, and on two through on_ranks.py."""
import numpy as np
from basins import ROOT, Test, basin
from mpi4py import MPI

import shoal

WORLD = MPI.COMM_WORLD


class Ranks(Test):
    def test_results_are_bitwise_those_of_one_rank(self):
        depths = []
        for comm in (None, WORLD):
            with basin(comm) as model:
                model["depth"] = 1 + model["x"] * model["y"] / 32
                model.repartition(model["x"])
                model.advance_to(0.5)
                depths.append(model.to_xarray("depth").depth.values.tolist())
                self.assertEqual(WORLD.allreduce(model.node_count()), 45 * (1 if comm else WORLD.size))
        self.assertEqual(depths[0], depths[1])

    def test_a_fault_on_one_rank_is_raised_on_all(self):
        is_last = WORLD.rank == WORLD.size - 1
        with basin(WORLD) as model:
            for words, fault in [("negative", lambda: model.set_field("depth", -1 if is_last else 2)),
                                 ("give numbers", lambda: model.set_field("depth", "a" if is_last else 2)),
                                 ("same length", lambda: model.view_points([1], [1] * (1 + is_last)))]:
                self.assertRaisesRegex(shoal.ArgumentError, words, fault)
            model.set_progress(lambda time: is_last)
            self.assertRaises(shoal.Cancelled, model.advance_to, 10)
            self.close(model["depth"], 1)

    def test_a_case_is_shared_among_the_ranks(self):
        with shoal.Case(ROOT / "examples/cases/coupled/coupled.toml", {"fields.rain": "1 mm/s"},
                        comm=WORLD) as case:
            case.advance_to(1)
            self.close(case.get_scalar("rain_volume"), 2)
            self.close(np.sort(np.concatenate(WORLD.allgather(case.node_ids()))), np.arange(105))
