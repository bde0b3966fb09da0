"""The one-way imports, the public names, and the installed package."""

import ast
import importlib.util
import os
import subprocess
import sys

import pytest
from support import ROOT

import reliabilitykit as rk
from reliabilitykit._rerun import chapters

#: A module may import from its own layer and from earlier ones.
LAYERS = [
    {"_checks", "_extras"},
    {"_special"},
    {"_kernels"},
    {"_families", "_copulas", "_parse"},
    {"_engine"},
    {"_estimation", "figures"},
    {"_files", "__init__", "__version__"},
    {"_papers"},
    {"_ledger"},
    {"_book", "_rerun", "_cli", "__main__"},
]


def test_imports_run_one_way():
    rank = {name: index for index, layer in enumerate(LAYERS) for name in layer}
    for file in (ROOT / "reliabilitykit").rglob("*.py"):
        parts = file.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                base = "." * getattr(node, "level", 0) + (getattr(node, "module", "") or "")
                prefix = importlib.util.resolve_name(base, ".".join(parts[:-1])) + "." if base else ""
                for target in ((prefix + alias.name).split(".") for alias in node.names):
                    assert target[0] != "reliabilitykit" or rank[[*target, "__init__"][1]] <= rank[parts[1]], (
                        file,
                        target,
                    )


def test_the_library_imports_no_heavy_extra():
    code = "import sys, reliabilitykit; print({'matplotlib', 'pandas', 'mpmath', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_public_names_are_those_of_the_reference():
    assert {name for name in vars(rk) if not name.startswith("_")} == set(rk.__all__)
    page = (ROOT / "chapters/reference/package.md").read_text(encoding="utf-8")
    assert [name for name in rk.__all__ if f":: {name}\n" not in page and f".{name}." not in page] == []


@pytest.mark.slow
def test_an_installed_wheel_works_outside_the_checkout(tmp_path):
    site = tmp_path / "site"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, ROOT], check=True)

    def run(*args):
        return subprocess.check_output(
            [sys.executable, *args], cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(site)}, text=True
        )

    assert run("-c", "from reliabilitykit._rerun.chapters import FOLDER; print(FOLDER)").startswith(str(site))
    assert [line.split()[0] for line in run("-m", "reliabilitykit", "rerun").splitlines()] == chapters.names()
    assert "agree with the record" in run("-m", "reliabilitykit", "verify", "--paper", "logistic-sums")
    assert "wrote" in run("-m", "reliabilitykit", "rerun", "extreme-intervals", "-o", "out.html")
