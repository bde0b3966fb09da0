"""The strength and stress values of a file, in any of three layouts, with an account of what was read."""

import re
from collections import Counter
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from .. import _checks
from .._copulas import copula_family
from .._estimation.estimate import estimate
from .._estimation.result import Estimate
from .._types import Array, Variable
from . import numerals
from .tables import Table, blank, fold, read_table

_YES, _NO = {"1", "1.0", "yes", "y", "true", "x"}, {"0", "0.0", "no", "n", "false"}
_RUN_OUT, _FAILED = {"censored", "runout", "run-out", "run out", "suspended"}, {"failed", "failure", "observed"}
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|</?\w[^<>]*>|&\w+;|[\x00-\x20*`]")


@dataclass(frozen=True)
class Layout:
    """Where the values are. The fields are the options of `reliabilitykit estimate`."""

    file: str | Path
    strength: str | None = None
    stress: str | None = None
    group: str | None = None
    value: str | None = None
    stress_file: str | Path | None = None
    censored: str | None = None
    failed: str | None = None
    stress_censored: str | None = None
    known_strength: Variable | None = None
    known_stress: Variable | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for side in ("strength", "stress"):
            if (getattr(self, side) is None) == (getattr(self, f"known_{side}") is None):
                raise ValueError(f"give exactly one of --{side} (a column or a group) and --known-{side}")
        if (self.group is None) != (self.value is None):
            raise ValueError("--group and --value go together: one names the column of labels, the other of numbers")
        if self.censored and self.failed:
            raise ValueError("give only one of --censored and --failed")
        if self.decimal not in (None, ".", ","):
            raise _checks.unknown("decimal mark", self.decimal, ("'.'", "','"))
        if self.strength is not None and fold(self.strength) == fold(self.stress) and not self.stress_file:
            raise ValueError(f"--strength and --stress both name {self.strength!r}")
        if self.stress is None and (self.stress_file or self.stress_censored):
            raise ValueError("--stress-file and --stress-censored need --stress")

    def flags(self, side: str) -> tuple[str | None, bool]:
        """The column that marks this side's run-outs, and whether a yes in it means a failure."""
        if side == "stress" and self.stress_censored:
            return self.stress_censored, False
        applies = side == "strength" or self.group or self.strength is None
        return (self.censored or self.failed) if applies else None, bool(self.failed)


class Measurements(NamedTuple):
    """The `strength` and `stress` arguments of `estimate`, and notes on how they were read."""

    strength: Variable | stats.CensoredData
    stress: Variable | stats.CensoredData
    notes: tuple[str, ...]


def _run_outs(table: Table, name: str, chosen: Array, yes_is_failure: bool) -> Array:
    run_out = _RUN_OUT | (_NO if yes_is_failure else _YES)
    observed = _FAILED | (_YES if yes_is_failure else _NO | {""})
    words = [fold(table.columns[name][index]) for index in chosen]
    for index, word in zip(chosen, words, strict=True):
        if word not in run_out and word not in observed:
            raise ValueError(f"{table.at(name, index)}: {_checks.brief(word)} is not one of 1, 0, yes, no, true, false")
    return np.array([word in run_out for word in words])


def _members(table: Table, layout: Layout, labels: list[str], notes: list[str]) -> list[Array]:
    """For each label, which rows belong to that group."""
    group, value = str(layout.group), str(layout.value)
    folded = {cell: fold(cell) for cell in set(table.columns[group])}
    found = [folded[cell] for cell in table.columns[group]]
    for index, label in enumerate(found):
        if not label and not blank(table.columns[value][index]):
            raise ValueError(f"{table.at(group, index)} is empty, so the row's value belongs to no group")
    others = Counter(label for label in found if label and label not in map(fold, labels))
    for label in labels:
        if fold(label) not in found:
            raise _checks.unknown(f"group in {table.source}:", label, dict.fromkeys(filter(None, found)))
    for other in others:
        if _UNSEEN.sub("", other) in {_UNSEEN.sub("", fold(label)) for label in labels}:
            where = table.at(group, found.index(other))
            raise ValueError(f"{where}: {_checks.brief(other)} differs from a chosen label only by markup or spacing")
    if others:
        listed = ", ".join(f"{count} of {_checks.brief(label)}" for label, count in others.most_common(8))
        notes.append(f"{table.source}: {others.total()} rows of other groups were not used ({listed})")
    return [np.array([label == key for label in found]) for key in map(fold, labels)]


def _sides(
    path: str | Path, layout: Layout, sides: list[str], paired: bool, notes: list[str]
) -> dict[str, Array | stats.CensoredData]:
    labels = [getattr(layout, side) for side in sides]
    numeric = [layout.value or label for label in labels]
    names = [*numeric, layout.group, *(layout.flags(side)[0] for side in sides)]
    table = read_table(Path(path), [name for name in names if name], layout.sheet)
    mark = layout.decimal or numerals.decimal_mark(table, list(dict.fromkeys(numeric)), notes)
    everything = [np.ones(len(table.rows), bool)] * len(sides)
    members = _members(table, layout, labels, notes) if layout.group else everything
    filled = [np.array([not blank(cell) for cell in table.columns[name]]) for name in numeric]
    if paired and (filled[0] != filled[-1]).any():
        index = int(np.argmax(filled[0] != filled[-1]))
        raise ValueError(f"{table.at(numeric[int(filled[0][index])], index)} is empty, and a copula needs whole pairs")
    out = {}
    for side, label, name, member, full in zip(sides, labels, numeric, members, filled, strict=True):
        chosen = np.flatnonzero(member & full)
        if not chosen.size:
            raise ValueError(f"{table.source}: there are no values for {label!r}")
        out[side] = numerals.values(table, name, chosen, mark)
        notes.append(f"read {chosen.size} {side} values from {label!r} in {table.source}")
        # A column that simply ends is shorter than its neighbour. A hole in it is worth a word.
        holes = np.flatnonzero((member & ~full)[: None if layout.group else chosen[-1]])
        if holes.size:
            rows = ", ".join(str(table.rows[index]) for index in holes[:8]) + (", ..." if holes.size > 8 else "")
            notes.append(f"{table.source}: {holes.size} empty cell(s) of {label!r} were passed over, in row {rows}")
        flags, yes_is_failure = layout.flags(side)
        if flags and (run_outs := _run_outs(table, flags, chosen, yes_is_failure)).any():
            out[side] = stats.CensoredData.right_censored(out[side], run_outs)
    return out


def read(layout: Layout, paired: bool = False) -> Measurements:
    if paired and (layout.group or layout.stress_file):
        raise ValueError("a copula is fitted to pairs, which must stand side by side in two columns of one file")
    out: dict[str, Variable | stats.CensoredData] = {"strength": layout.known_strength, "stress": layout.known_stress}
    sides = [side for side in out if out[side] is None]
    notes: list[str] = []
    if layout.stress_file:
        out |= _sides(layout.stress_file, layout, [sides.pop()], paired, notes)
    if sides:
        out |= _sides(layout.file, layout, sides, paired, notes)
    return Measurements(out["strength"], out["stress"], tuple(notes))


def read_measurements(
    file: str | Path,
    *,
    strength: str | None = None,
    stress: str | None = None,
    group: str | None = None,
    value: str | None = None,
    stress_file: str | Path | None = None,
    censored: str | None = None,
    failed: str | None = None,
    stress_censored: str | None = None,
    known_strength: Variable | None = None,
    known_stress: Variable | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    paired: bool = False,
) -> Measurements:
    """Read the two sides of `estimate` from a CSV, TSV or xlsx file.

    The arguments are the options of ``reliabilitykit estimate``. With `paired`, a row that has only one of the two
    values is refused.

    Returns
    -------
    strength, stress, notes
        A named tuple. A side with run-outs is SciPy's `CensoredData`. The notes say how the file was read.
    """
    layout = Layout(
        file,
        strength=strength,
        stress=stress,
        group=group,
        value=value,
        stress_file=stress_file,
        censored=censored,
        failed=failed,
        stress_censored=stress_censored,
        known_strength=known_strength,
        known_stress=known_stress,
        decimal=decimal,
        sheet=sheet,
    )
    return read(layout, paired)


def estimate_from_file(**options: Any) -> tuple[Estimate, Measurements]:
    """The estimate, and what was read. The options are the fields of `Layout`, and the rest of `estimate`'s."""
    layout = Layout(**{field.name: options.pop(field.name) for field in fields(Layout) if field.name in options})
    data = read(layout, paired=copula_family(options.get("copula")) is not None)
    return estimate(strength=data.strength, stress=data.stress, **options), data
