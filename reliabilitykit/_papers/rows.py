"""A row of the ledger, and the checks that decide its verdict. No verdict is given without its evidence."""

import json
import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from importlib import resources
from typing import Any

from mpmath import mp

from .._engine.solve import stress_strength
from .notation import Formula, Num, Point, evaluate
from .summation import NotConverged
from .typeset import compared

#: The verdicts and their meanings, from the best to the worst.
VERDICTS = {
    "reproduced": "right as printed",
    "definition": "nothing to test",
    "rounding": "the last digit is off, from rounding twice",
    "method": "differs from the exact value, through the paper's own procedure",
    "conditional": "holds on less than the paper claims, or only under Euler summation",
    "misprint": "a slip in a symbol with one obvious reading, perhaps the transcription's",
    "erratum": "wrong",
    "unexplained": "differs, and we don't know why",
}
#: Two routes agree if they are this close, relatively.
AGREEMENT = 1e-10
#: A simulated figure is within its sampling error if it is this many standard errors off, or fewer.
STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Row:
    id: str
    kind: str
    printed: str
    computed: str
    verdict: str
    note: str = ""
    #: The point at which the two values were taken.
    at: str = ""
    #: For a finding in a formula: both forms in TeX, with the change boxed.
    printed_form: str = ""
    correction: str = ""

    @property
    def is_finding(self) -> bool:
        return self.verdict not in ("reproduced", "definition")


@dataclass(frozen=True)
class Repair:
    """What must hold, where the printed form doesn't, for the row to get this verdict and not "unexplained"."""

    verdict: str
    note: str
    #: The corrected formula. By default it is the printed one, on fewer points.
    formula: Formula | None = None
    points: Sequence[Point] | None = None
    #: The two forms to show, as formulas or TeX, if they aren't the ones that are evaluated.
    shown: tuple[Formula | str, Formula | str] | None = None


def equation_number(id: str) -> tuple[int, ...]:
    """(4, 6) for "eq-4.6/p1<p2", with or without its prefix."""
    return tuple(map(int, id.removeprefix("eq-").split("/")[0].split(".")))


def in_order(rows: Iterable[Row]) -> list[Row]:
    """The equations by their numbers, and then the other rows as they came."""
    return sorted(rows, key=lambda row: equation_number(row.id) if row.kind == "equation" else (math.inf,))


def point_text(point: Point) -> str:
    return ", ".join(f"{name}={float(x):g}" for name, x in point.items())


def by_quadrature(strength: Any, stress: Any) -> float:
    """R by the engine's general route, which uses none of the papers' formulas."""
    return stress_strength(strength=strength, stress=stress, method="quadrature").reliability


def printed_numbers(package: str) -> Any:
    """A paper's printed.json. Its numbers are strings, so that trailing zeros survive."""
    return json.loads(resources.files(package).joinpath("printed.json").read_text(encoding="utf-8"))


def seeded(
    seed: str, count: int, where: Callable[[Point], Any] = bool, /, **ranges: tuple[float, float]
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


def digits(value: Num) -> str:
    return f"{float(value):.12g}"


def rounded_like(printed: str, value: Num, more: int = 0) -> str:
    """The value with as many decimals as the printed number, or with so many more."""
    unit = Decimal(1).scaleb(-len(printed.partition(".")[2]) - more)
    return f"{Decimal(mp.nstr(mp.mpf(value), 18)).quantize(unit, ROUND_HALF_UP):f}"


def judged(id: str, printed: Any, computed: Any, verdict: str, evidence: Any, note: str = "", **more: str) -> Row:
    """A row whose evidence the caller has gathered. Without it the verdict is "unexplained"."""
    kind = "claim" if id.startswith("claim/") else "equation" if id.startswith("eq-") else "number"
    printed, computed = (value if isinstance(value, str) else digits(value) for value in (printed, computed))
    if not evidence:
        verdict, note = "unexplained", f"The check for the verdict '{verdict}' fails: {printed} against {computed}."
    return Row(id, kind, printed, computed, verdict, note, **more)


def definition(id: str, note: str, printed: str = "") -> Row:
    return judged(id, printed, "", "definition", True, note)


def number(id: str, printed: str, exact: Num, procedure: tuple[Num, str] | None = None) -> Row:
    """Judge a printed number. `procedure` is what the paper's own method gives, with a phrase that names it."""
    right = rounded_like(printed, exact)
    if printed == right:
        return judged(id, printed, exact, "reproduced", True)
    if procedure and printed == rounded_like(printed, procedure[0]):
        return judged(
            id, printed, exact, "method", True, f"The exact value is {right}; {procedure[1]} gives {printed}."
        )
    longer = rounded_like(printed, exact, more=1)
    if abs(Decimal(longer) - Decimal(printed)) == Decimal(5).scaleb(-len(longer.partition(".")[2])):
        note = f"The exact value rounds to {right}. Rounded first to {longer}, it is a tie that can go to {printed}."
        return judged(id, printed, exact, "rounding", True, note)
    note = f"It is {abs(float(printed) - float(exact)):.1e} from the exact {right}"
    return judged(
        id, printed, exact, "unexplained", True, note + (f", and {procedure[1]} misses it too." if procedure else ".")
    )


def _worst(points: Sequence[Point], formula: Formula, truth: Formula) -> tuple[float, Num, Num, Point]:
    """The greatest relative difference, both values there, and the point. Differences within AGREEMENT tie."""
    found = []
    for point in points:
        expected = evaluate(truth, point)
        expected = expected if isinstance(expected, tuple) else (expected,)
        try:
            values = evaluate(formula, point)
        except (NotConverged, ZeroDivisionError):
            values = (math.nan,) * len(expected)
        for value, right in zip(values if isinstance(values, tuple) else (values,), expected, strict=True):
            miss = float(abs(value - right) / abs(right))
            # Rounded, so that the last bits can't choose between points that are equally wrong.
            miss = math.inf if math.isnan(miss) else max(float(f"{miss:.5g}"), AGREEMENT)
            found.append((miss, mp.re(value), mp.re(right), point))
    return max(found, key=lambda entry: entry[0])


def holds(points: Sequence[Point], formula: Formula, truth: Formula) -> bool:
    return _worst(points, formula, truth)[0] <= AGREEMENT


def equation(
    id: str, points: Sequence[Point], printed: Formula, truth: Formula, repair: Repair | None = None, note: str = ""
) -> Row:
    """Judge a formula against an independent route. Either may return a tuple of several quantities."""
    miss, value, right, point = _worst(points, printed, truth)
    at = point_text(point)
    value = "no value" if mp.isnan(value) else value
    if miss <= AGREEMENT or repair is None:
        return judged(id, value, right, "reproduced", miss <= AGREEMENT, note, at=at)
    mended = holds(repair.points or points, repair.formula or printed, truth)
    shown = repair.shown or ((printed, repair.formula) if repair.formula else None)
    before, after = compared(*shown) if shown else ("", "")
    return judged(id, value, right, repair.verdict, mended, repair.note, at=at, printed_form=before, correction=after)
