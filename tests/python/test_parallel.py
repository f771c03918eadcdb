"""These run on one rank with the others, and on two through on_ranks.py."""
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr
from basins import ROOT, Test, basin
from mpi4py import MPI

import shoal

WORLD = MPI.COMM_WORLD

STORM = """
mesh = { box = [-78, 33, -74, 36], crs = "EPSG:4326", resolution = "25 km" }
time = { start = 2024-03-05, end = "2 h" }
fields = { bed = -20, surface = 0, manning = 0.025, wind = "weather.nc", rain = "weather.nc" }
cyclone.track = "track.dat"
boundaries.sea = { side = "east", kind = "tide", constituents = [{ name = "M2", amplitude = 0.5 }] }
"""


def write_storm(folder):
    axes = {"time": (np.arange(3), "hours since 2024-03-05"),
            "lat": (np.arange(37, 31, -0.5), "degrees_north"),
            "lon": (np.arange(281, 288, 0.5), "degrees_east")}
    values = np.random.default_rng(1).random([len(points) for points, _ in axes.values()])
    xr.Dataset({name: (list(axes), scale * values, {"units": units})
                for name, scale, units in [("u10", 9, "m s-1"), ("v10", -5, "m s-1"), ("tp", 0.01, "m")]},
               {name: (name, points, {"units": units}) for name, (points, units) in axes.items()}
               ).to_netcdf(folder / "weather.nc")
    (folder / "track.dat").write_text("AL, 01, 2024030500,   , BEST,   0, 340N,  760W,  80,  960\n"
                                      "AL, 01, 2024030506,   , BEST,   0, 350N,  755W,  80,  960\n")
    (folder / "storm.toml").write_text(STORM)


class Ranks(Test):
    def test_a_storm_has_the_bits_of_one_rank(self):
        with tempfile.TemporaryDirectory() as own:
            write_storm(Path(own))
            path, results = WORLD.bcast(Path(own) / "storm.toml"), []
            for comm in (None, WORLD):
                with shoal.Case(path, comm=comm) as case:
                    case.advance_to(7200)
                    self.assertGreater(case.get_scalar("rain_volume"), 0)
                    results.append(case.to_xarray("depth").depth.values.tolist())
            WORLD.barrier()
        self.assertEqual(results[0], results[1])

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
