"""The Fleet and prices page, driven without a browser."""

import pytest
from pytest import approx

from coldroute.model.fleet import Product, VehicleType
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
    widgets = (*page.number_input, *page.text_input, *page.selectbox)
    return {w.key.removeprefix(prefix) for w in widgets if (w.key or "").startswith(prefix)}


def test_every_field_has_a_box_and_looking_changes_nothing(page):
    page.radio(key="fleet-truck").set_value("electric").run()
    assert boxes(page, "truck-1-") <= set(VehicleType.model_fields)
    run(page, "Depots and chargers")
    assert boxes(page, "base-0-") == set(Depot.model_fields) - {"lat", "lon"}
    assert boxes(run(page, "Products"), "product-0-") <= {"id", *Product.model_fields}
    assert boxes(run(page, "Energy, CO₂ and currency"), "electric-") == {"price", "co2_kg"}
    assert boxes(run(page, "Service and rules"), "service-") == set(Service.model_fields)
    assert boxes(run(page, "Notes and sources"), "scenario-") == {"name", "capacity_exponent"}
    assert held(page) is SCENARIO


def test_boxes_are_in_a_planners_units_and_undo_takes_an_edit_back(page):
    assert page.number_input(key="truck-0-energy_empty_per_km").value == 20
    page.number_input(key="truck-0-cost_per_min").set_value(30.0).run()
    page.number_input(key="truck-0-max_shift_min").set_value(7.5).run()
    assert held(page) == changed(diesel={"cost_per_min": 0.5, "max_shift_min": 450})
    page.button(key="undo").click().run()
    assert held(page) == changed(diesel={"cost_per_min": 0.5})
    assert page.number_input(key="truck-0-max_shift_min").value == 8


def test_a_refused_edit_is_explained_and_the_box_goes_back(page):
    page.number_input(key="truck-0-capacity_kg").set_value(0.0).run()
    assert "Not changed" in page.error[0].value
    assert (held(page), page.number_input(key="truck-0-capacity_kg").value) == (SCENARIO, 1000)


def test_adding_a_preset_selects_it_and_shows_its_sources(page):
    page.radio(key="preset").set_value(("18t", "diesel")).run()
    page.button(key="truck-add").click().run()
    assert page.text_input(key="truck-2-id").value == "diesel-18t"
    assert {"DEFRA 2025", "Assumption"} <= {caption.value for caption in page.caption}


def test_a_flag_comes_with_the_edit_that_causes_it(page):
    assert not page.warning
    page.multiselect(key="truck-barred").set_value([]).run()
    page.number_input(key="truck-0-capacity_kg").set_value(300.0).run()
    page.radio(key="fleet-truck").set_value("electric").run()
    page.number_input(key="truck-1-capacity_kg").set_value(350.0).run()
    assert "1 customer can never be served" in page.warning[0].value
    assert any("400 kg and electric carries 350 kg" in line.value for line in page.markdown)


def test_weather_grid_currency_and_rules_reach_the_scenario(page):
    page.segmented_control(key="weather").set_value("winter").run()
    tab = "Energy, CO₂ and currency"
    run(page, tab).selectbox(key="grid").set_value("Finland")
    run(page, tab).selectbox(key="currency").set_value("SEK")
    page.number_input(key="currency-rate").set_value(11.0)
    page.button(key="convert").click()
    run(page, tab)
    run(page, "Service and rules").radio(key="rule-windows").set_value("soft")
    day = held(run(page, "Service and rules"))
    assert (day.weather, day.currency, day.rules.windows) == ("winter", "SEK", "soft")
    assert dict(day.energy.electric) == approx({"price": 2.2, "co2_kg": 0.072})


def test_fitting_the_fleet_drops_trucks_that_the_orders_do_not_need(open_page):
    page = open_page("fleet", scenario=changed(diesel={"count": 50}, electric={"count": 50}))
    page.button(key="truck-fit").click().run()
    assert 2 <= sum(kind.count for kind in held(page).vehicle_types) <= 5
