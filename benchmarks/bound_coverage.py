"""How often the 95% lower bound lies below the true reliability, over seeded simulated studies.

python benchmarks/bound_coverage.py [STUDIES] [WORD]     WORD picks the designs whose name holds it
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy import stats

import reliabilitykit as rk

CORE = ("normal", "lognormal", "weibull")
OTHERS = ("gumbel", "gamma", "logistic", "log-logistic", "laplace")


def pair(family: str, failure: float, copula: object = None) -> tuple:
    """A strength with 8% scatter and a stress with 15%, set apart so that they fail with this probability."""

    def member(mean: float, cov: float) -> object:
        if family == "log-logistic":
            return stats.fisk(1.8 / cov, scale=mean)
        return rk.from_moments(family, mean=mean, cov=cov)

    stress = member(100, 0.15)
    factor = rk.strength_factor(strength=member(100, 0.08), stress=stress, failure_probability=failure, copula=copula)
    return member(100 * factor, 0.08), stress


def coverage(design: tuple, studies: int) -> float:
    kind, family, detail, n, failure = design
    warnings.simplefilter("ignore", rk.AccuracyWarning)
    copula = rk.parse(detail) if kind == "paired" else None
    strength, stress = pair(family, failure, copula)
    rng, covered, done = np.random.default_rng([n, len(family), int(1 / failure)]), 0, 0
    while done < studies:
        u = copula.rvs(n, rng) if copula else rng.random((n, 2))
        x, y = strength.ppf(u[:, 0]), stress.ppf(u[:, 1])
        options: dict = {"family": {"empirical": "empirical", "chosen by AIC": None}.get(kind, family)}
        if kind == "censored":
            limit = strength.ppf(0.7)
            x = stats.CensoredData.right_censored(np.minimum(x, limit), x > limit)
        if kind == "threshold":
            options["strength_threshold"] = "fit"
        try:
            result = rk.estimate(strength=x, stress=y, copula=copula and type(copula), seed=done, **options)
        except ValueError:  # refused, as too few failures or a tau outside the family's range are: no bound was given
            continue
        covered, done = covered + (result.failure_probability_bound >= failure), done + 1
    return covered / studies


def main() -> None:
    studies, word = int(sys.argv[1]) if len(sys.argv) > 1 else 1000, "".join(sys.argv[2:])
    kinds = [("complete", family, "") for family in CORE + OTHERS]
    kinds += [("censored", family, "top 30% of strengths") for family in (*CORE, "gamma")]
    kinds += [("paired", "normal", "Gaussian.from_tau(0.5)"), ("paired", "normal", "Gaussian.from_tau(-0.5)")]
    kinds += [("paired", "weibull", "Clayton.from_tau(0.4)"), ("threshold", "weibull", ""), ("empirical", "normal", "")]
    kinds += [("paired", "normal", "Frank.from_tau(-0.4)"), ("paired", "lognormal", "Gumbel.from_tau(0.4)")]
    kinds += [("chosen by AIC", "weibull", "")]
    cells = [(n, failure) for n in (10, 30) for failure in (0.1, 1e-4)]
    print(f"{studies} studies a cell; standard error {100 * np.sqrt(0.05 * 0.95 / studies):.1f} points\n")
    print("| Data |", " | ".join(f"n = {n}, R = {1 - failure:g}" for n, failure in cells), "|\n|" + "---|" * 5)
    with ProcessPoolExecutor() as pool:
        for kind in kinds:
            name = ", ".join(filter(None, kind))
            if word in name:
                shares = pool.map(partial(coverage, studies=studies), [(*kind, *cell) for cell in cells])
                print(f"| {name} |", " | ".join(f"{share:.1%}" for share in shares), "|", flush=True)


if __name__ == "__main__":
    main()
