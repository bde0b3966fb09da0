"""Tables, formulas and figures of the chapter on Laplace families."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from mpmath import mp

from .._engine.solve import stress_strength
from .._papers.laplace import densities, symmetric, two_piece
from .._papers.laplace.check_densities import EQUATIONS
from .._papers.laplace.families import FAMILIES, joined, side
from .._papers.laplace.routes import BRANCHES, margin, route
from .._papers.notation import Formula, Point, evaluate
from .._papers.rows import equation_number
from .._papers.summation import NotConverged
from .._papers.typeset import typeset
from ..figures import interference
from . import inputs
from .audit import Audit, short, verdict
from .display import Marked, Math, Note, Table, chance, failure, frequency, reliability, show
from .style import COLOURS, panels

_LOWER, _HIGHER = "for θ₁ ≤ θ₂", "for θ₁ > θ₂"
#: What is typeset for the families outside BRANCHES: (ledger row or "", condition, formula as printed).
_FORMULAS: dict[str, list[tuple[str, str, Formula]]] = {
    "SkewLaplace": [("3.19", "", two_piece.eq_3_19), ("", "With φ₁ = φ₂ that is", two_piece.equal_skew_scales)],
    "Subbotin": [
        ("4.3", "for μ₁ = μ₂", symmetric.eq_4_3),
        ("", "The integrals use", symmetric.subbotin_delta),
        ("4.6/p1>p2", "for p₁ > p₂", symmetric.eq_4_6_larger_p1),
        ("4.6/p1<p2", "for p₁ < p₂", symmetric.eq_4_6_smaller_p1),
        ("4.7", "for p₁ = p₂ = p", symmetric.eq_4_7),
    ],
    "ReflectedGamma": [("5.3", "for θ₁ = θ₂", symmetric.eq_5_3), ("5.5", "", symmetric.eq_5_5)],
    "Sargan": [
        ("7.2", "written γₖ⁽ⁿ⁾ elsewhere", densities.eq_7_2),
        ("7.4", "for θ₁ = θ₂ = 0", symmetric.eq_7_4),
        ("", "Our finite sum, for any locations and α₁ ≠ α₂:", symmetric.sargan_unequal_rates),
        ("", "And for α₁ = α₂:", symmetric.sargan_equal_rates),
    ],
    "CompoundLaplaceGamma": [
        ("8.4", "", symmetric.eq_8_4),
        ("8.3/theta1<theta2", _LOWER, symmetric.eq_8_3),
        ("8.3/theta1>theta2", _HIGHER, symmetric.eq_8_3),
        ("8.5", "for θ₁ < θ₂", symmetric.eq_8_5),
    ],
    "LaplaceNormalMixture": [
        ("9.3", "with R₁₁ from (2.3) or (2.4)", symmetric.eq_9_3),
        ("9.5", "", symmetric.eq_9_5),
        ("9.6", "", symmetric.eq_9_6),
        ("9.7", "", symmetric.eq_9_7),
    ],
}
#: Each family's first equation. The next family's ends its range.
_STARTS = {equation_number(entry[0]): name for name, entry in EQUATIONS.items()}


def _prefix(family: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", family.replace("McGill", "Mcgill")).lower()


def _value(formula: Formula | None, point: Point, digits: int) -> Any:
    """R by a formula, or the reason why it has none."""
    if formula is None:
        return "no formula"
    try:
        with mp.workdps(digits):
            return evaluate(formula, point)
    except NotConverged:
        return "series not settled"
    except ZeroDivisionError:
        return "0/0"


def _nudged(point: Point) -> Point:
    with mp.workdps(400):
        return {key: x * (1 + mp.sqrt(i) * mp.mpf(10) ** -40) for i, (key, x) in enumerate(point.items())}


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    with mp.workdps(400):
        if 1 <= value < 1.0001:
            return f"1 + {mp.nstr(value - 1, 4, min_fixed=0, max_fixed=0)}"
        return chance(value, 1 - value, 8 if value <= 0.9999 else 4) if 0 < value < 1 else mp.nstr(value, 8)


def _columns(printed: Any, corrected: Any, result: Any) -> list[str]:
    """Both values as text. Far in the tail, or in extreme units, even the right formula may run out of digits."""
    small = min(result.reliability, result.failure_probability)

    def right(value: Any) -> bool:
        with mp.workdps(400):
            own = value if small == result.reliability else 1 - value
            return abs(own - small) < 1e-8 * small

    if not isinstance(corrected, str) and not right(corrected):
        return ["out of digits"] * 2
    return [
        _text(printed) if isinstance(printed, str) or right(printed) else Marked(f"{_text(printed)} ✗"),
        _text(corrected),
    ]


class Study:
    def __init__(self, draws: Any, seed: Any, **pairs: Any) -> None:
        self.draws, self.seed = inputs.count("draws", draws, 1, 1e7), inputs.seed(seed)
        self.points: dict[str, Point] = {}
        for name, family in FAMILIES.items():
            sides = []
            for label in (f"{_prefix(name)}_strength", f"{_prefix(name)}_stress"):
                one = inputs.variable(label, pairs[label])
                if type(one) is not family.distribution:
                    raise ValueError(f"{label} must be {name}({', '.join(f'{key}=...' for key in family.ranges)})")
                sides.append({key: (int if key == "n" else float)(getattr(one, key)) for key in family.ranges})
                if sides[-1].get("n", 0) > 20:
                    raise ValueError(f"{label}: n must be at most 20 in this chapter; stress_strength takes up to 1000")
            self.points[name] = joined(*sides)

    @cached_property
    def audit(self) -> Audit:
        return Audit("laplace")

    def overview(self) -> Table:
        groups: dict[tuple[str, str], list[str]] = {}
        for row in self.audit.rows.values():
            if row.kind == "equation":
                number = equation_number(row.id)
                family = _STARTS.get(max((start for start in _STARTS if start <= number), default=()), "(general)")
                family = "LaplaceLB, LaplaceLU" if number == (10, 3) else family
                groups.setdefault((family, verdict(row)), []).append(row.id[3:])
        rows = [[family, ", ".join(ids), judgement] for (family, judgement), ids in groups.items()]
        return Table("Every numbered equation of the paper.", ["Family", "Equations", "Verdict"], rows)

    def _equation(self, id: str, condition: str, formula: Formula) -> Iterator[Any]:
        row = self.audit.rows[f"eq-{id}"] if id else None
        label = ", ".join(filter(None, [f"({id.split('/')[0]})", condition]))
        if row and row.is_finding:
            yield from (Note(f"{label}, corrected:"), Math(row.correction))
            yield Note(
                f"As printed ({row.verdict}). {row.note} "
                f"At {row.at} it gives {short(row.printed)} for {short(row.computed)}."
            )
            yield Math(row.printed_form)
        else:
            yield from (Note(f"{label}, right as printed:" if row else condition), Math(typeset(formula)))

    def formulas(self, name: str) -> None:
        density_id, density, cdf_id, cdf = EQUATIONS[name]
        listed = [(density_id, "the density", density), *_FORMULAS.get(name, [])]
        if self.audit.rows[f"eq-{cdf_id}"].is_finding:
            listed.insert(1, (cdf_id, "the cdf", cdf))
        conditions = (
            ("for a strength whose median is the lower", "otherwise") if name == "LogLaplace" else (_LOWER, _HIGHER)
        )
        listed += [
            (id, where, printed) for (id, printed, _), where in zip(BRANCHES.get(name, []), conditions, strict=False)
        ]
        show(*(item for entry in listed for item in self._equation(*entry)))

    def two_piece_formula(self) -> Math:
        return Math(typeset(two_piece.any_two_piece))

    def _cases(self, name: str) -> dict[str, Point]:
        point = self.points[name]
        cases = {"as given": point, "exchanged": joined(side(point, 2), side(point, 1))}
        if name in ("Subbotin", "ReflectedGamma", "DoubleWeibull", "Sargan"):
            key = "mu" if name == "Subbotin" else "theta"
            cases["both at 0"] = {**point, f"{key}1": 0.0, f"{key}2": 0.0}
        return cases

    def table(self, name: str) -> Table:
        family, rows = FAMILIES[name], []
        for case, point in self._cases(name).items():
            strength, stress = family.pair(point)
            result = stress_strength(strength=strength, stress=stress, method="quadrature")
            label, *forms = route(name, point)
            # Elementary formulas get the digits that 1 - R and close scales need; integrals can't afford them.
            digits = 30 if name in ("CompoundLaplaceGamma", "Subbotin") else 350
            printed, corrected = (_value(form, point, digits) for form in forms)
            if corrected == "0/0":  # two scales meet, and there are digits to spare for the limit
                label, corrected = f"{label}, in the limit", _value(forms[1], _nudged(point), digits)
            simulated = frequency(family.simulated(point, self.draws, self.seed))
            rows.append(
                [case, label, *_columns(printed, corrected, result), reliability(result), simulated, failure(result)]
            )
        strength, stress = family.pair(self.points[name])
        header = ["Pair", "Equations", "Printed", "Corrected", "Quadrature", "Simulated", "1 − R"]
        return Table(f"R for the strength {strength} and the stress {stress}.", header, rows)

    def _sweep(self, name: str) -> tuple[str, Any, list[Point]]:
        """The axis's label and values, and the pair with its strength moved to each of them."""
        point, steps = self.points[name], np.linspace(-1, 1, 62)  # an even count avoids the seam at zero
        if name == "SkewLaplace":
            return (
                r"margin, $\log(\phi_1/\phi_2)$",
                4 * steps,
                [{**point, "phi1": point["phi2"] * np.exp(4 * s)} for s in steps],
            )
        if "beta1" in point and "theta1" not in point:
            gaps = steps * min(3 * (1 / point["alpha1"] + 1 / point["alpha2"]), 200 / point["alpha1"])
            centre = np.log(point["beta2"]) / point["alpha2"]
            betas = np.exp(np.clip(point["alpha1"] * (centre - gaps), -600, 600))
            return "margin between the transformed medians", gaps, [{**point, "beta1": beta} for beta in betas]
        key = "mu1" if name == "Subbotin" else "theta1"
        gaps = 2 * steps * sum(np.ptp(one.interval(0.5)) for one in FAMILIES[name].pair(point))
        return "margin between the centres", gaps, [{**point, key: point[key] - margin(point) + gap} for gap in gaps]

    def figure(self, name: str) -> Any:
        figure, (left, right) = panels(2)
        family = FAMILIES[name]
        strength, stress = family.pair(self.points[name])
        interference(strength=strength, stress=stress, ax=left)
        label, gaps, points = self._sweep(name)
        right.plot(gaps, [family.quadrature(**point) for point in points], label="quadrature")
        some = slice(3, None, 5)
        values = np.array([[_value(form, point, 20) for form in route(name, point)[1:]] for point in points[some]])
        printed, corrected = (
            np.array([np.nan if isinstance(v, str) else float(v) for v in column]) for column in values.T
        )
        wrong = np.abs(printed - corrected) > 1e-9
        if np.isfinite(corrected).any():
            right.plot(
                gaps[some],
                corrected,
                "o",
                mfc="none",
                color=COLOURS[4],
                label="corrected" if wrong.any() else "formula",
            )
        if wrong.any():
            right.plot(gaps[some], printed, "x", color=COLOURS[1], label="as printed")
        right.set(xlabel=label, ylabel="R", ylim=(-0.5, 1.5) if wrong.any() else (-0.03, 1.03))
        right.legend(loc="lower right")
        return figure
