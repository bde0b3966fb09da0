"""`estimate`: fit each side, join them, bound the result, and say what to be careful of."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import stats

from .. import _checks
from .._copulas import Copula, CopulaLike, copula_family, copula_of
from .._engine.solve import Cases, assess, solve
from .._families.arguments import law_of
from .._families.datasheet import family_name
from .._kernels.base import Law
from .._parse import resolve
from .._special.arrays import quiet
from .._types import Array, Variable
from . import bounds
from .fitting import FAMILIES, POSITIVE, Fit, Model, fit
from .result import Candidate, Estimate, Side
from .sample import Sample

#: Families within this of the best AIC fit about as well.
CLOSE_AIC = 2.0
_NAMES = ("strength", "stress")


def _read(name: str, value: object) -> Sample | Law:
    if isinstance(value, stats.CensoredData | list | tuple | range) or (hasattr(value, "__array__") and np.ndim(value)):
        return Sample.of(name, value)
    law = law_of(name, value)
    if law.shape:
        raise ValueError(f"a known {name} must be one distribution or one number, not an array of them")
    return law


def _ranked(sample: Sample, family: str | None, threshold: float | str, confidence: float) -> list[Model]:
    """The named family's fit, or all that can be fitted, best first."""
    name = f"{sample.name}_threshold"
    if isinstance(threshold, str) and threshold != "fit":
        raise ValueError(f'{name} must be a number or "fit", not {_checks.brief(threshold)}')
    start = None if isinstance(threshold, str) else _checks.single(name, _checks.real(name, threshold))
    if family is not None:
        if start != 0 and family not in POSITIVE:
            raise ValueError(f"{name} is given, but {family} has no threshold; {', '.join(POSITIVE)} do")
        return [fit(family, sample, start, confidence)]
    fits, errors = [], []
    for candidate in FAMILIES:
        try:
            fits.append(fit(candidate, sample, start, confidence))
        except ValueError as error:
            errors.append(error)
    if not fits:
        raise errors[0]
    fits.sort(key=lambda one: one.aic)
    return list(fits)


def _dependence(copula: CopulaLike | type[Copula], sides: list[Sample | Law]) -> tuple[Copula | None, int]:
    """The copula, fitted if a family was given, and the number of pairs that it was fitted to."""
    if (family := copula_family(copula)) is None:
        given = copula_of(copula)
        if given is not None:
            _checks.single("copula's parameter", given._value)
        return given, 0
    complete = [side.observed for side in sides if isinstance(side, Sample) and not side.run_outs.size]
    if len(complete) < 2:
        raise ValueError("copula can be fitted only to paired values of both sides, none of them censored")
    x, y = complete
    if x.size != y.size:
        raise ValueError(f"copula needs paired values, but strength has {x.size} and stress has {y.size}")
    if x.size < 5:
        raise ValueError(f"too few pairs to fit a copula: at least 5 are needed, and there are {x.size}")
    tau = round(float(stats.kendalltau(x, y).statistic), 14)
    try:
        return family.from_tau(tau), x.size
    except ValueError as error:
        raise ValueError(f"copula {family.__name__} can't have the pairs' Kendall's tau: {error}") from None


def _law(side: Model) -> Law:
    return side.law(side.centre, side.spread) if isinstance(side, Fit) else side


def _failure(sides: Sequence[Model], copula: Copula | None) -> float:
    strength, stress = map(_law, sides)
    return float(solve(Cases.of(strength, stress, copula)).failure[0])


def _design_point(strength: Law, stress: Law, failing: bool) -> float:
    """The value around which the rarer of the two outcomes happens."""
    for law in (strength, stress):
        if law.fixed:
            return float(law.loc)
    x: Array = np.concatenate([law.at_score(np.linspace(-12, 12, 241)) for law in (strength, stress)])
    low, high = (strength, stress) if failing else (stress, strength)
    return float(x[np.argmax(np.nan_to_num(low.standard("logcdf", x) + high.standard("logsf", x), nan=-np.inf))])


def _fits(models: list[Model]) -> list[Fit]:
    return [model for model in models if isinstance(model, Fit)]


def _about_as_good(models: list[Model]) -> list[Model]:
    """The best model, and the fits whose AIC is close to its."""
    fits = _fits(models)
    return [models[0], *(one for one in fits[1:] if one.aic <= fits[0].aic + CLOSE_AIC)]


def _cautions(ranked: list[list[Model]], failure: float) -> list[str]:
    strength, stress = (_law(models[0]) for models in ranked)
    cautions, point = [], _design_point(strength, stress, failure < 0.5)
    for name, models in zip(_NAMES, ranked, strict=True):
        if not (fits := _fits(models)):
            continue
        best = fits[0]
        if len(fits) > 1 and all(one.rejected for one in fits):
            cautions.append(f'no family fits the {name} values; look at the probability plot, and try "empirical".')
        elif best.rejected:
            cautions.append(f"{best.family} does not fit the {name} values; look at the probability plot.")
        low, high = best.sample.values.min(), best.sample.values.max()
        if not low <= point <= high:
            cautions.append(
                f"the result is an extrapolation beyond the {name} data: it depends on the fitted tail near "
                f"{point:.4g}, and the values run from {low:.4g} to {high:.4g}."
            )
    return cautions


def _fitted(
    ranked: list[list[Model]], given: list[Variable], copula: Copula | None, pairs: int, confidence: float, seed: int
) -> Estimate:
    best = [fits[0] for fits in ranked]
    cases = Cases.of(_law(best[0]), _law(best[1]), copula)
    point = solve(cases)
    assess(cases, point)
    reliability, failure = point.reliability.item(), point.failure.item()

    def describe(i: int) -> Side:
        if not isinstance(chosen := best[i], Fit):
            return Side("known", given[i])
        candidates = (
            Candidate(f.family, f.distribution, f.aic, f.rejected, _failure([*best[:i], f, *best[i + 1 :]], copula))
            for f in _fits(ranked[i])
        )
        counts = chosen.sample.values.size, chosen.sample.run_outs.size
        return Side(chosen.family, chosen.distribution, *counts, tuple(candidates))

    cautions, spread = _cautions(ranked, failure), None
    close = [_about_as_good(models) for models in ranked]
    if any(len(fits) > 1 for fits in ranked):
        failures = [_failure((x, y), copula) for x in close[0] for y in close[1]]
        spread = min(failures), max(failures)
        cautions.append(
            "the family was chosen by AIC. The bound allows for those that fit about as well, and no other."
        )
    return Estimate(
        reliability,
        failure,
        *bounds.over_families(close, copula, pairs, confidence, seed),
        confidence=confidence,
        seed=seed,
        method=bounds.method_name(close, bool(pairs)),
        strength=describe(0),
        stress=describe(1),
        failure_probability_range=spread,
        copula=copula,
        cautions=tuple(cautions),
    )


def _empirical(sides: list[Sample | Law], given: list[Variable], confidence: float, seed: int) -> Estimate:
    samples = [side for side in sides if isinstance(side, Sample)]
    for sample in samples:
        if sample.run_outs.size:
            raise ValueError(f'{sample.name} has censored values, which family="empirical" can\'t use; name a family')
    good, bad = bounds.mann_whitney(*sides)
    trials = min(sample.observed.size for sample in samples)
    strength, stress = (
        Side("empirical", None, side.observed.size) if isinstance(side, Sample) else Side("known", known)
        for side, known in zip(sides, given, strict=True)
    )
    apart = ("the values don't overlap, so the point estimate says only that; use the bound.",)
    return Estimate(
        good,
        bad,
        *bounds.distribution_free(good, bad, trials, confidence),
        confidence=confidence,
        seed=seed,
        method=f"Mann-Whitney, with a Clopper-Pearson bound for {trials} trials",
        strength=strength,
        stress=stress,
        cautions=apart if min(good, bad) == 0 else (),
    )


@quiet
def estimate(
    *,
    strength: Variable | stats.CensoredData,
    stress: Variable | stats.CensoredData,
    family: str | stats.rv_continuous | None = None,
    strength_family: str | stats.rv_continuous | None = None,
    stress_family: str | stats.rv_continuous | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    copula: CopulaLike | type[Copula] = None,
    strength_threshold: float | str = 0.0,
    stress_threshold: float | str = 0.0,
) -> Estimate:
    """Estimate the reliability from measurements, with a one-sided lower confidence bound.

    Parameters
    ----------
    strength, stress : array_like, CensoredData, distribution, str or float
        Measured values, right-censored ones too. One side may instead be a known distribution or a number.
    family : str, optional
        "norm", "lognorm", "weibull_min", "gumbel_r", "gumbel_l", "gamma", "logistic", "fisk" or "laplace", or an
        everyday name such as "weibull" or "log-logistic". "empirical" assumes no family. By default each side takes
        the family with the best AIC, and the bound is the worst among the families within 2 of it.
    strength_family, stress_family : str, optional
        The family of one side, in place of `family`.
    confidence : float
        From 0.5 to 0.9999.
    seed : int
        The same seed gives the same bound.
    copula : optional
        A family, such as ``rk.Clayton``, is fitted to paired values through Kendall's tau. A copula with its
        parameter is taken as known.
    strength_threshold, stress_threshold : float or "fit"
        Where a positive family starts.

    Examples
    --------
    >>> import reliabilitykit as rk
    >>> simulated = [512, 478, 530, 495, 541, 507, 466, 523, 501, 489]
    >>> result = rk.estimate(strength=simulated, stress=430, family="normal")
    >>> print(f"{result.reliability:.4f}, and at least {result.lower_bound:.2f}")
    0.9996, and at least 0.97
    """
    level = _checks.single("confidence", _checks.within("confidence", confidence, 0.5, 0.9999, "[]"))
    _checks.single("seed", _checks.whole("seed", seed, 0))
    given = [resolve("strength", strength), resolve("stress", stress)]
    sides = [_read(name, value) for name, value in zip(_NAMES, (strength, stress), strict=True)]
    families: list[str | None] = []
    for name, side, own in zip(_NAMES, sides, (strength_family, stress_family), strict=True):
        if own is not None and not isinstance(side, Sample):
            raise ValueError(f"{name}_family is given, but the {name} is known and not fitted")
        label, chosen = ("family", family) if own is None else (f"{name}_family", own)
        families.append(None if chosen is None else family_name(label, chosen, [*FAMILIES, "empirical"]))
    wanted = [chosen for chosen, side in zip(families, sides, strict=True) if isinstance(side, Sample)]
    if not wanted:
        raise ValueError("neither strength nor stress is a list of values; for two known sides use stress_strength")
    if "empirical" in wanted:
        if set(wanted) != {"empirical"} or copula is not None or strength_threshold or stress_threshold:
            raise ValueError('"empirical" can\'t be combined with a fitted family, a threshold or a copula')
        return _empirical(sides, given, level, int(seed))

    ranked: list[list[Model]] = [
        _ranked(side, chosen, threshold, level) if isinstance(side, Sample) else [side]
        for side, chosen, threshold in zip(sides, families, (strength_threshold, stress_threshold), strict=True)
    ]
    joint, pairs = _dependence(copula, sides)
    alone = _fitted(ranked, given, None, 0, confidence=level, seed=int(seed))
    if joint is None:
        return alone
    return replace(_fitted(ranked, given, joint, pairs, confidence=level, seed=int(seed)), independent=alone)
