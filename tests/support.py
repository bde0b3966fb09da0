"""What several test modules share."""

import contextlib
import io
import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from reliabilitykit._cli import main

ROOT = Path(__file__).resolve().parents[1]


def close(expected, rel=1e-10):
    """pytest.approx without its absolute tolerance, which any tiny probability would pass."""
    return pytest.approx(expected, rel=rel, abs=0)


def reference(name):
    """The high-precision values that may lie beside a checkout. Without them, the tests that use them are skipped."""
    file = ROOT.parent / "shared" / "reference" / f"{name}.json"
    return json.loads(file.read_text()) if file.exists() else []


def command(*args):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
    return SimpleNamespace(status=status, out=out.getvalue(), err=err.getvalue())


def refused(*args):
    """The one-line message with which the command refuses bad input."""
    result = command(*args)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1), result
    return result.err
