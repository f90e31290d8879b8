"""Timing and charging one given route as cheaply as can be."""

from collections.abc import Collection, Sequence

from coldroute.model.plan import Route
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiling import warm_up
from coldroute.search.runtime.encoding import FULL_PATIENCE, encode
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import ThreadPool
from coldroute.search.runtime.tours import trips_tour

_CHEAPEST_THEN_ON_TIME = (1.0, 1e-3, 0.0)
_OTHER_AIMS = (1.0, 1e-3, 10.0), (1.0, 1e3, 0.0), (1.0, 1e2, 1.0)  # least energy, on time, between


class Scheduler:
    def __init__(self, scenario: Scenario) -> None:
        warm_up()
        problem = encode(scenario)
        problem.rules.from_nearest = False  # the caller names the depot
        problem.rules.patience = FULL_PATIENCE
        self._translator = Translator(scenario, ThreadPool(problem, threads=1))
        self._vehicles = [kind.id for kind in scenario.vehicle_types]

    def schedule(
        self,
        customers: Sequence[str],
        vehicle_type: str,
        depot: str,
        reload_before: Collection[str] = (),
    ) -> Route | None:
        """The route that visits these customers in this order, or None if no timing is feasible.

        `reload_before` names the first customer of each later trip. Charges and breaks are chosen.
        """
        network = self._translator.network
        numbers = [network.customer_number[name] for name in customers]
        home = network.vehicle_types[vehicle_type].depot
        if not numbers or len(set(numbers)) < len(numbers) or home not in (None, depot):
            return None
        trips: list[list[int]] = [[]]
        for name, number in zip(customers, numbers, strict=True):
            if name in reload_before and trips[-1]:
                trips.append([])
            trips[-1].append(number)
        if len(trips) > network.vehicle_types[vehicle_type].max_trips:
            return None
        tour = trips_tour(trips, self._vehicles.index(vehicle_type), network.charger_number[depot])
        plan = self._translator.plan(tour, _CHEAPEST_THEN_ON_TIME, 1.0)
        charges = plan is None or any(stop.kind == "charge" for stop in plan.routes[0].stops)
        if charges and network.vehicle_types[vehicle_type].electric:
            # The choice of chargers is not exact: other aims may find a cheaper way, or any way.
            others = (self._translator.plan(tour, aim, 1.0) for aim in _OTHER_AIMS)
            plan = min(filter(None, (plan, *others)), key=lambda one: one.cost, default=None)
        return plan.routes[0] if plan else None
