"""The flood map in GDAL's own tools, and large or moved meshes: flood_map.py <shoal-run>"""
import math
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

DRIVER = sys.argv[1]

# A system, the south-west corner of a box in it, and a side of about 1 km.
PLACES = [
    ("EPSG:2263", 1e6, 2e5, 3000),
    ("EPSG:3857", 5e5, 6.8e6, 1600),
    ("EPSG:3857", 20037000, 0, 1000),
    ("EPSG:4326", 202, 21, 0.01),
    ("EPSG:4326", 179.995, -17, 0.01),
    ("EPSG:4301", 139.75, 35.65, 0.01),
    ("EPSG:4807", 1, 50, 0.01),
    ("EPSG:27572", 6e5, 2.2e6, 1000),
    ("EPSG:31282", 0, 5.26e6, 1000),
    ("EPSG:2053", 0, 2.9e6, 1000),
    ("EPSG:2065", 1.1e6, 7e5, 1000),
    ("EPSG:3413", 0, -2e6, 1000),
    ("EPSG:26918+6360", 5e5, 4e6, 1000),
    ("+proj=eqearth +datum=WGS84", 0, 5e6, 1000),
    ("+proj=tmerc +lon_0=9 +x_0=1e4 +ellps=bessel +towgs84=598,73,418 +units=ft", 0, 1.8e7, 3000),
    ("+proj=ob_tran +o_proj=longlat +o_lat_p=40 +lon_0=10 +datum=WGS84", 1, 2, 0.01),
]
ON_DATE_LINE = (20037000, 179.995)


def output_of(*command, given=None):
    done = subprocess.run([str(word) for word in command], input=given, capture_output=True, text=True,
                          timeout=200)
    assert done.returncode == 0 and "ERROR" not in done.stderr, (command, done.stdout, done.stderr)
    return done.stdout


class FloodMap(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.case = self.folder / "case.toml"

    @unittest.skipUnless(shutil.which("gdalwarp"), "GDAL's tools are not installed")
    def test_the_map_warps_to_where_its_input_lies(self):
        for crs, west, south, side in PLACES:
            with self.subTest(crs=crs, west=west):
                self.case.write_text(f"time.end = 1e-6\nfields.depth = 2\noutput.formats = []\n"
                                     "map.fields = ['max_depth']\n[mesh]\n"
                                     f"box = {[west, south, west + side, south + side]}\n"
                                     f"resolution = 100\ncrs = '{crs}'\n")
                output_of(DRIVER, self.case, "--quiet")
                flood_map, warped = self.folder / "case-output/max_depth.tif", self.folder / "warped.tif"
                back = output_of("gdaltransform", "-t_srs", crs, flood_map, given=self.middle_of(flood_map))
                x, y = map(float, back.split()[:2])
                turn = 360 if side < 1 else 2 * math.pi * 6378137
                miss = math.hypot(math.remainder(x - west - side / 2, turn), y - south - side / 2)
                self.assertLess(miss, 0.1 * side)
                # gdalwarp cannot size any projected raster across the seam of its target.
                degrees = "+proj=longlat +datum=WGS84 +lon_wrap=180" if west in ON_DATE_LINE else "EPSG:4326"
                output_of("gdalwarp", "-overwrite", "-t_srs", degrees, flood_map, warped)
                self.assertIn("Maximum=2.000", output_of("gdalinfo", "-stats", warped))

    @staticmethod
    def middle_of(raster):
        width, height = re.search(r"Size is (\d+), (\d+)", output_of("gdalinfo", raster)).groups()
        return f"{int(width) / 2} {int(height) / 2}\n"

    def test_a_run_resumes_node_for_node_when_its_grid_turns_out_to_be_in_feet(self):
        box = "time.end = 1\nfields.depth = 1\n[mesh]\nbox = [0, 0, 3000, 2000]\nresolution = 100\n"
        self.case.write_text(box + "cells = 'triangles'\n")
        output_of(DRIVER, self.case)
        self.case.write_text(box + """crs = 'LOCAL_CS["site",UNIT["foot",0.3048]]'\n""")
        resumed = output_of(DRIVER, self.case, "--resume", "--set", "time.end=2")
        self.assertIn("651 nodes and 1200 cells over 914.4 by 609.6 m", resumed)
        self.assertIn("node for node", resumed)

    def test_a_mesh_beyond_the_memory_is_refused_before_it_is_built(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

        def check(*settings):
            return subprocess.run([DRIVER, self.case, "--check", *settings], capture_output=True, text=True,
                                  preexec_fn=limit, timeout=200)

        if "libasan" in output_of("ldd", DRIVER):
            self.skipTest("the address sanitizer cannot start under a limit on memory")
        self.case.write_text("mesh = { box = [0, 0, 3000, 3000], resolution = 1 }\ntime.end = 1\n")
        for settings in [[], ["--set", "mesh.inside=[[0, 0], [3000, 0], [0, 3000]]"]]:
            refused = check(*settings)
            self.assertEqual(refused.returncode, 1)
            self.assertRegex(refused.stderr, r"3001 by 3001 nodes needs about [\d.]+ GB of memory")
        self.assertEqual(check("--set", "mesh.inside={ box = [0, 0, 50, 50] }").returncode, 0)


unittest.main(argv=sys.argv[:1] + sys.argv[2:])
