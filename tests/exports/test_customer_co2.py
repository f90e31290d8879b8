"""Each order's share of CO2 and cost, and the statement that a customer is sent."""

import io
import zipfile

import pytest
from pytest import approx

from coldroute.defaults.sources import boundary_text
from coldroute.edits.orders import as_one_visit
from coldroute.evaluation.pricing import Pricer, price_plan
from coldroute.model.cautions import with_cautions
from coldroute.model.errors import InputError
from coldroute.report import text
from coldroute.report.allocation import allocate
from coldroute.report.exports.export import export
from coldroute.report.exports.statement import Party, PlannedDay, find_party, statement
from coldroute.report.exports.statement_files import SUFFIXES, write_statement
from coldroute.storage.files import to_json
from tests.exports import reading
from tests.exports.working_day import DETAIL, RESULT, SCENARIO
from tests.model.two_trips import COST, DAY, ROUTE


def every_byte(content):
    """With all that is packed inside it."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"".join(n.encode() + every_byte(archive.read(n)) for n in archive.namelist())


def test_each_trip_bears_its_own_co2_and_its_hours_of_the_days_cost():
    first, second = allocate(DAY, Pricer(DAY).plan([ROUTE]))
    kwh = (34.2 + 9, 40.8 + 10.5)  # driving and cooling, as worked out beside ROUTE
    assert (first.co2_kg, second.co2_kg) == approx([e * DAY.energy.electric.co2_kg for e in kwh])
    # 60 km, its energy, and 80 of the 250 minutes of fixed cost (100) and pay (125).
    spoilt = 5500 * (1 - 2.718281828 ** (-0.01 / 2))
    assert first.cost == approx(30 + 43.2 * 0.2 + 225 * 80 / 250 + spoilt)
    assert first.cost + second.cost == approx(COST.total)


def test_a_trip_is_shared_by_weight_times_direct_distance():
    rival, pier, _ = allocate(SCENARIO, DETAIL)
    assert rival.co2_kg / pier.co2_kg == approx(700 * 10 / (1100 * 30))


@pytest.mark.parametrize("nil", [{}, {"demand_kg": 0, "pickup_kg": 0}, "at the depot"])
def test_the_shares_add_up_to_every_plan(town_result, nil):
    scenario = town_result.scenario
    depot = scenario.depots[0]
    change = {"lat": depot.lat, "lon": depot.lon} if nil == "at the depot" else nil
    scenario = scenario.replace(customers=[c.replace(**change) for c in scenario.customers])
    for plan in town_result.plans[::5]:
        detail = price_plan(scenario, plan)
        shares = allocate(scenario, detail)
        assert len(shares) == len(scenario.customers)
        assert sum(s.co2_kg for s in shares) == approx(detail.co2_kg, rel=1e-12)
        assert sum(s.cost for s in shares) == approx(detail.cost, rel=1e-12)


def test_the_csv_and_the_workbook_add_up_to_the_plan():
    rows = reading.csv_rows(export(RESULT, ".csv"))
    assert sum(float(row["co2_kg"] or 0) for row in rows) == approx(DETAIL.co2_kg)
    sheets = reading.sheets(export(RESULT, ".xlsx"))
    customers = reading.records(sheets["By customer"], "Id")[:3]
    groups = reading.records(sheets["By group"], "Group")[:2]
    assert [(g["Group"], g["Deliveries"]) for g in groups] == [("Harbour", 2), ("Enemies", 1)]
    for listed in (customers, groups):
        assert sum(row["CO₂ (kg)"] for row in listed) == approx(DETAIL.co2_kg)
        assert sum(row["Cost (EUR)"] for row in listed) == approx(DETAIL.cost)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_statement_holds_nothing_of_another_customer(suffix):
    scenario = with_cautions(SCENARIO, ["Rival's weight looks wrong."])
    made = statement([PlannedDay(scenario, DETAIL)], Party("group", "Harbour"))
    content = write_statement(made, suffix)
    shown = reading.all_text(content, suffix)
    for said in (
        "Pier Hotel",
        "Quay Deli",
        "direct distance",
        boundary_text(scenario),
        "Provisional",
    ):
        assert said in shown
    rival = allocate(scenario, DETAIL)[0]
    figures = (f"{kg:.2f}"[:-1] for kg in (rival.co2_kg, DETAIL.co2_kg))
    for secret in ("Rival", "R-secret", "Hidden Lane", "Enemies", "Whisper", "AB-12"):
        assert secret.encode() not in every_byte(content)
    assert not any(f"\n{figure}" in shown or f" {figure}" in shown for figure in figures)


def test_a_statements_headline_figures_are_the_customers_own():
    made = statement([PlannedDay(SCENARIO, DETAIL)], Party("name", "Pier Hotel"))
    own_kg = allocate(SCENARIO, DETAIL)[1].co2_kg
    assert [tile.value for tile in made.tiles] == [
        *map(text.kg, (own_kg, 1100, own_kg / 1.1)),
        f"{own_kg / 1.1 / 30:.2f} kg",
    ]
    assert made.headline == f"1 delivery with {text.kg(1100)} of goods: {text.kg(own_kg)} of CO₂"


def test_a_visit_shared_with_another_customer_is_in_neithers_statement():
    pier, deli, rival = SCENARIO.customers
    shared = as_one_visit(SCENARIO, [pier, rival])
    assert shared.name == "Pier Hotel + Rival"
    scenario = SCENARIO.replace(customers=[shared, deli])
    day = PlannedDay(scenario, Pricer(scenario).plan([ROUTE]))
    made = statement([day], Party("group", "Harbour"))
    assert [row[1] for row in made.deliveries.rows] == ["Q"]
    assert made.method["Not counted"].startswith("1 delivery")


def test_a_name_is_matched_whole_and_never_guessed():
    assert find_party([SCENARIO], " pier hotel") == Party("name", "Pier Hotel")
    assert find_party([SCENARIO], "Q") == Party("id", "Q")
    with pytest.raises(InputError, match="Did you mean Pier Hotel"):
        find_party([SCENARIO], "Pier Hot")
    *others, rival = SCENARIO.customers
    twins = SCENARIO.replace(customers=[*others, rival.replace(name="Harbour")])
    with pytest.raises(InputError, match="“group:Harbour” or “name:Harbour”"):
        find_party([twins], "Harbour")
    assert find_party([twins], "name:Harbour").owns(twins.customers[-1])


def test_the_command_states_a_period_and_counts_no_day_twice(run_cli, tmp_path):
    week, out = tmp_path / "week", tmp_path / "pier.csv"
    week.mkdir()
    for name, date in (("a", "2027-03-05"), ("b", "2027-03-04")):
        day = RESULT.replace(scenario=SCENARIO.replace(date=date))
        (week / f"{name}.json").write_bytes(to_json(day))
    assert run_cli("report", week, "--customer", "Pier Hotel", "--out", out).code == 0
    rows = reading.csv_rows(out.read_bytes())
    assert [row["date"] for row in rows] == ["2027-03-04", "2027-03-05"]
    assert float(rows[1]["co2_kg"]) == approx(allocate(SCENARIO, DETAIL)[1].co2_kg)
    again = run_cli("report", week, week / "a.json", "--customer", "Q", "--out", out)
    assert (again.code, "one plan for each day" in again.err) == (2, True)


def test_days_that_count_co2_differently_make_no_statement():
    days = [
        PlannedDay(SCENARIO.replace(date=date, co2_boundary=boundary), DETAIL)
        for date, boundary in (("2027-03-04", "tailpipe"), ("2027-03-05", "well-to-wheel"))
    ]
    with pytest.raises(InputError, match="different boundaries"):
        statement(days, Party("group", "Harbour"))
