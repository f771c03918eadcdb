"""Runs a flood with Shoal, ANUGA or SFINCS on one core. It counts the processor time of stepping."""
import ctypes
import ctypes.util
import re
import resource
import subprocess
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from flood_cases import Result


class Shoal:
    """Calls of the first release only, so that it drives any."""

    def __init__(self, library):
        self.library, self.model = ctypes.CDLL(str(library)), ctypes.c_void_p()
        self.library.shoal_last_error.restype = ctypes.c_char_p
        self.library.shoal_create(ctypes.byref(self.model))

    def call(self, name, *arguments):
        def as_c(value):
            if isinstance(value, np.ndarray):
                return value.ctypes
            kinds = {str: str.encode, int: ctypes.c_int64, float: ctypes.c_double}
            return kinds.get(type(value), lambda same: same)(value)

        if getattr(self.library, f"shoal_{name}")(self.model, *map(as_c, arguments)) != 0:
            raise RuntimeError(self.library.shoal_last_error().decode())

    def node_count(self):
        count = np.zeros(1, np.int64)
        self.call("node_count", count)
        return int(count[0])

    def __getitem__(self, name):
        values = np.empty(self.node_count())
        self.call("get_field", name, len(values), values)
        return values

    def __setitem__(self, name, values):
        self.call("set_field", name, self.node_count(), np.zeros(self.node_count()) + values)

    def scalar(self, name):
        value = np.empty(1)
        self.call("get_scalar", name, value)
        return value[0]

    def name_boundary(self, name, nodes):
        self.call("name_boundary", name, len(nodes), np.array(nodes, np.int64))


def read_mesh(library, path):
    model = Shoal(library)
    model.call("read_mesh", str(path))
    return (model[name] for name in ("x", "y", "bed", "coriolis"))


def set_up_shoal(flood, library, options, on_triangles):
    model = Shoal(library)
    for key, value in options.items():
        model.call("set_option", key, value)
    cells = flood.as_triangles() if on_triangles or not flood.shape else flood.quadrilaterals()
    model.call("set_mesh", len(flood.x), flood.x, flood.y, len(cells), ctypes.c_int(cells.shape[1]),
               np.ascontiguousarray(cells, np.int64))
    for name in ("bed", "manning", "depth", "rain", "coriolis"):
        model[name] = getattr(flood, name)
    model["darcy_weisbach"] = 8 * flood.drag
    if flood.inlet:
        nodes, times, discharges = (np.array(values) for values in flood.inlet)
        model.name_boundary("inlet", nodes)
        model.call("set_boundary_series", "inlet", "discharge", len(times), times, len(times), discharges)
    if flood.outlet is not None:
        model.name_boundary("outlet", flood.outlet)
        model.call("set_boundary", "outlet", "outflow", ctypes.c_int(0), None)
    if flood.spring:
        model.call("set_source", "spring", *map(float, flood.spring))
    if flood.tide:
        nodes, rows = np.array(list(flood.tide), np.int64), np.array(list(flood.tide.values()))
        model.name_boundary("sea", nodes)
        model.call("set_boundary_nodes", "sea", "tide", len(nodes), nodes, rows.size, rows)
    return model


def run_shoal(flood, library, options, on_triangles=False):
    model, levels = set_up_shoal(flood, library, options, on_triangles), []
    began = time.process_time()
    for record_time in flood.record_times:
        model.call("advance_to", float(record_time))
        levels.append(model["surface"])
    model.call("advance_to", float(flood.end))
    seconds = time.process_time() - began
    return Result(seconds, int(model.scalar("steps")), flood.x, flood.y, flood.bed, model["depth"],
                  model["max_depth"], levels)


def anuga_boundaries(anuga, flood, domain):
    def tide_at(nodes):
        rows = np.mean([flood.tide[node] for node in nodes], axis=0)[1:].reshape(-1, 3)
        return lambda t: np.sum(rows[:, 0] * np.cos(2 * np.pi * t / rows[:, 1] - np.radians(rows[:, 2])))

    conditions, triangles = {"wall": anuga.Reflective_boundary(domain)}, domain.triangles
    outlet = set(flood.outlet) if flood.outlet is not None else set()
    tags = {}
    for cell, side in domain.boundary:
        nodes = {triangles[cell][(side + 1) % 3], triangles[cell][(side + 2) % 3]}
        tag = "wall"
        if nodes <= outlet:
            tag = "outlet"
            conditions[tag] = anuga.Transmissive_boundary(domain)
        elif flood.tide and nodes <= set(flood.tide):
            # One condition for each few edges, as ANUGA calls Python for each.
            first = min(nodes) // 15 * 15
            tag = f"sea {first}"
            conditions[tag] = anuga.Transmissive_n_momentum_zero_t_momentum_set_stage_boundary(
                domain, tide_at([min(first + 7, max(flood.tide))]))
        tags[cell, side] = tag
    return tags, conditions


def run_anuga(flood):
    """Its default algorithm, DE0. It has only Manning's law, so a drag coefficient is matched at rest."""
    ctypes.CDLL(ctypes.util.find_library("mvec"), ctypes.RTLD_GLOBAL)
    import anuga
    origin = np.array([flood.x.min(), flood.y.min()])
    points, triangles = np.column_stack([flood.x, flood.y]) - origin, flood.as_triangles().astype(int)
    tags, _ = anuga_boundaries(anuga, flood, anuga.Domain(points, triangles))
    domain = anuga.Domain(points, triangles, tags)
    domain.set_store(False)
    domain.g = 9.81
    bed, depth, manning = ((values + 0 * flood.x)[triangles].mean(axis=1)
                           for values in (flood.bed, flood.depth, flood.manning))
    if flood.drag:
        depth, manning = np.maximum(-bed, 0), np.sqrt(flood.drag / 9.81) * np.maximum(-bed, 1) ** (1 / 6)
    for name, values in {"elevation": bed, "stage": bed + depth, "friction": manning}.items():
        domain.set_quantity(name, values, location="centroids")
    domain.set_boundary(anuga_boundaries(anuga, flood, domain)[1])
    if flood.rain:
        anuga.Rate_operator(domain, rate=flood.rain)
    if flood.inlet:
        nodes, times, discharges = flood.inlet
        line = points[[nodes[0], nodes[-1]]] + [[1, 1], [1, -1]]
        anuga.Inlet_operator(domain, line, lambda t: np.interp(t, times, discharges))
    if flood.spring:
        *centre, radius, discharge = flood.spring
        anuga.Inlet_operator(domain, anuga.Region(domain, center=centre - origin, radius=radius), discharge)

    stage, highest, levels, steps = domain.quantities["stage"].centroid_values, bed + depth, [], 0
    began = time.process_time()
    for now in domain.evolve(yieldstep=flood.end / 1200, finaltime=flood.end):
        np.maximum(highest, stage, out=highest)
        steps += domain.number_of_steps
        if np.isclose(now, flood.record_times).any():
            levels.append(stage.copy())
    seconds = time.process_time() - began
    x, y = (domain.centroid_coordinates + origin).T
    return Result(seconds, steps, x, y, bed, stage - bed, highest - bed, levels)


def write_sfincs_input(flood, folder):
    """A cell for each node. Its set-up is with advection, and with films as thin as Shoal's."""
    (lines, columns), size = flood.shape, flood.x[1] - flood.x[0]
    mask = np.ones(len(flood.x), int)
    start, x, y = datetime(2000, 1, 1), flood.x - flood.x[0] + size / 2, flood.y - flood.y[0] + size / 2
    settings = {"mmax": columns, "nmax": lines, "dx": size, "dy": size, "tref": f"{start:%Y%m%d %H%M%S}",
                "tstart": f"{start:%Y%m%d %H%M%S}",
                "tstop": f"{start + timedelta(seconds=flood.end):%Y%m%d %H%M%S}",
                "dtout": flood.end, "dtmaxout": flood.end, "advection": 1, "alpha": 0.5, "huthresh": 0.001,
                "manning": flood.manning, "zsini": -999, "inputformat": "asc", "outputformat": "net",
                "depfile": "bed", "mskfile": "mask"}
    tables = {}
    if flood.outlet is not None:
        mask[flood.outlet] = 3
    if flood.rain:
        tables["precipfile"] = [[now, 3.6e6 * flood.rain] for now in (0, 2 * flood.end)]
    if flood.inlet:
        nodes, times, discharges = flood.inlet
        shares = np.array([1, *[2] * (len(nodes) - 2), 1]) / (2 * len(nodes) - 2)
    if flood.spring:
        distance = np.hypot(flood.x - flood.spring[0], flood.y - flood.spring[1])
        nodes = np.flatnonzero(distance <= flood.spring[2])
        times, discharges, shares = [0, flood.end], [flood.spring[3]] * 2, np.ones(len(nodes)) / len(nodes)
    if flood.inlet or flood.spring:
        tables["srcfile"] = np.column_stack([x[nodes], y[nodes]])
        tables["disfile"] = np.column_stack([times, np.outer(discharges, shares)])
    for name, rows in tables.items():
        np.savetxt(folder / name, rows, "%.6f")
        settings[name] = name
    np.savetxt(folder / "bed", flood.bed.reshape(flood.shape), "%.4f")
    np.savetxt(folder / "mask", mask.reshape(flood.shape), "%d")
    (folder / "sfincs.inp").write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))


def run_sfincs(flood, program):
    import netCDF4
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sfincs_input(flood, folder)
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([program], cwd=folder, check=True, capture_output=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        log = (folder / "sfincs.log").read_text()
        whole, stepping, output, step = (
            float(re.search(rf"{re.escape(label)} *: *([\d.]+)", log)[1])
            for label in ("Total time", "Total simulation time", "Time in output", "Average time step (s)"))
        with netCDF4.Dataset(folder / "sfincs_map.nc") as file:
            depth, max_depth = (np.maximum(file[key][-1].filled(-999).ravel() - flood.bed, 0)
                                for key in ("zs", "zsmax"))
    return Result(seconds * (stepping - output) / whole, round(flood.end / step), flood.x, flood.y,
                  flood.bed, depth, max_depth, [])
