"""A table's rows as values, with a problem for each cell that has none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from coldroute.inputs.cells.numbers import UnclearNumberError
from coldroute.inputs.cells.words import Cell, is_error, quoted, text_of
from coldroute.inputs.findings import Finding
from coldroute.inputs.tables.table import WHOLE, SheetColumn, SheetTable

_NAMES = {"demand": "demand", "window_start": "window", "window_end": "window", "place": "place"}
_ONLY_A_LABEL = ("name", "note", "group", "line", "country")
REMEDIES = {
    "degrees": "Give it in degrees, such as 52.0907.",
    "place": "Give both in degrees, such as 52.0907, 5.1214.",
    "time": "Give a time such as 08:30, or leave it blank.",
    "window": "Give a window such as 08:30-10:00, or leave it blank.",
    "hours": "Write it as 08:00-17:00, or as Mo-Fr 08:00-17:00; Sa 09:00-13:00.",
    "flag": "Write yes or no.",
    "priority": "Give a number, or low, medium, high or critical.",
    "date": "Give a date such as 2026-12-31.",
}


@dataclass(eq=False, slots=True)
class SheetRow:
    """A blank or faulty cell has no entry in `values`. `day` is the label of the row's day."""

    table: SheetTable
    number: int
    values: dict[str, Any] = field(default_factory=dict)
    problems: tuple[Finding, ...] = ()
    faulty: frozenset[str] = frozenset()
    kind: str = "customer"
    day: str = ""

    @property
    def label(self) -> str:
        return self.values.get("id") or self.values.get("name") or f"row {self.number}"

    @property
    def place(self) -> tuple[float, float] | None:
        """North then east, as `Site.point`."""
        values = self.values
        if "lat" in values and "lon" in values:
            return values["lat"], values["lon"]
        return (values["y"], values["x"]) if "x" in values and "y" in values else None

    def refuse(self, name: str, cause: str, remedy: str, *settled_by: str) -> None:
        """Record a problem with the field of this name."""
        column = name and (self.table.column(name) or self.table.column(WHOLE.get(name, name)))
        where = (self.table.grid.name, self.number, "", column.heading if column else "")
        self.problems += (Finding(cause, remedy, settled_by, *where),)
        self.faulty |= {name}


def fill(rows: Sequence[SheetRow], column: SheetColumn, parse: Callable[[Cell], Any]) -> None:
    """Give each row its cell's value. A long export repeats itself, so each is parsed once."""
    name = column.name
    values: dict[Cell, Any] = {}
    faults: dict[Cell, tuple[str, ...]] = {}
    for cell in column.distinct:
        if is_error(text := text_of(cell)):
            if column.field not in _ONLY_A_LABEL:
                faults[cell] = _error_cell(column, cell)
        elif text:
            try:
                values[cell] = text if parse is text_of else parse(cell)
            except ValueError as error:
                faults[cell] = _fault(column, cell, error)
    for row, value in zip(rows, map(values.get, column.cells), strict=True):
        if value is not None:
            row.values[name] = value
    for row, cell in zip(rows, column.cells, strict=True) if faults else ():
        if cell in faults:
            row.refuse(name, *faults[cell])


def _what(column: SheetColumn) -> str:
    assert column.meaning
    return _NAMES.get(column.name, column.meaning.label.lower())


def _error_cell(column: SheetColumn, cell: Cell) -> tuple[str, ...]:
    cause = f"The cell shows {quoted(cell)} in place of a value, so the {_what(column)} is unknown."
    return cause, "Correct or recalculate the formula, or type the value."


def _fault(column: SheetColumn, cell: Cell, error: ValueError) -> tuple[str, ...]:
    if isinstance(error, UnclearNumberError):
        return f"{quoted(cell)} {error}.", "Say which mark is the decimal one.", "decimal"
    cause = f"{quoted(cell)} {error}, so the {_what(column)} is unknown."
    if column.name == "demand" and "negative" in str(error):
        return cause, "Put a return under Pickup, or take a credit off its order.", "column"
    return cause, REMEDIES.get(column.kind, "Type the number alone."), "column"
