"""Headings, units and times as planners write them."""

import pytest

from tests.inputs.reading import customer_with, notes, read, scenario_of


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Order ID", "0042", "id", "0042"),
        ("CUST NO.", "9", "id", "9"),
        ("Location name", "Deli", "name", "Deli"),
        ("Weight", "80", "demand_kg", 80),
        ("Load #1", "80", "demand_kg", 80),
        ("Gewicht [t]", "1,5", "demand_kg", 1500),
        ("Delivery amount (lb)", "100", "demand_kg", 45.359237),
        ("Returns", "12", "pickup_kg", 12),
        ("Importance", "3", "weight", 3),
        ("Time at stop", "12", "service_min", 12),
        ("Duration (h)", "0.5", "service_min", 30),
        ("Unload time", "0:20", "service_min", 20),
        ("Température", "frozen", "product", "frozen"),
        ("Product", "Refrigerated", "product", "chilled"),
    ],
)
def test_headings_and_units(heading, cell, field, value):
    cells = {heading: cell} | ({} if field == "demand_kg" else {"Demand": 5})
    found = getattr(customer_with(**cells), field)
    assert found == (value if isinstance(value, str) else pytest.approx(value))


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("08:30", "14:00"),
        ("8:30:00", "14:00:00"),
        ("0830", "1400"),
        ("8h30", "14h"),
        ("8.30 am", "2 pm"),
        ("8：30", "14：00"),
        ("2026-03-02T08:30:00", "2026-03-02T14:00:00"),
        ("0.354167", "0.583333"),
        ("8.5", "14"),
        ("510", "840"),
    ],
)
def test_times_in_two_columns(start, end):
    customer = customer_with(TW_START=start, TW_END=end, Load=5)
    assert (customer.window_start, customer.window_end) == (510, 840)


@pytest.mark.parametrize(
    ("cell", "window"),
    [("1pm-3pm", (780, 900)), ("8:00~10:00", (480, 600)), ("22:00 - 24:00", (1320, 1440))],
)
def test_times_in_one_cell(cell, window):
    customer = customer_with(Slot=cell, Load=5)
    assert (customer.window_start, customer.window_end) == window


def test_a_reading_that_could_be_another_is_told():
    assert "minutes" in notes(read("Lat,Lon,Load,From,To\n52.1,5.1,9,480,600\n52,5,9,540,660\n"))


def test_an_acceptable_window_replaces_the_assumed_tolerance():
    cells = {"Time window": "9:00-10:00", "Acceptable from": "7:00", "Acceptable to": "10:10"}
    assert tuple(customer_with(**cells, Load=5).windows) == (420, 540, 600, 610)


def test_both_coordinates_in_one_cell():
    assert scenario_of('GPS,Load\n"52.09, 5.12",10\n').customers[0].point == (52.09, 5.12)


def test_todays_plan():
    table = "Id,Lat,Lon,Assigned to,Stop Number\nA,52.1,5.1,T1,2\nB,52.2,5.1,T1,1\nC,52,5,T2,1\n"
    trips = {t.vehicle: [stop.customer for stop in t.stops] for t in scenario_of(table).today}
    assert trips == {"T1": ["B", "A"], "T2": ["C"]}
