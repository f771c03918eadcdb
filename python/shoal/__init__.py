"""Shoal, an embeddable shallow water solver. The calls of shoal.h are the methods of `Model`."""
from ._native import version
from .cases import Case, run_case
from .errors import (ArgumentError, Cancelled, Error, FileError, InternalError, MeshError, OrderError,
                     OutOfMemoryError, StepError, UnknownNameError)
from .handles import Output, Snapshot, View
from .model import Flow, MeshSize, Model
from .points import Points
from .results import Results

__version__ = ".".join(map(str, version()))
__all__ = ["ArgumentError", "Cancelled", "Case", "Error", "FileError", "Flow", "InternalError", "MeshError",
           "MeshSize", "Model", "OrderError", "OutOfMemoryError", "Output", "Points", "Results",
           "Snapshot", "StepError", "UnknownNameError", "View", "run_case", "version"]
