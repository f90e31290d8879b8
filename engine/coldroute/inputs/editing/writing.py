"""Workbooks for planners to fill in, which read back as they were written."""

import datetime as dt
import io
from collections.abc import Mapping, Sequence
from functools import cache

from coldroute.inputs.cells.words import Cell, text_of
from coldroute.inputs.editing import template_sheets

Sheet = Sequence[Sequence[Cell | None]]

_ROWS_WITH_CHOICES = 5000


def write_workbook(
    sheets: Mapping[str, Sheet], choices: Mapping[str, Sequence[str]] | None = None
) -> bytes:
    """Each sheet's first row is its headings. Text stays text, and so do the ids typed later.

    `choices` are offered as a list in the cells under their heading.
    """
    import xlsxwriter

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": dt.datetime(2026, 1, 1)})  # the same rows give the same bytes
    bold = book.add_format({"bold": True, "bg_color": "#E3EEF7", "bottom": 1})
    clock, text = (book.add_format({"num_format": code}) for code in ("hh:mm", "@"))
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(rows[0]):
            width = max(len(text_of(row[column] or "")) for row in rows if column < len(row))
            style = text if heading in ("Id", "Postcode") else None
            sheet.set_column(column, column, min(100, width + 3), style)
            if offered := (choices or {}).get(str(heading)):
                rule = {"validate": "list", "source": list(offered), "show_error": False}
                sheet.data_validation(1, column, _ROWS_WITH_CHOICES, column, rule)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, dt.time):
                    sheet.write_datetime(number, column, cell, clock)
                elif isinstance(cell, int | float):
                    sheet.write_number(number, column, cell)
                elif cell:
                    sheet.write_string(number, column, str(cell), None if number else bold)
    book.close()
    return content.getvalue()


@cache
def template() -> bytes:
    """An example with every sheet, which can be planned as it is."""
    return write_workbook(template_sheets.SHEETS, template_sheets.CHOICES)
