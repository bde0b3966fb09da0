"""A paper's formulas, each with its subject, its condition, its verdict and its source."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..papers._equation import Equation
from ..papers._typeset import functions_of, tex_of
from ..papers.forms import Form
from ..papers.ledger import Row
from ._ledger import evidence
from ._links import finding_address, formula_mark, link, source_links
from ._outputs import Html, Several


@dataclass(frozen=True, repr=False)
class Math:
    tex: str

    def __repr__(self) -> str:
        return self.tex  # nbval compares this, and passes over the TeX output

    def _repr_latex_(self) -> str:
        return f"$${self.tex}$$"


def _line(*parts: tuple[str, str]) -> Html:
    """A line of text, from parts that each may link to an address in the book."""
    markup = " ".join(link(text, address) for text, address in parts)
    text = " ".join(text for text, _ in parts)
    return Html(text, f'<p class="rk-note rk-caption tex2jax_ignore mathjax_ignore">{markup}</p>')


def _outputs(paper: str, form: Form, row: Row | None) -> Iterator[object]:
    def typeset(tex: str, corrected: bool) -> tuple[Math, Html]:
        shown = replace(form, printed=form.right if corrected else form.printed, corrected=None)
        links = source_links(functions_of(shown))
        return Math(tex), Html("The formula's source.", f"<p {formula_mark(paper, form.id, corrected)}>{links}</p>")

    heading = f"{form.label} {form.subject}, for {form.condition_text}.".strip()
    if row is None or not row.is_finding:
        status = "Our own." if form.printed is None else "Right as printed." if row else ""
        yield _line((f"{heading} {status} {form.remark}".strip(), ""))
        yield from typeset(tex_of(form, corrected=True), corrected=True)
        return
    verdict = f"{row.verdict.capitalize()}.", finding_address(paper, row.id)
    why = f"{row.note} {evidence(row)}", ""
    if row.correction == row.printed_form:
        yield from (_line((heading, ""), verdict, why), *typeset(row.correction, corrected=True))
    else:
        yield from (_line((f"{heading} Corrected:", "")), *typeset(row.correction, corrected=True))
        yield from (_line(("As printed:", ""), verdict, why), *typeset(row.printed_form, corrected=False))


def formulas(*equations: Equation) -> Several:
    """Typeset equations of a paper. A correction comes before the printed form, and boxes mark the change."""
    return Several(
        [
            output
            for equation in equations
            for form in equation._forms
            for output in _outputs(equation._paper, form, equation._rows.get(form))
        ]
    )
