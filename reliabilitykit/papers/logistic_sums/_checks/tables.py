"""Tables 1 to 4, and what section 5 says about them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...._families.logistic_sum import LogisticSum
from ...audit import (
    AGREEMENT,
    STANDARD_ERRORS,
    AnyCheck,
    Check,
    Judgement,
    bound,
    definition,
    judge_number,
    number,
    sampled,
)
from ...forms import Form
from .._events import simulate, terms
from .._forms import CLAIMS, FORMS
from .._formulas import eq_24
from .._published import DRAWS, LINES, REPETITIONS, TABLE_1


def _by_the_library(event: str) -> float:
    return float(LogisticSum(*terms(event)).cdf(0))


def _line(id: str, line: dict[str, str]) -> Iterator[AnyCheck]:
    event = line["event"]
    mu, sigma, b = (vector.tolist() for vector in terms(event))
    exact, ours = bound(FORMS["15"])(x=0.0, mu=mu, sigma=sigma, b=b), _by_the_library(event)
    variance = exact * (1 - exact) / DRAWS
    error = math.sqrt(variance / REPETITIONS)

    def judge_exact(printed: str) -> Judgement:
        if abs(ours / exact - 1) > AGREEMENT:
            return Judgement(printed, ours, "unexplained", True, "LogisticSum differs from the H-function.")
        if (found := judge_number(printed, exact)).verdict != "unexplained":
            return found
        # It is an erratum if the paper's own simulation sides with us.
        sides = abs(float(line["simulated"]) - exact) < STANDARD_ERRORS * error < abs(float(printed) - exact)
        note = f"The value is {exact:.5f}, and the paper's own simulation, {line['simulated']}, agrees with that."
        return replace(found, verdict="erratum", shown=sides, note=note, at=event)

    subject = f"P({event})"
    yield Check(f"{id}/exact", line["exact"], judge_exact, f"{subject}, by the H-function")
    if "approximation" in line:
        approximation = eq_24(mu[0], sigma[0], mu[1], sigma[1])
        yield number(f"{id}/approximation", line["approximation"], approximation, subject=f"{subject}, by (24)")
    yield sampled(f"{id}/simulated", line["simulated"], exact, error, f"{subject}, the simulated mean")
    spread = variance * math.sqrt(2 / (REPETITIONS - 1))
    yield sampled(f"{id}/variance", line["variance"], variance, spread, f"{subject}, the simulated variance")


def _repeated_variables() -> Check[str]:
    line = LINES["table-4/row-1"]

    def judge(printed: str) -> Judgement:
        copies, same = _by_the_library(line["event"]), _by_the_library("X3 < X4")
        shown = abs(copies - float(printed)) < 1e-5 and abs(same - copies) > 0.01
        note = "Table 4 holds if a variable on both sides is an independent copy. The same variable would cancel."
        quantity = "the probability in the table, and with X1 and X2 the same on both sides"
        return Judgement(printed, same, "conditional", shown, note, line["event"], quantity)

    subject = "Table 4, a variable on both sides of an event"
    return Check("claim/repeated-variables", line["exact"], judge, subject, "independent copies")


def _judge_estimator(form: Form) -> Judgement:
    count, exact = round(DRAWS * simulate(["X1 < X2"], repetitions=1).iloc[0, 0]), _by_the_library("X1 < X2")
    printed, corrected = (bound(form, corrected)(count=count, draws=DRAWS) for corrected in (False, True))
    shown = abs(corrected - exact) < STANDARD_ERRORS * 0.5 / math.sqrt(DRAWS)
    note = "The sum of the indicators is a count, and must be divided by the sample's size, as it is in the tables."
    return Judgement(f"about {round(printed, -3):.0f}", exact, "misprint", shown, note, "X1 < X2")


def checks() -> Iterator[AnyCheck]:
    for index, pair in enumerate(TABLE_1, start=1):
        for name, letter, value in zip(("mu", "sigma"), "μσ", pair, strict=True):
            yield definition(f"table-1/row-{index}/{name}", "An input to Tables 2 to 4.", value, f"X{index}, {letter}")
    for id, line in LINES.items():
        yield from _line(id, line)
    yield _repeated_variables()
    yield Check("claim/estimator", CLAIMS["claim/estimator"], _judge_estimator)
