"""Runs Shoal and its peers one after another, prints the ratios as Markdown, and plots error against time."""
import argparse
import json
import math
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
SIZES = {"Shoal": {"bowl": (40, 50, 64, 100), "dam": (100, 160, 220, 280), "vortex": (64, 100, 160)},
         "peer": {"bowl": (50, 100), "dam": (50, 100), "vortex": (50, 100)}}
PEERS = {"ANUGA DE0": "DE0", "ANUGA DE1": "DE1", "Clawpack": "clawpack"}
QUICK_SECONDS, ROUNDS = 2, 3


def measure(*command):
    """The JSON on the command's last line, or None if it fails."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode == 0:
        return json.loads(done.stdout.splitlines()[-1])
    print("Left out:", *command[1:], "-", (done.stderr.splitlines() or ["failed"])[-1], file=sys.stderr)
    return None


def quickest(commands, time):
    """Each command's quickest run, or None. Quick ones take turns, so that a slow minute hits all alike."""
    best = {name: measure(*command) for name, command in commands.items()}
    for _ in range(ROUNDS - 1):
        for name, command in commands.items():
            if best[name] and best[name][time] < QUICK_SECONDS and (run := measure(*command)):
                best[name] = min(best[name], run, key=lambda one: one[time])
    return best


def time_at_error(runs, error):
    """From a straight line through all runs in logarithms, since a shock's error jumps about with N."""
    import numpy as np
    errors, seconds = np.log([(run["error"], run["seconds"]) for run in runs]).T
    slope, offset = np.polyfit(errors, seconds, 1)
    return math.exp(offset + slope * math.log(error))


def sweep(solver, case):
    commands = {("Shoal", n): (solver, case, n) for n in SIZES["Shoal"][case]}
    for label, peer in PEERS.items():
        for n in SIZES["peer"][case]:
            commands[label, n] = (sys.executable, HERE / "peers.py", peer, case, n)
    curves = {}
    for (label, n), run in quickest(commands, "seconds").items():
        curves.setdefault(label, {})[n] = run
    return {label: runs for label, runs in curves.items() if all(runs.values())}


def plot(sweeps, path):
    import matplotlib
    matplotlib.use("Agg")
    import matplotlib.pyplot as plt
    figure, panels = plt.subplots(1, len(sweeps), figsize=(11, 3.7), layout="constrained")
    for panel, (case, curves) in zip(panels, sweeps.items()):
        for label, runs in curves.items():
            seconds, errors = zip(*((run["seconds"], run["error"]) for run in runs.values()))
            panel.loglog(seconds, errors, "o-", label=label, color=f"C{['Shoal', *PEERS].index(label)}")
        panel.set(title=case.capitalize(), xlabel="Time (s)", ylabel="Depth error")
    lines = {line.get_label(): line for panel in panels for line in panel.get_lines()}
    figure.legend(lines.values(), lines.keys(), loc="outside lower center", ncols=len(lines), frameon=False)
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
    plot(sweeps, picture)


def costs(solver):
    targets = ("avx512", "avx2")
    commands = {**{kind: (solver, kind, 499) for kind in ("lattice", "triangles", "shuffled", "mostly_dry")},
                "mixed": (solver, "lattice", 499, "precision", "mixed"),
                "indexed": (solver, "lattice", 499, "lattice_kernel", "false"),
                **{kind: (solver, kind, 141) for kind in ("even", "tiny_cell")},
                **{target: (solver, "lattice", 100, "vector_target", target)
                   for target in ("scalar", *targets)}}
    runs = quickest(commands, "seconds")
    large = measure(solver, "lattice", 3161)

    def ratio(first, second):
        return f"{runs[first]['seconds'] / runs[second]['seconds']:.2f}"

    rows = {
        "A stage on a lattice of 250 000 nodes, ns a node": f"{1e9 * runs['lattice']['stage_a_node']:.0f}",
        "The same in mixed precision, against that": ratio("mixed", "lattice"),
        "Without the lattice kernel": ratio("indexed", "lattice"),
        "On triangles; on shuffled, irregular ones":
            f"{ratio('triangles', 'lattice')}; {ratio('shuffled', 'lattice')}",
        "With 90% dry": ratio("mostly_dry", "lattice"),
        "At 1e7 nodes, a node": f"{large['stage_a_node'] / runs['lattice']['stage_a_node']:.2f}",
        "Peak memory there, bytes a node": f"{large['bytes_a_node']:.0f}",
        "Set-up there, in steps": f"{large['setup_in_steps']:.0f}",
        "One cell of 5 cm among 20 000 of 10 m, against none": ratio("tiny_cell", "even")}
    for target in targets:
        if runs[target]:
            rows[f"`{target}` against one lane, speed"] = ratio("scalar", target)
    print("\n| Measure | Value |\n| --- | --- |")
    for name, value in rows.items():
        print(f"| {name} | {value} |")
    return large["stage_a_node"]


def scaling_model(machine, stage_a_node):
    """Two halos and a reduction a stage, none of them hidden, on square parts."""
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
            work = nodes / ranks * stage_a_node
            halo = 6 * a_message + 4 * math.sqrt(nodes / ranks) * a_ghost
            waiting = network * (2 * halo + math.log2(ranks) * machine["reduction"])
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
        stage_a_node = costs(solver)
        machine = measure("mpirun", "-n", 2, arguments.programs / "bench_machine")
        scaling_model(machine, stage_a_node)


if __name__ == "__main__":
    main()
