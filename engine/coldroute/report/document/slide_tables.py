"""A table as PowerPoint's own, measured first so that it never runs off the slide."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from coldroute.report.document import style
from coldroute.report.document.content import Cell, Table, Value
from coldroute.report.document.fitting import BOLD, clipped, count_lines, width_em
from coldroute.report.document.slide_charts import rgb
from coldroute.report.document.slide_template import Box

LINE_SPACING = 1.2
_SIDE_PT, _ABOVE_PT = 6, 4
_INDENT_PT = 12
_ROOMY_PT = 16  # the most that a row grows to fill its slide, unless it is a heat map
_MOST_LINES = 5
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"


@dataclass(frozen=True)
class MeasuredRow:
    texts: list[str]
    fills: list[str]
    height_pt: float
    bold: bool = False


class MeasuredTable:
    """A table's column widths and row heights at one font size."""

    def __init__(self, table: Table, width_pt: float, size_pt: int) -> None:
        self.table, self.size_pt = table, size_pt
        self.shaded = any(isinstance(c, Value) and c.fill for row in table.rows for c in row)
        # Text that follows a figure would run into it.
        pairs = zip([None, *table.columns], table.columns, strict=False)
        self.indents_pt = [_INDENT_PT * bool(a and a.numeric and not b.numeric) for a, b in pairs]
        self.widths_pt = self._share_out(width_pt)
        headings = [column.heading for column in table.columns]
        self.heading = self._measure(headings, [style.BRAND] * len(headings), bold=True)
        self.rows = [
            self._measure(table.texts(row), self._fills(row, index == table.marked_row))
            for index, row in enumerate(table.rows)
        ]
        if totals := table.totals():
            self.rows.append(self._measure(table.texts(totals), [""] * len(totals), bold=True))

    def pages(self, height_pt: float) -> list[list[MeasuredRow]]:
        """The rows in runs that each fit that height below the headings."""
        pages: list[list[MeasuredRow]] = [[]]
        for row in self.rows:
            used_pt = sum(each.height_pt for each in (self.heading, *pages[-1], row))
            if pages[-1] and used_pt > height_pt:
                pages.append([])
            pages[-1].append(row)
        return pages

    def draw(self, shapes: Any, rows: Sequence[MeasuredRow], box: Box) -> Any:
        free_pt = max(0.0, box.height - sum(row.height_pt for row in (self.heading, *rows)))
        heading_pt = spare_pt = min(free_pt / (len(rows) + 1), _ROOMY_PT)
        if self.shaded:
            spare_pt = (free_pt - heading_pt) / len(rows)
        rows = [self.heading, *rows]
        frame = map(Pt, (box.left, box.top, sum(self.widths_pt), 1))
        shape = shapes.add_table(len(rows), len(self.widths_pt), *frame)
        shape.element.xpath(".//a:tableStyleId")[0].text = _NO_STYLE
        for column, width_pt in zip(shape.table.columns, self.widths_pt, strict=True):
            column.width = Pt(width_pt)
        for drawn, row in zip(shape.table.rows, rows, strict=True):
            drawn.height = Pt(row.height_pt + (heading_pt if row is self.heading else spare_pt))
            for index, cell in enumerate(drawn.cells):
                self._draw_cell(cell, row, index)
        return shape

    def _draw_cell(self, cell: Any, row: MeasuredRow, index: int) -> None:
        cell.margin_left, cell.margin_right = Pt(_SIDE_PT + self.indents_pt[index]), Pt(_SIDE_PT)
        cell.margin_top = cell.margin_bottom = Pt(_ABOVE_PT - 1)
        cell.vertical_anchor = MSO_ANCHOR.MIDDLE
        paragraph = cell.text_frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.RIGHT if self.table.columns[index].numeric else PP_ALIGN.LEFT
        if self.shaded:
            paragraph.alignment = PP_ALIGN.CENTER
        run = paragraph.add_run()
        run.text = row.texts[index] or " "  # an empty cell would fall back to 18 points
        run.font.size, run.font.bold = Pt(self.size_pt), row.bold
        if fill := row.fills[index]:
            inks = {style.BRAND: style.ON_BRAND, style.MARKED_FILL: style.INK}
            run.font.color.rgb = rgb(inks.get(fill) or style.ink_on(fill))
            cell.fill.solid()
            cell.fill.fore_color.rgb = rgb(fill)
        rule = f'<a:solidFill><a:srgbClr val="{rgb(style.RULE)}"/></a:solidFill>'
        border = parse_xml(f'<a:lnB {nsdecls("a")} w="9525">{rule}</a:lnB>')
        cell._tc.get_or_add_tcPr().insert(0, border)

    def _fills(self, row: Sequence[Cell], marked: bool) -> list[str]:
        return [
            column.value(cell).fill
            or (style.MARKED_FILL if marked or index == self.table.marked_column else "")
            for index, (column, cell) in enumerate(zip(self.table.columns, row, strict=True))
        ]

    def _measure(self, texts: list[str], fills: list[str], bold: bool = False) -> MeasuredRow:
        size_pt = self.size_pt * (BOLD if bold else 1)
        lines_em = [
            max(1.0, (width - indent - 2 * _SIDE_PT) / size_pt)
            for width, indent in zip(self.widths_pt, self.indents_pt, strict=True)
        ]
        texts = [clipped(t, em, _MOST_LINES) for t, em in zip(texts, lines_em, strict=True)]
        lines = max(map(count_lines, texts, lines_em))
        return MeasuredRow(texts, fills, lines * self.size_pt * LINE_SPACING + 2 * _ABOVE_PT, bold)

    def _share_out(self, width_pt: float) -> list[float]:
        """Figures get the room that they need; long text gives way, the longest first."""
        table, wanted = self.table, []
        rows = [table.texts(row) for row in (*table.rows, table.totals()) if row]
        for index, column in enumerate(table.columns):
            word_em = max(map(width_em, column.heading.split()), default=0.0)
            cell_em = max((width_em(row[index]) for row in rows), default=0.0)
            needed_em = max(word_em, width_em(column.heading) / 1.7, cell_em) * BOLD + 0.1
            wanted.append(
                min(width_pt, needed_em * self.size_pt + 2 * _SIDE_PT + self.indents_pt[index])
            )
        limit_pt = max(wanted)
        while sum(min(w, limit_pt) for w in wanted) > width_pt:
            limit_pt *= 0.98
        spare_pt = (width_pt - sum(min(w, limit_pt) for w in wanted)) / len(wanted)
        return [min(w, limit_pt) + spare_pt for w in wanted]


def largest_fit(table: Table, box: Box, smallest_pt: int) -> MeasuredTable:
    """The table at the largest size that fits the box, or else at the smallest."""
    for size_pt in range(min(16, 22 - len(table.columns)), smallest_pt, -1):
        if (len(table.rows) + 1) * size_pt * LINE_SPACING < box.height:
            measured = MeasuredTable(table, box.width, size_pt)
            if len(measured.pages(box.height)) == 1:
                return measured
    return MeasuredTable(table, box.width, smallest_pt)
