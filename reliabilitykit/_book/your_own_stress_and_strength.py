"""Tables and figures of the guide "Your own stress and strength"."""

from typing import Any

import numpy as np

from .. import _checks
from .._copulas import copula_of
from .._families.arguments import law_of
from .._families.datasheet import from_moments
from .._printing import rounded
from .._types import Array
from . import inputs
from .display import Note, Table, failure, figure_of, reliability
from .style import panels


class Study:
    def __init__(
        self,
        strength: Any,
        stress: Any,
        copula: Any,
        parts: Any,
        loads: Any,
        target: Any,
        chart_family: Any,
        chart_covs: Any,
    ) -> None:
        self.sides = [inputs.variable("strength", strength, True), inputs.variable("stress", stress, True)]
        self.random_strength, self.random_stress = (not isinstance(side, int | float) for side in self.sides)
        if (joint := copula_of(copula)) is not None:
            _checks.single("copula's parameter", joint._value)
        inputs.count("parts", parts, 1, 1e15)
        inputs.count("loads", loads, 1, 1e15)
        self.target = _checks.single("target", _checks.within("target", target, 0, 1))
        self.covs = inputs.listed("chart_covs", _checks.within("chart_covs", chart_covs, 0.005, 2, "[]"), 6)
        try:
            from_moments(chart_family, mean=1, cov=self.covs)
        except ValueError as error:
            raise ValueError(f"chart_family: {error}") from None

    def results(self, caption: str, results: dict[str, Any]) -> Table:
        rows = [
            [case, failure(result, 6), reliability(result), figure_of(round(result.reliability_index, 9), ".3f")]
            for case, result in results.items()
        ]
        return Table(caption, ["Case", "Failure probability", "Reliability", "Index β"], rows)

    def bounds(self, bounds: Any) -> Note:
        best, worst = (figure_of(value, ".4g") for value in bounds)
        return Note(f"Whatever the dependence, the failure probability lies between {best} and {worst}.")

    def factor(self, factor: float) -> Note:
        return Note(
            f"The strength must be multiplied by {figure_of(factor, '.5g')} to fail with probability {self.target:g}."
        )

    def mean_strengths(self) -> Array:
        """A range for the chart: from a high stress to four times that."""
        law = law_of("stress", self.sides[1])
        high = np.abs(law.at_score([-1.0, 1.0])).max()
        return (high or 1.0) * np.linspace(1, 4, 60)

    def chart(self, means: Array, sweep: Any) -> Any:
        figure, ax = panels()
        for cov, line in zip(self.covs, sweep.failure_probability, strict=True):
            ax.semilogy(means, np.maximum(line, 1e-300), label=f"coefficient of variation {cov:g}")
        ax.axhline(self.target, color="0.4", lw=1, ls="-", label="target")
        ax.set(xlabel="mean strength", ylabel="failure probability", ylim=(max(self.target * 1e-9, 1e-300), 1))
        ax.legend()
        return figure

    def described(self) -> Table:
        rows = [[name, rounded(side)] for name, side in zip(("strength", "stress"), self.sides, strict=True)]
        return Table("The design, in the distributions' own parameters.", ["", "Distribution"], rows)
