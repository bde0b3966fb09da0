"""What a cell shows: tables, notes and formulas. All text is escaped, so a reader's own stays text."""

import html
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .._engine.result import probability_text

#: Longer cells are prose, and may wrap.
_WRAP = 28


class Marked(str):
    """A cell to be highlighted. Its text must say why, for those who can't see the colour."""


def figure_of(value: Any, spec: str) -> str:
    """Rounded to twelve digits first, so that the machine's last bits can't decide a tie."""
    return format(float(f"{float(value):.12g}") + 0.0, spec)


def chance(value: Any, complement: Any, digits: int = 6, exact: bool = False) -> str:
    return probability_text(float(figure_of(value, "")), float(figure_of(complement, "")), digits, exact)


def frequency(share: float, digits: int = 4) -> str:
    """A simulated share."""
    return "in no draw" if share == 0 else "in every draw" if share == 1 else chance(share, 1 - share, digits)


def failure(result: Any, digits: int = 4) -> str:
    return chance(result.failure_probability, result.reliability, digits, result.error == 0)


def reliability(result: Any, digits: int = 8) -> str:
    digits = digits if result.failure_probability >= 1e-4 else 4
    return chance(result.reliability, result.failure_probability, digits, result.error == 0)


def _cell(tag: str, value: Any) -> str:
    text = html.escape(str(value))
    text = f"<mark>{text}</mark>" if isinstance(value, Marked) else text
    return f'<{tag} class="rk-prose">{text}</{tag}>' if len(str(value)) > _WRAP else f"<{tag}>{text}</{tag}>"


@dataclass(frozen=True, repr=False)
class Note:
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f'<p class="rk-note tex2jax_ignore mathjax_ignore">{html.escape(self.text)}</p>'


@dataclass(frozen=True, repr=False)
class Table(Note):
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def _repr_html_(self) -> str:
        head = "".join(_cell("th", name) for name in self.header)
        body = "\n".join(f"<tr>{''.join(_cell('td', value) for value in row)}</tr>" for row in self.rows)
        return (
            f'{super()._repr_html_()}\n<div class="rk-table tex2jax_ignore mathjax_ignore" tabindex="0"><table>\n'
            f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>"
        )


@dataclass(frozen=True, repr=False)
class Math:
    tex: str

    def __repr__(self) -> str:
        return self.tex  # nbval compares this, and passes over the TeX output

    def _repr_latex_(self) -> str:
        return f"$${self.tex}$$"


def show(*items: Any) -> None:
    from IPython.display import display

    display(*items)


@contextmanager
def explained() -> Iterator[None]:
    """Where a question has no answer for the reader's parameters, show the reason and go on."""
    try:
        yield
    except ValueError as error:
        show(Note(f"No answer here: {error}."))
