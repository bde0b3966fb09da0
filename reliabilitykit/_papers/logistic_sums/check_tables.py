"""Tables 1 to 4, and what section 5 says about them."""

import math
from collections.abc import Iterator
from typing import Any

from scipy import stats

from ..rows import (
    AGREEMENT,
    STANDARD_ERRORS,
    Repair,
    Row,
    by_quadrature,
    definition,
    equation,
    judged,
    number,
    printed_numbers,
    seeded,
)
from . import approximation, formulas
from .events import DRAWS, REPETITIONS, Event, simulate


def _sampled(id: str, printed: str, expected: float, error: float) -> Row:
    distance = abs(float(printed) - expected) / error
    note = f"Simulated: {distance:.1f} standard errors from its expected value."
    return judged(id, printed, expected, "reproduced", distance < STANDARD_ERRORS, note)


def _line(id: str, line: dict[str, str], variables: Any) -> Iterator[Row]:
    event = Event.read(line["event"], len(variables))
    mu, sigma, b = event.terms(variables)
    exact, ours = formulas.eq_15(0, sigma, mu, b), event.difference(variables).cdf(0)
    variance = exact * (1 - exact) / DRAWS
    error = math.sqrt(variance / REPETITIONS)
    row = number(f"{id}/exact", line["exact"], exact)
    if abs(ours / exact - 1) > AGREEMENT:
        row = judged(row.id, row.printed, ours, "unexplained", True, "LogisticSum differs from the H-function.")
    elif row.verdict == "unexplained":  # it is an erratum if the paper's own simulation sides with us
        sides = abs(float(line["simulated"]) - exact) < STANDARD_ERRORS * error < abs(float(line["exact"]) - exact)
        note = f"The value is {exact:.5f}, and the paper's own simulation, {line['simulated']}, agrees with that."
        row = judged(row.id, row.printed, exact, "erratum", sides, note, at=line["event"])
    yield row
    if "approximation" in line:
        yield number(
            f"{id}/approximation", line["approximation"], approximation.eq_24(mu[0], sigma[0], mu[1], sigma[1])
        )
    yield _sampled(f"{id}/simulated", line["simulated"], exact, error)
    yield _sampled(f"{id}/variance", line["variance"], variance, variance * math.sqrt(2 / (REPETITIONS - 1)))


def _claims(printed: Any, variables: Any) -> Iterator[Row]:
    line = printed["tables"]["4"][0]
    copies, same = (Event.read(text, 4).difference(variables).cdf(0) for text in (line["event"], "X3 < X4"))
    evidence = abs(copies - float(line["exact"])) < 1e-5 and abs(same - copies) > 0.01
    note = "Table 4 holds if a variable on both sides is an independent copy. The same variable would cancel."
    yield judged("claim/repeated-variables", line["exact"], same, "conditional", evidence, note, at=line["event"])

    event = Event.read("X1 < X2", 4)
    share, exact = simulate([event], variables, None, DRAWS, 1, 0).item(), event.difference(variables).cdf(0)
    yield judged(
        "claim/estimator",
        f"about {round(share * DRAWS, -3):.0f}",
        exact,
        "misprint",
        abs(share - exact) < STANDARD_ERRORS * 0.5 / math.sqrt(DRAWS),
        "The sum of the indicators is a count, and must be divided by the sample's size.",
        at="X1 < X2",
        printed_form=r"R_e = \sum_{i=1}^{10^5} I(x_i, y_i)",
        correction=r"R_e = \boxed{\frac{1}{10^5}} \sum_{i=1}^{10^5} I(x_i, y_i)",
    )

    def integrated(mu1: Any, sigma1: Any, mu2: Any, sigma2: Any, family: Any = stats.logistic) -> float:
        strength, stress = family(float(mu1), float(sigma1)), family(float(mu2), float(sigma2))
        return by_quadrature(strength, stress)

    points = seeded("half", 4, mu1=(-3.0, 3.0), sigma1=(0.5, 4.0), mu2=(-3.0, 3.0), sigma2=(0.5, 4.0))
    families = stats.logistic, stats.norm, stats.laplace
    yield equation(
        "claim/equal-means",
        points,
        lambda mu1, sigma1, sigma2: (formulas.eq_16(mu1, sigma1, mu1, sigma2), 0.5, 0.5, 0.5),
        lambda mu1, sigma1, sigma2: (0.5, *(integrated(mu1, sigma1, mu1, sigma2, family) for family in families)),
        note="Section 5.1.1: symmetric variables with one centre give 1/2. We haven't seen the work that it corrects.",
    )
    note = "The introduction calls X the strength, which would make P(X < Y) the probability of failure."
    shown = r"\boxed{X} \text{ is the strength}", r"\boxed{Y} \text{ is the strength}"
    repair = Repair(
        "misprint", note, lambda mu1, sigma1, mu2, sigma2: formulas.eq_16(mu2, sigma2, mu1, sigma1), shown=shown
    )
    yield equation("claim/roles", points, formulas.eq_16, integrated, repair)


def rows() -> Iterator[Row]:
    printed = printed_numbers(__package__)
    variables = [[float(value) for value in pair] for pair in printed["variables"]]
    for index, pair in enumerate(printed["variables"], start=1):
        for name, value in zip(("mu", "sigma"), pair, strict=True):
            yield definition(f"table-1/row-{index}/{name}", "An input to Tables 2 to 4.", value)
    for table, lines in printed["tables"].items():
        for index, line in enumerate(lines, start=1):
            yield from _line(f"table-{table}/row-{index}", line, variables)
    yield from _claims(printed, variables)
