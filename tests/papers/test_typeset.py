"""Every formula that the book typesets from code is read back from its TeX, and gives that code's values."""

import inspect
import random
import re

import pytest
from mpmath import mp
from support import close
from tex_reader import values_of

from reliabilitykit._book.laplace import _FORMULAS
from reliabilitykit._papers.extreme_intervals import formulas
from reliabilitykit._papers.fgm_copula import h_function, theorem_2
from reliabilitykit._papers.laplace import densities, two_piece
from reliabilitykit._papers.laplace.check_densities import EQUATIONS
from reliabilitykit._papers.laplace.routes import BRANCHES
from reliabilitykit._papers.summation import series
from reliabilitykit._papers.typeset import compared, typeset

SHOWN = {
    *(entry[1] for entry in EQUATIONS.values()),
    *(branch[1] for branches in BRANCHES.values() for branch in branches),
    *(entry[2] for entries in _FORMULAS.values() for entry in entries),
    densities.eq_3_6,
    two_piece.any_two_piece,
    formulas.log_logistic_min,
    h_function.eq_12,
    h_function.eq_12_exchanged,
    theorem_2.eq_47,
    theorem_2.eq_48,
}


def point_for(formula, seed):
    rng, name = random.Random(seed), formula.__name__
    point = {key: mp.mpf(rng.uniform(0.3, 0.95)) for key in inspect.signature(formula).parameters}
    special = {"n": 3, "n1": 2, "n2": 3, "j": 1, "r": seed, "F1": mp.tanh, "series": theorem_2.euler_series}
    special |= {"k": 2} if name == "eq_7_2" else {"s": 2} if name.startswith("eq_47") else {}
    special |= {"p1": mp.mpf(2.5)} if "larger" in name else {"p2": mp.mpf(2.5)} if "smaller" in name else {}
    special |= {"lam": mp.mpf(2.5)} if name == "eq_12" else {"lam1": mp.mpf(2.5)} if name == "eq_12_exchanged" else {}
    special |= {"v2": point["u1"]} if name == "any_two_piece" and seed else {}
    return point | {key: value for key, value in special.items() if key in point}


@pytest.mark.parametrize("printed", sorted(SHOWN, key=lambda formula: formula.__name__))
def test_the_tex_gives_the_codes_values(printed):
    corrected = getattr(inspect.getmodule(printed), f"{printed.__name__}_corrected", None)
    forms = (
        zip((printed, corrected), compared(printed, corrected), strict=True)
        if corrected
        else [(printed, typeset(printed))]
    )
    for formula, tex in forms:
        names = re.findall(r"return (.*)", inspect.getsource(formula))[-1].split(", ")
        for seed in range(4):  # enough to meet both branches
            with mp.workdps(25):
                point = point_for(formula, seed)
                expected = formula(**point)
                read = values_of(tex, {"series": series, "coefficient": densities.eq_7_2, **point})
            assert [read[name] for name in names] == close(list(expected) if len(names) > 1 else [expected], 1e-14)


def test_only_the_change_is_boxed():
    for tex, sign in zip(compared(two_piece.eq_3_4, two_piece.eq_3_4_corrected), "+-", strict=True):
        assert tex.count(r"\boxed") == 1
        assert rf"\boxed{{{sign} \frac{{\phi_{{2}}}}{{\phi_{{2}} - \psi_{{1}}}}}}" in tex
