"""Weather, currency, CO2 boundary and weighting, and the sources told for default figures."""

import pytest
from pytest import approx

from coldroute.defaults import presets, sources
from coldroute.edits.prices import with_boundary, with_currency, with_tariff
from coldroute.edits.weather import with_weather
from coldroute.edits.weighting import weighting_of, with_weighting
from coldroute.evaluation.pricing import price_plan
from coldroute.model.clock import clock_minutes
from coldroute.model.errors import InputError
from tests.model import by_hand
from tests.model.by_hand import PLAN, SCENARIO, changed

DEFAULTS = changed(C={"vehicle_types": None}).replace(
    vehicle_types=list(presets.TRUCKS.values()),
    energy=presets.ENERGY,
    products=presets.PRODUCTS,
    service=presets.SERVICE,
)


def test_winter_takes_a_fifth_of_the_range_and_a_heat_wave_works_the_fridge():
    winter, hot = (
        price_plan(with_weather(SCENARIO, weather), PLAN).routes[1]
        for weather in ("winter", "heat-wave")
    )
    assert winter.traction_energy == approx(by_hand.ELECTRIC_TRACTION_KWH / 0.8)
    assert hot.cooling_energy == approx(by_hand.ELECTRIC_COOLING_KWH * 1.4)
    assert hot.cost_parts.damage == approx(by_hand.lost(1000, 0.03, 50))


def test_weather_never_compounds_and_comes_back_exactly():
    both = with_weather(with_weather(DEFAULTS, "winter"), "heat-wave")
    assert both == with_weather(DEFAULTS, "heat-wave")
    assert with_weather(both, "mild") == DEFAULTS


def test_a_currency_scales_every_cost_and_nothing_else():
    soft = changed(A={"earliest": 470}, B={"latest": 510})  # so that all four penalties are paid
    before, after = price_plan(soft, PLAN), price_plan(with_currency(soft, "SEK", 11), PLAN)
    assert after.cost == approx(11 * before.cost)
    assert (after.co2_kg, after.satisfaction) == (before.co2_kg, before.satisfaction)


def test_a_boundary_switches_both_powers_and_gives_own_factors_back():
    own = with_tariff(DEFAULTS, "electric", co2_kg=0.05)
    tailpipe = with_boundary(own, "tailpipe")
    assert (tailpipe.energy.diesel.co2_kg, tailpipe.energy.electric.co2_kg) == (2.571, 0)
    assert sources.boundary_text(tailpipe).startswith("Tailpipe")
    assert with_boundary(tailpipe, "well-to-wheel").energy == own.energy


def test_naming_the_boundary_of_own_factors_keeps_them():
    assert "does not name" in sources.boundary_text(SCENARIO)
    assert with_boundary(SCENARIO, "well-to-wheel") == changed(co2_boundary="well-to-wheel")


def test_priorities_survive_the_other_weightings():
    ranked = changed(**{name: {"weight": rank} for rank, name in enumerate("ABCD", 1)})
    equal = with_weighting(ranked, "equal")
    demand = with_weighting(equal, "demand")
    assert [*map(weighting_of, (ranked, equal, demand))] == ["priority", "equal", "demand"]
    assert equal.satisfaction_shares() == [0.25] * 4
    assert demand.satisfaction_shares() == approx([0.4, 0.3, 0.25, 0.05])
    assert with_weighting(demand, "priority") == ranked
    with pytest.raises(InputError, match="No customer has a priority"):
        with_weighting(SCENARIO, "priority")


def test_every_default_has_a_source_or_is_called_an_assumption():
    told = [sources.truck_sources(DEFAULTS, kind) for kind in DEFAULTS.vehicle_types]
    told += [sources.product_sources(DEFAULTS, name) for name in DEFAULTS.products]
    told += [sources.tariff_sources(DEFAULTS, power) for power in ("diesel", "electric")]
    told.append(sources.service_sources(DEFAULTS))
    assert all(found and sources.OWN not in found.values() for found in told)


def test_a_source_is_claimed_only_for_the_figure_that_it_gives():
    def told(scenario, size="7.5t", **changes):
        kind = next(v for v in scenario.vehicle_types if v.id == f"diesel-{size}")
        return sources.truck_sources(scenario, kind.replace(**changes))

    assert told(DEFAULTS)["energy_empty_per_km"] == "DEFRA 2025"
    assert told(DEFAULTS, "van")["energy_empty_per_km"] == "Assumption"
    assert told(DEFAULTS, energy_empty_per_km=0.2)["energy_empty_per_km"] == "Your figure"
    winter = told(with_weather(DEFAULTS, "winter"))
    assert winter["energy_empty_per_km"] == "DEFRA 2025, adjusted for winter"
    assert told(with_currency(DEFAULTS, "GBP"))["fixed_cost"].endswith("in EUR and not converted")
    assert set(sources.truck_sources(SCENARIO, SCENARIO.vehicle_types[0]).values()) == {sources.OWN}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("05:30", 330), ("830", 510), ("8", 480), ("01:00 +1d", 1500), ("24:00", 1440)],
)
def test_clock_minutes(text, minutes):
    assert clock_minutes(text) == minutes


@pytest.mark.parametrize("text", ["", "25:00", "8:75", "noon"])
def test_a_bad_clock_time_is_refused(text):
    with pytest.raises(InputError, match="24-hour"):
        clock_minutes(text)
