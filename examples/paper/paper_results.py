"""Reads the files of shoal-paper, and holds the paper's own convergence table."""
import csv
import math
from pathlib import Path

SCHEMES = ("low", "mcl", "mcl-sde")

# L1 errors of the wet dam break by cells and scheme: Hajduk and Kuzmin, table 1.
PUBLISHED_ERRORS = {
    32: (7.93e-2, 3.28e-2, 3.66e-2),
    64: (4.98e-2, 1.67e-2, 1.89e-2),
    128: (3.00e-2, 8.47e-3, 9.59e-3),
    256: (1.77e-2, 4.28e-3, 4.85e-3),
    512: (1.06e-2, 1.94e-3, 2.24e-3),
}

Row = dict[str, str]


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        if file.readline().strip() != "# shoal-paper, format 1":
            raise SystemExit(f"{path} is not in format 1 of shoal-paper; run that program again")
        return list(csv.DictReader(file))


def read_runs(folder: Path, experiment: str) -> dict[tuple[str, str], Row]:
    """By variant and scheme."""
    return {(row["variant"], row["scheme"]): row for row in read_rows(folder / f"{experiment}-runs.csv")}


def total_error(run: Row) -> float:
    return float(run["depth_error"]) + float(run["discharge_error"])


def convergence_table(folder: Path) -> str:
    """In Markdown: our error and order, then the paper's error, for each scheme."""
    runs = read_runs(folder, "wet-dam")
    lines = [["Cells"] + [f"`{scheme}` | Order | Paper" for scheme in SCHEMES], ["---"] * 10]
    for cells, published in PUBLISHED_ERRORS.items():
        lines.append([str(cells)])
        for scheme, theirs in zip(SCHEMES, published):
            ours = total_error(runs[f"ssp2-{cells}", scheme])
            coarser = runs.get((f"ssp2-{cells // 2}", scheme))
            order = f"{math.log2(total_error(coarser) / ours):.2f}" if coarser else ""
            lines[-1] += [f"{ours:.2e}", order, f"{theirs:.2e}"]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)
