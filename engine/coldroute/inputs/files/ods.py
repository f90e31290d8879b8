"""OpenDocument spreadsheets, read as a stream.

The format writes a run of equal cells once, with a count. Calamine spells every run out, so that
a file of 2 KB can take gigabytes, and it shows neither errors, hidden rows nor times from 24:00.
"""

import datetime as dt
import re
import zipfile
from xml.parsers import expat

from coldroute.inputs.cells.words import Cell
from coldroute.inputs.files.sheet import CellBudget, Grid

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_SHOWN = ("office:annotation", "draw:frame", "table:shapes")
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")

Attributes = dict[str, str]


def read_ods(archive: zipfile.ZipFile, budget: CellBudget) -> list[Grid]:
    reader, parser = _Reader(budget), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    with archive.open("content.xml") as xml:
        parser.ParseFile(xml)
    return reader.grids


class _Reader:
    """Blank cells and rows are only counted, until something filled follows them."""

    def __init__(self, budget: CellBudget) -> None:
        self.budget = budget
        self.grids: list[Grid] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.aside = 0
        self.texts: list[str] | None = None
        self.cell: Attributes = {}
        self._start_sheet({})
        self._start_row({})

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _NOT_SHOWN or self.aside:
            self.aside += 1
        elif tag in _CELLS:
            self.cell, self.texts = attributes, []
        elif self.texts is not None:
            if tag in ("text:p", "text:s", "text:line-break", "text:tab"):
                self.texts.append(" ")
        elif tag == "table:table-row":
            self._start_row(attributes)
        elif tag == "table:table":
            self._start_sheet(attributes)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.texts is not None and not self.aside:
            self.texts.append(text)

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            hidden = self.sheet.get("table:style-name") in self.hidden_styles
            marks = {"hidden_rows": frozenset(self.hidden_rows), "merged": tuple(self.merged)}
            self.grids.append(Grid(self.name, self.rows, hidden, **marks))  # type: ignore[arg-type]

    def _start_sheet(self, attributes: Attributes) -> None:
        self.sheet, self.name = attributes, attributes.get("table:name", "")
        self.rows: list[list[Cell]] = []
        self.hidden_rows: list[int] = []
        self.merged: list[tuple[int, int, int]] = []
        self.height = 0

    def _start_row(self, attributes: Attributes) -> None:
        self.row: list[Cell] = []
        self.row_attributes, self.width = attributes, 0

    def _end_cell(self) -> None:
        value = _value(self.cell, "".join(self.texts or ()).strip())
        times = max(1, int(self.cell.get("table:number-columns-repeated", 1)))
        if value != "":
            blanks = self.width - len(self.row)
            self.budget.spend(blanks + times, self.name, self.height + 1, self.width + times)
            self.row += [""] * blanks + [value] * times
            if (spanned := int(self.cell.get("table:number-rows-spanned", 1))) > 1:
                self.merged.append((self.width, self.height + 1, self.height + spanned))
        self.width, self.texts = self.width + times, None

    def _end_row(self) -> None:
        times = max(1, int(self.row_attributes.get("table:number-rows-repeated", 1)))
        if self.row:
            blanks = self.height - len(self.rows)
            cells = 4 * blanks + (times - 1) * (len(self.row) + 4)
            self.budget.spend(cells, self.name, self.height + times, len(self.row))
            self.rows += [[] for _ in range(blanks)] + [list(self.row) for _ in range(times)]
            if self.row_attributes.get("table:visibility", "visible") != "visible":
                self.hidden_rows += range(self.height + 1, self.height + times + 1)
        self.height += times


def _value(cell: Attributes, shown: str) -> Cell:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or shown.startswith(("#", "Err:")):
        return shown or "#N/A"
    if kind in ("float", "percentage", "currency"):
        return shown if re.fullmatch(r"0\d+", shown) else float(cell["office:value"])
    if kind == "time" and (parts := _DURATION.fullmatch(cell["office:time-value"])):
        days, hours, minutes, seconds = map(float, parts.groups("0"))
        return dt.timedelta(days, seconds, minutes=minutes, hours=hours)
    if kind == "date":
        written = cell["office:date-value"]
        return (dt.datetime if "T" in written else dt.date).fromisoformat(written)
    if kind == "boolean":
        return cell.get("office:boolean-value") == "true"
    return shown or cell.get("office:string-value", "")
