"""Loads the libraries, and makes their calls by the signatures in the headers that ship beside them."""
from __future__ import annotations

import ctypes
import functools
import operator
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._header import Parameter, Role, Signature, signatures
from ._ranks import ALONE, Ranks
from .errors import BY_STATUS, ArgumentError, InternalError

HOME = Path(__file__).parent
DRIVER = HOME / "bin/shoal-run"
C_TYPES: dict[str, Any] = {"double": ctypes.c_double, "int": ctypes.c_int, "int64_t": ctypes.c_int64,
                           "void": ctypes.c_void_p}


def load(path: Path) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(path))
    except OSError as error:
        report = subprocess.run(["ldd", path], capture_output=True).stdout if shutil.which("ldd") else b""
        missing = sorted(set(re.findall(r"(\S+) => not found", os.fsdecode(report))))
        if not missing:
            raise ImportError(f"Shoal cannot load its library: {error}") from None
        raise ImportError(
            f"Shoal needs system libraries that are missing here: {', '.join(missing)}. On Debian or Ubuntu, "
            f"run: apt-get install {(HOME / 'system-packages.txt').read_text().strip()}\n"
            "A wheel fits only the release of the system on which it was built.") from None


def encoded(text: Any, name: str) -> bytes:
    if not isinstance(text, (str, bytes, os.PathLike)):
        raise ArgumentError(f"{name} is {text!r}; give a string")
    result = os.fsencode(text)
    if b"\0" in result:
        raise ArgumentError(f"{name} has a null character")
    return result


def numbers(values: Any, name: str, base: str = "double") -> NDArray[Any]:
    """An array of the C type, of the same shape. Nothing is cut off, and a masked value becomes NaN."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ArgumentError(f"{name} is no array: {error}") from None
    if array.size and array.dtype.kind not in ("fiub" if base == "double" else "iu"):
        wanted = "numbers" if base == "double" else "integers"
        hint = ", as from numpy.flatnonzero" if array.dtype == bool else ""
        raise ArgumentError(f"{name} has the type {array.dtype}; give {wanted}{hint}")
    array = array.astype(C_TYPES[base], order="C", copy=False)
    if np.ma.is_masked(values):
        array = np.where(np.ma.getmaskarray(values), np.nan if base == "double" else -1, array)
    return array


def _number(value: Any, parameter: Parameter) -> Any:
    is_real = parameter.base == "double"
    try:
        number = C_TYPES[parameter.base](value if is_real else operator.index(value))
    except TypeError:
        wanted = "a number" if is_real else "a whole number"
        raise ArgumentError(f"{parameter.name} is {value!r}; give {wanted}") from None
    if not is_real and number.value != value:
        raise ArgumentError(f"{parameter.name} is {value}, which is too large")
    return number


def _converted(value: Any, parameter: Parameter) -> Any:
    if parameter.role is Role.NUMBER:
        return _number(value, parameter)
    if parameter.role is Role.TEXT:
        return encoded(value, parameter.name)
    if parameter.role is Role.BUFFER and isinstance(value, int):
        return np.empty(value, C_TYPES[parameter.base])
    if parameter.role is Role.ARRAY and parameter.base == "char":
        texts = [encoded(text, parameter.name) for text in ([value] if isinstance(value, str) else value)]
        return (ctypes.c_char_p * len(texts))(*texts)
    if parameter.role in (Role.ARRAY, Role.BUFFER) and value is not None:
        return numbers(value, parameter.name, parameter.base)
    return value


def _fill_length(parameters: tuple[Parameter, ...], at: int, values: list[Any]) -> None:
    """One number stands for an array of the others' length."""
    group = [k for k, one in enumerate(parameters) if one.length_at == at and values[k] is not None]
    single = [k for k in group if getattr(values[k], "ndim", 1) == 0]
    sizes = {parameters[k].name: values[k].size if isinstance(values[k], np.ndarray) else len(values[k])
             for k in group if k not in single}
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise ArgumentError(f"these need the same length: {listed}")
    length = next(iter(sizes.values()), min(len(single), 1))
    for k in single:
        values[k] = np.full(length, values[k])
    values[at] = _number(length, parameters[at])


def _arguments(signature: Signature, given: tuple[Any, ...], room: int) -> list[Any]:
    rest, values = list(given), []
    for parameter in signature.parameters:
        value: Any = None
        if parameter.role is Role.ROOM:
            value = _number(room, parameter)
        elif parameter.role is Role.TEXT_RESULT:
            value = ctypes.create_string_buffer(room)
        elif parameter.role is Role.RESULT and not (rest and isinstance(rest[0], ctypes.c_void_p)):
            value = C_TYPES[parameter.base]()
        elif parameter.role is not Role.LENGTH:
            if not rest:
                raise TypeError(f"the argument {parameter.name} is missing")
            value = _converted(rest.pop(0), parameter)
        values.append(value)
    if rest:
        raise TypeError(f"{len(rest)} arguments too many")
    for k, parameter in enumerate(signature.parameters):
        if parameter.role is Role.LENGTH:
            _fill_length(signature.parameters, k, values)
    return values


def _passed(value: Any, parameter: Parameter) -> Any:
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    return ctypes.byref(value) if parameter.role is Role.RESULT else value


def _result(value: Any, parameter: Parameter) -> Any:
    if parameter.role is Role.TEXT_RESULT:
        return os.fsdecode(value.value)
    return value if parameter.role is Role.BUFFER or parameter.base == "void" else value.value


class Library:
    def __init__(self, file: str, header: str, prefix: str) -> None:
        self.c = load(HOME / "lib" / file)
        self.prefix = prefix
        self.signatures = signatures((HOME / "include/shoal" / header).read_text(), prefix)
        self._last_error = getattr(self.c, prefix + "last_error")
        self._last_error.restype = ctypes.c_char_p

    def last_error(self) -> str:
        return self._last_error().decode(errors="backslashreplace")

    def call(self, name: str, *given: Any, ranks: Ranks = ALONE, room: int = 1024) -> Any:
        """Takes the C call's arguments less its lengths and results, and returns the results.

        For an array that the library fills, give its length, or an array with the values that may stay.
        """
        signature = self.signatures[name]
        with (ALONE if signature.is_local else ranks).together():
            values = _arguments(signature, given, room)
        status = getattr(self.c, self.prefix + name)(*map(_passed, values, signature.parameters))
        if status != 0:
            message = self.last_error()
            needed = re.search(r"the text needs (\d+) bytes$", message)
            if needed and int(needed[1]) > room:
                return self.call(name, *given, ranks=ranks, room=int(needed[1]))
            raise BY_STATUS.get(status, InternalError)(message)
        results = tuple(_result(value, parameter) for value, parameter in zip(values, signature.parameters)
                        if parameter.role in (Role.RESULT, Role.TEXT_RESULT, Role.BUFFER))
        return results[0] if len(results) == 1 else results or None


CORE = Library("libshoal.so.1", "shoal.h", "shoal_")


@functools.cache
def case_library() -> Library:
    """Loaded when it is first needed, as it brings GDAL."""
    return Library("libshoal_bmi.so.1", "python_calls.h", "shoal_python_")


def version() -> tuple[int, int, int]:
    """Of the library that is loaded."""
    return CORE.call("version")
