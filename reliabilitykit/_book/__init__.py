"""The tables and figures of the chapters. A chapter's module has a class `Study`, which checks its parameters."""

import importlib
import importlib.util
import warnings
from types import SimpleNamespace
from typing import Any


def study(chapter: str, values: dict[str, Any]) -> Any:
    """The chapter's `Study` of these parameters. A chapter that has none gets them back as attributes."""
    name = f"{__name__}.{chapter.replace('-', '_')}"
    return (importlib.import_module(name).Study if importlib.util.find_spec(name) else SimpleNamespace)(**values)


def begin(chapter: str, namespace: dict[str, Any]) -> Any:
    """Start a chapter: set the style, and check the parameters in the notebook's namespace.

    Papermill on its own only warns of a misspelt name, and passes lists and 1e-6 as text. Both are mended here.
    """
    from .._rerun import chapters, parameters
    from . import display, style

    style.use()
    warnings.showwarning = lambda message, *_, **__: display.show(display.Note(f"Warning: {message}"))
    injected = [cell for cell in namespace.get("In", ()) if cell.startswith("# Parameters\n")]
    names = [*chapters.defaults(chapter), *(chapters.assignments(injected[-1]) if injected else ())]
    values = parameters.settled(chapter, {name: namespace[name] for name in names if name in namespace})
    namespace.update(values)
    return study(chapter, values)
