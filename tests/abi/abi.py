"""What libshoal has promised, against what it has: abi.py check|renew <libshoal.so>"""
import ctypes
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
HEADERS = HERE.parents[1] / "include/shoal"
BASELINE, NAMES = HERE / "libshoal.abi", HERE / "names.txt"
HEADER = re.sub(r"/\*.*?\*/", "", "".join((HEADERS / name).read_text() for name in ("shoal.h", "petsc.h")),
                flags=re.S)
SKIPPED = 77
# Accepted only where the processor or PETSc has them.
MACHINE_DEPENDENT = {"avx512", "avx2", "ptscotch", "parmetis"}


def export_faults(library):
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    exported = {line.split()[2] for line in symbols.splitlines() if line.split()[1] != "A"}
    versioned = {re.sub(r"@@SHOAL_[\d.]+$", "", symbol) for symbol in exported if "@@" in symbol}
    declared = set(re.findall(r"\b(shoal_\w+)\(", HEADER))
    return ([f"{name} is exported, but is no versioned call of the headers"
             for name in exported if "@@" not in name or name.split("@")[0] not in declared]
            + [f"{name} is declared, but not exported" for name in declared - versioned])


def names_in(library):
    """One line for each promise. An option's values are the words of its description that it accepts."""
    shoal, model, count = ctypes.CDLL(library), ctypes.c_void_p(), ctypes.c_int64()
    assert shoal.shoal_create(ctypes.byref(model)) == 0

    def text(call, *arguments):
        buffer = ctypes.create_string_buffer(1000)
        arguments = [item.encode() if isinstance(item, str) else ctypes.c_int64(item) for item in arguments]
        assert call(model, *arguments, ctypes.c_int64(len(buffer)), buffer) == 0, arguments
        return buffer.value.decode()

    def accepts(option, value):
        return shoal.shoal_set_option(model, option.encode(), value.encode()) == 0

    lines = {f"status {name} = {value}" for name, value in re.findall(r"(SHOAL_\w+) = (\d+)", HEADER)}
    for kind in ("field", "scalar", "option", "boundary_kind"):
        assert shoal.shoal_list_count(model, f"{kind}s".encode(), ctypes.byref(count)) == 0
        for name in [text(shoal.shoal_list_name, f"{kind}s", k) for k in range(count.value)]:
            def attribute(key):
                return text(shoal.shoal_list_attribute, f"{kind}s", name, key)
            units = attribute("units") if kind != "boundary_kind" else ""
            lines.add(f"{kind} {name}" + (f" [{units}]" if units else ""))
            if kind == "field" and attribute("settable") == "true":
                lines.add(f"settable {name}")
            if kind == "option" and not accepts(name, "?"):
                words = set(re.findall(r"[a-z][\w-]*", attribute("description"))) | {"auto", "inf"}
                words -= MACHINE_DEPENDENT
                lines |= {f"value {name} = {word}" for word in words if accepts(name, word)}
    shoal.shoal_destroy(ctypes.byref(model))
    return lines


def description_of(library):
    """The calls and the types they reach, without the insides of handles or anything of this machine."""
    xml = subprocess.check_output(
        ["abidw", "--exported-interfaces-only", "--headers-dir", HEADERS, "--drop-private-types",
         "--drop-undefined-syms", "--no-architecture", "--no-corpus-path", "--no-comp-dir-path",
         "--short-locs", "--no-show-locs", "--no-elf-needed", "--no-parameter-names",
         "--type-id-style", "hash", library], text=True)
    assert "<function-decl name='shoal_create'" in xml, "the library has no debugging information"
    return xml


def differences(old, new, *options):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / "old.abi", Path(folder) / "new.abi"]
        for path, xml in zip(paths, (old, new)):
            path.write_text(xml)
        result = subprocess.run(["abidiff", *options, *paths], capture_output=True, text=True)
    return [result.stdout + result.stderr] if result.returncode else []


def broken_promises(stored_xml, stored_names, xml, names):
    return (differences(stored_xml, xml, "--no-added-syms")
            + [f"removed or changed: {line}" for line in sorted(stored_names - names)])


def prove_that_the_check_can_fail(xml, names):
    int_type = re.search(r"<type-decl name='int' [^>]*id='(\w+)'", xml)[1]
    second_parameter = r"(<function-decl name='shoal_advance_to'.*\n.*\n.*type-id=')\w+"
    with_int_time = re.sub(second_parameter, rf"\g<1>{int_type}", xml)
    without_step = xml.replace("'shoal_step", "'shoal_hop")
    assert "shoal_advance_to" in "".join(broken_promises(xml, names, with_int_time, names))
    assert "shoal_step" in "".join(broken_promises(xml, names, without_step, names))
    assert broken_promises(xml, names, xml, names - {"value scheme = low"})


def main(action, library):
    if not shutil.which("abidw"):
        print("skipped: libabigail (Debian: abigail-tools) is not installed")
        return SKIPPED
    xml, names = description_of(library), names_in(library)
    if action == "renew" and not BASELINE.exists():  # Deleting it starts a new major version.
        BASELINE.write_text(xml)
        NAMES.write_text("")
    stored_xml, stored_names = BASELINE.read_text(), set(NAMES.read_text().splitlines())
    faults = export_faults(library) + broken_promises(stored_xml, stored_names, xml, names)
    prove_that_the_check_can_fail(xml, names)
    if not faults and action == "renew":
        BASELINE.write_text(xml)
        NAMES.write_text("".join(f"{line}\n" for line in sorted(names)))
    elif not faults:
        added = differences(stored_xml, xml) + sorted(names - stored_names)
        faults = [f"new, so store it for good with scripts/renew-abi: {line}" for line in added]
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
