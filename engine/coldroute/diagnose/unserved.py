"""Why a plan leaves a customer out.

What is said to be impossible is so in the best case. What is said to be possible has been driven,
on a route that the evaluator finds no fault with.
"""

import time as clock
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from coldroute.diagnose.best_case import how_far_off
from coldroute.diagnose.never import Explanation, Obstacles, told_of
from coldroute.evaluation.detail import SLACK, Fault, RouteDetail
from coldroute.evaluation.earliest import Trips, earliest, untimed
from coldroute.evaluation.rules import aboard, access, breaks, energy, fleet, load, time
from coldroute.evaluation.rules.wording import figure
from coldroute.manual.routes import Rounds
from coldroute.model.fleet import VehicleType
from coldroute.model.plan import Route, Unserved
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

NOT_PLACED = "Not placed"

_DEPOTS_TRIED, _TYPES_TRIED, _ROUTES_TRIED = 2, 6, 6
_MOST_CAREFUL_TIMINGS = 60  # in all; each takes as long as fifty quick ones
_MOST_QUICK_TIMINGS = 500  # after which a further trip is tried on one route only
_GRACE_S = 0.5  # after Stop, which is time enough for every reason on most days
_ONLY_TOGETHER = "no round with other stops was found for it, and on a trip of its own"
_MORE = "Search for longer, or add a truck."
_STOPPED = Fault(NOT_PLACED, "the search was stopped before the cause was found", "Search again.")


def explain_unserved(
    scenario: Scenario, routes: Sequence[Route], should_stop: Callable[[], bool] = lambda: False
) -> tuple[Unserved, ...]:
    """The customers that `routes` do not visit, each with a reason, its figure and a remedy."""
    served = {name for route in routes for name in route.customers}
    absent = [n for n, customer in enumerate(scenario.customers) if customer.id not in served]
    if not absent:
        return ()
    left_out, explained, deadline = _LeftOut(scenario, routes), [], None
    for number in absent:
        if deadline is None and should_stop():
            deadline = clock.monotonic() + _GRACE_S
        late = deadline is not None and clock.monotonic() > deadline
        name, faults = scenario.customers[number].id, (_STOPPED,) if late else left_out.why(number)
        explained.append(Unserved(name, Explanation(name, faults).reason))
    return tuple(explained)


class _LeftOut:
    def __init__(self, scenario: Scenario, routes: Sequence[Route]) -> None:
        self.scenario, self.obstacles, self.rounds = scenario, Obstacles(scenario), Rounds(scenario)
        self.routes = sorted(map(self.rounds.pricer.route, routes), key=lambda r: r.shift_min)
        self.used = Counter(route.vehicle_type for route in routes)
        self.careful_left, self.quick_left = _MOST_CAREFUL_TIMINGS, _MOST_QUICK_TIMINGS
        self.has_priorities = any(c.weight is not None for c in scenario.customers)

    def why(self, number: int) -> tuple[Fault, ...]:
        customer = self.scenario.customers[number]
        faults = self.obstacles.of(number) or self._despite_the_best_case(number)
        first = faults[0]
        may_help = first.rule in (fleet.FLEET_FULL, time.NOT_READY, aboard.ABOARD)
        if may_help and (remedy := self._further_trip(customer)):
            return first._replace(remedy=f"{first.remedy} {remedy}"), *faults[1:]
        return faults

    def _despite_the_best_case(self, number: int) -> tuple[Fault, ...]:
        customer, failed = self.scenario.customers[number], []
        for kind, depot in islice(self._hopefuls(number), _TYPES_TRIED * _DEPOTS_TRIED):
            if faults := self._drive([[customer.id]], kind, depot):
                failed.append((faults, kind))
            elif (idle := kind.count - self.used[kind.id]) > 0:
                text = f"{idle:,} unused {kind.id} could serve it, and the search missed that"
                remedy = "Search for longer, or move it to that truck under Plan details."
                return (Fault(NOT_PLACED, text, remedy),)
            else:
                return (self._fleet_full(customer, kind),)
        if not failed or not self.careful_left:
            direct = self.obstacles.closest(self.obstacles.direct, number, _ONLY_TOGETHER)
            return direct or (Fault(NOT_PLACED, "the search found no place for it", _MORE),)
        faults, kind = min(failed, key=lambda each: how_far_off(each[0]))
        return told_of(kind, faults, "on the best trip of its own that was found")

    def _hopefuls(self, number: int) -> Iterator[tuple[VehicleType, str]]:
        """Types with a truck to spare come first, and diesels, which are quicker to try."""
        customer = self.scenario.customers[number]
        kinds = sorted(self.obstacles.owned, key=lambda k: (k.count <= self.used[k.id], k.electric))
        for kind in kinds:
            fits = access.may_serve(kind, customer) and load.fits_alone(kind, customer)
            if fits and not self.obstacles.direct.faults(kind, number):
                for depot in islice(self.obstacles.direct.depots(kind, number), _DEPOTS_TRIED):
                    yield kind, depot.id

    def _drive(self, trips: Trips, kind: VehicleType, depot: str) -> list[Fault]:
        """The rules that this day breaks, apart from the number of its trips."""
        pricer, self.quick_left = self.rounds.pricer, self.quick_left - 1
        detail = earliest(pricer, untimed(pricer, trips, kind.id, depot))
        rules = {fault.rule for fault in detail.faults} - {load.TRIPS}
        # The quick timing adds no charge, and may put a break where it makes a stop late.
        tight = bool(rules) and len(trips) == 1 and bool(detail.breaks)
        if (tight or rules in ({energy.RANGE}, {breaks.NO_BREAK})) and self.careful_left:
            self.careful_left -= 1
            detail = self.rounds.cheapest(trips, kind.id, depot)
        return [fault for fault in detail.faults if fault.rule != load.TRIPS]

    def _further_trip(self, customer: Customer) -> str:
        able = (
            detail
            for detail in self.routes
            if access.may_serve(detail.vehicle, customer, detail.route.start_depot)
            and load.fits_alone(detail.vehicle, customer)
        )
        for detail in islice(able, _ROUTES_TRIED if self.quick_left > 0 else 1):
            kind, trips, depot = detail.vehicle, detail.route.trips, detail.route.start_depot
            for after in range(len(trips), -1, -1):
                if not self._drive([*trips[:after], [customer.id], *trips[after:]], kind, depot):
                    which = "A second" if len(trips) == 1 else "A further"
                    if len(trips) < kind.max_trips:
                        return f"{which} trip by {kind.id} would also do: search for longer."
                    return (
                        f"{which} trip would also do: allow {kind.id} {len(trips) + 1} trips a "
                        f"day, at {figure(kind.reload_min)} min to reload."
                    )
        return ""

    def _fleet_full(self, customer: Customer, kind: VehicleType) -> Fault:
        own = [detail for detail in self.routes if detail.vehicle is kind]
        in_use = "the only one is" if kind.count == 1 else f"all {kind.count:,} are"
        why = self._no_room(customer, kind, own) or "the search found no gap for it"
        text = f"{kind.id} could serve it, but {in_use} in use, and {why}"
        if self.has_priorities:
            text += ". Where not all orders fit, their priorities decide"
        return Fault(fleet.FLEET_FULL, text, f"Add one {kind.id}.")

    def _no_room(self, customer: Customer, kind: VehicleType, own: list[RouteDetail]) -> str:
        for measure in (load.KG, *kind.capacity_units):
            loads = [load.at_both_ends(trip, measure) for detail in own for trip in detail.trips]
            for side, what in enumerate(("order", "pickup")):
                room = load.limit(kind, measure) - min(held[side] for held in loads)
                if (needed := load.amounts(customer, measure)[side]) > room + SLACK:
                    return (
                        f"the most room left on a trip is {figure(max(0.0, room))} "
                        f"{load.unit(measure)}, where the {what} takes {figure(needed)}"
                    )
        return ""
