"""Every include is one that the tables in docs/architecture.md allow."""
import posixpath
import re
import unittest
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COVERED = ("apps", "capi", "include", "src")
INCLUDE_PATH = ("src", "apps", "include", "")
MOST_FILES = 25


def folder_of(path):
    return posixpath.dirname(path) + "/"


def read_table():
    """From each folder to the folders and headers that its row names, from the top down."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\S+/)` \|[^|\n]*\|([^|\n]*)\|$", page, re.M)
    return {folder: re.findall(r"`(.*?)`", named) for folder, named in rows}


def read_sources():
    return {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
            for top in COVERED for path in (ROOT / top).rglob("*")
            if path.suffix in {".c", ".h", ".cpp", ".hpp", ".inc"}}


def allowed(table, entry):
    return {entry}.union(*(allowed(table, named) for named in table.get(entry, [])))


def table_faults(table, sources):
    folders, sizes = list(table), Counter(map(folder_of, sources))
    for folder, size in sizes.items():
        if folder not in table:
            yield f"{folder} has no row"
        if size > MOST_FILES:
            yield f"{folder} has {size} files; split it by job"
    for row, folder in enumerate(folders):
        for entry in [folder, *table[folder]]:
            if entry not in sizes and entry not in sources:
                yield f"there is no {entry}"
        for entry in table[folder]:
            if folder_of(entry) not in folders[row + 1:]:
                yield f"{folder} names {entry}, which is not below it"
            if folder.startswith("apps/") and entry.startswith(("src/", "capi/")) and entry not in (
                    "src/support/error.hpp", "src/support/text_input.hpp", "src/support/units.hpp",
                    "src/support/file_kind.hpp", "src/support/memory.hpp", "src/geodesy/crs.hpp",
                    "src/geodesy/plane.hpp", "src/tides/ramp.hpp", "src/formats/files/netcdf_classic.hpp"):
                yield f"{folder} names {entry}, which is behind the C interface"


def include_faults(table, sources):
    for path, text in sources.items():
        may = allowed(table, folder_of(path))
        for mark, name in re.findall(r'^\s*#\s*include\s*(["<])(.*?)[">]', text, re.M):
            bases = (folder_of(path), *INCLUDE_PATH) if mark == '"' else INCLUDE_PATH
            places = (posixpath.normpath(posixpath.join(base, name)) for base in bases)
            header = next((place for place in places if place in sources), None)
            if header is None:
                if mark == '"':
                    yield f"{path} includes {name}, which is in no layer"
            elif header not in may and folder_of(header) not in may:
                yield f"{path} may not include {header}"


def faults(table, sources):
    return list(table_faults(table, sources)) or list(include_faults(table, sources))


class Layers(unittest.TestCase):
    table, sources = read_table(), read_sources()

    def test_the_sources_keep_to_the_tables(self):
        self.assertEqual(faults(self.table, self.sources), [])

    def test_a_wrong_include_is_found(self):
        for folder, header in (("src/scheme", '"mesh/mesh.hpp"'), ("src/mesh", '"../sweep/stage.hpp"'),
                               ("src/formats/meshes", '"formats/output/csv_output.hpp"'),
                               ("src/model", "<shoal/shoal.h>"), ("capi", '"casefile/gis/gdal.hpp"'),
                               ("apps/bmi", "<model/model.hpp>"), ("apps/shoal-run", '"support/comm.hpp"'),
                               ("apps/casefile/text", '"casefile/gis/crs.hpp"'),
                               ("src/mesh", '"helpers/meshes.hpp"')):
            found = faults(self.table, {**self.sources, f"{folder}/new.cpp": f"#include {header}\n"})
            self.assertIn(f"{folder}/new.cpp", "".join(found))

    def test_a_wrong_folder_is_found(self):
        for paths in (["src/mesh/new/a.cpp"], [f"src/mesh/{k}.cpp" for k in range(MOST_FILES)]):
            self.assertTrue(faults(self.table, {**self.sources, **dict.fromkeys(paths, "")}))

    def test_a_wrong_row_is_found(self):
        for folder, entry in (("src/scheme/", "src/sweep/"), ("capi/", "src/mesh/gone.hpp"),
                              ("apps/bmi/", "src/model/")):
            self.assertTrue(faults({**self.table, folder: [*self.table[folder], entry]}, self.sources))


if __name__ == "__main__":
    unittest.main()
