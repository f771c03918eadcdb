"""Runs an example host and judges what it prints: check_host.py minimal|monai <command>..."""
import math
import re
import subprocess
import sys
from pathlib import Path

SKIPPED = 77


def output_of(command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def minimal(command):
    """In Ritter's solution the depth at the dam is 4/9 of the reservoir's."""
    output = output_of(command)
    print(output, end="")
    depth = float(re.fullmatch(r"depth at the dam: ([\d.]+) m.*\n", output)[1])
    return abs(depth - 4 / 9) < 0.01


def monai(command):
    """The command ends with the folder of the data, which has the measured gauges in centimetres."""
    gauges = Path(command[-1]) / "output_ch5-7-9.txt"
    if not gauges.exists():
        print(f"skipped: no {gauges}")
        sys.exit(SKIPPED)
    measured = [[float(word) for word in line.split()] for line in gauges.read_text().splitlines()[1:502]]
    computed = [[float(word) for word in line.split(",")] for line in output_of(command).splitlines()[1:]]
    times = [row[0] for row in measured]
    assert times[-1] == 25 and [row[0] for row in computed] == times

    passed = True
    for column, gauge in enumerate((5, 7, 9), start=1):
        theirs = [row[column] / 100 for row in measured]
        ours = [row[column] for row in computed]
        rms = math.dist(ours, theirs) / math.sqrt(len(times))
        height = max(ours) / max(theirs) - 1
        delay = times[ours.index(max(ours))] - times[theirs.index(max(theirs))]
        print(f"gauge {gauge}: RMS error {1000 * rms:.2f} mm; peak {height:+.1%}, {delay:+.2f} s")
        passed &= rms <= 0.005 and abs(height) <= 0.1 and round(abs(delay), 2) <= 0.35
    return passed


if __name__ == "__main__":
    sys.exit(0 if {"minimal": minimal, "monai": monai}[sys.argv[1]](sys.argv[2:]) else 1)
