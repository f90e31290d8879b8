"""Each column's cells as values in the model's units, by the kind of thing that it holds."""

import re
import statistics
from typing import Any

from coldroute.inputs.cells import hours, marks, numbers, tiers, times
from coldroute.inputs.cells.units import FACTORS, is_remark, unit_in_cell, unit_named
from coldroute.inputs.cells.words import Cell, key_of, quoted, text_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.evidence import holds_flags, sample_of
from coldroute.inputs.tables.fleet_fields import USUALLY_HOURS
from coldroute.inputs.tables.rows import SheetRow, fill
from coldroute.inputs.tables.table import SheetColumn, SheetTable
from coldroute.inputs.tables.time_columns import read_times
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.record import LARGEST_FIGURE

_AS_TEXT = ("text", "kind", "status", "mass unit", "volume unit")
_DASHES = ("-", "–", "—")
_LARGEST_ORDER_M3 = 100
_WARMEST_GOODS_C = 30


def read_rows(table: SheetTable, options: ReadOptions, findings: Findings) -> list[SheetRow]:
    reader = _Reader(table, options, findings)
    read_times(table, reader.rows, options, findings)
    for column in table.columns:
        if column.meaning and column.kind not in ("time", "window", "date"):
            reader.read(column)
    reader.multiply_items()
    reader.work_out_weights()
    reader.convert("demand", "mass_unit", "mass", "weight")
    reader.convert("demand_units:m3", "volume_unit", "volume", "volume")
    reader.gather_measures()
    return reader.rows


class _Reader:
    def __init__(self, table: SheetTable, options: ReadOptions, findings: Findings) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.rows = [SheetRow(table, number) for number in table.rows]

    def read(self, column: SheetColumn) -> None:
        parsers = {"degrees": numbers.parse_degrees, "hours": hours.parse_hours, "flag": _flag}
        if column.kind == "temperature":
            self._read_temperatures(column)
        elif column.kind in _AS_TEXT:
            fill(self.rows, column, text_of)
        elif column.kind in parsers:
            fill(self.rows, column, parsers[column.kind])
        elif column.kind == "place":
            self._read_places(column)
        elif column.kind == "priority":
            self._read_priorities(column)
        else:
            self._read_figures(column)

    def _read_places(self, column: SheetColumn) -> None:
        assert column.meaning
        order, name = column.meaning.unit, column.name
        fill(self.rows, column, lambda cell: numbers.parse_place(cell, order == "lon,lat"))
        pairs = [row.values[name] for row in self.rows if name in row.values]
        # This heading names longitude first, but people fill it in either way.
        swap = order is None and "经纬度" in column.heading and self._lon_is_first(pairs)
        column.read_as = "lon,lat" if swap else order or "lat,lon"
        if swap:
            self.findings.note(f"{column.heading} was read as longitude, then latitude.", "column")
        lat, lon = (name.replace("place", half) for half in ("lat", "lon"))
        for row in self.rows:
            if pair := row.values.pop(name, None):
                row.values[lat], row.values[lon] = pair[::-1] if swap else pair

    def _lon_is_first(self, pairs: list[tuple[float, float]]) -> bool:
        first, second = map(statistics.median, zip(*pairs or [(0, 0)], strict=True))
        if self.options.depot:
            return abs(second - self.options.depot[0]) < abs(first - self.options.depot[0])
        return abs(second) <= 90

    def _read_temperatures(self, column: SheetColumn) -> None:
        assert column.meaning
        if tiers.is_tier(column.heading) and holds_flags(column.distinct):
            fill(self.rows, column, lambda cell: column.heading if _flag(cell) else None)
            return
        fill(self.rows, column, text_of)
        found = filter(None, map(tiers.degrees_in, column.distinct))
        if bare := [value for value, scale in found if not scale]:
            column.read_as = column.meaning.unit or ("F" if max(bare) > _WARMEST_GOODS_C else "C")
            if column.read_as == "F" and not column.meaning.unit:
                said = f"{column.heading} states no unit and was read as °F, as it is so high."
                self.findings.caution(said, "column")

    def _read_priorities(self, column: SheetColumn) -> None:
        """As weights, of which a higher one counts for more."""
        assert column.meaning
        written = {key_of(text_of(cell)) for cell in sample_of(column.distinct)}
        if written & {"a", "b"} and written <= set("abcde"):
            fill(self.rows, column, lambda cell: _class_weight(text_of(cell)))
            return
        if 2 * sum(not re.fullmatch(r"p?\d+", key) for key in written) > len(written):
            fill(self.rows, column, _priority_word)
            for row in self.rows:
                row.values.setdefault(column.name, marks.USUAL_PRIORITY)
            return
        lettered = any(key.startswith("p") for key in written)  # P1 is the top everywhere
        column.read_as = column.meaning.unit or ("low-first" if lettered else "high-first")
        fill(self.rows, column, lambda c: _figure(text_of(c).lstrip("pP"), "number", 1, "."))
        given = [row for row in self.rows if "priority" in row.values]
        levels = {row.values["priority"] for row in given}
        if column.read_as == "low-first":
            lowest = max(levels, default=0)
            for row in given:
                row.values["priority"] = lowest + 1 - row.values["priority"]
        elif len(levels) > 1 and not (column.meaning.unit or column.settled):
            said = f"Under {column.heading}, a higher number was taken to matter more."
            self.findings.caution(f"{said} Say so if 1 is the top.", "column")

    def _read_figures(self, column: SheetColumn) -> None:
        assert column.meaning
        is_volume = column.kind == "measure" and column.meaning.which[0] == "m3"
        kind = "volume" if is_volume else column.kind
        factors = FACTORS.get(kind, {"": 1.0})
        column.read_as = column.meaning.unit or next(iter(factors))
        factor = factors[column.read_as]
        cells = column.distinct
        unstated = not column.meaning.unit and kind in FACTORS
        if unstated and (plain := list(filter(None, map(_plain_number, cells)))):
            factor = self._unstated_factor(column, kind, plain) or factor
        decimal = self.options.decimal or numbers.decimal_mark(cells) or self._table_decimal(column)
        fill(self.rows, column, lambda cell: _figure(cell, kind, factor, decimal))

    def _unstated_factor(self, column: SheetColumn, kind: str, plain: list[float]) -> float | None:
        """The factor for figures that are plainly not in the default unit."""
        tell = self.findings.note
        if kind == "percent" and max(plain) < 1:
            column.read_as = "share"
        elif kind == "consumption" and min(plain) > 3:
            column.read_as = "per 100 km"
        elif kind == "duration" and max(plain) < 0.1:
            tell(f"{column.heading} was read as fractions of a day.", "column")
            column.read_as = "day"
            return MINUTES_PER_DAY
        elif column.name in USUALLY_HOURS and max(plain) <= 24:
            column.read_as = "h"
        elif column.name == "service" and self._are_seconds(plain):
            column.read_as, tell = "s", self.findings.caution
        elif kind == "volume" and self.table.in_pounds and not self.table.column("volume_unit"):
            column.read_as, tell = "ft3", self.findings.caution
        elif column.field in ("x", "y") and re.search("(?i)easting|northing", column.heading):
            column.read_as = "m"
        else:
            self._doubt_unit(column, kind, plain)
            return None
        tell(f"{column.heading} states no unit and was read as {column.read_as}.", "column")
        return FACTORS[kind][column.read_as]

    def _are_seconds(self, plain: list[float]) -> bool:
        timed = any(column.read_as in ("s", "unix") for column in self.table.columns)
        whole_minutes = all(figure % 30 == 0 for figure in plain)
        return statistics.median(plain) >= (60 if timed else 180 if whole_minutes else 300)

    def _doubt_unit(self, column: SheetColumn, kind: str, plain: list[float]) -> None:
        assert column.meaning
        said = f"{column.heading} states no unit and was read as {column.read_as}"
        usual = statistics.median(plain)
        of_one_item = column.meaning.per_item or column.field == "unit_weight"
        if column.settled or self.table.column(f"{kind}_unit") or of_one_item:
            return
        if kind == "volume" and usual > _LARGEST_ORDER_M3:
            cause = f"{column.heading} states no unit, and its figures are too large for m3."
            self.findings.refuse(cause, "Say which unit it is in, or leave it unused.", "column")
        elif kind == "mass" and max(plain) < 30 and column.field != "pickup":
            self.findings.caution(f"{said}, which makes its figures very small.", "column")
        elif kind == "mass" and (column.meaning.weak or column.meaning.loose):
            self.findings.caution(f"{said}, though it may count something else.", "column")
        elif column.name == "service" and not 1 <= usual < 120:
            self.findings.caution(f"{said}, which makes its figures very unusual.", "column")

    def _table_decimal(self, column: SheetColumn) -> str | None:
        """The mark that the other columns use, unless it makes odd figures of this one."""
        cells = column.distinct
        marked = {mark for cell in cells if isinstance(cell, str) for mark in ".," if mark in cell}
        if not marked:
            return None
        if column.field in ("x", "y") and len(marked) == 1:
            return marked.pop()  # nobody groups the digits of a coordinate
        others: list[Cell] = []
        for other in self.table.columns:
            if other.kind in ("degrees", "place"):
                texts = " ".join(cell for cell in other.cells[:50] if isinstance(cell, str))
                others += ["0.5" if "." in texts else "0,5" if "," in texts else ""]
            elif other.kind in (*FACTORS, "number", "money", "measure"):
                others += other.distinct
        mark = numbers.decimal_mark(others)
        # Coordinates pasted from a web map have points even where 1.200 means 1200.
        whole = [int(text) for text in map(text_of, cells) if re.fullmatch(r"\d{1,9}", text)]
        heavy = column.read_as == "kg" and whole and statistics.median(whole) >= 20
        return None if heavy and mark in marked else mark

    def multiply_items(self) -> None:
        count = self.table.column("quantity")
        for column in self.table.columns:
            if count and column.meaning and column.meaning.per_item:
                name = column.name
                for values in (row.values for row in self.rows if name in row.values):
                    values[name] = round(values[name] * values.get("quantity", 1), 9)
                said = f"{column.heading} was taken to be for one item, times {count.heading}."
                tell = self.findings.caution if column.kind == "mass" else self.findings.note
                tell(said, "column")

    def work_out_weights(self) -> None:
        """From items and their weight, or from a column for each temperature."""
        table = self.table
        by_tier = [column.name for column in table.columns_of("demand") if ":" in column.name]
        if not (by_tier or table.columns_of("unit_weight")):
            return
        for row in self.rows:
            values = row.values
            if "unit_weight" in values and "quantity" in values:
                values["demand"] = round(values["unit_weight"] * values["quantity"], 9)
            if amounts := _by_tier(values, by_tier):
                values.setdefault("demand", sum(amounts.values()))

    def convert(self, name: str, unit_name: str, kind: str, what: str) -> None:
        """By the unit that each row states in a column of its own."""
        for row in self.rows if self.table.column(unit_name) else ():
            if not (unit := row.values.get(unit_name)) or name not in row.values:
                continue
            if known := unit_in_cell(kind, unit):
                row.values[name] = round(row.values[name] * FACTORS[kind][known], 9)
            else:
                cause = f"{quoted(unit)} is not a unit of {what}, so the {what} is unknown."
                row.refuse(unit_name, cause, f"Give the line in: {some(FACTORS[kind])}.", "column")

    def gather_measures(self) -> None:
        """Each row's further measures, as one mapping for each field."""
        for field in ("demand_units", "pickup_units", "capacity_units"):
            names = [column.name for column in self.table.columns_of(field)]
            parts = {name: name.split(":")[1:] for name in names}
            tiered = [name for name in names if len(parts[name]) > 1]
            # Beside a total, the columns for each temperature say only what is aboard.
            counted = [
                (n, p[0]) for n, p in parts.items() if not p[1:] or f"{field}:{p[0]}" not in names
            ]
            for row in self.rows if names else ():
                values = row.values
                amounts: dict[str, float] = {}
                for name, measure in counted:
                    if name in values and (values[name] or field == "capacity_units"):
                        amounts[measure] = amounts.get(measure, 0.0) + values[name]
                if tiered:
                    _by_tier(values, tiered)
                for name in names:
                    values.pop(name, None)
                if amounts:
                    values[field] = amounts


def _by_tier(values: dict[str, Any], names: list[str]) -> dict[str, float]:
    """Take these amounts out of a row. Where their headings name tiers, the coldest is its own."""
    amounts = {name: values.pop(name) for name in names if name in values}
    for name, amount in amounts.items():
        if amount and (tier := name.rpartition(":")[2]) in tiers.TIERS:
            values["product"] = f"{values.get('product', '')} {tier}".strip()
    return amounts


def _flag(cell: Cell) -> bool | None:
    flag = marks.parse_flag(cell)
    if flag is None and text_of(cell) not in _DASHES:
        raise ValueError("is neither yes nor no")
    return flag


def _class_weight(text: str) -> float:
    if len(key := key_of(text)) != 1 or key not in "abcde":
        raise ValueError("is not a class from A to E")
    return 3 * 0.5 ** "abcde".index(key)


def _priority_word(cell: Cell) -> float:
    if (weight := marks.priority_named(cell)) is not None:
        return weight
    if (flag := marks.parse_flag(cell)) is None:
        raise ValueError("is not a known priority")
    return marks.USUAL_PRIORITY + flag


def _plain_number(cell: Cell) -> float | None:
    try:
        return numbers.parse_number(cell, ".")
    except ValueError:
        return None


def _figure(cell: Cell, kind: str, factor: float, decimal: str | None) -> float | None:
    if text_of(cell) in _DASHES:
        return None
    if kind == "duration" and (minutes := times.parse_duration_min(cell)) is not None:
        return minutes
    text, unit = numbers.split_unit(cell) if isinstance(cell, str) else (cell, "")
    if known := unit and kind in FACTORS and unit_named(kind, unit):
        factor = FACTORS[kind][known]
    elif not is_remark(unit) and kind not in ("measure", "money"):
        raise ValueError("is not a number in a known unit")
    value = round(numbers.parse_number(text, decimal) * factor, 9)
    if value < 0 and kind != "length":
        raise ValueError("is negative")
    if abs(value) > LARGEST_FIGURE:
        raise ValueError(f"is over the limit of {LARGEST_FIGURE:,.0f}")
    return value + 0.0
