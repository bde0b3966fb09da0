import json
import sys

import pytest
from scipy import special
from support import ROOT, close, command, refused

import reliabilitykit as rk

COUPONS = ROOT / "examples" / "coupons.csv"


def test_compute_never_shows_a_bare_one():
    result = command("compute", "--strength", "norm(20)", "--stress", "-1e1")
    assert result.status == 0
    assert f"1 - {special.ndtr(-30):.9e}" in result.out


def test_compute_json_keeps_the_fields_of_format_1():
    found = json.loads(command("compute", "--strength", "norm([3, 100])", "--stress", "0", "--json").out)
    assert set(found) >= {"reliability", "failure_probability", "reliability_index", "error", "method"}
    assert (found["strength"], found["stress"], found["copula"]) == ("norm([3, 100])", "0", None)
    assert found["format"] == 1
    assert found["failure_probability"] == close([special.ndtr(-3), 0])
    assert found["reliability_index"] == [close(3), None]
    assert "too small" in found["warnings"][0]


def test_estimate_gives_the_python_result_under_the_fields_of_format_1():
    options = ["estimate", COUPONS, "--strength", "strength", "--stress", "load", "--family", "weibull", "--seed", 3]
    found = json.loads(command(*options, "--json").out)
    rows = [line.split(",") for line in COUPONS.read_text().splitlines()[2:]]
    strength, stress = ([float(row[i]) for row in rows if row[i]] for i in (0, 1))
    expected = rk.estimate(strength=strength, stress=stress, family="weibull", seed=3)
    for name in [
        "reliability",
        "failure_probability",
        "lower_bound",
        "failure_probability_bound",
        "confidence",
        "seed",
        "method",
    ]:
        assert found[name] == getattr(expected, name)
    assert rk.parse(found["strength"]["distribution"]).cdf(400) == expected.strength.distribution.cdf(400)
    assert "read 20 strength values" in command(*options).out


def test_verify_lists_the_findings_and_every_row():
    assert "erratum     table-4/row-2/exact" in command("verify", "--paper", "logistic-sums").out
    result = command("verify", "--paper", "extreme-intervals", "--json")
    found = json.loads(result.out)
    assert (result.status, found["format"]) == (0, 1)
    assert set(found["rows"][0]) >= {"paper", "id", "kind", "printed", "computed", "verdict", "note"}


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ([], "COMMAND"),
        (["compute", "--strength", "norm()"], "--stress"),
        (["compute", "--strength", "nrom()", "--stress", "1"], "strength: unknown name"),
        (["verify", "--paper", "laplas"], "did you mean 'laplace'"),
        (["estimate", "absent.csv", "--strength", "a", "--stress", "b"], "can't read absent.csv"),
        (["estimate", COUPONS, "--strength", "strength"], "--known-stress"),
        (["estimate", COUPONS, "--strength", "strength", "--known-stress", "[1, 2, 3]"], "known stress"),
    ],
)
def test_bad_input_gets_one_message(args, cause):
    assert cause in refused(*args)


def test_a_missing_extra_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "papermill", None)
    assert "reliabilitykit[rerun]" in refused("rerun", "laplace", "-o", tmp_path / "out.html")


def test_a_copula_is_not_fitted_to_incomplete_pairs(tmp_path):
    (tmp_path / "pairs.csv").write_text("a,b\n9,\n8,2\n7,4\n9,3\n6,1\n8,5\n,2\n")
    assert "whole pairs" in refused(
        "estimate", tmp_path / "pairs.csv", "--strength", "a", "--stress", "b", "--copula", "Gaussian"
    )
