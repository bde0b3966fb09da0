"""The front page's picture: what each wrong formula for a probability gives, beside what is right."""

import re

from matplotlib.figure import Figure

from ..book._style import BLUE, VERMILION
from ..papers import ledger


def findings() -> Figure:
    rows = {
        f"{row.subject.split(', ')[0]} ({re.split('[-/]', row.id)[1]})": (float(row.printed), float(row.computed))
        for paper in ledger.papers()
        for row in ledger.record(paper)
        if row.kind == "equation" and row.verdict in ("erratum", "misprint") and re.fullmatch(r"R\d*", row.quantity)
    }
    labels = sorted(rows, key=lambda label: abs(rows[label][0] - rows[label][1]))
    printed, right = zip(*(rows[label] for label in labels), strict=True)
    figure = Figure(figsize=(6.4, 3.7), layout="constrained", facecolor="white")
    ax = figure.subplots()
    ax.axvspan(0, 1, color="0.92", label="possible")
    ax.hlines(labels, printed, right, color="0.55", lw=1)
    ax.plot(printed, labels, "x", color=VERMILION, mew=2, label="as printed")
    ax.plot(right, labels, "o", color=BLUE, ms=5, label="right")
    ax.set_xscale("symlog", linthresh=1, linscale=1.5)
    ax.set_xticks([-10, -1, 0, 1, 10], ["−10", "−1", "0", "1", "10"])
    ax.set_xlabel("reliability, at the worst point that we tried")
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper right", ncols=3, frameon=False)
    return figure
