"""Tables and figures of the chapter on sums of logistic variables."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from .. import _checks
from .._papers import logistic_sums as paper
from .._papers.logistic_sums import approximation, formulas
from .._papers.logistic_sums.events import DRAWS, REPETITIONS, Event, simulate
from .._papers.rows import printed_numbers
from .._types import Array
from . import inputs
from .audit import Audit, verdict
from .display import Marked, Note, Table, chance, figure_of, frequency
from .style import COLOURS, panels


class Study:
    def __init__(self, variables: Any, weights: Any, events: Any, draws: Any, repetitions: Any, seed: Any) -> None:
        self.variables = _checks.real("variables", variables)
        if self.variables.shape[1:] != (2,) or len(self.variables) > 50:
            raise ValueError("variables must be a list of 1 to 50 pairs [mu, sigma]")
        _checks.positive("each sigma in variables", self.variables[:, 1])
        count = len(self.variables)
        self.weights = [1.0] * count if weights is None else inputs.listed("weights", _checks.real("weights", weights))
        if len(self.weights) != count:
            raise ValueError(f"weights must have one number for each of the {count} variables")
        try:
            self.events = {text: Event.read(text, count) for text in events}
            self.differences = {text: e.difference(self.variables, self.weights) for text, e in self.events.items()}
        except (TypeError, ValueError) as error:
            raise ValueError(f"events: {error}") from None
        if not 0 < len(self.events) <= 50:
            raise ValueError("events must be a list of 1 to 50 events, such as 'X1 + X2 < X3'")
        self.draws, self.repetitions = (
            inputs.count("draws", draws, 1, 1e9),
            inputs.count("repetitions", repetitions, 2, 1e6),
        )
        self.seed, self.printed = inputs.seed(seed), printed_numbers(paper.__name__)

    @cached_property
    def audit(self) -> Audit:
        return Audit("logistic-sums")

    @cached_property
    def _shares(self) -> dict[str, Array]:
        shares = simulate(
            list(self.events.values()), self.variables, self.weights, self.draws, self.repetitions, self.seed
        )
        return dict(zip(self.events, shares.T, strict=True))

    def table_1(self) -> Table:
        rows = [
            [f"X{i + 1}", *(f"{x:.10g}" for x in (*pair, self.weights[i]))] for i, pair in enumerate(self.variables)
        ]
        return Table("Table 1. The variables of this run.", ["Variable", "μ", "σ", "Weight"], rows)

    def densities(self) -> Any:
        figure, ax = panels()
        x = np.unique([mu + sigma * np.linspace(-6, 6, 300) for mu, sigma in self.variables])
        for index, pair in enumerate(self.variables, start=1):
            ax.plot(x, stats.logistic.pdf(x, *pair), label=f"X{index}")
        ax.set(xlabel="x", ylabel="probability density", title="Figure 1")
        ax.legend()
        return figure

    def _published(self, event: Event) -> str | None:
        """The ledger's id for this very case, if the paper has it."""
        theirs = np.array(self.printed["variables"], float)
        for table, lines in self.printed["tables"].items():
            for index, line in enumerate(lines, start=1):
                if Event.read(line["event"], 4) == event and np.array_equal(
                    event.terms(theirs), event.terms(self.variables, self.weights)
                ):
                    return f"table-{table}/row-{index}"
        return None

    def _values(self, text: str) -> Iterator[tuple[str, str, str]]:
        """Each column of the paper's table: its name in the ledger, its label, and our value."""
        mu, sigma, b = self.events[text].terms(self.variables, self.weights)
        below, above = self.differences[text].cdf(0), self.differences[text].sf(0)
        unit, shares = np.abs(b * sigma).max(), self._shares[text]
        if abs(b @ mu) < 600 * unit:  # by (17) any unit will do, and this one keeps exp(x - mu) inside a double
            below, above = (formulas.eq_15(0, sigma / unit, mu / unit, sign * b) for sign in (1, -1))
        yield "exact", "H-function", chance(below, above, 7)
        if len(b) == 2 and b.all():
            x, y = ((sign * w * m, abs(w) * s) for sign, w, m, s in zip((1, -1), b, mu, sigma, strict=True))
            rest = approximation.eq_24(*y, *x) if x[0] < y[0] else 1 - approximation.eq_24(*x, *y)
            yield "approximation", "approximation (24)", chance(approximation.eq_24(*x, *y), rest, 7)
        yield (
            "simulated",
            "simulated mean",
            frequency(shares.mean(), 7),
        )
        yield "variance", "simulated variance", figure_of(shares.var(ddof=1), ".4e")

    def table(self, number: int) -> Note:
        """Table 2 has the events of two terms, Table 3 those of up to four, and Table 4 the rest."""
        rows = []
        for text, event in self.events.items():
            if min((len(event.left + event.right) + 3) // 2, 4) != number:
                continue
            id = self._published(event)
            for column, label, value in self._values(text):
                row = (
                    self.audit.rows[f"{id}/{column}"] if id and (column != "variance" or self.draws == DRAWS) else None
                )
                beside = [Marked(row.printed) if row.is_finding else row.printed, verdict(row)] if row else ["", ""]
                rows.append([text.replace(" ", "") if column == "exact" else "", label, value, *beside])
        if not rows:
            return Note(f"Table {number} is empty: no event of this run has that many terms.")
        size = "the paper's size" if (self.repetitions, self.draws) == (REPETITIONS, DRAWS) else "not the paper's size"
        caption = (
            f"Table {number}. The simulation has {self.repetitions:,} repetitions of {self.draws:,} draws, {size}."
        )
        width = 5 if any(row[3] for row in rows) else 3
        return Table(
            caption, ["Event", "Route", "Recomputed", "Published", "Verdict"][:width], [row[:width] for row in rows]
        )

    @cached_property
    def _fit(self) -> dict[str, tuple[Array, Array]]:
        return approximation.refit()

    def fit_table(self) -> Table:
        rows = []
        for name, (values, ours) in self._fit.items():
            for source, constants in (("published", approximation.constants(name)), ("refitted", ours)):
                miss = np.abs(approximation.eq_22_or_23(approximation.V2, *constants) - values).max()
                rows.append([name, source, *(f"{value:.3f}" for value in constants), f"{miss:.3f}"])
        header = ["Curve", "Source", "c₀", "c₁", "c₂", "c₃", "Largest miss"]
        return Table(
            "The constants of (22) and (23), and how far each curve is from our hundred fitted values.", header, rows
        )

    def fit_figure(self) -> Any:
        figure, axes = panels(2)
        for ax, number, (name, (values, _)) in zip(axes, (22, 23), self._fit.items(), strict=True):
            ax.plot(
                approximation.V2,
                approximation.eq_22_or_23(approximation.V2, *approximation.constants(name)),
                label=f"equation ({number})",
            )
            ax.plot(approximation.V2[::2], values[::2], "o", ms=3, color=COLOURS[1], label="our fit at each $v_2$")
            ax.set(xlabel="$v_2$", ylabel=f"${name}$")
            ax.legend()
        return figure

    def error_map(self) -> Any:
        figure, (left, right) = panels(2)
        v2, score = np.geomspace(0.05, 100, 60), np.linspace(0, 8, 120)
        error = np.abs([approximation.errors(score * np.hypot(1, w), np.array([w]))[0] for w in v2])
        levels = [0, 0.004, 0.008, 0.02, 0.1, 0.3]
        shades = ["#f7fbff", "#c6dbef", "#6baed6", "#2171b5", "#08306b"]
        figure.colorbar(
            left.contourf(score, v2, error, levels, colors=shades), label="absolute error of (24)", format="%g"
        )
        left.contour(score, v2, error, [0.008], colors="black", linewidths=1)
        left.axhline(10, color=COLOURS[1], ls="--")
        left.set(yscale="log", xlabel=r"$(\mu_2-\mu_1)/\sqrt{\sigma_1^2+\sigma_2^2}$", ylabel="$v_2$")
        for w in (0.5, 1, 10, 50):
            gap = np.linspace(0, 35, 200) * max(1, w)
            exact = approximation.exact_complement(gap, w)
            right.loglog(exact, approximation.approximate_complement(gap, w) / exact, label=f"$v_2$ = {w}")
        right.axhline(1, color="0.4", lw=1, ls="-")
        right.set(xlim=(0.5, 1e-15), xticks=[1e-3, 1e-9, 1e-15], xlabel="exact $1-R$", ylabel="approximate / exact")
        right.legend()
        return figure
