"""Why a customer is left out: what can never be served, and what did not fit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from coldroute.diagnose.obstacles import Cause, Errand, Obstacle, figure
from coldroute.diagnose.reach import Reach
from coldroute.evaluation.detail import SLACK
from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Route, Unserved
from coldroute.model.scenario import Scenario

if TYPE_CHECKING:
    from coldroute.search.scheduler import Scheduler

_MOST_NAMES = 4


@dataclass(frozen=True)
class Explanation:
    """All that stops the truck that comes closest to serving a customer."""

    customer: str
    obstacles: tuple[Obstacle, ...]

    @property
    def cause(self) -> Cause:
        return self.obstacles[0].cause

    @property
    def reason(self) -> str:
        return " ".join(map(str, self.obstacles))


def never_served(scenario: Scenario) -> tuple[Explanation, ...]:
    """The customers that no plan can serve, whatever else the trucks do. It needs no search."""
    direct, best = Reach(scenario, shortcuts=False), Reach(scenario, shortcuts=True)
    return tuple(
        Explanation(customer.id, obstacles)
        for number, customer in enumerate(scenario.customers)
        # Shortcuts take longer to find, so they are only sought where the direct trip fails.
        if _fewest_obstacles(direct, number) and (obstacles := _fewest_obstacles(best, number))
    )


def fleet_shortfall(scenario: Scenario, never: Sequence[Explanation] = ()) -> str:
    """A warning if the orders, apart from those in `never`, outweigh all trucks together."""
    skipped = {entry.customer for entry in never}
    customers = [customer for customer in scenario.customers if customer.id not in skipped]
    fleet_kg = sum(kind.count * kind.capacity_kg for kind in scenario.vehicle_types)
    kg, what = max(
        (sum(customer.demand_kg for customer in customers), "orders"),
        (sum(customer.pickup_kg for customer in customers), "pickups"),
    )
    if kg <= fleet_kg + SLACK:
        return ""
    return (
        f"The {'other ' if never else ''}{what} weigh {figure(kg)} kg "
        f"and the fleet carries {figure(fleet_kg)} kg, so at "
        f"least {figure(kg - fleet_kg)} kg will be left out. Add trucks or use larger ones."
    )


def explain_unserved(scenario: Scenario, routes: Sequence[Route]) -> tuple[Unserved, ...]:
    """The customers that `routes` do not visit, each with a reason, its figure and a remedy."""
    served = {name for route in routes for name in route.customers}
    left_out = _LeftOut(scenario, routes)
    return tuple(
        Unserved(customer.id, Explanation(customer.id, left_out.obstacles(number)).reason)
        for number, customer in enumerate(scenario.customers)
        if customer.id not in served
    )


def _errands(reach: Reach, number: int) -> Iterator[Errand]:
    """Each admitted truck's trip to a customer, from each depot that it may start at."""
    scenario = reach.scenario
    ends = everywhere = frozenset(range(len(scenario.depots)))
    # A round with other stops may end at any depot; a trip to one customer ends at its nearest.
    if scenario.rules.return_to == "nearest" and not reach.shortcuts:
        site = len(reach.bases) + number
        km = {end: reach.legs(frozenset([end]), "back").km[site] for end in everywhere}
        ends = frozenset([min(km, key=km.__getitem__)])
    for kind in scenario.vehicle_types:
        if kind.count and scenario.customers[number].admits(kind.id):
            for start, depot in enumerate(scenario.depots):
                if kind.depot in (None, depot.id):
                    back_to = frozenset([start]) if scenario.rules.return_to == "origin" else ends
                    yield Errand(reach, number, kind, start, back_to)


def _fewest_obstacles(reach: Reach, number: int) -> tuple[Obstacle, ...]:
    """Empty if some truck may serve the customer, else the obstacles of the one that is closest."""
    tried = []
    for errand in _errands(reach, number):
        if not (obstacles := errand.obstacles()):
            return ()
        tried.append(obstacles)
    if not tried:
        return (_not_admitted(reach.scenario, number),)
    return tuple(min(tried, key=_distance_from_serving))


def _distance_from_serving(found: list[Obstacle]) -> tuple[float, ...]:
    """Weight comes first, so that no order is called too heavy while some truck can carry it."""
    first = found[0]
    overweight_kg = first.excess if first.cause == Cause.TOO_HEAVY else 0.0
    return overweight_kg, len(found), -list(Cause).index(first.cause), found[-1].excess


def _not_admitted(scenario: Scenario, number: int) -> Obstacle:
    admitted = scenario.customers[number].vehicle_types
    if admitted is None:
        return Obstacle(Cause.NOT_ADMITTED, "the fleet has 0 trucks.", "Add one.")
    if not admitted:
        fact = f"it admits 0 of the {len(scenario.vehicle_types):,} truck types."
        return Obstacle(Cause.NOT_ADMITTED, fact, "Let at least one type in.")
    return Obstacle(
        Cause.NOT_ADMITTED,
        f"it admits only {_listed(admitted)}, of which the fleet has 0.",
        "Add such a truck, or let another type in.",
    )


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


class _LeftOut:
    """Explains the customers that a plan's routes leave out."""

    def __init__(self, scenario: Scenario, routes: Sequence[Route]) -> None:
        self.scenario, self.routes = scenario, routes
        self.direct, self.best = Reach(scenario, shortcuts=False), Reach(scenario, shortcuts=True)
        self.used = Counter(route.vehicle_type for route in routes)

    def obstacles(self, number: int) -> tuple[Obstacle, ...]:
        if alone := _fewest_obstacles(self.direct, number):
            return _fewest_obstacles(self.best, number) or tuple(map(_on_its_own, alone))
        errands = [errand for errand in _errands(self.direct, number) if not errand.obstacles()]
        able = {errand.kind.id: errand for errand in errands if self._can_be_timed(errand)}
        if not able:
            return (_no_charging_stops(errands[0]),)
        for name, errand in able.items():
            if (idle := errand.kind.count - self.used[name]) > 0:
                fact = f"{idle:,} unused {name} could serve it, but the search ended first."
                return (Obstacle(Cause.NOT_PLACED, fact, "Search for longer."),)
        return (self._fleet_full(number, list(able)),)

    def _can_be_timed(self, errand: Errand) -> bool:
        if not errand.needs_charging and not (errand.kind.electric and errand.wait_min):
            return True
        stops = [errand.customer.id]
        return self._scheduler.schedule(stops, errand.kind.id, errand.depot.id) is not None

    def _fleet_full(self, number: int, able: list[str]) -> Obstacle:
        customer, trucks = self.scenario.customers[number], sum(self.used[name] for name in able)
        spare = [self._spare_kg[name] for name in able]
        needs = customer.demand_kg, customer.pickup_kg
        why = "the search found no gap for it in their times, loads or batteries"
        for side, what in enumerate(("order", "pickup")):
            if needs[side] > (most_kg := max(kg[side] for kg in spare)) + SLACK:
                why = (
                    f"the {what} weighs {figure(needs[side])} kg and the most room left on one "
                    f"is {figure(max(0.0, most_kg))} kg"
                )
                break
        in_use = "The 1 truck that could is" if trucks == 1 else f"All {trucks:,} that could are"
        return Obstacle(
            Cause.FLEET_FULL,
            f"a truck of its own could serve it. {in_use} in use, and {why}.",
            f"Add one {able[0]}.",
        )

    @cached_property
    def _spare_kg(self) -> dict[str, tuple[float, float]]:
        """By type, the most room on any of its trucks as it leaves, and as it returns."""
        pricer, spare = Pricer(self.scenario), dict[str, tuple[float, float]]()
        for detail in map(pricer.route, self.routes):
            leaving, returning = spare.get(detail.vehicle.id, (0.0, 0.0))
            spare[detail.vehicle.id] = (
                max(leaving, detail.vehicle.capacity_kg - detail.start_load_kg),
                max(returning, detail.vehicle.capacity_kg - detail.stops[-1].load_kg),
            )
        return spare

    @cached_property
    def _scheduler(self) -> "Scheduler":
        from coldroute.search.scheduler import Scheduler  # loads the compiled search

        return Scheduler(self.scenario)


def _on_its_own(obstacle: Obstacle) -> Obstacle:
    """For a customer whom only a round through other stops might serve."""
    return Obstacle(obstacle.cause, f"on a trip of its own, {obstacle.fact}", obstacle.remedy)


def _no_charging_stops(errand: Errand) -> Obstacle:
    kind = errand.kind
    waiting_kwh = errand.cooling_factor * kind.cooling_closed_per_h * errand.wait_min / 60
    return Obstacle(
        Cause.RANGE,
        f"{kind.id} needs {errand.kwh(errand.out, errand.back) + waiting_kwh:,.1f} kWh there and "
        f"back and has {kind.usable_kwh:,.1f} kWh above its reserve, and no charging stops were "
        "found that keep the window, the shift and the depot's hours.",
        "Add a fast charger on the way, fit a larger battery or send a diesel truck.",
    )
