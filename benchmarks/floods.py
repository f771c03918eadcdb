"""Runs floods with friction by Shoal and its peers, and prints each one's time beside its accuracy."""
import argparse
import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

CASES = ("plain", "rain", "town", "malpasset", "shinnecock")
SOLVERS = ("Shoal", "mixed", "release", "ANUGA", "SFINCS")
QUICK_SECONDS, ROUNDS = 10, 2


def run_one(arguments, case, solver):
    import flood_cases
    import flood_solvers
    library = arguments.release if solver == "release" else arguments.library
    on_mesh = case in ("malpasset", "shinnecock")
    flood = getattr(flood_cases, case)(arguments.data, *[partial(flood_solvers.read_mesh, library)] * on_mesh)
    options = dict(option.split("=") for option in arguments.option)
    result = {"Shoal": lambda: flood_solvers.run_shoal(flood, library, options),
              "mixed": lambda: flood_solvers.run_shoal(flood, library, {**options, "precision": "mixed"}),
              # It cuts rasters into triangles, which are its faster cells.
              "release": lambda: flood_solvers.run_shoal(flood, library, {}, on_triangles=True),
              "ANUGA": lambda: flood_solvers.run_anuga(flood),
              "SFINCS": lambda: flood_solvers.run_sfincs(flood, arguments.sfincs)}[solver]()
    print(json.dumps({"seconds": result.seconds, "steps": result.steps, "measure": flood.measure,
                      "accuracy": flood.accuracy(result)}))


def measure(case, solver):
    """In a process of its own, since two releases cannot share one."""
    done = subprocess.run([sys.executable, "-B", *sys.argv, "--one", case, solver],
                          capture_output=True, text=True)
    if done.returncode == 0:
        return json.loads(done.stdout.splitlines()[-1])
    print(f"Left out: {case} by {solver}:", (done.stderr.splitlines() or ["failed"])[-1], file=sys.stderr)
    return None


def compare(case, solvers):
    """Quick runs take turns and count with their best time, so that a slow minute hits all alike."""
    runs = {solver: run for solver in solvers if (run := measure(case, solver))}
    for _ in range(ROUNDS - 1):
        for solver, run in runs.items():
            if run["seconds"] < QUICK_SECONDS:
                run["seconds"] = min(run["seconds"], (measure(case, solver) or run)["seconds"])
    for solver, run in runs.items():
        ratio = f"{run['seconds'] / runs['Shoal']['seconds']:.2f}" if "Shoal" in runs else ""
        label = f"{case.capitalize()}: {run['measure']}" if solver == next(iter(runs)) else ""
        print(f"| {label} | {solver} | {run['accuracy']} | {run['seconds']:.2f} | {ratio} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="libshoal.so")
    parser.add_argument("--data", type=Path, required=True, help="the folder of the cases' folders")
    parser.add_argument("--release", type=Path, help="the libshoal.so of another release")
    parser.add_argument("--sfincs", type=lambda path: Path(path).resolve(), help="SFINCS's program")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--option", action="append", default=[], metavar="KEY=VALUE", help="for Shoal")
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if arguments.one:
        return run_one(arguments, *arguments.one)
    print("| Case | Solver | Accuracy | Time (s) | Over Shoal's |\n" + "| --- " * 5 + "|")
    for case in arguments.cases:
        absent = {"release": not arguments.release, "SFINCS": not arguments.sfincs or case not in CASES[:3]}
        compare(case, [solver for solver in arguments.solvers if not absent.get(solver)])


if __name__ == "__main__":
    main()
