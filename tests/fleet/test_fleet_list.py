"""Fleet lists, the Settings sheet and the Template."""

import pytest
from pytest import approx

from coldroute.defaults.drivers_hours import rule_of
from coldroute.inputs.editing import template_sheets
from coldroute.inputs.editing.writing import write_workbook
from coldroute.model.cautions import cautions_of
from coldroute.model.fleet import Breaks
from tests.inputs.reading import HEADINGS, ROWS, notes, problems, read, scenario_of


def book(**sheets):
    return write_workbook({"Orders": [HEADINGS, *ROWS], **sheets})


def fleet(*rows):
    return {kind.id: kind for kind in scenario_of(book(Fleet=rows)).vehicle_types}


def truck(**cells):
    cells = {"Payload (kg)": 2800} | cells
    (kind,) = fleet(["Id", *cells], ["T", *cells.values()]).values()
    return kind


def test_alike_trucks_make_one_type_that_keeps_their_registrations():
    kinds = fleet(
        ["Kennzeichen", "Typ", "Antrieb", "Nutzlast (t)", "Paletten"],
        ["B-A 1", "Sprinter", "Diesel", 1.1, 4],
        ["B-A 2", "Atego", "Diesel", 2.8, 10],
        ["B-A 3", "Sprinter", "Diesel", 1.1, 4],
        ["B-A 4E", "Sprinter", "Elektro", 1.1, 4],
    )
    assert {name: (kind.count, kind.names) for name, kind in kinds.items()} == {
        "Sprinter (diesel)": (2, ("B-A 1", "B-A 3")),
        "Atego": (1, ("B-A 2",)),
        "Sprinter (electric)": (1, ("B-A 4E",)),
    }
    assert kinds["Atego"].capacity_units == {"pallets": 10}


@pytest.mark.parametrize("heading", ["Registration", "Vehicle", "Vehicle ID"])
def test_a_trucks_own_name_is_no_type(heading):
    kinds = fleet([heading, "Type", "Payload"], ["V1", "Van", 900], ["V2", "Van", 900])
    assert [(kind.id, kind.names) for kind in kinds.values()] == [("Van", ("V1", "V2"))]


def test_a_missing_payload_is_guessed_from_the_class_with_a_caution():
    day = scenario_of(book(Fleet=[["Plate", "Type"], ["A", "7,5 t"], ["B", "eSprinter van"]]))
    figures = [(kind.capacity_kg, kind.power) for kind in day.vehicle_types]
    assert figures == [(3000, "diesel"), (800, "electric")]
    assert "No payload" in cautions_of(day)[0]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([["Plate", "Payload"], ["AB 1", 900], ["ab-1", 900]], "duplicate registration"),
        ([["Id", "Count", "Payload"], ["Van", 1, 900], ["Van", 2, 900]], "duplicate id"),
        ([["Id", "Payload", "Drivers' hours"], ["Van", 900, "Mars"]], "GB domestic"),
        ([["Id", "Payload", "Carries only"], ["Van", 900, "eggs"]], "no product"),
        ([["Id", "Type"], ["L1", "Lorry"]], "no payload"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause(rows, said):
    assert said in problems(read(book(Fleet=rows)))


def test_only_trucks_above_three_and_a_half_tonnes_take_the_eu_rule_unasked():
    assert [rule_of(truck(**{"Payload (kg)": kg})) for kg in (1400, 2800)] == ["none", "eu"]


def test_words_stand_for_rules():
    assert truck(Refrigerated="no").products == ("ambient",)
    assert truck(Refrigerated="chilled").products == ("chilled", "ambient")
    assert truck(Refrigerated="yes").products is None
    assert rule_of(truck(**{"Drivers' hours": "GB domestic"})) == "gb"
    night = truck(Shift="20:00-08:00", **{"Drivers' hours": "none"})
    assert (night.shift_start, night.shift_end, night.max_shift_min) == (1200, 1920, None)


@pytest.mark.parametrize("more", [{}, {"Battery (kWh)": 100}])
def test_a_range_is_what_the_truck_then_reaches(more):
    kind = truck(Fuel="electric", **{"Range (km)": 200}, **more)
    per_km = (kind.energy_empty_per_km + kind.energy_laden_per_km) / 2
    assert kind.usable_kwh / per_km == approx(200, abs=0.5)


def filled_in(**sheets):
    """The Template with a row of these cells in place of each sheet's rows."""
    made = dict(template_sheets.SHEETS)
    for name, cells in sheets.items():
        headings = made[name][0]
        assert set(cells) <= set(headings)
        made[name] = [headings, [cells.get(heading) for heading in headings]]
    return write_workbook(made)


def test_the_template_sets_every_working_rule():
    order = {
        "Id": "1", "Latitude": 52.1, "Longitude": 5.1, "Delivery (kg)": 90, "Roll cages": 2,
        "Pickup roll cages": 1, "Goods ready": "07:00", "Closed": "12:00-13:00", "Depot": "D1",
        "Longest time on board (min)": 200, "Zero-emission zone": "yes", "Address": "Main St 1",
        "Chain": "Ours", "Instructions": "Ring", "Delivery date": "2027-03-01",
    }  # fmt: skip
    row = {
        "Truck type": "T", "Diesel or electric": "electric", "Payload (kg)": 2000, "Roll cages": 12,
        "Registrations": "A 1, A 2", "Carries only": "chilled, ambient", "Most trips a day": 3,
        "Reloading time (min)": 20, "Break (min)": 30, "Break after driving (h)": 4,
        "Break after working (h)": 5, "Most driving a day (h)": 8, "Shift start": "05:30",
        "Shift end": "16:00", "Paid for at least (h)": 4, "Overtime after (h)": 7.5,
        "Overtime, on top (per h)": 12, "Year built": 2020, "Book value": 9000,
    }  # fmt: skip
    product = {"Product": "chilled", "Longest time on board (min)": 300}
    day = scenario_of(filled_in(Customers=order, Fleet=row, Products=product), depot=None)
    (customer,), (kind,) = day.customers, day.vehicle_types
    for part in (day, customer, kind, day.products["chilled"]):
        fields = type(part).model_fields
        unset = {n for n, f in fields.items() if f.exclude_if and getattr(part, n) == f.default}
        assert unset <= {"precision"}
    assert kind.breaks == Breaks(minutes=30, after_driving_min=240, after_work_min=300)
    assert (kind.count, kind.overtime_after_min, kind.overtime_per_min) == (2, 450, 0.2)


def with_settings(*rows, **sheets):
    return read(book(Settings=[["Setting", "Value"], *rows], **sheets))


def test_another_currency_converts_the_presets_and_leaves_what_is_typed():
    rows = [["Id", "Payload (kg)", "Fixed cost"], ["T", 3000, 700]]
    chargers = [["Id", "Latitude", "Longitude"], ["S", 52.1, 5.1]]
    settings = (["Currency", "sek"], ["Exchange rate", "10"], ["Diesel price", "19,5 kr"])
    day = with_settings(*settings, Fleet=rows, Chargers=chargers).scenario
    (kind,) = day.vehicle_types
    assert (day.currency, kind.fixed_cost, kind.cost_per_min * 60) == ("SEK", 700, approx(250))
    assert (day.energy.diesel.price, day.energy.electric.price) == approx((19.5, 2))
    others = day.products["frozen"].value_per_kg, day.service.late_per_min
    assert (*others, day.stations[0].price_per_kwh) == approx((50, 0.5, 5))


def test_a_default_fleet_and_a_euro_price_left_in_an_old_template_are_converted():
    day = with_settings(["Currency", "SEK"], ["Diesel price", 1.8]).scenario
    assert (day.vehicle_types[0].cost_per_min * 60, day.energy.diesel.price) == approx((275, 19.8))


@pytest.mark.parametrize("price", ["£1.42", "1,42 £/l", "142p", "GBP 1.42 per litre"])
def test_a_price_may_name_its_currency(price):
    day = with_settings(["Diesel price", price]).scenario
    assert (day.currency, day.energy.diesel.price) == ("GBP", 1.42)


def test_a_price_in_a_second_currency_or_with_no_rate_is_a_caution():
    day = with_settings(["Currency", "EUR"], ["Diesel price", "£1.70"]).scenario
    assert (day.energy.diesel.price, len(cautions_of(day))) == (approx(2), 1)
    assert "no rate to XOF" in cautions_of(with_settings(["Currency", "XOF"]).scenario)[0]


@pytest.mark.parametrize(("price", "in_cad", "cautions"), [("$1.10", 1.1, 0), ("1.10 USD", 1.6, 1)])
def test_only_the_bare_sign_stands_for_any_dollar(price, in_cad, cautions):
    day = with_settings(["Currency", "CAD"], ["Diesel price", price]).scenario
    assert (day.energy.diesel.price, len(cautions_of(day))) == (approx(in_cad), cautions)


def test_a_wild_figure_in_a_workbook_is_queried():
    assert "Is this right? Diesel" in notes(with_settings(["Diesel price", 142]))


@pytest.mark.parametrize("command", ["import", "solve"])
def test_no_command_writes_over_the_distances(run_cli, tmp_path, command):
    orders, km = tmp_path / "orders.csv", tmp_path / "km.csv"
    orders.write_text("Id,Type,Lat,Lon,Kg\nD,depot,51,3.7,\nS,customer,51.1,3.7,100\n")
    km.write_text(measured := "From,To,Distance (km),Time (min)\nD,S,12,15\nS,D,12,15\n")
    ended = run_cli(command, orders, "--distances", km, "--out", km)
    assert (ended.code, km.read_text()) == (2, measured)
    assert "would be lost" in ended.err


@pytest.mark.parametrize("command", ["import", "solve"])
def test_no_command_writes_over_the_fleet_list(run_cli, tmp_path, command):
    orders, trucks = tmp_path / "orders.csv", tmp_path / "trucks.csv"
    orders.write_text("Name,Lat,Lon,Kg\nShop,51.1,3.7,100\n")
    trucks.write_text(listed := "Registration,Type,Payload (kg)\nAB-1,Van,1000\n")
    ended = run_cli(command, orders, "--depot", "51,3.7", "--fleet", trucks, "--out", trucks)
    assert (ended.code, trucks.read_text()) == (2, listed)
    assert "would be lost" in ended.err
