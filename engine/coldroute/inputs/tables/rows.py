"""A table's cells as values in the model's units, with a problem for each that has none."""

import re
import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from coldroute.inputs.cells import numbers, times
from coldroute.inputs.cells.units import FACTORS, TIME_STYLES, is_remark, unit_named
from coldroute.inputs.cells.words import Cell, quoted, text_of
from coldroute.inputs.findings import Finding, Findings
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.table import ENDS, SheetColumn, SheetTable
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.record import LARGEST_FIGURE

_NAMES = {"demand": "demand", "window_start": "window", "window_end": "window", "place": "place"}
_REMEDIES = {
    "degrees": "Give it in degrees, such as 52.0907.",
    "place": "Give both in degrees, such as 52.0907, 5.1214.",
    "time": "Give a time such as 08:30, or leave it blank.",
    "window": "Give one window such as 08:30-10:00, or leave it blank.",
}


@dataclass(eq=False)
class SheetRow:
    """A blank or faulty cell has no entry in `values`."""

    table: SheetTable
    number: int
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[Finding] = field(default_factory=list)
    faulty: set[str] = field(default_factory=set)
    kind: str = "customer"

    @property
    def label(self) -> str:
        return self.values.get("id") or self.values.get("name") or f"row {self.number}"

    def refuse(self, name: str, cause: str, remedy: str, *settled_by: str) -> None:
        """Record a problem with the field of this name."""
        whole = {"lat": "place", "lon": "place"} | {e: w for w, ends in ENDS.items() for e in ends}
        column = name and (self.table.column(name) or self.table.column(whole.get(name, name)))
        where = (self.table.grid.name, self.number, "", column.heading if column else "")
        self.problems.append(Finding(cause, remedy, settled_by, *where))
        self.faulty.add(name)


Row = SheetRow  # until build/site_rows takes the new name


def read_rows(table: SheetTable, options: ReadOptions, findings: Findings) -> list[SheetRow]:
    reader = _Reader(table, options, findings)
    for column in table.columns:
        if column.meaning and column.meaning.field.kind not in ("time", "window"):
            reader.read(column)
    reader.read_times()
    return reader.rows


class _Reader:
    def __init__(self, table: SheetTable, options: ReadOptions, findings: Findings) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.rows = [SheetRow(table, number) for number in table.rows]

    def read(self, column: SheetColumn) -> None:
        assert column.meaning
        kind = column.meaning.field.kind
        if kind == "text":
            self._fill(column, text_of)
        elif kind == "degrees":
            self._fill(column, numbers.parse_degrees)
        elif kind == "place":
            self._read_places(column)
        else:
            self._read_figures(column, kind)

    def _fill(self, column: SheetColumn, parse: Callable[[Cell], Any]) -> None:
        assert column.meaning
        name, parsed = column.name, {}
        remedy = _REMEDIES.get(column.meaning.field.kind, "Type the number alone.")
        for row, cell in zip(self.rows, self.table.cells(column), strict=True):
            try:
                if (key := (cell, type(cell))) not in parsed:
                    parsed[key] = parse(cell) if text_of(cell) else None
                if parsed[key] is not None:
                    row.values[name] = parsed[key]
            except numbers.UnclearNumberError as error:
                advice = "Say which mark is the decimal one."
                row.refuse(name, f"{quoted(cell)} {error}.", advice, "decimal")
            except ValueError as error:
                what = column.meaning.field.label.lower()
                cause = f"{quoted(cell)} {error}, so the {_NAMES.get(name, what)} is unknown."
                row.refuse(name, cause, remedy)

    def _read_places(self, column: SheetColumn) -> None:
        assert column.meaning
        order = column.meaning.unit
        self._fill(column, lambda cell: numbers.parse_place(cell, order == "lon,lat"))
        pairs = [row.values["place"] for row in self.rows if "place" in row.values]
        # This heading names longitude first, but people fill it in either way.
        swap = order is None and "经纬度" in column.heading and self._lon_is_first(pairs)
        column.read_as = "lon,lat" if swap else order or "lat,lon"
        if swap:
            self.findings.note(f"{column.heading} was read as longitude, then latitude.", "column")
        for row in self.rows:
            if pair := row.values.pop("place", None):
                row.values["lat"], row.values["lon"] = pair[::-1] if swap else pair

    def _lon_is_first(self, pairs: list[tuple[float, float]]) -> bool:
        first, second = map(statistics.median, zip(*pairs or [(0, 0)], strict=True))
        if self.options.depot:
            return abs(second - self.options.depot[0]) < abs(first - self.options.depot[0])
        return abs(second) <= 90

    def _read_figures(self, column: SheetColumn, kind: str) -> None:
        assert column.meaning
        cells = self.table.cells(column)
        factors = FACTORS.get(kind, {"": 1.0})
        column.read_as = column.meaning.unit or next(iter(factors))
        factor = factors[column.read_as]
        plain = [cell for cell in map(_plain_number, cells) if cell]
        if plain and not column.meaning.unit:
            factor = self._unstated_factor(column, kind, plain) or factor
        decimal = self.options.decimal or numbers.decimal_mark(cells) or self._table_decimal(column)
        self._fill(column, lambda cell: _figure(cell, kind, factor, decimal))

    def _unstated_factor(self, column: SheetColumn, kind: str, plain: list[float]) -> float | None:
        """The factor for figures that are plainly not in the default unit."""
        if kind == "percent" and max(plain) < 1:
            column.read_as = "share"
        elif kind == "consumption" and min(plain) > 3:
            column.read_as = "per 100 km"
        elif kind == "duration" and max(plain) < 0.1:
            self.findings.note(f"{column.heading} was read as fractions of a day.", "column")
            column.read_as = "day"
            return MINUTES_PER_DAY
        elif column.name == "max_shift" and max(plain) <= 24:
            column.read_as = "h"
        else:
            small = kind == "mass" and max(plain) < 30
            if small or (column.name == "service" and not 1 <= statistics.median(plain) < 200):
                self.findings.note(
                    f"{column.heading} states no unit and was read as {column.read_as}, which "
                    f"makes its figures very {'small' if small else 'unusual'}. Check the unit.",
                    "column",
                )
            return None
        self.findings.note(f"{column.heading} states no unit and was read as {column.read_as}.")
        return FACTORS[kind][column.read_as]

    def _table_decimal(self, column: SheetColumn) -> str | None:
        """The mark that the other columns use, unless it makes odd figures of this one."""
        cells = self.table.cells(column)
        marked = {mark for cell in cells if isinstance(cell, str) for mark in ".," if mark in cell}
        if not marked:
            return None
        others: list[Cell] = []
        for other in self.table.columns:
            if other.meaning and other.meaning.field.kind in ("degrees", "place"):
                texts = " ".join(c for c in self.table.cells(other)[:50] if isinstance(c, str))
                others += ["0.5" if "." in texts else "0,5" if "," in texts else ""]
            elif other.meaning and other.meaning.field.kind in (*FACTORS, "number"):
                others += self.table.cells(other)
        mark = numbers.decimal_mark(others)
        # Coordinates pasted from a web map have points even where 1.200 means 1200.
        whole = [int(text) for text in map(text_of, cells) if re.fullmatch(r"\d{1,9}", text)]
        heavy = column.read_as == "kg" and whole and statistics.median(whole) >= 20
        return None if heavy and mark in marked else mark

    def read_times(self) -> None:
        """Columns of times are settled together: they share a style and a planning day."""
        columns: dict[str, SheetColumn] = {}
        for column in self.table.columns:
            if column.meaning and column.meaning.field.kind == "time":
                self._fill(column, times.parse_time)
                columns[column.name] = column
            elif column.name in ENDS:
                self._fill(column, times.parse_window)
                self._split_windows(column)
                columns |= dict.fromkeys(ENDS[column.name], column)
        for names in (*ENDS.values(), ("arrival",), ("departure",)):
            self._apply_style({name: columns[name] for name in names if name in columns})
        self._apply_dates(list(columns))

    def _split_windows(self, column: SheetColumn) -> None:
        for row in self.rows:
            ends = row.values.pop(column.name, (None, None))
            row.values |= {n: end for n, end in zip(ENDS[column.name], ends, strict=True) if end}
            if ends[0] and ends[0] == ends[1]:
                self.findings.note(
                    f"A single time under {column.heading} was read as an appointment at that time."
                )

    def _apply_style(self, columns: dict[str, SheetColumn]) -> None:
        found = [
            (r, name, r.values[name]) for name in columns for r in self.rows if name in r.values
        ]
        bare = [(row, name, time) for row, name, time in found if time.bare]
        likely = times.likely_style([time for *_, time in bare]) if bare else ""
        styles = {}
        for name, column in columns.items():
            assert column.meaning
            styles[name] = column.meaning.unit or likely
            if any(name == other for _, other, _ in bare):
                column.read_as = styles[name]
                if not column.meaning.unit:
                    said = f"Numbers under {column.heading} were read as {TIME_STYLES[likely]}."
                    self.findings.note(said, "column")
        for row, name, time in bare:
            try:
                row.values[name] = times.in_style(time, styles[name])
            except ValueError as error:
                del row.values[name]
                row.refuse(name, f"{quoted(time.bare)} {error}.", _REMEDIES["time"], "column")

    def _apply_dates(self, names: list[str]) -> None:
        found = [(r, name, r.values[name]) for name in names for r in self.rows if name in r.values]
        order, first_day = times.planning_day(time for *_, time in found)
        later = set()
        for row, name, time in found:
            days = time.days[order] - first_day if time.days else 0
            row.values[name] = time.value + days * MINUTES_PER_DAY
            if days not in (0, 1) or row.values[name] > LARGEST_FIGURE:
                del row.values[name]
                cause = "The time is on another day than the rest."
                row.refuse(name, cause, "Correct the date: a plan covers one day and its night.")
            elif days:
                later.add(row.number)
        if later:
            self.findings.note(f"Times in {len(later):,} of the rows fall on the next day.")
        if any(time.zoned for *_, time in found):
            self.findings.note("Times were read as written: their time zones were not converted.")


def _plain_number(cell: Cell) -> float | None:
    try:
        return numbers.parse_number(cell, ".")
    except ValueError:
        return None


def _figure(cell: Cell, kind: str, factor: float, decimal: str | None) -> float | None:
    if text_of(cell) in ("-", "–", "—"):
        return None
    if kind == "duration" and (minutes := times.parse_duration_min(cell)) is not None:
        return minutes
    text, unit = numbers.split_unit(cell) if isinstance(cell, str) else (cell, "")
    if known := unit and unit_named(kind, unit):
        factor = FACTORS[kind][known]
    elif not is_remark(unit):
        raise ValueError("is not a number in a known unit")
    value = round(numbers.parse_number(text, decimal) * factor, 9)
    if value < 0 and kind != "length":
        raise ValueError("is negative")
    if abs(value) > LARGEST_FIGURE:
        raise ValueError(f"is over the limit of {LARGEST_FIGURE:,.0f}")
    return value + 0.0
