"""Charging at the depots: what a day's trucks need, and the least grid power that gives it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.fleet_case import Spell
from coldroute.model.record import LARGEST_FIGURE
from coldroute.model.sites import Depot

_NEGLIGIBLE = 1e-7
_NOTICEABLE_KW = 0.01
_NIGHT_WEIGHT = 1e-3  # keeps the night's load level even when charging by day sets the peak

Floats = NDArray[np.float64]


class Draw(NamedTuple):
    """Power taken from a depot's grid between two times."""

    start: float
    end: float
    kw: float


@dataclass(frozen=True)
class Night:
    """An electric truck between its return and its departure the next day."""

    route: int
    vehicle_type: str
    depot: str
    back: float
    leaves: float
    grid_kwh: float  # what its battery lacks, and the loss on top
    own_kw: float

    @property
    def least_kw(self) -> float:
        """The weakest charger that fills it in time; infinite if none can."""
        hours = (self.leaves - self.back) / 60
        kw = self.grid_kwh / hours if hours > 0 else math.inf
        return kw if kw <= self.own_kw else math.inf


@dataclass(frozen=True)
class Needs:
    """All the charging of one plan. `by_day` is, for each depot, that done during routes."""

    nights: tuple[Night, ...]
    by_day: dict[str, tuple[Draw, ...]]


@dataclass(frozen=True)
class Schedule:
    """A night's charging on chargers of these sizes. It holds for stronger ones too."""

    charger_kw: dict[str, float]
    spells: tuple[Spell, ...]
    peak_kw: dict[str, float]


def needs_of(detail: PlanDetail, efficiency: float) -> Needs:
    nights: list[Night] = []
    by_day: dict[str, tuple[Draw, ...]] = {}
    for number, driven in enumerate(detail.routes):
        truck, route, back = driven.vehicle, driven.route, driven.stops[-1]
        if not truck.electric:
            continue
        own_kw = LARGEST_FIGURE if truck.max_charge_kw is None else truck.max_charge_kw
        kwh = ((truck.battery_kwh or 0.0) - (back.battery_kwh or 0.0)) / efficiency
        if kwh > _NEGLIGIBLE:
            leaves = route.depart + MINUTES_PER_DAY
            nights.append(
                Night(number, truck.id, route.end_depot, back.arrival, leaves, kwh, own_kw)
            )
        for stop in driven.stops:
            if stop.charge_kwh > 0 and isinstance(depot := stop.site, Depot):
                kw, start = min(depot.charge_kw, own_kw), stop.start + depot.setup_min
                draw = Draw(start, start + stop.charge_kwh / kw * 60, kw)
                by_day[depot.id] = (*by_day.get(depot.id, ()), draw)
    return Needs(tuple(nights), by_day)


def load_curve(draws: Sequence[Draw]) -> tuple[Floats, Floats]:
    """The times of the clock at which the load changes, from 0 to 1440, and the kW in between."""
    edges = _edges([time for draw in draws for time in draw[:2]])
    return edges, _load(draws, edges)


def peak_load(draws: Sequence[Draw]) -> float:
    """Spells that meet may overlap by a rounding error, which is no peak."""
    edges, kw = load_curve(draws)
    return float(kw[np.diff(edges) > _NEGLIGIBLE].max())


def most_at_once(draws: Sequence[Draw]) -> int:
    return round(peak_load([draw._replace(kw=1.0) for draw in draws]))


def least_power(needs: Needs, charger_kw: Mapping[str, float]) -> Schedule:
    """The night charging with the lowest peak at each depot. Every charger must suffice."""
    spells: list[Spell] = []
    peak_kw = {}
    for depot in sorted({night.depot for night in needs.nights} | set(needs.by_day)):
        nights = [night for night in needs.nights if night.depot == depot]
        draws = needs.by_day.get(depot, ())
        times = [time for night in nights for time in (night.back, night.leaves)]
        edges = _edges([*times, *(time for draw in draws for time in draw[:2])])
        day_kw = _load(draws, edges)
        night_kw = _level(nights, charger_kw, edges, day_kw)
        peak_kw[depot] = float((day_kw + night_kw.sum(axis=0))[np.diff(edges) > _NEGLIGIBLE].max())
        for night, kw in zip(nights, night_kw, strict=True):
            spells += _spells(night, edges, kw)
    return Schedule(dict(charger_kw), tuple(spells), peak_kw)


def schedules(
    needs: Needs, least_kw: Mapping[str, float], sizes_kw: Sequence[float]
) -> tuple[Schedule, ...]:
    """On the least chargers, and then on stronger ones for as long as they lower a peak."""
    found = [least_power(needs, least_kw)]
    for size_kw in sorted(kw for kw in sizes_kw if kw > min(least_kw.values(), default=math.inf)):
        stronger = least_power(needs, {name: max(kw, size_kw) for name, kw in least_kw.items()})
        if sum(stronger.peak_kw.values()) > sum(found[-1].peak_kw.values()) - _NOTICEABLE_KW:
            break
        found.append(stronger)
    return tuple(found)


def _edges(times: Sequence[float]) -> Floats:
    return np.unique([0.0, MINUTES_PER_DAY, *(time % MINUTES_PER_DAY for time in times)])


def _covers(start: float, end: float, edges: Floats) -> NDArray[np.bool_]:
    """Which stretches of the clock lie between two times, on a day that repeats."""
    return ((edges[:-1] + edges[1:]) / 2 - start) % MINUTES_PER_DAY < end - start


def _load(draws: Sequence[Draw], edges: Floats) -> Floats:
    load = np.zeros(len(edges) - 1)
    for start, end, kw in draws:
        load[_covers(start, end, edges)] += kw
    return load


def _level(
    nights: Sequence[Night], charger_kw: Mapping[str, float], edges: Floats, day_kw: Floats
) -> Floats:
    """Each truck's kW in each stretch, by a linear program. Its last two variables are the
    peaks: of the night's charging alone, and of all charging."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import coo_array

    power = np.zeros((len(nights), len(day_kw)))
    if not nights:
        return power
    truck, stretch = np.nonzero([_covers(night.back, night.leaves, edges) for night in nights])
    size, trucks, stretches = len(truck), len(nights), np.arange(len(day_kw))
    own, ones = np.arange(size), np.ones(size)
    alone, together = trucks, trucks + len(stretches)  # the first row of each peak's limits
    rows = (truck, alone + stretch, together + stretch, alone + stretches, together + stretches)
    columns = (own, own, own, np.full_like(stretches, size), np.full_like(stretches, size + 1))
    values = (np.diff(edges)[stretch] / 60, ones, ones, -np.ones(2 * len(stretches)))
    matrix = coo_array((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))))
    kwh = [night.grid_kwh for night in nights]
    lowest = np.concatenate((kwh, np.full(2 * len(stretches), -np.inf)))
    highest = np.concatenate((kwh, np.zeros(len(stretches)), -day_kw))
    most_kw = np.array([min(charger_kw[night.vehicle_type], night.own_kw) for night in nights])
    found = milp(
        np.concatenate((np.zeros(size), [_NIGHT_WEIGHT, 1.0])),
        constraints=LinearConstraint(matrix, lowest, highest),
        bounds=(0, np.concatenate((most_kw[truck] + _NEGLIGIBLE, [np.inf, np.inf]))),
    )
    if not found.success:
        raise ValueError(f"a charger is too weak for its truck: {found.message}")
    power[truck, stretch] = found.x[:size].clip(0)
    return power


def _spells(night: Night, edges: Floats, kw: Floats) -> list[Spell]:
    lengths = np.diff(edges)
    starts = night.back + (edges[:-1] + lengths / 2 - night.back) % MINUTES_PER_DAY - lengths / 2
    spells: list[Spell] = []
    for start, length, power in sorted(zip(starts, lengths, kw, strict=True)):
        if power <= _NEGLIGIBLE or length <= _NEGLIGIBLE:
            continue
        end = start + length
        if spells and max(start - spells[-1].end, abs(power - spells[-1].kw)) <= _NEGLIGIBLE:
            start = spells.pop().start
        spells.append(Spell(route=night.route, start=start, end=end, kw=power))
    return spells
