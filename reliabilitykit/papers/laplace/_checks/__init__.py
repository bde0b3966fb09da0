"""What decides each verdict."""

from ...audit import AnyCheck, in_order
from .._forms import FORMS
from . import densities, reliabilities, remarks


def checks() -> list[AnyCheck]:
    return in_order([*densities.checks(), *reliabilities.checks(), *remarks.checks()], FORMS)
