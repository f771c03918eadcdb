"""Includes point one way, down the table in docs/architecture.md."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Layers(unittest.TestCase):
    def test_includes_point_down(self):
        page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
        layers = [layer for layer in re.findall(r"^\| `src/(\w+)", page, re.M) if layer != "case"]
        shared_with_case_files = {"runtime/error.hpp", "io/text_input.hpp"}
        for path in (ROOT / "src").rglob("*pp"):
            layer = path.relative_to(ROOT / "src").parts[0].split(".")[0]
            for header in re.findall(r'^#include "(.*)"', path.read_text(encoding="utf-8"), re.M):
                with self.subTest(file=path.name, header=header):
                    if layer == "case":
                        self.assertTrue(header.startswith("case/") or header in shared_with_case_files)
                    else:
                        self.assertIn(re.split(r"[/.]", header)[0], layers[layers.index(layer):])


if __name__ == "__main__":
    unittest.main()
