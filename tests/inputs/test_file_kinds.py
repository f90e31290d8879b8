"""Every kind of file gives the scenario that the clean one gives."""

import datetime as dt
from pathlib import Path

import pytest

from coldroute.inputs.editing.writing import template, write_workbook
from coldroute.inputs.samples import SAMPLES, load_sample
from coldroute.model.errors import InputError
from coldroute.storage.files import to_json
from tests.inputs.reading import HEADINGS, ROWS, as_text, notes, problems, read, scenario_of

TABLE = [HEADINGS, *ROWS]

SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  4         200

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      10         10          0          0       900          0
    1      13         14         20        100       160         10
    2      20         10         50        200       260         15
    3       4          2         30        300       380         10
"""
VRPLIB = """NAME : tiny
TYPE : CVRP
DIMENSION : 3
CAPACITY : 100
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 40
3 70
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture(scope="module")
def clean():
    return scenario_of(TABLE)


def test_the_clean_table_is_read_as_written(clean):
    first = clean.customers[0]
    assert (first.id, first.name, first.point) == ("007", "Café Süd", (52.09, 5.12))
    assert (first.demand_kg, tuple(first.windows)) == (320.5, (465, 510, 600, 645))
    assert clean.rules.return_to == "origin"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_encodings_separators_and_line_ends(clean, encoding, separator, line_end):
    assert scenario_of(as_text(TABLE, separator).replace("\n", line_end).encode(encoding)) == clean


def test_chinese_headings_in_gbk():
    table = "客户编号,客户名称,经度,纬度,需求量（吨）,时间窗,温层\n"
    table += "1,冷链超市,116.4,39.9,0.8,8：30-10：00,冷冻\n"
    (customer,) = scenario_of(table.encode("gbk"), depot=(39.8, 116.3)).customers
    assert (customer.name, customer.point, customer.demand_kg) == ("冷链超市", (39.9, 116.4), 800)
    assert (customer.window_start, customer.window_end, customer.product) == (510, 600, "frozen")


def test_decimal_commas_a_title_and_a_totals_row(clean):
    body = as_text(TABLE, ";").replace(".", ",").replace("1200", "1.200,0")
    assert scenario_of(f"Week 10;;\n\n{body}Total;;;;2.285,5;;\n") == clean


def test_a_workbook_with_time_cells_behind_a_cover_sheet(clean):
    rows = [[*row[:5], *map(dt.time.fromisoformat, row[5:])] for row in ROWS]
    content = write_workbook(
        {"Cover": [["Planning"]], "Monday": [["Week 10"], [], HEADINGS, *rows]}
    )
    reading = read(content)
    assert reading.scenario == clean
    assert "Sheets not used: Cover" in notes(reading)


@pytest.mark.parametrize("name", ["day.xls", "day.ods"])
def test_the_table_as_libreoffice_saves_it(clean, name):
    assert scenario_of((Path(__file__).parent / name).read_bytes()) == clean


def test_two_likely_sheets_need_a_choice(clean):
    content = write_workbook({"Monday": TABLE, "Tuesday": TABLE[:3]})
    assert "Monday, Tuesday" in problems(read(content))
    assert scenario_of(content, sheet="monday") == clean


def test_depots_chargers_and_fleet_as_sheets():
    place = ["Id", "Latitude", "Longitude"]
    fleet = ["Truck type", "Power", "Count", "Payload (t)", "Battery", "Home depot"]
    sheets = {
        "Customers": TABLE,
        "Depots": [[*place, "Opens", "Closes"], ["North", 52.2, 5.1, "05:00", "20:00"]],
        "Chargers": [[*place, "Charging power (kW)"], ["Plaza", 52.1, 5.2, 150]],
        "Fleet": [fleet, ["big", "diesel", 2, 9], ["small", "electric", 3, 2.4, 110, "North"]],
    }
    day = scenario_of(write_workbook(sheets), depot=None)
    assert [(depot.id, depot.hours) for depot in day.depots] == [("North", (300, 1200))]
    assert [(station.id, station.charge_kw) for station in day.stations] == [("Plaza", 150)]
    assert [(k.power, k.count, k.capacity_kg, k.depot) for k in day.vehicle_types] == [
        ("diesel", 2, 9000, None),
        ("electric", 3, 2400, "North"),
    ]


@pytest.mark.parametrize("totals", ["", "Total,,156.3,15.3,90\n", ",Total,156.3,15.3,90\n"])
def test_depots_and_chargers_as_rows(totals):
    table = "Type,Id,Lat,Lon,Load\ndepot,D,52.1,5.0,\ncharger,S,52.2,5.1,\ncustomer,C,52.0,5.2,90\n"
    day = scenario_of(table + totals, depot=None)
    assert [site.id for site in (*day.depots, *day.stations)] == ["D", "S"]
    assert [customer.id for customer in day.customers] == ["C"]


def test_a_scenario_file_reads_back_whole(clean):
    assert scenario_of(to_json(clean), depot=None) == clean


def test_a_solomon_file_plain_and_adapted():
    plain = scenario_of(SOLOMON, depot=None)
    second = plain.customers[1]
    assert (second.x, second.y, second.demand_kg, second.service_min) == (20, 10, 50, 15)
    assert (plain.vehicle_types[0].count, plain.vehicle_types[0].capacity_kg) == (4, 200)
    adapted, again, other = (scenario_of(SOLOMON, depot=None, adapt_seed=s) for s in (1, 1, 2))
    assert adapted == again != other
    assert adapted.customers[1].demand_kg == 1000  # a quarter of the payload, as before
    assert tuple(adapted.customers[1].windows) == (155, 200, 260, 305)
    assert {kind.power for kind in adapted.vehicle_types} == {"diesel", "electric"}


def test_a_vrplib_file():
    day = scenario_of(VRPLIB, depot=None)
    assert [(c.x, c.y, c.demand_kg) for c in day.customers] == [(3, 4, 40), (6, 8, 70)]


def test_the_template_needs_no_correction():
    assert [c.id for c in scenario_of(template(), depot=None).customers] == ["001", "002", "003"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
def test_each_sample_is_served_and_shows_a_three_way_trade_off(sample):
    import coldroute

    result = coldroute.solve(load_sample(sample.key), generations=4)
    best = (result.objectives() * (1, -1, 1)).argmin(axis=0)
    assert not result.unserved
    assert len(set(best)) == 3


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04broken", b"%PDF-1.7\n\x00\x01", b'{"a": '])
def test_a_file_that_will_not_open_is_named_as_such(content):
    with pytest.raises(InputError):
        read(content)
