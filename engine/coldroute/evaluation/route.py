"""Every rule and price of one route, written to be read. The search has a compiled twin."""

import math
from typing import Any, Literal

from coldroute.evaluation.detail import SLACK, RouteDetail, StopDetail
from coldroute.model.clock import clock_text
from coldroute.model.network import Network
from coldroute.model.plan import Charge, CostParts, Route, Visit
from coldroute.model.scenario import Service
from coldroute.model.sites import Customer, Windows


def satisfaction_at(start: float, windows: Windows, service: Service) -> float:
    """The fuzzy window of Guan et al. (2026), equation 1."""
    if windows.start - SLACK <= start <= windows.end + SLACK:
        return 1.0
    if not windows.earliest < start < windows.latest:
        return 0.0
    if start < windows.start:
        reached = (start - windows.earliest) / (windows.start - windows.earliest)
        return math.pow(reached, service.alpha)
    return math.pow((windows.latest - start) / (windows.latest - windows.end), service.beta)


def penalty_at(start: float, windows: Windows, service: Service) -> float:
    return (
        service.too_early_per_min * max(0.0, windows.earliest - start)
        + service.early_per_min * max(0.0, windows.start - start)
        + service.late_per_min * max(0.0, start - windows.end)
        + service.too_late_per_min * max(0.0, start - windows.latest)
    )


class Trip:
    """A truck that follows a route's own times, noting each cost and each broken rule."""

    def __init__(self, network: Network, shares: dict[str, float], route: Route) -> None:
        self.network, self.scenario, self.shares = network, network.scenario, shares
        self.route = route
        self.vehicle = network.vehicle_types[route.vehicle_type]
        self.tariff = self.scenario.energy.of(self.vehicle.power)
        self.customers = [network.customers[name] for name in route.customers]
        self.products = {c.id: self.scenario.product_of(c) for c in self.customers}
        self.cooling_factor = max((p.cooling_factor for p in self.products.values()), default=0.0)
        self.aboard_kg = {customer.id: customer.demand_kg for customer in self.customers}
        self.collected_at: dict[str, float] = {}
        self.here = network.charger_number[route.start_depot]
        self.now = route.depart
        self.battery_kwh = self.vehicle.battery_kwh if self.vehicle.electric else None
        self.traction = self.cooling = self.charging_premium = 0.0
        self.damage = self.penalty = self.satisfaction = 0.0
        self.stops: list[StopDetail] = []
        self.faults: dict[str, str] = {}  # by rule, so that one overload is told once

    def drive(self) -> RouteDetail:
        start_load_kg = sum(self.aboard_kg.values())
        self._check_departure()
        for stop in self.route.stops:
            leg = self._travel(self.network.number_of(stop), stop.start)
            if isinstance(stop, Visit):
                self._serve(self.network.customers[stop.customer], leg)
            elif isinstance(stop, Charge):
                self._charge(stop, leg)
        self._note("return", self._travel(self.network.charger_number[self.route.end_depot], None))
        for name, since in self.collected_at.items():
            self._spoil(name, self.products[name].decay_closed_per_h, self.now - since)
        self._check_return()
        return RouteDetail(
            route=self.route,
            vehicle=self.vehicle,
            start_load_kg=start_load_kg,
            stops=tuple(self.stops),
            cost_parts=self._cost_parts(),
            satisfaction=self.satisfaction,
            traction_energy=self.traction,
            cooling_energy=self.cooling,
            traction_co2_kg=self.traction * self.tariff.co2_kg,
            cooling_co2_kg=self.cooling * self.tariff.co2_kg,
            faults=tuple(self.faults.values()),
        )

    def _cost_parts(self) -> CostParts:
        vehicle = self.vehicle
        variable = (
            sum(stop.leg_km for stop in self.stops) * vehicle.cost_per_km
            + (self.now - self.route.depart) * vehicle.cost_per_min
            + self.traction * self.tariff.price
            + self.charging_premium
        )
        refrigeration = self.cooling * self.tariff.price
        return CostParts(vehicle.fixed_cost, variable, refrigeration, self.damage, self.penalty)

    def _travel(self, site: int, start: float | None) -> dict[str, Any]:
        """Drive to a site and wait until `start`; returns that leg's `StopDetail` fields."""
        vehicle, place = self.vehicle, self.network.sites[site]
        km, minutes = self.network.leg(self.here, site)
        if math.isinf(km):
            self._fault(f"road {site}", f"has no road to {place.label}")
            km = minutes = 0.0
        load_kg = sum(self.aboard_kg.values())
        if load_kg > vehicle.capacity_kg + SLACK:
            self._fault(
                "load", f"carries {load_kg:,.0f} kg, over its {vehicle.capacity_kg:,.0f} kg"
            )
        extra_when_full = vehicle.energy_laden_per_km - vehicle.energy_empty_per_km
        used = km * (vehicle.energy_empty_per_km + extra_when_full * load_kg / vehicle.capacity_kg)
        arrival = self.now + minutes
        start = arrival if start is None else start
        if start < arrival - SLACK:
            self._fault(
                f"arrival {site}",
                f"starts at {place.label} at {clock_text(start)} "
                f"but cannot be there before {clock_text(arrival)}",
            )
        self.traction += used
        self.here = site
        self._drain(used + self._cool(vehicle.cooling_closed_per_h * (start - self.now) / 60))
        self.now = start
        return {
            "site": place,
            "leg_km": km,
            "leg_min": minutes,
            "arrival": arrival,
            "start": start,
            "arrival_battery_kwh": self.battery_kwh,
        }

    def _serve(self, customer: Customer, leg: dict[str, Any]) -> None:
        vehicle, start, windows = self.vehicle, self.now, customer.windows
        acceptable = windows.earliest - SLACK <= start <= windows.latest + SLACK
        if self.scenario.rules.windows == "hard" and not acceptable:
            self._fault(
                f"window {customer.id}",
                f"serves {customer.label} at {clock_text(start)}, outside the acceptable "
                f"{clock_text(windows.earliest)} to {clock_text(windows.latest)}",
            )
        if not customer.admits(vehicle.id):
            self._fault(f"access {customer.id}", f"is not admitted at {customer.label}")
        satisfaction = satisfaction_at(start, windows, self.scenario.service)
        self.satisfaction += self.shares[customer.id] * satisfaction
        self.penalty += penalty_at(start, windows, self.scenario.service)

        aboard_min = start - self.route.depart
        self._spoil(customer.id, self.products[customer.id].decay_closed_per_h, aboard_min)
        for other, product in self.products.items():
            if other != customer.id:
                self._spoil(other, product.decay_open_per_h, customer.service_min)
        doors_open = vehicle.cooling_open_per_h * customer.service_min / 60
        self._drain(self._cool(doors_open + vehicle.cooling_per_door))
        self.now += customer.service_min
        self.aboard_kg[customer.id] = customer.pickup_kg
        self.collected_at[customer.id] = self.now
        self._note(
            "customer",
            leg,
            satisfaction=satisfaction,
            early_min=max(0.0, windows.start - start),
            late_min=max(0.0, start - windows.end),
            aboard_h=aboard_min / 60,
        )

    def _charge(self, stop: Charge, leg: dict[str, Any]) -> None:
        vehicle, charger = self.vehicle, self.network.chargers[stop.charger]
        most_kw = math.inf if vehicle.max_charge_kw is None else vehicle.max_charge_kw
        power_kw = min(charger.charge_kw, most_kw)
        if self.battery_kwh is None or power_kw <= 0 or stop.charge_kwh < 0:
            self._fault(f"charge {charger.id}", f"cannot charge at {charger.label}")
            self._note("charge", leg)
            return
        self.battery_kwh += stop.charge_kwh
        if self.battery_kwh > (vehicle.battery_kwh or 0.0) + SLACK:
            self._fault(f"full {charger.id}", f"overfills its battery at {charger.label}")
        plugged_min = charger.setup_min + stop.charge_kwh / power_kw * 60
        opens, closes = charger.hours
        if self.now < opens - SLACK or self.now + plugged_min > closes + SLACK:
            self._fault(f"closed {charger.id}", f"charges at {charger.label} while it is closed")
        self._cool(vehicle.cooling_closed_per_h * plugged_min / 60)  # fed by the charger
        premium = (charger.price_per_kwh or 0.0) - self.tariff.price
        self.charging_premium += stop.charge_kwh * max(0.0, premium)
        self.now += plugged_min
        self._note("charge", leg, charge_kwh=stop.charge_kwh)

    def _check_departure(self) -> None:
        depot = self.network.chargers[self.route.start_depot]
        opens = depot.hours[0]
        if not self.customers:
            self._fault("empty", "serves no customer")
        if self.now < opens - SLACK:
            self._fault("open", f"leaves before {depot.label} opens at {clock_text(opens)}")
        if self.scenario.rules.departure == "fixed" and self.now > opens + SLACK:
            self._fault("fixed", f"leaves after the fixed start at {clock_text(opens)}")
        if self.vehicle.depot not in (None, depot.id):
            self._fault("home", f"must start from its own depot, {self.vehicle.depot}")

    def _check_return(self) -> None:
        depot = self.network.chargers[self.route.end_depot]
        if self.scenario.rules.return_to == "origin":
            if depot.id != self.route.start_depot:
                self._fault("end", "does not return to the depot that it left")
        elif self.customers:
            km = self.network.km_to_depots(self.customers[-1].id)
            if km[depot.id] > min(km.values()) + SLACK:
                self._fault("end", "does not end at the depot nearest to its last customer")
        if self.now > depot.hours[1] + SLACK:
            self._fault(
                "close",
                f"returns at {clock_text(self.now)}, "
                f"after {depot.label} closes at {clock_text(depot.hours[1])}",
            )
        shift_min, most_min = self.now - self.route.depart, self.vehicle.max_shift_min
        if most_min is not None and shift_min > most_min + SLACK:
            self._fault("shift", f"works {shift_min:.0f} min, over its {most_min:.0f} min shift")

    def _cool(self, energy: float) -> float:
        self.cooling += self.cooling_factor * energy
        return self.cooling_factor * energy

    def _drain(self, kwh: float) -> None:
        if self.battery_kwh is None:
            return
        self.battery_kwh -= kwh
        if self.battery_kwh < self.vehicle.reserve * (self.vehicle.battery_kwh or 0.0) - SLACK:
            place = self.network.sites[self.here].label
            self._fault("battery", f"falls below its battery reserve by {place}")

    def _spoil(self, customer: str, decay_per_h: float, minutes: float) -> None:
        value = self.products[customer].value_per_kg * self.aboard_kg[customer]
        self.damage -= value * math.expm1(-decay_per_h * max(0.0, minutes) / 60)

    def _note(
        self, kind: Literal["customer", "charge", "return"], leg: dict[str, Any], **more: Any
    ) -> None:
        load_kg = sum(self.aboard_kg.values())
        self.stops.append(
            StopDetail(
                kind, leave=self.now, load_kg=load_kg, battery_kwh=self.battery_kwh, **leg, **more
            )
        )

    def _fault(self, rule: str, text: str) -> None:
        self.faults.setdefault(rule, text)
