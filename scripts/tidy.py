"""Runs clang-tidy on sources in batches: tidy.py <build folder> <file>...

Most of clang-tidy's time goes into system headers, so the C++ sources of each part are included into one
file. Their private names must therefore differ. Headers are checked with the sources that include them.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# A source belongs to the first part with a start of its path.
PARTS = {
    "kernels": ("src/kernels/",),
    "library": ("src/", "capi/"),
    "apps": ("apps/",),
    "examples": ("examples/",),
    "case-file-tests": ("tests/casefile/", "tests/fuzz/fuzz_cases.cpp"),
    "reader-tests": ("tests/formats/meshes/", "tests/formats/crs/", "tests/fuzz/"),
    "other-tests": ("",),
}


@dataclass(frozen=True)
class Batch:
    sources: list[Path]
    flags: tuple[str, ...]


def flags_by_source(build: Path) -> dict[Path, tuple[str, ...]]:
    """The flags that bear on parsing. The sources in one of CMake's unity files get that file's."""
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags = tuple(word for word in words if word.startswith(("-I", "-isystem", "-D", "-std=", "-m")))
        names = [entry["file"]]
        if "/Unity/" in entry["file"]:
            names = re.findall(r'#include "(.*)"', Path(entry["file"]).read_text())
        found.update({Path(name).resolve(): flags for name in names})
    return found


def batches(sources: list[Path], known: dict[Path, tuple[str, ...]]) -> list[Batch]:
    """The largest first. Each has the flags of all its sources."""
    groups = defaultdict(list)
    for source in sorted(sources):
        path = source.relative_to(ROOT).as_posix()
        part = next(name for name, starts in PARTS.items() if path.startswith(starts))
        # Highway's targets make a source include itself.
        stands_alone = source.suffix == ".c" or re.search(r"foreach_target|\bmain\(", source.read_text())
        groups[path if stands_alone else part].append(source)

    def flags_of(source: Path) -> tuple[str, ...]:
        """One that this build leaves out, such as a fuzzer, borrows those of its nearest neighbour."""
        return known.get(source) or known[max((other for other in known if other.suffix == source.suffix),
                                              key=lambda other: len(os.path.commonpath([source, other])))]

    found = [Batch(group, tuple(dict.fromkeys(flag for source in group for flag in flags_of(source))))
             for group in groups.values()]
    return sorted(found, key=lambda batch: (batch.sources[0].suffix == ".c", -len(batch.sources)))


def tidy(batch: Batch) -> str:
    """What clang-tidy found, if anything."""
    with tempfile.TemporaryDirectory() as folder:
        main = batch.sources[0]
        if len(batch.sources) > 1:
            main = Path(folder) / "batch.cpp"
            main.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in batch.sources))
        result = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy",
                                 str(main), "--", *batch.flags], capture_output=True, text=True)
    return result.stdout + result.stderr if result.returncode else ""


def main() -> int:
    sources = [Path(name).resolve() for name in sys.argv[2:] if name.endswith((".c", ".cpp"))]
    work = batches(sources, flags_by_source(Path(sys.argv[1])))
    failed = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for findings in pool.map(tidy, work):
            print(findings, end="", flush=True)
            failed += bool(findings)
    print(f"{len(sources)} sources in {len(work)} batches, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
