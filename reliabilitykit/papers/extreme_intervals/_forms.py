"""Each formula's name, subject and condition."""

from ..forms import POSITIVE, REAL, SHARE, Condition, Domain, Form, Precision, by_number
from ..notation import Formula
from . import _formulas as f

_N = Domain(1, ends="[)", whole=True)
_CHANCE = Domain(0, 1, "[]")
_PARENT = {"n": _N, "alpha": POSITIVE, "beta": POSITIVE}
_AT_G = {"g": POSITIVE, **_PARENT}
_GENERAL = {"n": _N, "f": Domain(0, ends="[)"), "F": _CHANCE}
_TRANSFORM = {"u": SHARE, "alpha": POSITIVE, "beta": POSITIVE, "gamma": REAL}


def _integrals(side: str, density: Formula) -> list[Form]:
    """H, E and V, which the paper gives once for both extremes."""
    subject, index = f"Log-logistic {side}imum", "nα" if side == "min" else "α"

    def finite(order: int) -> Condition:
        def test(n: int, alpha: float) -> bool:
            return (n * alpha if side == "min" else alpha) > order

        return Condition(f"{index} > {order}", test, "the moment is infinite there")

    rows = [
        ("cdf", "the cdf", f.cdf, _AT_G, None),
        ("mean", "the mean", f.mean, _PARENT, finite(1)),
        ("variance", "the variance", f.variance, _PARENT, finite(2)),
    ]
    return [
        Form(
            f"{side}-{name}",
            f"{subject}, {quantity}",
            formula,
            symbols,
            condition=condition,
            where={"h": density},
            precision=Precision.INTEGRAL,
        )
        for name, quantity, formula, symbols, condition in rows
    ]


FORMS = by_number(
    Form("min-density", "Minimum of any distribution, the density", f.min_density, _GENERAL),
    Form(
        "min-log-logistic-density",
        "Log-logistic minimum, the density",
        f.log_logistic_min,
        _AT_G,
        f.log_logistic_min_corrected,
    ),
    Form("min-unit-density", "Log-logistic minimum at α = β = 1, the density", f.unit_min, {"g": POSITIVE, "n": _N}),
    *_integrals("min", f.density_of_min),
    Form("max-density", "Maximum of any distribution, the density", f.max_density, _GENERAL),
    Form("max-log-logistic-density", "Log-logistic maximum, the density", f.log_logistic_max, _AT_G),
    Form("max-unit-density", "Log-logistic maximum at α = β = 1, the density", f.unit_max, {"g": POSITIVE, "n": _N}),
    *_integrals("max", f.density_of_max),
    Form(
        "interpolation",
        "Interpolation on a grid, the quantile",
        f.interpolation,
        {"p": SHARE, "g1": REAL, "g2": REAL, "H1": REAL, "H2": REAL},
        condition=Condition(
            "H1 < p < H2", lambda p, H1, H2: H1 < p < H2, "take the two points of the grid that enclose p"
        ),
        remark="H₁ and H₂ are the cdf at g₁ and g₂.",
    ),
    Form("inverse-transform", "Log-logistic distribution, the quantile at u", f.transform, _TRANSFORM),
    Form(
        "quantile-from-uniform",
        "Log-logistic minimum and maximum, the quantile",
        f.transform,
        _TRANSFORM,
        remark="Here u is the same quantile of the uniform minimum or maximum.",
    ),
)
