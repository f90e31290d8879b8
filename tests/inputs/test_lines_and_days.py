"""Order lines become visits, days become a period, and the working rules come with them."""

import json

import pytest

from coldroute import load
from coldroute.inputs.loading import load_period, load_scenario
from coldroute.inputs.options import Fix
from coldroute.model.cautions import cautions_of
from coldroute.model.errors import InputError
from coldroute.storage.files import from_json, to_json
from tests.inputs.reading import DEPOT, as_text, customer_with, problems, read, scenario_of
from tests.inputs.week import DATES, FLEET, HEADINGS, WEEK, order_lines


@pytest.fixture
def files(tmp_path):
    for name, content in (("week.csv", WEEK), ("fleet.csv", FLEET)):
        (tmp_path / name).write_text(content)
    return tmp_path


def is_open(customer, minute):
    shut = any(a < minute + customer.service_min and minute < b for a, b in customer.closed)
    return customer.windows.earliest <= minute <= customer.windows.latest and not shut


def test_a_customers_lines_of_one_day_make_one_visit():
    day = scenario_of(WEEK, date="2027-02-02")
    assert (day.date, len(day.customers)) == ("2027-02-02", 7)
    shop = day.customers[3]
    assert (shop.id, shop.demand_kg, shop.product) == ("0003", 156.5, "frozen")
    assert shop.demand_units == {"roll cages": 1, "pallets": 0.5}
    assert (shop.service_min, shop.closed) == (10, ((720, 780),))


def test_a_period_has_every_day_as_it_is_read_alone_and_one_fleet(files):
    period = load_period(files / "week.csv", depot=DEPOT)
    assert [day.name for day in period.days] == DATES
    assert len({day.scenario.vehicle_types for day in period.days}) == 1
    friday = period.days[4].scenario
    assert friday.customers == load(files / "week.csv", depot=DEPOT, date="Friday").customers
    assert from_json(to_json(friday)) == friday


def test_the_command_lists_the_days_and_stops_until_one_is_picked(run_cli, files):
    out = files / "day.json"
    words = ("import", files / "week.csv", "--depot", "52.08,5.05", "--out", out)
    refused = run_cli(*words)
    assert refused.code == 2 and "--date" in refused.err and all(d in refused.err for d in DATES)
    assert "no day 2027-03-01" in run_cli(*words, "--date", "2027-03-01").err
    more = ("--fleet", files / "fleet.csv", "--share-floor", "pallets=1.6 cages")
    assert run_cli(*words, "--date", "06.02.2027", *more).code == 0
    day = json.loads(out.read_bytes())
    assert len(day["customers"]) == 11 and day["customers"][0]["demand_units"] == {
        "roll cages": 1.8
    }
    assert [kind["names"] for kind in day["vehicle_types"]][1] == ["CD-201", "CD-202"]


def test_a_period_file_takes_a_date_and_a_fleet_list(run_cli, files):
    (path := files / "week.json").write_bytes(to_json(load_period(files / "week.csv", depot=DEPOT)))
    words = ("import", path, "--out", files / "day.json")
    assert "--date" in run_cli(*words).err
    picked = run_cli(*words, "--date", "wed", "--fleet", files / "fleet.csv")
    assert "Customers: 8" in picked.out and "trucks: 4" in picked.out


@pytest.mark.parametrize(
    "written", ["13.01.2027", "13/01/2027", "1/13/27", "13 Jan 2027", "20270113", "2027年1月13日"]
)
def test_dates_as_order_systems_write_them(written):
    assert scenario_of(f"Date;Lat;Lon\n{written};52.11;5.12\n").date == "2027-01-13"


def test_a_totals_row_is_no_day_even_if_it_adds_up_the_places():
    table = "Date,Id,Lat,Lon,Kg\n2027-02-01,A,52.1,5.1,40\nTotal,,52.1,5.1,40\n"
    assert [customer.id for customer in scenario_of(table).customers] == ["A"]


def test_any_label_stands_for_the_day_once_mapped():
    rows = [[wave, n, 52.1 + n / 100, 5.1, 50 + n] for wave in ("red", "blue") for n in range(4)]
    table = [["Wave", "Customer no", "Lat", "Lon", "Weight"], *rows]
    assert "if that column names the day" in " ".join(cautions_of(scenario_of(table)))
    assert "red, blue" in problems(read(table, columns={"Wave": "date"}))
    blue = scenario_of(table, columns={"Wave": "date"}, date="blue")
    assert ([c.demand_kg for c in blue.customers], cautions_of(blue)) == ([50, 51, 52, 53], [])


def test_the_dates_inside_timestamps_are_days():
    rows = [[52.1, 5.1, f"2027-02-0{n} 08:00", f"2027-02-0{n} 10:00"] for n in (1, 2)]
    assert "2 days" in problems(read([["Lat", "Lon", "From", "To"], *rows]))


def test_problems_of_one_kind_are_told_once_and_only_for_the_day_picked():
    rows = [[*row[:9], "lots", *row[10:]] if row[0] == DATES[5] else row for row in order_lines()]
    table = as_text([HEADINGS, *rows], ";")
    assert len(scenario_of(table, date=DATES[0]).customers) == 6
    (told,) = read(table, date=DATES[5]).findings.kinds_of_problem
    assert "22 rows, such as 82 (id 0000), 84 (id 0001)" in str(told)


def test_the_limit_on_customers_is_for_each_day(monkeypatch):
    monkeypatch.setattr("coldroute.inputs.build.table_reader.MOST_CUSTOMERS", 10)
    assert len(scenario_of(WEEK, date=DATES[4]).customers) == 10
    assert "11 customers, over the limit of 10 a day" in problems(read(WEEK, date=DATES[5]))


def test_lines_whose_windows_do_not_meet_are_two_visits():
    rows = [["K", 52.1, 5.1, 40, slot] for slot in ("07:00-08:00", "14:00-15:00", "7:30-9:00")]
    day = scenario_of([["Customer no", "Lat", "Lon", "Weight", "Slot"], *rows])
    assert [(c.demand_kg, c.windows[1:3]) for c in day.customers] == [
        (80, (450, 480)),
        (40, (840, 900)),
    ]


def test_a_report_that_names_each_customer_once():
    report = (
        "Customer,Lat,Lon,Article,Kg\nDeli,52.11,5.12,Milk,100\n,,,Eggs,20\nInn,52.04,5.19,Ham,70\n"
    )
    assert [c.demand_kg for c in scenario_of(report).customers] == [120, 70]


def test_order_totals_repeated_on_every_line_are_queried():
    rows = [[n, line, 52.1 + n / 100, 5.1, 100 + n] for n in range(5) for line in (1, 2)]
    table = [["Order no", "Line", "Lat", "Lon", "Weight"], *rows]
    assert "count them once" in cautions_of(scenario_of(table))[0]
    assert scenario_of(table, fixes={Fix.ONCE}).customers[0].demand_kg == 100


def test_a_measure_that_no_truck_limits_is_a_caution_until_it_shares_the_floor(files):
    def cautions(**options):
        period = load_period(files / "week.csv", depot=DEPOT, fleet=files / "fleet.csv", **options)
        return cautions_of(period.days[2].scenario)

    assert "No truck has a limit on pallets" in cautions()[0]
    assert cautions(share_floor={"pallets": (1.6, "roll cages")}) == []


@pytest.mark.parametrize(
    ("hours", "date", "allowed", "forbidden"),
    [
        ("Mo-Fr 08:00-18:00; Sa 09:00-13:00", "2027-02-06", [540, 760], [500, 775]),
        ("Mon-Fri 8am-5pm, Sat closed", "Friday", [480, 1000], [470, 1015]),
        ("Mo-Fr 08:00-18:00", "2027-02-06", [], [600]),
        ("07:00-12:00 / 15:00-19:00", None, [420, 900], [715, 800]),
        ("24/7", None, [0, 700, 1400], []),
    ],
)
def test_opening_hours_are_hard_and_go_by_the_weekday(hours, date, allowed, forbidden):
    (shop,) = scenario_of(f"Lat\tLon\tOpening hours\n52.1\t5.1\t{hours}\n", date=date).customers
    assert [minute for minute in (*allowed, *forbidden) if is_open(shop, minute)] == allowed


def test_opening_hours_leave_a_rows_acceptable_times_alone():
    table = (
        "Lat,Lon,Opening hours,Window start,Window end,Acceptable from,Acceptable to\n"
        "52.1,5.1,08:00-17:00,,,09:00,16:00\n52.2,5.1,08:00-17:00,10:00,11:00,09:00,12:00\n"
    )
    assert scenario_of(table).customers[0].windows == (540, 540, 960, 960)


def test_a_column_of_hours_for_each_weekday():
    table = "Lat,Lon,Date,Fri,Sat\n52.1,5.1,2027-02-06,08:00-18:00,09:00-13:00\n"
    assert scenario_of(table).customers[0].windows[1:3] == (540, 780)


@pytest.mark.parametrize(
    "cells",
    [
        {"Time windows": "06:00-08:00; 14:00-16:00"},
        {"From": "6:00", "To": "8:00", "From 2": "14:00", "To 2": "16:00"},
    ],
)
def test_two_windows_are_one_with_the_gap_closed(cells):
    shop = customer_with(**cells)
    assert (shop.windows[1:3], shop.closed) == ((360, 960), ((480, 840),))


def test_a_night_round_stays_in_one_night():
    table = "Lat,Lon,Slot\n52.1,5.1,22:30-01:00\n52.0,5.2,01:15-03:00\n"
    assert scenario_of(table).customers[1].windows[1:3] == (1515, 1620)


def test_an_orders_depot_and_todays_trips():
    table = """Id,Type,Lat,Lon,Weight,Depot,Vehicle,Trip
North,depot,52.2,5.1,,,,
South,depot,52.0,5.1,,,,
A,customer,52.1,5.2,100,south,T1,2
B,customer,52.1,5.0,100,South,T1,1
"""
    day = scenario_of(table, depot=None)
    assert [customer.depot for customer in day.customers] == ["South", "South"]
    assert [(trip.trip, trip.stops[0].customer) for trip in day.today] == [(1, "B"), (2, "A")]
    assert "no depot “East”" in problems(read(table.replace("south", "East"), depot=None))


def test_a_saved_day_refuses_another_date(files):
    saved = files / "day.json"
    saved.write_bytes(to_json(scenario_of(WEEK, date="2027-02-02")))
    assert load_scenario(saved, date="Tuesday").date == "2027-02-02"
    with pytest.raises(InputError, match=r"no day 2027-02-03 in the file\. It has: 2027-02-02"):
        load_scenario(saved, date="2027-02-03")


@pytest.mark.parametrize("orders", ["week.csv", "day.json"])
def test_a_fleet_list_with_no_trucks_is_refused(files, orders):
    (files / "day.json").write_bytes(to_json(scenario_of(WEEK, date="2027-02-02")))
    (files / "fleet.csv").write_text(FLEET.splitlines()[0] + "\n")
    with pytest.raises(InputError, match=r"fleet\.csv lists no trucks"):
        load_scenario(files / orders, depot=DEPOT, date="2027-02-02", fleet=files / "fleet.csv")


def test_a_choice_for_a_column_that_a_sheet_lacks_is_told(files):
    def told(heading):
        said, columns = [], {f"fleet.csv!{heading}": "registration"}
        options = {"depot": DEPOT, "fleet": files / "fleet.csv", "columns": columns}
        load_period(files / "week.csv", on_note=said.append, **options)
        return [note for note in said if "so the choice for it was not used" in note]

    assert told("Colour") == [
        "There is no column fleet.csv!Colour, so the choice for it was not used."
    ]
    assert told("REGISTRATION") == []
