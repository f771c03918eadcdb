"""Runs Shoal and its peers one after another, prints the ratios as Markdown, and plots error against time."""
import argparse
import json
import math
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
SIZES = {"Shoal": {"bowl": (50, 64, 80, 100, 128), "dam": (100, 130, 160, 190, 220, 250, 280),
                   "vortex": (64, 100, 128, 160, 200)},
         "peer": {"bowl": (50, 70, 100), "dam": (50, 70, 100, 140), "vortex": (50, 70, 100)}}
PEERS = {"ANUGA DE0": "DE0", "ANUGA DE1": "DE1", "Clawpack": "clawpack"}


def measure(*command):
    """The JSON on the command's last line, or None if it fails."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode == 0:
        return json.loads(done.stdout.splitlines()[-1])
    print("Left out:", *command[1:], "-", (done.stderr.splitlines() or ["failed"])[-1], file=sys.stderr)
    return None


def time_at_error(runs, error):
    """From a straight line through all runs in logarithms, since a shock's error jumps about with N."""
    import numpy as np
    errors, seconds = np.log([(run["error"], run["seconds"]) for run in runs]).T
    slope, offset = np.polyfit(errors, seconds, 1)
    return math.exp(offset + slope * math.log(error))


def sweep(solver, case):
    curves = {"Shoal": {n: measure(solver, case, n) for n in SIZES["Shoal"][case]}}
    for label, peer in PEERS.items():
        runs = {}
        for n in SIZES["peer"][case]:
            runs[n] = measure(sys.executable, HERE / "peers.py", peer, case, n)
            if not runs[n]:
                break
        else:
            curves[label] = runs
    return curves


def plot(sweeps, path):
    import matplotlib
    matplotlib.use("Agg")
    import matplotlib.pyplot as plt
    figure, panels = plt.subplots(1, len(sweeps), figsize=(11, 3.4), layout="constrained")
    for panel, (case, curves) in zip(panels, sweeps.items()):
        for label, runs in curves.items():
            seconds, errors = zip(*((run["seconds"], run["error"]) for run in runs.values()))
            panel.loglog(seconds, errors, "o-", label=label, color=f"C{['Shoal', *PEERS].index(label)}")
        panel.set(title=case.capitalize(), xlabel="Time (s)", ylabel="Depth error")
        panel.legend()
    figure.savefig(path, dpi=85)


def compare_with_peers(solver, picture):
    sweeps = {case: sweep(solver, case) for case in ("bowl", "dam", "vortex")}
    print("| Case | Solver | Error at N = 100 | Time (s) | Steps | Shoal's time to that error (s) | Ratio |")
    print("| --- " * 7 + "|")
    for case, curves in sweeps.items():
        for label, runs in curves.items():
            run = runs[100]
            ours = time_at_error(curves["Shoal"].values(), run["error"])
            solver_name = f"{label} {run.get('version', '')}".strip()
            last = " | " if label == "Shoal" else f"{ours:.2g} | {run['seconds'] / ours:.2g}"
            print(f"| {case} | {solver_name} | {run['error']:.2e} | {run['seconds']:.2f} "
                  f"| {run['steps']:.0f} | {last} |")
    if "ANUGA DE1" in sweeps["vortex"]:
        ours, theirs = (sweeps["vortex"][label][100] for label in ("Shoal", "ANUGA DE1"))
        ratio = theirs["seconds"] / theirs["steps"] / (ours["seconds"] / ours["steps"])
        print(f"\nA step of the vortex at N = 100 is {ratio:.1f} times as fast as ANUGA DE1's.")
    plot(sweeps, picture)


def costs(solver):
    wet, large = measure(solver, "wet", 315), measure(solver, "wet", 999)
    pair = measure("mpirun", "-n", 2, solver, "wet", 999)
    cached = measure(solver, "wet", 100)
    rows = {
        "A step at 1e4, 1e5 and 1e6 nodes, ns a node":
            ", ".join(f"{1e9 * run['step_a_node']:.0f}" for run in (cached, wet, large)),
        "1e6 nodes against 1e5, a node": f"{large['step_a_node'] / wet['step_a_node']:.2f}",
        "90% dry against all wet, 1e6 nodes":
            f"{measure(solver, 'mostly_dry', 999)['step'] / large['step']:.2f}",
        "Shuffled and unstructured against regular, 1e6 nodes":
            f"{measure(solver, 'shuffled', 999)['step'] / large['step']:.2f}",
        "With Manning friction against without, 1e5 nodes":
            f"{measure(solver, 'rough', 315)['step'] / wet['step']:.2f}",
        "Peak memory at 1e6 nodes, bytes a node": f"{large['bytes_a_node']:.0f}",
        "Set-up at 1e6 nodes on one rank and on two, in steps":
            f"{large['setup_in_steps']:.0f}, {pair['setup_in_steps']:.0f}",
        "Two ranks against one at 1e6 nodes, speed": f"{large['step'] / pair['step']:.2f}"}
    one_lane = measure(solver, "wet", 100, "scalar")
    for target in ("avx512", "avx2"):
        if run := measure(solver, "wet", 100, target):
            rows[f"`{target}` against one lane, speed"] = f"{one_lane['step'] / run['step']:.2f}"
    print("\n| Measure | Value |\n| --- | --- |")
    for name, value in rows.items():
        print(f"| {name} | {value} |")
    return large["step_a_node"]


def limits(machine, work, step_a_node):
    print("\n| | A stage, a node | Reached | One core's limit | Share |\n" + "| --- " * 5 + "|")
    for name in ("operations", "bytes"):
        reached, limit = 2 * work[name] / step_a_node, machine[f"{name}_a_second"]
        print(f"| {name.capitalize()} | {work[name]:.0f} | {reached / 1e9:.1f}e9 /s | {limit / 1e9:.0f}e9 /s "
              f"| {reached / limit:.0%} |")


def scaling_model(machine, step_a_node):
    """Four halos and two reductions a step, none of them hidden, on square parts."""
    print(f"\nBetween two ranks: {1e6 * machine['reduction']:.2f} µs a reduction; "
          f"{1e6 * machine['halo_100']:.1f} and {1e6 * machine['halo_2000']:.0f} µs for 100 and 2000 ghosts.")
    a_ghost = (machine["halo_2000"] - machine["halo_100"]) / 1900
    a_message = max(machine["halo_100"] - 100 * a_ghost, 0)
    network = 10
    print(f"\nModelled efficiency, with messages {network} times as dear as here:\n")
    print("| Nodes | 16 ranks | 256 ranks | 1024 ranks | 4096 ranks |\n" + "| --- " * 5 + "|")
    for nodes in (1e6, 1e7, 1e8):
        cells = []
        for ranks in (16, 256, 1024, 4096):
            work = nodes / ranks * step_a_node
            halo = 6 * a_message + 4 * math.sqrt(nodes / ranks) * a_ghost
            waiting = network * (4 * halo + 2 * math.log2(ranks) * machine["reduction"])
            cells.append(f"{work / (work + waiting):.0%}")
        print(f"| {nodes:.0e} | " + " | ".join(cells) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of the bench_ programs")
    parser.add_argument("--only", choices=("peers", "costs"))
    parser.add_argument("--picture", default="error-against-time.png")
    arguments = parser.parse_args()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    solver = arguments.programs / "bench_solver"
    if arguments.only != "costs":
        compare_with_peers(solver, arguments.picture)
    if arguments.only != "peers":
        step_a_node = costs(solver)
        machine = measure("mpirun", "-n", 2, arguments.programs / "bench_machine")
        limits(machine, measure(arguments.programs / "bench_work"), step_a_node)
        scaling_model(machine, step_a_node)


if __name__ == "__main__":
    main()
