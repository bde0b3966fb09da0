"""SciPy's distributions, old and new, as laws: through their own formulas where those keep the tails, else rebuilt."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from .. import _checks
from .._special.arrays import HUGE
from .._types import Array, Ends, Real
from .base import Kernel, Law
from .from_cdf import FromCdf
from .histogram import Histogram
from .native import LARGEST_SHAPE, NATIVE, POWER_TAILS
from .pieces import TWO_PIECE, Reflected, Signed
from .rebuilt import Rebuilt
from .several import Mixture
from .source import Function, Source
from .transforms import LOG_LOGISTIC, POWER_GAMMA

#: These densities are themselves slow numerical approximations: their absolute error, and the panels that we allow.
_APPROXIMATE = {"ksone": (1e-9, 60), "kstwo": (1e-5, 30), "levy_stable": (1e-6, 24), "studentized_range": (1e-9, 12)}
_SIGNED_GAMMA = Signed(NATIVE["gamma"])
_REFLECTED_POWER_GAMMA = Reflected(POWER_GAMMA)


def _unknown_tails(support: Ends) -> Ends:
    low, high = support
    return np.where(np.isinf(low), np.nan, np.inf), np.where(np.isinf(high), np.nan, np.inf)


def _kernel(source: Source) -> Kernel:
    if source.logpdf:
        return Rebuilt(source)
    if source.cdf:
        return FromCdf(source)
    raise ValueError("this distribution has a formula for neither its density nor its cdf")


def _rebuilt(family: stats.rv_continuous, name: str) -> Kernel:
    def own(method: str, *formulas: str) -> Function | None:
        """The public method, if the family has one of these formulas of its own for it."""
        general = stats.rv_continuous
        has_one = any(
            getattr(type(family), one) is not getattr(general, one) or one in vars(family) for one in formulas
        )
        return getattr(family, method) if has_one else None

    floor, most_panels = _APPROXIMATE.get(name, (0.0, Source.most_panels))
    return _kernel(
        Source(
            family.support,
            POWER_TAILS.get(name, lambda *shapes: _unknown_tails(family.support(*shapes))),
            own("logpdf", "_pdf", "_logpdf"),
            own("cdf", "_cdf"),
            own("sf", "_sf"),
            own("ppf", "_ppf"),
            familiar=name not in ("", "pearson3"),
            floor=floor,
            most_panels=most_panels,
        )
    )


@cache
def _rebuilt_by_name(name: str) -> Kernel:
    return _rebuilt(getattr(stats, name), name)


def scipy_name(family: stats.rv_continuous) -> str:
    """The name under which scipy.stats has this family, or "" for someone's own subclass."""
    original: stats.rv_continuous = getattr(stats, str(family.name), None)
    return family.name if type(original) is type(family) and (original.a, original.b) == (family.a, family.b) else ""


def named_law(name: str, shapes: tuple[Real, ...], loc: Real = 0.0, scale: Real = 1.0) -> Law:
    """The law of one of scipy.stats' families, from parameters that are known to be valid."""
    if name in NATIVE and not (NATIVE[name].searches and any(np.any(a > LARGEST_SHAPE) for a in shapes)):
        return Law(NATIVE[name], loc, scale, shapes)
    if name == "fisk":
        (c,) = shapes
        return Law(LOG_LOGISTIC, loc, scale, (c, 0.0))
    if name == "arcsine":
        return Law(NATIVE["beta"], loc, scale, (0.5, 0.5))
    if name == "powerlaw":
        (a,) = shapes
        return Law(NATIVE["beta"], loc, scale, (a, 1.0))
    if name == "gennorm":
        (beta,) = shapes
        return Law(_REFLECTED_POWER_GAMMA, loc, scale, (1 / beta, beta))
    if name == "gengamma":
        a, c = shapes
        if np.all(c > 0) and np.all(a <= LARGEST_SHAPE):
            return Law(POWER_GAMMA, loc, scale, shapes)
    if name == "pearson3" and np.all(np.square(skew := shapes[0]) >= 4 / LARGEST_SHAPE):
        # It is a gamma distribution, with a finite end that SciPy doesn't declare.
        return Law(_SIGNED_GAMMA, loc - 2 * scale / skew, scale * np.abs(skew) / 2, (np.sign(skew), 4 / skew**2))
    if name == "laplace_asymmetric":
        (k,) = shapes
        return Law(TWO_PIECE, loc, scale, (k * k / (1 + k * k), 1 / (1 + k * k), k, 1 / k))
    return Law(_rebuilt_by_name(name), loc, scale, shapes)


def parameters(frozen: Any) -> dict[str, Any]:
    """A frozen distribution's parameters by name: the shapes, then loc and scale."""
    shapes, loc, scale = frozen.dist._parse_args(*frozen.args, **frozen.kwds)
    names = (frozen.dist.shapes or "").replace(",", " ").split()
    return {**dict(zip(names, shapes, strict=True)), "loc": loc, "scale": scale}


def _is_plain(value: object) -> bool:
    return type(value) in (float, int, np.float64) and -HUGE < value < HUGE  # type: ignore[operator]


def _checked_parameters(frozen: Any, name: str) -> tuple[tuple[Real, ...], Real, Real]:
    """The shapes, loc and scale."""
    family, label = frozen.dist, frozen.dist.name
    given, loc, scale = family._parse_args(*frozen.args, **frozen.kwds)
    if (
        all(map(_is_plain, (*given, loc, scale))) and scale > 0
    ):  # for one pair, the checks below take a fifth of its time
        plain = tuple(map(np.float64, given))
        if family._argcheck(*plain):
            return plain, np.float64(loc), np.float64(scale)
    values = {key: _checks.numbers(f"{label}'s {key}", value) for key, value in parameters(frozen).items()}
    _checks.common_shape(**{key: value.shape for key, value in values.items()})
    loc = _checks.real(f"{label}'s loc", values.pop("loc"))
    scale = _checks.positive(f"{label}'s scale", values.pop("scale"))
    shapes = tuple(values.values())
    valid = np.asarray(family._argcheck(*shapes), bool)
    for shape in shapes:
        valid = valid & ~np.isnan(shape) & (np.isfinite(shape) | name.startswith("trunc") | (name in ("", "t")))
    if not valid.all():
        shown = ", ".join(f"{key}={np.broadcast_to(a, valid.shape)[~valid].flat[0]:g}" for key, a in values.items())
        raise ValueError(f"{shown} is outside the domain of {label}{_checks.first_place(~valid)}")
    return shapes, loc, scale


def _histogram(family: stats.rv_histogram) -> Histogram:
    return Histogram(np.asarray(family._hbins, float), family._hpdf[1:-1])


def _frozen_law(frozen: Any) -> Law:
    family, name = frozen.dist, scipy_name(frozen.dist)
    shapes, loc, scale = _checked_parameters(frozen, name)
    if name == "vonmises":
        raise ValueError("vonmises lives on a circle, where nothing is larger than anything; use vonmises_line")
    if isinstance(family, stats.rv_histogram):
        return Law(_histogram(family), loc, scale)
    if name and name != "levy_stable":  # a frozen levy_stable carries settings of its own
        return named_law(name, shapes, loc, scale)
    return Law(_rebuilt(family, name), loc, scale, shapes)


def _modern_law(variable: Any) -> Law:
    """A distribution of SciPy's newer kind: unwrapped to a classic family where it is one, or else rebuilt."""
    kind = type(variable).__name__
    if isinstance(variable, stats.Mixture):
        return Law(Mixture([_modern_law(part) for part in variable.components], variable.weights))
    low, high = (np.asarray(end, float) for end in variable.support())
    if np.isnan(low).any() or np.isnan(high).any():
        raise ValueError(f"{_checks.brief(variable)} has a parameter that is NaN or outside its domain")
    if isinstance(variable, stats.Normal):
        return named_law("norm", (), np.asarray(variable.mu, float), np.asarray(variable.sigma, float))
    if isinstance(variable, stats.Uniform):
        return named_law("uniform", (), low, high - low)
    if kind == "ShiftedScaledDistribution" and np.all(variable.scale > 0):
        law = _modern_law(variable._dist).times(np.asarray(variable.scale, float))
        return replace(law, loc=law.loc + variable.loc)
    family = getattr(getattr(variable, "_pdf_formula", None), "__self__", None)  # set by make_distribution
    if isinstance(family, stats.rv_continuous):
        names = (family.shapes or "").replace(",", " ").split()
        return _frozen_law(family(*(getattr(variable, name) for name in names)))

    return Law(
        _kernel(_modern_source(variable, low, high)), shapes=(np.arange(low.size, dtype=float).reshape(low.shape),)
    )


def _modern_source(variable: Any, low: Array, high: Array) -> Source:
    """Its only shape is the position in the array of distributions."""

    def own(method: str) -> Function:
        def column(t: Array, index: Real) -> Array:
            values = getattr(variable, method)(t.reshape(-1, *(1,) * low.ndim)).reshape(t.size, -1)
            return values[np.arange(t.size), np.asarray(index, int)]

        return column

    def support(index: Real) -> Ends:
        return low.ravel()[np.asarray(index, int)], high.ravel()[np.asarray(index, int)]

    inner = variable
    while hasattr(inner, "_dist"):
        inner = inner._dist
    if type(inner).__name__ != "CustomDistribution":  # SciPy's own cdfs of its transforms lose their tails
        return Source(support, lambda index: _unknown_tails(support(index)), own("logpdf"), ppf=own("icdf"))

    def has(*methods: str) -> bool:
        return any(inner._overrides(f"_{method}_formula") for method in methods)

    return Source(
        support,
        lambda index: _unknown_tails(support(index)),
        own("logpdf") if has("pdf", "logpdf") else None,
        own("cdf") if has("cdf", "logcdf", "ccdf", "logccdf") else None,
        own("ccdf") if has("ccdf", "logccdf") else None,
        own("icdf") if has("icdf") else None,
    )


def foreign_law(value: Any) -> Law:
    """The law of any continuous SciPy distribution. Anything else is refused."""
    family = getattr(value, "dist", value)
    if family is not value and isinstance(family, stats.rv_continuous):
        return _frozen_law(value)
    lineage = {cls.__name__ for cls in type(value).__mro__}
    if isinstance(family, stats.rv_discrete) or "DiscreteDistribution" in lineage:
        raise TypeError(f"{getattr(family, 'name', value)} is discrete, and a continuous distribution is needed")
    if isinstance(value, stats.rv_histogram):
        return Law(_histogram(value))
    if isinstance(value, stats.rv_continuous | type):
        name = getattr(value, "name", None) or value.__name__
        raise TypeError(f"{name} is a family, not a frozen distribution: call it with its parameters, {name}(...)")
    if lineage & {"ContinuousDistribution", "Mixture"}:
        return _modern_law(value)
    raise TypeError(f"a continuous distribution is needed, not {_checks.brief(value)}{getattr(value, '_hint', '')}")
