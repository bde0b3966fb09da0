"""The generated parts of the book's pages, as MyST. They show the record, which each chapter's run has verified."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterator

from .. import _ledger
from .._cli import parsers
from .._papers.rows import VERDICTS, Row
from .audit import short


def anchor(paper: str, row: Row) -> str:
    id = row.id.replace("<", "-lt-").replace(">", "-gt-")
    return re.sub(r"[^a-z0-9]+", "-", f"{paper}-{id}".lower()).strip("-")


def _escaped(text: str) -> str:
    return re.sub(r"([<>_*\[\]$|])", r"\\\1", text)


def scoreboard() -> Iterator[str]:
    columns = {
        "Right": ("reproduced", "definition"),
        "Last digits": ("rounding", "method"),
        "Conditional": ("conditional",),
        "Misprint": ("misprint",),
        "Wrong": ("erratum",),
        "Unexplained": ("unexplained",),
    }
    yield f"| Paper | {' | '.join(columns)} |\n|---|" + "--:|" * len(columns)
    for paper in _ledger.papers():
        counts = Counter(row.verdict for row in _ledger.record(paper))
        cells = (str(sum(counts[name] for name in names)) for names in columns.values())
        yield f"| [{_ledger.title(paper)}](/chapters/{paper}.ipynb) | {' | '.join(cells)} |"


def verdicts() -> Iterator[str]:
    yield "| Verdict | Meaning |\n|---|---|"
    yield from (f"| `{name}` | {meaning} |" for name, meaning in VERDICTS.items())


def _finding(paper: str, row: Row) -> Iterator[str]:
    yield f"({anchor(paper, row)})=\n### {_escaped(row.id)}\n\n**{row.verdict.capitalize()}.** {_escaped(row.note)}\n"
    if row.printed_form:
        yield f"Printed:\n\n$$\n{row.printed_form}\n$$\n\nWhat holds:\n\n$$\n{row.correction}\n$$\n"
    where = f" at `{row.at}`" if row.at else ""
    yield f"Evidence{where}. Printed: {short(row.printed, row.kind)}. Computed: {short(row.computed)}."
    yield f'<a href="#{anchor(paper, row)}">Link to this finding.</a>\n'


def errata() -> Iterator[str]:
    for paper in _ledger.papers():
        findings = [row for row in _ledger.record(paper) if row.is_finding]
        digits = [row for row in findings if row.verdict in ("method", "rounding")]
        yield f"## {_ledger.title(paper)}\n\nSee [the chapter](/chapters/{paper}.ipynb).\n"
        for row in findings:
            yield from () if row in digits else _finding(paper, row)
        if digits:
            yield f"### Last digits in {paper}\n"
            yield '<div class="rk-table" tabindex="0"><table>'
            yield "<thead><tr><th>Row</th><th>Verdict</th><th>Printed</th><th>Why</th></tr></thead>"
            for row in digits:
                yield f'<tr id="{anchor(paper, row)}"><td><a href="#{anchor(paper, row)}">{row.id}</a></td>'
                yield f'<td>{row.verdict}</td><td>{row.printed}</td><td class="rk-prose">{html.escape(row.note)}</td>'
                yield "</tr>"
            yield "</table></div>\n"


def commands() -> Iterator[str]:
    for parser in parsers()[1:]:
        usage = re.sub(r"\x1b\[[\d;]*m", "", parser.format_help())
        yield f"## {parser.prog}\n\n```text\n{usage}```\n"


#: A line `<!-- generated: NAME -->` in a page is replaced by what the function of that name yields.
GENERATED: dict[str, Callable[[], Iterator[str]]] = {f.__name__: f for f in (scoreboard, verdicts, errata, commands)}
