"""The route search: ruin and recreate under simulated annealing."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import (
    BEFORE,
    NOW,
    add_to_pool,
    begin_edit,
    count_moved,
    eject,
    save_node,
    touch,
    undo_edit,
)
from coldroute.search.kernels.moves.fleet_moves import change_fleet, swap_tails
from coldroute.search.kernels.moves.insertion import insert
from coldroute.search.kernels.moves.ruin import order_pool, remove_strings
from coldroute.search.kernels.moves.trip_moves import change_trips
from coldroute.search.kernels.problem import EPS, Problem
from coldroute.search.kernels.random_numbers import below, uniform
from coldroute.search.kernels.route.repair import mend
from coldroute.search.kernels.route.update import (
    settle,
    settle_below,
    settle_roughly,
    take_back_if_same,
)
from coldroute.search.kernels.rules.faults import TOO_DEAR
from coldroute.search.kernels.tours import BEST_SEEN, CURRENT, offer, store_tour
from coldroute.search.kernels.worker import ABSENT, ALWAYS_PRICED, NEVER_ABSENT, Worker

_FLEET_MOVE_RATE, _TAIL_SWAP_RATE = 0.2, 0.25  # shares of the steps
_TRIP_MOVE_RATE = 0.25
_WHOLE_TRIP_RATE = 0.4  # of the trip moves: no strings are removed, since full trips seldom refill
# Steps that trust no estimate: of all, and of those after a rule has refused an estimate.
_PRICED_RATES, _TIMED_PRICED_RATES = (0.02, 1.0), (0.005, 0.1)
# Of what a ruin saved: how far the estimates for undoing it may be too high, and with breaks.
_DOUBT = 0.07, 0.13
# Of their part of that saving, kept for customers still to be placed, so a lost step ends sooner.
_RESERVE = 0.8
_USUAL_MOVED, _MOST_GRADE = 4, 1.5  # a change that moves so many customers has the task's heat
_FEWEST_GRADED_ROUTES, _LONGEST_GRADED_ROUTE = 3, 25
_MOST_RETRIED = 8  # absent customers that one step tries to place


@kernel
def _retry_absent(w: Worker) -> int:
    """Move a few absent customers to the end of their list and into the pool."""
    state = w.state
    retried = min(state.absent, _MOST_RETRIED)
    for turn in range(retried):
        last = state.absent - 1 - turn
        place = below(w, last + 1)
        w.absent[place], w.absent[last] = w.absent[last], w.absent[place]
        save_node(w, w.absent[last])
        add_to_pool(w, w.absent[last])
    return retried


@kernel
def _ruin(p: Problem, w: Worker, seed: int, estimating: bool) -> bool:
    """Take part of the plan apart; false if that already failed."""
    state, draw, crossed = w.state, uniform(w), False
    moves_trips = p.rules.reloads and uniform(w) < _TRIP_MOVE_RATE
    if moves_trips and w.nodes[seed].route >= 0 and uniform(w) < _WHOLE_TRIP_RATE:
        touch(p, w, w.nodes[seed].route)
        eject(w, seed)
    else:
        remove_strings(p, w, seed)
    if moves_trips and state.touched > 0:
        change_trips(p, w)
    elif draw < _FLEET_MOVE_RATE and state.touched > 0:
        change_fleet(p, w, seed)
    elif draw > 1 - _TAIL_SWAP_RATE and state.touched > 1:
        swap_tails(w, w.touched[0], w.touched[1])
        crossed = True
    for index in range(state.touched):
        number = w.touched[index]
        if not crossed:
            mend(p, w, number, estimating)
        elif not (settle_roughly(p, w, number) if estimating else settle(p, w, number)):
            return False
    return True


@kernel
def _trusts_estimates(p: Problem, w: Worker) -> bool:
    """Estimates do not know where breaks and charges fit, so some steps price every gap."""
    refused, w.state.refused = w.state.refused, False
    if p.rules.plain or p.rules.thorough or w.state.absent > 0:
        return False
    usually, if_refused = _TIMED_PRICED_RATES if p.rules.timed else _PRICED_RATES
    return uniform(w) >= (if_refused if refused else usually)


@kernel
def _grades_heat(p: Problem, w: Worker) -> bool:
    """Whether a change may go further uphill, the more customers it moves to another truck.

    Routes then stay near their best order while the plan is hot. Long ones need heat to find it.
    """
    routes = w.totals[NOW].routes
    is_many = routes >= _FEWEST_GRADED_ROUTES and w.task.calls <= _LONGEST_GRADED_ROUTE * routes
    return p.rules.timed and p.rules.reloads and is_many and w.state.absent == 0


@kernel
def _confirm(p: Problem, w: Worker, limit: float, doubt: float) -> bool:
    """Price the routes that hold estimates, for as long as the plan may come within its limit."""
    state, now = w.state, w.totals[NOW]
    if now.score > limit + doubt:
        return False
    for index in range(state.touched):
        if w.routes[w.touched[index]].unpriced:
            take_back_if_same(w, index)
    for index in range(state.touched):
        route, each = w.routes[w.touched[index]], doubt / state.touched
        room = limit + doubt - each * index - now.score
        if room < 0:
            return False
        if route.unpriced and not settle_below(p, w, w.touched[index], route.score + room - each):
            state.refused = state.broken_rule != TOO_DEAR
            return False
    return now.score <= limit


@kernel
def _step(p: Problem, w: Worker, heat: float) -> bool:
    """Try one change, and keep it or undo it. An absent customer adds their price to the score."""
    state, now = w.state, w.totals[NOW]
    begin_edit(w)
    uphill, graded = -heat * math.log(1 - uniform(w)), _grades_heat(p, w)
    limit = now.score + uphill * (_MOST_GRADE if graded else 1.0)
    retried, seed = _retry_absent(w), w.members[below(w, w.task.calls)]
    for index in range(retried):
        limit += w.absence_price[w.pool[index].item]
    if retried > 0 and uniform(w) < 0.5:
        seed = w.pool[0].item
    estimating = _trusts_estimates(p, w)
    if not _ruin(p, w, seed, estimating):
        undo_edit(w)
        return False
    order_pool(p, w)
    limit, doubt, reserve, state.unpriced_from = limit + EPS, 0.0, 0.0, ALWAYS_PRICED
    if estimating:
        saved, state.unpriced_from = max(0.0, w.totals[BEFORE].score - now.score), 1
        doubt = _DOUBT[int(p.rules.breaks)] * saved
        reserve = _RESERVE * saved / max(1, state.pooled) if graded else 0.0
    for index in range(state.pooled):
        customer, later = w.pool[index].item, state.pooled - 1 - index
        if not insert(p, w, customer, limit + doubt - now.score - reserve * later):
            limit -= w.absence_price[customer]
        if now.score > limit + doubt:
            break
    if graded and now.score <= limit + doubt:
        moved = count_moved(p, w)
        limit -= uphill * max(0.0, _MOST_GRADE - math.sqrt(moved / _USUAL_MOVED))
        doubt = doubt if moved > 0 else 0.0
    if not _confirm(p, w, limit, doubt):
        undo_edit(w)
        return False
    state.absent -= retried
    for index in range(state.pooled):
        if w.nodes[w.pool[index].item].route == ABSENT:
            w.absent[state.absent] = w.pool[index].item
            state.absent += 1
    return True


@kernel
def _note(p: Problem, w: Worker) -> None:
    """Keep the plan if it is the best: by the weight served, then the customers, then the score."""
    state, score, missing = w.state, w.totals[NOW].score, 0.0
    for index in range(state.absent):
        missing += p.sites[w.absent[index]].weight
    state.work += 2 * state.absent
    if abs(missing - state.best_missing) > EPS:
        better = missing < state.best_missing
    elif state.absent != state.best_absent:
        better = state.absent < state.best_absent
    else:
        better = score < state.best_score - EPS
    if better:
        state.best_missing, state.best_absent, state.best_score = missing, state.absent, score
        store_tour(p, w, BEST_SEEN)
    if state.absent == 0 and w.task.wants_finds:
        offer(p, w)


@kernel
def anneal(p: Problem, w: Worker) -> None:
    """Search until the task's work is done, cooling from its first heat to its last."""
    task, state = w.task, w.state
    for index in range(task.calls):
        w.members[index] = w.tours[CURRENT, index].customer
    state.best_missing, state.refused = math.inf, False
    _note(p, w)
    cooling = math.log(task.last_heat / task.first_heat) / max(1, task.work)
    while state.work < task.work and w.halt[0] == 0:
        if _step(p, w, task.first_heat * math.exp(cooling * state.work)):
            _note(p, w)
        state.steps += 1
        state.work += 400
        if task.insistence > 0:
            if state.absent == 0:  # everyone fits, and from now on must
                task.insistence = 0.0
                for index in range(task.calls):
                    w.absence_price[w.members[index]] = NEVER_ABSENT
            for index in range(state.absent):
                w.absence_price[w.absent[index]] += task.insistence
    store_tour(p, w, CURRENT)
