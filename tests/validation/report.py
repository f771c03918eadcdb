"""What each case hands back, and the look of its tables and plots."""
import collections
import io

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

# `targets` says of each target whether it is met.
Report = collections.namedtuple("Report", "table plot targets")

COMPUTED = {"color": "#0b62b0", "label": "Shoal"}
MEASURED = {"color": "#d1600b", "label": "measured"}
EXACT = {"color": "black", "linewidth": 0.8, "label": "exact"}

matplotlib.rcParams.update({"font.size": 9, "axes.titlesize": 9, "lines.linewidth": 1.2,
                            "legend.frameon": False, "axes.spines.top": False, "axes.spines.right": False})


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def new_plot(rows, columns, height, **options):
    figure = Figure(figsize=(9, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()


def save_plot(figure, path):
    """With a palette, which makes the file a third of the size."""
    full = io.BytesIO()
    figure.savefig(full, format="png", dpi=100)
    path.parent.mkdir(exist_ok=True)
    Image.open(full).convert("RGB").quantize(128, dither=0).save(path, optimize=True)
