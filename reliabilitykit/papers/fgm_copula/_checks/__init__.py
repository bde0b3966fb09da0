"""What decides each verdict."""

from ...audit import AnyCheck, in_order
from .._forms import FORMS
from . import h_function, theorem_1, theorem_2


def checks() -> list[AnyCheck]:
    return in_order([*theorem_1.checks(), *h_function.checks(), *theorem_2.checks()], FORMS)
