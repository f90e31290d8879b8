"""What a spreadsheet shows is what is read, within limits that hold for the whole file."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

from coldroute.inputs.files.grids import TABLE_LIMITS, read_grids
from coldroute.inputs.files.spreadsheets import open_here
from coldroute.inputs.options import Fix
from coldroute.model.cautions import cautions_of
from coldroute.model.errors import InputError
from tests.inputs.reading import problems, read, scenario_of
from tests.inputs.workbooks import ods, ods_cell, with_xml, xlsx

HEADINGS = ["Id", "Lat", "Lon", "Weight", "From", "To"]
ROWS = [[7, 52.11, 5.12, 100, "08:00", 999], [8, 52.04, 5.19, 200, "09:00", "11:00"]]
LAST_CELL = '<c r="F2"><v>999</v></c>'


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="F2" t="e"><v>#N/A</v></c>',
        '<c r="F2" t="e" cm="1"><f t="array" ref="F2">XLOOKUP(1,A:A,B:B)</f><v>#N/A</v></c>',
        '<c vm="1" t="e" r="F2"><v>#VALUE!</v></c>',
        '<c r="F2" t="e"><f>A9</f></c>',
        '<c r="F2" t="e"/>',
        '<c r="F2"><f>A9</f></c>',
    ],
)
def test_an_error_cell_is_never_an_open_window(cell):
    said = problems(read(with_xml(xlsx([HEADINGS, *ROWS]), LAST_CELL, cell)))
    assert "row 2, id 7, column To" in said and "formula" in said


def test_errors_padded_ids_and_hidden_rows_in_the_old_excel_format():
    reading = read((Path(__file__).parent / "faults.xls").read_bytes())
    assert "id 00007, column To" in problems(reading)
    assert "hidden" in " ".join(reading.findings.cautions)


def test_errors_and_times_from_midnight_in_opendocument():
    late = ods_cell("01:30", 'office:value-type="time" office:time-value="PT25H30M00S"')
    day = scenario_of(ods(HEADINGS, [7, 52.11, 5.12, 100, "23:00", late]))
    assert day.customers[0].windows[1:3] == (1380, 1530)
    error = ods_cell("#DIV/0!", 'office:value-type="float" office:value="0"')
    assert "#DIV/0!" in problems(read(ods(HEADINGS, [7, 52.11, 5.12, 100, "23:00", error])))


def test_padded_ids_merged_cells_and_filtered_rows():
    def finish(book, sheet):
        sheet.write(1, 0, 7, book.add_format({"num_format": "00000"}))
        sheet.merge_range("F2:F3", "11:00")
        sheet.set_row(2, options={"hidden": True})

    content = xlsx([HEADINGS, *ROWS], finish)
    day = scenario_of(content)
    assert [(c.id, c.window_end) for c in day.customers] == [("00007", 660), ("8", 660)]
    assert "hidden or filtered" in cautions_of(day)[0]
    visible = scenario_of(content, fixes={Fix.VISIBLE})
    assert (len(visible.customers), cautions_of(visible)) == (1, [])


def test_columns_past_the_last_that_is_read_are_named():
    table = [["Lat", "Lon", *(f"c{n}" for n in range(498)), "Weight"], [52.1, 5.1, *[""] * 498, 9]]
    assert "not read: Weight" in " ".join(cautions_of(scenario_of(table)))


def test_a_run_of_cells_is_counted_before_it_is_spelt_out():
    run = ods_cell(1, 'table:number-columns-repeated="1000"')
    with pytest.raises(InputError, match="over the limit of 6,000,000 cells"):
        read_grids(ods(HEADINGS, [run], attributes='table:number-rows-repeated="1000000"'))


def test_the_limit_on_cells_is_for_all_sheets_together():
    def finish(book, _):
        for _ in range(3):
            book.add_worksheet().write_row(99, 0, range(4))

    content = xlsx([HEADINGS], finish)
    assert len(read_grids(content, limits=replace(TABLE_LIMITS, cells=1300))) == 4
    with pytest.raises(InputError, match="over the limit of 1,000 cells"):
        read_grids(content, limits=replace(TABLE_LIMITS, cells=1000))


def test_a_workbook_is_given_up_when_its_time_is_over():
    with pytest.raises(InputError, match="not read within"):
        read_grids(xlsx([HEADINGS]), limits=replace(TABLE_LIMITS, seconds=0.001))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's memory")
def test_a_workbook_is_given_up_when_its_memory_is_used():
    run = ods_cell(1, 'table:number-columns-repeated="50000000"')
    limits = replace(TABLE_LIMITS, cells=10**9, memory_bytes=200 * 1024**2)
    with pytest.raises(InputError, match="more than 200 MB"):
        read_grids(ods([run]), limits=limits)


@pytest.mark.parametrize(("width", "stray"), [(7, "H"), (7, "AA"), (28, "AC"), (28, "BA")])
def test_a_wider_row_far_down_counts_towards_the_limit(width, stray):
    rows = [[1] * width] * 600
    limits = replace(TABLE_LIMITS, cells=600 * width)
    assert open_here(xlsx(rows), limits)[0].rows == rows
    wider = xlsx(rows, lambda _, sheet: sheet.write(f"{stray}600", 1))
    assert f"column {stray}," in open_here(wider, limits)


@pytest.mark.parametrize("merged", [(), ((5, 2, 3), (5, 900, 904))])
def test_a_long_sheet_keeps_its_cells_and_those_that_are_merged(merged):
    def finish(book, sheet):
        for column, first, last in merged:
            sheet.merge_range(first - 1, column, last - 1, column, "11:00")

    (grid,) = read_grids(xlsx([HEADINGS, *[ROWS[1]] * 1000], finish))
    assert (grid.merged, len(grid.rows), grid.rows[-1]) == (merged, 1001, ROWS[1])
