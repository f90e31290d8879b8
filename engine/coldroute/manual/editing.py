"""A planner's own changes to a plan: moving one stop at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

from coldroute.evaluation.detail import PlanDetail, RouteDetail
from coldroute.evaluation.rules import access
from coldroute.manual.routes import Rounds
from coldroute.model.errors import InputError
from coldroute.model.plan import Plan


@dataclass(frozen=True)
class SpareTruck:
    """A truck that the plan does not use yet."""

    vehicle_type: str
    depot: str


@dataclass(frozen=True)
class NewTrip:
    """A trip of its own, after so many of the truck's other trips, or else where it fits best."""

    after: int | None = None


Day = tuple[tuple[str, ...], ...]  # a truck's customers, trip by trip


def spare_trucks(rounds: Rounds, plan: Plan) -> list[SpareTruck]:
    """Each type that has a truck left over, from each depot that it may start at."""
    used = [route.vehicle_type for route in plan.routes]
    return [
        SpareTruck(kind.id, depot.id)
        for kind in rounds.scenario.vehicle_types
        for depot in rounds.scenario.depots
        if used.count(kind.id) < kind.count and access.may_start(kind, depot.id)
    ]


def move_stop(
    rounds: Rounds,
    plan: Plan,
    customer: str,
    truck: int | SpareTruck,
    position: int | None = None,
    *,
    trip: int | NewTrip | None = None,
    origin: Plan | None = None,
) -> PlanDetail:
    """The plan with `customer` on `truck` (an index into its routes), after `position` others.

    With a `trip` (from 0, as the route has them now) the position counts within it. Without one it
    counts through the day, and the stop joins the trip of the customer before it. With no
    position, it goes where the truck breaks the fewest rules and then costs least.
    The routes that change are timed and charged again, and the rest stay as they are. The move is
    made even if it breaks a rule: the outcome's `faults` say which. An emptied trip is dropped.
    `origin` is the plan before any edit: its service is the aim, so that one bad move does not
    lower the aim of the next, and a route of its own comes back as it was.
    """
    if customer not in rounds.network.customers:
        raise InputError(f"There is no customer {customer}. Choose one of the plan's stops.")
    orders: list[Day] = [
        tuple(tuple(name for name in names if name != customer) for names in route.trips)
        for route in plan.routes
    ]
    trucks = [(route.vehicle_type, route.start_depot) for route in plan.routes]
    if isinstance(truck, SpareTruck):
        orders.append(((),))
        trucks.append((truck.vehicle_type, truck.depot))
        truck = len(orders) - 1
    if not 0 <= truck < len(orders):
        raise InputError(f"There is no truck {truck + 1}. Choose one from 1 to {len(orders)}.")
    places = list(map(_unemptied, _places(orders[truck], customer, trip, position)))

    def rank(day: Day) -> tuple[int, float]:
        route = rounds.cheapest(day, *trucks[truck])
        return len(route.faults), route.cost

    orders[truck] = places[0] if len(places) == 1 else min(places, key=rank)
    before = {
        visit.site.id: visit.satisfaction or 0.0
        for route in (origin or plan).routes
        for visit in rounds.pricer.route(route).visits
    }
    known = (*(origin or plan).routes, *plan.routes)
    unchanged = {(r.trips, r.vehicle_type, r.start_depot): r for r in known}
    routes = [
        unchanged.get((order, *kind_and_depot))
        or _as_satisfying(rounds, rounds.cheapest(order, *kind_and_depot), before).route
        for order, kind_and_depot in zip(map(_unemptied, orders), trucks, strict=True)
        if order
    ]
    return rounds.pricer.plan(routes, (u for u in plan.unserved if u.customer != customer))


def _places(
    day: Day, customer: str, trip: int | NewTrip | None, position: int | None
) -> Iterator[Day]:
    """The truck's day with the customer at each place that was asked for."""
    if isinstance(trip, NewTrip):
        for after in _chosen("place for a trip", trip.after, len(day) + 1):
            yield (*day[:after], (customer,), *day[after:])
        return
    slots = [(n, at) for n in _chosen("trip", trip, len(day)) for at in range(len(day[n]) + 1)]
    if trip is None and position is not None:
        slots = [slots[0], *((n, at) for n, at in slots if at)]
    for index in _chosen("position", position, len(slots)):
        n, at = slots[index]
        yield (*day[:n], (*day[n][:at], customer, *day[n][at:]), *day[n + 1 :])


def _chosen(what: str, index: int | None, count: int) -> range:
    if index is None:
        return range(count)
    if not 0 <= index < count:
        raise InputError(f"That truck has no {what} {index + 1}. Choose one from 1 to {count}.")
    return range(index, index + 1)


def _unemptied(day: Day) -> Day:
    return tuple(filter(None, day))


def _as_satisfying(rounds: Rounds, cheapest: RouteDetail, before: dict[str, float]) -> RouteDetail:
    """The cheapest timing that satisfies these customers as well as before, or the nearest.

    Timing for cost alone would quietly turn a service-first route into a cost-first one.
    """
    wanted = sum(rounds.shares[name] * before.get(name, 0.0) for name in cheapest.route.customers)
    return min(
        rounds.for_service(cheapest),
        key=lambda timed: (round(max(0.0, wanted - timed.satisfaction), 6), timed.cost),
    )
