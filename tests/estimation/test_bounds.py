"""Each part of a confidence bound, against a value from another route."""

import numpy as np
import pytest
from scipy import optimize, special, stats
from support import close

import reliabilitykit as rk
from reliabilitykit._estimation import draws
from reliabilitykit._estimation.fitting import Fit
from reliabilitykit._estimation.pairs import PairedErrors
from reliabilitykit._estimation.sample import Sample


def index_of(result):
    """The reliability index at the bound."""
    return -special.ndtri(result.failure_probability_bound)


def noncentral_t_index(margins, confidence=0.95):
    """The exact lower bound on mean / sd of normal values."""
    n = margins.size
    t = margins.mean() / margins.std(ddof=1) * n**0.5
    return optimize.brentq(lambda k: stats.nct.cdf(t, n - 1, k * n**0.5) - confidence, 0, t / n**0.5)


def test_a_measured_stress_against_a_fixed_strength_has_the_noncentral_t_bound():
    y = np.random.default_rng(3).normal(10, 1, 12)
    result = rk.estimate(strength=13, stress=y, family="normal")
    assert index_of(result) == pytest.approx(noncentral_t_index(13 - y), abs=0.03)


def test_two_normal_samples_have_the_bound_of_their_classical_pivots():
    rng = np.random.default_rng(4)
    x, y = rng.normal(14, 0.7, 25), rng.normal(10, 1, 8)

    def plausible(values):
        variance = values.var() * values.size / rng.chisquare(values.size - 1, 10**6)
        return rng.normal(values.mean(), np.sqrt(variance / values.size)), variance

    (mean_x, variance_x), (mean_y, variance_y) = plausible(x), plausible(y)
    expected = np.quantile((mean_x - mean_y) / np.sqrt(variance_x + variance_y), 0.05)
    assert index_of(rk.estimate(strength=x, stress=y, family="normal")) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize("rho", [0.9, 0.6, -0.6])
def test_normal_pairs_have_about_the_bound_of_their_differences(rho):
    """The differences of normal pairs are normal, so how far their bound lies below their estimate is known."""
    rng, drops = np.random.default_rng(5), []
    for _ in range(5):
        x, y = rng.multivariate_normal([3 * (2 - 2 * rho) ** 0.5, 0], [[1, rho], [rho, 1]], 200).T
        result = rk.estimate(strength=x, stress=y, family="normal", copula=rk.Gaussian)
        exact_drop = (x - y).mean() / (x - y).std() - noncentral_t_index(x - y)
        drops.append((result.reliability_index - index_of(result)) / exact_drop)
    assert 0.95 < np.mean(drops) < 1.35  # Kendall's tau is less efficient than the differences


def test_the_bound_with_a_fitted_threshold_allows_for_every_plausible_threshold():
    x = 400 + 100 * np.random.default_rng(1).weibull(2.5, 40)
    options = {"strength": x, "stress": "norm(330, 15)", "family": "weibull"}
    result = rk.estimate(**options, strength_threshold="fit")

    def profile(threshold):
        return stats.weibull_min.logpdf(x, *stats.weibull_min.fit(x, floc=threshold)).sum()

    best = result.strength.distribution.kwds["loc"]
    lowest = optimize.brentq(lambda t: profile(best) - profile(t) - special.ndtri(0.95) ** 2 / 2, -500, best)
    at_best, at_lowest = (
        rk.estimate(**options, strength_threshold=t).failure_probability_bound for t in (best, lowest)
    )
    assert 100 * at_best < at_lowest <= result.failure_probability_bound < 30 * at_lowest
    assert result.strength.candidates[0].aic == close(6 - 2 * profile(best), 1e-7)


@pytest.mark.parametrize("confidence", [0.8, 0.99])
def test_the_empirical_bound_is_clopper_and_pearsons(confidence):
    x = np.arange(40.0)
    result = rk.estimate(strength=x, stress=2.5, family="empirical", confidence=confidence)
    expected = stats.binomtest(3, 40, alternative="less").proportion_ci(confidence).high
    assert (result.failure_probability, result.failure_probability_bound) == close((3 / 40, expected), 1e-9)
    assert result.lower_bound == close(1 - expected, 1e-9)


def test_kaplan_meier_counts_run_outs_as_at_risk():
    data = stats.CensoredData(uncensored=[1, 3, 3, 6, 9], right=[2, 3, 7, 10, 10])
    points, before, after = Sample.of("strength", data).steps()
    curve = stats.ecdf(data).cdf
    assert points.tolist() == [1, 3, 6, 9]
    assert (before, after) == (pytest.approx(curve.evaluate(points - 0.5)), pytest.approx(curve.evaluate(points)))


@pytest.mark.parametrize("limit", [np.inf, 1.0])
def test_a_fit_is_rejected_just_when_the_values_contradict_it(limit):
    def rejected(values):
        data = stats.CensoredData.right_censored(np.minimum(values, limit), values > limit)
        return rk.estimate(strength=data, stress=-5, family="normal").strength.candidates[0].rejected

    levels = (np.arange(300) + 0.5) / 300
    assert not rejected(special.ndtri(levels))
    assert rejected(stats.lognorm.ppf(levels, 1.5) / 3)


def test_the_worst_family_is_sought_on_the_stress_side_too():
    data = {"strength": 115, "stress": stats.norm(100, 3).ppf(np.linspace(0.02, 0.98, 20))}
    result = rk.estimate(**data)
    best = result.stress.candidates[0].aic
    own = {one.aic: rk.estimate(**data, family=one.family) for one in result.stress.candidates if one.aic <= best + 7}
    assert result.failure_probability_bound == max(one.failure_probability_bound for one in own.values())
    failures = [one.failure_probability for aic, one in own.items() if aic <= best + 2]
    assert result.failure_probability_range == close((min(failures), max(failures)))


@pytest.mark.parametrize("limit", [np.inf, -1.0])
def test_a_large_sample_has_the_bound_of_its_profile_likelihood(limit):
    x = stats.gumbel_l.rvs(size=8000, random_state=6)
    seen, run_outs = x[x < limit], np.full((x >= limit).sum(), limit)
    result = rk.estimate(strength=stats.CensoredData(seen, right=run_outs), stress=-6, family="gumbel_l")

    def profile(standard_stress):
        def cost(scale):
            one = stats.gumbel_l(-6 - standard_stress * scale, scale)
            return -one.logpdf(seen).sum() - one.logsf(run_outs).sum()

        return optimize.minimize_scalar(cost, bounds=(0.5, 2), options={"xatol": 1e-9}).fun

    best, bound = stats.gumbel_l.ppf([result.failure_probability, result.failure_probability_bound])
    expected = optimize.brentq(lambda t: profile(t) - profile(best) - special.ndtri(0.95) ** 2 / 2, best, best + 1)
    assert bound - best == close(expected - best, 0.02)


def test_each_caution_is_given_just_when_it_applies():
    def cautions(values, stress):
        return " ".join(rk.estimate(strength=values, stress=stress, family="normal").cautions)

    normal = special.ndtri((np.arange(100) + 0.5) / 100)
    assert cautions(normal, -1) == ""
    assert "extrapolation" in cautions(normal, -3) and "does not fit" not in cautions(normal, -3)
    assert "norm does not fit the strength" in cautions(np.exp(2 * normal), 1)


@pytest.mark.parametrize(
    "copula", [rk.Clayton.from_tau(0.75), rk.Gumbel.from_tau(0.6), rk.Frank.from_tau(-0.5)], ids=str
)
def test_the_errors_of_pairs_are_those_of_simulated_samples(copula):
    z = special.ndtri(copula.rvs((1500, 45), random_state=1))
    taus = [stats.kendalltau(*sample.T).statistic for sample in z]
    fit = Fit("norm", Sample.of("strength", z[0, :, 0]), 0.0, centre=0.0, spread=1.0)
    plausible, strength, stress = PairedErrors((fit, fit), copula, 45).drawn(draws.scores(11, seed=0))
    assert 0.97 < np.arctanh(plausible.tau).std() / np.arctanh(taus).std() < 1.12
    for column, estimates in enumerate((z.mean(axis=1), z.std(axis=1))):
        ours = np.corrcoef(strength[:, column], stress[:, column])[0, 1]
        assert ours == pytest.approx(np.corrcoef(estimates.T)[0, 1], abs=0.06)
