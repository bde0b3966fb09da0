"""Equations (20) to (24), and the claimed bound on the error of (24)."""

import math
from collections.abc import Iterator

import numpy as np

from ..rows import Row, equation, judged, printed_numbers, seeded
from . import approximation as a


def _fit() -> Iterator[Row]:
    fits = a.refit()
    for number, name in ((22, "d"), (23, "r")):
        printed, (values, ours) = a.eq_22_or_23(a.V2, *a.constants(name)), fits[name]
        worst = np.argmax(np.abs(printed - values))
        same = np.allclose(ours, a.constants(name), rtol=0, atol=5e-4)
        note = (
            f"Our repeat of the fit lies within {np.abs(printed - values).max():.3f} of this curve, but gives the "
            f"constants {', '.join(f'{value:.2f}' for value in ours)}. They depend on the hundred values of v₂, "
            "which the paper doesn't list."
        )
        verdict, at = "reproduced" if same else "unexplained", f"v2={a.V2[worst]:g}"
        # A least-squares minimum is flat, and is located to fewer digits than the other values.
        yield judged(f"eq-{number}", printed[worst], f"{values[worst]:.5f}", verdict, True, note, at=at)


def _errors() -> Iterator[Row]:
    bound = printed_numbers(__package__)["max_error"]
    on_grid = np.abs(a.errors(a.gaps(a.V1), a.V2)).max()
    gap = np.arange(0, 60, 0.05)
    between = np.abs(a.errors(gap, a.V2))
    row, column = np.unravel_index(between.argmax(), between.shape)
    at = f"v1=exp(-{gap[column]:.2f}), v2={a.V2[row]:g}"
    note = f"The error is at most {on_grid:.4f} on the grid of the fit, but reaches {between.max():.4f} at v₁ < 0.01."
    yield judged(
        "claim/max-error", bound, between.max(), "conditional", on_grid < float(bound) < between.max(), note, at=at
    )

    wide = np.abs(a.errors(10 * gap, np.array([100.0]))).max()
    ratios = [float(a.approximate_complement(20 * v2, v2) / a.exact_complement(20 * v2, v2)) for v2 in (1, 50)]
    note = (
        f"A fit for v₂ < 10 and moderate R. At v₂ = 100 it is {wide:.2f} off. In the tail, 1 − R comes out "
        f"{ratios[0]:.0f} times too large at v₂ = 1, and {ratios[1]:.0e} of its true size at v₂ = 50."
    )
    pair = a.eq_24(1000, 50, 0, 1), a.exact_complement(1000, 50)
    evidence = on_grid < float(bound) < wide and ratios[0] > 2 and ratios[1] < 0.01
    yield judged("eq-24", *pair, "conditional", evidence, note, at="mu1=1000, sigma1=50, mu2=0, sigma2=1")


def rows() -> Iterator[Row]:
    points = seeded("20", 10, mu1=(-4.0, 4.0), mu2=(-4.0, 4.0), sigma1=(0.3, 4.0))
    evidence = all((0 < math.exp((p["mu1"] - p["mu2"]) / p["sigma1"]) <= 1) == (p["mu1"] <= p["mu2"]) for p in points)
    yield judged("eq-20", "holds", "holds" if evidence else "fails", "reproduced", evidence)
    yield equation(
        "eq-21",
        seeded("21", 4, d=(0.1, 0.4), r=(0.1, 2.0)),
        lambda d, r: (a.eq_21(1, d, r), a.eq_21(0, d, r)),
        lambda: (0.5, 1),
        note="The form to be fitted. As claimed, it is 1/2 at v₁ = 1 and 1 at v₁ = 0.",
    )
    yield from _fit()
    yield from _errors()
