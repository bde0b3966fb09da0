"""Tables and figures of the chapter on extreme intervals."""

from functools import cached_property
from typing import Any

import numpy as np

from .. import _checks
from .._families.extremes import Maximum, Minimum
from .._papers.extreme_intervals.check_tables import PARENTS, cell_id
from .._parse import parse
from .._printing import text
from . import inputs
from .audit import Audit
from .display import Marked, Table, figure_of
from .style import panels

_SIGNS = {"method": "M", "rounding": "R", "erratum": "E", "unexplained": "?"}


def _decimals(values: Any) -> list[str]:
    """Five decimals, as in the paper, unless that would leave one of the values without its digits."""
    sizes = np.abs(values)
    fixed = np.all((sizes == 0) | np.isinf(sizes) | ((sizes > 9e-5) & (sizes < 1e5)))
    return [figure_of(value, ".5f" if fixed else ".5e") for value in values]


class Study:
    def __init__(self, distribution: Any, n_values: Any, p_values: Any, machines: Any, certainty: Any) -> None:
        self.parent = inputs.variable("distribution", distribution)
        self.n = [int(n) for n in inputs.listed("n_values", _checks.whole("n_values", n_values, 1, 1e15))]
        self.p = inputs.listed("p_values", _checks.within("p_values", p_values, 0, 1))
        self.machines = inputs.count("machines", machines, 1, 1e15)
        self.certainty = _checks.single("certainty", _checks.within("certainty", certainty, 0, 1))
        self.is_papers = text(self.parent) in (text(parse(PARENTS[1])), "fisk(c=1)")

    @cached_property
    def audit(self) -> Audit:
        return Audit("extreme-intervals")

    def _published(self, id: str, uniform: bool = False) -> str:
        row = self.audit.rows.get(id) if self.is_papers or uniform else None
        return "" if row is None else Marked(f"{row.printed} {_SIGNS[row.verdict]}") if row.is_finding else row.printed

    def _transformed(self, table: int, n: int, p: float) -> float:
        """The parent's quantile at the uniform extreme's five decimals: the paper's, where it has them."""
        row = self.audit.rows.get(cell_id(table - 2, n, p))
        u = row.printed if row else figure_of((Minimum if table % 2 else Maximum)("uniform()", n).ppf(p), ".5f")
        return self.parent.ppf(float(u))

    def table(self, number: int) -> Table:
        extreme, uniform = Minimum if number % 2 else Maximum, number in (3, 4)
        parent, rows = PARENTS[number] if uniform else self.parent, []
        for n in self.n:
            exact = _decimals(extreme(parent, n).ppf(self.p))
            if number == 4:  # a uniform maximum next to 1 is shown by its distance from 1
                rest = Minimum(parent, n).isf(self.p)
                exact = [
                    f"1 - {figure_of(gap, '.3e')}" if gap < 1e-5 else value
                    for value, gap in zip(exact, rest, strict=True)
                ]
            rows.append([f"{n:,}", "exact", *exact])
            if number > 4:
                rows.append(["", "via uniform", *_decimals([self._transformed(number, n, p) for p in self.p])])
            if any(published := [self._published(cell_id(number, n, p), uniform) for p in self.p]):
                rows.append(["", "published", *published])
        caption = f"Table {number}. Quantiles of the {extreme.__name__.lower()} of n values of {text(parent)}."
        return Table(caption, ["n", "", *(f"p = {p:.15g}" for p in self.p)], rows)

    def densities(self) -> Any:
        figure, axes = panels(2)
        counts = sorted({self.n[0], self.n[len(self.n) // 2], self.n[-1]})
        for ax, extreme in zip(axes, (Minimum, Maximum), strict=True):
            ends = extreme(self.parent, counts).ppf([[0.002], [0.998]])
            wide = ends.min() > 0 and ends.max() > 100 * ends.min()
            for n, span in zip(counts, ends.T, strict=True):
                g = (np.geomspace if wide else np.linspace)(span[0], span[1], 300)
                ax.plot(g, extreme(self.parent, n).pdf(g) * (g if wide else 1), label=f"n = {n:,}")
            ax.set(xscale="log" if wide else "linear", xlabel="g", title=extreme.__name__, ylim=(0, None))
            ax.set_ylabel("density of log g" if wide else "probability density")
            ax.legend()
        return figure

    def transform_error(self) -> Any:
        figure, axes = panels(2)
        counts = sorted(self.n)
        for ax, table, extreme in zip(axes, (5, 6), (Minimum, Maximum), strict=True):
            for p in sorted({self.p[0], self.p[len(self.p) // 2], self.p[-1]}):
                with np.errstate(all="ignore"):
                    ratio = np.array([self._transformed(table, n, p) for n in counts]) / extreme(
                        self.parent, counts
                    ).ppf(p)
                ax.semilogx(counts, 100 * (ratio - 1), marker="o", ms=3, label=f"p = {p:.15g}")
            ax.set(xlabel="n", ylabel="error via the uniform, %", title=extreme.__name__)
            ax.legend()
        return figure

    def moments(self) -> Table:
        rows = []
        for n in self.n:
            extremes = Minimum(self.parent, n), Maximum(self.parent, n)
            rows.append(
                [f"{n:,}", *(figure_of(value, ".6g") for one in extremes for value in self._mean_and_variance(one))]
            )
        header = ["n", "E of the minimum", "V of the minimum", "E of the maximum", "V of the maximum"]
        return Table(f"Means and variances of the extremes of {text(self.parent)}.", header, rows)

    @staticmethod
    def _mean_and_variance(one: Any) -> tuple[float, float]:
        mean, variance = one.mean(), one.var()
        return 0.0 if abs(mean) < 1e-12 * np.sqrt(variance) < np.inf else mean, variance  # a zero has no digits

    def application(self, first: float, last: float) -> Table:
        rows = [["first failure", *_decimals([first])], ["last failure", *_decimals([last])]]
        header = ["Event", "Has happened by"]
        if self.is_papers and (self.machines, self.certainty) == (4, 0.99):
            rows = [
                [*row, self._published(f"example/{name}-machine")]
                for row, name in zip(rows, ("first", "last"), strict=True)
            ]
            header.append("Published")
        return Table(f"{self.machines:,} machines, with probability {self.certainty:.15g}.", header, rows)
