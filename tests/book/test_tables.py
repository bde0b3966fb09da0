"""What the book's tables say to the eye."""

import math
import re

import pytest

from reliabilitykit import book
from reliabilitykit.papers import extreme_intervals, laplace, logistic_sums


def laplace_rows(strength, stress):
    table = book.laplace.routes(laplace.table(strength=strength, stress=stress, draws=10))
    return [dict(zip(table.header, map(str, row), strict=True)) for row in table.rows]


@pytest.mark.parametrize("centres", [(500, 300), (400, 200), (300, 100), (900, 700), (2, 0.5)])
def test_a_value_that_is_marked_wrong_never_reads_as_the_right_one(centres):
    strength, stress = centres
    rows = laplace_rows(f"HollaBhattacharya({strength}, 0.05, 0.3)", f"HollaBhattacharya({stress}, 0.1, 0.5)")
    assert [row for row in rows if row["Printed"] == f"{row['Quadrature']} ✗"] == []
    assert [row for row in rows if row["Printed"] != row["Quadrature"] and "✗" not in row["Printed"]] == []
    assert all(row["Corrected"] == row["Quadrature"] for row in rows)


def test_at_equal_scales_the_laplace_table_gives_the_limit():
    row, _ = laplace_rows("Laplace(4, 1)", "Laplace(0, 1)")
    assert (row["Printed"], row["Corrected"]) == ("0/0", f"{1 - 1.5 * math.exp(-4):.8f}")  # (2 + d) exp(-d) / 4


@pytest.mark.parametrize("scale", [1e-3, 0.05, 1, 1e7])
@pytest.mark.parametrize("number", [1, 2, 5, 6])
def test_a_table_has_one_format_in_which_every_value_has_its_digits(number, scale):
    distribution = f"weibull_min(c=2, scale={scale})"
    table = book.extreme_intervals.quantiles(extreme_intervals.table(number, distribution=distribution), distribution)
    cells = [cell for row in table.rows for cell in row[2:]]
    assert len({"e" in cell for cell in cells}) == 1
    assert min(len(re.sub(r"e.*|\.", "", cell).lstrip("0")) for cell in cells) >= 4


def test_a_published_value_stays_beside_its_own_case_alone():
    cells = logistic_sums.table(2, weights=[1, 1, 1, 2], draws=100, repetitions=2)
    rows = book.logistic_sums.events(2, cells, 100, 2).rows
    assert [row[3] for row in rows if row[0]] == ["0.43793", "0.72093", ""]
    assert {row[3] for row in rows if "variance" in row[1]} == {""}
