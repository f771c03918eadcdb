"""Draws the paper's figures from the files of shoal-paper, and prints the convergence table."""
import argparse
import io
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from paper_results import Row, convergence_table, read_rows

STYLES = {
    "reference": {"color": "black", "linewidth": 0.9, "label": "exact or reference"},
    "low": {"color": "#009e73", "linewidth": 1.2, "label": "low"},
    "mcl": {"color": "#0072b2", "linewidth": 1.2, "label": "mcl"},
    "mcl-sde": {"color": "#d55e00", "linewidth": 1.2, "linestyle": "--", "label": "mcl-sde"},
}


@dataclass
class Panel:
    variant: str
    quantity: str
    title: str
    with_bed: bool = False
    span: tuple[float, float] | None = None


def all_quantities(variant: str, title: str = "", with_bed: bool = False,
                   span: tuple[float, float] | None = None) -> list[Panel]:
    return [Panel(variant, quantity, title + quantity, with_bed and quantity == "surface", span)
            for quantity in ("surface", "discharge", "velocity")]


# For each figure, its experiment and its panels, three to a row.
FIGURES = {
    "lake-at-rest": ("lake-at-rest", all_quantities("shores-in-cells", with_bed=True)),
    "bump": ("bump", [Panel(variant, quantity, f"{variant}: {quantity}", variant == "shock" and with_bed)
                      for quantity, with_bed in (("surface", True), ("discharge", False))
                      for variant in ("subcritical", "transcritical", "shock")]),
    "supercritical": ("supercritical", all_quantities("steady-128", span=(5, 17))),
    "wet-dam": ("wet-dam", all_quantities("ssp2-128") + [
        Panel("ssp3-0.67", "surface", "surface: ssp3, cfl 0.67"),
        Panel("ssp1-nodal", "surface", "surface: ssp1, cfl 1"),
        Panel("ssp1-guaranteed", "surface", "surface: ssp1, cfl 1, guaranteed speed")]),
    "dry-dam": ("dry-dam", [
        panel for treatment in ("friction", "entropy", "azerad", "kurganov-petrova", "ricchiuto-bollermann")
        for panel in all_quantities(treatment, f"{treatment}: ", span=(0.25, 0.95))]),
    "dam-over-bump": ("dam-over-bump", all_quantities("ssp2-400", span=(2, 18))),
    "parabolic-lake": ("parabolic-lake", [
        Panel(f"{variant}-{time}", quantity, f"{title}: {quantity}, {time} s", quantity == "surface")
        for variant, title, quantity in (("published", "published", "surface"),
                                         ("published", "published", "discharge"),
                                         ("robust", "robust", "discharge"))
        for time in (1000, 2000, 3000)]),
}


def value_of(quantity: str, point: Row) -> float:
    depth, discharge = float(point["depth"]), float(point["discharge"])
    if quantity == "surface":
        return float(point["bed"]) + depth
    if quantity == "velocity":
        return discharge / depth if depth > 0 else 0
    return discharge


def draw_panel(axes: Axes, panel: Panel, points: list[Row]) -> None:
    for source, style in STYLES.items():
        curve = [point for point in points if (point["variant"], point["scheme"]) == (panel.variant, source)]
        x = [float(point["x"]) for point in curve]
        axes.plot(x, [value_of(panel.quantity, point) for point in curve], **style)
        if panel.with_bed and source == "reference":
            axes.fill_between(x, [float(point["bed"]) for point in curve], color="0.85", linewidth=0)
    axes.set_xlim(panel.span or (x[0], x[-1]))
    axes.set_title(panel.title, fontsize=9, loc="right")
    axes.tick_params(labelsize=8)
    axes.yaxis.get_offset_text().set_fontsize(8)


def draw_figure(panels: list[Panel], points: list[Row], path: Path) -> None:
    rows = len(panels) // 3
    figure = Figure(figsize=(10, 0.6 + 2.1 * rows), dpi=90)
    for index, panel in enumerate(panels):
        draw_panel(figure.add_subplot(rows, 3, index + 1), panel, points)
    for axes in figure.axes[-3:]:
        axes.set_xlabel("x", fontsize=8, labelpad=0)
    figure.legend(handles=figure.axes[0].lines, loc="upper center", ncol=4, fontsize=9, frameon=False)
    figure.tight_layout(rect=(0, 0, 1, 1 - 0.25 / figure.get_figheight()))
    # A palette makes the files a third of the size.
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    Image.open(picture).convert("RGB").quantize(128, dither=0).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that shoal-paper wrote")
    parser.add_argument("figures", type=Path, help="the folder for the figures")
    arguments = parser.parse_args()
    try:
        arguments.figures.mkdir(parents=True, exist_ok=True)
        for name, (experiment, panels) in FIGURES.items():
            points = read_rows(arguments.results / f"{experiment}-profiles.csv")
            draw_figure(panels, points, arguments.figures / f"paper-{name}.png")
        print(convergence_table(arguments.results))
    except OSError as error:
        raise SystemExit(str(error)) from error
    print(f"The figures are {arguments.figures / 'paper-*.png'}")


if __name__ == "__main__":
    main()
