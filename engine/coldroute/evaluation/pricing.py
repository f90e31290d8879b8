"""The plain evaluator: prices any plan, feasible or not, and lists the rules that it breaks."""

from collections import Counter
from collections.abc import Iterable

from coldroute.evaluation.detail import PlanDetail, RouteDetail
from coldroute.evaluation.route import price_route
from coldroute.evaluation.rules import fleet
from coldroute.model.network import Network
from coldroute.model.plan import Plan, Route, Unserved
from coldroute.model.scenario import Scenario


class Pricer:
    """Prices plans under one scenario. It remembers routes, which a front's plans often share."""

    def __init__(self, scenario: Scenario) -> None:
        self.network = Network(scenario)
        shares = scenario.satisfaction_shares()
        self.shares = dict(zip(self.network.customers, shares, strict=True))
        self._priced: dict[Route, RouteDetail] = {}

    def route(self, route: Route) -> RouteDetail:
        detail = self._priced.get(route)
        if detail is None:
            detail = self._priced[route] = price_route(self.network, self.shares, route)
        return detail

    def plan(self, routes: Iterable[Route], unserved: Iterable[Unserved] = ()) -> PlanDetail:
        details, left_out = tuple(map(self.route, routes)), tuple(unserved)
        faults = [
            fault._replace(truck=str(number))
            for number, detail in enumerate(details, 1)
            for fault in detail.faults
        ]
        listed = Counter(name for detail in details for name in detail.route.customers)
        listed.update(entry.customer for entry in left_out)
        faults += fleet.not_once(self.network, listed, self.network.customers)
        faults += fleet.too_many_trucks(self.network, (detail.vehicle.id for detail in details))
        return PlanDetail(details, left_out, tuple(faults))


def price_plan(scenario: Scenario, plan: Plan) -> PlanDetail:
    """A plan's figures, stop by stop. To price many plans, keep one `Pricer`."""
    return Pricer(scenario).plan(plan.routes, plan.unserved)
