"""Runs clang-tidy on sources in batches: tidy.py <build folder> <file>...

Nearly all of clang-tidy's time goes into system headers, so the C++ sources that share their flags are
included into one file. Headers are checked with the sources that include them.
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
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BATCH_SIZE = 24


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
    alone, groups = [], defaultdict(list)
    for source in sorted(sources):
        # One that this build leaves out, such as a fuzzer, borrows the flags of its nearest neighbour.
        like = source if source in known else max(
            (other for other in known if other.suffix == source.suffix),
            key=lambda other: len(os.path.commonpath([source, other])))
        # Highway's targets make a source include itself.
        if source.suffix == ".c" or re.search(r"foreach_target|\bmain\(", source.read_text()):
            alone.append(Batch([source], known[like]))
        else:
            groups[known[like]].append(source)
    shared = [Batch(group[k:k + BATCH_SIZE], flags)
              for flags, group in groups.items() for k in range(0, len(group), BATCH_SIZE)]
    return sorted(shared + alone, key=lambda batch: (batch.sources[0].suffix == ".c", -len(batch.sources)))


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


def check(batch: Batch) -> str:
    """Private names may clash within a batch, so one that does not compile is split."""
    findings = tidy(batch)
    if len(batch.sources) == 1 or "clang-diagnostic-error" not in findings:
        return findings
    clashing = [source for source in batch.sources
                if re.search(f"{re.escape(str(source))}:.*clang-diagnostic-error", findings)]
    others = [source for source in batch.sources if source not in clashing]
    if not clashing or not others:
        clashing, others = batch.sources[::2], batch.sources[1::2]
    return check(replace(batch, sources=others)) + check(replace(batch, sources=clashing))


def main() -> int:
    sources = [Path(name).resolve() for name in sys.argv[2:] if name.endswith((".c", ".cpp"))]
    work = batches(sources, flags_by_source(Path(sys.argv[1])))
    failed = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for findings in pool.map(check, work):
            print(findings, end="", flush=True)
            failed += bool(findings)
    print(f"{len(sources)} sources in {len(work)} batches, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
