"""The three controls, as rewrites of the original scenario."""

from coldroute.defaults import presets
from coldroute.edits.ev_share import with_ev_share
from coldroute.model.fields import scaled
from coldroute.model.fleet import VehicleType
from coldroute.model.result import Controls, Original
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

_SAME_SIZE = 0.25  # bodies and equipment move a payload by about this share


def apply_controls(original: Scenario, controls: Controls) -> Scenario:
    """The scenario that the solver sees."""
    scenario = original
    if controls.ev_share is not None:
        scenario = with_ev_share(scenario, controls.ev_share)
    if controls.capacity_kg is not None:
        ratio = controls.capacity_kg / largest_payload_kg(original)
        resized = [_resized(v, ratio, original.capacity_exponent) for v in scenario.vehicle_types]
        scenario = scenario.replace(vehicle_types=resized)
    if controls.tolerance_min is not None:
        customers = [with_tolerance(c, controls.tolerance_min) for c in scenario.customers]
        scenario = scenario.replace(customers=customers)
    return scenario


def rewritten_parts(original: Scenario, solved: Scenario) -> Original:
    """What a result must keep so that the original scenario can be restored."""
    parts = {name: getattr(original, name) for name in Original.model_fields}
    return Original(**{name: part for name, part in parts.items() if part != getattr(solved, name)})


def largest_payload_kg(scenario: Scenario) -> float:
    """The payload of the largest type that the fleet owns."""
    return _largest_type(scenario).capacity_kg


def real_sizes(scenario: Scenario) -> dict[str, float]:
    """Payloads for the capacity control that can be bought, by the truck's name, smallest first.

    The size that the fleet's largest type already is has that type's own payload.
    """
    largest = _largest_type(scenario)
    sizes = dict(presets.PAYLOADS_KG[largest.power])
    nearest = min(sizes, key=lambda label: abs(sizes[label] - largest.capacity_kg))
    if abs(largest.capacity_kg / sizes[nearest] - 1) <= _SAME_SIZE:
        sizes[nearest] = largest.capacity_kg
    return sizes


def _largest_type(scenario: Scenario) -> VehicleType:
    owned = [kind for kind in scenario.vehicle_types if kind.count] or scenario.vehicle_types
    return max(owned, key=lambda kind: kind.capacity_kg)


def with_tolerance(customer: Customer, tolerance_min: float) -> Customer:
    """The customer with an acceptable window this far either side of the preferred one."""
    windows = customer.windows
    changes: dict[str, float] = {}
    if customer.window_start is not None or customer.earliest is not None:
        earliest = max(0.0, windows.start - tolerance_min)
        changes |= {"window_start": windows.start, "earliest": earliest}
    if customer.window_end is not None or customer.latest is not None:
        changes |= {"window_end": windows.end, "latest": windows.end + tolerance_min}
    return customer.replace(**changes)


def _resized(kind: VehicleType, ratio: float, exponent: float) -> VehicleType:
    return scaled(scaled(kind, ratio, size="load"), ratio**exponent, size="outlay")
