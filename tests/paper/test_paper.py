"""Runs shoal-paper, whose path is the first argument, and checks what the paper reports."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "examples" / "paper"))
from paper_results import (PUBLISHED_ERRORS, SCHEMES, convergence_table, read_rows, read_runs,  # noqa: E402
                           total_error)

PROGRAM = sys.argv.pop(1)
LIMITED = SCHEMES[1:]


class PaperTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def runs(self, experiment, may_fail=()):
        subprocess.run([PROGRAM, self.folder, experiment], check=True, stdout=subprocess.DEVNULL)
        runs = read_runs(self.folder, experiment)
        self.assertEqual([run for (variant, _), run in runs.items() if run["failure"]
                          and variant not in may_fail], [])
        return runs

    def profile(self, experiment, variant, scheme, column):
        return [float(point[column]) for point in read_rows(self.folder / f"{experiment}-profiles.csv")
                if (point["variant"], point["scheme"]) == (variant, scheme)]

    def test_lake_at_rest(self):
        runs = self.runs("lake-at-rest")
        for scheme in SCHEMES:
            self.assertEqual(runs["shores-in-cells", scheme]["steps"], "22898")
            for variant in ("shores-in-cells", "shores-on-nodes"):
                self.assertEqual(runs[variant, scheme]["time"], "100")
                self.assertLess(float(runs[variant, scheme]["max_speed"]), 1e-13)

    def test_flows_over_a_bump(self):
        runs = self.runs("bump")
        for variant, depth in (("subcritical", 2), ("transcritical", 0.66), ("shock", 0.33)):
            with self.subTest(variant):
                low = runs[variant, "low"]
                self.assertLess(float(low["residual"]), 1e-12)
                for scheme in LIMITED:
                    error = float(runs[variant, scheme]["depth_error"])
                    self.assertLess(error, float(low["depth_error"]) / 2)
                    self.assertLess(error / 25, 0.015 * depth)

    def test_supercritical_flow(self):
        runs = self.runs("supercritical")
        for scheme in SCHEMES:
            self.assertLess(float(runs["steady-128", scheme]["residual"]), 1e-12)
            self.assertLess(float(runs["steady-128", scheme]["depth_error"]) / 25, 0.01)
        # With the time derivative in the fluxes, it takes the entropy fix to settle.
        self.assertLess(float(runs["unsteady-128", "mcl-sde"]["residual"]), 1e-12)
        self.assertGreater(float(runs["unsteady-128", "mcl"]["residual"]), 1e-6)

    def test_wet_dam_break(self):
        runs = self.runs("wet-dam")
        for cells, published in PUBLISHED_ERRORS.items():
            for scheme, expected in zip(SCHEMES, published):
                with self.subTest(cells=cells, scheme=scheme):
                    error = total_error(runs[f"ssp2-{cells}", scheme])
                    self.assertAlmostEqual(error / expected, 1, delta=0.1)
        page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
        self.assertIn(convergence_table(self.folder), page)

        def variation(variant, scheme):
            depths = self.profile("wet-dam", variant, scheme, "depth")
            return sum(abs(left - right) for left, right in zip(depths, depths[1:]))

        for scheme in SCHEMES:
            ssp2, ssp3 = runs["ssp2-128", scheme], runs["ssp3-0.67", scheme]
            self.assertEqual(ssp3["rejected_steps"], "0")
            self.assertAlmostEqual(total_error(ssp3) / total_error(ssp2), 1, delta=0.05)
        # The exact depth falls by 0.9. Euler's method makes MCL oscillate, whatever the wave speed.
        for variant in ("ssp1-nodal", "ssp1-guaranteed"):
            self.assertLess(variation(variant, "low"), 0.91)
            self.assertGreater(variation(variant, "mcl") - 0.9, 2 * (variation("ssp2-128", "mcl") - 0.9))

    def test_dry_dam_break(self):
        runs = self.runs("dry-dam")
        self.assertEqual(len(runs), 15)
        for (treatment, scheme), run in runs.items():
            with self.subTest(treatment=treatment, scheme=scheme):
                self.assertLess(float(run["max_speed"]), 2)  # That of the exact front.
                self.assertLess(float(run["depth_error"]), 0.02 if scheme == "low" else 0.01)
                slowest = runs["kurganov-petrova", scheme]
                self.assertGreaterEqual(float(run["max_speed"]), float(slowest["max_speed"]))

    def test_dam_break_over_a_bump_converges_to_the_reference(self):
        runs = self.runs("dam-over-bump")
        for scheme in SCHEMES:
            gain = total_error(runs["ssp2-400", scheme]) / total_error(runs["ssp2-1600", scheme])
            self.assertGreater(gain, 2 if scheme == "low" else 3)

    def test_parabolic_lake(self):
        crashes = ("azerad", "ricchiuto-bollermann")
        runs = self.runs("parabolic-lake", may_fail=crashes + ("friction-0.5",))
        for scheme in SCHEMES:
            published = runs["published-3000", scheme]
            self.assertEqual((published["time"], published["rejected_steps"]), ("3000", "0"))
            for treatment in crashes:
                run = runs[treatment, scheme]
                match = re.search(r"at time (\S+) s, .*node \d+ at x = (\S+),", run["failure"])
                self.assertIsNotNone(match, run)
                self.assertAlmostEqual(float(match[1]), float(run["time"]), places=6)
                self.assertAlmostEqual(abs(float(match[2])), 3000, delta=1200)  # Where the shores move.
        volume = 40000
        for scheme in LIMITED:
            published, robust = runs["published-3000", scheme], runs["robust-3000", scheme]
            self.assertLess(float(published["depth_error"]), 0.01 * volume)
            self.assertLessEqual(float(robust["discharge_error"]), float(published["discharge_error"]))

    def test_bad_arguments_are_explained(self):
        (self.folder / "file").touch()
        for arguments, message in (([], "Usage"), ([self.folder, "wetdam"], "wet-dam"),
                                   ([self.folder / "file", "wet-dam"], str(self.folder / "file"))):
            result = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, check=False)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn(message, result.stderr)


if __name__ == "__main__":
    unittest.main()
