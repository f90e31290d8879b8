"""Today's plan, priced by the same model as the front, with every doubt settled in its favour."""

import weakref
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from coldroute.edits.controls import apply_controls
from coldroute.evaluation.detail import Fault, PlanDetail, RouteDetail
from coldroute.evaluation.rules import fleet, load
from coldroute.manual.readings import TruckDay, as_driven, truck_days
from coldroute.manual.routes import Rounds
from coldroute.model.plan import Plan, Unserved
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario


@dataclass(frozen=True)
class Saving:
    """Today's figures less a plan's, per day; negative where today's plan does better."""

    cost: float
    cost_share: float
    penalty: float  # the part of `cost` that is early and late penalties
    co2_kg: float
    co2_share: float


@dataclass(frozen=True, slots=True)
class _Compared(PlanDetail):
    """Routes and costs less the customers that the new plans drop; service as it is in `whole`."""

    whole: PlanDetail

    @property
    def satisfaction(self) -> float:
        return self.whole.satisfaction

    @property
    def on_time_share(self) -> float:
        return self.whole.on_time_share

    @property
    def worst_late_min(self) -> float:
        return self.whole.worst_late_min


@dataclass(frozen=True)
class Today:
    """The priced plan. `vehicles` names its routes, and `notes` says what was assumed.

    No control changes its routes, cost or CO2. Its service is judged by the windows of the new
    plans, so `scenario` has those, and the fleet as it is today.
    """

    scenario: Scenario
    detail: PlanDetail
    vehicles: tuple[str, ...]
    notes: tuple[str, ...]
    _at_best: Callable[[], float] = field(compare=False, repr=False)
    _driven: "_Driven" = field(compare=False, repr=False)

    @property
    def best_satisfaction(self) -> float:
        """With open times set for service, and the customers missing from the file satisfied."""
        return self._at_best()

    def saving(self, plan: Plan | PlanDetail) -> Saving:
        today = self.detail
        penalty = today.cost_parts.penalty - plan.cost_parts.penalty
        return self.as_saving(today.cost - plan.cost, penalty, today.co2_kg - plan.co2_kg)

    def as_saving(self, cost: float, penalty: float, co2_kg: float) -> Saving:
        today = self.detail
        return Saving(
            cost=cost,
            cost_share=cost / today.cost if today.cost else 0.0,
            penalty=penalty,
            co2_kg=co2_kg,
            co2_share=co2_kg / today.co2_kg if today.co2_kg else 0.0,
        )


class _Driven(NamedTuple):
    """Today's routes, timed with no control set. This is the slow part."""

    rounds: Rounds
    days: list[TruckDay]
    details: list[RouteDetail]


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


def _drive(original: Scenario) -> _Driven:
    for known in filter(None, list(_priced.values())):
        if known._driven.rounds.scenario == original:
            return known._driven
    # A copy, or the cache would keep the result's own scenario alive for ever.
    rounds, days = Rounds(original.model_copy()), truck_days(original.today)
    return _Driven(rounds, days, [as_driven(rounds, day) for day in days])


def _price(result: Result) -> Today | None:
    if not any(trip.stops for trip in result.scenario.today):
        return None
    rounds, days, details = driven = _drive(result.original_scenario())
    judge = rounds
    if (tolerance_min := result.controls.tolerance_min) is not None:
        judge = Rounds(apply_controls(rounds.scenario, Controls(tolerance_min=tolerance_min)))

    def judged(detail: RouteDetail) -> RouteDetail:
        scored = judge.pricer.route(detail.route)
        return replace(detail, stops=scored.stops, satisfaction=scored.satisfaction)

    served = {name for detail in details for name in detail.route.customers}
    absent = [name for name in rounds.shares if name not in served]
    unserved = tuple(Unserved(name, "Not in today's plan.") for name in absent)
    whole = PlanDetail(tuple(map(judged, details)), unserved, _faults(rounds, days, details))

    dropped = {entry.customer for entry in result.unserved}
    missing = [name for name in absent if name not in dropped]
    compared = [
        (day, judged(kept))
        for day, detail in zip(days, details, strict=True)
        if (kept := _without(rounds, day, detail, dropped))
    ]

    @cache
    def at_best() -> float:
        scored = (judge.pricer.route(detail.route) for detail in details)
        timings = map(judge.for_service, scored, (day.given for day in days))
        reached = sum(max(timed.satisfaction for timed in found) for found in timings)
        return min(1.0, reached + sum(rounds.shares[name] for name in missing))

    return Today(
        scenario=judge.scenario,
        detail=_Compared(tuple(kept for _, kept in compared), unserved, whole.broken, whole),
        vehicles=tuple(day.vehicle for day, _ in compared),
        notes=(
            *_assumptions(rounds, days, details),
            *_coverage_notes(len(dropped & served), len(missing)),
            *_control_notes(result.controls),
        ),
        _at_best=at_best,
        _driven=driven,
    )


def _without(
    rounds: Rounds, day: TruckDay, detail: RouteDetail, dropped: set[str]
) -> RouteDetail | None:
    """The day less the customers that the new plans leave out: dropping one saves nothing."""
    if dropped.isdisjoint(detail.route.customers):
        return detail
    rest = day.without(dropped)
    # Its faults are those of the whole day, which are listed with the plan.
    return replace(as_driven(rounds, rest), faults=()) if rest.trips else None


def _faults(rounds: Rounds, days: list[TruckDay], driven: list[RouteDetail]) -> tuple[Fault, ...]:
    faults = [
        fault._replace(truck=f"“{day.vehicle}”")
        for day, detail in zip(days, driven, strict=True)
        for fault in detail.faults
    ]
    visits = Counter(name for detail in driven for name in detail.route.customers)
    types = (day.vehicle_type for day in days if day.vehicle_type)
    faults += fleet.not_once(rounds.network, visits, visits)
    return (*faults, *fleet.too_many_trucks(rounds.network, types))


def _assumptions(rounds: Rounds, days: list[TruckDay], driven: list[RouteDetail]) -> list[str]:
    def of_trucks(count: int) -> str:
        if count == len(days):
            return "today's trucks"
        return f"{count} of today's {len(days)} trucks"

    notes = []
    pairs = zip(days, driven, strict=True)
    if guessed := [detail for day, detail in pairs if not day.vehicle_type]:
        notes.append(
            f"The file gives no type for {of_trucks(len(guessed))}, so each is priced as the "
            "cheapest diesel that fits its load and its customers."
        )
        if electric := sum(detail.vehicle.electric for detail in guessed):
            notes.append(f"No diesel suits {electric} of them; an electric truck stands in.")
        overloads = load.TOO_HEAVY, load.TOO_BULKY
        if heavy := sum(any(f.rule in overloads for f in d.faults) for d in guessed):
            notes.append(f"No truck can carry the load of {heavy} of them; the largest stands in.")
        used = Counter(detail.vehicle.id for detail in driven)
        notes += [
            f"That takes {used[kind.id]} of {kind.id} where the fleet lists {kind.count}, "
            "which is not held against today's plan."
            for kind in dict.fromkeys(detail.vehicle for detail in guessed)
            if used[kind.id] > kind.count
        ]
    homeless = sum(not t.depot and not d.vehicle.depot for t, d in zip(days, driven, strict=True))
    if homeless and len(rounds.scenario.depots) > 1:
        notes.append(
            f"The file gives no depot for {of_trucks(homeless)}, so each starts from its best one."
        )
    if untimed := sum(not day.is_timed for day in days):
        notes.append(
            f"Times that the file leaves open, for {of_trucks(untimed)}, are the cheapest that "
            "keep the rules as far as the order allows."
        )
    if resting := sum(bool(detail.breaks) for detail in driven):
        notes.append(
            f"The file gives no breaks, so those of {of_trucks(resting)} are put where the times "
            "leave room."
        )
    return notes


def _coverage_notes(lost: int, missing: int) -> list[str]:
    notes = []
    if lost:
        notes.append(
            f"The new plans leave out {lost} of the customers that today's plan serves. Today's "
            "cost and CO₂ leave them out too, so that a dropped order never counts as a saving; "
            "its satisfaction counts everyone that it serves."
        )
    if missing:
        notes.append(
            f"Today's plan has no truck for {missing} of the customers that the new plans serve. "
            "It is charged nothing for them, so the true saving is larger."
        )
    return notes


def _control_notes(controls: Controls) -> list[str]:
    notes = []
    if controls.ev_share is not None or controls.capacity_kg is not None:
        notes.append(
            "Today's plan keeps the fleet as it was before the EV share and capacity controls, so "
            "the saving includes that change of fleet."
        )
    if controls.tolerance_min is not None:
        notes.append(
            "Today's plan keeps its own windows and cost; only its satisfaction is scored at the "
            "strictness that is set."
        )
    return notes
