"""The best times for stops in a given order, whether or not that order can keep the rules.

The search's scheduler gives up on an order that breaks a rule. A planner's own order must be
priced all the same, so here the rules' bounds are steep prices in a linear programme: the times
break them by as few minutes as they can, and then cost as little as they can. The side of a closed
period and the place of a break are choices, made one at a time in the order of the day.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from coldroute.evaluation import cost
from coldroute.evaluation.detail import Bound, RouteDetail
from coldroute.evaluation.earliest import with_times
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rests import Rests, needed_only, pause_for_a_break
from coldroute.evaluation.rules import bounds_of, breaks, energy, time
from coldroute.manual.programme import Hinge, Programme
from coldroute.model.network import Network
from coldroute.model.sites import Customer

_RULE_OVER_MONEY = 1e3
_PREFER_EARLY = 1e-6  # per minute, to settle ties
_LEGS_TRIED = 5  # for one break, back from where it falls due


@dataclass(frozen=True)
class GivenTimes:
    """Times that must be kept as they are, even where no truck could.

    `leaves` is when a trip leaves the depot, by its number from 0; `starts` is by customer.
    """

    leaves: Mapping[int, float] = field(default_factory=dict)
    starts: Mapping[str, float] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.leaves or self.starts)


NO_TIMES = GivenTimes()


def best_times(
    pricer: Pricer,
    draft: RouteDetail,
    given: GivenTimes = NO_TIMES,
    worth: Mapping[str, float] | None = None,
) -> RouteDetail:
    """The draft with new times and breaks; its stops and the kWh that it charges stay.

    `worth` is the money that each customer's full satisfaction is worth. Satisfaction and
    spoilage are taken as straight lines here; the pricer then gives the exact figures.
    """
    timer = _Timer(pricer.network, draft, given, worth or {})
    best = timer.solve({}, {})
    for _ in range(4 * len(draft.stops) + 20):  # two choices can undo each other
        if not (options := timer.round_a_closure(best) or timer.with_a_break(best)):
            break
        best = min(options, key=lambda o: (o.broken_min, o.rests.overdue is not None, o.money))
    route = with_times(draft, best.times, best.rests)
    return pricer.route(route) if best.rests.overdue else needed_only(pricer, route)


class _Timing(NamedTuple):
    """`sides` and `pauses` are the choices made so far, by the index of the stop."""

    times: list[float]
    sides: Mapping[int, Bound]
    pauses: Mapping[int, float]
    rests: Rests
    broken_min: float
    money: float


class _Timer:
    def __init__(
        self, network: Network, draft: RouteDetail, given: GivenTimes, worth: Mapping[str, float]
    ) -> None:
        self.draft, self.back = draft, len(draft.stops)
        self.programme = _money(network, draft, worth)
        self.rule_per_min = _RULE_OVER_MONEY * (1 + self.programme.steepest())
        self.rules = list(map(self._hinge, bounds_of(network, draft)))
        pinned = self.programme.pinned
        if 0 in given.leaves:
            pinned[0] = given.leaves[0]
        for event, stop in enumerate(draft.stops, 1):
            if stop.kind == "customer" and stop.site.id in given.starts:
                pinned[event] = given.starts[stop.site.id]
            elif stop.kind == "reload" and stop.trip in given.leaves:
                pinned[event] = max(0.0, given.leaves[stop.trip] - stop.busy_min)

    def solve(self, sides: Mapping[int, Bound], pauses: Mapping[int, float]) -> _Timing:
        rules, busy_min = [*self.rules, *map(self._hinge, sides.values())], 0.0
        for index, stop in enumerate(self.draft.stops):
            least_min = busy_min + stop.leg_min + pauses.get(index, 0.0)
            # Dearer than all rules together: only given times can make a truck too quick.
            rules.append(Hinge(index, index + 1, -least_min, 4 * self.back * self.rule_per_min))
            if stop.kind == "return":
                rules.append(Hinge(index + 1, index, least_min, self.rule_per_min))
            busy_min = stop.busy_min
        times = self.programme.solve(rules)
        broken_min = round(sum(hinge.price(times) for hinge in rules) / self.rule_per_min, 3)
        money = round(self.programme.price(times), 4)
        return _Timing(times, sides, pauses, Rests(self.draft, times), broken_min, money)

    def round_a_closure(self, now: _Timing) -> list[_Timing]:
        """The ways round the first closed period that is met and can be avoided."""
        for index, stop in enumerate(self.draft.stops):
            site, start = stop.site, now.times[index + 1]
            if not isinstance(site, Customer) or not time.closure_met(site, start):
                continue
            ways = time.ways_round_a_closure(site, index + 1, start)
            tried = (self.solve({**now.sides, index: way}, now.pauses) for way in ways)
            if clear := [t for t in tried if not time.closure_met(site, t.times[index + 1])]:
                return clear
        return []

    def with_a_break(self, now: _Timing) -> list[_Timing]:
        """The timings that make room for the first break that is overdue, the latest first."""
        if (overdue := now.rests.overdue) is None:
            return []
        tried = []
        for index in range(overdue.stop, max(-1, overdue.stop - _LEGS_TRIED), -1):
            paused = now.pauses.get(index, 0.0)
            more = breaks.break_min(self.draft.vehicle)
            pause = paused + more if paused else pause_for_a_break(self.draft, index)
            tried.append(self.solve(now.sides, {**now.pauses, index: pause}))
        return [t for t in tried if t.rests.overdue is None or t.rests.overdue > overdue]

    def _hinge(self, bound: Bound) -> Hinge:
        weight = {"firm": 2 * self.back, "usual": 1.0, "yielding": 0.5}[bound.hold]
        return Hinge(bound.later, bound.earlier, bound.most_min, weight * self.rule_per_min)


def _money(network: Network, draft: RouteDetail, worth: Mapping[str, float]) -> Programme:
    """How the evaluator's prices change with each time."""
    scenario, kind, back = network.scenario, draft.vehicle, len(draft.stops)
    programme = Programme(back + 1)
    for event, stop in enumerate(draft.stops, 1):
        if not isinstance(customer := stop.site, Customer):
            continue
        product = scenario.product_of(customer)
        per_kg_min = product.value_per_kg * cost.spoilt_share(product.decay_closed_per_h, 1)
        programme.charge_span(draft.loading_of(stop)[0], event, per_kg_min * customer.demand_kg)
        programme.charge_span(event, draft.unloading_of(stop), per_kg_min * customer.pickup_kg)
        for band in cost.penalty_bands(customer.windows, scenario.service):
            programme.charge_outside(event, *band)
        if value := worth.get(customer.id):
            programme.charge_outside(event, *cost.satisfaction_band(customer.windows, value))
    cooling_per_min = energy.cooling_shut(kind, 1) * scenario.energy.of(kind.power).price
    since = 0
    for trip in draft.trips:
        programme.charge_span(since, trip.unloaded_at + 1, trip.cooling_factor * cooling_per_min)
        since = trip.unloaded_at + 1
    programme.hinges += (Hinge(back, 0, *step) for step in cost.pay_steps(kind))
    programme.charge_span(0, back, 2 * _PREFER_EARLY)
    programme.per_min[0] += _PREFER_EARLY
    return programme
