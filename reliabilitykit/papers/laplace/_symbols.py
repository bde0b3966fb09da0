"""The fifteen families' names and parameters. Index 1 on a symbol is the strength's, and index 2 the stress's."""

from collections.abc import Mapping
from typing import TypeVar

from ..forms import COUNT, POSITIVE, REAL, SHARE, Domain
from ..notation import Num, Point

Item = TypeVar("Item")

#: The name of each family's class -> what the book calls it, and the domains of its parameters.
FAMILY_SYMBOLS: dict[str, tuple[str, dict[str, Domain]]] = {
    "Laplace": ("Laplace", {"theta": REAL, "phi": POSITIVE}),
    "McGill": ("McGill", {"theta": REAL, "phi": POSITIVE, "psi": POSITIVE}),
    "HollaBhattacharya": ("Holla-Bhattacharya", {"theta": REAL, "phi": POSITIVE, "p": SHARE}),
    "PoiraudCasanova": ("Poiraud-Casanova", {"theta": REAL, "alpha": SHARE}),
    "HinkleyRevankar": ("Hinkley-Revankar", {"theta": REAL, "sigma": POSITIVE, "k": POSITIVE}),
    "SkewLaplace": ("Skew Laplace", {"phi": POSITIVE, "lam": POSITIVE}),
    "Subbotin": ("Subbotin", {"mu": REAL, "sigma": POSITIVE, "p": POSITIVE}),
    "ReflectedGamma": ("Reflected gamma", {"theta": REAL, "phi": POSITIVE, "alpha": POSITIVE}),
    "DoubleWeibull": ("Double Weibull", {"theta": REAL, "phi": POSITIVE, "c": POSITIVE}),
    "Sargan": ("Sargan", {"theta": REAL, "alpha": POSITIVE, "n": COUNT}),
    "CompoundLaplaceGamma": ("Compound Laplace gamma", {"theta": REAL, "alpha": POSITIVE, "beta": POSITIVE}),
    "LaplaceNormalMixture": ("Laplace normal mixture", {"theta": REAL, "phi": POSITIVE, "sigma": POSITIVE, "p": SHARE}),
    "LogLaplace": ("Log-Laplace", {"alpha": POSITIVE, "beta": POSITIVE}),
    "LaplaceLB": ("LB system", {"alpha": POSITIVE, "beta": POSITIVE}),
    "LaplaceLU": ("LU system", {"alpha": POSITIVE, "beta": POSITIVE}),
}
#: The numbers of each family's density and cdf.
EQUATIONS = {
    "Laplace": ("2.1", "2.2"),
    "McGill": ("3.1", "3.2"),
    "HollaBhattacharya": ("3.5", "3.6"),
    "PoiraudCasanova": ("3.9", "3.10"),
    "HinkleyRevankar": ("3.13", "3.14"),
    "SkewLaplace": ("3.17", "3.18"),
    "Subbotin": ("4.1", "4.2"),
    "ReflectedGamma": ("5.1", "5.2"),
    "DoubleWeibull": ("6.1", "6.2"),
    "Sargan": ("7.1", "7.3"),
    "CompoundLaplaceGamma": ("8.1", "8.2"),
    "LaplaceNormalMixture": ("9.1", "9.2"),
    "LogLaplace": ("10.1/density", "10.1/cdf"),
}
#: The parameters of the chapter's strength and stress.
DEFAULTS: dict[str, tuple[tuple[float, ...], tuple[float, ...]]] = {
    "Laplace": ((3, 1.2), (1, 0.7)),
    "McGill": ((2, 1.5, 0.6), (0.5, 0.8, 2)),
    "HollaBhattacharya": ((2, 1.4, 0.3), (0.5, 0.6, 0.8)),
    "PoiraudCasanova": ((3, 0.2), (1, 0.45)),
    "HinkleyRevankar": ((2, 1.5, 0.7), (0, 1, 1.6)),
    "SkewLaplace": ((2, 3), (0.7, 0.4)),
    "Subbotin": ((4, 1, 1.5), (0, 0.8, 3)),
    "ReflectedGamma": ((3, 0.5, 2.5), (0, 1, 1.5)),
    "DoubleWeibull": ((5, 1, 2.5), (1, 1.5, 1.8)),
    "Sargan": ((7, 1.5, 3), (1, 0.8, 1)),
    "CompoundLaplaceGamma": ((2, 2.5, 0.7), (-1, 1.5, 2)),
    "LaplaceNormalMixture": ((3, 1, 0.5, 0.3), (0, 0.6, 1.4, 0.7)),
    "LogLaplace": ((3, 0.01), (2, 1.5)),
    "LaplaceLB": ((3, 0.05), (2, 1.5)),
    "LaplaceLU": ((1.5, 0.05), (3, 2)),
}
#: The finite sum has about n^4 terms.
LARGEST_SARGAN_ORDER = 20


def side(point: Mapping[str, Item], index: int) -> dict[str, Item]:
    """The parameters of X1 or X2, without their index."""
    return {name[:-1]: value for name, value in point.items() if name.endswith(str(index))}


def joined(strength: Mapping[str, Item], stress: Mapping[str, Item]) -> dict[str, Item]:
    return {f"{name}{i}": value for i, one in ((1, strength), (2, stress)) for name, value in one.items()}


def margin(point: Point) -> Num:
    """How far the strength's centre lies above the stress's."""
    for name in ("theta", "mu"):
        if f"{name}1" in point:
            return point[f"{name}1"] - point[f"{name}2"]
    return point["beta1"] ** (-1 / point["alpha1"]) - point["beta2"] ** (-1 / point["alpha2"])
