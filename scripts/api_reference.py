#!/usr/bin/env python3
"""Writes docs/reference.md from the comments of the public headers. It fails if one is incomplete."""
import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs/reference.md"
HEADERS = ("include/shoal/shoal.h", "include/shoal/petsc.h", "include/shoal/bmi.h")
INTRODUCTION = """# API reference

`scripts/api_reference.py` writes this page from the public headers; edit those. [The interface](api.md) has
the rules and the Fortran forms, [fields](fields.md) the names, and [BMI](bmi.md) the component's variables.
"""
FUNCTION = re.compile(r"(?:\(\*(?P<pointer>\w+)\)|(?P<plain>\w+))\((?P<parameters>[^()]*)\);")
PART = re.compile(r"^/\* ---- (?P<section>[^\n]*) ---- \*/$"
                  r"|^ */\*\*(?P<comment>.*?)\*/\n(?P<code>[^\n{]*\{.*?\};|.*?;)", re.M | re.S)


@dataclass
class Entry:
    """A declaration with its comment."""
    code: str
    summary: str
    arguments: list[tuple[list[str], str]]

    @property
    def name(self) -> str:
        if function := FUNCTION.search(self.code):
            return function["pointer"] or function["plain"]
        return str(re.findall(r"(\w+) ?[{;]", self.code)[0])

    @property
    def parameters(self) -> list[str]:
        function = FUNCTION.search(self.code)
        return re.findall(r"[ *](\w+)(?:,|$)", function["parameters"]) if function else []


def prose(comment: str) -> str:
    """Without the stars, and with each paragraph or list item on one line."""
    lines = re.sub(r"^ *\*( |$)", "", comment, flags=re.M).strip()
    return re.sub(r"(?<!\n)\n(?![\n|]|- |@param) *", " ", lines)


def parts_of(header: str) -> Iterator[str | Entry]:
    for part in PART.finditer(header):
        if part["section"]:
            yield part["section"]
            continue
        summary, *arguments = prose(part["comment"]).split("@param ")
        pairs = (argument.strip().partition(" ") for argument in arguments)
        yield Entry(textwrap.dedent(part["code"]), summary.strip(),
                    [(names.split(","), meaning) for names, _, meaning in pairs])


def faults_of(header: str) -> Iterator[str]:
    entries = {part.name: part for part in parts_of(header) if isinstance(part, Entry)}
    for function in FUNCTION.finditer(re.sub(r"/\*.*?\*/", "", header, flags=re.S)):
        name = function["pointer"] or function["plain"]
        if name not in entries or not entries[name].summary:
            yield f"{name} is not documented"
    for name, entry in entries.items():
        listed = [argument for names, meaning in entry.arguments if meaning for argument in names]
        # A one-line comment may name its arguments in its sentence instead.
        documented = listed or re.findall(r"`(\w+)`", entry.summary)
        yield from (f"{name}: {lacking} is not documented"
                    for lacking in entry.parameters if lacking not in documented)
        yield from (f"{name} has no argument {stale}" for stale in listed if stale not in entry.parameters)


def markdown_of(path: str, header: str) -> Iterator[str]:
    yield f"## {Path(path).name}"
    yield prose(header[2:header.index("*/")])
    for part in parts_of(header):
        if isinstance(part, str):
            yield f"### {part}"
            continue
        yield f"#### {part.name}"
        yield f"<!-- from: {path} -->\n```c\n{part.code}\n```"
        yield part.summary
        if part.arguments:
            yield "\n".join(f"- `{'`, `'.join(names)}`: {meaning}" for names, meaning in part.arguments)


def page() -> str:
    blocks = [block for path in HEADERS for block in markdown_of(path, (ROOT / path).read_text())]
    return INTRODUCTION + "".join(f"\n{block}\n" for block in blocks)


if __name__ == "__main__":
    if faults := [fault for path in HEADERS for fault in faults_of((ROOT / path).read_text())]:
        sys.exit("\n".join(faults))
    PAGE.write_text(page())
