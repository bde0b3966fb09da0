"""What decides each verdict."""

from ...audit import AnyCheck
from . import formulas, tables


def checks() -> list[AnyCheck]:
    return [*tables.checks(), *formulas.checks()]
