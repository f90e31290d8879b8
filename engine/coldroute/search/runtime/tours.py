"""Tours: plans stored as one array of calls, route after route, without their times."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.search.jit.bundle import blank
from coldroute.search.kernels.worker import FOLLOWS, LOOSE, Call

Tour = NDArray[Any]


def route_tour(customers: Sequence[int] | NDArray[Any], vehicle: int, depot: int) -> Tour:
    tour = blank(Call, len(customers))
    tour["customer"], tour["vehicle"], tour["depot"] = customers, FOLLOWS, depot
    tour["vehicle"][:1] = vehicle
    return tour


def trips_tour(trips: Sequence[Sequence[int]], vehicle: int, depot: int) -> Tour:
    """One route, which reloads between its trips."""
    tour = route_tour([customer for trip in trips for customer in trip], vehicle, depot)
    if len(trips) > 1:
        tour["reloads"][np.cumsum([len(trip) for trip in trips[:-1]])] = 1
    return tour


def loose_tour(customers: Sequence[int] | NDArray[Any]) -> Tour:
    """Customers on no route, to be placed in this order."""
    return loosened(route_tour(customers, LOOSE, 0))


def loosened(tour: Tour) -> Tour:
    loose = tour.copy()
    loose["vehicle"] = LOOSE
    return loose


def copied(tour: Tour) -> Tour:
    return np.frombuffer(bytearray(tour.tobytes()), tour.dtype)


def put(rows: Any, tours: Sequence[Tour]) -> None:
    """Copy tours of one length to the first rows of a worker's table."""
    if tours:
        given = np.frombuffer(b"".join(tour.tobytes() for tour in tours), np.int32)
        given = given.reshape(len(tours), -1)
        rows.view(np.int32)[: len(tours), : given.shape[1]] = given


def joined(parts: Iterable[Tour]) -> Tour:
    # As plain integers, since NumPy copies records slowly.
    return np.concatenate([part.view(np.int32) for part in parts]).view(blank(Call).dtype)


def placed(tour: Tour) -> Tour:
    return tour[tour["vehicle"] != LOOSE]


def left_out(tour: Tour) -> NDArray[np.int32]:
    return tour["customer"][tour["vehicle"] == LOOSE]


def vehicles_of(tour: Tour) -> NDArray[np.int32]:
    """Each route's vehicle type."""
    return tour["vehicle"][tour["vehicle"] >= 0]


def route_starts(tour: Tour) -> NDArray[np.intp]:
    return np.flatnonzero(tour["vehicle"] >= 0)


def route_numbers(tour: Tour) -> NDArray[np.intp]:
    """Each call's route, from 0, in a tour with nobody loose."""
    return np.cumsum(tour["vehicle"] >= 0) - 1


def trucks_of(tour: Tour, types: int) -> NDArray[np.intp]:
    """How many of each type it uses."""
    return np.bincount(vehicles_of(tour), minlength=types)


def routes_of(tour: Tour) -> list[Tour]:
    routed = placed(tour)
    return np.split(routed, route_starts(routed))[1:]


def taken_out(tour: Tour, customers: NDArray[Any]) -> Tour:
    """A tour that serves everyone, with these customers loose in the order given."""
    calls, route = tour.copy(), route_numbers(tour)
    calls["vehicle"] = vehicles_of(tour)[route]
    calls["depot"] = tour["depot"][tour["vehicle"] >= 0][route]
    stays = ~np.isin(tour["customer"], customers)
    trip = np.cumsum(tour["reloads"])[stays]
    calls, route = calls[stays], route[stays]
    calls["reloads"][1:] = (trip[1:] != trip[:-1]) & (route[1:] == route[:-1])
    calls["vehicle"][1:][route[1:] == route[:-1]] = FOLLOWS
    return joined((calls, loose_tour(customers)))
