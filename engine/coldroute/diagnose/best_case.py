"""The best that a truck could do for one customer, put to the rules.

No plan does better than these figures, so a rule that they break is broken by every plan.
"""

import math
from collections.abc import Iterator
from functools import cache

from coldroute.diagnose.reach import Leg, Reach
from coldroute.evaluation.detail import Fault
from coldroute.evaluation.rules import aboard, access, breaks, energy, shift, time
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Depot

Depots = frozenset[int]


class BestCase:
    def __init__(self, scenario: Scenario, *, shortcuts: bool) -> None:
        self.scenario, self.reach = scenario, Reach(scenario, shortcuts=shortcuts)
        self._everywhere = frozenset(range(len(scenario.depots)))
        self._by_hours = cache(self._extreme_depots)
        self._homes = cache(self._depots_for)
        self._chargers = cache(lambda kind: energy.best_charger(kind, self.reach.bases))

    def depots(self, kind: VehicleType, number: int) -> Iterator[Depot]:
        """Those from which a truck might serve the customer, the nearest first."""
        starts, site = self._starts(kind, number), len(self.reach.bases) + number
        for depot in self.reach.nearest_first(starts, site):
            if not self._faults(kind, number, frozenset([depot]), starts):
                yield self.scenario.depots[depot]

    def faults(self, kind: VehicleType, number: int) -> list[Fault]:
        """What roads, times and range hold against a truck that is admitted."""
        starts, site = self._starts(kind, number), len(self.reach.bases) + number
        # The best of all depots at once usually settles it, however many there are.
        if (found := self._faults(kind, number, starts, starts)) or len(starts) == 1:
            return found
        tried = []
        for depot in self.reach.nearest_first(starts, site):
            if not (found := self._faults(kind, number, frozenset([depot]), starts)):
                return []
            tried.append(found)
        return min(tried, key=how_far_off)

    def _starts(self, kind: VehicleType, number: int) -> Depots:
        return self._homes(kind.depot or self.scenario.customers[number].depot)

    def _depots_for(self, home: str | None) -> Depots:
        return frozenset(n for n, d in enumerate(self.scenario.depots) if home in (None, d.id))

    def _extreme_depots(self, numbers: Depots) -> tuple[Depot, Depot, Depot]:
        """The first to open, the last to open and the last to close."""
        depots = [self.scenario.depots[number] for number in sorted(numbers)]
        opening = sorted(depots, key=lambda depot: depot.hours[0])
        return opening[0], opening[-1], max(depots, key=lambda depot: depot.hours[1])

    def _ends(self, starts: Depots) -> Depots:
        """A round with other stops may have any depot as its nearest."""
        return starts if self.scenario.rules.return_to == "origin" else self._everywhere

    def _faults(self, kind: VehicleType, number: int, starts: Depots, among: Depots) -> list[Fault]:
        reach, site, ends = self.reach, len(self.reach.bases) + number, self._ends(starts)
        trip = _Trip(self.scenario, kind, number)
        out, back = reach.leg(starts, "out", site), reach.leg(ends, "back", site)
        if math.isinf(out.km + back.km):
            cut_off = trip.customer if math.isinf(out.km) else self._by_hours(ends)[0]
            return [access.no_road(cut_off)]
        flat = list(energy.out_of_range(kind, trip.kwh(out, back))) if kind.electric else []
        if flat:
            last = reach.leg(reach.chargers_in_reach(kind, among, "out"), "out", site)
            onward = reach.chargers_in_reach(kind, self._ends(among), "back")
            flat = list(energy.out_of_range(kind, trip.kwh(last, reach.leg(onward, "back", site))))
            trip.charger = None if flat else self._chargers(kind)
        first, last_to_open, _ = self._by_hours(starts)
        return [*trip.times(out, back, first, last_to_open, self._by_hours(ends)[2]), *flat]


def how_far_off(faults: list[Fault]) -> tuple[bool, int, float]:
    return faults[0].rule == access.NO_ROAD, len(faults), sum(fault.excess for fault in faults)


class _Trip:
    """Out to one customer and back. `charger` is the best there is, if the truck needs one."""

    def __init__(self, scenario: Scenario, kind: VehicleType, number: int) -> None:
        self.scenario, self.kind, self.customer = scenario, kind, scenario.customers[number]
        self.charger: energy.BestCharger | None = None

    def kwh(self, out: Leg | None, back: Leg | None) -> float:
        kind, customer = self.kind, self.customer
        traction = 0.0
        cooling = energy.cooling_at_door(kind, customer.service_min) if out and back else 0.0
        for leg, load_kg in ((out, customer.demand_kg), (back, customer.pickup_kg)):
            if leg:
                traction += leg.km * energy.least_traction_per_km(kind, load_kg)
                cooling += energy.cooling_shut(kind, leg.driving_min)
        return traction + cooling * self.scenario.product_of(customer).cooling_factor

    def _least_min(self, out: Leg | None, back: Leg | None) -> float:
        """For one leg, or for both with the service. A break may hide in a charge."""
        legs = [leg for leg in (out, back) if leg]
        work_min = sum(leg.minutes for leg in legs) + self.customer.service_min * (len(legs) - 1)
        rest_min = breaks.least_rest_min(self.kind, sum(leg.driving_min for leg in legs), work_min)
        if self.charger is None:
            return work_min + rest_min
        return work_min + max(rest_min, self.charger.least_min(self.kwh(out, back)))

    def times(
        self, out: Leg, back: Leg, first: Depot, last_to_open: Depot, end: Depot
    ) -> list[Fault]:
        scenario, kind, customer = self.scenario, self.kind, self.customer
        out_min, back_min = self._least_min(out, None), self._least_min(None, back)
        busy_min = self._least_min(out, back)
        leaves = max(time.working_hours(kind, first)[0], customer.ready or 0.0)
        day_starts_by = time.latest_departure(scenario, kind, last_to_open)
        trip_leaves_by = day_starts_by if kind.max_trips == 1 else math.inf

        def after(start: float) -> list[Fault]:
            home = max(leaves + busy_min, start + customer.service_min + back_min)
            shift_min = max(busy_min, home - day_starts_by)
            aboard_min = max(out_min, start - trip_leaves_by)
            return [
                *time.outside_window(scenario, customer, start),
                *time.not_ready(customer, trip_leaves_by),
                *aboard.too_long(scenario, customer, aboard_min, back_min),
                *time.late_return(kind, end, home),
                *shift.overruns(kind, shift_min, out.driving_min + back.driving_min),
                *breaks.overdue(kind, start, start + customer.service_min, 0.0),
            ]

        start = max(leaves + out_min, time.acceptable(scenario, customer)[0])
        found, reopens = after(start), time.next_open(customer, start)
        if reopens > start and (found or after(reopens)):
            found += time.while_closed(customer, start)
        return found
