"""Truck sizes, and the OSRM profile that keeps one to the roads it may use."""

from importlib.resources import files
from typing import NamedTuple

from coldroute.edits.controls import apply_controls, largest_payload_kg
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.model.travel import Truck


class TruckClass(NamedTuple):
    """Assumed figures for a vehicle with a fridge body."""

    label: str
    weight_t: float
    payload_t: float
    height_m: float
    width_m: float
    length_m: float
    top_speed_kmh: float
    axle_load_t: float


TRUCK_CLASSES = (
    TruckClass("3.5 t van", 3.5, 1.5, 2.8, 2.1, 6.5, 110, 2.1),
    TruckClass("7.5 t truck", 7.5, 4.0, 3.5, 2.4, 8.0, 85, 5.1),
    TruckClass("18 t truck", 18.0, 10.0, 3.9, 2.6, 10.0, 85, 11.5),
    TruckClass("40 t truck", 40.0, 25.0, 4.0, 2.6, 16.5, 80, 11.5),
)


def class_of(weight_t: float) -> TruckClass:
    return next((size for size in TRUCK_CLASSES if weight_t <= size.weight_t), TRUCK_CLASSES[-1])


def with_capacity_alone(scenario: Scenario, controls: Controls) -> Scenario:
    """The scenario under the one control that changes which roads its trucks may use."""
    return apply_controls(scenario, Controls(capacity_kg=controls.capacity_kg))


def truck_for(
    scenario: Scenario, weight_t: float | None = None, height_m: float | None = None
) -> Truck:
    """The truck to route: by default one for the largest payload, and never a mere van."""
    if weight_t is None:
        payload_t = largest_payload_kg(scenario) / 1000
        large_enough = (size for size in TRUCK_CLASSES[1:] if payload_t <= size.payload_t)
        weight_t = next(large_enough, TRUCK_CLASSES[-1]).weight_t
    if height_m is None:
        height_m = class_of(weight_t).height_m
    return Truck.parse({"weight_t": weight_t, "height_m": height_m})


def lua_profile(truck: Truck) -> str:
    size = class_of(truck.weight_t)
    weight_kg = round(truck.weight_t * 1000)
    figures = {
        "weight": weight_kg,
        "axle_load": min(weight_kg, round(size.axle_load_t * 1000)),
        "height": truck.height_m,
        "width": size.width_m,
        "length": size.length_m,
        "top_speed": size.top_speed_kmh,
    }
    table = ", ".join(f"{name} = {figure}" for name, figure in figures.items())
    return f"local truck = {{ {table} }}\n" + (files(__package__) / "truck.lua").read_text("utf-8")
