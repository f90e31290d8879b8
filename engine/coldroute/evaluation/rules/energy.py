"""What a truck uses, how it charges, and what its battery allows."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coldroute.evaluation.detail import SLACK, Fault, RouteDetail
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network
from coldroute.model.plan import Charge, Reload, Stop
from coldroute.model.sites import Station

RANGE = "Out of range"
CHARGING = "Impossible charge"

MORE_RANGE = "Add a charger on the way, fit a larger battery or send a diesel truck."


def traction_per_km(kind: VehicleType, load_kg: float) -> float:
    extra_when_full = kind.energy_laden_per_km - kind.energy_empty_per_km
    return kind.energy_empty_per_km + extra_when_full * load_kg / kind.capacity_kg


def least_traction_per_km(kind: VehicleType, load_kg: float) -> float:
    """With at least this load aboard."""
    return min(traction_per_km(kind, load_kg), kind.energy_laden_per_km)


def most_range_km(kind: VehicleType) -> float:
    return (kind.usable_kwh + SLACK) / max(least_traction_per_km(kind, 0.0), 1e-12)


def cooling_shut(kind: VehicleType, minutes: float) -> float:
    """Before the product's cooling factor, as is `cooling_at_door`."""
    return kind.cooling_closed_per_h * minutes / 60


def cooling_at_door(kind: VehicleType, service_min: float) -> float:
    return kind.cooling_open_per_h * service_min / 60 + kind.cooling_per_door


def charging_kw(kind: VehicleType, charger: Station) -> float:
    """0 where this type cannot charge."""
    most_kw = math.inf if kind.max_charge_kw is None else kind.max_charge_kw
    return min(charger.charge_kw, most_kw) if kind.electric else 0.0


class BestCharger(NamedTuple):
    """The shortest set-up and the most power that a type meets anywhere."""

    kind: VehicleType
    setup_min: float
    power_kw: float

    def least_min(self, used_kwh: float) -> float:
        """At chargers, on a stretch that starts full and uses this much."""
        missing_kwh = used_kwh - self.kind.usable_kwh - SLACK
        return self.setup_min + missing_kwh / self.power_kw * 60 if missing_kwh > 0 else 0.0


def best_charger(kind: VehicleType, sites: Sequence[Station]) -> BestCharger | None:
    if not (chargers := [site for site in sites if charging_kw(kind, site)]):
        return None
    power_kw = max(charging_kw(kind, site) for site in chargers)
    return BestCharger(kind, min(site.setup_min for site in chargers), power_kw)


def plugs_in(stop: Stop) -> bool:
    return isinstance(stop, Charge) or (isinstance(stop, Reload) and stop.charge_kwh > 0)


def hands_on_min(kind: VehicleType, stop: Stop, charger: Station) -> float:
    """The first part of a charge, in which the driver plugs in or reloads and cannot rest."""
    return max(charger.setup_min, kind.reload_min if isinstance(stop, Reload) else 0.0)


def reserve_kwh(kind: VehicleType) -> float:
    return kind.reserve * (kind.battery_kwh or 0.0)


def out_of_range(kind: VehicleType, needed_kwh: float) -> Iterator[Fault]:
    """For a stretch between two charges."""
    if (missing_kwh := needed_kwh - kind.usable_kwh) > SLACK:
        text = (
            f"needs {needed_kwh:,.1f} kWh from its last charge to its next and has "
            f"{kind.usable_kwh:,.1f} kWh above its reserve, so {max(0.1, missing_kwh):,.1f} kWh "
            "are missing"
        )
        yield Fault(RANGE, text, MORE_RANGE, missing_kwh, "kWh")


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    kind = detail.vehicle
    for index, (asked, stop) in enumerate(zip(detail.route.stops, detail.stops, strict=False)):
        if not plugs_in(asked) or not isinstance(stop.site, Station):
            continue
        if charging_kw(kind, stop.site) <= 0 or stop.charge_kwh < 0:
            text = f"cannot charge at {stop.site.label}"
            yield Fault(CHARGING, text, "Charge elsewhere.", stop=index)
        elif (over := (stop.battery_kwh or 0.0) - (kind.battery_kwh or 0.0)) > SLACK:
            text = f"overfills its battery at {stop.site.label}"
            yield Fault(CHARGING, text, "Charge less.", over, "kWh", index)
    if kind.electric:
        lowest = [min(s.arrival_battery_kwh or 0.0, s.battery_kwh or 0.0) for s in detail.stops]
        flat = [index for index, kwh in enumerate(lowest) if kwh < reserve_kwh(kind) - SLACK]
        if flat:
            text = f"falls below its battery reserve by {detail.stops[flat[0]].site.label}"
            yield Fault(RANGE, text, MORE_RANGE, reserve_kwh(kind) - min(lowest), "kWh", flat[0])
