import numpy as np
import oracle
import pytest
from mpmath import mp
from support import close, reference

from reliabilitykit import LogisticSum


@pytest.mark.parametrize("case", reference("sums"), ids=lambda case: case["kind"])
def test_reference(case):
    one = LogisticSum(case["mu"], case["sigma"], case["weights"])
    for method in {"pdf", "cdf", "sf"} & set(case):
        assert getattr(one, method)(case["x"]) == close(float(case[method]))


@pytest.mark.parametrize("x", [0.01, 2, 30, 240, 600])
def test_two_equal_terms_have_an_elementary_tail(x):
    with mp.workdps(40):
        expected = (mp.exp(x) * (mp.mpf(x) - 1) + 1) / mp.expm1(x) ** 2
    assert LogisticSum([0, 0], [1, 1]).sf(x) == close(float(expected))


@pytest.mark.parametrize(("scale", "x"), [(1e-7, 200), (0.03, 1), (0.5, 90), (1 + 1e-9, 220), (8.8, 21.4), (1e4, 2e6)])
def test_against_a_convolution(scale, x):
    expected = oracle.probability(oracle.Variable("logistic", loc=x), oracle.Variable("logistic", scale=scale))
    assert LogisticSum([0, 0], [1, scale], [-1, 1]).sf(x) == close(expected)


@pytest.mark.parametrize(("terms", "seed"), [(3, 0), (12, 1), (200, 2)])
def test_many_terms_against_fourier_inversion(terms, seed):
    scales = 10 ** np.random.default_rng(seed).uniform(-2, 0, terms)
    one = LogisticSum(np.zeros(terms), scales)
    x = 3 * one.std()

    def integrand(t):
        y = np.pi * scales * float(t)
        return mp.sin(t * x) / t * np.prod(y / np.sinh(y))

    assert one.sf(x) == close(0.5 - float(mp.quad(integrand, np.linspace(0, 40 / one.std(), 30))) / np.pi)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(([0, 1], [1]), "one entry"), (([0], [0]), "sigma"), (([0, 1], [1, 1], [0, 0]), "zero"), (([], []), "one term")],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        LogisticSum(*arguments)
