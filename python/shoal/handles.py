"""What a model hands out, and takes with it when it is closed: views, snapshots and outputs."""
from __future__ import annotations

import ctypes
import weakref
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import CORE, numbers
from .errors import ArgumentError

if TYPE_CHECKING:
    from .model import Model

Reals = NDArray[np.float64]
Self = TypeVar("Self", bound="Resource")


class Resource:
    """Freed by `close`, at the end of a `with` block or, on a single rank, once nothing refers to it."""

    def close(self) -> None:
        raise NotImplementedError

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError(f"a {type(self).__name__} cannot be copied; use a snapshot or a checkpoint")

    def _free_when_unused(self, is_alone: bool, free: Any, *arguments: Any) -> None:
        # Ranks collect their garbage at different times, and freeing is collective.
        if is_alone:
            weakref.finalize(self, free, *arguments).atexit = False


def _destroy(call: str, handle: ctypes.c_void_p, parent: ctypes.c_void_p) -> None:
    # After the model has gone, the address may be that of something new.
    if parent:
        CORE.call(call, handle)


class Dependent(Resource):
    _destroy_call = ""

    def __init__(self, model: Model, handle: ctypes.c_void_p) -> None:
        self._model, self._handle = model, handle
        self._free_when_unused(model._ranks.comm is None, _destroy, self._destroy_call, handle, model._handle)

    def close(self) -> None:
        _destroy(self._destroy_call, self._handle, self._model._handle)

    def _call(self, name: str, *arguments: Any) -> Any:
        if not (self._handle and self._model._handle):
            raise ArgumentError(f"this {type(self).__name__.lower()} or its model is closed")
        return CORE.call(name, self._handle, *arguments, ranks=self._model._ranks)


def shaped(model: Model, values: ArrayLike, name: str, shape: tuple[int, ...]) -> Reals:
    """One number stands for all places. A table must have their shape, so that none is transposed."""
    with model._ranks.together():
        array = numbers(values, name)
        if array.ndim > 1 and len(shape) > 1 and array.shape != shape:
            raise ArgumentError(f"{name} has the shape {array.shape}, but the places have {shape}")
    return np.full(shape, array) if array.ndim == 0 else array


class View(Dependent):
    """The host's own places: `view["depth"]` reads a field there, and `view["rain"] = rates` sets one."""
    _destroy_call = "view_destroy"

    def __init__(self, model: Model, handle: ctypes.c_void_p, shape: tuple[int, ...]) -> None:
        super().__init__(model, handle)
        self.shape = shape

    def get(self, field: str, outside: float = np.nan) -> Reals:
        """Places that miss the mesh get the value `outside`."""
        return self._call("view_get", field, np.full(self.shape, outside, float))

    def set(self, field: str, values: ArrayLike) -> None:
        self._call("view_set", field, shaped(self._model, values, field, self.shape))

    def __getitem__(self, field: str) -> Reals:
        return self.get(field)

    def __setitem__(self, field: str, values: ArrayLike) -> None:
        self.set(field, values)

    def coverage(self) -> Reals:
        """The fraction of each place that the mesh covers."""
        return self._call("view_coverage", np.empty(self.shape))


class Snapshot(Dependent):
    """A model's state, kept in memory."""
    _destroy_call = "snapshot_destroy"

    def restore(self) -> None:
        self._call("snapshot_restore")


class Output(Dependent):
    """A file of records in time."""
    _destroy_call = "output_destroy"

    def write(self) -> None:
        """Adds a record for the model's time."""
        self._call("output_write")
