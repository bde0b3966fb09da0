"""The errata page: a table of the findings, the weightiest first, and then each in full."""

import html
import math
import re
from collections.abc import Iterator

from ..book._ledger import about, both_values, evidence
from ..book._links import anchor, finding_address, formula_mark, link, source_links
from ..papers import ledger
from ..papers._typeset import functions_of
from ..papers.audit import AnyCheck
from ..papers.forms import Form
from ..papers.ledger import Row
from .panels import case_address
from .scoreboard import html_table

#: The verdicts that get a section each, from the gravest. The others are many, and differ only in their digits.
_GRAVE = ["erratum", "misprint", "conditional", "unexplained"]


def _escaped(text: str) -> str:
    return re.sub(r"([<>_*\[\]$|])", r"\\\1", text)


def _name(row: Row) -> str:
    """(3.16) for a numbered equation, and otherwise what kind of thing it is."""
    first = row.id.removeprefix("eq-").split("/")[0]
    if row.kind == "equation":
        return f"({first})" if first[0].isdigit() else "(an unnumbered formula)"
    return "(a remark)" if row.kind == "claim" else f"({first.replace('-', ' ').capitalize()})"


def _weight(row: Row) -> tuple[int, float]:
    """The verdict first, and then how far apart the two values are."""
    try:
        distance = abs(float(row.printed) / float(row.computed) - 1)
    except ValueError:
        distance = 1.0
    return _GRAVE.index(row.verdict), -(distance if math.isfinite(distance) else 1e300)


def findings() -> Iterator[str]:
    grave = [(paper, row) for paper in ledger.papers() for row in ledger.record(paper) if row.verdict in _GRAVE]
    lines = [
        [
            link(f"{ledger.title(paper)} {_name(row)}", finding_address(paper, row.id)),
            row.verdict,
            *map(html.escape, both_values(row)),
            html.escape(about(row)),
        ]
        for paper, row in sorted(grave, key=lambda item: _weight(item[1]))
    ]
    yield html_table(["Finding", "Verdict", "Printed", "Computed", "What it is"], lines, "rk-findings")


def _finding(paper: str, row: Row, check: AnyCheck) -> Iterator[str]:
    yield f"({anchor(paper, row.id)})=\n### {_escaped(f'{ledger.title(paper)} {_name(row)}: {row.subject}')}\n"
    yield f"**{row.verdict.capitalize()}.** {_escaped(row.note)}\n"
    condition = f", for {_escaped(row.condition)}" if row.condition else ""
    if row.correction != row.printed_form:
        yield f"Printed:\n\n$$\n{row.printed_form}\n$$\n\n<p {formula_mark(paper, row.id, corrected=False)}></p>\n"
    if row.correction:
        yield f"What holds ({_escaped(row.subject)}){condition}:\n\n$$\n{row.correction}\n$$\n"
        yield f"<p {formula_mark(paper, row.id, corrected=True)}></p>\n"
    elif condition:
        yield f"It holds{condition[1:]}.\n"
    yield f"{_escaped(evidence(row))}\n"
    sources = functions_of(check.printed) if isinstance(check.printed, Form) else [check.judge]
    back = link("The chapter", f"chapters/{paper}.html#{anchor(paper, row.id)}")
    own = link(f"Link to this finding, {row.id}", finding_address(paper, row.id))
    trial = link("Try this case", address) if (address := case_address(paper, row)) else ""
    yield f'<p class="rk-source">{" · ".join(filter(None, [trial, back, own, source_links(sources)]))}</p>\n'


def errata() -> Iterator[str]:
    for paper in ledger.papers():
        rows = [row for row in ledger.record(paper) if row.is_finding]
        checks = {check.id: check for check in ledger._paper(paper).checks()}
        yield f"## {ledger.title(paper)}\n"
        for row in rows:
            if row.verdict in _GRAVE:
                yield from _finding(paper, row, checks[row.id])
        if slight := [row for row in rows if row.verdict not in _GRAVE]:
            yield f"### {ledger.title(paper)}: differences through the paper's method or its rounding\n"
            lines = [
                [
                    link(row.id, f"chapters/{paper}.html#{anchor(paper, row.id)}"),
                    row.verdict,
                    row.printed,
                    html.escape(row.note),
                ]
                for row in slight
            ]
            yield html_table(["Row", "Verdict", "Printed", "Why"], lines, ids=[anchor(paper, row.id) for row in slight])
