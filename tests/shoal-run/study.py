"""The tutorial, and the maps against hand hydraulics: study.py <shoal-run> <mpirun>"""
import csv
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

DRIVER, MPIRUN = sys.argv[1:3]
ROOT = Path(__file__).resolve().parents[2]
MAPS = ["max_depth", "max_level", "max_speed", "max_hazard", "arrival_time", "peak_time"]
NODATA = -9999


def output_of(*command, **keywords):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=800,
                          **keywords)
    assert done.returncode == 0, (command, done.stdout, done.stderr)
    return done.stdout


def values_at(raster, *points):
    given = "".join(f"{x} {y}\n" for x, y in points)
    return [float(word) for word in
            output_of("gdallocationinfo", "-valonly", "-geoloc", raster, input=given).split()]


def column(path, name):
    with open(path, newline="") as file:
        return [float(row[name]) for row in csv.DictReader(file)]


@unittest.skipUnless(shutil.which("gdallocationinfo"), "GDAL's tools are not installed")
class Study(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_case(self, content, *arguments, launcher=()):
        (self.folder / "case.toml").write_text(content)
        output_of(*launcher, DRIVER, self.folder / "case.toml", "--quiet", *arguments)
        return self.folder / "case-output"

    def test_the_tutorial_does_what_it_says(self):
        shutil.copytree(ROOT / "examples/cases/tutorial", self.folder, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("*-output"))
        commands = re.findall(r"^shoal-run (.*)$", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.M)
        self.assertEqual(len(commands), 3)
        for command in commands:
            shown = output_of(DRIVER, *shlex.split(command), cwd=self.folder)
        self.assertLess(float(re.search(r"relative error +(\S+)", shown)[1]), 1e-12)
        before, after = self.folder / "flood-output", self.folder / "levee-output"
        village = (310, 200)
        depth, speed, hazard = (values_at(before / f"max_{name}.tif", village)[0]
                                for name in ("depth", "speed", "hazard"))
        self.assertGreater(depth, 0.1)
        self.assertTrue(0.5 * depth * speed < hazard < 1.1 * depth * speed)
        self.assertEqual(values_at(after / "max_hazard.tif", village), [0])
        self.assertGreater(max(column(after / "gauges.csv", "river:surface")),
                           max(column(before / "gauges.csv", "river:surface")) + 0.1)
        outfall = column(after / "flows.csv", "structure:outfall:rate")
        self.assertEqual(max(outfall[20:30]), 0)
        self.assertGreater(outfall[-1], 0.5)
        self.assertGreaterEqual(min(outfall), 0)
        for name in [*MAPS, "gauges", "flows"]:
            self.assertEqual((after / f"{name}.png").read_bytes()[1:4], b"PNG")

    def test_the_maps_of_a_dam_break_are_ritters(self):
        output = self.run_case("mesh = { box = [0, 0, 200, 2], resolution = 0.5 }\ntime.end = 10\n"
                               "[fields]\nbed = 7\n"
                               "depth = { value = 1, inside = { box = [0, 0, 100, 2] } }\n")
        celerity = 9.81 ** 0.5
        at = {name: values_at(output / f"{name}.tif", (90, 1), (110, 1), (190, 1)) for name in MAPS}
        depth, speed = (2 * celerity - 0.975) ** 2 / (9 * 9.81), 2 / 3 * (celerity + 0.975)
        self.assertAlmostEqual(at["max_level"][1], 7 + depth, delta=0.01)
        self.assertAlmostEqual(at["max_speed"][0], 2 / 3 * (celerity - 1.025), delta=0.03)
        self.assertAlmostEqual(at["max_hazard"][1], depth * speed, delta=0.02)
        self.assertAlmostEqual(at["arrival_time"][1], 9.75 / (2 * celerity), delta=0.7)
        self.assertEqual(at["peak_time"][:2], [0, 10])
        self.assertEqual([at[name][2] for name in MAPS], [0, NODATA, 0, 0, NODATA, NODATA])

    def test_a_downscaled_lake_has_the_terrains_depths_and_ends_at_a_dike_or_weir(self):
        def ground(x, y):
            return 2 if abs(x - 24) <= 1 else -0.5 if y == 13 else 0.01 * y

        rows = (" ".join(str(ground(x, y)) for x in range(61)) for y in range(30, -1, -1))
        (self.folder / "dem.asc").write_text("ncols 61\nnrows 31\nxllcenter 0\nyllcenter 0\ncellsize 1\n"
                                             + "\n".join(rows))
        case = ("mesh = { raster = 'dem.asc', resolution = 10 }\ntime.end = 5\n"
                "map = { downscale = true, fields = ['max_depth'] }\n"
                "fields.surface = [-9, { value = 1, outside = { box = [25, 0, 45, 30] } }]\n"
                "structures.wall = { kind = 'weir', line = [[44.5, 0], [44.5, 30]], crest = 2 }\n")
        output = self.run_case(case, launcher=(MPIRUN, "-n", 2))
        points = [(x, y) for x in range(61) for y in (0, 13, 17)]
        for (x, y), depth in zip(points, values_at(output / "max_depth.tif", *points), strict=True):
            self.assertAlmostEqual(depth, 0 if 23 <= x <= 44 else 1 - ground(x, y), places=5, msg=(x, y))
        self.assertFalse((output / "max_level.tif").exists())

    def test_rain_leaves_no_film_on_the_maps_and_flows_go_on_after_a_stop(self):
        case = ("mesh = { box = [0, 0, 100, 10], resolution = 5 }\ntime.end = 600\n"
                "map.fields = ['max_level']\n"
                "fields = { bed = { value = 0, slope = [0.05, 0] }, manning = 0.03, rain = '100 mm/h' }\n"
                "output.flows_every = 60\nsections.slope.line = [[52, 10], [52, 0]]\n"
                "structures.drain = { kind = 'pump', point = [0, 5], discharge = 0.001 }\n")
        output = self.run_case(case)
        pond, slope = values_at(output / "max_level.tif", (0, 5), (50, 5))
        self.assertGreater(pond, 0.2)
        self.assertEqual(slope, NODATA)
        whole = (output / "flows.csv").read_text()
        self.assertAlmostEqual(column(output / "flows.csv", "section:slope:rate")[-1], 475 * 0.1 / 3600, 4)
        self.run_case(case, "--set", "time.end=300")
        self.run_case(case, "--resume")
        self.assertEqual((output / "flows.csv").read_text(), whole)


unittest.main(argv=sys.argv[:1] + sys.argv[3:])
