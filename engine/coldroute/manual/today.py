"""Today's plan, priced by the same model as the front, with every doubt settled in its favour."""

import weakref
from collections import Counter
from dataclasses import dataclass, replace

from coldroute.edits.controls import apply_controls
from coldroute.evaluation.detail import SLACK, Fault, PlanDetail, RouteDetail
from coldroute.evaluation.rules import fleet
from coldroute.manual.routes import Rounds
from coldroute.manual.timing import GivenTimes
from coldroute.model.fleet import VehicleType
from coldroute.model.plan import Plan, Unserved
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario, TodayTrip

_DEPOTS_TRIED = 8


@dataclass(frozen=True)
class Saving:
    """Today's figures less a plan's, per day; negative where today's plan does better."""

    cost: float
    cost_share: float
    penalty: float  # the part of `cost` that is early and late penalties
    co2_kg: float
    co2_share: float


@dataclass(frozen=True)
class Today:
    """The priced plan. `vehicles` names its routes, and `notes` says what was assumed.

    `scenario` has the fleet as it is today, before the EV share and capacity controls.
    `best_satisfaction` is what the same rounds reach if the times that the file leaves open
    are set for service, and if the customers missing from the file are all satisfied.
    """

    scenario: Scenario
    detail: PlanDetail
    vehicles: tuple[str, ...]
    notes: tuple[str, ...]
    best_satisfaction: float

    def saving(self, plan: Plan | PlanDetail) -> Saving:
        today = self.detail
        cost, co2_kg = today.cost - plan.cost, today.co2_kg - plan.co2_kg
        return Saving(
            cost=cost,
            cost_share=cost / today.cost if today.cost else 0.0,
            penalty=today.cost_parts.penalty - plan.cost_parts.penalty,
            co2_kg=co2_kg,
            co2_share=co2_kg / today.co2_kg if today.co2_kg else 0.0,
        )


_priced: dict[tuple[object, ...], Today | None] = {}


def price_today(result: Result) -> Today | None:
    """Today's plan, or None if the upload had none.

    It is worked out once, and shared by copies of the result that differ in picks or edits.
    """
    key = (id(result.scenario), id(result.original), result.controls, result.unserved)
    if key not in _priced:
        _priced[key] = _price(result)
        weakref.finalize(result.scenario, _priced.pop, key, None)
    return _priced[key]


def _price(result: Result) -> Today | None:
    trips = [trip for trip in result.scenario.today if trip.stops]
    if not trips:
        return None
    # Today's trucks are not the what-if's, but both plans are judged by the same windows.
    windows_only = Controls(tolerance_min=result.controls.tolerance_min)
    # A copy, or the cache would keep the result's own scenario alive for ever.
    rounds = Rounds(apply_controls(result.original_scenario(), windows_only).model_copy())
    driven = [_as_driven(rounds, trip) for trip in trips]

    dropped = {entry.customer for entry in result.unserved}
    compared = [
        (trip, kept)
        for trip, detail in zip(trips, driven, strict=True)
        if (kept := _without(rounds, trip, detail, dropped))
    ]
    served = {name for _, detail in compared for name in detail.route.customers}
    missing = [name for name in rounds.shares if name not in served and name not in dropped]
    unserved = (*result.unserved, *(Unserved(name, "Not in today's plan.") for name in missing))
    routes = tuple(detail for _, detail in compared)
    at_best = sum(rounds.shares[name] for name in missing) + sum(
        max(timed.satisfaction for timed in rounds.for_service(detail, _given(trip)))
        for trip, detail in compared
    )
    return Today(
        scenario=rounds.scenario,
        detail=PlanDetail(routes, unserved, _faults(rounds, trips, driven)),
        vehicles=tuple(trip.vehicle for trip, _ in compared),
        notes=(
            *_assumptions(rounds, trips, driven),
            *_coverage_notes(trips, dropped, len(missing)),
            *_control_notes(result.controls),
        ),
        best_satisfaction=min(1.0, at_best),
    )


def _given(trip: TodayTrip) -> GivenTimes:
    starts = {stop.customer: stop.start for stop in trip.stops if stop.start is not None}
    return GivenTimes(trip.depart, starts)


def _as_driven(rounds: Rounds, trip: TodayTrip) -> RouteDetail:
    """The cheapest reading of a trip that keeps the rules, or else the cheapest of all."""
    names = [stop.customer for stop in trip.stops]
    readings = [
        rounds.cheapest(names, kind.id, depot, _given(trip))
        for kind in _possible_types(rounds, trip)
        for depot in _possible_depots(rounds, trip, kind)
    ]
    return min(readings, key=lambda d: (_lacks_road(rounds, d), bool(d.faults), d.cost))


def _lacks_road(rounds: Rounds, detail: RouteDetail) -> bool:
    """A leg with no road is priced at nothing, which must not win a depot its place."""
    path = rounds.network.path_of(detail.route)
    return any(km == float("inf") for km, _ in map(rounds.network.leg, path, path[1:]))


def _possible_types(rounds: Rounds, trip: TodayTrip) -> list[VehicleType]:
    if trip.vehicle_type:
        return [rounds.network.vehicle_types[trip.vehicle_type]]
    customers = [rounds.network.customers[stop.customer] for stop in trip.stops]
    load_kg = peak_kg = sum(customer.demand_kg for customer in customers)
    for customer in customers:
        load_kg += customer.pickup_kg - customer.demand_kg
        peak_kg = max(peak_kg, load_kg)
    listed = rounds.scenario.vehicle_types
    owned = [kind for kind in listed if kind.count] or list(listed)
    local = [kind for kind in owned if not trip.depot or kind.depot in (None, trip.depot)] or owned
    carry = [kind for kind in local if kind.capacity_kg >= peak_kg - SLACK]
    fit = [kind for kind in carry if all(customer.admits(kind.id) for customer in customers)]
    largest_kg = max(kind.capacity_kg for kind in local)
    kinds = fit or carry or [kind for kind in local if kind.capacity_kg == largest_kg]
    return [kind for kind in kinds if not kind.electric] or kinds


def _possible_depots(rounds: Rounds, trip: TodayTrip, kind: VehicleType) -> list[str]:
    if home := trip.depot or kind.depot:
        return [home]
    first, last = (rounds.network.km_to_depots(trip.stops[end].customer) for end in (0, -1))
    back = rounds.scenario.rules.return_to == "origin"
    return sorted(first, key=lambda name: first[name] + (last[name] if back else 0))[:_DEPOTS_TRIED]


def _without(
    rounds: Rounds, trip: TodayTrip, detail: RouteDetail, dropped: set[str]
) -> RouteDetail | None:
    """The trip less the customers that the new plans leave out: dropping one saves nothing."""
    if dropped.isdisjoint(detail.route.customers):
        return detail
    stops = tuple(stop for stop in trip.stops if stop.customer not in dropped)
    # Its faults are those of the whole trip, which are listed with the plan.
    return replace(_as_driven(rounds, trip.replace(stops=stops)), faults=()) if stops else None


def _faults(rounds: Rounds, trips: list[TodayTrip], driven: list[RouteDetail]) -> tuple[Fault, ...]:
    faults = [
        fault._replace(truck=f"“{trip.vehicle}”")
        for trip, detail in zip(trips, driven, strict=True)
        for fault in detail.faults
    ]
    visits = Counter(stop.customer for trip in trips for stop in trip.stops)
    types = (trip.vehicle_type for trip in trips if trip.vehicle_type)
    faults += fleet.not_once(rounds.network, visits, visits)
    return (*faults, *fleet.too_many_trucks(rounds.network, types))


def _assumptions(rounds: Rounds, trips: list[TodayTrip], driven: list[RouteDetail]) -> list[str]:
    def of_trucks(count: int) -> str:
        if count == len(trips):
            return "today's trucks"
        return f"{count} of today's {len(trips)} trucks"

    notes = []
    pairs = zip(trips, driven, strict=True)
    if guessed := [detail for trip, detail in pairs if not trip.vehicle_type]:
        notes.append(
            f"The file gives no type for {of_trucks(len(guessed))}, so each is priced as the "
            "cheapest diesel that fits its load and its customers."
        )
        if electric := sum(detail.vehicle.electric for detail in guessed):
            notes.append(f"No diesel suits {electric} of them; an electric truck stands in.")
        if heavy := sum(d.peak_load_kg > d.vehicle.capacity_kg + SLACK for d in guessed):
            notes.append(f"No truck can carry the load of {heavy} of them; the largest stands in.")
        used = Counter(detail.vehicle.id for detail in driven)
        notes += [
            f"That takes {used[kind.id]} of {kind.id} where the fleet lists {kind.count}, "
            "which is not held against today's plan."
            for kind in dict.fromkeys(detail.vehicle for detail in guessed)
            if used[kind.id] > kind.count
        ]
    homeless = sum(not t.depot and not d.vehicle.depot for t, d in zip(trips, driven, strict=True))
    if homeless and len(rounds.scenario.depots) > 1:
        notes.append(
            f"The file gives no depot for {of_trucks(homeless)}, so each starts from its best one."
        )
    untimed = sum(t.depart is None or any(s.start is None for s in t.stops) for t in trips)
    if untimed:
        notes.append(
            f"Times that the file leaves open, for {of_trucks(untimed)}, are the cheapest that "
            "keep the rules as far as the order allows."
        )
    return notes


def _coverage_notes(trips: list[TodayTrip], dropped: set[str], missing: int) -> list[str]:
    notes = []
    if lost := len(dropped & {stop.customer for trip in trips for stop in trip.stops}):
        notes.append(
            f"The new plans leave out {lost} of the customers that today's plan serves. Today's "
            "figures leave them out too, so that a dropped order never counts as a saving."
        )
    if missing:
        notes.append(
            f"Today's plan has no truck for {missing} of the customers that the new plans serve. "
            "It is charged nothing for them, so the true saving is larger."
        )
    return notes


def _control_notes(controls: Controls) -> list[str]:
    if controls.ev_share is None and controls.capacity_kg is None:
        return []
    return [
        "Today's plan keeps the fleet as it was before the EV share and capacity controls, so "
        "the saving includes that change of fleet."
    ]
