"""Truck sizes, and the OSRM profile that keeps one to the roads it may use."""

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


TRUCK_CLASSES = (
    TruckClass("3.5 t van", 3.5, 1.5, 2.8, 2.1, 6.5, 110),
    TruckClass("7.5 t truck", 7.5, 4.0, 3.5, 2.4, 8.0, 85),
    TruckClass("18 t truck", 18.0, 10.0, 3.9, 2.6, 10.0, 85),
    TruckClass("40 t truck", 40.0, 25.0, 4.0, 2.6, 16.5, 80),
)

# OSRM ships no truck profile, so this one adjusts its car profile.
_PROFILE = """\
local car = require('car')

local function setup()
  local profile = car.setup()
  profile.vehicle_weight = {weight_kg:.0f}
  profile.vehicle_height = {height_m}
  profile.vehicle_width = {size.width_m}
  profile.vehicle_length = {size.length_m}
  profile.vehicle_max_speed = {size.top_speed_kmh}
  if profile.vehicle_weight > 3500 then
    table.insert(profile.access_tags_hierarchy, 1, 'hgv')
    table.insert(profile.restrictions, 1, 'hgv')
  end
  return profile
end

-- Older car profiles do not read vehicle_max_speed.
local function process_way(profile, way, result, relations)
  car.process_way(profile, way, result, relations)
  result.forward_speed = math.min(result.forward_speed, profile.vehicle_max_speed)
  result.backward_speed = math.min(result.backward_speed, profile.vehicle_max_speed)
end

return {{
  setup = setup,
  process_way = process_way,
  process_node = car.process_node,
  process_turn = car.process_turn
}}
"""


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
    return _PROFILE.format(weight_kg=truck.weight_t * 1000, height_m=truck.height_m, size=size)
