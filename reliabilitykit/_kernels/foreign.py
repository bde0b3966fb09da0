"""SciPy's distributions, old and new, as laws: through their own formulas where those keep the tails, else rebuilt."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from .. import _checks
from .._types import Array, Ends, Real
from .base import Kernel, Law
from .native import LARGEST_SHAPE, NATIVE, POWER_TAILS
from .pieces import TWO_PIECE, Mixture, Reflected
from .rebuilt import Rebuilt, Table
from .transforms import LOG_LOGISTIC, POWER_GAMMA

_QUARTILES = np.array([0.25, 0.5, 0.75])
#: These densities are themselves numerical approximations, good to about this absolute error.
_APPROXIMATE = {"ksone": 1e-9, "kstwo": 1e-5, "levy_stable": 1e-6, "studentized_range": 1e-9}
_REFLECTED_POWER_GAMMA = Reflected(POWER_GAMMA)


def _unknown_tails(support: Ends) -> Ends:
    low, high = support
    return np.where(np.isinf(low), np.nan, np.inf), np.where(np.isinf(high), np.nan, np.inf)


def _rebuilt(family: stats.rv_continuous, name: str) -> Rebuilt:
    def build(*shapes: float) -> Kernel:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            quartiles = family.ppf(_QUARTILES, *shapes)
        return Table(lambda t: family.logpdf(t, *shapes), family.support(*shapes), quartiles, _APPROXIMATE.get(name, 0))

    tail_index = POWER_TAILS.get(name, lambda *shapes: _unknown_tails(family.support(*shapes)))
    return Rebuilt(build, logpdf=family.logpdf, support=family.support, tail_index=tail_index)


@cache
def _rebuilt_by_name(name: str) -> Rebuilt:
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
    if name == "laplace_asymmetric":
        (k,) = shapes
        return Law(TWO_PIECE, loc, scale, (k * k / (1 + k * k), 1 / (1 + k * k), k, 1 / k))
    return Law(_rebuilt_by_name(name), loc, scale, shapes)


def parameters(frozen: Any) -> dict[str, Any]:
    """A frozen distribution's parameters by name: the shapes, then loc and scale."""
    shapes, loc, scale = frozen.dist._parse_args(*frozen.args, **frozen.kwds)
    names = (frozen.dist.shapes or "").replace(",", " ").split()
    return {**dict(zip(names, shapes, strict=True)), "loc": loc, "scale": scale}


def _frozen_law(frozen: Any) -> Law:
    family, label = frozen.dist, frozen.dist.name
    values = {key: _checks.numbers(f"{label}'s {key}", value) for key, value in parameters(frozen).items()}
    _checks.common_shape(**{key: value.shape for key, value in values.items()})
    loc = _checks.real(f"{label}'s loc", values.pop("loc"))
    scale = _checks.positive(f"{label}'s scale", values.pop("scale"))
    shapes = tuple(values.values())
    valid = np.asarray(family._argcheck(*shapes), bool)
    name = scipy_name(family)
    for shape in shapes:
        valid = valid & ~np.isnan(shape) & (np.isfinite(shape) | name.startswith("trunc") | (name in ("", "t")))
    if not valid.all():
        shown = ", ".join(f"{key}={np.broadcast_to(a, valid.shape)[~valid].flat[0]:g}" for key, a in values.items())
        raise ValueError(f"{shown} is outside the domain of {label}")
    if name == "vonmises":
        raise ValueError("vonmises lives on a circle, where nothing is larger than anything; use vonmises_line")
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

    # The only shape is the position in the array of distributions.
    def column(method: Callable[[Array], Array], x: Array, index: float) -> Array:
        return np.reshape(method(np.reshape(x, np.shape(x) + (1,) * low.ndim)), (*np.shape(x), -1))[..., int(index)]

    def support(index: Real) -> Ends:
        return low.ravel()[np.asarray(index, int)], high.ravel()[np.asarray(index, int)]

    def build(index: float) -> Kernel:
        return Table(
            lambda t: column(variable.logpdf, t, index), support(index), column(variable.icdf, _QUARTILES, index)
        )

    logpdf = np.vectorize(lambda t, index: column(variable.logpdf, t, index), otypes=[float])
    kernel = Rebuilt(
        build,
        logpdf=logpdf if low.ndim else lambda t, index: variable.logpdf(t),
        support=support,
        tail_index=lambda index: _unknown_tails(support(index)),
    )
    return Law(kernel, shapes=(np.arange(low.size, dtype=float).reshape(low.shape),))


def foreign_law(value: Any) -> Law:
    """The law of any continuous SciPy distribution. Anything else is refused."""
    family = getattr(value, "dist", value)
    lineage = {cls.__name__ for cls in type(value).__mro__}
    if isinstance(family, stats.rv_discrete) or "DiscreteDistribution" in lineage:
        raise TypeError(f"{getattr(family, 'name', value)} is discrete, and a continuous distribution is needed")
    if isinstance(value, stats.rv_histogram):
        return _frozen_law(value())
    if isinstance(value, stats.rv_continuous | type):
        name = getattr(value, "name", None) or value.__name__
        raise TypeError(f"{name} is a family, not a frozen distribution: call it with its parameters, {name}(...)")
    if isinstance(family, stats.rv_continuous):
        return _frozen_law(value)
    if lineage & {"ContinuousDistribution", "Mixture"}:
        return _modern_law(value)
    raise TypeError(f"a continuous distribution is needed, not {_checks.brief(value)}")
