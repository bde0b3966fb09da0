"""The two promises: programs and files from release 0.1.0 (commit 54708ec) keep working.

Every file in this folder was written by that release, and is never regenerated. The notebooks are as a reader
downloaded them, less their outputs.
"""

import functools
import inspect
import json
import pickle
from pathlib import Path

import pytest
from scipy import special
from support import close, command, outputs, papermill, shown

import reliabilitykit as rk
from reliabilitykit._cli import parsers

HERE = Path(__file__).parent


def released(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "before"), released("signatures").items())
def test_a_call_keeps_its_arguments(name, before):
    parameters = inspect.signature(functools.reduce(getattr, name.split("."), rk)).parameters.values()
    now = [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]

    # An argument that was required may have gained a default.
    required = {name for name, _, default in before if default is None}
    now = [[name, kind, None if name in required else default] for name, kind, default in now]

    def positional(arguments):
        return [argument for argument in arguments if argument[1] != "KEYWORD_ONLY"]

    assert positional(now)[: len(positional(before))] == positional(before)
    assert [argument for argument in before if argument not in now] == []
    assert all(argument[2] is not None for argument in now if argument not in before)  # a new one has a default


@pytest.mark.parametrize(("program", "before"), released("flags").items())
def test_a_command_keeps_its_flags(program, before):
    (parser,) = (parser for parser in parsers() if parser.prog == program)
    now = {" ".join(action.option_strings) or action.dest: action for action in parser._actions}
    for flag, (count, default, required, choices) in before.items():
        assert (now[flag].nargs, now[flag].default) == (count, default)
        assert now[flag].required <= required
        assert set(choices or ()) <= set(now[flag].choices or ())
    assert not [flag for flag, action in now.items() if action.required and flag not in before]


def assert_fields_kept(now, before):
    if isinstance(before, dict):
        for key, value in before.items():
            assert_fields_kept(now[key], value)
    elif isinstance(before, list) and before and isinstance(before[0], dict):
        assert_fields_kept(now[0], before[0])
    else:
        assert type(now) is type(before)


@pytest.mark.parametrize("run", released("results").values(), ids=lambda run: run["arguments"][0])
def test_a_json_result_keeps_its_fields(run, monkeypatch):
    monkeypatch.chdir(HERE)
    now = json.loads(command(*run["arguments"], "--json").out)
    assert_fields_kept(now, run["result"])
    assert now["format"] == 1
    assert now["failure_probability"] == close(run["result"]["failure_probability"], 1e-6)


@pytest.mark.parametrize(("name", "before"), released("parameters").items())
def test_defaults_and_parameter_files_mean_the_same(name, before, monkeypatch):
    monkeypatch.chdir(HERE)
    file = ["-f", f"examples/{name}"] if name.endswith(".yml") else []
    result = command("rerun", name.split(".")[0], *file, "--check")
    assert result.status == 0, result.err
    assert {f"{key} = {value!r}" for key, value in before.items()} <= set(result.out.splitlines())


def test_pickles_open_whole():
    stored = pickle.loads((HERE / "objects.pickle").read_bytes())
    for text, one in stored["named"].items():
        assert repr(one) == text
        assert (one.rvs(2, 0) if hasattr(one, "tau") else one.ppf(0.3)).tolist() == (
            rk.parse(text).rvs(2, 0) if hasattr(one, "tau") else rk.parse(text).ppf(0.3)
        ).tolist()
    assert stored["result"].reliability_index == close(10 / 2**0.5)
    assert stored["sweep"].failure_probability == close(special.ndtr([-3, -10]))
    assert stored["bounds"].worst == close(2 * special.ndtr(-5))
    assert set(stored["summary"].splitlines()) <= set(repr(stored["estimate"]).splitlines())
    assert stored["estimate"].independent.strength.distribution.mean() == close(504.2)  # the sample's mean


#: For each notebook, how many panels of figures the release showed, and some numbers from its tables.
SHOWN = {
    "extreme-intervals": (4, ["397.49686", "0.05265 M", "7691.30769", "0.000104113"]),
    "fgm-copula": (4, ["0.14045444", "0.93109243", "0.04265205", "0.60524", "0.59052388", "0.000891", "7.47e-12"]),
    "laplace": (30, ["0.87166374", "0.96648258 ✗", "0.95588118", "0.97034819", "0.055925317 ✗", "0.97012909 ✗"]),
    "logistic-sums": (5, ["0.4398348", "0.4379600", "2.5539e-06", "0.6214058", "0.62655", "0.639"]),
    "your-own-data": (3, ["27.68", "5.33e-05", "0.848437", "0.733020"]),
    "your-own-stress-and-strength": (2, ["519.351", "3.39778e-14", "1.90003e-07", "9.02125e-12"]),
}


def run_notebook(name, output, *options):
    run = papermill(HERE / "notebooks" / f"{name}.ipynb", output, *options)
    assert run.returncode == 0, run.stderr
    return outputs(output)


@pytest.mark.slow
@pytest.mark.parametrize("name", SHOWN)
def test_a_downloaded_notebook_still_runs(name, tmp_path):
    figures, numbers = SHOWN[name]
    page = run_notebook(name, tmp_path / "out.ipynb")
    assert sum("image/png" in data for data in shown(tmp_path / "out.ipynb")) == figures
    assert [number for number in numbers if number not in page] == []


@pytest.mark.slow
def test_a_downloaded_notebook_still_takes_parameters(tmp_path):
    options = ["-p", "distribution", "expon(scale=10)", "-p", "n_values", "[1e6]", "-y", "p_values: [5e-1]"]
    assert "6.93147e-06" in run_notebook("extreme-intervals", tmp_path / "out.ipynb", *options)  # 10 log(2) / n
