"""The checks that decide a verdict, and the `Paper` that holds them. No verdict is given without its evidence."""

import math
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Generic, TypeAlias, TypeVar

from mpmath import mp

from .. import _checks
from .._engine.solve import stress_strength
from .._types import Variable
from . import _numerals, _record
from ._equation import Equation
from ._h_function import fast_h
from ._printed import printed_numbers
from ._record import Row
from ._typeset import boxed_forms
from .forms import Form, branches, by_number
from .notation import DIGITS, Formula, NotConverged, Num, Point, evaluate, precision

__all__ = [
    "Check",
    "Judgement",
    "Paper",
    "by_quadrature",
    "definition",
    "formula",
    "number",
    "printed_numbers",
    "seeded",
]

#: Two routes agree if they are this close, relatively.
AGREEMENT = 1e-10
#: A simulated figure is within its sampling error if it is this many standard errors off, or fewer.
STANDARD_ERRORS = 4

Printed = TypeVar("Printed", str, Form)


@dataclass(frozen=True)
class Judgement:
    """What a check found. Unless the verdict is `shown` by its evidence, the row is "unexplained".

    `printed` and `computed` are the two values of the `quantity`, taken `at` a point.
    """

    printed: Num | str
    computed: Num | str
    verdict: str
    shown: bool
    note: str = ""
    at: str = ""
    quantity: str = ""


def _tex(form: Form, required: bool) -> tuple[str, str]:
    """A check that has failed must be reported, even if its formula is one that can't be typeset."""
    try:
        return boxed_forms(form)
    except ValueError:
        if required:
            raise
        return "", ""


@dataclass(frozen=True)
class Check(Generic[Printed]):
    """One row of the ledger, not yet computed: a printed number or formula, and the function that judges it."""

    id: str
    printed: Printed
    judge: Callable[[Printed], Judgement]
    #: For a number: what it is and, if it is conditional, where it holds. A formula has its own.
    subject: str = ""
    condition: str = ""

    def row(self) -> Row:
        """Run the check."""
        with precision(DIGITS):
            found = self.judge(self.printed)
        kind = "claim" if self.id.startswith("claim/") else "equation" if self.id.startswith("eq-") else "number"
        printed, computed = (x if isinstance(x, str) else f"{float(x):.12g}" for x in (found.printed, found.computed))
        verdict, note = found.verdict, found.note
        if not found.shown:
            verdict, note = "unexplained", f"The check for the verdict '{verdict}' fails: {printed} against {computed}."
        fields = {"at": found.at, "quantity": found.quantity, "note": note}
        fields |= {"subject": self.subject, "condition": self.condition}
        if isinstance(form := self.printed, Form):
            fields |= {"subject": form.subject, "condition": form.condition_text}
            fields["note"] = f"{note} {form.remark}".strip()
            fields["quantity"] = found.quantity or form.subject.split(", ")[-1]
            if verdict not in ("reproduced", "definition"):
                fields["printed_form"], fields["correction"] = _tex(form, required=found.shown)
        return Row(self.id, kind, printed, computed, verdict, **fields)


AnyCheck: TypeAlias = Check[str] | Check[Form]


class Paper:
    """What the ledger needs of a paper. Its package names it `PAPER`.

    Parameters
    ----------
    package : str
        The package's `__name__`.
    title : str
    forms : sequence of Form
        Its equations, and any formulas of our own.
    checks : function
        Yields a `Check` for each thing that the paper printed.
    """

    def __init__(
        self, package: str, title: str, forms: Iterable[Form], checks: Callable[[], Iterable[AnyCheck]]
    ) -> None:
        self.package, self.title, self.forms, self.checks = package, title, by_number(*forms), checks
        self._name = package.split(".")[-1].replace("_", "-")

    @cached_property
    def _record(self) -> dict[str, Row]:
        return _record.read(self.package)

    def equation(self, number: str | int) -> Equation:
        """The formula with this printed number, such as "3.16" or 24, or one branch of it, such as "4.6/p1<p2"."""
        key = str(number).strip().strip("()").removeprefix("eq-")
        if isinstance(number, float) and f"{key}0" in self.forms:
            raise ValueError(f"the number {key} could be ({key}) or ({key}0); give it as text")
        if not (forms := list(branches(self.forms, key))):
            raise _checks.unknown("equation", number, self.forms)
        return Equation(key, forms, self._record, self._name)

    def equations(self) -> list[Equation]:
        """All the formulas, a branch at a time, in the paper's order."""
        return [Equation(key, [form], self._record, self._name) for key, form in self.forms.items()]


def in_order(checks: Iterable[AnyCheck], forms: Mapping[str, Form]) -> list[AnyCheck]:
    """The equations in the order of the forms, and then the other checks as they came."""
    places = {form.id: place for place, form in enumerate(forms.values())}
    return sorted(checks, key=lambda check: places.get(check.id, len(places)))


def _text(value: Num | Sequence[Num]) -> str:
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, Sequence) else f"{float(value):g}"


def point_text(point: Point) -> str:
    return ", ".join(f"{name}={_text(value)}" for name, value in point.items())


def by_quadrature(strength: Variable, stress: Variable) -> float:
    """R by the engine's general route, which uses none of the papers' formulas."""
    return float(stress_strength(strength=strength, stress=stress, method="quadrature").reliability)


def seeded(
    seed: str, count: int, where: Callable[[Point], bool] = bool, /, **ranges: tuple[float, float]
) -> list[Point]:
    """Points with one decimal, or whole where the range is given in integers, and no two decimals alike.

    Python's `random()` is used because its stream is the same in every version.
    """
    rng, points = random.Random(seed), list[Point]()
    while len(points) < count:
        point = {
            name: round(low + (high - low) * rng.random(), None if isinstance(high, int) else 1)
            for name, (low, high) in ranges.items()
        }
        decimals = [value for value in point.values() if isinstance(value, float)]
        if len(set(decimals)) == len(decimals) and 0 not in decimals and where(point):
            points.append(point)
    return points


def definition(id: str, note: str, printed: str = "", subject: str = "") -> Check[str]:
    """The row of a printed input, in which there is nothing to test."""
    return Check(id, printed, lambda text: Judgement(text, "", "definition", True, note), subject)


def judge_number(printed: str, exact: Num, procedure: tuple[Num, str] | None = None) -> Judgement:
    number = _numerals.read(printed)
    if _numerals.gives(exact, number):
        return Judgement(printed, exact, "reproduced", True)
    right = _numerals.shown(_numerals.rounded(exact, number))
    value, method = procedure or (None, "")
    if value is not None and _numerals.gives(value, number):
        return Judgement(printed, exact, "method", True, f"The exact value is {right}; {method} gives {printed}.")
    for rule, name in _numerals.RULES.items():
        longer = _numerals.rounded(exact, number, rule, more=1)
        if _numerals.rounded(longer, number, rule) == number:
            twice = f"By way of {_numerals.shown(longer)}, with {name}, it gives {printed}."
            note = f"The exact value rounds to {right}. {twice}"
            return Judgement(printed, exact, "rounding", True, note)
    note = f"It is {abs(float(number) - float(exact)):.1e} from the exact {right}"
    return Judgement(
        printed, exact, "unexplained", True, f"{note}, and {method} misses it too." if method else f"{note}."
    )


def number(
    id: str, printed: str, exact: Num, procedure: tuple[Num, str] | None = None, subject: str = ""
) -> Check[str]:
    """The check of a printed number, in any form that papers use: "0.7624", ".7624", "2.87e-4", "2.87 × 10⁻⁴", "12%".

    `procedure` is what the paper's own method gives, with a phrase that names the method.
    """
    return Check(id, printed, partial(judge_number, exact=exact, procedure=procedure), subject)


def sampled(id: str, printed: str, expected: float, error: float, subject: str) -> Check[str]:
    """The check of a simulated figure with this standard error."""

    def judge(text: str) -> Judgement:
        distance = abs(float(_numerals.read(text)) - expected) / error
        note = f"Simulated: {distance:.1f} standard errors from its expected value."
        return Judgement(text, expected, "reproduced", distance < STANDARD_ERRORS, note)

    return Check(id, printed, judge, subject)


@dataclass(frozen=True)
class Comparison:
    """One quantity at one point, by the formula and by the independent route."""

    value: Num
    right: Num
    point: Point
    position: int

    @property
    def miss(self) -> float:
        """The relative difference. Those within AGREEMENT tie, and the last bits can't choose among the others."""
        miss = float(abs(self.value - self.right) / abs(self.right))
        return math.inf if math.isnan(miss) else max(float(f"{miss:.5g}"), AGREEMENT)


def worst(points: Sequence[Point], formula: Formula, truth: Formula) -> Comparison:
    found = []
    for point in points:
        expected = evaluate(truth, point)
        expected = expected if isinstance(expected, tuple) else (expected,)
        try:
            values = evaluate(formula, point)
        except (NotConverged, ZeroDivisionError):
            values = (math.nan,) * len(expected)
        pairs = zip(values if isinstance(values, tuple) else (values,), expected, strict=True)
        found += [Comparison(value, right, point, position) for position, (value, right) in enumerate(pairs)]
    return max(found, key=lambda comparison: comparison.miss)


def holds(points: Sequence[Point], formula: Formula, truth: Formula) -> bool:
    return bool(points) and worst(points, formula, truth).miss <= AGREEMENT


def bound(form: Form, corrected: bool = False, measure: Formula | None = None) -> Formula:
    """One of the form's two formulas as a function of the point alone, or else the measure of that function."""
    chosen = form.right if corrected else form.printed
    assert chosen is not None

    def at(**point: object) -> Any:
        return form.at(chosen, {"H": fast_h, **point})

    return partial(measure, at) if measure else at


def formula(
    form: Form,
    points: Sequence[Point],
    truth: Formula,
    *,
    verdict: str = "reproduced",
    note: str = "",
    inside: Sequence[Point] = (),
    measure: Formula | None = None,
    quantity: str | Sequence[str] = "",
) -> Check[Form]:
    """The check of a formula against an independent route, to 1e-10 relative at every point.

    Parameters
    ----------
    form : Form
    points : sequence of mappings
        Values of the symbols, on every branch.
    truth : function
        The independent route, of any of those symbols. Like the formula, it may return a tuple.
    verdict, note : str
        The verdict and its reason, if the printed form fails. It is given only if the corrected form holds at the
        points that meet the condition, and at those of `inside`. A "conditional" one must fail outside it,
        or have no value.
    measure : function, optional
        What is compared, if not the formula's value: ``measure(formula, **point)``, such as its integral.
    quantity : str or sequence of str
        What the values are, if the end of the form's subject doesn't say it.
    """

    def judge(form: Form) -> Judgement:
        found = worst(points, bound(form, measure=measure), truth)
        at = point_text({name: value for name, value in found.point.items() if name in form.symbols})
        name = quantity if isinstance(quantity, str) else quantity[found.position]
        value, right = "no value" if mp.isnan(found.value) else mp.re(found.value), mp.re(found.right)
        if found.miss <= AGREEMENT or verdict == "reproduced":
            remark = note if verdict == "reproduced" else ""
            return Judgement(value, right, "reproduced", found.miss <= AGREEMENT, remark, at, name)
        within = [point for point in (*points, *inside) if form.holds_at(point)]
        shown = holds(within, bound(form, corrected=True, measure=measure), truth)
        if verdict == "conditional" and form.condition and form.condition.test:
            shown = shown and (mp.isnan(found.value) or not form.holds_at(found.point))
        return Judgement(value, right, verdict, shown, note, at, name)

    return Check(form.id, form, judge)
