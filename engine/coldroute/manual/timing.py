"""The best times for stops in a given order, whether or not that order can keep the rules.

The search's scheduler gives up on an order that breaks a rule. A planner's own order must be
priced all the same, so here every rule is a steep price in a small linear programme: the times
break the rules by as few minutes as they can, and then cost as little as they can.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from coldroute.evaluation.detail import RouteDetail
from coldroute.model.errors import ColdRouteError
from coldroute.model.plan import Route
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Station

_RULE_OVER_MONEY = 1e3
_PREFER_EARLY = 1e-6  # per minute, to settle ties


@dataclass(frozen=True)
class GivenTimes:
    """Times that must be kept as they are, even where no truck could."""

    depart: float | None = None
    starts: Mapping[str, float] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.depart is not None or bool(self.starts)


NO_TIMES = GivenTimes()


def best_times(
    scenario: Scenario,
    draft: RouteDetail,
    given: GivenTimes = NO_TIMES,
    worth: Mapping[str, float] | None = None,
) -> Route:
    """The draft's route with new times; its stops and the kWh that it charges stay.

    `worth` is the money that each customer's full satisfaction is worth. Satisfaction and
    spoilage are taken as straight lines here; the pricer then gives the exact figures.
    """
    back = len(draft.stops)  # time 0 is the departure, and the last one the return
    programme = _Programme(back + 1)
    _add_money(programme, scenario, draft, worth or {})
    rule = _RULE_OVER_MONEY * (1 + programme.steepest())
    _add_rules(programme, scenario, draft, rule)

    busy_min = 0.0
    for number, stop in enumerate(draft.stops, 1):
        # Dearer than all rules together: only given times can make a truck too quick.
        too_quick = {number - 1: 1.0, number: -1.0}
        programme.charge_above(too_quick, -busy_min - stop.leg_min, 4 * back * rule)
        if stop.kind == "return":
            programme.charge_above({back: 1, back - 1: -1}, busy_min + stop.leg_min, rule)
        elif stop.kind == "customer" and stop.site.id in given.starts:
            programme.pinned[number] = given.starts[stop.site.id]
        busy_min = stop.leave - stop.start
    if given.depart is not None:
        programme.pinned[0] = given.depart

    depart, *starts, _ = programme.solve()
    stops = (replace(s, start=t) for s, t in zip(draft.route.stops, starts, strict=True))
    return replace(draft.route, depart=depart, stops=tuple(stops))


def _add_money(
    programme: "_Programme", scenario: Scenario, draft: RouteDetail, worth: Mapping[str, float]
) -> None:
    vehicle, service, back = draft.vehicle, scenario.service, len(draft.stops)
    cooling_factor = 0.0
    for number, stop in enumerate(draft.stops, 1):
        if stop.kind != "customer" or not isinstance(customer := stop.site, Customer):
            continue
        product = scenario.product_of(customer)
        cooling_factor = max(cooling_factor, product.cooling_factor)
        spoils_per_kg_min = product.value_per_kg * product.decay_closed_per_h / 60
        programme.charge_span(0, number, spoils_per_kg_min * customer.demand_kg)
        programme.charge_span(number, back, spoils_per_kg_min * customer.pickup_kg)
        earliest, start, end, latest = customer.windows
        value = worth.get(customer.id, 0.0)
        early = service.early_per_min + value / max(1.0, start - earliest)
        late = service.late_per_min + (value / max(1.0, latest - end) if end < math.inf else 0)
        programme.charge_outside(number, (start, end), early, late)
        programme.charge_outside(
            number, (earliest, latest), service.too_early_per_min, service.too_late_per_min
        )
    cooling = cooling_factor * vehicle.cooling_closed_per_h / 60
    price = scenario.energy.of(vehicle.power).price
    programme.charge_span(0, back, vehicle.cost_per_min + cooling * price + 2 * _PREFER_EARLY)
    programme.per_min[0] += _PREFER_EARLY


def _add_rules(
    programme: "_Programme", scenario: Scenario, draft: RouteDetail, rule: float
) -> None:
    back = len(draft.stops)
    opens = next(depot.open for depot in scenario.depots if depot.id == draft.route.start_depot)
    leaves_by = opens if scenario.rules.departure == "fixed" else math.inf
    # Lateness is never mended by leaving a depot that is still shut.
    programme.charge_outside(0, (opens, leaves_by), 2 * back * rule, 2 * back * rule)
    for number, stop in enumerate(draft.stops, 1):
        if isinstance(stop.site, Station):
            opens, closes = stop.site.hours
            opens = opens if stop.kind == "charge" else 0.0
            programme.charge_outside(number, (opens, closes - stop.leave + stop.start), rule, rule)
        elif isinstance(stop.site, Customer) and scenario.rules.windows == "hard":
            # A truck waits at a shut door, however late that makes it for the doors after it.
            earliest, _, _, latest = stop.site.windows
            programme.charge_outside(number, (earliest, latest), 2 * back * rule, rule)
    if draft.vehicle.max_shift_min is not None:
        programme.charge_above({back: 1, 0: -1}, draft.vehicle.max_shift_min, rule / 2)


class _Programme:
    """Times at or after midnight that minimise a sum of linear and hinge prices."""

    def __init__(self, size: int) -> None:
        self.per_min = [0.0] * size
        self.pinned: dict[int, float] = {}
        self._hinges: list[tuple[Mapping[int, float], float, float]] = []

    def charge_span(self, since: int, until: int, per_min: float) -> None:
        self.per_min[since] -= per_min
        self.per_min[until] += per_min

    def charge_above(self, terms: Mapping[int, float], bound: float, per_min: float) -> None:
        """Price each minute by which a signed sum of times exceeds `bound`."""
        if per_min > 0 and math.isfinite(bound):
            self._hinges.append((terms, bound, per_min))

    def charge_outside(
        self, time: int, window: tuple[float, float], before: float, after: float
    ) -> None:
        self.charge_above({time: -1}, -window[0], before)
        self.charge_above({time: 1}, window[1], after)

    def steepest(self) -> float:
        """The most money that a minute's change of all times could make."""
        return sum(map(abs, self.per_min)) + sum(per_min for *_, per_min in self._hinges)

    def solve(self) -> list[float]:
        from scipy.optimize import linprog
        from scipy.sparse import coo_array

        size, count = len(self.per_min), len(self._hinges)
        entries = [
            (sign, row, column)
            for row, (terms, *_) in enumerate(self._hinges)
            for column, sign in (*terms.items(), (size + row, -1.0))
        ]
        signs, rows, columns = zip(*entries, strict=True)
        _, bounds, prices = zip(*self._hinges, strict=True)
        solved = linprog(
            [*self.per_min, *prices],
            A_ub=coo_array((signs, (rows, columns)), shape=(count, size + count)),
            b_ub=bounds,
            bounds=[(self.pinned.get(i, 0.0), self.pinned.get(i)) for i in range(size + count)],
        )
        if solved.x is None:
            raise ColdRouteError(
                "This route cannot be timed: its prices or times are too far apart in size. "
                "Check them for a wrong unit."
            )
        return [max(0.0, round(float(time), 7)) for time in solved.x[:size]]
