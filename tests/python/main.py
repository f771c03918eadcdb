"""Runs the test_*.py files beside this one, and fails unless they made every call of shoal.h."""
import re
import sys
import unittest
from pathlib import Path

from basins import ROOT
from shoal._native import CORE

made = {"last_error"}
call = CORE.call


def recorded(name, *arguments, **keywords):
    result = call(name, *arguments, **keywords)
    caller = sys._getframe(1)
    while caller and caller.f_code.co_name == "call":
        caller = caller.f_back
    # A test's own use of Model.call is no method of the package.
    if Path(caller.f_code.co_filename).parent != Path(__file__).parent:
        made.add(name)
    return result


if __name__ == "__main__":
    CORE.call = recorded
    tests = unittest.defaultTestLoader.discover(str(Path(__file__).parent))
    if not unittest.TextTestRunner().run(tests).wasSuccessful():
        sys.exit(1)
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "include/shoal/shoal.h").read_text(), flags=re.S)
    missing = sorted(set(re.findall(r"\bshoal_(\w+)\(", header)) - made)
    if missing:
        sys.exit(f"the package has no tested method for these calls: {', '.join(missing)}")
