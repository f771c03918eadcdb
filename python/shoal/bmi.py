"""Shoal as a component with the Basic Model Interface, over the same code as libshoal_bmi.so."""
from __future__ import annotations

import ctypes
import re
import weakref
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import HOME, case_library, encoded, numbers
from .errors import BY_STATUS, ArgumentError, InternalError
from .model import Path

if TYPE_CHECKING:
    _Base = object
else:
    try:
        from bmipy import Bmi as _Base
    except ImportError:  # It only declares the methods.
        _Base = object

Array = NDArray[Any]
_TEXT_ROOM = 2048


class _Functions(ctypes.Structure):
    _fields_ = [("data", ctypes.c_void_p)] + [
        (name, ctypes.CFUNCTYPE(ctypes.c_int))
        for name in re.findall(r"int \(\*(\w+)\)", (HOME / "include/shoal/bmi.h").read_text())]

    def call(self, name: str, *arguments: Any) -> None:
        passed = [ctypes.c_void_p(one.ctypes.data) if isinstance(one, np.ndarray)
                  else encoded(one, "the name") if isinstance(one, str) else one for one in arguments]
        if getattr(self, name)(ctypes.byref(self), *passed) != 0:
            library = case_library()
            raise BY_STATUS.get(library.call("last_status"), InternalError)(library.last_error())


def _filled(dest: Array, values: Array) -> Array:
    if dest.size != values.size:
        raise ArgumentError(f"the array has room for {dest.size} values, but there are {values.size}")
    np.copyto(dest, values.reshape(dest.shape))
    return dest


class ShoalBmi(_Base):
    """`initialize` takes a case file, whose [bmi] table names the inputs. docs/bmi.md lists the variables."""

    def __init__(self) -> None:
        self._c = _Functions()
        case_library().call("register_bmi", ctypes.byref(self._c))
        weakref.finalize(self, self._c.call, "finalize").atexit = False
        # The arrays that get_value_ptr has lent, and copies that show whether the framework wrote there.
        # They are NumPy's own, so that they can still be read after finalize.
        self._lent: dict[str, tuple[Array, Array]] = {}

    def _number(self, kind: Any, function: str, *arguments: Any) -> Any:
        result = kind()
        self._c.call(function, *arguments, ctypes.byref(result))
        return result.value

    def _text(self, function: str, *arguments: Any) -> str:
        result = ctypes.create_string_buffer(_TEXT_ROOM)
        self._c.call(function, *arguments, result)
        return result.value.decode()

    def _array(self, dtype: Any, size: int, function: str, *arguments: Any) -> Array:
        result = np.empty(size, dtype)
        self._c.call(function, *arguments, result)
        return result

    def _names(self, function: str, count: int) -> tuple[str, ...]:
        buffers = [ctypes.create_string_buffer(_TEXT_ROOM) for _ in range(count)]
        self._c.call(function, (ctypes.c_void_p * count)(*map(ctypes.addressof, buffers)))
        return tuple(buffer.value.decode() for buffer in buffers)

    def _values(self, name: str) -> Array:
        return self._array(float, self.get_var_nbytes(name) // 8, "get_value", name)

    def _refresh_lent(self) -> None:
        for name, (lent, as_lent) in self._lent.items():
            lent[:] = as_lent[:] = self._values(name)

    def _take_lent(self) -> None:
        written = [name for name, (now, before) in self._lent.items() if now.tobytes() != before.tobytes()]
        if written:
            try:
                for name in written:
                    self._c.call("set_value", name, self._lent[name][0])
            finally:
                self._refresh_lent()

    def _change(self, function: str, *arguments: Any) -> None:
        self._take_lent()
        try:
            self._c.call(function, *arguments)
        finally:
            self._refresh_lent()

    def initialize(self, config_file: Path) -> None:
        self._c.call("initialize", encoded(config_file, "config_file"))

    def update(self) -> None:
        self._change("update")

    def update_until(self, time: float) -> None:
        self._change("update_until", ctypes.c_double(time))

    def finalize(self) -> None:
        self._lent = {}
        self._c.call("finalize")

    def get_component_name(self) -> str:
        return self._text("get_component_name")

    def get_input_item_count(self) -> int:
        return self._number(ctypes.c_int, "get_input_item_count")

    def get_output_item_count(self) -> int:
        return self._number(ctypes.c_int, "get_output_item_count")

    def get_input_var_names(self) -> tuple[str, ...]:
        return self._names("get_input_var_names", self.get_input_item_count())

    def get_output_var_names(self) -> tuple[str, ...]:
        return self._names("get_output_var_names", self.get_output_item_count())

    def get_var_grid(self, name: str) -> int:
        return self._number(ctypes.c_int, "get_var_grid", name)

    def get_var_type(self, name: str) -> str:
        return np.dtype(self._text("get_var_type", name)).name

    def get_var_units(self, name: str) -> str:
        return self._text("get_var_units", name)

    def get_var_itemsize(self, name: str) -> int:
        return self._number(ctypes.c_int, "get_var_itemsize", name)

    def get_var_nbytes(self, name: str) -> int:
        return self._number(ctypes.c_int, "get_var_nbytes", name)

    def get_var_location(self, name: str) -> str:
        return self._text("get_var_location", name)

    def get_current_time(self) -> float:
        return self._number(ctypes.c_double, "get_current_time")

    def get_start_time(self) -> float:
        return self._number(ctypes.c_double, "get_start_time")

    def get_end_time(self) -> float:
        return self._number(ctypes.c_double, "get_end_time")

    def get_time_units(self) -> str:
        return self._text("get_time_units")

    def get_time_step(self) -> float:
        return self._number(ctypes.c_double, "get_time_step")

    def get_value(self, name: str, dest: Array) -> Array:
        self._take_lent()
        return _filled(dest, self._values(name))

    def get_value_ptr(self, name: str) -> Array:
        """It stays current. What is written to an input's takes effect at the next get, set or update."""
        self._take_lent()
        if name not in self._lent:
            values = self._values(name)
            self._lent[name] = values, values.copy()
        return self._lent[name][0]

    def _indices(self, name: str, inds: ArrayLike) -> Array:
        indices, size = numbers(inds, "inds", "int64_t").ravel(), self.get_var_nbytes(name) // 8
        if np.any((indices < 0) | (indices >= size)):
            raise ArgumentError(f"the indices of {name} run from 0 to {size - 1}")
        return indices

    def get_value_at_indices(self, name: str, dest: Array, inds: ArrayLike) -> Array:
        self._take_lent()
        return _filled(dest, self._values(name)[self._indices(name, inds)])

    def set_value(self, name: str, src: ArrayLike) -> None:
        self._change("set_value", name, _filled(np.empty(self.get_var_nbytes(name) // 8), numbers(src, name)))

    def set_value_at_indices(self, name: str, inds: ArrayLike, src: ArrayLike) -> None:
        indices = self._indices(name, inds).astype(np.intc)
        self._change("set_value_at_indices", name, indices, indices.size,
                     _filled(np.empty(indices.size), numbers(src, name)))

    def get_grid_rank(self, grid: int) -> int:
        return self._number(ctypes.c_int, "get_grid_rank", int(grid))

    def get_grid_size(self, grid: int) -> int:
        return self._number(ctypes.c_int, "get_grid_size", int(grid))

    def get_grid_type(self, grid: int) -> str:
        return self._text("get_grid_type", int(grid))

    def get_grid_shape(self, grid: int, shape: Array) -> Array:
        raise NotImplementedError("no grid of Shoal's is structured")

    def get_grid_spacing(self, grid: int, spacing: Array) -> Array:
        raise NotImplementedError("no grid of Shoal's is structured")

    def get_grid_origin(self, grid: int, origin: Array) -> Array:
        raise NotImplementedError("no grid of Shoal's is structured")

    def get_grid_x(self, grid: int, x: Array) -> Array:
        return _filled(x, self._array(float, self.get_grid_size(grid), "get_grid_x", int(grid)))

    def get_grid_y(self, grid: int, y: Array) -> Array:
        return _filled(y, self._array(float, self.get_grid_size(grid), "get_grid_y", int(grid)))

    def get_grid_z(self, grid: int, z: Array) -> Array:
        raise NotImplementedError("no grid of Shoal's has a third dimension")

    def get_grid_node_count(self, grid: int) -> int:
        return self._number(ctypes.c_int, "get_grid_node_count", int(grid))

    def get_grid_edge_count(self, grid: int) -> int:
        return self._number(ctypes.c_int, "get_grid_edge_count", int(grid))

    def get_grid_face_count(self, grid: int) -> int:
        return self._number(ctypes.c_int, "get_grid_face_count", int(grid))

    def _corner_counts(self, grid: int) -> Array:
        return self._array(np.intc, self.get_grid_face_count(grid), "get_grid_nodes_per_face", int(grid))

    def get_grid_edge_nodes(self, grid: int, edge_nodes: Array) -> Array:
        size = 2 * self.get_grid_edge_count(grid)
        return _filled(edge_nodes, self._array(np.intc, size, "get_grid_edge_nodes", int(grid)))

    def get_grid_face_edges(self, grid: int, face_edges: Array) -> Array:
        size = self._corner_counts(grid).sum()
        return _filled(face_edges, self._array(np.intc, size, "get_grid_face_edges", int(grid)))

    def get_grid_face_nodes(self, grid: int, face_nodes: Array) -> Array:
        size = self._corner_counts(grid).sum()
        return _filled(face_nodes, self._array(np.intc, size, "get_grid_face_nodes", int(grid)))

    def get_grid_nodes_per_face(self, grid: int, nodes_per_face: Array) -> Array:
        return _filled(nodes_per_face, self._corner_counts(grid))
