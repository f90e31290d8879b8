"""Excel's format before 2007, through xlrd, which shows its errors, formats and hidden rows."""

import datetime as dt
import io
from typing import Any

import xlrd

from coldroute.inputs.cells.words import Cell
from coldroute.inputs.files.sheet import CellBudget, Grid, zero_padded


def read_xls(content: bytes, budget: CellBudget) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    grids = []
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        cells = sum(map(sheet.row_len, range(sheet.nrows)))
        budget.spend(cells + sheet.nrows, sheet.name, sheet.nrows, sheet.ncols)
        grid = Grid(
            sheet.name,
            [[_value(cell, book) for cell in sheet.row(row)] for row in range(sheet.nrows)],
            hidden=bool(sheet.visibility),
            hidden_rows=frozenset(n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden),
            merged=tuple(
                (c, top + 1, end) for top, end, c, _ in sheet.merged_cells if end > top + 1
            ),
        )
        grids.append(grid)
        book.unload_sheet(number)
    return grids


def _value(cell: Any, book: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
        if cell.value < 3:  # a time of day, or of the night after
            return dt.timedelta(seconds=round(cell.value * 86_400))
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return moment if cell.value % 1 else moment.date()
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        written = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return (written and zero_padded(cell.value, written.format_str or "")) or cell.value
    return cell.value
