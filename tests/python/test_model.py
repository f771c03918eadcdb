import copy
import gc
import os
import re
import signal
import weakref

import numpy as np
from basins import ROOT, Test, basin, lattice, west

import shoal


class Models(Test):
    def test_a_dam_break_has_ritters_depth_at_the_dam(self):
        x = np.linspace(-50, 50, 201)
        cells = np.column_stack([np.arange(200), np.arange(1, 201)])
        depth = np.where(x < 0, 1, 0)
        model = shoal.Model()
        model.set_mesh(x, cells=cells)
        model["depth"] = depth
        model.advance_to(5)
        self.close(model["depth"][100], 4 / 9, 0.03)
        self.assertEqual(model.time, 5)

    def test_options_lists_and_the_version(self):
        model = shoal.Model(gravity=np.float32(2), steady=True)
        self.assertEqual((float(model.get_option("gravity")), model.get_option("steady")), (2, "true"))
        self.assertIn("depth", model)
        self.assertEqual((model.attribute("fields", "rain", "units"), model.notes), ("m s-1", []))
        self.assertIn(f"project(Shoal VERSION {'.'.join(map(str, shoal.version()))} ",
                      (ROOT / "CMakeLists.txt").read_text())

    def test_the_mesh_comes_back_however_it_was_given(self):
        x, y, cells = lattice()
        whole, parts, read = basin(), shoal.Model(), shoal.Model()
        parts.set_mesh_part(np.arange(45, dtype=np.int32), x, y, cells=np.asfortranarray(cells))
        whole.output_fields(self.folder / "mesh.nc", ["depth"]).write()
        read.read_mesh(self.folder / "mesh.nc")
        for model in (whole, parts, read):
            self.assertEqual(model.mesh_size(), (45, 32, 4))
            self.close(model.cell_nodes(), cells)
            self.close(model["y"], y.ravel())

    def test_any_kind_of_array_sets_a_field(self):
        model, (x, _, _) = basin(), lattice()
        for given in (x, x.astype(np.float32), x.astype(int).tolist(), np.asfortranarray(x),
                      np.repeat(x.ravel(), 2)[::2], x.astype(">f8")):
            model["depth"] = 0
            model["depth"] = given
            self.close(model["depth"], x.ravel())
        model["depth"] += 1
        self.close(model.get_scalar("volume"), 32 * 5)

    def test_faults_raise_and_change_nothing(self):
        model = basin()
        for kind, words, fault in [
                (KeyError, "velocity_x", lambda: model["velocity"]),
                (ValueError, "length 3", lambda: model.set_field("depth", [1, 2, 3])),
                (ValueError, "negative", lambda: model.set_field("depth", -1)),
                (ValueError, "nan", lambda: model.set_field("depth", np.ma.masked_less(model["x"], 1))),
                (ValueError, "complex", lambda: model.set_field("depth", 1j)),
                (ValueError, "null character", lambda: model["depth\0"]),
                (ValueError, "flatnonzero", lambda: model.name_boundary("west", model["x"] == 0)),
                (ValueError, "x has 2, y has 1", lambda: model.view_points([1, 2], [1])),
                (ValueError, "too large", lambda: model.advance_to_steady(0, 2**64 + 1)),
                (ValueError, "give a number", lambda: model.advance_to("1")),
                (ValueError, "one row", lambda: shoal.Model().set_mesh([0, 1], cells=[0, 1])),
                (ValueError, "mpi4py", lambda: shoal.Model(0)),
                (shoal.MeshError, "7", lambda: shoal.Model().set_mesh([0, 1], cells=[[0, 7]])),
                (shoal.OrderError, "no mesh", lambda: shoal.Model().step()),
                (OSError, "gone", lambda: model.load_checkpoint(self.folder / "gone"))]:
            with self.subTest(words), self.assertRaisesRegex(kind, words) as caught:
                fault()
            self.assertIsInstance(caught.exception, shoal.Error)
        self.close(model["depth"], 1)

    def test_every_status_has_its_exception(self):
        statuses = re.findall(r"SHOAL_\w+ = (\d+)", (ROOT / "include/shoal/shoal.h").read_text())
        self.assertEqual(sorted(shoal.errors.BY_STATUS), list(map(int, statuses[1:])))

    def test_boundaries_and_sources_bring_their_volumes(self):
        model = basin()
        model.name_boundary("west", west(model))
        self.close(model.boundary_node_ids("west"), [0, 9, 18, 27, 36])
        model.set_boundary("west", "discharge", 2)
        model.set_source("pump", 6, 2, discharge=-0.5)
        model.advance_to(0.5)
        model.set_boundary_series("west", "discharge", [0.5, 1], [2, 0])
        model.set_source_series("pump", 6, 2, times=[0.5, 1], discharges=[0, 1])
        model.advance_to(1)
        self.close([model.get_boundary_flow("west").volume, model.get_condition_flow("west").volume], 1.5)
        self.close(model.get_source_flow("pump").volume, 0)
        model.set_source("long" * 1000, 1, 1)
        self.assertEqual(model.names("sources"), ["pump", "long" * 1000])
        with self.assertRaisesRegex(ValueError, "one row for each of the 5 ids"):
            model.set_boundary_nodes("west", "state", west(model), np.ones((3, 5)))

    def test_points_are_set_and_read_as_arrays(self):
        model = basin()
        wells = model.name_points("wells", [6, 2], 2)
        wells["discharge"] = [0.5, -0.25]
        model.advance_to(0.5)
        self.close(model.points("wells")["volume"], [0.25, -0.125])
        self.assertEqual((len(wells), model.names("point_sets")), (2, ["wells"]))
        self.assertEqual(model.attribute("point_quantities", "volume", "settable"), "false")

    def test_inflows_vary_by_node_and_in_time(self):
        model = basin()
        model.name_boundary("west", west(model))
        model.set_boundary_node_series("west", "normal_discharge", [0, 1], west(model), [[0] * 5, [0.1] * 5])
        model.advance_to(1)
        model.ramp_boundary("west", "linear", 2, 0)
        model.advance_to(2)
        self.close(model.get_boundary_flow("west").volume, 0.1 * np.ptp(model["y"]))

    def test_a_tide_waits_for_its_ramp_under_the_barometer(self):
        model = basin()
        model["surface"], model["air_pressure"] = 1, 101325 - 981
        model.name_boundary("west", west(model))
        model.set_tide("west", ["M2", "S2"], [0.9, 1, 0, 1, 0])
        model.set_tide_ramp("west", 10, 100)
        model.set_inverted_barometer("west")
        model.advance_to(1)
        np.testing.assert_allclose(model["surface"], 1, atol=1e-6)

    def test_a_lake_comes_to_the_level_of_its_boundary(self):
        model = basin(nx=3, ny=1)
        model["linear_friction"] = 3
        model.name_boundary("west", west(model))
        model.set_boundary_nodes("west", "surface", west(model), 1.25)
        self.assertLess(model.advance_to_steady(1e-5, 5000), 1e-5)
        self.close(model["surface"], 1.25, 1e-3)

    def test_views_have_the_shape_of_their_places(self):
        model = basin()
        model["bed"] = model["x"] + 10 * model["y"]
        raster = model.view_grid(0, 4, 4, -2, 3, 2)
        self.close(raster["bed"], [[32, 36, np.nan], [12, 16, np.nan]])
        self.close(raster.coverage(), [[1, 1, 0], [1, 1, 0]])
        self.close(model.view_points([1.5, 9], 1).get("bed", outside=-1), [11.5, -1])
        self.close(model.view_nodes([[10], [1]])["bed"], [[11], [1]])
        plot = model.view_polygons([[(0, 0), (3, 0), (0, 3)]])
        plot["rain"] = 2e-3
        self.close(model["rain"] @ model["area"], 9e-3)
        with self.assertRaisesRegex(ValueError, r"shape \(3, 2\)"):
            raster["rain"] = np.zeros((3, 2))
        raster.close()

    def test_snapshots_and_checkpoints_repeat_a_run(self):
        model = basin()
        model["depth"] = 1 + model["x"] / 8
        model.set_time(10)
        model.save_checkpoint(self.folder / "start.h5")
        with model.snapshot() as snapshot:
            ends = []
            for go_back in (snapshot.restore, lambda: model.load_checkpoint(self.folder / "start.h5"), int):
                model.step()
                ends.append((model.time, model["depth"].tolist()))
                go_back()
        self.assertGreater(ends[0][0], 10)
        self.assertEqual(ends, 3 * ends[:1])

    def test_a_callback_or_ctrl_c_ends_an_advance_after_a_whole_step(self):
        for kind, callback in [(shoal.Cancelled, lambda time: time > 0),
                               (ZeroDivisionError, lambda time: 1 / 0),
                               (KeyboardInterrupt, lambda time: os.kill(os.getpid(), signal.SIGINT))]:
            model = basin()
            model.set_progress(callback)
            with self.assertRaises(kind):
                model.advance_to(1000)
            self.assertIn(model.get_scalar("steps"), (1, 2))
            model.set_progress(None)
            model.advance_to(model.time + 0.1)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_nothing_is_used_or_freed_after_its_model(self):
        with basin() as model:
            views = [model.view_nodes([0]) for _ in range(20)]
        other = basin()
        others = [other.view_nodes([0]) for _ in range(20)]
        for use in (model.step, lambda: views[0]["depth"]):
            self.assertRaisesRegex(shoal.Error, "closed", use)
        views.clear()
        model.close()
        self.close([view["depth"] for view in others], 1)
        self.assertRaises(TypeError, copy.copy, other)

        handle, alive = other._handle, weakref.ref(other)
        del other, others
        gc.collect()
        self.assertIsNone(alive())
        self.assertIsNone(handle.value)

    def test_fields_come_as_ugrid(self):
        model = basin()
        model["depth"] = model["x"]
        model.set_time(7)
        data = model.to_xarray(["depth"])
        mesh = data[data.depth.attrs["mesh"]].attrs
        self.assertEqual((mesh["cf_role"], data.depth.attrs["location"]), ("mesh_topology", "node"))
        self.close(data[mesh["face_node_connectivity"]], lattice()[2])
        self.close(data.depth, data[mesh["node_coordinates"].split()[0]])
        self.assertEqual((data.time, data.depth.units), (7, "m"))

    def test_records_are_read_back(self):
        model = basin()
        model["rain"] = 1e-3
        gauges = model.output_gauges(self.folder / "gauges.csv", "depth,x", ["=a:b", "Süd, 2"], [1, 2], 1)
        with model.output_budget(self.folder / "budget.csv") as budget:
            for time in (0, 1):
                model.advance_to(time)
                gauges.write()
                budget.write()
        results = shoal.Results(self.folder)
        self.close(results.gauges().depth.sel(gauge="=a:b"), [1, 1.001])
        self.close(results.gauges().x.sel(gauge="Süd, 2", time=1), 2)
        self.close(results.budget().rain_volume.sel(time=1), 0.032)
        self.assertRaisesRegex(OSError, "no fields.nc", results.fields)
