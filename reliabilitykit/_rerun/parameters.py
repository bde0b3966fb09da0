"""A reader's parameters, from a YAML file or the command line, as the values that a chapter takes.

Scalars are read as text, and made numbers here. YAML's own rules would take 1e-6 for a word and 010 for eight.
"""

import re
from pathlib import Path
from typing import Any

import yaml

from .. import _checks
from .._files.text import decode, read_bytes
from . import chapters

_NUMBER = re.compile(r"[-+]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NOTHING = ("", "~", "null", "none")
#: Parameters that name a file, a column or a label, in which "007" is not a number.
_NAMES = {"your-own-data": "file stress_file strength stress group value censored failed stress_censored sheet decimal"}


def _plain(node: yaml.Node) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item) for item in node.value]
    if isinstance(node, yaml.MappingNode):
        out = {}
        for key, value in node.value:
            if (name := str(key.value).strip()) in out:
                raise ValueError(f"line {key.start_mark.line + 1} gives {_checks.brief(name)} a second time")
            out[name] = _plain(value)
        return out
    return node.value


def _yaml(text: str) -> Any:
    try:
        depth = 0
        for event in yaml.parse(text):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if isinstance(event, yaml.AliasEvent) or depth > 8:
                raise ValueError("YAML aliases, and nesting more than 8 deep, are not read; write the values out")
        node = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ValueError(f"it is not valid YAML{line}: {error.problem}") from None
    except yaml.YAMLError:
        raise ValueError("it is not a text in YAML") from None
    return {} if node is None else _plain(node)


def from_file(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, megabytes=1)).replace("\xa0", " ").replace("\ufeff", "").rstrip("\x1a").expandtabs(2)
    try:
        values = _yaml(text)
        if not (values and isinstance(values, dict)):
            raise ValueError("it sets no parameter; it must hold lines of the form 'name: value'")
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    return values


def _value(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_value(item) for item in value]
    if isinstance(value, dict):
        return {key: _value(item) for key, item in value.items()}
    if not isinstance(value, str):
        return value
    word = value.strip().replace("\N{MINUS SIGN}", "-")
    if _NUMBER.fullmatch(word):
        return int(word) if re.fullmatch(r"[-+]?[\d_]+", word) else float(word)
    return None if word.lower() in _NOTHING else word


def _unknown(name: str, where: str, known: dict[str, Any]) -> ValueError:
    error = _checks.unknown(f"parameter of {where}:", name, known)
    return error if all(key in str(error) for key in known) else ValueError(f"{error}; all are {', '.join(known)}")


def settled(chapter: str, given: dict[str, Any]) -> dict[str, Any]:
    """All of a chapter's parameters: its defaults, overridden by those given. A mapping may be given in part."""
    values = chapters.defaults(chapter)
    for name, value in given.items():
        if name not in values:
            raise _unknown(name, chapter, values)
        if name in _NAMES.get(chapter, "").split():
            if isinstance(value, list | dict):
                raise ValueError(f"{name} must be one name, not {_checks.brief(value)}; put it in quotes")
            values[name] = None if str(value).strip().lower() in _NOTHING else str(value)
            continue
        try:
            value = _value(_yaml(value) if isinstance(value, str) and value.lstrip().startswith(("[", "{")) else value)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        if isinstance(values[name], dict):
            if not isinstance(value, dict):
                raise ValueError(f"{name} must be a mapping such as {values[name]}, not {_checks.brief(value)}")
            for key in value.keys() - values[name].keys():
                raise _unknown(key, name, values[name])
            value = values[name] | value
        values[name] = [value] if isinstance(values[name], list) and not isinstance(value, list) else value
    return values
