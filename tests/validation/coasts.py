"""Compares tides, a surge and a tsunami with their references, and flows on the sphere with exact ones."""
import netCDF4
import numpy as np
from matplotlib.tri import Triangulation

from floods import column, read_rows, rms
from report import COMPUTED, MEASURED, Report, new_plot, table
from studies import by_name

ADCIRC = {**MEASURED, "label": "ADCIRC"}


def read_variables(path, *names):
    with netCDF4.Dataset(path) as file:
        return [np.ma.filled(file[name][:], np.nan if file[name].dtype.kind == "f" else -1) for name in names]


def read_adcirc_levels(path):
    """For each record, a row of the nodes' levels, with NaN where dry."""
    lines = path.read_text().splitlines()
    records, nodes = map(int, lines[1].split()[:2])
    levels = np.array([float(line.split()[1]) for line in lines[2:]]).reshape(records, nodes + 1)[:, 1:]
    return np.where(levels < -9999, np.nan, levels)


def shinnecock(data, output):
    time, ours, x, y, triangles = read_variables(output / "fields.nc", "time", "surface", "mesh_node_x",
                                                 "mesh_node_y", "mesh_face_nodes")
    hours, ours = time[1:] / 3600, ours[1:]
    theirs = read_adcirc_levels(data / "reference" / "fort.63")
    second_day = hours > 24
    our_range, their_range = (np.ptp(levels[second_day], axis=0) for levels in (ours, theirs))
    figure, (chart, *panels) = new_plot(1, 3, 3, width_ratios=[1.3, 1, 1])
    rows, places = [], {"Sea": 2386, "Inlet": 2617, "Bay": 2754}
    for name, node in places.items():
        rows.append([f"{name}, node {node + 1}", f"{our_range[node]:.3f} m", f"{their_range[node]:.3f} m",
                     f"{our_range[node] / their_range[node]:.3f}",
                     f"{1000 * rms((ours - theirs)[second_day, node]):.0f} mm"])
    for axes, name in zip(panels, ["Inlet", "Bay"]):
        axes.plot(hours, ours[:, places[name]], **COMPUTED)
        axes.plot(hours, theirs[:, places[name]], "o", markersize=3, **ADCIRC)
        axes.set(title=name, xlabel="time (h)", ylabel="level (m)")
    panels[0].set_ylim(top=0.8)
    panels[0].legend(loc="upper center", ncol=2)
    x, y = ((values - values[places["Inlet"]]) / 1000 for values in (x, y))
    ratio = our_range / their_range
    wet = Triangulation(x, y, triangles, np.isnan(ratio)[triangles].any(axis=1))
    figure.colorbar(chart.tripcolor(wet, np.nan_to_num(ratio), cmap="RdBu", vmin=0.8, vmax=1.2), ax=chart,
                    label="range over ADCIRC's", shrink=0.8)
    chart.set(xlim=(-9, 6), ylim=(-5, 6), xlabel="east (km)", ylabel="north (km)", aspect="equal")
    return Report(table(["Second day", "Range", "ADCIRC's", "Ratio", "RMS difference"], rows), figure,
                  {"the bay's range within 5%": abs(ratio[places["Bay"]] - 1) <= 0.05})


def irene(data, output):
    time, bed, levels, depth, wind_x, wind_y, pressure, longitude, latitude, triangles = read_variables(
        output / "fields.nc", "time", "bed", "surface", "max_depth", "wind_x", "wind_y", "air_pressure",
        "longitude", "latitude", "mesh_face_nodes")
    reference = data / "reference"
    peaks, (their_peaks,) = bed[-1] + depth[-1], read_variables(reference / "maxele.63.nc", "zeta_max")
    their_time, their_levels = read_variables(reference / "fort.63.nc", "time", "zeta")
    their_wind = np.hypot(*read_variables(reference / "fort.74.nc", "windx", "windy"))
    their_pressure = 98.1 * read_variables(reference / "fort.73.nc", "pressure")[0]
    extremes = [("Peak level (m)", peaks, their_peaks, max, 2),
                ("Strongest hourly wind (m/s)", np.hypot(wind_x, wind_y).max(0), their_wind.max(0), max, 1),
                ("Lowest hourly pressure (hPa)", pressure.min(0) / 100, their_pressure.min(0), min, 1)]
    rows = [[name, *(f"{value:.{digits}f}" for value in (most(ours), most(theirs), rms(ours - theirs))),
             f"{np.nanmean(ours - theirs):+.{digits}f}"] for name, ours, theirs, most, digits in extremes]
    figure, (chart, scatter, record) = new_plot(1, 3, 3.2)
    surge = chart.tripcolor(longitude[0], latitude[0], triangles, peaks, cmap="YlGnBu")
    figure.colorbar(surge, ax=chart, label="peak level (m)", shrink=0.8)
    chart.set(xlabel="longitude", ylabel="latitude", aspect=1.23)
    scatter.plot([0, 3], [0, 3], "k", linewidth=0.8)
    scatter.plot(their_peaks, peaks, ".", markersize=2, **COMPUTED)
    scatter.set(xlabel="ADCIRC's peak (m)", ylabel="Shoal's peak (m)", aspect="equal")
    node = np.nanargmax(their_peaks)
    record.plot(time / 3600, levels[:, node], **COMPUTED)
    record.plot(their_time / 3600, their_levels[:, node], "o", markersize=2, **ADCIRC)
    record.set(title=f"Node {node + 1}", xlabel="time (h)", ylabel="level (m)", xlim=(132, 192))
    record.legend()
    header = ["At all nodes", "Extreme", "ADCIRC's", "RMS difference", "Mean difference"]
    return Report(table(header, rows), figure,
                  {"peak levels within 0.15 m": rms(peaks - their_peaks) <= 0.15})


def chile(data, output):
    gauge = read_rows(output / "gauges.csv")
    time, level = column(gauge, "time"), column(gauge, "DART:surface")
    record = np.loadtxt(data / "32412_notide.txt")
    # Before the wave, the buoy shows the earthquake itself.
    their_time, their_level = record[(record[:, 0] > 7200) & (record[:, 0] <= time[-1])].T
    crests = [(name, levels.max(), times[levels.argmax()])
              for name, times, levels in (("Buoy", their_time, their_level), ("Shoal", time, level))]
    depth, surface, longitude, latitude, cells = read_variables(
        output / "fields.nc", "depth", "surface", "longitude", "latitude", "mesh_face_nodes")
    figure, (chart, buoy) = new_plot(1, 2, 3.4)
    triangles = np.vstack([cells[:, :3], cells[:, [0, 2, 3]]])
    sea = Triangulation(longitude[0], latitude[0], triangles, (depth[0] == 0)[triangles].any(axis=1))
    figure.colorbar(chart.tripcolor(sea, surface[3], cmap="RdBu_r", vmin=-0.2, vmax=0.2), ax=chart,
                    label="level after 3 h (m)", shrink=0.8)
    chart.plot(-86.392, -17.975, "k^")
    chart.set(xlabel="longitude", ylabel="latitude", aspect=1.15)
    buoy.plot(their_time / 3600, their_level, ".", markersize=3, **MEASURED)
    buoy.plot(time / 3600, level, **COMPUTED)
    buoy.set(xlabel="time after the earthquake (h)", ylabel="level (m)", xlim=(2, None))
    buoy.legend()
    (_, measured, due), (_, height, arrival) = crests
    rows = [[name, f"{crest:.3f} m", f"{when:.0f} s"] for name, crest, when in crests]
    rows.append(["Difference", f"{height / measured - 1:+.0%}", f"{(arrival - due) / 60:+.1f} min"])
    return Report(table(["Leading wave", "Crest", "Its time"], rows), figure,
                  {"5 minutes": abs(arrival - due) <= 300, "25%": abs(height / measured - 1) <= 0.25})


def sphere(runs):
    rows, targets = [], {}
    for name, levels in by_name(runs).items():
        sizes = np.array([run["cells"] for run in levels])
        for field in "depth", "velocity", "velocity in the middle":
            errors = np.array([run[field] for run in levels])
            order = -np.polyfit(np.log(sizes), np.log(errors), 1)[0]
            rows.append([name, field, *(f"{error:.1e}" for error in errors), f"{order:.1f}"])
            if field != "velocity":
                targets[f"the order of the {field} for {name}"] = order > 1.8
    header = ["Case", "Error of", *(f"{60 / size:.2f}°" for size in sizes), "Order"]
    return Report(table(header, rows), None, targets)


def nesting(runs):
    rows = [[f"{run['length'] / 1000:g} km, {run['depth']:g} m deep", f"{run['tide']:.3f} m/s",
             *(f"{run[way] / run['tide']:.2f}" for way in ("held", "linear", "smooth", "flather"))]
            for run in runs]
    header = ["Bay", "Peak speed", "Held levels", "Linear ramps", "Smooth ramps", "`flather`, linear"]
    is_close = all(abs(run["smooth"] / run["tide"] - 1) <= 0.15 for run in runs)
    return Report(table(header, rows), None, {"15% with smooth ramps": is_close})
