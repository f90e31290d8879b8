"""The best score of one route: its timing and, for an electric truck, its charging."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import REMEMBERED_CHARGES, Memo
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.random_numbers import mix
from coldroute.search.kernels.route.charging import find_labels, take_cheapest_label
from coldroute.search.kernels.route.layout import load_up
from coldroute.search.kernels.route.schedule import schedule
from coldroute.search.kernels.route.tally import tally
from coldroute.search.kernels.rules import access, energy
from coldroute.search.kernels.rules.faults import ENERGY, TOO_DEAR, refuse
from coldroute.search.kernels.worker import Worker

_ROUNDS = 6
_LABELS_TRIED = 3
_MISSED_ONE_IN = 3  # of the routes that need charges, those that the memos do not hold


@kernel
def _score(p: Problem, w: Worker) -> float:
    return tally(p, w) if schedule(p, w) else math.inf


@kernel
def _score_charges(p: Problem, w: Worker) -> float:
    """Time the draft around its charges. Waiting runs the fridge, so each may change the other."""
    draft = w.drafts[0]
    for attempt in range(_ROUNDS):
        if not schedule(p, w):
            break
        verdict = energy.balance(p, w, attempt == 0 and p.rules.timed)
        if verdict == energy.FITS:
            return tally(p, w)
        if verdict == energy.FLAT:
            if draft.most_wait_min == 0:
                break
            draft.most_wait_min = 0.0
    return math.inf


@kernel
def _keep_if_better(p: Problem, w: Worker, memo: Memo) -> None:
    draft, score = w.drafts[0], _score_charges(p, w)
    if score < memo.score:
        memo.score, memo.charges, memo.most_wait_min = score, draft.charges, draft.most_wait_min
        for charge in range(draft.charges):
            w.best_charges[charge] = w.charges[charge]


@kernel
def _plan_charges(p: Problem, w: Worker, memo: Memo) -> None:
    """Find the best charges for a draft that, timed with none, runs flat."""
    draft, truck = w.drafts[0], p.vehicles[w.drafts[0].vehicle]
    left_kwh, waits_drain = truck.usable_kwh - draft.energy, draft.drawn_kwh > draft.energy + EPS
    memo.score, memo.charges = math.inf, 0
    for attempt in range(2 if len(p.chargers) > 0 and truck.max_charge_kw > 0 else 0):
        for _ in range(min(_LABELS_TRIED, find_labels(p, w, attempt == 0))):
            take_cheapest_label(w)
            draft.most_wait_min = HORIZON
            _keep_if_better(p, w, memo)
            if memo.score < math.inf:
                break
        draft.charges, draft.most_wait_min = 0, HORIZON
        if memo.score < math.inf or not waits_drain:
            break
    if left_kwh >= 0:  # waiting less may do instead
        drain_per_min = draft.cooling_factor * truck.cooling_closed_per_min
        draft.charges, draft.most_wait_min = 0, left_kwh / drain_per_min
        _keep_if_better(p, w, memo)


@kernel
def _price_electric(p: Problem, w: Worker, bound: float) -> float:
    """Remembers charges, since a search meets the same routes again and again.

    Neither the answer nor the work counted may depend on what is remembered: threads differ in it.
    """
    draft, work = w.drafts[0], w.state.work
    key = mix(mix(w.task.weights_key, draft.vehicle), draft.depot)
    for position in range(draft.count):
        key = mix(key, w.visits[position])
    slot = key & (len(w.memos) - 1)
    memo = w.memos[slot]
    if memo.key != key:
        floor = _score(p, w)
        if floor == math.inf or draft.drawn_kwh <= p.vehicles[draft.vehicle].usable_kwh + EPS:
            return floor
        if floor >= bound:
            w.state.work = work + 70 * draft.count
            refuse(w, TOO_DEAR, NONE)
            return math.inf
        memo.floor = floor
        _plan_charges(p, w, memo)
        memo.key, memo.work = key if memo.charges <= REMEMBERED_CHARGES else 0, w.state.work - work
        for charge in range(min(memo.charges, REMEMBERED_CHARGES)):
            w.memo_charges[slot, charge] = w.best_charges[charge]
    planning = memo.work // (_MISSED_ONE_IN if memo.key == key else 1)
    w.state.work = work + (70 * draft.count if memo.floor >= bound else planning)
    if max(memo.floor, memo.score) >= bound:
        refuse(w, ENERGY if memo.floor < bound and memo.score == math.inf else TOO_DEAR, NONE)
        return math.inf
    draft.charges, draft.most_wait_min = memo.charges, memo.most_wait_min
    draft.charging_score = memo.score - memo.floor
    for charge in range(memo.charges):
        remembered = charge < REMEMBERED_CHARGES
        w.charges[charge] = w.memo_charges[slot, charge] if remembered else w.best_charges[charge]
    return _score(p, w)


@kernel
def _begin(p: Problem, w: Worker, count: int, vehicle: int, depot: int, bound: float) -> bool:
    draft = w.drafts[0]
    draft.count, draft.vehicle, draft.charging_score = count, vehicle, 0.0
    draft.bound = math.inf if p.vehicles[vehicle].electric else bound  # a memo serves every bound
    draft.depot = access.start_depot(p, vehicle, depot, w.visits[0])
    return load_up(p, w)


@kernel
def price_uncharged(p: Problem, w: Worker, count: int, vehicle: int, depot: int) -> float:
    """As `price`, for a battery that never runs flat."""
    return _score(p, w) if _begin(p, w, count, vehicle, depot, math.inf) else math.inf


@kernel
def price(p: Problem, w: Worker, count: int, vehicle: int, depot: int, bound: float) -> float:
    """Score the first `count` of `w.visits` as a route, leaving its stops and figures in `w`.

    Infinite if the route breaks a rule; it may also be when the score cannot be below `bound`.
    """
    if not _begin(p, w, count, vehicle, depot, bound):
        return math.inf
    return _price_electric(p, w, bound) if p.vehicles[vehicle].electric else _score(p, w)
