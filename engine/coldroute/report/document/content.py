"""What an export shows, in no particular format. Every string here is plain text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from coldroute.model.clock import clock_text
from coldroute.report import text


@dataclass(frozen=True)
class Format:
    """How a number reads. A share is in 0..1, and a clock time in minutes since midnight."""

    kind: Literal["text", "number", "share", "clock"] = "number"
    decimals: int = 0
    signed: bool = False

    def text(self, number: float) -> str:
        if self.kind == "clock":
            return clock_text(number)
        if self.kind == "text":
            return f"{number:.10g}"
        formatter = text.percent if self.kind == "share" else text.number
        return formatter(number, self.decimals, signed=self.signed)

    @property
    def excel(self) -> str:
        """The same as a number format of Excel and PowerPoint."""
        if self.kind in ("text", "clock"):
            return "General" if self.kind == "text" else "hh:mm"
        digits = "#,##0" + ("." + "0" * self.decimals if self.decimals else "")
        digits += "%" if self.kind == "share" else ""
        return f"+{digits};-{digits};{digits}" if self.signed else digits


TEXT = Format("text")
WHOLE = Format()
TENTHS = Format(decimals=1)
CENTS = Format(decimals=2)
SHARE = Format("share", 1)
CLOCK = Format("clock")


@dataclass(frozen=True)
class Value:
    """A cell with a format or a hex fill of its own, or with a formula as in `Column`."""

    content: float | str | None
    format: Format | None = None
    formula: str = ""
    fill: str = ""


Cell = str | float | Value | None


@dataclass(frozen=True)
class Column:
    """A heading, which names the unit, and the format of the cells below it.

    In a workbook, `formula` computes each cell from others in its row, named by their columns'
    keys: ``{km}*{rate}``. Rows still hold the values, for readers that do not calculate.
    """

    heading: str
    format: Format = TEXT
    total: bool = False
    key: str = ""
    formula: str = ""

    @property
    def numeric(self) -> bool:
        return self.format.kind != "text"

    def value(self, cell: Cell) -> Value:
        """The cell with its format settled; a number that is not finite becomes a blank."""
        given = cell if isinstance(cell, Value) else Value(cell)
        content = given.content
        if not isinstance(content, str | None) and not math.isfinite(content):
            content = None
        return Value(content, given.format or self.format, given.formula, given.fill)

    def text(self, cell: Cell) -> str:
        value = self.value(cell)
        if isinstance(value.content, str | None):
            return value.content or ""
        return (value.format or self.format).text(value.content)


Columns = dict[Column, Sequence[Cell]]


@dataclass(frozen=True)
class Table:
    """Rows under headings. A totals row follows if any column asks for one.

    `finding` says what they show, and heads the table's slide in place of the title.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    marked_row: int | None = None
    marked_column: int | None = None
    finding: str = ""

    @classmethod
    def of(cls, title: str, cells: Columns, note: str = "", marked_row: int | None = None) -> Self:
        """A table from each column's cells."""
        return cls(title, list(cells), list(zip(*cells.values(), strict=True)), note, marked_row)

    def showing(self, finding: str) -> "Table":
        return replace(self, finding=finding)

    def totals(self) -> list[Cell]:
        """The totals row, or an empty list."""
        if not self.rows or not any(column.total for column in self.columns):
            return []
        row: list[Cell] = []
        for index, column in enumerate(self.columns):
            contents = (column.value(cells[index]).content for cells in self.rows)
            numbers = (c for c in contents if not isinstance(c, str | None))
            row.append(math.fsum(numbers) if column.total else None if index else "Total")
        return row

    def texts(self, row: Sequence[Cell]) -> list[str]:
        return [column.text(cell) for column, cell in zip(self.columns, row, strict=True)]

    def only(self, *keys: str) -> "Table":
        """The same rows with just these columns, for a format with less room.

        The key ``a`` stands for ``a.b`` too.
        """
        known = [column.key for column in self.columns]
        kept = [n for key in keys for n, own in enumerate(known) if key in (own, own.split(".")[0])]
        return self._with_columns(kept)

    def without(self, *keys: str) -> "Table":
        return self._with_columns([n for n, c in enumerate(self.columns) if c.key not in keys])

    def _with_columns(self, kept: Sequence[int]) -> "Table":
        rows = [[row[index] for index in kept] for row in self.rows]
        return Table(self.title, [self.columns[i] for i in kept], rows, self.note, self.marked_row)


Marker = Literal["circle", "square", "diamond", "triangle", "x", "ring"]  # Office has no ring


@dataclass(frozen=True)
class Series:
    """One colour on a chart. None in `y` is a gap; `x` is only for scatter charts."""

    name: str
    y: Sequence[float | None]
    x: Sequence[float] = ()
    colour: str = ""
    joined: bool = False  # a line through a scatter series' points
    marker: Marker = "circle"
    size_pt: int = 7
    hover: Sequence[str] = ()  # for each point, in place of its x and y


@dataclass(frozen=True)
class Chart:
    """`scatter` has numbers on x, and the others categories.

    `bar` lies on its side. So does `tornado`, whose series share one bar either side of 0.
    """

    title: str
    kind: Literal["column", "stacked", "bar", "tornado", "line", "scatter"]
    series: Sequence[Series]
    categories: Sequence[str] = ()
    x_title: str = ""
    y_title: str = ""
    x_format: Format = WHOLE
    y_format: Format = WHOLE
    labelled: bool = False  # print each value on its bar

    @property
    def lying(self) -> bool:
        return self.kind in ("bar", "tornado")


@dataclass(frozen=True)
class Tile:
    """A headline figure."""

    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Section:
    """One topic: a part of the report, a run of slides or a sheet.

    `lead` is the finding in a sentence, which heads the first slide if it is short enough.
    Charts stand two abreast. In an appendix, a `minor` section is left out of the deck, and only
    `vital` ones stay in it when another story leads.
    """

    title: str
    lead: str = ""
    lines: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    note: str = ""
    minor: bool = False
    vital: bool = False

    def chart_pairs(self) -> list[Sequence[Chart]]:
        return [self.charts[first : first + 2] for first in range(0, len(self.charts), 2)]
