"""The Fleet and prices page, driven without a browser."""

import pytest
from pytest import approx

from coldroute.defaults.presets import TRUCKS
from coldroute.defaults.queries import queries
from coldroute.inputs.editing.base_edits import change_base
from coldroute.inputs.samples import SAMPLES, load_sample
from coldroute.model.fleet import Breaks, Product, VehicleType
from coldroute.model.scenario import Service
from coldroute.model.sites import Depot
from tests.model.by_hand import SCENARIO, changed


@pytest.fixture
def page(open_page):
    return open_page("fleet", scenario=SCENARIO)


def held(page):
    assert not page.exception
    return page.session_state["work"].scenario


def run(page, tab):
    page.session_state["fleet-tab"] = tab
    return page.run()


def boxes(page, prefix):
    widgets = (*page.text_input, *page.selectbox, *page.multiselect)
    return {w.key.removeprefix(prefix) for w in widgets if (w.key or "").startswith(prefix)}


def test_every_field_has_a_box_and_looking_changes_nothing(open_page):
    day = changed(A={"demand_units": {"pallets": 1}})
    page = open_page("fleet", scenario=day)
    page.radio(key="fleet-truck").set_value("electric").run()
    nested = {"rule", "capacity_units-pallets", "capacity_units-roll cages"}
    nested |= {f"breaks-{name}" for name in Breaks.model_fields}
    of_a_fleet_case = {"year", "book_value"}  # a truck's worth is set on that page
    plain = set(VehicleType.model_fields) - {"capacity_units", "breaks", *of_a_fleet_case}
    assert boxes(page, "truck-1-") == plain | nested
    run(page, "Depots and chargers")
    assert boxes(page, "base-0-") == set(Depot.model_fields) - {"lat", "lon"}
    assert boxes(run(page, "Products"), "product-0-") == {"id", *Product.model_fields}
    assert boxes(run(page, "Energy, CO₂ and currency"), "electric-") == {"price", "co2_kg"}
    assert boxes(run(page, "Timeliness and rules"), "service-") == set(Service.model_fields)
    assert boxes(run(page, "Notes and sources"), "scenario-") == {"name", "capacity_exponent"}
    assert held(page) is day


def test_boxes_are_in_a_planners_units_and_undo_takes_an_edit_back(page):
    assert page.text_input(key="truck-0-energy_empty_per_km").value == "20"
    page.text_input(key="truck-0-cost_per_min").set_value("30").run()
    page.text_input(key="truck-0-max_shift_min").set_value("7.5").run()
    assert held(page) == changed(diesel={"cost_per_min": 0.5, "max_shift_min": 450})
    page.button(key="undo").click().run()
    assert held(page) == changed(diesel={"cost_per_min": 0.5})
    assert page.text_input(key="truck-0-max_shift_min").value == "8"


def test_a_refused_edit_is_explained_and_the_box_goes_back(page):
    page.text_input(key="truck-0-capacity_kg").set_value("0").run()
    assert "Not changed" in page.error[0].value
    assert (held(page), page.text_input(key="truck-0-capacity_kg").value) == (SCENARIO, "1000")


def test_adding_a_preset_selects_it_and_shows_its_sources(page):
    page.session_state["truck-adding"] = True
    page.radio(key="preset").set_value(("18t", "diesel")).run()
    page.button(key="truck-add").click().run()
    assert "truck-add" not in [button.key for button in page.button]
    assert page.text_input(key="truck-2-id").value == "diesel-18t"
    assert {"DEFRA 2025", "Assumption"} <= {caption.value for caption in page.caption}


def test_a_rate_typed_just_before_add_is_the_one_used(open_page):
    page = open_page("fleet", scenario=SCENARIO.replace(currency="SEK"))
    page.session_state["truck-adding"] = True
    page.radio(key="preset").set_value(("18t", "diesel")).run()
    page.text_input(key="truck-rate-EUR-SEK").set_value("20")
    page.button(key="truck-add").click().run()
    assert held(page).vehicle_types[-1].fixed_cost == 20 * TRUCKS["18t", "diesel"].fixed_cost


def test_a_flag_comes_with_the_edit_that_causes_it(page, monkeypatch):
    monkeypatch.setattr("pages.common.plans.unserved._MOST_SECONDS", 600)
    assert not page.warning
    page.multiselect(key="truck-barred").set_value([]).run()
    page.text_input(key="truck-0-capacity_kg").set_value("300").run()
    page.radio(key="fleet-truck").set_value("electric").run()
    page.text_input(key="truck-1-capacity_kg").set_value("350").run()
    assert "1 customer can never be served" in page.warning[0].value
    assert any("over its 350 kg" in line.value for line in page.markdown)


def test_weather_grid_currency_and_rules_reach_the_scenario(page):
    page.segmented_control(key="weather").set_value("winter").run()
    tab = "Energy, CO₂ and currency"
    run(page, tab).selectbox(key="grid").set_value("Finland")
    run(page, tab).selectbox(key="currency-from-EUR").set_value("SEK")
    assert run(page, tab).text_input(key="currency-rate-EUR-SEK").value == "11"
    page.text_input(key="currency-rate-EUR-SEK").set_value("10,5")
    page.button(key="convert").click()
    run(page, tab)
    run(page, "Timeliness and rules").radio(key="rule-windows").set_value("soft")
    day = held(run(page, "Timeliness and rules"))
    assert (day.weather, day.currency, day.rules.windows) == ("winter", "SEK", "soft")
    assert dict(day.energy.electric) == approx({"price": 2.1, "co2_kg": 0.072})


def test_fitting_the_fleet_drops_trucks_that_the_orders_do_not_need(open_page):
    page = open_page("fleet", scenario=changed(diesel={"count": 50}, electric={"count": 50}))
    page.button(key="truck-fit").click().run()
    assert 2 <= sum(kind.count for kind in held(page).vehicle_types) <= 5


def typed(page, name, text):
    return held(page.text_input(key=f"truck-0-{name}").set_value(text).run()).vehicle_types[0]


def test_a_decimal_comma_is_taken_and_a_slip_is_queried(page):
    assert typed(page, "cost_per_km", "0,25").cost_per_km == 0.25
    assert not page.warning
    assert typed(page, "cost_per_km", "25").cost_per_km == 25
    assert "Upkeep" in page.warning[0].value


def test_a_refused_figure_does_not_block_the_next(page):
    assert typed(page, "count", "2,5").count == 1
    assert "whole number" in page.error[0].value
    assert typed(page, "fixed_cost", "90").fixed_cost == 90
    assert not page.error


def test_working_rules_reach_the_scenario(open_page):
    page = open_page("fleet", scenario=changed(A={"demand_units": {"pallets": 1}}))
    page.selectbox(key="truck-0-rule").set_value("eu").run()
    page.multiselect(key="truck-0-products").set_value(["frozen"]).run()
    typed(page, "capacity_units-pallets", "8")
    typed(page, "names", "AB 1, AB 2")
    typed(page, "shift_start", "22:00")
    kind = typed(page, "shift_end", "6")
    assert kind.breaks == Breaks(minutes=45, after_driving_min=270, after_work_min=360)
    assert (kind.max_driving_min, kind.shift_start, kind.shift_end) == (540, 1320, 1800)
    assert (kind.capacity_units, kind.products) == ({"pallets": 8}, ("frozen",))
    assert (kind.count, kind.names) == (2, ("AB 1", "AB 2"))
    assert typed(page, "breaks-after_work_min", "5,5").breaks.after_work_min == 330
    assert page.selectbox(key="truck-0-rule").value is None
    assert typed(page, "breaks-minutes", "").breaks is None


def test_a_swapped_depot_is_queried_and_can_be_swapped_back(open_page):
    day = load_sample("town")
    lat, lon = day.depots[0].point
    page = open_page("fleet", scenario=change_base(day, "D1", lat=lon, lon=lat))
    assert "look swapped" in page.warning[0].value
    run(page, "Depots and chargers").button(key="base-swap").click()
    assert held(run(page, "Depots and chargers")).depots == day.depots


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
def test_nothing_in_a_sample_is_queried(sample):
    assert list(map(str, queries(load_sample(sample.key)))) == []


def test_a_depot_west_of_greenwich_and_south_of_the_equator_is_not_queried():
    day = load_sample("town")
    mirrored = {
        name: [site.replace(lat=-site.lat, lon=-site.lon) for site in getattr(day, name)]
        for name in ("depots", "stations", "customers")
    }
    assert queries(day.replace(**mirrored)) == []
