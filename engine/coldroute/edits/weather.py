"""Rewriting a scenario for other weather."""

from coldroute.defaults.weather import product_in, truck_in
from coldroute.model.scenario import Scenario, Weather


def with_weather(scenario: Scenario, weather: Weather) -> Scenario:
    """The same day in other weather.

    The scenario's present weather is undone first, so settings never compound, and going back
    restores every figure that has at most 13 significant digits exactly.
    """
    was = scenario.weather
    labelled = scenario.replace(weather=weather)
    if labelled.weather == was:
        return scenario
    weather = labelled.weather
    return labelled.replace(
        vehicle_types=[truck_in(weather, kind, was) for kind in scenario.vehicle_types],
        products={name: product_in(weather, p, was) for name, p in scenario.products.items()},
    )
