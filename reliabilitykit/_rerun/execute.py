"""Execute a chapter with papermill, and write the result without endangering any file."""

import json
import logging
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat
import papermill

from . import chapters

_RECORDED = ("reliabilitykit", "numpy", "scipy", "mpmath", "matplotlib")


class ChapterFailed(Exception):
    """A cell raised an error."""


def versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: metadata.version(name) for name in _RECORDED}}


def check_output(output: Path, force: bool) -> None:
    if output.suffix.lower() not in (".ipynb", ".html"):
        raise ValueError(f"the output must end in .ipynb or .html, not {output.name!r}")
    if not (output.parent.is_dir() and os.access(output.parent, os.W_OK)) or output.is_dir():
        raise ValueError(f"can't write {output}: it must be a file in a folder that exists and can be written")
    if output.exists() and any(output.samefile(chapters.path(name)) for name in chapters.names()):
        raise ValueError(f"{output} is a chapter's source, which is never overwritten")
    if os.path.lexists(output) and not force:
        raise ValueError(f"{output} exists already; choose another name, or add --force to replace it")


@contextmanager
def _this_interpreter() -> Iterator[None]:
    """Make the kernel "python3" this very interpreter. A user's own may be one that lacks the package."""
    before = os.environ.get("JUPYTER_PATH")
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=ERROR"]
        spec.write_text(json.dumps({"argv": argv, "display_name": "Python 3", "language": "python"}))
        os.environ["JUPYTER_PATH"] = folder
        try:
            yield
        finally:
            os.environ.pop("JUPYTER_PATH")
            os.environ.update({} if before is None else {"JUPYTER_PATH": before})


def executed(chapter: str, values: dict[str, Any]) -> Any:
    """The chapter, run with these values of all its parameters."""
    notebook, defaults = nbformat.read(chapters.path(chapter), as_version=4), chapters.defaults(chapter)
    changed = {name: value for name, value in values.items() if value != defaults[name]}
    if "file" in changed:  # a report on the reader's data leaves out the worked examples on ours
        notebook.cells = [cell for cell in notebook.cells if "example" not in cell.metadata.get("tags", ())]
    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        with _this_interpreter():
            notebook = papermill.execute_notebook(notebook, None, changed, progress_bar={"desc": chapter})
    except papermill.PapermillExecutionError as error:
        raise ChapterFailed(f"{chapter} stopped, and nothing was written: {error.evalue}") from None
    for part in (notebook, *notebook.cells):  # these hold clock times and the whole source path
        for key in ("papermill", "execution"):
            part.metadata.pop(key, None)
    notebook.metadata["reliabilitykit"] = {"format": 1, "parameters": values, "versions": versions()}
    return notebook


def rerun(chapter: str, values: dict[str, Any], output: Path, force: bool) -> None:
    from .report import as_html

    notebook = executed(chapter, values)
    text = as_html(chapters.title(chapter), notebook) if output.suffix.lower() == ".html" else nbformat.writes(notebook)
    check_output(output, force)  # again, since the run took a while
    with tempfile.TemporaryDirectory(dir=output.parent) as folder:
        draft = Path(folder, output.name)
        draft.write_text(text + "\n", encoding="utf-8")
        draft.replace(output)


if __name__ == "__main__":  # `make outputs`: refresh the outputs that are stored in the chapters
    for name in sys.argv[1:] or chapters.names():
        nbformat.write(executed(name, chapters.defaults(name)), chapters.path(name))
