"""What to call a plan's trucks, and how its trips and breaks read, wherever they are shown."""

from collections.abc import Iterator, Sequence

from coldroute.evaluation.detail import BreakDetail, PlanDetail, RouteDetail
from coldroute.model.errors import InputError

_BREAK_PLACES = {
    "leg": "on the way to",
    "wait": "while waiting at",
    "charge": "while charging at",
    "work": "during work at",
}


def registrations(detail: PlanDetail) -> list[str]:
    """Each route's truck, in the order in which its type lists them; blank if it lists none."""
    free: dict[str, Iterator[str]] = {r.vehicle.id: iter(r.vehicle.names) for r in detail.routes}
    return [next(free[route.vehicle.id], "") for route in detail.routes]


def truck_names(detail: PlanDetail, own: Sequence[str] = ()) -> list[str]:
    """``Truck 1``, or ``10-BXA-1 (route 1)``. Today's trucks have their `own` names alone."""
    return list(own) or [
        f"{name} (route {number})" if name else f"Truck {number}"
        for number, name in enumerate(registrations(detail), 1)
    ]


def find_truck(detail: PlanDetail, wanted: str) -> int:
    """The index of the route with that registration, or else with that number."""
    names = [name.casefold() for name in registrations(detail)]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for known in (names, numbers):
        if (key := wanted.strip().casefold()) and key in known:
            return known.index(key)
    raise InputError(
        f"This plan has no truck {wanted}. Give a number from 1 to {len(names)}, or the "
        "registration of a truck that it uses."
    )


def break_place(route: RouteDetail, rest: BreakDetail) -> str:
    """``on the way to Bakery``."""
    return f"{_BREAK_PLACES[rest.during]} {route.stops[rest.stop].site.label}"
