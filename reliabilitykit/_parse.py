"""Distributions and copulas from their text. The text is read as a syntax tree, and never evaluated."""

import ast
import inspect
import itertools
import warnings
from functools import cache
from typing import Any

from scipy import stats

from . import _checks
from ._copulas import COPULAS
from ._families import extremes, laplace, lifetimes, logistic_sum, two_piece
from ._families.base import Distribution, law_of
from ._families.datasheet import from_moments

MAX_LENGTH = 10_000
MAX_DEPTH = 16
_EXAMPLE = "such as weibull_min(c=12, scale=520)"


@cache
def _names() -> dict[str, Any]:
    ours = {
        name: value
        for module in (extremes, laplace, lifetimes, logistic_sum, two_piece)
        for name, value in vars(module).items()
        if isinstance(value, type) and Distribution in value.__mro__[1:] and not name.startswith("_")
    }
    scipy = {name: value for name, value in vars(stats).items() if isinstance(value, stats.rv_continuous)}
    by_tau = {f"{name}.from_tau": cls.from_tau for name, cls in COPULAS.items()}
    return {**scipy, **ours, **COPULAS, **by_tau, "from_moments": from_moments}


def _callee(node: ast.expr) -> tuple[str, Any]:
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        name = f"{node.value.id}.{node.attr}"
    elif isinstance(node, ast.Name):
        name = node.id
    else:
        raise ValueError(f"only a plain name can be called, {_EXAMPLE}")
    if isinstance(vars(stats).get(name), stats.rv_discrete):
        raise ValueError(f"{name} is discrete, and a continuous distribution is needed")
    if name not in _names():
        raise _checks.unknown("name", name, _names())
    return name, _names()[name]


def _signature(function: Any) -> inspect.Signature:
    if not isinstance(function, stats.rv_continuous):
        return inspect.signature(function)
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    shapes = [inspect.Parameter(name, kind) for name in (function.shapes or "").replace(",", " ").split()]
    return inspect.Signature(shapes + [inspect.Parameter(name, kind, default=0) for name in ("loc", "scale")])


def _call(node: ast.Call) -> Any:
    name, function = _callee(node.func)
    words = function is from_moments
    args = [_value(arg, words) for arg in node.args]
    kwargs = {str(keyword.arg): _value(keyword.value, words) for keyword in node.keywords}
    if len(kwargs) < len(node.keywords):
        raise ValueError(f"{name} is given the same parameter twice")
    signature = _signature(function)
    try:
        for key, value in signature.bind(*args, **kwargs).arguments.items():
            if key not in ("distribution", "family"):
                _checks.numbers(key, value)
        result = function(*args, **kwargs)
    except TypeError as error:
        raise ValueError(f"{name}: {error}; its parameters are {', '.join(signature.parameters)}") from None
    if isinstance(function, stats.rv_continuous):
        law_of(name, result)  # SciPy freezes any parameters, and answers NaN later
    return result


def _value(node: ast.expr, words: bool = False) -> Any:
    match node:
        case ast.Call():
            return _call(node)
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return float(_checks.numbers("a number", number)) if abs(number) > 2**53 else number
        case ast.Name(id="inf" | "nan" as word):
            return float(word)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd(), operand=ast.Constant() | ast.Name(id="inf")):
            return _value(node.operand) * (-1 if isinstance(node.op, ast.USub) else 1)
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return [_value(item) for item in items]
        case ast.Constant(value=str() as word) | ast.Name(id=word) if words:
            return word
        case ast.Name():
            name, function = _callee(node)
            raise ValueError(
                f"{name} needs its parameters in brackets: {name}({', '.join(_signature(function).parameters)})"
            )
    raise ValueError(f"only names, numbers and lists are read, with no arithmetic: write something {_EXAMPLE}")


def parse(text: str) -> Any:
    """The distribution, copula or number that `text` names.

    The names are ours and those of SciPy's continuous distributions, plus ``from_moments`` and each copula's
    ``from_tau``. Arguments are literal numbers, lists, or distributions. Nothing is evaluated. Text of more than
    10,000 characters, or with brackets more than 16 deep, is refused.

    Examples
    --------
    >>> from reliabilitykit import parse
    >>> parse("Minimum(weibull_min(15, scale=900), n=200)")
    Minimum(weibull_min(c=15, scale=900), n=200)
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, not {_checks.brief(text)}")
    if len(text) > MAX_LENGTH:
        raise ValueError(f"the text is too long: {len(text)} characters, and the limit is {MAX_LENGTH}")
    depths = itertools.accumulate((c in "([{") - (c in ")]}") for c in text)
    if max(depths, default=0) > MAX_DEPTH:
        raise ValueError(f"the text is nested too deep: the limit on its depth is {MAX_DEPTH} brackets")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python's remarks on odd literals
            tree = ast.parse(text.replace("\N{MINUS SIGN}", "-").replace("\xa0", " ").strip(), mode="eval")
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise ValueError(f"can't read {_checks.brief(text)}: write a name and its parameters, {_EXAMPLE}") from None
    if isinstance(tree.body, ast.Tuple):
        raise ValueError(f"can't read {_checks.brief(text)}: write decimals with a point, and a list in [ ]")
    result = _value(tree.body)
    if isinstance(result, list | int | float):
        try:
            return _checks.real("a fixed value", result).tolist()
        except TypeError as error:
            raise ValueError(str(error)) from None
    return result
