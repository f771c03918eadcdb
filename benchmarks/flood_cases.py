"""Floods with friction, as arrays that any solver can be given, each with its measure of accuracy."""
import csv
from dataclasses import dataclass, field
from typing import Callable

import numpy as np
from matplotlib.path import Path as Outline


@dataclass
class Flood:
    """Values go by node. On a raster, nodes run along x first, and `shape` is (lines, columns)."""
    x: np.ndarray
    y: np.ndarray
    bed: np.ndarray
    end: float
    measure: str
    accuracy: Callable  # Of a Result.
    shape: tuple = None
    triangles: np.ndarray = None
    manning: np.ndarray = 0.0
    depth: np.ndarray = 0.0
    rain: float = 0.0
    inlet: tuple = None   # The nodes on the boundary, the times and the discharges.
    spring: tuple = None  # x, y, radius and discharge.
    outlet: np.ndarray = None
    tide: dict = None     # For each node, its mean level and then amplitude, period and phase in turn.
    drag: float = 0.0
    coriolis: float = 0.0
    record_times: list = field(default_factory=list)

    def quadrilaterals(self):
        lines, columns = self.shape
        first = (np.arange(lines - 1)[:, None] * columns + np.arange(columns - 1)).ravel()
        return np.column_stack([first, first + 1, first + columns + 1, first + columns])

    def as_triangles(self):
        if self.triangles is not None:
            return self.triangles
        return self.quadrilaterals()[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)


@dataclass
class Result:
    """At the solver's own unknowns."""
    seconds: float
    steps: int
    x: np.ndarray
    y: np.ndarray
    bed: np.ndarray
    depth: np.ndarray
    max_depth: np.ndarray
    levels: list  # At the flood's record times.

    def nearest_wet(self, x, y):
        distance = np.hypot(self.x - np.array(x)[:, None], self.y - np.array(y)[:, None])
        return np.argmin(np.where(self.max_depth > 0.01, distance, np.inf), axis=1)

    def misses(self, x, y, levels):
        return (self.bed + self.max_depth)[self.nearest_wet(x, y)] - levels


def table(path, columns=None, header=1):
    return np.loadtxt(path, delimiter=",", skiprows=header, usecols=columns, ndmin=2)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def plain(data):
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(0, 1001, 10.0), np.arange(0, 2001, 10.0)))
    minutes, discharges = table(data / "ea4" / "inflow.csv").T
    breach = np.flatnonzero((x == 0) & (abs(y - 1000) <= 10))
    gauges = table(data / "ea4" / "Test4output.csv", (1, 2))
    peaks = table(data / "ea4" / "lisflood_dg2_5m.csv")[:, 1:].max(axis=0)
    return Flood(x, y, 0 * x, 18000, "RMS miss of LISFLOOD-DG2's peak depths",
                 lambda result: f"{1000 * rms(result.misses(*gauges.T, peaks)):.0f} mm", shape=(201, 101),
                 manning=0.05, inlet=(breach, 60 * minutes, discharges))


def merewether(data, stride):
    path = data / "merewether" / "topography1.asc"
    header = {key.lower(): float(value) for key, value in map(str.split, path.read_text().splitlines()[:6])}
    bed = np.loadtxt(path, skiprows=6)[::-1]
    while (holes := bed == header["nodata_value"]).any():
        for axis, shift in ((0, 1), (0, -1), (1, 1), (1, -1)):
            beside = np.roll(np.pad(bed, 1, mode="edge"), shift, axis)[1:-1, 1:-1]
            bed = np.where(holes & (bed == header["nodata_value"]), beside, bed)
    axes = (header[corner] + header["cellsize"] * (np.arange(count)[::stride] + 0.5)
            for corner, count in zip(("xllcorner", "yllcorner"), bed.shape[::-1]))
    x, y = np.meshgrid(*axes)
    return x.ravel(), y.ravel(), bed[::stride, ::stride].ravel(), x.shape


def rain(data):
    x, y, bed, shape = merewether(data, 2)
    return Flood(x, y, bed, 900, "Ground under more than 5 cm",
                 lambda result: f"{np.mean(result.depth > 0.05):.1%}", shape=shape, manning=0.04,
                 rain=0.1 / 3600)


def town(data, stride=2):
    x, y, bed, shape = merewether(data, stride)
    houses = np.any([Outline(table(path, header=0)).contains_points(np.column_stack([x, y]))
                     for path in sorted((data / "merewether" / "houses").glob("*.csv"))], axis=0)
    marks = table(data / "merewether" / "ObservationPoints.csv", (0, 1, 4))
    return Flood(x, y, bed + 3 * houses, 600, "Worst miss of the surveyed marks",
                 lambda result: f"{abs(result.misses(*marks.T)).max():.2f} m", shape=shape, manning=0.03,
                 spring=(382265, 6354280, 10, 19.7), outlet=np.flatnonzero((x == x.max()) | (y == y.max())))


def malpasset(data, read_mesh):
    path = data / "malpasset" / "geo_malpasset-small.slf"
    x, y, bed, _ = read_mesh(path)
    records, content = [], path.read_bytes()
    while len(content) > 8:
        size = int.from_bytes(content[:4], "big")
        records.append(content[4:4 + size])
        content = content[size + 8:]
    triangles = np.frombuffer(max(records, key=len), ">i4").reshape(-1, 3) - 1
    behind_dam = (x - 4701.183) * (4392.104 - 4143.407) < (y - 4143.407) * (4655.553 - 4701.183)
    level = np.where(behind_dam & (np.hypot(x - 4500, y - 5350) > 200), 100, 0)
    marks = table(data / "malpasset" / "police_marks.csv", (1, 2, 3))
    return Flood(x, y, bed, 2500, "RMS miss of the police marks",
                 lambda result: f"{rms(result.misses(*marks.T)):.2f} m", triangles=triangles, manning=0.033,
                 depth=np.maximum(level - bed, 0))


def shinnecock(data, read_mesh):
    folder = data / "shinnecock"
    x, y, bed, coriolis = read_mesh(folder / "fort.14")
    lines = (folder / "fort.14").read_text().splitlines()
    cells = lines[2 + len(x):][:int(lines[1].split()[0])]
    tide = {}
    with open(folder / "tide.csv") as file:
        for row in csv.DictReader(file):
            tide.setdefault(int(row["node"]) - 1, [0.0]).extend([
                float(row["nodal_factor"]) * float(row["amplitude_m"]), 2 * np.pi / float(row["omega_rad_s"]),
                float(row["phase_deg"]) - float(row["equilibrium_deg"])])
    hours, bay = np.arange(12, 25, 2), 2754
    lines = (folder / "reference" / "fort.63").read_text().splitlines()[2:]
    theirs = [float(lines[(hour // 2 - 1) * (len(x) + 1) + 1 + bay].split()[1]) for hour in hours]

    def accuracy(result):
        place = result.nearest_wet([x[bay]], [y[bay]])[0]
        return f"{1000 * rms([levels[place] for levels in result.levels] - np.array(theirs)):.0f} mm"

    return Flood(x, y, bed, 86400, "RMS miss of ADCIRC's level in the bay", accuracy,
                 triangles=np.array([line.split()[2:5] for line in cells], int) - 1,
                 depth=np.maximum(-bed, 0), tide=dict(sorted(tide.items())), drag=0.0025, coriolis=coriolis,
                 record_times=list(3600.0 * hours))
