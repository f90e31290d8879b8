"""Habits of other people's files: their languages, their marks for a depot, their clocks."""

import pytest

from coldroute.inputs.editing.draft import Draft
from coldroute.model.cautions import cautions_of
from coldroute.report.exports.basis import orders_line
from tests.inputs.reading import DEPOT, as_text, notes, read, scenario_of
from tests.inputs.test_columns import cautions, table, values
from tests.inputs.test_instances import NODES, day_of
from tests.inputs.week import DATES, WEEK


@pytest.mark.parametrize(
    "headings",
    [
        "Nazwa klienta;Szerokość geograficzna;Długość geograficzna;Waga (kg);Data dostawy;"
        "Godzina od;Godzina do",
        "Odbiorca;Szerokosc;Dlugosc;Masa brutto;Data;Okno czasowe od;Okno czasowe do",
        "Kundnamn;Breddgrad;Längdgrad;Vikt;Leveransdatum;Från;Till",
        "Navn;Breddegrad;Længdegrad;Vægt;Leveringsdato;Fra;Til",
        "Kundenavn;Breddegrad;Lengdegrad;Bruttovekt;Dato;Tid fra;Tid til",
        "Asiakas;Leveysaste;Pituusaste;Paino;Toimituspäivä;Alkaen;Asti",
    ],
)
def test_polish_and_nordic_headings(headings):
    day = scenario_of(f"{headings}\nKiosk;52,11;5,12;140;2027-03-15;08:00;11:30\n")
    (shop,) = day.customers
    assert (shop.label, shop.point, shop.demand_kg) == ("Kiosk", (52.11, 5.12), 140)
    assert (day.date, shop.window_start, shop.window_end) == ("2027-03-15", 480, 690)


@pytest.mark.parametrize("ends", [[610.5, 745.25, 980], [617, 745, 983]])
def test_a_due_date_of_plain_numbers_ends_the_window(ends):
    assert values("window_end", ready_time=[487, 565, 791], due_date=ends) == ends


def test_a_due_date_of_dates_is_the_day():
    assert scenario_of(table(due_date=[20270315] * 3)).date == "2027-03-15"


def test_minutes_that_may_count_from_the_shift_are_queried():
    assert "start of the shift" in cautions(table(deadline_min=[90, 170, 410]))
    assert "start of the shift" not in cautions(table(deadline_min=[570, 650, 890]))


def test_service_levels_are_priorities_and_a_depot_needs_none():
    content = table(Id=["Depot", "a", "b"], Priority=["base", "standard", "express"])
    assert [c.weight for c in scenario_of(content, depot=None).customers] == [2, 3]


def test_a_first_row_named_as_a_depot_is_one_or_is_queried():
    names = ["North Depot", "Deli", "Bakery"]
    day = scenario_of(table(Name=names, Weight=[0, 50, 60]), depot=None)
    assert (day.depots[0].label, len(day.customers), cautions_of(day)) == ("North Depot", 2, [])
    assert "planned as a customer" in cautions(table(Name=names, Weight=[40, 50, 60]))
    assert not cautions(table(Name=["Tile Depot", "Tool Depot", "Deli"], Weight=[40, 50, 60]))


def test_cases_are_a_caution_only_where_no_weight_fills_the_truck():
    weighed = read(table(Weight=[40, 50, 60], Cartons=[4, 5, 6]))
    assert not cautions_of(weighed.scenario) and "limit nothing" in notes(weighed)
    assert "limit on cases" in cautions(table(Weight=[40, "", 60], Cartons=[4, 5, 6]))


def test_dates_that_read_both_ways_are_a_caution_until_the_order_is_chosen():
    either = table(Date=["01/02/2027"] * 3, Weight=[40, 50, 60])
    assert "other way round" in cautions(either)
    assert not cautions(either.replace("01/02", "13/02"))
    chosen = scenario_of(either, columns={"Date": "date:month-first"})
    assert (chosen.date, cautions_of(chosen)) == ("2027-01-02", [])
    assert "inside the times" in cautions(table(From=["01/02/2027 08:00"] * 3))


def test_a_day_of_several_has_its_own_title():
    day = scenario_of(WEEK, date=DATES[1])
    assert day.name == "day, 2027-02-02"
    assert orders_line(day) == "7 customers (day, Tuesday 2 February 2027)"
    assert scenario_of(table(Date=["2027-02-02"] * 3)).name == "day"


def test_an_instance_may_have_comments():
    commented = NODES.replace("\n2 ", "\n# Two: the far one\n  # and more\n2 ")
    assert day_of(nodes=commented) == day_of()


def test_a_returning_customer_keeps_nothing_of_its_last_order():
    rows = [
        ["Date", "Customer no", "Lat", "Lon", "Weight", "Returns", "Pallets", "Temperature"],
        ["2027-03-15", "K1", 52.1, 5.1, 300, 20, 2, "Frozen"],
        ["2027-03-16", "K1", 52.1, 5.1, 80, "", "", "Ambient"],
    ]
    draft = Draft.of_file(as_text(rows).encode(), "day.csv", None).with_options(depot=DEPOT)
    together = draft.reading.period.days[1].scenario.customers
    assert together == scenario_of(rows, date="2027-03-16").customers
    assert (together[0].pickup_kg, together[0].product) == (0, "ambient")
