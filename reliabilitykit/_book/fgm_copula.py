"""Tables and figures of the chapter on the FGM copula."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np
from mpmath import mp

from .. import _checks
from .._copulas import COPULAS, FGM, copula_family
from .._engine.design import dependence_bounds
from .._engine.solve import stress_strength
from .._papers.fgm_copula import h_function, theorem_1, theorem_2
from .._papers.fgm_copula.check_theorem_1 import SLOW
from .._papers.fgm_copula.dependent import pair, simulated
from .._papers.fgm_copula.routes import ROUTES
from .._papers.notation import DIGITS, Formula, Point, evaluate
from .._papers.summation import EULER_TERMS, NotConverged, euler_mean, euler_sum
from .._printing import text
from . import inputs
from .audit import Audit
from .display import Marked, Math, Note, Table, failure, figure_of, frequency, reliability, show
from .style import COLOURS, panels


def _attempt(compute: Callable[[], Any]) -> Any:
    """The value, or None if its series doesn't settle or its H-function leaves the range of doubles."""
    try:
        with mp.workdps(DIGITS), np.errstate(all="ignore"):
            return compute()
    except (NotConverged, ValueError):
        return None


def _decimals(value: Any) -> str:
    if value is None:
        return "not settled"
    return figure_of(round(float(value), 11), ".8f").replace("1.00000000", "rounds to 1")


def _agreement(value: Any, exact: float) -> str:
    return "" if value is None else "yes" if abs(value - exact) < 1e-10 else Marked("no")


class Study:
    def __init__(
        self, thetas: Any, strength: Any, stress: Any, copulas: Any, taus: Any, draws: Any, seed: Any, **points: Any
    ) -> None:
        self.thetas = inputs.listed("thetas", _checks.within("thetas", thetas, -1, 1, "[]"))
        self.taus = inputs.listed("taus", _checks.within("taus", taus, -0.95, 0.95, "[]"))
        self.sides = {"strength": inputs.variable("strength", strength), "stress": inputs.variable("stress", stress)}
        self.copulas: list[Any] = [copula_family(name) for name in copulas]
        if not (self.copulas and all(self.copulas)):
            raise ValueError(f"copulas must be a list of names from {', '.join(COPULAS)}")
        self.draws, self.seed = inputs.count("draws", draws, 1, 1e7), inputs.seed(seed)
        self.points: dict[str, Point] = {}
        for name, given in points.items():
            point = {
                key: _checks.single(f"{name}'s {key}", _checks.real(f"{name}'s {key}", x)) for key, x in given.items()
            }
            self.points[name] = {"b1": 0.0, "b2": 0.0, "p": 0.0, **point} if name == "corollary_2" else point
            try:
                pair(self.points[name])
            except ValueError as error:
                raise ValueError(f"{name} {given}: {error}") from None

    @cached_property
    def audit(self) -> Audit:
        return Audit("fgm-copula")

    def correction(self, id: str) -> None:
        row = self.audit.rows[id]
        show(
            Note(f"({id[3:].split('/')[0]}) as printed:"),
            Math(row.printed_form),
            Note("What holds:"),
            Math(row.correction),
        )

    def table(self, name: str) -> Table:
        strength, stress = pair(self.points[name])

        def exact(theta: float) -> Any:
            return stress_strength(strength=strength, stress=stress, copula=FGM(theta))

        independent, shift = _attempt(lambda: evaluate(ROUTES[name], self.points[name])) or (None, None)
        D = exact(0).failure_probability - exact(1).failure_probability
        rows = [["D", _decimals(shift), _decimals(D), _agreement(shift, D), "", ""]]
        for label, theta in [("R_I", 0.0), *((f"R at θ = {theta:g}", theta) for theta in self.thetas)]:
            result, share = exact(theta), simulated(strength, stress, theta, self.draws, self.seed)
            value = None if shift is None else independent + theta * shift
            by_quadrature = _decimals(result.reliability) if 1e-4 < result.reliability < 0.9999 else reliability(result)
            drawn = frequency(share)
            rows.append(
                [label, _decimals(value), by_quadrature, _agreement(value, result.reliability), drawn, failure(result)]
            )
        caption = f"{name.replace('_', ' ').capitalize()}: the strength {strength} against the stress {stress}."
        return Table(
            caption,
            ["", "Paper's route", "Quadrature", "Within 1e-10", "Simulated", "1 − R"],
            [rows[1], rows[0], *rows[2:]],
        )

    def independent_table(self) -> Table:
        general, logistic = self.points["theorem_2"], self.points["corollary_2"]
        cases: list[tuple[str, Point, Formula]] = [
            ("Corollary 3: (49), (50)", general, lambda **p: 4 * theorem_2.eq_33_terms(1, 2, **p)),
            ("the same at p = 0: (52)", {**general, "p": 0.0}, lambda **p: 4 * evaluate(theorem_2.eq_51_terms, p)),
            ("Corollary 4: (53)", logistic, theorem_2.eq_45_terms),
        ]

        def row(label: str, point: Point, terms: Formula) -> list[str]:
            value, (strength, stress) = _attempt(lambda: euler_sum(evaluate(terms, point)) - 1), pair(point)
            result, share = (
                stress_strength(strength=strength, stress=stress),
                simulated(strength, stress, 0, self.draws, self.seed),
            )
            return [
                label,
                _decimals(value),
                _decimals(result.reliability),
                _agreement(value, result.reliability),
                frequency(share),
                failure(result),
            ]

        header = ["", "Euler sum", "Quadrature", "Within 1e-10", "Simulated", "1 − R"]
        return Table(
            "R under independence, for the pairs of Theorem 2 and Corollary 2.", header, [row(*case) for case in cases]
        )

    def integral_table(self) -> Table:
        rows = []
        for values in [(2, 1, 2, 2, 1), (2, 1, 2, 1, 2), (2, 2, 1, 1.5, 1.5), (2, 1, 2, 1.5, 1.5), (2, 1, 1, 1.5, 1.5)]:
            point = dict(zip(("s", "a", "b", "lam", "lam1"), map(float, values), strict=True))
            forms = h_function.eq_10, h_function.eq_11_corrected, h_function.eq_12, h_function.eq_12_exchanged
            found = [_attempt(partial(evaluate, form, point)) for form in forms]
            rows.append(
                [", ".join(map(str, values)), *(Marked("diverges") if x is None else _decimals(x) for x in found)]
            )
        header = ["s, a, b, λ, λ₁", "Integral (10)", "H-function (11)", "Series (12)", "Other expansion"]
        return Table("I on each side of the boundary, and on it.", header, rows)

    def convergence_map(self) -> Any:
        figure, ax = panels()
        powers, factors = np.meshgrid(2.0 ** (np.arange(-6, 7) / 3), 2.0 ** np.arange(-3, 4))
        converges = np.vectorize(h_function.eq_12_converges)(2, 1, factors, 1, powers)
        other = np.vectorize(h_function.eq_12_converges)(2, factors, 1, powers, 1)
        kinds = [
            (converges, "o", "(12) converges"),
            (other, "x", "the other expansion does"),
            (~converges & ~other, "s", "neither, as $s \\geq \\lambda$"),
        ]
        for colour, (chosen, marker, label) in zip(COLOURS, kinds, strict=False):
            ax.loglog(powers[chosen], factors[chosen], marker, ls="", color=colour, label=label)
        ax.set(xlabel=r"$\lambda_1/\lambda$", ylabel="$b/a$")
        ax.set_xticks([0.25, 0.5, 1, 2, 4], ["1/4", "1/2", "1", "2", "4"])
        ax.set_yticks([0.125, 1, 8], ["1/8", "1", "8"])
        ax.minorticks_off()
        figure.legend(loc="outside upper center", ncols=3)
        return figure

    def partial_sums(self) -> Any:
        figure, (left, right) = panels(2)
        orders, terms = range(1, EULER_TERMS + 1), evaluate(theorem_2.eq_45_terms, self.points["corollary_2"])
        left.plot(orders, np.diagonal(terms.cumsum(0).cumsum(1)) - 1, marker="o", ms=3, lw=0.8, label="partial sums")
        left.plot(orders, [float(euler_mean(terms, n)) - 1 for n in orders], lw=2, label="Euler means")
        left.set(xlabel="terms along each index", ylabel="$R_I$", title="(45) diverges")
        slow, (strength, stress) = evaluate(theorem_1.eq_24_terms, SLOW), pair(SLOW)
        D = np.diff(stress_strength(strength=strength, stress=stress, copula=FGM([0, 1])).reliability)
        right.semilogy(orders, np.abs(slow.cumsum() - D), marker="o", ms=3, lw=0.8, label="partial sums")
        right.semilogy(
            orders, np.abs([float(euler_mean(slow, n)) for n in orders] - D).clip(1e-14), lw=2, label="Euler means"
        )
        right.set(xlabel="terms", ylabel="error in $D$", title="(24) converges slowly")
        right.legend()
        return figure

    def _at(self, family: Any, tau: Any) -> Any:
        return stress_strength(**self.sides, copula=family.from_tau(tau))

    def dependence_figure(self) -> Any:
        figure, ax = panels()
        for family in self.copulas:
            tau = np.linspace(max(family._tau_domain[0], -0.8), min(family._tau_domain[1], 0.8), 33)
            ax.semilogy(
                tau,
                np.maximum(self._at(family, tau).failure_probability, 1e-300),
                label=family.__name__,
                lw=4 if family is FGM else 1.5,
            )
        best, worst = dependence_bounds(**self.sides)
        top = max(worst, 1e-280)
        floor = max(best / 2, min(top, stress_strength(**self.sides).failure_probability or top) * 1e-8, 1e-300)
        ax.axhspan(max(best, floor), top, color="0.94", zorder=0, label="any dependence")
        ax.axhline(top, color="0.4", lw=1, ls="-")
        ax.set(xlabel=r"Kendall's $\tau$", ylabel="failure probability", ylim=(floor, 3 * top))
        ax.legend(loc="lower left")
        return figure

    def dependence_table(self) -> Table:
        def cell(family: Any, tau: float) -> str:
            return (
                failure(self._at(family, tau), 3)
                if family._tau_domain[0] <= tau <= family._tau_domain[1]
                else "out of reach"
            )

        best, worst = dependence_bounds(**self.sides)
        caption = (
            f"The failure probability of {text(self.sides['strength'])} against {text(self.sides['stress'])}. "
            f"Over every dependence it lies between {figure_of(best, '.3g')} and {figure_of(worst, '.3g')}."
        )
        rows = [[f"{tau:g}", *(cell(family, tau) for family in self.copulas)] for tau in self.taus]
        return Table(caption, ["τ", *(family.__name__ for family in self.copulas)], rows)
