import json
import math
import re
import subprocess
import sys

import pytest
from scipy import special
from support import ROOT, command, refused

from reliabilitykit._book import study
from reliabilitykit._rerun import chapters, parameters


def outputs(file):
    cells = json.loads(file.read_text(encoding="utf-8"))["cells"]
    return "".join(
        "".join(out.get("data", {}).get("text/html", "")) for cell in cells for out in cell.get("outputs", ())
    )


def test_listing():
    assert all(name in command("rerun").out for name in chapters.names())
    assert "n_values = [" in command("rerun", "extreme-intervals").out


def test_a_rerun_recomputes_and_shows_no_foreign_published_value(tmp_path):
    source, out = chapters.path("extreme-intervals").read_bytes(), tmp_path / "out.ipynb"
    (tmp_path / "p.yml").write_text("distribution: expon()\nn_values: [7, 1e12]\np_values: 3e-1\n")
    assert (
        command(
            "rerun", "extreme-intervals", "-f", tmp_path / "p.yml", "-p", "distribution", "norm()", "-o", out
        ).status
        == 0
    )
    assert f"{special.ndtri(0.3 ** (1 / 7)):.5f}" in outputs(out)
    assert "published" not in outputs(out).lower()
    assert json.loads(out.read_text(encoding="utf-8"))["metadata"]["reliabilitykit"]["parameters"]["p_values"] == [0.3]
    assert chapters.path("extreme-intervals").read_bytes() == source


def test_a_published_value_stays_beside_its_own_case_alone():
    given = {"weights": [1, 1, 1, 2], "draws": 100, "repetitions": 2}
    rows = study("logistic-sums", parameters.settled("logistic-sums", given)).table(2).rows
    assert [row[3] for row in rows if row[0]] == ["0.43793", "0.72093", ""]
    assert {row[3] for row in rows if "variance" in row[1]} == {""}


@pytest.mark.parametrize(
    ("chapter", "name", "value", "cause"),
    [
        ("extreme-intervals", "n_value", "[1]", "did you mean 'n_values'"),
        ("extreme-intervals", "p_values", "[0.5, 1.5]", "p_values must be in (0, 1)"),
        ("extreme-intervals", "distribution", "nrom()", "nearest known names are norm"),
        ("logistic-sums", "events", "[X1 < X9]", "X1 to X4"),
        ("logistic-sums", "draws", "many", "draws must be"),
        ("fgm-copula", "theorem_2", "{p: -1}", "loses that mass"),
        ("fgm-copula", "theorem_1", "{alpha: 2}", "did you mean 'alpha1'"),
        ("fgm-copula", "copulas", "[Joe]", "the choices are FGM"),
        ("laplace", "sargan_stress", "norm()", "must be Sargan("),
        ("laplace", "phi", "1", "laplace_lu_stress"),
        ("your-own-stress-and-strength", "target", "0", "target must be"),
        ("your-own-data", "strength", "x", "no file"),
        ("your-own", "seed", "1", "unknown chapter"),
    ],
)
def test_a_bad_parameter_is_refused_before_the_run(tmp_path, chapter, name, value, cause):
    assert cause in refused("rerun", chapter, "-p", name, value, "-o", tmp_path / "out.html")
    assert not list(tmp_path.iterdir())


def test_at_equal_scales_the_laplace_table_gives_the_limit():
    given = {"laplace_strength": "Laplace(4, 1)", "laplace_stress": "Laplace(0, 1)"}
    row = study("laplace", parameters.settled("laplace", given)).table("Laplace").rows[0]
    assert row[2:4] == ["0/0", f"{1 - 1.5 * math.exp(-4):.8f}"]  # (2 + d) exp(-d) / 4


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "mine.html").write_text("mine")
    (tmp_path / "link.ipynb").symlink_to(chapters.path("laplace"))
    assert "exists already" in refused("rerun", "laplace", "-o", tmp_path / "mine.html")
    assert "never overwritten" in refused("rerun", "laplace", "-o", tmp_path / "link.ipynb", "--force")
    assert (tmp_path / "mine.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("seed: 1\nseed: 2\n", "line 2 gives 'seed' a second time"),
        ("- 1\n", "name: value"),
        ("", "sets no parameter"),
        ("a: [1\n", "not valid YAML"),
        ("a: &x 1\nb: *x\n", "aliases"),
    ],
)
def test_a_bad_parameter_file_is_refused(tmp_path, content, cause):
    (tmp_path / "p.yml").write_text(content)
    assert cause in refused("rerun", "laplace", "-f", tmp_path / "p.yml", "--check")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_parameter_file_is_read_as_people_mean_it(tmp_path, encoding):
    (tmp_path / "p.yml").write_bytes(
        "# Prüfung\r\nseed: 010\r\nconfidence: 9e-1\r\nstrength: 007\r\ngroup: no\r\n".encode(encoding)
    )
    values = parameters.settled("your-own-data", parameters.from_file(tmp_path / "p.yml"))
    assert [values[name] for name in ("seed", "confidence", "strength", "group")] == [10, 0.9, "007", "no"]


@pytest.mark.parametrize("chapter", chapters.names())
def test_a_stored_chapter_is_whole(chapter):
    text = chapters.path(chapter).read_text(encoding="utf-8")
    notebook = json.loads(text)
    assert f"reliabilitykit rerun {chapter}" in text
    assert notebook["metadata"]["reliabilitykit"]["parameters"] == chapters.defaults(chapter)
    assert {"numpy", "scipy", "mpmath"} <= set(notebook["metadata"]["reliabilitykit"]["versions"])
    assert not re.search(r"(?i)nbval.(skip|ignore)|site-packages|Warning: ", text)


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("*.yml")), ids=lambda file: file.stem)
def test_each_example_runs(file, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    result = command("rerun", file.name.split(".")[0], "-f", file, "-o", tmp_path / "out.html")
    assert result.status == 0, result.err
    assert "The versions that computed it" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_plain_papermill_has_the_same_checks(tmp_path):
    def run(*options):
        files = chapters.path("your-own-stress-and-strength"), tmp_path / "out.ipynb"
        return subprocess.run([sys.executable, "-m", "papermill", *files, *options], capture_output=True, text=True)

    assert run("-p", "strength", "400", "-p", "stress", "expon(scale=10)", "-y", "target: 1e-9").returncode == 0
    assert "4.24835e-18" in outputs(tmp_path / "out.ipynb")  # exp(-40)
    assert "did you mean 'target'" in run("-p", "targte", "1e-9").stderr
