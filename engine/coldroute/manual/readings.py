"""One truck's day in today's plan, with the type, depot and times that the file leaves open."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import itemgetter

from coldroute.evaluation import cost
from coldroute.evaluation.detail import RouteDetail
from coldroute.evaluation.earliest import untimed
from coldroute.evaluation.rules import access, breaks, energy, load
from coldroute.manual.routes import Rounds
from coldroute.manual.timing import GivenTimes
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import TodayTrip

_DEPOTS_TRIED = 4
_ENOUGH_TIMED, _MOST_TIMED = 2, 4  # readings of one day, if one keeps the rules and if none does

_Rank = tuple[bool, bool, float]


@dataclass(frozen=True)
class TruckDay:
    """The trips that one of today's trucks drives, in order. None of them is empty."""

    trips: tuple[TodayTrip, ...]

    @property
    def vehicle(self) -> str:
        return self.trips[0].vehicle

    @property
    def vehicle_type(self) -> str | None:
        return next((trip.vehicle_type for trip in self.trips if trip.vehicle_type), None)

    @property
    def depot(self) -> str | None:
        return next((trip.depot for trip in self.trips if trip.depot), None)

    @property
    def customers(self) -> list[list[str]]:
        return [[stop.customer for stop in trip.stops] for trip in self.trips]

    @property
    def given(self) -> GivenTimes:
        stops = (stop for trip in self.trips for stop in trip.stops)
        return GivenTimes(
            leaves={n: trip.depart for n, trip in enumerate(self.trips) if trip.depart is not None},
            starts={stop.customer: stop.start for stop in stops if stop.start is not None},
        )

    @property
    def is_timed(self) -> bool:
        return all(
            trip.depart is not None and all(stop.start is not None for stop in trip.stops)
            for trip in self.trips
        )

    def without(self, dropped: Collection[str]) -> "TruckDay":
        trips = (
            trip.replace(
                stops=[stop for stop in trip.stops if stop.customer not in dropped],
                vehicle_type=self.vehicle_type,
                depot=self.depot,
            )
            for trip in self.trips
        )
        return TruckDay(tuple(trip for trip in trips if trip.stops))


def truck_days(trips: Sequence[TodayTrip]) -> list[TruckDay]:
    """Where a vehicle's trips are numbered they make one day; any other trip is a day by itself."""
    numbered = {trip.vehicle for trip in trips if trip.trip is not None}
    days: dict[str | int, list[TodayTrip]] = {}
    for index, trip in enumerate(trips):
        if trip.stops:
            days.setdefault(trip.vehicle if trip.vehicle in numbered else index, []).append(trip)
    return [TruckDay(tuple(sorted(day, key=lambda t: t.trip or 0))) for day in days.values()]


def as_driven(rounds: Rounds, day: TruckDay) -> RouteDetail:
    """The cheapest reading of a day that keeps the rules, or else the cheapest of all.

    Only the most promising readings are timed, since that is the slow part.
    """

    def drafted(kind: VehicleType, depot: str) -> tuple[_Rank, RouteDetail]:
        draft = untimed(rounds.pricer, day.customers, kind.id, depot)
        return _best_case(rounds, draft), draft

    depots = {kind: _possible_depots(rounds, day, kind) for kind in _possible_types(rounds, day)}
    drafts = [drafted(kind, names[0]) for kind, names in depots.items()]
    kind = min(drafts, key=itemgetter(0))[1].vehicle
    drafts += (drafted(kind, name) for name in depots[kind][1:])
    timed: list[RouteDetail] = []
    for hope, draft in sorted(drafts, key=itemgetter(0))[:_MOST_TIMED]:
        if timed:
            best = min(map(_rank, timed))
            if best <= hope or (len(timed) >= _ENOUGH_TIMED and not best[1]):
                break
        timed.append(rounds.timed(draft, day.given))
    return min(timed, key=_rank)


def _rank(detail: RouteDetail) -> _Rank:
    """A leg with no road is priced at nothing, which must not win a depot its place."""
    return not all(stop.has_road for stop in detail.stops), bool(detail.faults), detail.cost


def _best_case(rounds: Rounds, draft: RouteDetail) -> _Rank:
    """No timing ranks better than this."""
    kind, network = draft.vehicle, rounds.network
    service_min = [stop.busy_min for stop in draft.visits]
    least_min = draft.driving_min + sum(stop.busy_min for stop in draft.stops)
    least_min += breaks.least_rest_min(kind, draft.driving_min, least_min)
    cooling = energy.cooling_shut(kind, least_min - sum(service_min))
    cooling += sum(energy.cooling_at_door(kind, minutes) for minutes in service_min)
    used = draft.traction_energy + cooling * min(trip.cooling_factor for trip in draft.trips)
    tariff, km = rounds.scenario.energy.of(kind.power), draft.distance_km
    least_cost = kind.fixed_cost + cost.running_cost(kind, tariff, km, least_min, used)
    at_any_time = any(access.faults(network, draft)) or any(load.faults(network, draft))
    return _rank(draft)[0], at_any_time, least_cost


def _possible_types(rounds: Rounds, day: TruckDay) -> list[VehicleType]:
    if day.vehicle_type:
        return [rounds.network.vehicle_types[day.vehicle_type]]
    listed = rounds.scenario.vehicle_types
    owned = [kind for kind in listed if kind.count] or list(listed)
    local = [kind for kind in owned if access.may_start(kind, day.depot)] or owned
    draft = untimed(rounds.pricer, day.customers, local[0].id, rounds.scenario.depots[0].id)
    peak = draft.peak_load_kg, draft.peak_load_units
    customers = [rounds.network.customers[name] for name in draft.route.customers]
    carry = [kind for kind in local if not any(load.overloads(kind, *peak))]
    fit = [kind for kind in carry if all(access.may_serve(kind, c) for c in customers)]
    largest_kg = max(kind.capacity_kg for kind in local)
    kinds = fit or carry or [kind for kind in local if kind.capacity_kg == largest_kg]
    return [kind for kind in kinds if not kind.electric] or kinds


def _possible_depots(rounds: Rounds, day: TruckDay, kind: VehicleType) -> list[str]:
    if home := day.depot or kind.depot:
        return [home]
    names = [name for trip in day.customers for name in trip]
    if supplying := {rounds.network.customers[name].depot for name in names} - {None}:
        return [depot.id for depot in rounds.scenario.depots if depot.id in supplying]
    first, last = (rounds.network.km_to_depots(names[end]) for end in (0, -1))
    back = rounds.scenario.rules.return_to == "origin"
    return sorted(first, key=lambda name: first[name] + (last[name] if back else 0))[:_DEPOTS_TRIED]
