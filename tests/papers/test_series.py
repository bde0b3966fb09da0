import numpy as np
import pytest
from mpmath import mp
from support import close

from reliabilitykit._papers.fgm_copula import distributions, h_function, theorem_1, theorem_2
from reliabilitykit._papers.logistic_sums.events import Event, simulate
from reliabilitykit._papers.notation import evaluate
from reliabilitykit._papers.rows import seeded
from reliabilitykit._papers.summation import EULER_TERMS, NotConverged, euler_sum, series

K = np.arange(EULER_TERMS)


def test_known_sums():
    assert series(lambda k: mp.mpf(-60) ** k / mp.factorial(k)) == close(mp.exp(-60))  # which cancels 52 digits
    assert euler_sum((-1.0) ** K * (K + 1)) == close(1 / 4)
    assert euler_sum(theorem_2.eq_33_terms(0, 1, 0.7, 0.4, 1.3, 0.2, 1.5)) == close(np.log(2))


def test_a_partial_sum_is_never_returned():
    for attempt in (
        lambda: series(lambda k: mp.mpf(-1) ** k / (k + 1)),
        lambda: euler_sum(1 / (K + 1.0)),
        lambda: euler_sum((-3.0) ** K),
    ):
        with pytest.raises(NotConverged):
            attempt()


@pytest.mark.parametrize(("b", "lam1"), [(3.0, 1.0), (0.3, 3.0), (0.5, 2.0), (1.5, 2.0), (1.0, 2.0)])
def test_series_12_converges_just_where_we_say(b, lam1):
    point = {"s": 3.0, "a": 1.0, "b": b, "lam": 2.0, "lam1": lam1}
    if h_function.eq_12_converges(**point):
        assert evaluate(h_function.eq_12, point) == close(evaluate(h_function.eq_10, point))
    else:
        with pytest.raises(NotConverged):
            evaluate(h_function.eq_12, point)


@pytest.mark.parametrize(
    "point",
    seeded("t1", 4, alpha1=(0.8, 6.0), beta1=(0.1, 5.0), gamma1=(0.8, 4.0), beta2=(0.1, 5.0), gamma2=(0.6, 4.0)),
)
def test_theorem_1_to_ten_decimals(point):
    ours = evaluate(theorem_1.eq_23, point), evaluate(theorem_1.eq_24, point)
    assert ours == pytest.approx(evaluate(distributions.quadrature_1, point), rel=0, abs=5e-11)


@pytest.mark.parametrize(
    "point", seeded("t2", 6, a1=(0.1, 4.0), b1=(0.1, 4.0), a2=(0.1, 4.0), b2=(0.1, 4.0), p=(-0.6, 3.0))
)
def test_theorem_2_to_ten_decimals(point):
    assert evaluate(theorem_2.by_series, point) == pytest.approx(
        evaluate(distributions.quadrature_2, point), rel=0, abs=5e-11
    )


def test_the_simulation_takes_a_repeated_variable_as_a_copy():
    events = [Event.read(text, 2) for text in ("X1 < X1", "X1 < X2")]
    shares = simulate(events, [[0, 1], [-1, 0.5]], [1, -2], 9_999, 20, seed=0).mean(axis=0)
    # -2 X2 is logistic(2, 1), and the difference of two unit logistics has an elementary cdf.
    assert shares == pytest.approx([0.5, 1 - (np.exp(2) + 1) / np.expm1(2) ** 2], abs=0.0045)  # four standard errors
