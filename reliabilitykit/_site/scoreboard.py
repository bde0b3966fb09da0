"""The count of each verdict, and the page that lists every row under it."""

import html
from collections.abc import Iterator, Sequence

from ..book._ledger import about, both_values
from ..book._links import finding_address, link
from ..papers import ledger
from ..papers.ledger import VERDICTS, Row

_PAGE = "chapters/reference/ledger.html"


def html_table(header: Sequence[str], rows: Sequence[Sequence[str]], style: str = "", ids: Sequence[str] = ()) -> str:
    """The cells are HTML. The last column is prose."""
    head = "".join(f"<th>{cell}</th>" for cell in header)
    starts = [f'<tr id="{id}">' for id in ids] or ["<tr>"] * len(rows)
    body = "\n".join(
        start + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for start, row in zip(starts, rows, strict=True)
    )
    return (
        f'<div class="rk-table rk-generated {style} tex2jax_ignore mathjax_ignore" data-labels="1" tabindex="0">\n'
        f"<table><thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>\n"
    )


def _with_verdict(paper: str, verdict: str) -> list[Row]:
    return [row for row in ledger.record(paper) if row.verdict == verdict]


def scoreboard() -> Iterator[str]:
    papers, lines = ledger.papers(), []

    def count(number: int, address: str) -> str:
        return link(str(number), address) if number else "0"

    for verdict, meaning in VERDICTS.items():
        counts = {paper: len(_with_verdict(paper, verdict)) for paper in papers}
        cells = [count(number, f"{_PAGE}#{verdict}-in-{paper}") for paper, number in counts.items()]
        name = f"<b>{verdict}</b><small>{html.escape(meaning)}</small>"
        lines.append([name, *cells, count(sum(counts.values()), f"{_PAGE}#{verdict}")])
    totals = {paper: len(ledger.record(paper)) for paper in papers}
    cells = [count(number, f"chapters/{paper}.html") for paper, number in totals.items()]
    lines.append(["<b>Total</b>", *cells, count(sum(totals.values()), _PAGE)])
    titles = [link(ledger.title(paper), f"chapters/{paper}.html") for paper in papers]
    yield html_table(["Verdict", *titles, "Total"], lines, "rk-scoreboard")


def verdicts() -> Iterator[str]:
    yield html_table(["Verdict", "Meaning"], [[name, html.escape(meaning)] for name, meaning in VERDICTS.items()])


def ledger_rows() -> Iterator[str]:
    for verdict, meaning in reversed(VERDICTS.items()):
        groups = {paper: rows for paper in ledger.papers() if (rows := _with_verdict(paper, verdict))}
        yield f"## {verdict.capitalize()}\n\n{meaning[0].upper()}{meaning[1:]}.\n" if groups else ""
        for paper, rows in groups.items():
            yield f"({verdict}-in-{paper})=\n### {ledger.title(paper)}: {len(rows)}\n"
            lines = [
                [
                    link(row.id, finding_address(paper, row.id) if row.is_finding else ""),
                    *map(html.escape, both_values(row)),
                    html.escape(about(row)),
                ]
                for row in rows
            ]
            yield html_table(["Row", "Printed", "Computed", "What it is"], lines)
