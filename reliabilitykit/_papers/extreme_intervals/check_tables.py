"""The 420 cells of Tables 1 to 6 and the worked numbers, against the exact quantile and the paper's procedure."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

from ..._families.extremes import Maximum, Minimum
from ..notation import Num
from ..rows import Row, judged, number, printed_numbers
from . import formulas

#: Each table's parent distribution. The odd ones are of the minimum, and the even ones of the maximum.
PARENTS = {table: "uniform()" if table in (3, 4) else "LogLogistic(alpha=1, beta=1)" for table in range(1, 7)}


def cell_id(table: int, n: Any, p: Any) -> str:
    return f"table-{table}/n={int(n)}/p={float(p):.15g}"


def _exact(table: int, n: int, p: Num) -> Num:
    u = 1 - (1 - p) ** (mp.one / n) if table % 2 else p ** (mp.one / n)
    return u if table in (3, 4) else formulas.transform(u)


def _procedure(printed: Any, table: int, n: int, p: str) -> tuple[Num, str] | None:
    if table in (5, 6):
        uniform = printed["tables"][str(table - 2)][str(n)][printed["p"].index(p)]
        return formulas.transform(mp.mpf(uniform)), f"transforming the rounded {uniform} of Table {table - 2}"
    if table in (3, 4):
        return None  # quoted from a dissertation, with no procedure

    def H(g: Num) -> Num:
        return 1 - (1 + g) ** -n if table == 1 else (g / (1 + g)) ** n

    step = "0.0001" if table == 1 else "0.01"
    value = formulas.from_grid(mp.mpf(p), _exact(table, n, mp.mpf(p)), mp.mpf(step), H)
    return value, f"interpolating on the paper's grid of {step}"


def _cell(printed: Any, id: str, table: int, n: int, p: str, value: str) -> Row:
    exact = _exact(table, n, mp.mpf(p))
    ours = (Minimum if table % 2 else Maximum)(PARENTS[table], n).ppf(float(p))
    if abs(ours / exact - 1) > 1e-12:
        return judged(id, value, ours, "unexplained", True, "The library's quantile differs from the closed form.")
    return number(id, value, exact, _procedure(printed, table, n, p))


def rows() -> Iterator[Row]:
    printed = printed_numbers(__package__)
    cells = {
        (int(table), int(n), p): value
        for table, lines in printed["tables"].items()
        for n, line in lines.items()
        for p, value in zip(printed["p"], line, strict=True)
    }
    for key, value in cells.items():
        yield _cell(printed, cell_id(*key), *key, value)
    for name, case in printed["examples"].items():
        yield _cell(printed, f"example/{name}", case["table"], case["n"], case["p"], case["value"])

    gaps = {
        key: abs(float(value) / float(cells[key[0] - 4, *key[1:]]) - 1) for key, value in cells.items() if key[0] > 4
    }
    worst = max(gaps, key=lambda key: gaps[key])
    note = f"Rounding is indeed the cause, but it is not slight near u = 1: Table {worst[0]} is {gaps[worst]:.2%} off."
    close = max(gap for key, gap in gaps.items() if key[0] == 6 and key[1] <= 5) < 0.002
    at = f"n={worst[1]}, p={worst[2]}"
    yield judged(
        "claim/tables-agree",
        cells[worst],
        cells[worst[0] - 4, *worst[1:]],
        "conditional",
        close and gaps[worst] > 0.01,
        note,
        at=at,
    )

    def ordered(table: int, p: str) -> bool:
        column = [_exact(table, n, mp.mpf(p)) for n in range(1, 101)]
        return column == sorted(column, reverse=table == 1)

    evidence = all(ordered(table, p) for table in (1, 2) for p in printed["p"])
    yield judged("claim/monotone-in-n", "monotone", "monotone" if evidence else "not monotone", "reproduced", evidence)
