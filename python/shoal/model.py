"""The calls of shoal.h as methods. The header and docs/reference.md say more of each."""
from __future__ import annotations

import ctypes
import os
import tempfile
from typing import TYPE_CHECKING, Any, Callable, Iterator, Mapping, NamedTuple, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import CORE, numbers
from ._ranks import Ranks
from ._watch import Watch
from .errors import ArgumentError
from .handles import Output, Reals, Resource, Snapshot, View, shaped
from .points import Points
from .results import open_fields

if TYPE_CHECKING:
    import xarray

Ids = NDArray[np.int64]
Path = Union[str, "os.PathLike[str]"]
Names = Union[str, Sequence[str]]


class Flow(NamedTuple):
    """Positive into the model."""
    rate: float  # The mean over the last step, m3/s.
    volume: float  # Accumulated, m3.


class MeshSize(NamedTuple):
    nodes: int
    cells: int
    nodes_per_cell: int


def _with_commas(fields: Names) -> str:
    return fields if isinstance(fields, str) else ",".join(fields)


def _settings_text(settings: Mapping[str, str | float]) -> str:
    return " ".join(f"{key}={str(value).lower()}" for key, value in settings.items())


class Model(Resource):
    """Options, a mesh and the water on it. `model["depth"]` reads a field, and assigning to it sets one.

    With an mpi4py communicator the model is parallel, and its methods are collective as the C calls are.
    Keyword arguments are options.
    """

    def __init__(self, comm: Any = None, **options: str | float) -> None:
        ranks = Ranks(comm)
        handle = CORE.call("create") if comm is None else CORE.call("create_parallel", comm.py2f())
        self._adopt(handle, ranks, CORE.call, "destroy", handle)
        for key, value in options.items():
            self.set_option(key, value)

    def _adopt(self, handle: ctypes.c_void_p, ranks: Ranks, *free: Any) -> None:
        """`free` is a function that frees the model and clears the handle, then its arguments."""
        self._handle, self._ranks, self._free, self._watch = handle, ranks, free, Watch()
        self._free_when_unused(ranks.comm is None, *free)
        self.call("set_progress", self._watch.c_callback, None)

    def close(self) -> None:
        """Frees the model with its views, snapshots and outputs."""
        self._free[0](*self._free[1:])
        self._watch.callback = None
        self._ranks.free()

    def call(self, name: str, *arguments: Any) -> Any:
        """Makes the C call shoal_NAME on this model. Lengths are left out, and results are returned."""
        if not self._handle:
            raise ArgumentError("this model is closed")
        return CORE.call(name, self._handle, *arguments, ranks=self._ranks)

    # Options, lists and notes

    def set_option(self, key: str, value: str | float) -> None:
        is_flag = isinstance(value, (bool, np.bool_))
        self.call("set_option", key, str(value).lower() if is_flag else str(value))

    def get_option(self, key: str) -> str:
        return self.call("get_option", key)

    def names(self, of: str) -> list[str]:
        """The entries of a list, such as "fields", "scalars", "options" or "boundaries"."""
        return [self.call("list_name", of, k) for k in range(self.call("list_count", of))]

    def attribute(self, of: str, name: str, attribute: str) -> str:
        """Such as the "units" or "description" of an entry of a list."""
        return self.call("list_attribute", of, name, attribute)

    @property
    def notes(self) -> list[str]:
        """What the library has assumed, skipped or adapted. Show them to the user."""
        return self.names("notes")

    # The mesh

    def _cell_table(self, cells: ArrayLike | None) -> tuple[int, int, Ids]:
        with self._ranks.together():
            table = numbers([] if cells is None else cells, "cells", "int64_t")
            if table.size and table.ndim != 2:
                raise ArgumentError(f"cells has the shape {table.shape}; give one row of ids for each cell")
        return (len(table), table.shape[1], table) if table.ndim == 2 else (0, 0, table)

    def set_mesh(self, x: ArrayLike | None = None, y: ArrayLike | None = None,
                 cells: ArrayLike | None = None) -> None:
        """Rank 0's arguments are read. Each row of `cells` has 2, 3 or 4 ids; -1 pads a triangle."""
        self.call("set_mesh", x, y, *self._cell_table(cells))

    def set_mesh_part(self, ids: ArrayLike, x: ArrayLike, y: ArrayLike | None = None, *,
                      cells: ArrayLike) -> None:
        """Each rank gives its own nodes and cells."""
        self.call("set_mesh_part", ids, x, y, *self._cell_table(cells))

    def read_mesh(self, path: Path) -> None:
        self.call("read_mesh", path)

    def repartition(self, weights: ArrayLike) -> None:
        """Balances the weights of the nodes that the ranks own now. Field arrays then hold other nodes."""
        self.call("repartition", shaped(self, weights, "weights", (self.node_count(),)))

    def mesh_size(self) -> MeshSize:
        return MeshSize(*self.call("mesh_size"))

    def node_count(self) -> int:
        """Of the nodes that this rank owns, which is the length of its field arrays."""
        return self.call("node_count")

    def node_ids(self) -> Ids:
        return self.call("node_ids", self.node_count())

    def cell_count(self) -> int:
        return self.call("cell_count")

    def cell_nodes(self) -> Ids:
        """One row for each cell that this rank owns."""
        shape = self.cell_count(), self.mesh_size().nodes_per_cell
        return self.call("cell_nodes", np.empty(shape, np.int64))

    # Boundaries

    def name_boundary(self, name: str, ids: ArrayLike) -> None:
        """Names the edges of the outline whose nodes are all listed."""
        self.call("name_boundary", name, ids)

    def boundary_node_ids(self, name: str) -> Ids:
        return self.call("boundary_node_ids", name, self.call("boundary_node_count", name))

    def set_boundary(self, name: str, kind: str, values: ArrayLike = ()) -> None:
        self.call("set_boundary", name, kind, values)

    def _rows(self, values: ArrayLike, keys: ArrayLike, what: str) -> Reals:
        with self._ranks.together():
            table, count = numbers(values, "values"), np.size(keys)
            if table.ndim > 1 and len(table) != count:
                raise ArgumentError(f"values has the shape {table.shape}; "
                                    f"give one row for each of the {count} {what}")
        return np.full(count, table) if table.ndim == 0 else table

    def set_boundary_series(self, name: str, kind: str, times: ArrayLike, values: ArrayLike) -> None:
        """`values` has one row for each time."""
        self.call("set_boundary_series", name, kind, times, self._rows(values, times, "times"))

    def set_boundary_nodes(self, name: str, kind: str, ids: ArrayLike, values: ArrayLike) -> None:
        """`values` has one row for each id."""
        self.call("set_boundary_nodes", name, kind, ids, self._rows(values, ids, "ids"))

    def _rows_in_time(self, values: ArrayLike, times: ArrayLike, ids: ArrayLike) -> Reals:
        table, shape = numbers(values, "values"), tuple(n for n in (np.size(times), np.size(ids)) if n)
        if table.size and table.shape[:len(shape)] != shape:
            raise ArgumentError(f"values has the shape {table.shape}, which must start with {shape}")
        return table

    def set_boundary_node_series(self, name: str, kind: str, times: ArrayLike, ids: ArrayLike,
                                 values: ArrayLike) -> None:
        """`values[m, k]` is the row for `times[m]` and `ids[k]`."""
        self.call("set_boundary_node_series", name, kind, times, ids, self._rows_in_time(values, times, ids))

    def ramp_boundary(self, name: str, shape: str, time: float, values: ArrayLike,
                      ids: ArrayLike | None = None) -> None:
        """`values` is one row, or has one for each id."""
        self.call("ramp_boundary", name, shape, time, [] if ids is None else ids,
                  values if ids is None else self._rows(values, ids, "ids"))

    def set_tide(self, name: str, constituents: Names, values: ArrayLike, ids: ArrayLike = (),
                 times: ArrayLike = ()) -> None:
        """`values` is one row, or has an axis before that for the times, and one for the ids, if given."""
        rows = self._rows_in_time(values, times, ids)
        self.call("set_tide", name, _with_commas(constituents), times, ids, rows)

    def set_tide_ramp(self, name: str, start: float, duration: float) -> None:
        self.call("set_tide_ramp", name, start, duration)

    def set_inverted_barometer(self, name: str, on: bool = True, reference_pressure: float = 101325) -> None:
        self.call("set_inverted_barometer", name, on, reference_pressure)

    def get_boundary_flow(self, name: str) -> Flow:
        return Flow(*self.call("get_boundary_flow", name))

    def get_condition_flow(self, name: str) -> Flow:
        return Flow(*self.call("get_condition_flow", name))

    # Sources

    def set_source(self, name: str, x: float, y: float = 0, radius: float = 0, discharge: float = 0) -> None:
        self.call("set_source", name, x, y, radius, discharge)

    def set_source_series(self, name: str, x: float, y: float = 0, radius: float = 0, *, times: ArrayLike,
                          discharges: ArrayLike) -> None:
        self.call("set_source_series", name, x, y, radius, times, discharges)

    def set_line_source(self, name: str, x: ArrayLike, y: ArrayLike | None = None, *, discharges: ArrayLike,
                        times: ArrayLike = ()) -> None:
        """Without times, one constant discharge."""
        self.call("set_line_source", name, x, y, times, discharges)

    def get_source_flow(self, name: str) -> Flow:
        return Flow(*self.call("get_source_flow", name))

    def name_points(self, name: str, x: ArrayLike, y: ArrayLike | None = None,
                    radii: ArrayLike = 0) -> Points:
        """Each rank gives its own points of the set, or none."""
        self.call("name_points", name, x, y, radii)
        return self.points(name)

    def points(self, name: str) -> Points:
        """A set that is there already, as after loading a checkpoint."""
        self.call("point_count", name)
        return Points(self, name)

    # Structures and sections

    def set_weir(self, name: str, x: ArrayLike, y: ArrayLike | None = None, *, crests: ArrayLike,
                 coefficient: float = 0) -> None:
        self.call("set_weir", name, x, y, crests, coefficient)

    def set_weir_series(self, name: str, x: ArrayLike, y: ArrayLike | None = None, *, times: ArrayLike,
                        crests: ArrayLike, coefficient: float = 0) -> None:
        """`crests` has one row for each time."""
        self.call("set_weir_series", name, x, y, times, self._rows(crests, times, "times"), coefficient)

    def set_culvert(self, name: str, x: ArrayLike, y: ArrayLike | None = None,
                    **settings: str | float) -> None:
        self.call("set_culvert", name, x, y, _settings_text(settings))

    def set_pump(self, name: str, x: ArrayLike, y: ArrayLike | None = None, **settings: float) -> None:
        self.call("set_pump", name, x, y, _settings_text(settings))

    def remove_structure(self, name: str) -> None:
        self.call("remove_structure", name)

    def get_structure_flow(self, name: str) -> Flow:
        return Flow(*self.call("get_structure_flow", name))

    def set_crests(self, from_ids: ArrayLike, to_ids: ArrayLike, levels: ArrayLike) -> None:
        self.call("set_crests", from_ids, to_ids, levels)

    def set_section(self, name: str, x: ArrayLike, y: ArrayLike | None = None) -> None:
        self.call("set_section", name, x, y)

    def get_section_flow(self, name: str) -> Flow:
        return Flow(*self.call("get_section_flow", name))

    # Fields and scalars

    def set_field(self, name: str, values: ArrayLike) -> None:
        """One value for each node that this rank owns, or one number for all."""
        self.call("set_field", name, shaped(self, values, name, (self.node_count(),)))

    def get_field(self, name: str) -> Reals:
        """A copy: to change the field, set it."""
        return self.call("get_field", name, self.node_count())

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        self.set_field(name, values)

    def __getitem__(self, name: str) -> Reals:
        return self.get_field(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names("fields"))

    def get_scalar(self, name: str) -> float:
        return self.call("get_scalar", name)

    def to_xarray(self, fields: Names = "bed,depth,surface,velocity_x,velocity_y") -> xarray.Dataset:
        """The fields now, on the whole mesh and on every rank, as the UGRID output has them."""
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(self._ranks.from_leader(folder), "fields.nc")
            with self.output_fields(path, fields) as output:
                output.write()
            with self._ranks.together():
                dataset = open_fields(path).load().isel(time=0) if self._ranks.leads else None
                if dataset is not None:
                    dataset.close()
                    dataset.encoding = {}
        return self._ranks.from_leader(dataset)

    # Time

    @property
    def time(self) -> float:
        return self.get_scalar("time")

    def set_time(self, time: float) -> None:
        self.call("set_time", time)

    def step(self) -> None:
        self.call("step")

    def advance_to(self, time: float) -> None:
        """Lands on the time exactly. Ctrl-C stops it after a whole step."""
        with self._watch.advancing():
            self.call("advance_to", time)

    def advance_to_steady(self, tolerance: float, max_steps: int) -> float:
        """Returns the residual, which is above the tolerance if the steps ran out."""
        with self._watch.advancing():
            return self.call("advance_to_steady", tolerance, max_steps)

    def set_progress(self, callback: Callable[[float], object] | None) -> None:
        """It gets the time after each step of an advance. A true result raises `Cancelled` there, and an
        exception comes out there."""
        self._watch.callback = callback

    # Views

    def view_nodes(self, ids: ArrayLike) -> View:
        return View(self, self.call("view_nodes", ids), np.shape(ids) or (1,))

    def view_points(self, x: ArrayLike, y: ArrayLike | None = None) -> View:
        return View(self, self.call("view_points", x, y), np.shape(x) or np.shape(np.asarray(y)) or (1,))

    def view_grid(self, x0: float, y0: float, dx: float, dy: float, nx: int, ny: int) -> View:
        """Its arrays have the shape (ny, nx). With a negative `dy` the rows run south from `y0`."""
        return View(self, self.call("view_grid", x0, y0, dx, dy, nx, ny), (ny, nx))

    def view_polygons(self, polygons: Sequence[ArrayLike]) -> View:
        """Each polygon has one row of x and y for each corner."""
        with self._ranks.together():
            outlines = [numbers(polygon, "a polygon") for polygon in polygons]
            for k, outline in enumerate(outlines):
                if outline.shape[1:] != (2,):
                    raise ArgumentError(f"polygon {k} has the shape {outline.shape}; give rows of x and y")
        x, y = np.concatenate([np.empty((0, 2)), *outlines]).T
        return View(self, self.call("view_polygons", list(map(len, outlines)), x, y), (len(outlines),))

    # Snapshots, checkpoints and output

    def snapshot(self) -> Snapshot:
        return Snapshot(self, self.call("snapshot_create"))

    def save_checkpoint(self, path: Path) -> None:
        self.call("save_checkpoint", path)

    def load_checkpoint(self, path: Path) -> None:
        self.call("load_checkpoint", path)

    def output_fields(self, path: Path, fields: Names, resume: bool = False) -> Output:
        """The path ends in .nc for UGRID netCDF, or in .pvd for VTK."""
        return Output(self, self.call("output_fields", path, _with_commas(fields), resume))

    def output_gauges(self, path: Path, fields: Names, names: Sequence[str], x: ArrayLike,
                      y: ArrayLike | None = None, resume: bool = False) -> Output:
        return Output(self, self.call("output_gauges", path, _with_commas(fields), names, x, y, resume))

    def output_flows(self, path: Path, resume: bool = False) -> Output:
        return Output(self, self.call("output_flows", path, resume))

    def output_budget(self, path: Path, resume: bool = False) -> Output:
        return Output(self, self.call("output_budget", path, resume))
