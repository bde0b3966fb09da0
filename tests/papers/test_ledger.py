"""Every row is recomputed here, and verification is shown to fail when it should."""

import json
from collections import Counter
from dataclasses import replace

import pytest
from mpmath import mp
from support import command

from reliabilitykit import _ledger
from reliabilitykit._papers import rows
from reliabilitykit._papers.extreme_intervals import check_tables, formulas
from reliabilitykit._papers.rows import Repair, equation, number


@pytest.mark.parametrize("paper", _ledger.papers())
def test_the_record_is_current(paper):
    def words(row):
        return replace(row, printed="", computed="")

    found = _ledger.verified(paper)
    assert list(map(words, found)) == list(map(words, _ledger.record(paper)))
    assert len({row.id for row in found}) == len(found)
    assert all(row.verdict in rows.VERDICTS and (row.note or row.verdict == "reproduced") for row in found)


@pytest.mark.parametrize(
    ("paper", "numbers"),
    [
        ("logistic-sums", range(1, 25)),
        ("fgm-copula", range(1, 54)),
        ("laplace", [f"{s}.{k + 1}" for s, last in enumerate([5, 4, 19, 7, 5, 2, 4, 5, 7, 3], 1) for k in range(last)]),
    ],
)
def test_every_numbered_equation_has_a_row(paper, numbers):
    assert {row.id.split("/")[0] for row in _ledger.record(paper) if row.kind == "equation"} == {
        f"eq-{n}" for n in numbers
    }


def test_all_420_cells_are_judged_as_the_chapter_says():
    cells = [row for row in _ledger.record("extreme-intervals") if row.id.startswith("table-")]
    assert len(cells) == 420
    assert Counter((int(row.id[6]), row.verdict) for row in cells if row.is_finding) == {
        (2, "method"): 16,
        (2, "unexplained"): 4,
        (3, "rounding"): 1,
        (4, "rounding"): 1,
        (5, "method"): 27,
        (6, "method"): 56,
    }


def test_a_changed_printed_digit_fails_and_names_the_row(monkeypatch):
    printed = rows.printed_numbers(check_tables.__package__)
    printed["tables"]["1"]["25"][3] = "0.02812"
    monkeypatch.setattr(check_tables, "printed_numbers", lambda _: printed)
    result = command("verify", "--paper", "extreme-intervals")
    assert result.status == 1
    assert "table-1/n=25/p=0.5: printed is 0.02812, and the record has 0.02811" in result.err


def test_a_perturbed_computation_fails_and_names_the_row(monkeypatch):
    right = formulas.transform
    monkeypatch.setattr(
        formulas, "transform", lambda u, alpha=1, beta=1, gamma=0: right(u, alpha, beta, gamma) * 1.0001
    )
    result = command("verify", "--paper", "extreme-intervals", "--json")
    assert result.status == 1
    assert any("table-2/n=4/p=0.99" in line for line in json.loads(result.out)["differences"])
    with pytest.raises(RuntimeError, match="table-2/n=4/p=0.99"):  # which is what stops a chapter
        _ledger.verified("extreme-intervals")


def test_each_kind_of_change_is_a_difference():
    first, second, *rest = _ledger.record("laplace")
    moved = replace(first, computed=str(float(first.computed) * (1 + 1e-7)))
    lines = _ledger.differences(
        "laplace", [moved, replace(second, id="new"), *rest[:-1], replace(rest[-1], verdict="erratum")]
    )
    assert [line.split(": ")[1][:10] for line in lines] == ["computed i", "not in the", "verdict is", "in the rec"]


def test_a_verdict_needs_its_evidence():
    def verdict(printed, correction):
        repair = Repair("erratum", "why", correction, shown=("", ""))
        return equation("eq-1", [{"x": 1.0}, {"x": 2.0}], printed, lambda x: x * x, repair).verdict

    assert verdict(lambda x: x**2, None) == "reproduced"
    assert verdict(lambda x: x, lambda x: x**2) == "erratum"
    assert verdict(lambda x: x, lambda x: x**2 * (1 + 1e-9)) == "unexplained"
    assert verdict(lambda x: mp.nan, lambda x: mp.nan) == "unexplained"
    assert [number("n", text, 0.1234549).verdict for text in ("0.12345", "0.12346", "0.12344")] == [
        "reproduced",
        "rounding",
        "unexplained",
    ]
