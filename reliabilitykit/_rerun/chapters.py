"""The chapters that ship with the package, and the parameters that each declares."""

import ast
import json
from pathlib import Path
from typing import Any

from .. import _checks

_PACKAGE = Path(__file__).resolve().parents[1]
#: Inside the package when it is installed from a wheel, and beside it in a checkout.
FOLDER = _PACKAGE / "chapters" if (_PACKAGE / "chapters").is_dir() else _PACKAGE.parent / "chapters"


def names() -> list[str]:
    return sorted(file.stem for file in FOLDER.glob("*.ipynb"))


def path(chapter: str) -> Path:
    if chapter not in names():
        raise _checks.unknown("chapter", chapter, names())
    return FOLDER / f"{chapter}.ipynb"


def _cells(chapter: str) -> list[dict[str, Any]]:
    return json.loads(path(chapter).read_text(encoding="utf-8"))["cells"]


def title(chapter: str) -> str:
    return "".join(_cells(chapter)[0]["source"]).splitlines()[0].lstrip("# ")


def parameters_source(chapter: str) -> str:
    """The cell tagged "parameters", with its comments."""
    return "".join(next(cell for cell in _cells(chapter) if "parameters" in cell["metadata"].get("tags", ()))["source"])


def assignments(source: str) -> dict[str, ast.expr]:
    lines = ast.parse(source).body
    return {ast.unparse(line.targets[0]): line.value for line in lines if isinstance(line, ast.Assign)}


def defaults(chapter: str) -> dict[str, Any]:
    return {name: ast.literal_eval(value) for name, value in assignments(parameters_source(chapter)).items()}
