"""A formula's source code as a small tree, and the parts in which two such trees differ."""

import ast
import difflib
import inspect
import textwrap
from typing import NamedTuple

from .notation import Formula


class Node(NamedTuple):
    """An operation or a function with its arguments; without any, a name or a number."""

    op: str
    args: tuple["Node", ...] = ()


_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


def _parts(node: Node, op: str) -> tuple[Node, ...]:
    return node.args if node.op == op else (node,)


def _negative(node: Node) -> Node:
    return Node("neg", (node,))


def _read(node: ast.AST) -> Node:
    match node:
        case ast.Name(id=name):
            return Node(name)
        case ast.Constant():
            return Node(ast.unparse(node))
        case ast.UnaryOp(op=ast.USub()):
            return _negative(_read(node.operand))
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            last = _read(node.right)
            return Node(
                "+", (*_parts(_read(node.left), "+"), _negative(last) if isinstance(node.op, ast.Sub) else last)
            )
        case ast.BinOp(op=ast.Mult() | ast.Div()):
            left, right = _read(node.left), _read(node.right)
            size = left.args[0] if left.op == "neg" else left  # a leading minus belongs to the whole term
            term = Node("*", (*_parts(size, "*"), right)) if isinstance(node.op, ast.Mult) else Node("/", (size, right))
            return _negative(term) if left.op == "neg" else term
        case ast.BinOp(op=ast.Pow()):
            return Node("^", (_read(node.left), _read(node.right)))
        case ast.Compare(ops=[op], comparators=[right]):
            return Node(_COMPARISONS[type(op)], (_read(node.left), _read(right)))
        case ast.IfExp():
            return Node("cases", (_read(node.body), _read(node.test), _read(node.orelse)))
        case ast.Call(
            args=[ast.GeneratorExp(elt=term, generators=[ast.comprehension(iter=ast.Call() as span) as loop])]
        ):
            *first, stop = span.args
            if not (isinstance(stop, ast.BinOp) and ast.unparse(stop).endswith("+ 1")):
                raise ValueError(f"write a sum's range up to its last index + 1, not {ast.unparse(span)}")
            low = _read(first[0]) if first else Node("0")
            return Node("sum", (_read(loop.target), low, _read(stop.left), _read(term)))
        case ast.Call(func=ast.Name(id="series" | "double_series"), args=[ast.Lambda() as term]):
            body = _read(term.body)
            for index in reversed(term.args.args):
                body = Node("sum", (Node(index.arg), Node("0"), Node("inf"), body))
            return body
        case ast.Call(func=ast.Name(id="Phi_upper"), args=[argument]):
            return Node("+", (Node("1"), _negative(Node("Phi", (_read(argument),)))))
        case ast.Call(func=ast.Name(id="integral"), args=[ast.Lambda() as term, ast.List(elts=limits)]):
            return Node("integral", (Node(term.args.args[0].arg), *map(_read, (limits[0], limits[-1], term.body))))
        case ast.Call(func=ast.Name(id=name)):
            return Node(name, tuple(map(_read, node.args)))
        case ast.Assign(targets=[target]):
            return Node("=", (_read(target), _read(node.value)))
        case ast.FunctionDef(body=[ast.Return(value=ast.expr() as value)]):
            return Node("=", (Node(node.name, tuple(Node(a.arg) for a in node.args.args)), _read(value)))
    raise ValueError(f"can't typeset {ast.unparse(node)}")


def tree(formula: Formula) -> Node:
    """One equation for each assignment or inner function. The formula must end by returning names that it assigned."""
    (function,) = ast.parse(textwrap.dedent(inspect.getsource(formula))).body
    assert isinstance(function, ast.FunctionDef)
    return Node("lines", tuple(_read(line) for line in function.body if not isinstance(line, ast.Expr | ast.Return)))


def _tokens(node: Node) -> list[str]:
    return [node.op, *(token for arg in node.args for token in _tokens(arg))]


def _likeness(first: Node, second: Node) -> float:
    return difflib.SequenceMatcher(None, _tokens(first), _tokens(second), autojunk=False).ratio()


def marked(node: Node, other: Node) -> Node:
    """`node`, with a "mark" around each smallest part that `other` lacks."""
    if node == other:
        return node
    for op in ("lines", "+", "*"):
        if node.op == op or (other.op == op and node.op != "neg"):
            own, theirs = _parts(node, op), _parts(other, op)
            out = list(own)
            for tag, start, stop, first, last in difflib.SequenceMatcher(None, own, theirs).get_opcodes():
                for i in range(start, stop) if tag != "equal" else ():
                    rivals = theirs[first:last]
                    rivals = rivals[i - start :][:1] if stop - start == len(rivals) else rivals
                    twin = max(rivals, key=lambda rival: _likeness(own[i], rival), default=None)
                    alike = twin is not None and _likeness(own[i], twin) > 0.55
                    out[i] = marked(own[i], twin) if twin and alike else Node("mark", (own[i],))
            return Node(op, tuple(out)) if node.op == op else out[0]
    if node.args and node.op == other.op and len(node.args) == len(other.args):
        return Node(node.op, tuple(map(marked, node.args, other.args)))
    return Node("mark", (node,))
