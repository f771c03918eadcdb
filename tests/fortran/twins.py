"""Every C call and status has a Fortran twin that the tests use, bound with the header's own types."""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def passing(parameter):
    """How a C parameter is passed. Fortran's type(c_ptr) stands for a pointer to anything."""
    words = re.findall(r"\w+", parameter)
    base = next((word for word in words if word in ("int", "int64_t", "long", "double", "char")), "void")
    if base == "void" or parameter.count("*") > 1 or "(*" in parameter:
        return "address"
    return base.replace("long", "int64_t") + "*" * parameter.count("*")


def signatures(c_text):
    calls = re.findall(r"^\w[\w *]*\b(shoal_\w+) ?\((.*?)\);", c_text, re.M | re.S)
    return {name: [passing(part) for part in parameters.split(",") if part not in ("", "void")]
            for name, parameters in calls}


def fits(in_c, in_fortran):
    return len(in_c) == len(in_fortran) and all(
        c == fortran or (fortran == "address" and c.endswith("*")) for c, fortran in zip(in_c, in_fortran))


def statuses(text):
    return dict(re.findall(r"\b(SHOAL_[A-Z_]+) = (\d+)", text))


def faults(compiler):
    header = "".join((ROOT / "include/shoal" / name).read_text() for name in ("shoal.h", "petsc.h"))
    header = re.sub(r"/\*.*?\*/", "", header, flags=re.S)
    module = ROOT / "fortran/shoal.f90"
    with tempfile.TemporaryDirectory() as folder:
        bound = signatures(subprocess.check_output([compiler, "-fsyntax-only", "-fc-prototypes", module],
                                                   cwd=folder, text=True))
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("*.f90"))
    calls = signatures(header)
    assert len(calls) == len(re.findall(r"\bshoal_\w+\(", header)) > 0, "a declaration was not understood"

    for name, parameters in calls.items():
        if name not in bound:
            yield f"{name} has no interface in fortran/"
        elif not fits(parameters, bound[name]):
            yield f"{name} takes {parameters}, but Fortran passes {bound[name]}"
        owner, _, action = name.removeprefix("shoal_").partition("_")
        spellings = (f"{name}(", f"model%{name.removeprefix('shoal_')}(", f"{owner}%{action}(")
        if not any(spelling in tests for spelling in spellings):
            yield f"no Fortran test calls the twin of {name}"
    if statuses(header) != statuses(module.read_text()):
        yield "the statuses differ"


if __name__ == "__main__":
    sys.exit("\n".join(faults(sys.argv[1])) or 0)
