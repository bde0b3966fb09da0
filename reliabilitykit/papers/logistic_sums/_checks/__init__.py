"""What decides each verdict."""

from ...audit import AnyCheck, in_order
from .._forms import FORMS
from . import approximation, derivation, tables


def checks() -> list[AnyCheck]:
    return [*tables.checks(), *in_order([*derivation.checks(), *approximation.checks()], FORMS)]
