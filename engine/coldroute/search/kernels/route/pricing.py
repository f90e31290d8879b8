"""The best score of one route: its timing and, for an electric truck, its charging."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.random_numbers import mix
from coldroute.search.kernels.route.charging import find_labels, take_cheapest_label
from coldroute.search.kernels.route.walk import lay_out, load_up, tally
from coldroute.search.kernels.worker import REMEMBERED_CHARGES, Memo, Worker

_FITS, _CHANGED, _FLAT = 0, 1, 2
_ROUNDS = 6
_MARGIN_KWH = 0.02  # a longer charge moves the waits, so ask for a little more
_WORTH_TRIMMING_KWH = 0.3
_LABELS_TRIED = 3


@kernel
def _balance(p: Problem, w: Worker, trim: bool) -> int:
    """Follow the battery along the timed trip, and fit each charge to what it must cover."""
    trip, stops = w.trips[0], w.stops
    level = usable = p.vehicles[trip.vehicle].usable_kwh
    verdict, charge, room = _FITS, NONE, 0.0
    for index in range(1, trip.last + 1):
        stop = stops[index]
        level -= stop.leg_kwh + stop.dwell_kwh
        level -= trip.drain_per_min * (stop.lag - stops[index - 1].lag)
        if stop.site >= p.rules.first_customer:
            continue
        if level < -EPS:
            if level + room < -EPS:
                return _FLAT
            more = min(room, _MARGIN_KWH - level)
            w.charges[charge].kwh += more
            level, verdict = level + more, _CHANGED
        if index < trip.last:
            charge += 1
            if level + w.charges[charge].kwh > usable + EPS:
                w.charges[charge].kwh, verdict = max(0.0, usable - level), _CHANGED
            level += w.charges[charge].kwh
            room = usable - level
    if trim and charge != NONE and min(level, w.charges[charge].kwh) > _WORTH_TRIMMING_KWH:
        w.charges[charge].kwh = max(0.0, w.charges[charge].kwh - 0.93 * level)
        return _CHANGED
    return verdict


@kernel
def _score_charges(p: Problem, w: Worker) -> float:
    """Time the trip around its charges. Waiting runs the fridge, so each may change the other."""
    trip = w.trips[0]
    for attempt in range(_ROUNDS):
        if not lay_out(p, w):
            break
        verdict = _balance(p, w, attempt == 0 and p.rules.timed)
        if verdict == _FITS:
            return tally(p, w)
        if verdict == _FLAT:
            if trip.most_wait_min == 0:
                break
            trip.most_wait_min = 0.0
    return math.inf


@kernel
def _keep_if_better(p: Problem, w: Worker, memo: Memo) -> None:
    trip, score = w.trips[0], _score_charges(p, w)
    if score < memo.score:
        memo.score, memo.charges, memo.most_wait_min = score, trip.charges, trip.most_wait_min
        for charge in range(trip.charges):
            w.best_charges[charge] = w.charges[charge]


@kernel
def _plan_charges(p: Problem, w: Worker, memo: Memo) -> None:
    """Find the best charges for a trip that, laid out with none, runs flat."""
    trip, truck = w.trips[0], p.vehicles[w.trips[0].vehicle]
    left_kwh = truck.usable_kwh - trip.energy
    waits_drain = trip.drain_per_min * (w.stops[trip.last].lag - w.stops[0].lag) > EPS
    memo.score, memo.charges = math.inf, 0
    for attempt in range(2 if len(p.chargers) > 0 and truck.max_charge_kw > 0 else 0):
        for _ in range(min(_LABELS_TRIED, find_labels(p, w, attempt == 0))):
            take_cheapest_label(w)
            trip.most_wait_min = HORIZON
            _keep_if_better(p, w, memo)
            if memo.score < math.inf:
                break
        trip.charges, trip.most_wait_min = 0, HORIZON
        if memo.score < math.inf or not waits_drain or not lay_out(p, w):
            break
    if left_kwh >= 0:  # waiting less may do instead
        trip.charges, trip.most_wait_min = 0, left_kwh / trip.drain_per_min
        _keep_if_better(p, w, memo)


@kernel
def _price_electric(p: Problem, w: Worker, bound: float) -> float:
    """Remembers charges, since a search meets the same routes again and again.

    Neither the answer nor the work counted may depend on what is remembered: threads differ in it.
    """
    trip, work = w.trips[0], w.state.work
    key = mix(mix(w.task.weights_key, trip.vehicle), trip.depot)
    for position in range(trip.count):
        key = mix(key, w.visits[position])
    slot = key & (len(w.memos) - 1)
    memo = w.memos[slot]
    if memo.key != key:
        if not lay_out(p, w):
            return math.inf
        floor = tally(p, w)
        waited_min = w.stops[trip.last].lag - w.stops[0].lag
        if (
            trip.energy + trip.drain_per_min * waited_min
            <= p.vehicles[trip.vehicle].usable_kwh + EPS
        ):
            return floor
        if floor >= bound:
            w.state.work = work + 60 * trip.count
            return math.inf
        memo.floor = floor
        _plan_charges(p, w, memo)
        memo.key = key if memo.charges <= REMEMBERED_CHARGES else 0
        for charge in range(min(memo.charges, REMEMBERED_CHARGES)):
            w.memo_charges[slot, charge] = w.best_charges[charge]
    w.state.work = work + (60 if memo.floor >= bound else 350) * trip.count
    if max(memo.floor, memo.score) >= bound:
        return math.inf
    trip.charges, trip.most_wait_min = memo.charges, memo.most_wait_min
    for charge in range(memo.charges):
        remembered = charge < REMEMBERED_CHARGES
        w.charges[charge] = w.memo_charges[slot, charge] if remembered else w.best_charges[charge]
    return tally(p, w) if lay_out(p, w) else math.inf


@kernel
def price(p: Problem, w: Worker, count: int, vehicle: int, depot: int, bound: float) -> float:
    """Score the first `count` of `w.visits` as a route, leaving its stops and figures in `w`.

    Infinite if the route breaks a rule; it may also be when the score cannot be below `bound`.
    """
    trip = w.trips[0]
    if p.rules.from_nearest and p.vehicles[vehicle].home == NONE:
        depot = p.sites[w.visits[0]].start_depot
    trip.count, trip.vehicle, trip.depot = count, vehicle, depot
    if not load_up(p, w):
        return math.inf
    if p.vehicles[vehicle].electric:
        return _price_electric(p, w, bound)
    return tally(p, w) if lay_out(p, w) else math.inf
