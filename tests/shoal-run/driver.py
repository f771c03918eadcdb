"""shoal-run as a user meets it: driver.py <shoal-run> <libshoal_bmi.so> <mpirun>"""
import csv
import os
import pty
import re
import signal
import struct
import subprocess
import sys
import tempfile
import time
import unittest
import zlib
from pathlib import Path

DRIVER, BMI_LIBRARY, MPIRUN = sys.argv[1:4]
ROOT = Path(__file__).resolve().parents[2]

# Everything that depends on time or on the partition, on a slope whose upper end stays dry.
FLOOD = """
[mesh]
raster = "dem.asc"
fill = "nearest"
[time]
end = 40
[fields]
bed = { value = 2, mode = "add", inside = { point = [500020, 6000004], radius = 1.5 } }
surface = 0.3
manning = 0.03
rain = { series = "rain.csv", after = 0, inside = { box = [500000, 6000000, 500010, 6000008] } }
[boundaries.river]
side = "south"
inside = { box = [500010, 6000000, 500014, 6000001] }
kind = "discharge"
discharge = { series = "flow.csv", after = "hold" }
[boundaries.sea]
side = "west"
kind = "surface"
surface = { value = 0.3, slope = [0, 1e-9] }
[sources.pump]
point = [500006, 6000004]
discharge = { series = "flow.csv", scale = -0.1, after = 0 }
[gauges]
every = 0.5
fields = ["depth", "discharge_x", "max_depth"]
points = { a = [500004, 6000002], "b, near the inlet" = [500012, 6000002], dry = [500078, 6000006] }
[output]
every = 10
formats = ["netcdf", "vtk"]
[map]
fields = ["max_depth"]
"""
SHORT_RUN = "time.end = 1\nfields.depth = 0.5\noutput.every = 1\nmap.fields = ['max_depth']\n"


def png_pixels(path):
    """The rows of an 8-bit RGB picture."""
    data = path.read_bytes()
    width, height, bits, kind = struct.unpack(">IIBB", data[16:26])
    assert (data[1:4], bits, kind) == (b"PNG", 8, 2)
    packed, at = b"", 8
    while at < len(data):
        length, name = struct.unpack(">I4s", data[at:at + 8])
        packed += data[at + 8:at + 8 + length] if name == b"IDAT" else b""
        at += length + 12
    raw, above = zlib.decompress(packed), bytearray(3 * width + 3)
    for start in range(0, height * (3 * width + 1), 3 * width + 1):
        row = bytearray(3) + raw[start + 1:start + 1 + 3 * width]
        for k in range(3, len(row)):
            a, b, c = row[k - 3], above[k], above[k - 3]
            if raw[start] == 4:
                row[k] = (row[k] + min(a, b, c, key=lambda guess: abs(a + b - c - guess))) % 256
            else:
                row[k] = (row[k] + (0, a, b, (a + b) // 2)[raw[start]]) % 256
        above = row
        yield [tuple(row[k:k + 3]) for k in range(3, len(row), 3)]


class Driver(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="shoal crue d'été ")
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        row = " ".join(f"{0.04 * k:.2f}" for k in range(41)) + "\n"
        (cls.folder / "dem.asc").write_text("ncols 41\nnrows 5\nxllcenter 500000\nyllcenter 6000000\n"
                                            "cellsize 2\nnodata_value -1\n" + row.replace("1.60", "-1")
                                            + 4 * row)
        (cls.folder / "dem.prj").write_text("EPSG:32632")
        (cls.folder / "flow.csv").write_text("time,flow\n0,0\n10,0.4\n30,0.1\n")
        (cls.folder / "rain.csv").write_text("time,rain (mm/h)\n0,100\n7.3,20\n26.1,300\n33,300\n")
        (cls.folder / "flood.toml").write_text(FLOOD)
        cls.first = cls.shoal_run("whole")

    @classmethod
    def command(cls, output, *arguments, ranks=1, case="flood.toml"):
        launcher = [MPIRUN, "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, DRIVER, *arguments, str(cls.folder / case), "--output", str(cls.folder / output)]

    @classmethod
    def shoal_run(cls, *arguments, status=0, **keywords):
        done = subprocess.run(cls.command(*arguments, **keywords), capture_output=True, text=True,
                              timeout=200, stdin=subprocess.DEVNULL)
        assert done.returncode == status, (done.returncode, done.stdout, done.stderr)
        return done

    def records(self, output, name="gauges.csv"):
        with open(self.folder / output / name, newline="") as file:
            return list(csv.DictReader(file))

    def assert_same_files(self, one, other):
        for name in ["gauges.csv", "budget.csv", "fields.pvd", "max_depth.tif", "max_depth.png"]:
            self.assertTrue((self.folder / one / name).read_bytes()
                            == (self.folder / other / name).read_bytes(), name)

    def test_help_version_and_a_misspelt_flag(self):
        self.assertRegex(self.shoal_run("none", "--version").stdout, r"^shoal-run \d+\.\d+\.\d+\n$")
        shown = set(re.findall(r"--[a-z]+", self.shoal_run("none", "--help").stdout))
        self.assertEqual(shown, set((ROOT / "tests/casefile/released_flags.txt").read_text().split()))
        self.assertIn("did you mean '--resume'", self.shoal_run("none", "--resuem", status=2).stderr)

    def test_a_check_writes_nothing(self):
        self.assertIn("205 nodes", self.shoal_run("checked", "--check").stdout)
        self.assertFalse((self.folder / "checked").exists())
        self.assertIn("did you mean 'cfl'", self.shoal_run("none", "--set", "clf=1", status=1).stderr)
        self.assertIn("no '", self.shoal_run("none", "--resume", status=1).stderr)

    def test_a_check_finds_what_would_stop_the_first_step(self):
        case = self.folder / "smooth.toml"
        case.write_text("mesh = { box = [0, 0, 4, 2], resolution = 1 }\ntime.end = 1\n"
                        "boundaries.out = { side = 'east', kind = 'normal_depth', slope = 0.01 }\n")
        self.assertIn("no bed friction", self.shoal_run("none", "--check", case=case, status=1).stderr)

    def test_a_guess_between_two_readings_is_a_warning(self):
        (self.folder / "grouped.csv").write_text("time;flow\n0;1.500\n40;2.250\n")
        checked = self.shoal_run("none", "--check", "--set", "sources.pump.discharge=grouped.csv")
        self.assertIn("'1.500' is ambiguous", checked.stderr)
        self.assertIn("pump: discharge 1.5 to 2.25 m3/s", checked.stdout)

    def test_the_printed_balance_closes(self):
        terms = dict(re.findall(r"^  (\S.*?) +(-?[\d.e+-]+)$", self.first.stdout.split("(m3)")[1], re.M))
        self.assertAlmostEqual(float(terms["boundary river"]), 2 + 5 + 1, places=8)
        gains = ["at the start", "boundary river", "boundary sea", "source pump", "rain"]
        gained = sum(float(terms[name]) for name in gains)
        self.assertAlmostEqual(gained, float(terms["at the end"]), places=7)
        self.assertLess(float(terms["relative error"]), 1e-12)

    def test_records_come_at_the_times_asked_for(self):
        self.assertEqual([float(row["time"]) for row in self.records("whole")], [k / 2 for k in range(81)])

    def test_overrides_reach_options_and_keys(self):
        shown = self.shoal_run("set", "--quiet", "--set", "max_step=0.01", "--set", "time.end=1 s",
                               "--set", "gauges.points.a=[500002, 6000002]")
        self.assertRegex(shown.stdout, r"t = 1 s in 10[0-2] steps")
        self.assertEqual(shown.stderr, "")
        self.assertAlmostEqual(float(self.records("set")[0]["a:depth"]), 0.26, places=12)

    def test_ranks_change_nothing(self):
        shown = self.shoal_run("three", ranks=3)
        self.assertEqual(shown.stdout.count("Water balance"), 1)
        # 41 columns of 5 nodes: each cut crosses the 5 rows, and steps aside once.
        partition = "  partition: 3 ranks, imbalance 1.01, 12 cell sides cut\n"
        self.assertIn(partition, shown.stdout)
        self.assertEqual(shown.stdout.split("Reached")[0].replace(partition, ""),
                         self.first.stdout.split("Reached")[0])
        self.assert_same_files("whole", "three")

    def test_weights_and_rebalancing_change_nothing(self):
        weights = "partition.weights={ value = 9, inside = { box = [500000, 6000000, 500021, 6000008] } }"
        shown = self.shoal_run("weighed", "--set", weights, "--set", "partition.every=5", ranks=2).stdout
        self.assertRegex(shown, r"partition: 2 ranks, imbalance 1\.0")
        self.assertRegex(shown, r"Repartitions: [1-9]")
        self.assert_same_files("whole", "weighed")
        self.assertEqual((self.folder / "whole/fields.nc").read_bytes(),
                         (self.folder / "weighed/fields.nc").read_bytes())
        refused = self.shoal_run("none", "--set", "partition.weights=-1", status=1)
        self.assertIn("not negative", refused.stderr)

    def test_each_rank_builds_a_band_of_a_ragged_mesh(self):
        rows = ["-1 -1 -1 -1 -1", "1 2 -1 4 5", "2 3 4 5 6", "3 4 5 -1 7", "-1 5 6 7 8", "-1 6 7 8 -1"]
        (self.folder / "ragged.asc").write_text("ncols 5\nnrows 6\nxllcenter 1000\nyllcenter 2000\n"
                                                "cellsize 10\nnodata_value -1\n" + "\n".join(rows))
        (self.folder / "ragged.toml").write_text(
            "mesh = { raster = 'ragged.asc', fill = 'exclude' }\n" + SHORT_RUN
            + "boundaries.out = { side = ['north', 'east'], kind = 'outflow' }\n")
        for ranks in (1, 4):
            self.shoal_run(f"ragged{ranks}", case="ragged.toml", ranks=ranks)
        self.assertEqual((self.folder / "ragged1/fields.nc").read_bytes(),
                         (self.folder / "ragged4/fields.nc").read_bytes())

    def test_a_fault_on_one_rank_is_told_once(self):
        failed = self.shoal_run("none", "--set", "fields.manning=dem.asc", ranks=2, status=1)
        self.assertEqual(failed.stderr.count("NODATA for the node at (500080, 6000008)"), 1)

    def test_a_finished_run_goes_on_with_a_later_end_on_other_ranks(self):
        self.shoal_run("extended", "--set", "time.end=20", "--set", "checkpoints.every=3.3")
        self.assertNotIn("keeps the field", self.shoal_run("extended", "--resume", "--check").stdout)
        resumed = self.shoal_run("extended", "--resume", "--set", "fields.manning=0.05", ranks=2)
        self.assertIn("keeps the field 'manning'", resumed.stdout)
        self.assert_same_files("whole", "extended")

    def resumes_on_its_own_cells(self, case, *at_first):
        """Only the first sitting has the arguments. Returns the summary of the last."""
        whole, broken = case + "-whole", case + "-broken"
        self.shoal_run(whole, *at_first, "--set", "time.end=2", case=case)
        self.shoal_run(broken, *at_first, case=case)
        resumed = self.shoal_run(broken, "--resume", "--set", "time.end=2", case=case, ranks=2)
        self.assertEqual(self.records(broken, "budget.csv"), self.records(whole, "budget.csv"))
        self.assertEqual((self.folder / broken / "max_depth.tif").read_bytes(),
                         (self.folder / whole / "max_depth.tif").read_bytes())
        return resumed.stdout

    def test_a_run_on_triangles_keeps_them_though_quadrilaterals_are_the_default(self):
        case = "cells.toml"
        (self.folder / case).write_text("mesh = { box = [0, 0, 4, 2], resolution = 1 }\n" + SHORT_RUN
                                        + "fields.bed = { value = 0, slope = [0.1, 0.05] }\n")
        self.assertIn(" 8 cells", self.shoal_run("none", "--check", case=case).stdout)
        self.assertIn(" 16 cells", self.resumes_on_its_own_cells(case, "--set", "mesh.cells=triangles"))
        for setting, cause in [("mesh.cells=quadrilaterals", "another mesh"), ("time.end=1", "outside the")]:
            refused = self.shoal_run(case + "-broken", "--resume", "--set", setting, case=case, status=1)
            self.assertIn(cause, refused.stderr)

    def test_a_run_keeps_its_cells_on_the_holes_of_a_raster(self):
        (self.folder / "holed.asc").write_text("ncols 3\nnrows 3\nxllcenter 1000\nyllcenter 2000\n"
                                               "cellsize 10\nnodata_value -1\n0 1 -1\n0 1 2\n0 1 2\n")
        (self.folder / "holed.toml").write_text("mesh = { raster = 'holed.asc', fill = 'exclude' }\n"
                                                + SHORT_RUN)
        self.assertIn("8 nodes", self.shoal_run("none", "--check", case="holed.toml").stdout)
        resumed = self.resumes_on_its_own_cells("holed.toml", "--set", "mesh.fill=3")
        self.assertIn("9 nodes", resumed)
        self.assertIn("keeps its own values", resumed)

    def test_signals_and_a_kill_lose_nothing(self):
        slow = ["--set", "max_step=0.002", "--set", "checkpoints.every=7"]
        self.shoal_run("unbroken", *slow)
        for sitting, number in enumerate([signal.SIGINT, signal.SIGTERM, signal.SIGKILL]):
            resume = ["--resume"] if sitting else []
            with subprocess.Popen(self.command("broken", *slow, *resume), stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE) as running:
                # Two lines of progress are at least a few steps apart.
                running.stderr.readline()
                running.stderr.readline()
                running.send_signal(number)
                running.stderr.read()
            self.assertEqual(running.returncode, -number if number == signal.SIGKILL else 128 + number)
        self.assertIn("--overwrite", self.shoal_run("broken", *slow, status=1).stderr)
        self.shoal_run("broken", *slow, "--resume")
        self.assert_same_files("unbroken", "broken")
        self.assertFalse((self.folder / "broken/unfinished.txt").exists())

    def wait_for(self, path, running):
        while not path.exists():
            self.assertIsNone(running.poll())
            time.sleep(0.005)

    def test_checkpoints_by_wall_time_outlive_a_kill_and_change_nothing(self):
        self.shoal_run("often", "--set", "checkpoints.wall_time=0.005", ranks=2)
        self.assert_same_files("whole", "often")
        endless = ["--set", "max_step=1e-7", "--set", "checkpoints.wall_time=0.05"]
        with subprocess.Popen(self.command("killed", *endless), stdout=subprocess.DEVNULL) as running:
            self.wait_for(self.folder / "killed/checkpoint.h5", running)
            running.kill()
        self.assertIn("--resume", self.shoal_run("killed", status=1).stderr)
        self.assertRegex(self.shoal_run("killed", "--resume").stdout, r"resumed at (?!0 s)")

    def test_a_signal_stops_the_drawing_and_a_resumed_run_draws(self):
        with subprocess.Popen(self.command("drawn", "--quiet", "--set", "map.resolution=0.002"),
                              stdout=subprocess.PIPE, text=True) as running:
            self.wait_for(self.folder / "drawn/checkpoint.h5", running)
            time.sleep(0.2)  # Into the drawing of 160 million pixels.
            running.send_signal(signal.SIGHUP if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL
                                else signal.SIGTERM)
            self.assertIn("Draw the maps with --resume", running.communicate(timeout=200)[0])
        self.assertEqual(list((self.folder / "drawn").glob("max_depth*")), [])
        self.shoal_run("drawn", "--resume")
        self.assert_same_files("whole", "drawn")

    def test_a_checkpoint_that_fails_on_the_way_does_not_end_the_run(self):
        (self.folder / "blocked/checkpoint.h5/in the way").mkdir(parents=True)
        failed = self.shoal_run("blocked", "--set", "checkpoints.every=15", status=1)
        self.assertEqual(failed.stderr.count("goes on without a new checkpoint"), 2)
        self.assertEqual(self.records("blocked"), self.records("whole"))

    def test_mpirun_adds_no_banner_to_a_refusal_or_a_stop(self):
        refused = self.shoal_run("none", "--set", "gauges.every=1e-8", ranks=2, status=1)
        self.assertRegex(refused.stderr, r"\Ashoal-run: [^\n]*4e\+09 times[^\n]*\n\Z")
        with subprocess.Popen(self.command("stopped", "--quiet", "--set", "max_step=1e-7", ranks=2),
                              text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as running:
            self.wait_for(self.folder / "stopped/budget.csv", running)
            running.send_signal(signal.SIGUSR1)
            shown, errors = running.communicate(timeout=200)
        self.assertEqual(running.returncode, 128 + signal.SIGUSR1)
        self.assertIn("Go on with --resume", shown)
        self.assertNotIn("-----", errors)

    def test_progress_is_a_bar_on_a_terminal_and_lines_elsewhere(self):
        self.assertEqual(len(re.findall(r"^ *\d+%  t = .* left$", self.first.stderr, re.M)), 10)
        terminal, inner = pty.openpty()
        with subprocess.Popen(self.command("bar", "--set", "max_step=1e-6"), stdout=subprocess.DEVNULL,
                              stderr=inner, env={**os.environ, "TERM": "xterm"}) as running:
            os.close(inner)
            shown, deadline = b"", time.monotonic() + 100
            while b"left" not in shown and time.monotonic() < deadline:
                shown += os.read(terminal, 1000)
            running.kill()
        os.close(terminal)
        self.assertRegex(shown.decode(), r"\r\[#*-+\] +\d+%  t = .* left")

    def test_the_geotiff_holds_the_largest_depths_where_they_belong(self):
        (self.folder / "back.toml").write_text(
            "[mesh]\nbox = [500000, 6000000, 500080, 6000008]\nresolution = 2\n[time]\nend = 1e-6\n"
            "[fields]\ndepth = 'whole/max_depth.tif'\n" + FLOOD[FLOOD.index("[gauges]"):])
        self.assertIn("UTM zone 32N", self.shoal_run("back", case="back.toml").stdout)
        start, end = self.records("back")[0], self.records("whole")[-1]
        for gauge in ["a", "b, near the inlet", "dry"]:
            self.assertAlmostEqual(float(start[gauge + ":depth"]), float(end[gauge + ":max_depth"]), places=6)
        self.assertIn("would overwrite the input", self.shoal_run("whole", case="back.toml", status=1).stderr)

    def test_the_files_beside_the_geotiff_are_its_own(self):
        case = self.folder / "rare.toml"
        case.write_text("mesh = { box = [0, 0, 4, 2], resolution = 1 }\ntime.end = 1\n"
                        "options.crs = '+proj=eqearth +datum=WGS84'\n")
        (self.folder / "rare").mkdir()
        (self.folder / "rare/max_depth.tif.ovr").write_text("overviews of an earlier flood")
        self.shoal_run("rare", case=case)
        maps = {file.name for file in (self.folder / "rare").glob("max_depth.tif*")}
        self.assertLessEqual(maps, {"max_depth.tif", "max_depth.tif.aux.xml"})
        case.write_text("mesh = { box = [0, 0, 4, 2], resolution = 1, crs = 'EPSG:32631' }\ntime.end = 1\n"
                        "fields.depth = { raster = 'rare/max_depth.tif', fill = 0 }\n")
        self.assertIn("+proj=eqearth", self.shoal_run("none", "--check", case=case).stdout)

    def test_the_picture_shows_water_land_and_a_legend(self):
        rows = png_pixels(self.folder / "whole/max_depth.png")
        row = [next(rows) for _ in range(115)][-1]
        water, land, legend = (row[column] for column in (60, 1100, 1155))
        self.assertGreater(water[2], water[0] + 40)
        self.assertGreater(land[0], land[2])
        self.assertGreater(legend[2], legend[0] + 40)

    def test_the_demo_case_is_sound(self):
        checked = self.shoal_run("none", "--check", case=ROOT / "examples/cases/demo/demo.toml")
        self.assertIn("sound", checked.stdout)

    def test_the_bmi_library_exports_one_name_besides_the_python_packages(self):
        symbols = subprocess.check_output(["nm", "-D", "--defined-only", BMI_LIBRARY], text=True)
        names = [line.split()[-1] for line in symbols.splitlines()]
        self.assertEqual([name for name in names if not name.startswith("shoal_python_")], ["register_bmi"])


unittest.main(argv=sys.argv[:1] + sys.argv[4:])
