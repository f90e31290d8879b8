"""Exports in the styles of order systems: their codes, abbreviations, sums and fleet lists."""

import pytest

from coldroute.inputs.loading import fleet_grids, read_file
from coldroute.inputs.options import ReadOptions
from coldroute.model.cautions import cautions_of
from tests.inputs.reading import DEPOT, problems, read, scenario_of
from tests.inputs.test_columns import cautions, table, values

PRINTED_LIST = """\
------------------------------------------------------------------------
|Warenempf.|Name 1    |Bruttogewicht|Eh|Volumen|VEH|Breitengrad|Längengrad|
------------------------------------------------------------------------
|100201    |Markt Nord|      120,500|KG|  0,350|M3 |52,0907    |5,1214    |
|100201    |Markt Nord|    2.500,000|G | 12,000|CDM|52,0907    |5,1214    |
------------------------------------------------------------------------
|100202    |Markt Süd |        1,250|TO|  2,100|M3 |52,0800    |5,2300    |
|*         |          |    1.373,000|KG|       |   |           |          |
"""
FIELD_NAMES = """\
VBELN;KUNNR;NAME1;LFDAT;NTGEW;BRGEW;GEWEI;VOLUM;VOLEH;LAT;LON
81;100201;Markt Nord;20270326;110;120.5;KGM;0.35;M3;52.0907;5.1214
81;100201;Markt Nord;20270326;2400;2500;GRM;12;CD3;52.0907;5.1214
82;100202;Markt Süd;20270326;1.1;1.25;TNE;2.1;MTQ;52.08;5.23
"""


@pytest.mark.parametrize("content", [PRINTED_LIST, FIELD_NAMES])
def test_a_column_of_units_after_a_figure_is_read_under_any_heading(content):
    read_as = [(c.id, c.demand_kg, c.demand_units) for c in scenario_of(content).customers]
    assert read_as == [("100201", 123, {"m3": 0.362}), ("100202", 1250, {"m3": 2.1})]


def order_lines(weights):
    lines = [("Deli", 52.09, "Milk", 40), ("Deli", 52.09, "Ham", 10), ("Inn", 52.03, "Milk", 5)]
    lines.append(("Inn", 52.03, "Ham", 2))
    rows = [[*line, kg, 0.01, 5.1] for line, kg in zip(lines, weights, strict=True)]
    return [["Name", "Lat", "Item", "Quantity", "Gross Weight", "Unit Volume", "Lon"], *rows]


@pytest.mark.parametrize(
    ("weights", "queried"), [([6, 10, 6, 10], True), ([240, 100, 30, 20], False)]
)
def test_a_weight_that_stays_with_its_article_is_one_items(weights, queried):
    day = scenario_of(order_lines(weights))
    read_as = [(c.demand_kg, c.demand_units["m3"]) for c in day.customers]
    assert read_as == [(340, 0.5), (50, 0.07)]
    assert ("for one item" in " ".join(cautions_of(day))) == queried


def test_an_orders_total_on_each_line_is_not_one_items():
    assert [c.demand_kg for c in scenario_of(order_lines([90, 90, 45, 45])).customers] == [180, 90]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Code tiers;Intitulé;Pds brut;Nb pal.;H. début;H. fin;Lat;Lon", "8h;13h"),
        ("Kd.-Nr.;Kunde;Gew. kg;Stellpl.;Anl. von;Anl. bis;Geo-Y;Geo-X", "8.00;13.00"),
        ("Debiteurnr.;Naam;Gewicht;Pallets;Venster van;Venster t/m;Lat;Lon", "8:00;13:00"),
        ("A/C Ref;A/C Name;Total Wt;Plts;Del From;Del To;Lat;Long", "0800;1300"),
        ("Ship To #;Name;Weight;Skids;From;To;Contact/Latitude;Contact/Longitude", "8am;1pm"),
        (
            "Κωδικός Πελάτη;Επωνυμία;Βάρος (κιλά);Παλέτες;Ώρα από;Ώρα έως;Γεωγρ. Πλάτος;Μήκος",
            "8:00 πμ;1:00 μ.μ.",
        ),
    ],
)
def test_abbreviated_and_greek_headings(headings, cells):
    (shop,) = scenario_of(f"{headings}\nK1;Kiosk;140;2;{cells};52,11;5,12\n").customers
    assert (shop.id, shop.name, shop.point, shop.demand_kg) == ("K1", "Kiosk", (52.11, 5.12), 140)
    assert (shop.demand_units, shop.window_start, shop.window_end) == ({"pallets": 2}, 480, 780)


def test_halves_of_the_day_are_windows():
    day = scenario_of(table(Del_Time=["AM", "PM", "ASAP"]))
    windows = [(c.window_start, c.window_end) for c in day.customers]
    assert windows == [(None, 720), (720, None), (None, None)]


@pytest.mark.parametrize(
    "column", [{"Rampe von": ["6.00", "7.30", "10.00"]}, {"Quai": ["6h", "7h", "9h"]}]
)
def test_times_under_an_unknown_heading_are_never_passed_over_in_silence(column):
    assert next(iter(column)) in cautions(table(Weight=[50, 60, 70], **column))


def test_ticks_under_frozen():
    assert values("product", TK=["x", "", "nein"]) == ["frozen", "chilled", "chilled"]


def test_a_cancelled_line_is_left_out_under_a_heading_that_sounds_like_money():
    assert values("demand_kg", Weight=[50, 60, 70], SalesStatus=["Open", "Canceled", "Open"]) == [
        50,
        70,
    ]


@pytest.mark.parametrize("word", ["TOTALES", "Σύνολο", "Razem"])
def test_totals_in_other_languages(word):
    rows = [["Name", "Lat", "Lon", "Weight"], ["Deli", 52.09, 5.12, 50], [word, "", "", 50]]
    assert len(scenario_of(rows).customers) == 1


def test_a_negative_line_is_told_where_a_return_belongs():
    assert "under Pickup" in problems(read(table(Weight=[50, -24, 70])))


@pytest.mark.parametrize(("day", "trucks"), [("71", ["A-1", "A-2"]), (None, ["A-1", "B-7", "B-8"])])
def test_a_fleet_list_that_names_its_trucks_for_each_day(day, trucks):
    orders = b"RUN_ID,LAT,LON,WEIGHT_KG\n71,52.09,5.12,50\n72,52.03,5.17,60\n"
    listed = (
        b"RUN_ID,VEHICLE_NUMBER,VEHICLE_CODE,VEHICLE_TOTAL_WEIGHT_KG\n"
        b"71,1,A-1,1000\n71,2,A-2,1000\n72,1,A-1,1000\n72,2,B-7,1000\n72,3,B-8,1000\n"
    )
    options = ReadOptions(depot=DEPOT, columns={"RUN_ID": "date"}, date=day)
    reading = read_file(orders, "a.csv", options, fleet_grids(listed, "b.csv"), every_day=not day)
    (kind,) = reading.scenario.vehicle_types
    assert (kind.count, list(kind.names), kind.capacity_kg) == (len(trucks), trucks, 1000)
    assert "read as the payload" in " ".join(reading.findings.cautions)
