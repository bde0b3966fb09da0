"""`table(...)`: the paper's cells by default, and the reader's with keywords."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats
from support import close

from reliabilitykit.papers import extreme_intervals, fgm_copula, laplace, ledger, logistic_sums


@pytest.mark.parametrize(
    ("paper", "module", "last"), [("extreme-intervals", extreme_intervals, 6), ("logistic-sums", logistic_sums, 4)]
)
def test_by_default_the_tables_are_the_ledgers_cells(paper, module, last):
    cells = pd.concat([module.table(number) for number in range(1, last + 1)])
    rows = [row for row in ledger.record(paper) if row.id.startswith("table-")]
    assert cells[["id", "printed", "verdict"]].values.tolist() == [[row.id, row.printed, row.verdict] for row in rows]
    assert cells.computed.tolist() == close([float(row.computed or row.printed) for row in rows])


def test_the_extremes_of_another_distribution():
    cells = extreme_intervals.table(5, distribution=stats.expon(scale=3), n_values=[2, 10**12], p_values=0.5)
    assert cells.computed.tolist() == close([3 * math.log(2) / 2, 3 * math.log(2) / 1e12])
    assert cells.via_uniform.tolist() == [close(-3 * math.log1p(-0.29289)), 0]
    assert cells[["printed", "verdict"]].isna().all(axis=None)
    assert extreme_intervals.table(4, n_values=10**15, p_values=0.5).complement.item() == close(math.log(2) / 1e15)
    assert extreme_intervals.moments("expon()", [4]).iloc[0].tolist() == close(
        [4, 1 / 4, 1 / 16, 25 / 12, 205 / 144], 1e-8
    )


def test_a_published_value_stays_beside_its_own_case_alone():
    cells = logistic_sums.table(2, weights=[1, 1, 1, 2], draws=100).set_index("column")
    assert cells.printed["exact"].fillna("").tolist() == ["0.43793", "0.72093", ""]
    assert cells.printed["variance"].isna().all()
    assert logistic_sums.table(1, variables=[[-1.5, 2], [0, 1]]).printed.fillna("").tolist() == ["-1.5", "2", "", ""]


def test_a_comparison_of_sums_keeps_a_small_probability():
    cells = logistic_sums.table(2, variables=[[0, 1], [60, 1], [0, 50]], events=["X3 < X1"], seed=0, repetitions=2)
    assert cells.simulated.notna().tolist() == [False, False, True, True]
    with pytest.warns(UserWarning, match="approximation"):
        exact = logistic_sums.table(2, variables=[[0, 1], [60, 1]], events="X1 < X2").iloc[0]
    assert exact.complement == close((59 * math.exp(60) + 1) / math.expm1(60) ** 2)
    assert math.isnan(logistic_sums.pocket_formula([0, 1], [1, 50], [1, -1])[0])  # v2 is outside the fit


def test_the_laplace_table_takes_a_pair_in_any_form():
    by_text = laplace.table(strength="Laplace(4, 1)", stress={"family": "Laplace", "theta": 0, "phi": 1}, draws=1)
    by_parts = laplace.table("laplace", {"theta": 4, "phi": 1}, {"theta": 0, "phi": 1}, draws=1)
    assert by_text.equals(by_parts)
    row = by_text.iloc[0]
    assert (row.as_printed_remark, row.corrected_complement) == ("0/0", close(1.5 * math.exp(-4)))  # (2 + d) e^-d / 4
    assert laplace.table(draws=1).strength.str.split("(").str[0].nunique() == 15


def test_the_copula_tables():
    exponentials = fgm_copula.table("corollary_1", theta1=1, phi1=1, theta2=3, phi2=1, thetas=[1], draws=1)
    shift = 2 / 5 + 1 / 7 - 2 / 8 - 1 / 4
    assert exponentials.by_series.tolist() == close([3 / 4, 3 / 4 + shift])
    assert exponentials.quadrature.tolist() == close([3 / 4, 3 / 4 + shift])
    integral = fgm_copula.table("integral", points=[[3, 2, 1, 1, 1]]).iloc[0]
    assert integral[["integral", "h_function", "series"]].tolist() == close([2 / 27] * 3)
    assert math.isnan(integral.other_expansion)
    normal = fgm_copula.table(
        "dependence", strength="norm(6)", stress="norm()", copulas=["gaussian", "FGM"], taus=[1 / 3]
    )
    assert normal.iloc[0].tolist() == [1 / 3, close(special.ndtr(-6)), pytest.approx(np.nan, nan_ok=True)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: extreme_intervals.table(7), "from 1 to 6"),
        (lambda: extreme_intervals.table(1, p_values=[1.5]), "p_values must be in"),
        (lambda: extreme_intervals.table(1, distribution="norm([1, 2])"), "one distribution"),
        (lambda: logistic_sums.table(2, events=["X1 < X9"]), "X1 to X4"),
        (lambda: logistic_sums.table(2, weights=[1, 2]), "each of the 4 variables"),
        (lambda: laplace.table("McGil"), "did you mean 'McGill'"),
        (lambda: laplace.table("McGill", "norm()"), r"strength must be McGill\("),
        (lambda: fgm_copula.table("theorem_3"), "unknown table"),
        (lambda: fgm_copula.table("theorem_1", alpha=2), "did you mean 'alpha1'"),
        (lambda: fgm_copula.table("theorem_2", p=-1), "loses that mass"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
