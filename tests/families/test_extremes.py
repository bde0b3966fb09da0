import numpy as np
import pytest
from scipy import special, stats
from support import close

import reliabilitykit as rk

P = np.array([1e-200, 1e-15, 0.01, 0.5])


@pytest.mark.parametrize("n", [1, 7, 1e6, 1e12])
def test_weibull_minima_and_gumbel_maxima_stay_in_their_families(n):
    for ours, known in (
        (rk.Minimum(stats.weibull_min(3, scale=9), n), stats.weibull_min(3, scale=9 * n ** (-1 / 3))),
        (rk.Maximum(stats.gumbel_r(20, 2), n), stats.gumbel_r(20 + 2 * np.log(n), 2)),
    ):
        assert (ours.cdf(known.ppf(P)), ours.sf(known.isf(P))) == (close(P), close(P))
        assert (ours.ppf(P), ours.isf(P)) == (close(known.ppf(P)), close(known.isf(P)))
        assert ours.pdf(known.isf(P)) == close(known.pdf(known.isf(P)))
        assert (ours.mean(), ours.var()) == close(known.stats(), rel=1e-9)


@pytest.mark.parametrize(("alpha", "n"), [(1, 3), (0.6, 2), (2.5, 1), (1.01, 1), (0.5, 100)])
def test_the_mean_of_a_log_logistic_minimum_is_a_beta_function(alpha, n):
    assert rk.Minimum(rk.LogLogistic(alpha, 1), n).mean() == close(n * special.beta(1 + 1 / alpha, n - 1 / alpha), 1e-9)


def test_a_maximum_next_to_the_upper_end_keeps_its_variance():
    n = 1e12  # the greatest of n uniform values is beta(n, 1)
    assert rk.Maximum("uniform()", n).var() == close(n / ((n + 1) ** 2 * (n + 2)))


def test_a_missing_moment_is_never_a_large_number():
    parent = rk.LogLogistic(1, 1)
    assert rk.Minimum(parent, [1, 2, 3]).var() == close([np.inf, np.inf, 0.75])
    assert rk.Maximum(parent, 4).mean() == rk.Maximum("cauchy()", 3).mean() == np.inf
    assert rk.Minimum("t(1)", 3).mean() == -np.inf
    with pytest.warns(rk.AccuracyWarning, match="moment"):
        rk.Maximum(stats.nct(1, 0.5), 3).mean()


@pytest.mark.parametrize("n", [0, 2.5, np.inf, np.nan])
def test_n_must_be_a_count(n):
    with pytest.raises(ValueError, match="n must be a whole number"):
        rk.Minimum("norm()", n)
