"""A run's files as xarray data. Times are in seconds on the model's clock; `xarray.decode_cf` gives dates."""
from __future__ import annotations

import csv
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import FileError

if TYPE_CHECKING:
    import xarray


def open_fields(path: str | os.PathLike[str]) -> xarray.Dataset:
    import xarray
    return xarray.open_dataset(path, decode_times=False, decode_timedelta=False)


class Results:
    """The output folder of a case. `report` is what shoal-run printed, if `run_case` made this."""

    def __init__(self, folder: str | os.PathLike[str], report: str = "") -> None:
        self.folder, self.report = Path(folder).absolute(), report

    def _file(self, name: str) -> Path:
        if not (self.folder / name).is_file():
            raise FileError(f"the run has written no {name} to '{self.folder}'")
        return self.folder / name

    def _columns(self, name: str) -> dict[str, Any]:
        with self._file(name).open(encoding="utf-8", errors="surrogateescape", newline="") as file:
            rows = list(csv.reader(file))
        # A kill may have cut the last record short.
        records = [row for row in rows[1:] if len(row) == len(rows[0]) and row[-1]]
        columns = dict(zip(rows[0], np.array(records, float).reshape(-1, len(rows[0])).T))
        if np.any(columns.pop("shoal_output_version", 0) != 1):
            raise FileError(f"'{self.folder / name}' is not in version 1 of Shoal's output")
        return {re.sub(r"^'(?=[-=+@])", "", heading): values for heading, values in columns.items()}

    def fields(self) -> xarray.Dataset:
        """In UGRID form, by time and node: `xugrid.UgridDataset` takes it as it is."""
        return open_fields(self._file("fields.nc"))

    def gauges(self) -> xarray.Dataset:
        """Each field by time and gauge."""
        import xarray
        columns = self._columns("gauges.csv")
        time = columns.pop("time")
        names, fields = (list(dict.fromkeys(heading.rsplit(":", 1)[part] for heading in columns))
                         for part in (0, 1))
        return xarray.Dataset(
            {field: (("time", "gauge"), np.transpose([columns[f"{name}:{field}"] for name in names]))
             for field in fields}, {"time": time, "gauge": names})

    def budget(self) -> xarray.Dataset:
        """Each column of the mass balance by time."""
        return self._by_time("budget.csv")

    def flows(self) -> xarray.Dataset:
        """Each column of the sections' and structures' flows by time."""
        return self._by_time("flows.csv")

    def _by_time(self, file: str) -> xarray.Dataset:
        import xarray
        columns = self._columns(file)
        return xarray.Dataset({name: ("time", values) for name, values in columns.items()})
