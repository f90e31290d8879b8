"""Charges for a route that the search's scheduler refuses, or whose times are given."""

import math
from collections.abc import Callable
from dataclasses import replace

from coldroute.evaluation.detail import SLACK, RouteDetail
from coldroute.evaluation.rules import energy
from coldroute.model.network import Network
from coldroute.model.plan import Charge, Route, Visit
from coldroute.model.sites import Station

_MOST_TRIES = 60
_TRICKLE_KWH = 0.01


def first_flat_stop(detail: RouteDetail) -> int | None:
    """The first stop at which the battery is below its reserve."""
    return next((fault.stop for fault in detail.faults if fault.rule == energy.RANGE), None)


def with_charging(
    network: Network, detail: RouteDetail, timed: Callable[[Route], RouteDetail]
) -> RouteDetail:
    """Add charging until the battery lasts, so that a late truck is not also called flat."""
    best = detail
    for _ in range(_MOST_TRIES):
        draft: Route | None = _refilled(detail)
        if (flat := first_flat_stop(detail)) is None:
            best = detail
        if draft == detail.route:
            draft = None if flat is None else _with_charge_before(network, detail, flat)
        if draft is None:
            break
        detail = timed(draft)
    return best


def _with_charge_before(network: Network, detail: RouteDetail, flat: int) -> Route | None:
    """The route with an empty charge at the last place from which a charger is in reach."""
    kind, route, path = detail.vehicle, detail.route, network.path_of(detail.route)
    chargers = [name for name, site in network.chargers.items() if energy.charging_kw(kind, site)]
    for gap in range(flat, -1, -1):
        here, onward, last = path[gap], path[gap + 1], detail.stops[gap - 1] if gap else None
        spare_kwh = ((last or kind).battery_kwh or 0.0) - energy.reserve_kwh(kind)
        per_km = energy.traction_per_km(kind, last.load_kg if last else detail.start_load_kg)
        factor = detail.trips[last.trip if last else 0].cooling_factor
        charged_here = last is not None and last.kind == "charge"
        detours = {}
        for name in chargers:
            site = network.charger_number[name]
            (km, minutes), left_km = network.leg(here, site), network.leg(site, onward)[0]
            in_reach = km * per_km + factor * energy.cooling_shut(kind, minutes) <= spare_kwh
            nearer = not charged_here or left_km < network.leg(here, onward)[0]
            if site not in (here, onward) and in_reach and nearer and math.isfinite(left_km):
                detours[name] = round(km + left_km, 6), left_km
        if detours:
            charge = Charge(min(detours, key=detours.__getitem__), 0.0, 0.0)
            return replace(route, stops=(*route.stops[:gap], charge, *route.stops[gap:]))
        if charged_here:
            break
    return None


def _refilled(detail: RouteDetail) -> Route:
    """The route with each charge as large as the rest of the day needs and the battery allows."""
    kind, stops, added_kwh = detail.vehicle, list(detail.route.stops), 0.0
    # Planned as if no later charge came, so that the later ones take only what is left.
    needed_kwh = energy.reserve_kwh(kind) - (detail.stops[-1].battery_kwh or 0.0)
    needed_kwh += sum(stop.charge_kwh for stop in detail.stops)
    for index, stop in enumerate(stops):
        site = detail.stops[index].site
        if isinstance(stop, Visit) or not isinstance(site, Station):
            continue
        level_kwh = (detail.stops[index].arrival_battery_kwh or 0.0) + added_kwh
        room_kwh = (kind.battery_kwh or 0.0) - level_kwh if energy.charging_kw(kind, site) else 0.0
        # Once plugged in at the dock it stays so, or the fridge would fall back on the battery.
        least_kwh = _TRICKLE_KWH if stop.kind == "reload" and stop.charge_kwh else 0.0
        kwh = max(least_kwh, min(needed_kwh, room_kwh))
        if abs(kwh - stop.charge_kwh) > SLACK / 10:
            stops[index] = replace(stop, charge_kwh=kwh)
        added_kwh += kwh - stop.charge_kwh
        needed_kwh -= kwh
    return replace(detail.route, stops=tuple(stops))
