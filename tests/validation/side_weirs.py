"""Compares three channels that side weirs join with HEC-RAS."""
import csv
import re

import numpy as np

from floods import column, read_rows
from report import COMPUTED, MEASURED, Report, new_plot, table

CHANNELS = ["right", "middle", "left"]
STATIONS = range(900, 0, -100)


def final_levels(path):
    """By channel and station."""
    with open(path, newline="") as file:
        headings, *_, last = (row for row in csv.reader(file) if row)
    found = (re.match(r"THREERIVERS (\w+) (\d+)", heading) for heading in headings)
    return {(match[1].lower(), int(match[2])): float(cell) for match, cell in zip(found, last) if match}


def side_weirs(data, output):
    theirs, gauges = final_levels(data / "gauges.csv"), read_rows(output / "gauges.csv")
    flows = read_rows(output / "flows.csv")
    figure, panels = new_plot(1, 3, 2.6)
    rows, worst = [], 0
    for channel, axes in zip(CHANNELS, panels):
        ours = np.array([column(gauges, f"{channel} {station}:surface")[-1] for station in STATIONS])
        reference = np.array([theirs.get((channel, station), np.nan) for station in STATIONS])
        along = 1000 - np.array(STATIONS)
        axes.plot(along, ours + 0.003 * along, **COMPUTED)
        axes.plot(along, reference + 0.003 * along, "o", markersize=3, **{**MEASURED, "label": "HEC-RAS"})
        axes.set(title=channel.capitalize(), xlabel="distance (m)", ylabel="final depth (m)", ylim=(0, 0.8))
        rows.append([channel.capitalize(),
                     *("" if np.isnan(gap) else str(round(100 * gap)) for gap in ours - reference)])
        worst = max(worst, np.nanmax(np.abs(ours - reference)))
    panels[0].legend()
    right, left = (column(flows, f"structure:{side}_weir:rate")[-1] for side in ("right", "left"))
    total = (f"The largest difference is {100 * worst:.1f} cm. The right weir passes {right:.2f} m³/s and "
             f"the left one {left:.2f}.")
    header = ["Level less HEC-RAS's (cm), at station", *map(str, STATIONS)]
    return Report(f"{table(header, rows)}\n\n{total}", figure, {"final levels within 5 cm": worst <= 0.05})
