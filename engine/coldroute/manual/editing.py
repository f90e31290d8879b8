"""A planner's own changes to a plan: moving one stop at a time."""

from dataclasses import dataclass

from coldroute.evaluation.detail import PlanDetail, RouteDetail
from coldroute.manual.routes import Rounds
from coldroute.model.errors import InputError
from coldroute.model.plan import Plan


@dataclass(frozen=True)
class SpareTruck:
    """A truck that the plan does not use yet."""

    vehicle_type: str
    depot: str


def spare_trucks(rounds: Rounds, plan: Plan) -> list[SpareTruck]:
    """Each type that has a truck left over, from each depot that it may start at."""
    used = [route.vehicle_type for route in plan.routes]
    return [
        SpareTruck(kind.id, depot.id)
        for kind in rounds.scenario.vehicle_types
        for depot in rounds.scenario.depots
        if used.count(kind.id) < kind.count and kind.depot in (None, depot.id)
    ]


def move_stop(
    rounds: Rounds,
    plan: Plan,
    customer: str,
    truck: int | SpareTruck,
    position: int | None = None,
    *,
    origin: Plan | None = None,
) -> PlanDetail:
    """The plan with `customer` on `truck` (an index into its routes), after `position` others.

    With no position, it goes where the truck breaks the fewest rules and then costs least.
    The routes that change are timed and charged again, and the rest stay as they are. The move is
    made even if it breaks a rule: the outcome's `faults` say which. An emptied truck stays home.
    `origin` is the plan before any edit: its service is the aim, so that one bad move does not
    lower the aim of the next, and a route of its own comes back as it was.
    """
    if customer not in rounds.network.customers:
        raise InputError(f"There is no customer {customer}. Choose one of the plan's stops.")
    orders = [[name for name in route.customers if name != customer] for route in plan.routes]
    trucks = [(route.vehicle_type, route.start_depot) for route in plan.routes]
    if isinstance(truck, SpareTruck):
        orders.append([])
        trucks.append((truck.vehicle_type, truck.depot))
        truck = len(orders) - 1
    if not 0 <= truck < len(orders):
        raise InputError(f"There is no truck {truck + 1}. Choose one from 1 to {len(orders)}.")
    if position is None:
        position = _best_position(rounds, orders[truck], customer, *trucks[truck])
    if not 0 <= position <= len(orders[truck]):
        raise InputError(
            f"Truck {truck + 1} has no position {position + 1}. "
            f"Choose one from 1 to {len(orders[truck]) + 1}."
        )
    orders[truck].insert(position, customer)

    before = {
        visit.site.id: visit.satisfaction or 0.0
        for route in (origin or plan).routes
        for visit in rounds.pricer.route(route).visits
    }
    known = (*(origin or plan).routes, *plan.routes)
    unchanged = {(r.customers, r.vehicle_type, r.start_depot): r for r in known}
    routes = [
        unchanged.get((tuple(order), *kind_and_depot))
        or _as_satisfying(rounds, rounds.cheapest(order, *kind_and_depot), before).route
        for order, kind_and_depot in zip(orders, trucks, strict=True)
        if order
    ]
    return rounds.pricer.plan(routes, (u for u in plan.unserved if u.customer != customer))


def _best_position(
    rounds: Rounds, order: list[str], customer: str, vehicle_type: str, depot: str
) -> int:
    def rank(position: int) -> tuple[int, float]:
        tried = [*order[:position], customer, *order[position:]]
        route = rounds.cheapest(tried, vehicle_type, depot)
        return len(route.faults), route.cost

    return min(range(len(order) + 1), key=rank)


def _as_satisfying(rounds: Rounds, cheapest: RouteDetail, before: dict[str, float]) -> RouteDetail:
    """The cheapest timing that satisfies these customers as well as before, or the nearest.

    Timing for cost alone would quietly turn a service-first route into a cost-first one.
    """
    wanted = sum(rounds.shares[name] * before.get(name, 0.0) for name in cheapest.route.customers)
    return min(
        rounds.for_service(cheapest),
        key=lambda timed: (round(max(0.0, wanted - timed.satisfaction), 6), timed.cost),
    )
