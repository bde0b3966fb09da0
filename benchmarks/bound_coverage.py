"""How often a 95% bound lies on the safe side of the truth, over seeded simulated studies.

python benchmarks/bound_coverage.py [WORD] [STUDIES]

WORD picks the rows whose name holds it. STUDIES replaces each row's own number.
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, stats

import reliabilitykit as rk

FAMILIES = ("normal", "lognormal", "weibull", "gumbel", "gumbel_l", "gamma", "logistic", "log-logistic", "laplace")
#: Distributions that are not among the families that we fit, by their mean and standard deviation.
STRANGERS = {
    "Student's t(4)": lambda mean, sd: stats.t(4, mean, sd / 2**0.5),
    "Student's t(10)": lambda mean, sd: stats.t(10, mean, sd * 0.8**0.5),
    "skew normal": lambda mean, sd: stats.skewnorm(-3, mean + 1.16 * sd, 1.53 * sd),
}


def member(family: str, mean: float, cov: float) -> Any:
    if family in STRANGERS:
        return STRANGERS[family](mean, cov * mean)
    if family == "exponential":
        return stats.expon(scale=mean)
    return (
        stats.fisk(1.8 / cov, scale=mean) if family == "log-logistic" else rk.from_moments(family, mean=mean, cov=cov)
    )


@dataclass(frozen=True)
class Design:
    """The strength has 8% scatter and the stress 15%. They are set apart so that they fail with this probability."""

    family: str
    n: int
    failure: float
    #: How it is fitted: "named" for the true family, None, or "empirical".
    fitted: str | None = "named"
    #: "measured", "known" or "fixed"; or "none" for an allowable with the proportion 1 - failure.
    stress: str = "measured"
    copula: str | None = None
    #: The share of the strengths that are seen to fail, and the width of the intervals to which they are known.
    seen: float = 1.0
    inspection: float = 0.0
    threshold: float | str = 0.0
    parts: int = 1
    #: Whether the strength is the stress, shifted. The dependence then matters most.
    alike: bool = False

    def truth(self) -> tuple[Any, Any]:
        strength, stress = member(self.family, 100, 0.08), member(self.family, 100, 0.15)
        weakest = rk.Minimum(strength, self.parts)
        if self.stress in ("fixed", "none"):
            return strength, weakest.ppf(self.failure)
        if self.alike:

            def miss(shift: float) -> float:
                shifted = member(self.family, 100 + shift, 15 / (100 + shift))
                return (
                    rk.stress_strength(strength=shifted, stress=stress, copula=self.copula).failure_probability
                    - self.failure
                )

            shift = optimize.brentq(miss, 0, 100)
            return member(self.family, 100 + shift, 15 / (100 + shift)), stress
        pair = {"strength": weakest, "stress": stress, "copula": self.copula}
        return member(self.family, 100 * rk.strength_factor(**pair, failure_probability=self.failure), 0.08), stress

    def as_recorded(self, strength: Any, x: np.ndarray) -> Any:
        if self.inspection:
            step = self.inspection * strength.std()
            return stats.CensoredData.interval_censored(np.floor(x / step) * step, np.floor(x / step + 1) * step)
        limit = strength.ppf(self.seen)
        return x if self.seen == 1 else stats.CensoredData.right_censored(np.minimum(x, limit), x > limit)

    def is_covered(self, truth: tuple[Any, Any], rng: np.random.Generator, seed: int) -> bool:
        (strength, stress), copula = truth, self.copula and rk.parse(self.copula)
        u = copula.rvs(self.n, rng) if copula else rng.random((self.n, 2))
        x = self.as_recorded(strength, strength.ppf(u[:, 0]))
        family = self.family if self.fitted == "named" else self.fitted
        if self.stress == "none":
            return rk.allowable(x, 1 - self.failure, family=family, seed=seed).value <= stress
        y = stress.ppf(u[:, 1]) if self.stress == "measured" else stress
        options = {"copula": copula and type(copula), "strength_threshold": self.threshold, "parts": self.parts}
        return (
            rk.estimate(strength=x, stress=y, family=family, seed=seed, **options).failure_probability_bound
            >= self.failure
        )


def coverage(design: Design, studies: int) -> float:
    warnings.simplefilter("ignore", rk.AccuracyWarning)
    rng, truth = np.random.default_rng([design.n, len(design.family), int(1 / design.failure)]), design.truth()
    results: list[bool] = []
    for _ in range(50 * studies):
        try:
            results.append(design.is_covered(truth, rng, seed=len(results)))
        except ValueError:  # refused, as too few failures or a tau outside the family's range are: no bound was given
            continue
        if len(results) == studies:
            return float(np.mean(results))
    raise RuntimeError(f"nearly every study of {design} is refused")


def rows() -> dict[str, tuple[int, list[Design]]]:
    """Each row's number of studies, and its two designs: the smaller sample, and the larger."""

    def two(family: str, sizes: tuple[int, int] = (10, 30), failure: float = 1e-4, **options: Any) -> list[Design]:
        return [Design(family, n, failure, **options) for n in sizes]

    found = {f"named: {family}": (400, two(family)) for family in FAMILIES}
    found |= {f"named, known stress: {family}": (400, two(family, stress="known")) for family in ("weibull", "laplace")}
    for family in FAMILIES:
        studies = 1000 if family in ("laplace", "logistic") else 200
        found[f"no family, fixed stress: {family}"] = studies, two(family, (10, 25), fitted=None, stress="fixed")
    found["no family, both sides measured: laplace"] = 100, two("laplace", (10, 25), fitted=None)
    for family in STRANGERS:
        found[f"no family, fixed stress, outside ours: {family}"] = (
            200,
            two(family, (30, 300), fitted=None, stress="fixed"),
        )
    for family in ("weibull", "lognormal", "gamma"):
        found[f"top 30% run out: {family}"] = 400, two(family, seen=0.7, stress="fixed")
        found[f"99.5% run out: {family}"] = 400, two(family, (1000, 4000), seen=0.005, stress="fixed")
    found["intervals of one standard deviation: weibull"] = 400, two("weibull", inspection=1, stress="fixed")
    found["half run out: exponential"] = 1000, two("exponential", (3, 20), seen=0.5, stress="fixed")
    found["the weakest of 100 parts: weibull"] = 400, two("weibull", parts=100)
    found["fitted threshold: weibull"] = 200, two("weibull", threshold="fit", stress="fixed")
    found["empirical: normal"] = 400, two("normal", failure=0.1, fitted="empirical")
    copulas = {"Clayton": (0.4, 0.75, 0.8), "Gaussian": (-0.5, 0.8), "Frank": (0.8,), "Gumbel": (0.8,), "FGM": (0.15,)}
    for name, tau in ((name, tau) for name, taus in copulas.items() for tau in taus):
        designs = two("normal", (15, 45), 1e-3, copula=f"{name}.from_tau({tau})", alike=True)
        found[f"paired, equal scatter: normal, {name}, τ = {tau}"] = (
            1000 if (name, tau) in (("Clayton", 0.75), ("Gaussian", 0.8)) else 300,
            designs,
        )
    found["paired: weibull, Clayton, τ = 0.7"] = 1000, two("weibull", (15, 45), 1e-3, copula="Clayton.from_tau(0.7)")
    for family in ("weibull", "gamma", "laplace"):
        b_basis = two(family, failure=0.1, stress="none")
        found[f"B-basis: {family}"] = 500, b_basis
        found[f"A-basis, no family: {family}"] = 200, [replace(one, failure=0.01, fitted=None) for one in b_basis]
    return found


def line(name: str, studies: int) -> str:
    own, designs = rows()[name]
    cells = (f"{coverage(design, studies or own):.1%} (n = {design.n})" for design in designs)
    return f"| {name} | {' | '.join(cells)} | {studies or own} |"


def main(word: str = "", studies: str = "0") -> None:
    with ProcessPoolExecutor() as pool:
        for text in pool.map(partial(line, studies=int(studies)), [name for name in rows() if word in name]):
            print(text, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
