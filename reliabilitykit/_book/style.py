"""The one figure style: Okabe and Ito's colours, each with a dash pattern of its own, on an opaque white ground."""

from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00"]
_DASHES = ["-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (3, 3))]


def use() -> None:
    from IPython import get_ipython

    if shell := get_ipython():
        shell.run_line_magic("matplotlib", "inline")
    settings: Any = {
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=_DASHES),
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": "medium",
        "grid.color": "0.9",
        "figure.facecolor": "white",
        "figure.dpi": 110,
        "font.size": 11,
        "legend.fontsize": "small",
    }
    matplotlib.rcParams.update(settings)


def panels(columns: int = 1) -> tuple[Figure, Any]:
    figure = Figure(figsize=(8, 3.5) if columns > 1 else (7, 3.8), layout="constrained")
    return figure, figure.subplots(1, columns)
