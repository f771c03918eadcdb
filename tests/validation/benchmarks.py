"""Compares the standard benchmarks of flood models with their references."""
import numpy as np

from floods import FloodMap, column, read_rows, rms
from report import COMPUTED, EXACT, MEASURED, Report, new_plot, table


def last_volume(output):
    return column(read_rows(output / "budget.csv"), "volume")[-1]


def ea2(data, output):
    points = read_rows(data / "Test2output.csv")
    gauges = read_rows(output / "gauges.csv")
    names = [point["Point ID"] for point in points]
    final = np.array([column(gauges, f"{name}:depth")[-1] for name in names])
    peak = np.array([column(gauges, f"{name}:depth").max() for name in names])
    flood = FloodMap(output)
    brim = np.array([flood.depth_of_hollow(x, y) for x, y in zip(column(points, "X"), column(points, "Y"))])
    figure, (ponds, record) = new_plot(1, 2, 3.8)
    flood.draw(ponds, 0.4, final=True)
    for name, place in zip(names, zip(column(points, "X"), column(points, "Y"))):
        ponds.annotate(name, place, ha="center", va="center", color=MEASURED["color"], weight="bold")
    for name in "4", "7", "10":
        record.plot(column(gauges, "time") / 3600, column(gauges, f"{name}:depth"), label=f"point {name}")
    record.set(xlabel="time (h)", ylabel="depth (m)")
    record.legend()
    rows = [["Final depth (cm)", *(f"{100 * depth:.0f}" for depth in final)],
            ["Depth when brimful (cm)", *(f"{100 * depth:.0f}" for depth in brim)]]
    volume = last_volume(output)
    total = f"The final volume is {volume:.3f} m³ of 97200."
    return Report(f"{table(['Point', *names], rows)}\n\n{total}", figure,
                  {"the volume": abs(volume - 97200) < 1e-3, "dry points 13 to 16": peak[12:].max() == 0,
                   "ponds drained to within 5 cm of their brims": (final < brim + 0.05).all()})


def ea3(_, output):
    gauges = read_rows(output / "gauges.csv")
    time = column(gauges, "time")
    figure, (levels, speeds) = new_plot(1, 2, 2.6)
    for name in "12":
        levels.plot(time, column(gauges, f"{name}:depth"), label=f"point {name}")
        speeds.plot(time, column(gauges, f"{name}:velocity_x"))
    levels.set(xlabel="time (s)", ylabel="depth (m)")
    speeds.set(xlabel="time (s)", ylabel="velocity (m/s)")
    levels.legend()
    first, second = column(gauges, "1:surface")[-1], column(gauges, "2:depth")[-1]
    volume = last_volume(output)
    rows = [["Shoal", f"{first:.3f} m", f"{100 * second:.1f} cm", f"{volume:.3f} m³"],
            ["Reference", "below the crest, 10 m", "about 5 to 6 cm", "1310 m³"]]
    return Report(table(["At 900 s", "Level at point 1", "Depth at point 2", "Volume"], rows), figure,
                  {"the volume": abs(volume - 1310) < 1e-3, "water beyond the crest": second >= 0.05})


def ea4(data, output):
    gauges, reference = read_rows(output / "gauges.csv"), read_rows(data / "lisflood_dg2_5m.csv")
    time, their_time = column(gauges, "time"), column(reference, "time_s")
    figure, (plain, records) = new_plot(1, 2, 4, width_ratios=[1, 1.6])
    FloodMap(output).draw(plain, 0.4)
    rows, worst = [["Peak depth (mm)"], ["LISFLOOD-FP's (mm)"], ["RMS difference (mm)"]], 0
    for name in "123456":
        ours, theirs = 1000 * column(gauges, f"{name}:depth"), 1000 * column(reference, f"h{name}")
        difference = rms(np.interp(their_time, time, ours) - theirs)
        for row, value in zip(rows, [ours.max(), theirs.max(), difference]):
            row.append(f"{value:.0f}")
        worst = max(worst, abs(ours.max() - theirs.max()))
        records.plot(time / 3600, ours, **COMPUTED)
        records.plot(their_time / 3600, theirs, ".", markersize=3, **{**MEASURED, "label": "LISFLOOD-FP"})
    records.legend(handles=records.lines[:2])
    records.set(xlabel="time (h)", ylabel="depth at points 1 to 6 (mm)")
    volume = last_volume(output)
    total = f"The final volume is {volume:.3f} m³ of 285000."
    return Report(f"{table(['Point', *'123456'], rows)}\n\n{total}", figure,
                  {"the volume": abs(volume - 285000) < 1e-3, "peaks within 1 cm": worst <= 10})


def v_catchment(data, output):
    budget, kinematic = read_rows(output / "budget.csv"), read_rows(data / "kinematic.csv")
    time, drained = column(budget, "time"), column(budget, "outflow_volume")
    middle, discharge = (time[1:] + time[:-1]) / 2, np.diff(drained) / np.diff(time)
    their_time, theirs = column(kinematic, "time_s"), column(kinematic, "outlet_m3s")
    figure, (catchment, outlet) = new_plot(1, 2, 3)
    FloodMap(output).draw(catchment, 0.02)
    outlet.plot(middle / 60, discharge, **COMPUTED)
    outlet.plot(their_time / 60, theirs, **{**EXACT, "label": "kinematic wave"})
    outlet.set(xlabel="time (min)", ylabel="outflow (m³/s)")
    outlet.legend()
    their_volume = np.sum(np.diff(their_time) * (theirs[1:] + theirs[:-1]) / 2)
    rows = []
    for name, times, flow, volume in [("Shoal", middle, discharge, drained[-1]),
                                      ("Kinematic wave", their_time, theirs, their_volume)]:
        half_way = times[np.argmax(flow > 4.86 / 2)]
        rows.append([name, f"{flow.max():.3f} m³/s", f"{half_way / 60:.0f} min", f"{volume:.0f} m³"])
    return Report(table(["", "Plateau", "Half of it after", "Outflow in 3 h"], rows), figure,
                  {"the plateau within 1%": abs(discharge.max() / 4.86 - 1) < 0.01,
                   "the rain's volume": abs(drained[-1] + last_volume(output) - 26244) < 1e-3})
