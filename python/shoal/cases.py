"""Case files: run to their end by shoal-run, or as a model in this process."""
from __future__ import annotations

import ctypes
import json
import math
import os
import re
import subprocess
from typing import Any, Mapping

import numpy as np

from ._native import DRIVER, case_library
from ._ranks import Ranks
from .errors import ArgumentError, Error
from .handles import Snapshot
from .model import Model, Path
from .results import Results


def _toml(value: Any) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    return str(value).lower() if isinstance(value, bool) else str(value)


def _assignments(settings: Mapping[str, Any] | None) -> list[str]:
    return [f"{key}={_toml(value)}" for key, value in (settings or {}).items()]


def run_case(path: Path, settings: Mapping[str, Any] | None = None, *, data: Path | None = None,
             output: Path | None = None, resume: bool = False, overwrite: bool = False,
             ranks: int = 1) -> Results:
    """Runs shoal-run, with its maps and checkpoints. `settings` replace keys, as in {"time.end": "2 h"}."""
    command = [*(["mpirun", "-n", str(ranks)] if ranks != 1 else []), str(DRIVER), "--quiet"]
    flags = [("--data", data), ("--output", output), *(("--set", one) for one in _assignments(settings))]
    for flag, value in flags:
        command += [flag, os.fspath(value)] if value else []
    command += ["--resume"] * resume + ["--overwrite"] * overwrite + [os.path.join(".", path)]
    # os.environ lacks what an MPI in this process has added to the environment, which would mislead another.
    run = subprocess.run(command, capture_output=True, env=dict(os.environ), stdin=subprocess.DEVNULL)
    report, faults = os.fsdecode(run.stdout), os.fsdecode(run.stderr)
    folders = re.findall(r"^In (.*): [^:\n]*$", report, re.M)
    if run.returncode != 0 or not folders:
        raise Error(faults.strip() or f"shoal-run ended with the status {run.returncode}\n{report}")
    return Results(folders[-1], report + faults)


def _close(case: ctypes.c_void_p, model: ctypes.c_void_p) -> None:
    if model:
        model.value = None
        case_library().call("close_case", case)


class Case(Model):
    """The model that a case file describes, at its start. With `write_output` it writes its records."""

    def __init__(self, path: Path, settings: Mapping[str, Any] | None = None, *, comm: Any = None,
                 data: Path | None = None, output: Path | None = None, write_output: bool = False) -> None:
        ranks, library = Ranks(comm), case_library()
        self._case = library.call("open_case", path, comm is not None, 0 if comm is None else comm.py2f(),
                                  data or "", output or "", _assignments(settings), write_output, ranks=ranks)
        handle, start, end = library.call("case_model", self._case)
        self.start_time: float = start
        self.end_time: float = end
        self._adopt(handle, ranks, _close, self._case, handle)
        folder, *self._case_notes = library.call("case_texts", self._case).split("\n")
        self._results = Results(folder) if write_output else None
        self._is_advancing = False

    def close(self) -> None:
        if self._is_advancing:
            raise ArgumentError("a progress callback cannot close its case; cancel the advance first")
        super().close()

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(self._case_notes + super().notes))

    def advance_to(self, time: float) -> None:
        """Also follows the case's series of fields, and writes the records that fall due."""
        if not self._handle or self._is_advancing:
            raise ArgumentError("this case is closed, or is advancing already")
        self._is_advancing = True
        try:
            with self._watch.advancing():
                case_library().call("advance_case", self._case, time, ranks=self._ranks)
        finally:
            self._is_advancing = False

    def step(self) -> None:
        """With the fields that the series give now. It writes no record."""
        self.advance_to(self.time)
        super().step()

    def snapshot(self) -> Snapshot:
        # The series keep track of the values that they have set, so the snapshot must hold those.
        if not self._is_advancing:
            self.advance_to(self.time)
        return super().snapshot()

    def run(self) -> None:
        """Advances to the case's end."""
        if math.isinf(self.end_time):
            raise ArgumentError("the case has no end; give the key 'end' under [time], or use advance_to")
        self.advance_to(self.end_time)

    def results(self) -> Results:
        """What the case has written so far."""
        if self._results is None:
            raise ArgumentError("this case writes nothing; give write_output=True, or use to_xarray")
        return self._results
