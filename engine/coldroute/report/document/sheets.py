"""A workbook written from the top of each sheet down. Text is never read as a formula or link."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.report.document import style
from coldroute.report.document.content import TEXT, Cell, Chart, Column, Section, Table, Value
from coldroute.report.document.fitting import clipped, count_lines, printable, width_em
from coldroute.report.document.sheet_charts import draw_chart

_A4 = 9
_FONT_PT = 10
_LINE_PT = 13
_TALLEST_ROW_PT = 409
_LONGEST_SHEET_NAME = 31
_EM_PER_DIGIT = 0.53  # Excel measures columns in digits
_NARROWEST_EM, _WIDEST_EM, _PROSE_EM = 3.5, 26.0, 48.0
_CHART_ROWS = 19


@dataclass(frozen=True)
class Placed:
    """Where a table landed, so that formulas can refer to it. Columns go by key or by index."""

    sheet: str
    table: Table
    first_row: int

    def cell(self, row: int, column: str | int) -> str:
        return f"{quote_sheetname(self.sheet)}!{self._address(row, column)}"

    def cells(self, column: str | int) -> str:
        return f"{self.cell(0, column)}:{self._address(max(0, len(self.table.rows) - 1), column)}"

    def _address(self, row: int, column: str | int) -> str:
        keys = [each.key for each in self.table.columns]
        index = keys.index(column) if isinstance(column, str) else column
        return xl_rowcol_to_cell(self.first_row + row, index, True, True)


class Workbook:
    """`footer` is printed on every page, and `warning` stands under every sheet's title."""

    def __init__(self, title: str, *, footer: str = "", warning: str = "") -> None:
        self._file = io.BytesIO()
        font = {"font_name": style.FONT, "font_size": _FONT_PT}
        self.book = xlsxwriter.Workbook(
            self._file, {"in_memory": True, "default_format_properties": font}
        )
        self.book.set_properties({"title": printable(title), "author": "ColdRoute"})
        self.footer, self.warning = footer, warning
        self._sheets: list[Sheet] = []
        self.look = cache(lambda **properties: self.book.add_format(properties))

    def sheet(self, name: str, title: str = "", *, landscape: bool = True) -> "Sheet":
        """Add a sheet. A name that Excel would refuse, or that is taken, is adjusted."""
        base = re.sub(r"[\[\]:*?/\\'\s]+", " ", printable(name)).strip() or "Sheet"
        taken = {sheet.name.lower() for sheet in self._sheets} | {"history"}
        free, number = base[:_LONGEST_SHEET_NAME], 1
        while free.lower() in taken:
            number += 1
            free = f"{base[: _LONGEST_SHEET_NAME - 6]} ({number})"
        self._sheets.append(Sheet(self, free, title or name, landscape))
        return self._sheets[-1]

    def add_section(self, section: Section) -> None:
        sheet = self.sheet(section.title)
        sheet.lines(filter(None, [section.lead]), bold=True)
        sheet.lines(filter(None, [*section.lines, section.note]))
        for table in section.tables:
            sheet.table(table)
        for chart in section.charts:
            sheet.chart(chart)

    def render(self) -> bytes:
        for sheet in self._sheets:
            sheet.finish()
        self.book.close()
        return self._file.getvalue()


class Sheet:
    """Prose, tables and charts, one below the other, printed one A4 page wide."""

    def __init__(self, workbook: Workbook, name: str, title: str, landscape: bool) -> None:
        self.workbook, self.name = workbook, name
        self.grid = workbook.book.add_worksheet(name)
        self.row = 0
        self._page_breaks: list[int] = []
        self._widths_em: dict[int, float] = {}
        # Heights, and how far prose spans, are known only once every column has its width.
        self._prose: list[tuple[int, str, dict[str, Any]]] = []
        self._wrapped: list[tuple[int, list[str]]] = []
        self.grid.hide_gridlines(2)
        self.grid.set_paper(_A4)
        self.grid.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.75)
        self.grid.fit_to_pages(1, 0)
        if landscape:
            self.grid.set_landscape()
        footer = clipped(workbook.footer, 45)[:100].replace("&", "&&")
        self.grid.set_footer(f"&L&8 {footer}&R&8 &A, page &P of &N")
        self._add_prose(title, font_size=16, bold=True, font_color=style.BRAND)
        if workbook.warning:
            self.warn(workbook.warning)

    def lines(self, lines: Iterable[str], *, bold: bool = False) -> None:
        for line in lines:
            self._add_prose(line, bold=bold)

    def warn(self, text: str) -> None:
        self._add_prose(text, bold=True, font_color=style.WARNING, bg_color=style.WARNING_FILL)

    def new_page(self) -> None:
        self._page_breaks.append(self.row)

    def heading(self, text: str) -> None:
        self.row += 1
        if text:
            self._add_prose(text, font_size=12, bold=True, font_color=style.BRAND)

    def table(self, table: Table, *, listing: bool = False) -> Placed:
        """Write a table. A `listing` has filters, and headings that stay on screen and paper."""
        self.heading(table.title)
        self._write_headings(table.columns)
        placed = Placed(self.name, table, self.row)
        for index, cells in enumerate(table.rows):
            self._write_row(table, cells, marked=index == table.marked_row)
        if listing and table.rows:
            self.grid.autofilter(placed.first_row - 1, 0, self.row - 1, len(table.columns) - 1)
            self.grid.freeze_panes(placed.first_row, 1)
            self.grid.repeat_rows(placed.first_row - 1)
        if totals := table.totals():
            self._write_totals(placed, totals)
        if table.note:
            self._add_prose(table.note, font_size=9, font_color=style.MUTED)
        return placed

    def chart(self, chart: Chart) -> None:
        """Add a native chart, and below it the table that it reads from."""
        top = self.row + 1
        self.row += _CHART_ROWS
        if top > _CHART_ROWS // 2:  # a chart that began lower down would be cut by the page's end
            self._page_breaks.append(top)
        placed = self.table(_chart_table(chart))
        drawn = draw_chart(self.workbook.book, chart, self.name, placed.first_row)
        self.grid.insert_chart(top, 0, drawn, {"object_position": 2})

    def finish(self) -> None:
        self.grid.set_h_pagebreaks(self._page_breaks)
        spanned = max(len(self._widths_em), 2)
        widths_em = [self._widths_em.get(index, 12.0) for index in range(spanned)]
        spare_em = max(0.0, _PROSE_EM - sum(widths_em)) / spanned
        widths_em = [column_em + spare_em for column_em in widths_em]
        for index, column_em in enumerate(widths_em):
            self.grid.set_column(index, index, column_em / _EM_PER_DIGIT + 2)
        for row, texts in self._wrapped:
            lines = max(map(count_lines, texts, widths_em))
            self.grid.set_row(row, min(_TALLEST_ROW_PT, lines * _LINE_PT + 4))
        while sum(widths_em[: spanned - 1]) > 1.6 * _PROSE_EM:  # keep prose on the first screen
            spanned -= 1
        for row, text, look in self._prose:
            scale = look.get("font_size", _FONT_PT) / _FONT_PT
            line_em = sum(widths_em[:spanned]) / scale / (1.06 if look.get("bold") else 1)
            height_pt = count_lines(text, line_em) * _LINE_PT * scale + 4
            self.grid.merge_range(row, 0, row, spanned - 1, "", self.workbook.look(**look))
            self._write(row, 0, Value(text), look)
            self.grid.set_row(row, min(_TALLEST_ROW_PT, height_pt))

    def _add_prose(self, text: str, **look: Any) -> None:
        self._prose.append((self.row, text, look | {"text_wrap": True, "valign": "vcenter"}))
        self.row += 1

    def _write_headings(self, columns: Sequence[Column]) -> None:
        look = {"bold": True, "font_color": "#FFFFFF", "bg_color": style.BRAND, "text_wrap": True}
        for index, column in enumerate(columns):
            self._write(self.row, index, Value(column.heading), look | _aligned(column, "top"))
            word_em = max(map(width_em, column.heading.split()), default=0.0)
            self._widen(index, 1.1 * max(word_em, width_em(column.heading) / 2.6))
        self._wrapped.append((self.row, [column.heading for column in columns]))
        self.row += 1

    def _write_row(self, table: Table, cells: Sequence[Cell], *, marked: bool) -> None:
        addresses = {c.key: xl_rowcol_to_cell(self.row, i) for i, c in enumerate(table.columns)}
        texts = table.texts(cells)
        for index, (column, cell) in enumerate(zip(table.columns, cells, strict=True)):
            value = column.value(cell)
            look = {"bottom": 1, "bottom_color": style.RULE} | _aligned(column, "vcenter")
            if value.fill or marked or index == table.marked_column:
                look["bg_color"] = value.fill or style.MARKED_FILL
            if value.fill:
                look["font_color"] = style.ink_on(value.fill)
            formula = (value.formula or column.formula).format_map(addresses)
            self._write(self.row, index, Value(value.content, value.format, formula), look)
            self._widen(index, width_em(texts[index]))
        self._wrapped.append((self.row, texts))
        self.row += 1

    def _write_totals(self, placed: Placed, totals: Sequence[Cell]) -> None:
        for index, (column, cell) in enumerate(zip(placed.table.columns, totals, strict=True)):
            first, last = (xl_rowcol_to_cell(r, index) for r in (placed.first_row, self.row - 1))
            formula = f"SUM({first}:{last})" if column.total else ""
            value = Value(column.value(cell).content, column.format, formula)
            self._write(self.row, index, value, {"bold": True, "top": 1} | _aligned(column, "top"))
            self._widen(index, 1.1 * width_em(column.text(cell)))
        self.row += 1

    def _write(self, row: int, column: int, value: Value, look: dict[str, Any]) -> None:
        content, shown = value.content, value.format or TEXT
        if isinstance(content, str):
            look = look | {"text_wrap": True}
        elif content is not None:
            look = look | {"num_format": shown.excel}
            if shown.kind == "clock":
                days = round(content) // MINUTES_PER_DAY
                look["num_format"] += f' "{days:+d}d"' if days else ""
                content = round(content) / MINUTES_PER_DAY  # Excel would cut off the seconds
        if content is None or content == "":
            self.grid.write_blank(row, column, None, self.workbook.look(**look))
        elif value.formula:
            self.grid.write_formula(row, column, value.formula, self.workbook.look(**look), content)
        elif isinstance(content, str):
            # The prefix keeps "=1+1" and "007" as text even after someone edits the cell.
            prefixed = self.workbook.look(quote_prefix=not content[0].isalpha(), **look)
            self.grid.write_string(row, column, printable(content), prefixed)
        else:
            self.grid.write_number(row, column, content, self.workbook.look(**look))

    def _widen(self, column: int, needed_em: float) -> None:
        so_far = self._widths_em.get(column, _NARROWEST_EM)
        self._widths_em[column] = max(so_far, min(needed_em + 0.1, _WIDEST_EM))


def _aligned(column: Column, vertically: str) -> dict[str, Any]:
    if column.numeric:
        return {"align": "right", "valign": vertically}
    return {"align": "left", "indent": 1, "valign": vertically}


def _chart_table(chart: Chart) -> Table:
    """Categories with a column for each series; a scatter series has a pair of columns."""
    columns: list[Column] = []
    data: list[Sequence[Cell]] = []
    if chart.kind != "scatter":
        columns, data = [Column(chart.x_title)], [chart.categories]
    for series in chart.series:
        if chart.kind == "scatter":
            columns.append(Column(chart.x_title, chart.x_format))
            data.append(series.x)
        columns.append(Column(series.name, chart.y_format))
        data.append(series.y)
    return Table("", columns, list(zip_longest(*data)), note=chart.y_title)
