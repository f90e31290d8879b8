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
def _keep_if_better(p: Problem, w: Worker, memo: Memo) -> bool:
    draft, score = w.drafts[0], _score_charges(p, w)
    is_better = score < memo.score
    if is_better:
        memo.score, memo.charges, memo.most_wait_min = score, draft.charges, draft.most_wait_min
        for charge in range(draft.charges):
            w.best_charges[charge] = w.charges[charge]
    return is_better


@kernel
def _plan_charges(p: Problem, w: Worker, memo: Memo) -> bool:
    """Find the best charges for a draft that runs flat; true if it is left timed with them."""
    draft, truck = w.drafts[0], p.vehicles[w.drafts[0].vehicle]
    left_kwh, waits_drain = truck.usable_kwh - draft.energy, draft.drawn_kwh > draft.energy + EPS
    memo.score, memo.charges = math.inf, 0
    docks_first = draft.trips > 1 and not p.rules.thorough
    for attempt in range(2 if len(p.chargers) > 0 and truck.max_charge_kw > 0 else 0):
        ways = find_labels(p, w, attempt == 0, docks_first and attempt == 0)
        for _ in range(min(_LABELS_TRIED, ways)):
            take_cheapest_label(w)
            draft.most_wait_min = HORIZON
            if _keep_if_better(p, w, memo):
                if left_kwh < 0:
                    return True
                break
        draft.charges, draft.most_wait_min = 0, HORIZON
        if memo.score < math.inf or not (waits_drain or draft.most_detour < math.inf):
            break
    if left_kwh < 0:
        return False
    drain_per_min = draft.cooling_factor * truck.cooling_closed_per_min
    draft.charges, draft.most_wait_min = 0, left_kwh / drain_per_min  # waiting less may do instead
    return _keep_if_better(p, w, memo)


@kernel
def route_key(w: Worker, count: int, vehicle: int, depot: int) -> int:
    """A hash of the first `count` of `w.visits`, as a route under this task's weights."""
    key = mix(mix(w.task.weights_key, vehicle), depot)
    for position in range(count):
        key = mix(key, w.visits[position])
    return key


@kernel
def _price_electric(p: Problem, w: Worker, bound: float) -> float:
    """Remembers charges, since a search meets the same routes again and again.

    Neither the answer nor the work counted may depend on what is remembered: threads differ in it.
    """
    draft, work = w.drafts[0], w.state.work
    key = route_key(w, draft.count, draft.vehicle, draft.depot)
    slot = key & (len(w.memos) - 1)
    memo, is_timed = w.memos[slot], False
    if memo.key != key:
        floor = _score(p, w)
        if floor == math.inf or draft.drawn_kwh <= p.vehicles[draft.vehicle].usable_kwh + EPS:
            return floor
        if floor >= bound:
            w.state.work = work + 70 * draft.count
            refuse(w, TOO_DEAR, NONE)
            return math.inf
        memo.floor = floor
        is_timed = _plan_charges(p, w, memo)
        memo.key, memo.work = key if memo.charges <= REMEMBERED_CHARGES else 0, w.state.work - work
        for charge in range(min(memo.charges, REMEMBERED_CHARGES)):
            w.memo_charges[slot, charge] = w.best_charges[charge]
    w.state.work = work + (70 * draft.count if memo.floor >= bound else memo.work)
    if max(memo.floor, memo.score) >= bound:
        refuse(w, ENERGY if memo.floor < bound and memo.score == math.inf else TOO_DEAR, NONE)
        return math.inf
    draft.charging_score, work = memo.score - memo.floor, w.state.work
    if is_timed:
        return memo.score
    draft.charges, draft.most_wait_min = memo.charges, memo.most_wait_min
    for charge in range(memo.charges):
        remembered = charge < REMEMBERED_CHARGES
        w.charges[charge] = w.memo_charges[slot, charge] if remembered else w.best_charges[charge]
    score, w.state.work = _score(p, w), work
    return score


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
