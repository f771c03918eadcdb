"""A build by pip names all the system packages that it lacks at once: system_packages.py <cmake>"""
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CMAKE = sys.argv.pop()


def probe(**environment):
    return subprocess.run([CMAKE, "-DSKBUILD=2", "-DCMAKE_POLICY_DEFAULT_CMP0054=NEW", "-P",
                           ROOT / "cmake/SystemPackages.cmake"], capture_output=True, text=True,
                          env={**os.environ, **environment})


class SystemPackages(unittest.TestCase):
    def test_one_message_names_them(self):
        run = probe(PKG_CONFIG_LIBDIR="/nowhere", PKG_CONFIG_PATH="", CMAKE_PREFIX_PATH="")
        self.assertNotEqual(run.returncode, 0)
        lines = re.findall("apt-get install (.*)", run.stderr)
        self.assertEqual(len(lines), 1)
        self.assertLessEqual({"libhwy-dev", "libnetcdf-dev", "libproj-dev"}, set(lines[0].split()))
        self.assertNotIn("g++", lines[0])

    def test_none_is_named_where_the_library_builds(self):
        run = probe(PETSC_DIR="given", HDF5_ROOT="given")
        self.assertEqual((run.returncode, run.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
