"""YAML as lists, mappings and text. Its own rules would take 1e-6 for a word and 010 for eight."""

from pathlib import Path

import yaml

from .. import _checks
from .._files.text import decode, read_bytes


def _plain(node: yaml.Node) -> object:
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


def from_text(text: str) -> object:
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


def from_file(path: Path) -> dict[str, object]:
    text = decode(read_bytes(path, megabytes=1)).replace("\xa0", " ").replace("\ufeff", "").rstrip("\x1a").expandtabs(2)
    try:
        values = from_text(text)
        if not (values and isinstance(values, dict)):
            raise ValueError("it sets no parameter; it must hold lines of the form 'name: value'")
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    return values
