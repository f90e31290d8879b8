"""Random input for each reader that is written here, and what must hold whatever it is.

The test suite tries a few examples of each, and .ci/checks many.
"""

import datetime as dt
import re
from dataclasses import replace
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from coldroute.inputs.build.table_reader import read_tables
from coldroute.inputs.cells import dates, hours, numbers, times
from coldroute.inputs.files.grids import TABLE_LIMITS, Grid
from coldroute.inputs.files.spreadsheets import open_here, read_sheets
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.model.errors import InputError
from coldroute.storage.files import from_json, to_json
from tests.inputs.reading import DEPOT, read
from tests.inputs.test_instances import instance
from tests.inputs.workbooks import ods, ods_cell, parts_of, xlsx, zipped

_PIECES = [
    *[
        "0",
        "1",
        "7",
        "12",
        "24",
        "30",
        "59",
        "99",
        "2027",
        "0830",
        "1e9",
        "1e999",
        "²",
        "٣",
        ":",
        ".",
        ",",
        "-",
        "–",
        "/",
        ";",
        "+",
        "(",
        ")",
        "°",
        "h",
        "am",
        "T",
        "Z",
    ],
    *["Mo", "Fr", "Sa", "off", "closed", "24/7", "Jan", "to", "kg", "PH", "年", "月", "上午"],
    " ",
]
TEXTS = st.lists(st.sampled_from(_PIECES), max_size=9).map("".join)
CELLS = st.one_of(
    TEXTS,
    st.floats(),
    st.booleans(),
    st.times(),
    st.dates(),
    st.datetimes(),
    st.timedeltas(dt.timedelta(-2), dt.timedelta(400)),
)
_USUAL = {
    "Customer no": ["1", "2"],
    "Order no": ["7", "8"],
    "Name": ["Deli", "Depot", "Total"],
    "Date": ["2027-02-01", "02/02/2027", "Sat"],
    "Weight": [10.0, "2 t"],
    "Weight unit": ["kg", "lb"],
    "Qty": [3.0],
    "Unit weight": [1.5],
    "Pallets": [1.0],
    "Frozen cases": [2.0],
    "Volume": [0.5],
    "Pickup": [5.0],
    "From": ["8:00", "22:00", 1782892800.0],
    "To": ["10:00", "2:00", "2027-02-02 09:00"],
    "Acceptable to": ["11:00"],
    "Slot": ["8-10", "6:00-7:00, 14:00-15:00"],
    "Opening hours": ["Mo-Fr 08:00-17:00", "24/7", "22:00-04:00"],
    "Closed": ["12:00-13:00", "Monday"],
    "Ready from": ["7:00"],
    "Service time": [5.0, "0:10"],
    "Priority": ["high", 2.0],
    "Temperature": ["frozen", -18.0],
    "Type": ["D", "P", "depot", "charger", "truck"],
    "Payload": [900.0],
    "Depot": ["Depot", "1"],
    "Vehicle": ["T1"],
    "Trip": [1.0, 2.0],
    "Arrival": ["9:00"],
    "ZE zone": ["y", "n"],
}


@st.composite
def tables(draw):
    headings = draw(st.lists(st.sampled_from(sorted(_USUAL)), max_size=8, unique=True))
    usual = {"Lat": [52.1, 52.2], "Lon": [5.1]} | {name: _USUAL[name] for name in headings}
    rows = [
        [draw(st.sampled_from(own)) for own in usual.values()]
        for _ in range(draw(st.integers(1, 5)))
    ]
    for _ in range(draw(st.integers(0, 3))):
        draw(st.sampled_from(rows))[draw(st.integers(0, len(usual) - 1))] = draw(
            st.just("") | CELLS
        )
    return Grid("Orders", [list(usual), *rows]), draw(st.frozensets(st.sampled_from(Fix)))


def _with_words_changed(draw, text):
    """Whole numbers and names are swapped, so that the file's structure mostly stands."""
    words = re.split(r"([\w.]+)", text)
    odd = ["", "0", "-1", "1.5", "99999", "2147483648", "1e999", "nan", "x", "XFD1048576", "e"]
    for _ in range(draw(st.integers(1, 3))):
        place = 2 * draw(st.integers(0, len(words) // 2 - 1)) + 1
        words[place] = draw(st.sampled_from(odd) | st.sampled_from(words[1::2]))
    return "".join(words)


_TABLE = [["Id", "Lat", "Lon", "Weight"], ["A", 52.1, 5.1, "=1+1"], ["B", 52.2, 5.2, 40]]
_RUN = ods_cell(3, 'table:number-columns-repeated="2" table:number-rows-spanned="2"')
_TIME = ods_cell("", 'office:value-type="time" office:time-value="PT25H30M"')
_WORKBOOKS = (
    (parts_of(xlsx(_TABLE, lambda _, s: s.merge_range("E2:E3", "x"))), "xl/worksheets/sheet1.xml"),
    (
        parts_of(ods(*_TABLE, [_RUN, _TIME], attributes='table:number-rows-repeated="2"')),
        "content.xml",
    ),
)
_LIMITS = replace(TABLE_LIMITS, cells=100_000, memory_bytes=100 * 1024**2, seconds=10)
_OLD_EXCEL = (Path(__file__).parent / "faults.xls").read_bytes()


@st.composite
def workbooks(draw):
    if draw(st.integers(0, 11)) == 7:
        at = draw(st.integers(8, len(_OLD_EXCEL) - 2))
        return _OLD_EXCEL[:at] + draw(st.binary(min_size=2, max_size=2)) + _OLD_EXCEL[at + 2 :]
    parts, name = _WORKBOOKS[draw(st.integers(0, 1))]
    start, body = re.split(r"(?=<sheetData|<table:table )", parts[name].decode(), maxsplit=1)
    return zipped(parts | {name: start + _with_words_changed(draw, body)})


@st.composite
def instances(draw):
    more = (
        "VEHICLES : 2\nDISTANCE : 90\nSERVICE_TIME : 1",
        "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 3 4",
        "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\nVEHICLES_MAX_RELOADS : 2",
        "TIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 5 60\n4 9 70",
        "EDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6",
        "BACKHAUL_SECTION\n3 -1",
    )
    chosen = draw(st.lists(st.sampled_from(more), unique=True))
    weights = draw(st.sampled_from(["EUC_2D", "GEO", "ATT", "EUC_3D"]))
    return _with_words_changed(draw, instance(*chosen, weights=weights))


def check_cell(cell):
    """A cell has a value or raises the error that becomes a problem of its row."""
    dates.readings_of(cell)
    parsers = (times.parse_time, hours.parse_windows, numbers.parse_degrees, hours.parse_hours)
    for parse in parsers:
        try:
            value = parse(cell)
        except ValueError:
            continue
        if isinstance(value, hours.Hours):
            assert all(0 <= start <= end for start, end in value.on(dt.date(2027, 2, 1)))


def check_table(case):
    grid, fixes = case
    reading = read_tables([grid], "day", ReadOptions(depot=DEPOT, fixes=fixes), every_day=True)
    assert bool(reading.findings.problems) == (reading.scenario is None)
    if reading.scenario:
        assert from_json(to_json(reading.scenario)) == reading.scenario


def check_workbook(content):
    """xlrd can loop for ever on a damaged file, so it gets its own process, as it does in use."""
    opened = (open_here if content.startswith(b"PK") else read_sheets)(content, _LIMITS)
    if not isinstance(opened, str):
        assert sum(len(row) for grid in opened for row in grid.rows) <= _LIMITS.cells


def check_instance(text):
    try:
        day = read(text, depot=None).scenario
    except InputError as error:
        assert str(error)
    else:
        assert day is None or from_json(to_json(day)) == day


READERS = {
    "cells": (CELLS, check_cell),
    "tables": (tables(), check_table),
    "workbooks": (workbooks(), check_workbook),
    "instances": (instances(), check_instance),
}


def fuzz(reader, examples):
    inputs, check = READERS[reader]
    settings(max_examples=examples, deadline=None, suppress_health_check=HealthCheck)(
        given(inputs)(check)
    )()
