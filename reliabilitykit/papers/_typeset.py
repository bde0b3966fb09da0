"""TeX from the source of the very functions that the ledger verifies, so that what readers copy is what was checked."""

import ast
import inspect
import re
import textwrap
from functools import partial

from ._expressions import Node, marked, tree
from .forms import Form
from .notation import Formula

_GREEK = {"alpha", "beta", "gamma", "delta", "theta", "mu", "nu", "pi", "sigma", "phi", "psi", "Gamma", "Delta", "Phi"}
_NAMES = {"lam": r"\lambda", "inf": r"\infty", "exp": r"\exp", "min": r"\min", "max": r"\max", "log": r"\log"}
_FUNCTIONS = {"Gamma_upper": "Gamma", "gamma_lower": "gamma"}
_TEMPLATES = {
    "/": r"\frac{#0}{#1}",
    "<": "#0 < #1",
    ">": "#0 > #1",
    "<=": r"#0 \le #1",
    ">=": r"#0 \ge #1",
    "cases": r"\begin{cases} \displaystyle #0, & #1 \\[2ex] \displaystyle #2, & \text{otherwise} \end{cases}",
    "abs": r"\left|#0\right|",
    "sqrt": r"\sqrt{#0}",
    "binomial": r"\binom{#0}{#1}",
    "rf": r"\left(#0\right)_{#1}",
    "hyp2f1": r"{}_2F_1\left(#0, #1; #2; #3\right)",
    "sargan_coefficient": r"\gamma_{#0}^{(#1)}",
    "integral_i": r"I_{#0, #1, #2}^{#3, #4}",
    "coefficient": r"a_{#0}",
    "hyp1f1": r"{}_1F_1\left(#0; #1; #2\right)",
    "I_ab": r"I_{#0, #1}",
}
#: A sum that is wider than this many symbols is broken between its terms.
_WIDTH = 44


def _symbol(name: str) -> str:
    if name[0].isdigit():
        return name
    stem, index = re.split(r"_|(?=\d)|$", name, maxsplit=1)
    stem = _NAMES.get(stem, "\\" + stem if stem in _GREEK else stem)
    return f"{stem}_{{{index}}}" if index else stem


def _bare(node: Node) -> Node:
    return _bare(node.args[0]) if node.op == "mark" else node


def _bracketed(node: Node, ops: tuple[str, ...], small: bool) -> str:
    return rf"\left({_tex(node, small)}\right)" if _bare(node).op in ops else _tex(node, small)


def _term(node: Node, first: bool, small: bool) -> str:
    """One term of a sum with its sign, which a box must take in."""
    if node.op == "mark":
        return rf"\;\boxed{{{_term(node.args[0], first, small)}}}"
    return _tex(node, small) if node.op == "neg" else ("" if first else "+ ") + _bracketed(node, ("+",), small)


def _product(factors: tuple[Node, ...], small: bool) -> str:
    out = ""
    for i, factor in enumerate(factors):
        open_ended = ("sum", "integral") if i < len(factors) - 1 else ()
        text = _bracketed(factor, ("+", "neg", *open_ended, *("/",) * small), small)
        dot = i and (text[0].isdigit() or (_bare(factor).op == "/" and factors[i - 1].op.isdigit()))
        out += (r" \cdot " if dot else r"\," if i else "") + text
    return out


def _tex(node: Node, small: bool = False) -> str:
    """With `small`, as in an exponent, a quotient stays on one line."""
    args = node.args
    match node.op:
        case "mark":
            return rf"\boxed{{{_tex(args[0], small)}}}"
        case "+":
            return " ".join(_term(term, i == 0, small) for i, term in enumerate(args))
        case "neg":
            return "- " + _bracketed(args[0], ("+", "neg"), small)
        case "*":
            return _product(args, small)
        case "/" if small:
            return f"{_bracketed(args[0], ('+', '/'), True)}/{_bracketed(args[1], ('+', '*', '/', 'neg'), True)}"
        case "^":
            return f"{_bracketed(args[0], ('+', '*', '/', '^', 'neg', 'exp'), small)}^{{{_tex(args[1], True)}}}"
        case "factorial":
            return _bracketed(args[0], ("+", "*", "/"), small) + "!"
        case "sum" | "integral":
            index, low, high = (_tex(arg, True) for arg in args[:3])
            body = _bracketed(args[3], ("+", "neg"), small)
            if node.op == "sum":
                return rf"\sum_{{{index}={low}}}^{{{high}}} {body}"
            return rf"\int_{{{low}}}^{{{high}}} {body}\,\mathrm{{d}}{index}"
    if node.op in _TEMPLATES:
        return re.sub(r"#(\d)", lambda slot: _tex(args[int(slot[1])], small), _TEMPLATES[node.op])
    name = _symbol(_FUNCTIONS.get(node.op, node.op))
    return rf"{name}\left({', '.join(_tex(arg, small) for arg in args)}\right)" if args else name


def _width(node: Node) -> float:
    widths = [_width(arg) for arg in node.args]
    if node.op in ("/", "cases"):
        return max(widths) + 1
    return widths[0] + widths[1] / 2 if node.op == "^" else sum(widths) + (len(widths) if node.op == "+" else 1)


def _line(line: Node) -> str:
    name, value = _bare(line).args
    if line.op == "mark":
        return rf"{_tex(name)} &= \boxed{{{_tex(value)}}}"
    out, used = "", 0.0
    for i, term in enumerate(value.args if value.op == "+" else (value,)):
        if used > 3 and used + _width(term) > _WIDTH:
            out, used = out + r" \\ &\quad {}", 0.0
        out, used = f"{out} {_term(term, i == 0, False)}", used + _width(term) + 1
    return f"{_tex(name)} &={out}"


def _lines(node: Node) -> str:
    return r"\begin{aligned} " + r" \\[1ex] ".join(map(_line, node.args)) + r" \end{aligned}"


def _function(formula: Formula) -> Formula:
    """The function whose source says what the formula is. A `partial` only chooses how a series is summed."""
    return formula.func if isinstance(formula, partial) else formula


def typeset(formula: Formula) -> str:
    return _lines(tree(_function(formula)))


def unboxed(tex: str) -> str:
    """The TeX without its boxes, and without the space that was set before them."""
    while (start := tex.find(r"\boxed{")) >= 0:
        inner = end = start + len(r"\boxed{")
        depth = 1
        while depth:
            depth, end = depth + {"{": 1, "}": -1}.get(tex[end], 0), end + 1
        tex = tex[:start].removesuffix(r"\;") + f" {tex[inner : end - 1]} {tex[end:]}"
    return " ".join(tex.split())


def _by_hand(form: Form) -> tuple[str, str] | None:
    return (form.tex, form.tex) if isinstance(form.tex, str) else form.tex


def tex_of(form: Form, corrected: bool) -> str:
    """The printed or the corrected TeX, with no boxes."""
    if written := _by_hand(form):
        printed_tex, corrected_tex = written
        return unboxed(corrected_tex if corrected else printed_tex)
    return typeset(form.right if corrected or form.printed is None else form.printed)


def boxed_forms(form: Form) -> tuple[str, str]:
    """The printed and the corrected TeX, each with a box around what the other lacks."""
    if written := _by_hand(form):
        return written
    before, after = (tree(_function(formula)) for formula in (form.printed or form.right, form.right))
    return _lines(marked(before, after)), _lines(marked(after, before))


def functions_of(form: Form) -> list[Formula]:
    """The printed and the corrected function, and those that define their symbols."""
    formulas = filter(None, (form.printed, form.corrected, *form.where.values()))
    return list(dict.fromkeys(map(_function, formulas)))


def result_count(form: Form) -> int:
    """How many quantities the formula returns."""
    function = ast.parse(textwrap.dedent(inspect.getsource(_function(form.right)))).body[0]
    assert isinstance(function, ast.FunctionDef)
    last = function.body[-1]
    return len(last.value.elts) if isinstance(last, ast.Return) and isinstance(last.value, ast.Tuple) else 1
