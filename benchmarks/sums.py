"""`LogisticSum` and `fox_h`, beside mpmath and OpenTURNS."""

import numpy as np
import openturns as ot
from measure import alone, reference, report, seconds
from mpmath import mp

import reliabilitykit as rk


def by_mpmath(x: float) -> float:
    """Equation (16), for the scales 2 and 13/4."""
    return float(mp.re(mp.foxh([[(0, 2), (0, (13, 4)), (1, 1)], []], [[(1, 2), (1, (13, 4))], [(0, 1)]], np.exp(x))))


def main() -> None:
    errors = [abs(rk.fox_h(case["a"], case["b"], case["z"]) / float(case["value"]) - 1) for case in reference("fox_h")]
    for case in reference("sums"):
        one = rk.LogisticSum(case["mu"], case["sigma"], case["weights"])
        errors += [abs(getattr(one, m)(case["x"]) / float(case[m]) - 1) for m in ("pdf", "cdf", "sf") if m in case]
    report("reference values of sums and H-functions", f"worst relative error {max(errors):.0e}")

    x = np.linspace(-60, -0.5, 10_000)
    few, grid = x[::1999], ot.Sample(x[:, None])
    fresh = iter(range(1, 100))  # a new pair of scales each time, so that no contour is reused
    ours = seconds(lambda: rk.LogisticSum([0, 0], [2, 3.25 + 1e-12 * next(fresh)], [1, -1]).cdf(x)) / x.size
    exact, values = np.array([by_mpmath(point) for point in few]), rk.LogisticSum([0, 0], [2, 3.25], [1, -1]).cdf(few)
    report(
        "`LogisticSum.cdf`, 10,000 points", f"{1e6 * ours:.1f} µs a point; error {np.abs(values / exact - 1).max():.0e}"
    )
    slow = seconds(lambda: [by_mpmath(point) for point in few], 1) / few.size
    report("against `mpmath.foxh`", f"{slow / ours:,.0f} times as fast")

    def by_openturns() -> np.ndarray:
        return np.ravel((ot.Logistic(0, 2) - ot.Logistic(0, 3.25)).computeCDF(grid))

    error = np.abs(by_openturns()[::1999] / exact - 1).max()
    report("against OpenTURNS", f"{seconds(by_openturns, 3) / x.size / ours:.1f} times as fast; its error {error:.0e}")

    def large(terms: int, points: int) -> tuple[float, float]:
        setup = f"one = rk.LogisticSum(np.zeros({terms}), np.linspace(1, 3, {terms}))"
        return alone(f"{setup}\nx = one.std() * np.linspace(-9, 9, {points})", "one.cdf(x)")

    small, big, many = large(2, 10**5), large(2, 10**6), large(200, 10**5)
    report(
        "10 times the points, 100 times the terms",
        f"{big[0] / small[0]:.1f} and {many[0] / small[0]:.1f} times the time",
    )
    report("10⁶ points", f"{big[1]:.0f} MB")


if __name__ == "__main__":
    ot.Log.Show(ot.Log.NONE)
    main()
