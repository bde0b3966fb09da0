import oracle
import pytest
from scipy import stats
from support import close

import reliabilitykit as rk

FAMILIES = [rk.FGM, rk.Gaussian, rk.Clayton, rk.Frank, rk.Gumbel]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("side", [0, 1])
def test_samples_have_uniform_margins_and_the_asked_tau(family, side):
    tau = {rk.FGM: (-0.2, 0.2), rk.Gumbel: (0.1, 0.7)}.get(family, (-0.5, 0.7))[side]
    copula = family.from_tau(tau)
    u = copula.rvs(20_000, random_state=0)
    assert copula.tau == close(tau)
    assert stats.kendalltau(*u.T).statistic == pytest.approx(tau, abs=0.02)  # four standard errors
    assert min(stats.kstest(column, "uniform").pvalue for column in u.T) > 1e-3


@pytest.mark.parametrize(
    ("name", "theta"), [("FGM", 1), ("FGM", -0.6), ("Clayton", 3), ("Frank", -8), ("Frank", 12), ("Gumbel", 2.5)]
)
def test_a_small_probability_against_the_copulas_own_cdf(name, theta):
    strength, stress = oracle.Variable("weibull_min", 14, scale=60), oracle.Variable("logistic", loc=9, scale=0.7)
    result = rk.stress_strength(strength=strength.frozen, stress=stress.frozen, copula=f"{name}({theta})")
    assert result.failure_probability == close(oracle.dependent_failure(strength, stress, name, theta))


@pytest.mark.parametrize("rho", [-0.999, 0.3, 0.999999])
@pytest.mark.parametrize("index", [2, 33])
def test_gaussian_quadrature_against_the_bivariate_normal(rho, index):
    pair = {
        "strength": stats.norm(index * (5 - 4 * rho) ** 0.5),
        "stress": stats.norm(0, 2),
        "copula": rk.Gaussian(rho),
    }
    for method in ("auto", "quadrature"):
        assert rk.stress_strength(**pair, method=method).failure_probability == close(stats.norm.sf(index))


@pytest.mark.parametrize(
    "text", ["FGM(1.1)", "Gaussian(1)", "Clayton(-1)", "Frank(nan)", "Gumbel(0.9)", "FGM.from_tau(0.3)"]
)
def test_a_parameter_out_of_range_is_named(text):
    with pytest.raises(ValueError, match=r"^copula: .*'s (theta|rho|tau) must be in"):
        rk.stress_strength(strength="norm()", stress="norm()", copula=text)
