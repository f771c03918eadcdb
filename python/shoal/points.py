"""Sets of points at which a host trades water, such as the manholes of a sewer."""
from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .handles import Reals, shaped

if TYPE_CHECKING:
    from .model import Model


class Points:
    """This rank's points of a set: `points["volume"]` reads a quantity, and `points["head"] = h` sets one."""

    def __init__(self, model: Model, name: str) -> None:
        self._model, self.name = model, name

    def __len__(self) -> int:
        return self._model.call("point_count", self.name)

    def __getitem__(self, quantity: str) -> Reals:
        return self._model.call("get_points", self.name, quantity, len(self))

    def __setitem__(self, quantity: str, values: ArrayLike) -> None:
        array = shaped(self._model, values, quantity, (len(self),))
        self._model.call("set_points", self.name, quantity, array)
