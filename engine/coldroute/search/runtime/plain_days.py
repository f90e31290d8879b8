"""Days on which a detour is an insertion's exact price, so that no route need be timed."""

from collections.abc import Sequence

from coldroute.model.record import Record
from coldroute.model.scenario import Scenario

# Fields that the gaps check exactly, or that change no price beyond fixed costs and km.
# Any other that is set, a new one included, turns the shortcut off.
_SITE = {"id", "name", "lat", "lon", "x", "y"}
_DEPOT = _SITE | {"open", "close", "charge_kw", "setup_min", "price_per_kwh"}
_CUSTOMER = _SITE | {"demand_kg", "pickup_kg", "service_min", "product", "vehicle_types"}
_CUSTOMER |= {"earliest", "window_start", "window_end", "latest", "weight", "priority"}
_CUSTOMER |= {"address", "group", "note", "demand_units", "pickup_units", "ready"}
_CUSTOMER |= {"electric_only", "depot"}
_VEHICLE = {"id", "names", "power", "count", "depot", "capacity_kg", "max_shift_min"}
_VEHICLE |= {"fixed_cost", "cost_per_km", "energy_empty_per_km", "energy_full_per_km"}
_VEHICLE |= {"capacity_units", "max_trips", "reload_min", "products"}
_VEHICLE |= {"shift_start", "shift_end", "max_driving_min"}
_PRODUCT = {"value_per_kg", "cooling_factor"}
_RULES = {"return_to", "departure"}


def is_plain(scenario: Scenario) -> bool:
    products = {c.product: scenario.product_of(c) for c in scenario.customers}
    return (
        _set_only(scenario.vehicle_types, _VEHICLE)
        and _set_only(scenario.depots, _DEPOT)
        and _set_only(scenario.customers, _CUSTOMER)
        and _set_only(list(products.values()), _PRODUCT)
        and _set_only([scenario.rules], _RULES)
        and all(
            not kind.electric and kind.energy_laden_per_km == kind.energy_empty_per_km
            for kind in scenario.vehicle_types
        )
    )


def _set_only(records: Sequence[Record], allowed: set[str]) -> bool:
    others = {
        name: field.get_default(call_default_factory=True)
        for name, field in type(records[0]).model_fields.items()
        if name not in allowed
    }
    return all(getattr(r, name) == default for name, default in others.items() for r in records)
