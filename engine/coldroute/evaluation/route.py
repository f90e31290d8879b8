"""Following one route: its times, loads, energy and prices. The search has a compiled twin."""

import math
from collections import defaultdict, deque
from dataclasses import replace
from typing import Any

from coldroute.evaluation import cost
from coldroute.evaluation.detail import (
    SLACK,
    BreakDetail,
    BreakPlace,
    RouteDetail,
    StopDetail,
    StopKind,
    TripDetail,
)
from coldroute.evaluation.rules import breaks, energy, faults_of, load
from coldroute.model.network import Network
from coldroute.model.plan import Charge, CostParts, Reload, Route, Visit
from coldroute.model.sites import Customer


def price_route(network: Network, shares: dict[str, float], route: Route) -> RouteDetail:
    """`shares` gives each customer's part of the satisfaction score."""
    detail = follow(network, shares, route)
    faults = faults_of(network, detail)
    return replace(detail, faults=faults) if faults else detail


def follow(network: Network, shares: dict[str, float], route: Route) -> RouteDetail:
    """The route's figures, with no rule checked."""
    return _Drive(network, shares, route).follow()


class _Cargo:
    """The goods of one trip, and what they lose on the way."""

    def __init__(self, network: Network, names: tuple[str, ...]) -> None:
        customers = {name: network.customers[name] for name in names}
        self.products = {name: network.scenario.product_of(c) for name, c in customers.items()}
        self.cooling_factor = max((p.cooling_factor for p in self.products.values()), default=0.0)
        self.aboard = {
            measure: {name: load.amounts(c, measure)[0] for name, c in customers.items()}
            for measure in (load.KG, *network.measures)
        }
        # What each order aboard is worth, by how fast it spoils while the doors are open.
        self.exposed: dict[float, dict[str, float]] = defaultdict(dict)
        for name, product in self.products.items():
            self.exposed[product.decay_open_per_h][name] = self._worth(name)
        self.collected_at: dict[str, float] = {}
        self._weigh()

    def serve(self, customer: Customer, since: float, start: float) -> float:
        """Hand over goods that left the depot at `since`, and collect. Returns the damage."""
        name = customer.id
        damage = self._lost(name, start - since)
        alike = self.exposed[self.products[name].decay_open_per_h]
        alike[name] = 0.0
        for decay_per_h, worth in self.exposed.items():
            damage += sum(worth.values()) * cost.spoilt_share(decay_per_h, customer.service_min)
        for measure, amounts in self.aboard.items():
            amounts[name] = load.amounts(customer, measure)[1]
        alike[name], self.collected_at[name] = self._worth(name), start + customer.service_min
        self._weigh()
        return damage

    def unload(self, now: float) -> float:
        """The damage to the pickups."""
        return sum(self._lost(name, now - since) for name, since in self.collected_at.items())

    def _worth(self, name: str) -> float:
        return self.products[name].value_per_kg * self.aboard[load.KG][name]

    def _lost(self, name: str, minutes: float) -> float:
        """With the doors shut."""
        share = cost.spoilt_share(self.products[name].decay_closed_per_h, minutes)
        return self._worth(name) * share

    def _weigh(self) -> None:
        self.kg = sum(self.aboard[load.KG].values())
        self.units = {m: sum(each.values()) for m, each in self.aboard.items() if m is not None}


class _Drive:
    """A truck that keeps to a route's own times, whatever rules they break."""

    def __init__(self, network: Network, shares: dict[str, float], route: Route) -> None:
        self.network, self.scenario, self.shares = network, network.scenario, shares
        self.route = route
        self.vehicle = network.vehicle_types[route.vehicle_type]
        self.tariff = self.scenario.energy.of(self.vehicle.power)
        self.here = network.charger_number[route.start_depot]
        self.now = route.depart
        self.battery_kwh = self.vehicle.battery_kwh if self.vehicle.electric else None
        self.traction = self.cooling = self.charging_premium = self.driven_min = 0.0
        self.damage = self.penalty = self.satisfaction = 0.0
        self.stops: list[StopDetail] = []
        self.trips: list[TripDetail] = []
        self.breaks: list[BreakDetail] = []
        self.breaks_ahead = deque(sorted(route.breaks))
        self.break_min = breaks.break_min(self.vehicle)
        self.trips_ahead = deque(route.trips)
        self._load()

    def follow(self) -> RouteDetail:
        for stop in self.route.stops:
            leg = self._travel(self.network.number_of(stop), stop.start)
            if isinstance(stop, Visit):
                self._serve(self.network.customers[stop.customer], leg)
            elif isinstance(stop, Charge):
                self._charge(stop, leg)
            else:
                self._reload(stop, leg)
        leg = self._travel(self.network.charger_number[self.route.end_depot], None)
        self._unload(leg)
        while self.breaks_ahead:
            self._rest("work")
        self._note("return", leg)
        return RouteDetail(
            route=self.route,
            vehicle=self.vehicle,
            stops=tuple(self.stops),
            trips=tuple(self.trips),
            breaks=tuple(self.breaks),
            cost_parts=self._cost_parts(),
            satisfaction=self.satisfaction,
            traction_energy=self.traction,
            cooling_energy=self.cooling,
            traction_co2_kg=self.traction * self.tariff.co2_kg,
            cooling_co2_kg=self.cooling * self.tariff.co2_kg,
        )

    def _cost_parts(self) -> CostParts:
        kind, price = self.vehicle, self.tariff.price
        km, shift_min = sum(stop.leg_km for stop in self.stops), self.now - self.route.depart
        variable = cost.running_cost(kind, self.tariff, km, shift_min, self.traction)
        variable += self.charging_premium
        return CostParts(kind.fixed_cost, variable, self.cooling * price, self.damage, self.penalty)

    def _load(self) -> None:
        self.cargo = _Cargo(self.network, self.trips_ahead.popleft())
        self.loaded = self.cargo.kg, self.cargo.units
        self.left_depot = self.now

    def _unload(self, last_leg: dict[str, Any]) -> None:
        self.damage += self.cargo.unload(self.now)
        first = self.trips[-1].unloaded_at + 1 if self.trips else 0
        stops = tuple(self.stops[first:])
        used = self.traction + self.cooling
        spent = used * self.tariff.price + self.charging_premium + self.damage + self.penalty
        self.trips.append(
            TripDetail(
                number=len(self.trips),
                depart=self.left_depot,
                back=self.now,
                load_kg=self.loaded[0],
                load_units=self.loaded[1],
                stops=stops,
                distance_km=sum(stop.leg_km for stop in stops) + last_leg["leg_km"],
                cooling_factor=self.cargo.cooling_factor,
                unloaded_at=len(self.stops),
                energy=used - sum(trip.energy for trip in self.trips),
                own_cost=spent - sum(trip.own_cost for trip in self.trips),
            )
        )

    def _travel(self, site: int, start: float | None) -> dict[str, Any]:
        """Drive to a site and wait until `start`; returns that leg's `StopDetail` fields."""
        km, minutes = self.network.leg(self.here, site)
        if not (has_road := math.isfinite(km)):
            km = minutes = 0.0
        arrival = self._drive(minutes)
        start = arrival if start is None else start
        self._rest_between(arrival, start, "wait")
        used = km * energy.traction_per_km(self.vehicle, self.cargo.kg)
        self.traction += used
        self._drain(used + self._cool(energy.cooling_shut(self.vehicle, start - self.now)))
        self.here, self.now = site, start
        return {
            "site": self.network.sites[site],
            "leg_km": km,
            "leg_min": minutes,
            "has_road": has_road,
            "arrival": arrival,
            "start": start,
            "arrival_battery_kwh": self.battery_kwh,
        }

    def _drive(self, minutes: float) -> float:
        """The arrival, after the breaks that pause this leg."""
        clock = self.now
        if self.breaks and self.breaks[-1].during == "charge":
            clock = max(clock, self.breaks[-1].end)
        while self.breaks_ahead and self.breaks_ahead[0] < clock + minutes - SLACK:
            if self.breaks_ahead[0] < clock - SLACK:
                self._rest("work")
                continue
            driven = self.breaks_ahead[0] - clock
            self.driven_min += driven
            minutes -= driven
            clock = self._rest("leg")
        self.driven_min += minutes
        return clock + minutes

    def _rest_between(self, since: float, until: float, place: BreakPlace) -> None:
        while self.breaks_ahead and (start := self.breaks_ahead[0]) < until - SLACK:
            # A break may outlast a charge, and then holds up the next leg.
            ends_in_time = place == "charge" or start + self.break_min <= until + SLACK
            fits = since - SLACK <= start and ends_in_time
            since = max(since, self._rest(place if fits else "work"))

    def _rest(self, during: BreakPlace) -> float:
        """Take the next break, and return its end."""
        start = self.breaks_ahead.popleft()
        end = start + self.break_min
        self.breaks.append(BreakDetail(start, end, len(self.stops), during, self.driven_min))
        return end

    def _serve(self, customer: Customer, leg: dict[str, Any]) -> None:
        start, windows, service = self.now, customer.windows, self.scenario.service
        satisfaction = cost.satisfaction_at(start, windows, service)
        self.satisfaction += self.shares[customer.id] * satisfaction
        self.penalty += cost.penalty_at(start, windows, service)
        self.damage += self.cargo.serve(customer, self.left_depot, start)
        self._drain(self._cool(energy.cooling_at_door(self.vehicle, customer.service_min)))
        self.now += customer.service_min
        self._note(
            "customer",
            leg,
            satisfaction=satisfaction,
            early_min=max(0.0, windows.start - start),
            late_min=max(0.0, start - windows.end),
            aboard_h=(start - self.left_depot) / 60,
        )

    def _charge(self, stop: Charge, leg: dict[str, Any]) -> None:
        plugged_min = self._plug_in(stop.charger, stop.charge_kwh)
        if plugged_min is not None:
            charger = self.network.chargers[stop.charger]
            free_after = energy.hands_on_min(self.vehicle, stop, charger)
            self._rest_between(self.now + free_after, self.now + plugged_min, "charge")
            self._cool(energy.cooling_shut(self.vehicle, plugged_min))  # fed by the charger
            self.now += plugged_min
        self._note("charge", leg, charge_kwh=0.0 if plugged_min is None else stop.charge_kwh)

    def _reload(self, stop: Reload, leg: dict[str, Any]) -> None:
        self._unload(leg)
        plugged_min = self._plug_in(stop.reload, stop.charge_kwh) if energy.plugs_in(stop) else None
        stay_min = max(self.vehicle.reload_min, plugged_min or 0.0)
        if plugged_min is not None:
            free_after = energy.hands_on_min(self.vehicle, stop, self.network.chargers[stop.reload])
            self._rest_between(self.now + free_after, self.now + stay_min, "charge")
        self.now += stay_min
        self._load()
        cooling = self._cool(energy.cooling_shut(self.vehicle, stay_min))
        if plugged_min is None:
            self._drain(cooling)
        self._note("reload", leg, charge_kwh=0.0 if plugged_min is None else stop.charge_kwh)

    def _plug_in(self, name: str, kwh: float) -> float | None:
        """The minutes that a charge takes, or None where the truck cannot charge."""
        charger = self.network.chargers[name]
        power_kw = energy.charging_kw(self.vehicle, charger)
        if self.battery_kwh is None or power_kw <= 0:
            return None
        self.battery_kwh += kwh
        self.charging_premium += cost.charging_premium(charger, self.tariff, kwh)
        return charger.setup_min + kwh / power_kw * 60

    def _cool(self, used: float) -> float:
        self.cooling += self.cargo.cooling_factor * used
        return self.cargo.cooling_factor * used

    def _drain(self, kwh: float) -> None:
        if self.battery_kwh is not None:
            self.battery_kwh -= kwh

    def _note(self, kind: StopKind, leg: dict[str, Any], **more: Any) -> None:
        self.stops.append(
            StopDetail(
                kind,
                leave=self.now,
                load_kg=self.cargo.kg,
                load_units=self.cargo.units,
                battery_kwh=self.battery_kwh,
                trip=len(self.trips) - (kind == "return"),
                breaks=tuple(rest for rest in self.breaks if rest.stop == len(self.stops)),
                **leg,
                **more,
            )
        )
