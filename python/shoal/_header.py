"""Reads the calls of a C header, and what each parameter is for."""
from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum, auto


class Role(Enum):
    NUMBER = auto()
    TEXT = auto()
    ADDRESS = auto()  # A handle, a callback or its context.
    ARRAY = auto()  # Read by the library.
    BUFFER = auto()  # An array that the library fills.
    LENGTH = auto()  # `n` or `n_...`, of all the arrays right after it.
    ROOM = auto()  # Of the text result right after it.
    TEXT_RESULT = auto()
    RESULT = auto()  # One number or handle.


@dataclass(frozen=True)
class Parameter:
    name: str
    base: str  # "double", "int", "int64_t", "char", or "void" for any other type.
    role: Role
    length_at: int | None  # The position of the parameter that gives an array's length.


@dataclass(frozen=True)
class Signature:
    parameters: tuple[Parameter, ...]
    is_local: bool


def _parameters(declarations: list[str]) -> tuple[Parameter, ...]:
    parsed = []
    for declaration in declarations:
        words = re.findall(r"\w+", declaration)
        base = next((word for word in words if word in ("double", "int", "int64_t", "char")), "void")
        parsed.append((words[-1], base, declaration.count("*"), words[0] == "const"))

    def may_be_array(k: int) -> bool:
        return k < len(parsed) and parsed[k][1] != "void" and parsed[k][2] == 1 + (parsed[k][1] == "char")

    parameters, length_at = [], None
    for k, (name, base, stars, is_const) in enumerate(parsed):
        if not may_be_array(k):
            length_at = None
        if may_be_array(k):
            role = Role.ARRAY if is_const else Role.RESULT if length_at is None else Role.BUFFER
        elif base == "void":
            role = Role.RESULT if stars == 2 else Role.ADDRESS
        elif base == "char":
            role = Role.TEXT if is_const else Role.TEXT_RESULT
        elif re.fullmatch(r"n(_\w+)?", name) and may_be_array(k + 1):
            role = Role.LENGTH
        else:
            role = Role.ROOM if parsed[k + 1:] and parsed[k + 1][1:] == ("char", 1, False) else Role.NUMBER
        parameters.append(Parameter(name, base, role, length_at))
        if role is Role.LENGTH:
            length_at = k
    return tuple(parameters)


def signatures(header: str, prefix: str) -> dict[str, Signature]:
    """Of the calls that return a status, by their names without the prefix."""
    calls = re.findall(rf"/\*\* (Local\.)?(?:(?!\*/).)*\*/\s*int {prefix}(\w+)\((.*?)\);", header, re.S)
    return {name: Signature(_parameters(listed.split(",")), bool(local)) for local, name, listed in calls}
