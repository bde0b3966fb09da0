"""The densities, H, E and V, the interpolation and the transform."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mpmath import inf, mp
from scipy import stats

from ..._families.extremes import LogLogistic, Maximum, Minimum
from ..notation import Formula, Num, Point, evaluate, integral
from ..rows import Repair, Row, equation, holds, judged, seeded
from . import formulas as f

_SIDES: dict[str, tuple[Any, Formula, Formula, Formula]] = {
    "min": (Minimum, f.min_density, f.log_logistic_min_corrected, f.unit_min),
    "max": (Maximum, f.max_density, f.log_logistic_max, f.unit_max),
}


def _ours(extreme: Any, n: int, alpha: Num = 1, beta: Num = 1, **_: Any) -> Any:
    return extreme(LogLogistic(float(alpha), float(beta)), n)


def _moment(density: Formula, power: int, end: Num = inf, **point: Any) -> Num:
    return integral(lambda g: g**power * evaluate(density, point, g=g), [0, 1, 10, end] if end > 10 else [0, end])


def _side(name: str, extreme: Any, general: Formula, density: Formula, unit: Formula) -> Iterator[Row]:
    points = seeded(name, 4, g=(0.3, 3.0), n=(2, 6), alpha=(3.0, 6.0), beta=(0.5, 2.5))

    def pdf(g: Num, **point: Any) -> float:
        return _ours(extreme, **point).pdf(float(g))

    def normal_slope(g: Num, n: int) -> Num:
        return mp.diff(lambda x: -((1 - mp.ncdf(x)) ** n) if name == "min" else mp.ncdf(x) ** n, g)

    yield equation(f"eq-{name}-density", points, lambda g, n: general(n, mp.npdf(g), mp.ncdf(g)), normal_slope)
    note = "The last bracket needs (g/β)^−α, as the paper's own special case has it."
    printed, repair = (f.log_logistic_min, Repair("misprint", note, density)) if name == "min" else (density, None)
    yield equation(f"eq-{name}-log-logistic-density", points, printed, pdf, repair)
    yield equation(f"eq-{name}-unit-density", points, unit, lambda g, n: pdf(g, n=n))
    yield equation(
        f"eq-{name}-cdf",
        points,
        lambda g, **point: _moment(density, 0, g, **point),
        lambda g, **point: _ours(extreme, **point).cdf(float(g)),
    )
    moments: dict[str, tuple[Formula, Formula]] = {
        "mean": (partial(_moment, density, 1), lambda **point: _ours(extreme, **point).mean()),
        "variance": (
            lambda **point: _moment(density, 2, **point) - _moment(density, 1, **point) ** 2,
            lambda **point: _ours(extreme, **point).var(),
        ),
    }
    for power, (moment, routes) in enumerate(moments.items(), start=1):
        outside: Point = {"n": power if name == "min" else 4, "alpha": 1.0, "beta": 1.0}
        # The integral diverges if g^power h(g) falls no faster than 1/g.
        diverges = evaluate(density, outside, g=1e12) * 1e12 ** (power + 1) > 0.5
        ours = evaluate(routes[1], outside)
        need = f"{'nα' if name == 'min' else 'α'} > {power}"
        note = f"The paper says that it exists, but it is finite only for {need}, and the tables have α = 1."
        evidence = diverges and ours == inf and holds(points, *routes)
        yield judged(
            f"eq-{name}-{moment}",
            "finite",
            ours,
            "conditional",
            evidence,
            note,
            at=f"n={outside['n']}, alpha=1, beta=1",
        )


def rows() -> Iterator[Row]:
    for name, forms in _SIDES.items():
        yield from _side(name, *forms)
    yield equation(
        "eq-interpolation",
        seeded("line", 4, p=(0.1, 0.9), g1=(-2.0, -0.5), g2=(3.0, 5.0), slope=(0.3, 2.0)),
        lambda p, g1, g2, slope: f.interpolation(p, g1, g2, lambda g: slope * g),
        lambda p, slope: p / slope,
        note="Exact for a linear H. The tables' rows measure what it costs elsewhere.",
    )
    points = seeded("transform", 5, u=(0.1, 0.9), n=(1, 50), alpha=(0.5, 4.0), beta=(0.5, 2.5), gamma=(0.1, 2.0))

    def parent(alpha: Num, beta: Num, gamma: Num, **_: Any) -> Any:
        return stats.fisk(float(alpha), float(gamma), float(beta))

    yield equation("eq-inverse-transform", points, f.transform, lambda u, **point: parent(**point).ppf(float(u)))
    yield equation(
        "eq-quantile-from-uniform",
        points,
        lambda u, n, **point: tuple(f.transform(x, **point) for x in (1 - (1 - u) ** (mp.one / n), u ** (mp.one / n))),
        lambda u, n, **point: tuple(extreme(parent(**point), n).ppf(float(u)) for extreme in (Minimum, Maximum)),
    )
