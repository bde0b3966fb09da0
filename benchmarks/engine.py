"""`stress_strength`, beside `quad` and `reliability`: each one's time, and its accuracy."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from measure import alone, reference, report, seconds
from mpmath import mp
from reliability import Distributions, Other_functions
from scipy import integrate, stats

import reliabilitykit as rk

#: The failure probability of a Weibull strength with scale 520 and this shape, against lognorm(0.1, scale=median).
Route = Callable[[float, float], float]


def by_mpmath(shape: float, median: float) -> float:
    with mp.workdps(30):
        return float(
            mp.quad(lambda z: -mp.expm1(-((median * mp.exp(z / 10) / 520) ** shape)) * mp.npdf(z), range(-14, 17, 2))
        )


def by_us(shape: Any, median: Any) -> Any:
    return rk.stress_strength(
        strength=stats.weibull_min(shape, scale=520), stress=stats.lognorm(0.1, scale=median)
    ).failure_probability


def by_quad(shape: float, median: float) -> float:
    strength, stress = stats.weibull_min(shape, scale=520), stats.lognorm(0.1, scale=median)
    # From 0 to infinity, at its default tolerances, quad misses the small probabilities altogether.
    ends = stress.ppf(1e-18), stress.isf(1e-18)
    return integrate.quad(lambda x: strength.cdf(x) * stress.pdf(x), *ends, epsabs=0, epsrel=1e-10)[0]


def by_reliability(shape: float, median: float) -> float:
    strength = Distributions.Weibull_Distribution(alpha=520, beta=shape)
    stress = Distributions.Lognormal_Distribution(mu=np.log(median), sigma=0.1)
    return Other_functions.stress_strength(stress, strength, show_plot=False, print_results=False, warn=False)


def accuracy() -> None:
    for name in ("pairs", "dependent", "families"):
        errors, honest = [], True
        for case, method in ((case, method) for case in reference(name) for method in ("auto", "quadrature")):
            result = rk.stress_strength(
                strength=case["strength"], stress=case["stress"], copula=case.get("copula"), method=method
            )
            key = min(("reliability", "failure_probability"), key=lambda key: float(case[key]))
            errors.append(abs(getattr(result, key) / float(case[key]) - 1))
            honest &= errors[-1] * float(case[key]) <= result.error
        report(
            f"{len(errors) // 2} reference {name}", f"worst relative error {max(errors):.0e}; within `error`: {honest}"
        )


def sweep() -> None:
    rng = np.random.default_rng(0)
    shapes, medians = rng.uniform(8, 30, 10_000), rng.uniform(150, 400, 10_000)
    few = list(zip(shapes[:20], medians[:20], strict=True))
    exact = np.array([by_mpmath(*case) for case in few])
    ours = seconds(lambda: by_us(shapes, medians)) / shapes.size
    error = np.abs(by_us(shapes, medians)[:20] / exact - 1).max()
    report("10,000 Weibull-lognormal cases", f"{1e6 * ours:.0f} µs a case; error {error:.0e}")

    def peer(name: str, route: Route) -> None:
        taken = seconds(lambda: [route(*case) for case in few], 3) / len(few)
        error = np.abs([route(*case) for case in few] / exact - 1).max()
        report(f"against {name}", f"{taken / ours:,.1f} times as fast; its error {error:.0e}")

    for name, route in (("`quad`", by_quad), ("`reliability`", by_reliability)):
        peer(name, route)
    report(
        "one pair alone, against `quad`",
        f"{seconds(lambda: by_quad(12, 300), 20) / seconds(lambda: by_us(12, 300), 20):.1f} times as fast",
    )
    for family in (stats.skewnorm, stats.exponnorm):

        def new_shapes(family: stats.rv_continuous = family) -> None:  # fresh ones each time, or their tables are kept
            rk.stress_strength(strength=stats.norm(12), stress=family(rng.uniform(0.3, 5, 200)))

        report(f"200 shapes of `{family.name}`", f"{seconds(new_shapes) / 200 / ours:.0f} of those cases a case")


def large() -> None:
    call = "rk.stress_strength(strength=stats.weibull_min(shape, scale=520), stress=stats.lognorm(0.1, scale=300))"
    small, big = (alone(f"shape = np.linspace(8, 30, {count})", call) for count in (10**5, 10**6))
    report("10⁶ cases", f"{big[1]:.0f} MB; {big[0] / small[0]:.1f} times the time of 10⁵")
    rng = np.random.default_rng(0)
    theta, (phi, psi, other) = rng.uniform(-5, 30, 10**6), rng.uniform(0.5, 2, (3, 10**6))
    ours = seconds(lambda: rk.stress_strength(strength=rk.McGill(theta, phi, psi), stress=rk.Laplace(0, other)))
    report(
        "10⁶ two-piece closed forms",
        f"{ours / seconds(lambda: stats.laplace.cdf(theta)):.1f} times the time of `laplace.cdf`",
    )


if __name__ == "__main__":
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", integrate.IntegrationWarning)
        accuracy()
        sweep()
        large()
