"""Pyodide, which runs the panels' Python: a copy in the site if npm can fetch one, and otherwise a CDN's."""

import contextlib
import hashlib
import json
import shutil
import subprocess
import tarfile
from pathlib import Path

from sphinx.util import logging

VERSION = "314.0.8"
_SHA256 = "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
CDN = f"https://cdn.jsdelivr.net/npm/pyodide@{VERSION}/"
_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")


def _archive(cache: Path) -> Path | None:
    """The pinned npm package, which is fetched once."""
    file = cache / f"pyodide-{VERSION}.tgz"

    def is_sound() -> bool:
        return file.exists() and hashlib.sha256(file.read_bytes()).hexdigest() == _SHA256

    if not is_sound() and (npm := shutil.which("npm")):
        cache.mkdir(exist_ok=True)
        command = [npm, "pack", "--fetch-retries=0", f"pyodide@{VERSION}"]
        with contextlib.suppress(subprocess.TimeoutExpired, OSError):
            subprocess.run(command, cwd=cache, capture_output=True, timeout=300)
    return file if is_sound() else None


def place(folder: Path, cache: Path) -> None:
    """Write runtime.json, which tells the worker where Pyodide is."""
    address = CDN
    if archive := _archive(cache):
        address = f"pyodide-{VERSION}/"
        (folder / address).mkdir(exist_ok=True)
        with tarfile.open(archive) as package:
            for name in _FILES:
                content = package.extractfile(f"package/{name}")
                assert content
                (folder / address / name).write_bytes(content.read())
    else:
        logging.getLogger(__name__).info(f"npm gave no Pyodide, so the panels will fetch it from {CDN}")
    (folder / "runtime.json").write_text(json.dumps({"pyodide": address}), encoding="utf-8")
