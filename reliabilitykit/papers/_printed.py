"""The file of a paper's printed numbers."""

import json
from importlib import resources
from typing import Any


def printed_numbers(package: str) -> Any:
    """A paper's printed.json. Its numbers are strings, so that trailing zeros survive."""
    return json.loads(resources.files(package).joinpath("printed.json").read_text(encoding="utf-8"))
