"""A column is judged by its heading's words and units and by its cells together."""

import pytest

from coldroute.inputs.editing.writing import write_workbook
from coldroute.inputs.loading import load_scenario
from coldroute.model.cautions import cautions_of
from tests.inputs.reading import DEPOT, customer_with, notes, problems, read, scenario_of

PLACES = ("52.113\t5.127", "52.046\t5.192", "52.151\t4.968")


def table(**columns):
    """Three customers with these columns."""
    rows = zip(PLACES, *columns.values(), strict=True)
    return "\n".join("\t".join(map(str, row)) for row in [("Lat\tLon", *columns), *rows])


def values(name, **columns):
    return [getattr(customer, name) for customer in scenario_of(table(**columns)).customers]


def cautions(content, **options):
    return " ".join(cautions_of(scenario_of(content, **options)))


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("TOTAL_WEIGHT_KG", 120, "demand_kg", 120),
        ("shipment_size.weight_kg", 120, "demand_kg", 120),
        ("GRSWGT", 120, "demand_kg", 120),
        ("Bruttogewicht in t", 1.5, "demand_kg", 1500),
        ("订单总重量（吨）", 0.5, "demand_kg", 500),
        ("Poids des colis", 75, "demand_kg", 75),
        ("Nb palettes", 2, "demand_units", {"pallets": 2}),
        ("Anz. Rollcontainer", 3, "demand_units", {"roll cages": 3}),
        ("Volume (litres)", 250, "demand_units", {"m3": 0.25}),
        ("Freezer cases", 4, "product", "frozen"),
        ("unload_duration_s", 90, "service_min", 1.5),
        ("HORA_INI", "0730", "window_start", 450),
        ("Anlieferung bis", "9:15", "window_end", 555),
        ("Temp (°F)", 5, "product", "frozen"),
        ("Cust #", "0042", "id", "0042"),
        ("Ready from", "06:30", "ready", 390),
        ("Max time on board (h)", 2, "max_aboard_min", 120),
        ("Zero-emission zone", "ja", "electric_only", True),
        ("Enseigne", "Fresh Hall", "group", "Fresh Hall"),
        ("Ship-to Address", "Mill Lane 1", "address", "Mill Lane 1"),
        ("Driver instructions", "Ring twice", "note", "Ring twice"),
    ],
)
def test_words_and_units_inside_a_longer_heading(heading, cell, name, value):
    assert getattr(customer_with(**{heading: cell}), name) == value


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Amount (EUR)", [812, 96, 1440]),
        ("Amount", [812.45, 96.15, 1440.05]),
        ("Invoice value", [812, 96, 1440]),
        ("Price per kg", [8, 9, 14]),
        ("Delivery", [80001234, 80001235, 80001236]),
        ("Load no", [61, 61, 74]),
        ("Max vehicle weight (t)", [7.5, 18, 18]),
        ("Delivery_Time", [120, 165, 90]),
    ],
)
def test_money_numbers_and_limits_are_never_kilograms(heading, cells):
    day = scenario_of(table(**{heading: cells}))
    assert [customer.goods_kg for customer in day.customers] == [0, 0, 0]
    assert "No weights were read" in " ".join(cautions_of(day))


def test_a_plain_weight_outranks_a_load_number_and_a_net_weight():
    columns = {"Load": [61, 61, 74], "Net weight": [90, 190, 290], "Gross weight": [100, 200, 300]}
    assert values("demand_kg", **columns) == [100, 200, 300]


def test_each_row_may_state_its_own_unit():
    columns = {"Total weight": [2, 500, 40], "Weight unit": ["T", "G", "KG"]}
    assert values("demand_kg", **columns) == [2000, 0.5, 40]


def test_items_times_their_weight():
    assert values("demand_kg", **{"Qty": [10, 4, 1], "Unit weight": [2.5, 5, 40]}) == [25, 20, 40]


def test_two_equally_likely_columns_are_asked_about():
    content = table(**{"Weight": [100, 200, 300], "Mass": [110, 210, 310]})
    assert "Say which of the two" in problems(read(content))
    assert scenario_of(content, columns={"Mass": "demand"}).customers[0].demand_kg == 110


def test_cells_veto_a_heading():
    assert values("product", Weight=[50, 60, 70], Product=[24, -7, 31]) == ["chilled"] * 3
    assert values("earliest", Weight=[50, 60, 70], hard_window=["TRUE"] * 3) == [None] * 3
    content = "LAT,Latitude,Longitude\n300,52.1131,5.127\n360,52.0461,5.192\n"
    assert scenario_of(content).customers[0].lat == 52.1131


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Priority", ["High", "Low", "Medium"]),
        ("Priority (1 = highest)", [1, 5, 3]),
        ("Prio", ["P1", "P3", "P2"]),
        ("Importance", [9, 1, 4]),
    ],
)
def test_priorities_rank_the_way_that_they_say(heading, cells):
    first, last, middle = values("weight", **{heading: cells})
    assert first > middle > last


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Zork", ["08:00", "09:30", "11:00"]), ("Tail lift", ["Y", "N", "Y"]), ("Load #2", [1, 2, 3])],
)
def test_what_changes_the_answer_is_a_caution_until_its_column_is_settled(heading, cells):
    content = table(**{"Weight": [100, 200, 300], heading: cells})
    assert heading in cautions(content)
    assert cautions(content, columns={heading: "unused"}) == ""


def test_a_column_that_changes_nothing_is_only_listed():
    content = table(Weight=[100, 200, 300], Phone=["0301", "0302", "0303"])
    assert "Phone" in notes(read(content)) and cautions(content) == ""


def test_unix_times_are_flagged_until_a_zone_is_named():
    content = table(Weight=[100] * 3, TW_START=[1782892800] * 3, TW_END=[1782900000] * 3)
    assert "UTC" in cautions(content)
    day = scenario_of(content, time_zone="Europe/Amsterdam")
    assert (day.customers[0].windows[1:3], cautions_of(day)) == ((600, 720), [])


def test_seconds_at_the_stop_beside_windows_in_seconds():
    columns = {"service": [240, 120, 600], "tw_start": [28800] * 3, "tw_end": [43200] * 3}
    assert values("service_min", **columns) == [4, 2, 10]


def test_kinds_of_row():
    kinds = {"Weight": [100, 200, 300], "Type": ["D", "P", "warehouse"]}
    assert values("pickup_kg", **kinds) == [0, 200, 0]


def test_goods_carried_between_two_customers_are_refused():
    content = "From lat,From lon,To lat,To lon\n52.11,5.12,52.04,5.19\n52.15,4.96,52.01,5.01\n"
    assert "not supported" in problems(read(content))


def test_an_offset_grid_and_rows_above_the_headings_are_named():
    assert "GCJ" in cautions("纬度(GCJ-02),经度(GCJ-02),重量\n52.113,5.127,100\n")
    stacked = "B1,52.017,5.011,210\nId,Lat,Lon,Weight\nA1,52.113,5.127,120\n"
    assert "Rows 1 look like orders" in problems(read(stacked))


def test_a_mapping_is_remembered_for_the_same_headings_only(tmp_path):
    def load(content, **options):
        (path := tmp_path / "day.csv").write_text(content)
        return load_scenario(path, depot=DEPOT, **options).customers[0].demand_kg

    assert load(table(Zork=[1, 2, 3]), columns={"Zork": "demand:t"}) == 1000
    assert load(table(Zork=[4, 5, 6])) == 0
    load(table(Zork=[1, 2, 3]), columns={"Zork": "demand:t"}, remember=True)
    assert load(table(Zork=[4, 5, 6])) == 4000
    assert load(table(Zork=[4, 5, 6]), columns={"Zork": "demand"}) == 4
    assert load(table(Zork=[4, 5, 6], Other=[0, 0, 0])) == 0


def test_a_choice_that_names_the_customers_sheet_is_remembered(tmp_path):
    path = tmp_path / "day.xlsx"
    path.write_bytes(write_workbook({"Orders": [["Lat", "Lon", "Blip"], [52.113, 5.127, 2]]}))
    load_scenario(path, depot=DEPOT, columns={"Orders!Blip": "demand:t"}, remember=True)
    assert load_scenario(path, depot=DEPOT).customers[0].demand_kg == 2000
