"""The 420 cells of Tables 1 to 6 and the worked numbers, against the exact quantile and the paper's procedure."""

from collections.abc import Iterator

from mpmath import mp

from ...._families.extremes import Maximum, Minimum
from ...audit import AnyCheck, Check, Judgement, judge_number
from ...forms import Form
from ...notation import Num
from .. import _formulas as f
from .._published import CELLS, EXAMPLES, LOG_LOGISTIC, P_VALUES, UNIFORM, cell_id, is_of_maximum, is_uniform


def _procedure(table: int, n: int, p: float, exact: Num) -> tuple[Num, str]:
    if table in (5, 6):
        uniform = CELLS[table - 2, n, p]
        return f.transform(mp.mpf(uniform)), f"transforming the rounded {uniform} of Table {table - 2}"

    def H(g: Num) -> Num:
        F = g if is_uniform(table) else g / (1 + g)
        return F**n if is_of_maximum(table) else 1 - (1 - F) ** n

    # The uniform tables are quoted from a dissertation. The paper's finer grid gives all of their 140 cells.
    step = "0.01" if table == 2 else "0.0001"
    return f.from_grid(mp.mpf(str(p)), exact, mp.mpf(step), H), f"interpolating on the paper's grid of {step}"


def _cell(id: str, table: int, n: int, p: float, digits: str) -> Check[str]:
    largest, parent = is_of_maximum(table), UNIFORM if is_uniform(table) else LOG_LOGISTIC

    def judge(printed: str) -> Judgement:
        exact = (f.uniform_quantile if is_uniform(table) else f.unit_quantile)(largest, n, mp.mpf(str(p)))
        ours = float((Maximum if largest else Minimum)(parent, n).ppf(p))
        if abs(ours / exact - 1) > 1e-12:
            return Judgement(printed, ours, "unexplained", True, "The library's quantile differs from the closed form.")
        return judge_number(printed, exact, _procedure(table, n, p, exact))

    family = "Uniform" if is_uniform(table) else "Log-logistic"
    return Check(id, digits, judge, f"{family} {'maximum' if largest else 'minimum'} of {n}, the {p:g} quantile")


def _tables_agree() -> Check[str]:
    gaps = {
        (table, n, p): abs(float(value) / float(CELLS[table - 4, n, p]) - 1)
        for (table, n, p), value in CELLS.items()
        if table > 4
    }
    table, n, p = max(gaps, key=lambda cell: gaps[cell])

    def judge(printed: str) -> Judgement:
        direct = CELLS[table - 4, n, p]
        gap = abs(float(printed) / float(direct) - 1)
        close_for_few = max(gap for (table, n, _), gap in gaps.items() if table == 6 and n <= 5) < 0.002
        note = f"Rounding is indeed the cause, but it is not slight near u = 1: Table {table} is {gap:.2%} off."
        quantity = f"the quantile in Table {table}, and in Table {table - 4}"
        return Judgement(printed, direct, "conditional", close_for_few and gap > 0.01, note, f"n={n}, p={p}", quantity)

    subject = "Tables 5 and 6, that they are very close to Tables 1 and 2"
    return Check("claim/tables-agree", CELLS[table, n, p], judge, subject, "u far from 1, as for n ≤ 5")


def _judge_monotone(form: Form) -> Judgement:
    def ordered(largest: bool, p: float) -> bool:
        column = [form.right(largest, n, mp.mpf(p)) for n in range(1, 101)]
        return column == sorted(column, reverse=not largest)

    shown = all(ordered(largest, p) for largest in (False, True) for p in P_VALUES)
    return Judgement("monotone", "monotone" if shown else "not monotone", "reproduced", shown)


def checks() -> Iterator[AnyCheck]:
    for cell, digits in CELLS.items():
        yield _cell(cell_id(*cell), *cell, digits)
    for name, example in EXAMPLES.items():
        yield _cell(f"example/{name}", *example)
    yield _tables_agree()
    subject = "Log-logistic minimum and maximum, how the quantiles move as n grows"
    monotone = Form("claim/monotone-in-n", subject, f.unit_quantile, {})
    yield Check(monotone.id, monotone, _judge_monotone)
