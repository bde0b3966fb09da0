"""What the notebooks of release 0.1.0 import. Readers have downloaded those, so these names stay.

It only forwards to `papers` and `book`. Nothing else in the package may import it.
"""

from types import SimpleNamespace
from typing import Any

from .. import book
from ..book._parameters import settle
from .studies import STUDIES


def begin(chapter: str, namespace: dict[str, Any]) -> object:
    book.use_style()
    return STUDIES.get(chapter, SimpleNamespace)(**settle(chapter, namespace))
