"""The paper on linear combinations of logistic variables. It carries no title or authors.

It computes R = P(X < Y), so index 1, or the left side of an event, is the stress.
"""

from ..audit import Paper
from ._approximation import error_map, refit, tail_errors
from ._checks import checks
from ._events import simulate, terms
from ._forms import FORMS
from ._tables import as_table, pocket_formula, table

__all__ = [
    "as_table",
    "equation",
    "equations",
    "error_map",
    "pocket_formula",
    "refit",
    "simulate",
    "table",
    "tail_errors",
    "terms",
]

PAPER = Paper(__name__, "Sums of logistic variables", FORMS.values(), checks)
equation, equations = PAPER.equation, PAPER.equations
