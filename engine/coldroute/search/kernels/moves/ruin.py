"""Removing strings of customers from neighbouring routes (Christiaens and Vanden Berghe, 2020)."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import NOW, eject, touch
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.random_numbers import below, uniform
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.worker import Worker

_TIMELY_RATES = 0.6, 0.8  # of the steps, and where time costs: neighbours are near in time too
_PAIRING_RATE = 0.7  # of the lone strings, with reloads: a full trip takes only in exchange
_SPLIT_RATE = 0.5
_SPARING_ENDS = 0.04  # the chance, at each customer, that the spared piece grows no more


@kernel
def _remove_string(p: Problem, w: Worker, customer: int, longest: float) -> None:
    """Remove a string through a customer, at times sparing a piece in its middle."""
    number = w.nodes[customer].route
    size = w.routes[number].size
    touch(p, w, number)
    length = min(size, 1 + int(uniform(w) * min(float(size), longest)))
    spared = 0
    if 1 < length < size and uniform(w) < _SPLIT_RATE:
        spared = 1
        while length + spared < size and uniform(w) > _SPARING_ENDS:
            spared += 1
    position, node = 0, w.nodes[head_of(p, number)].next
    while node != customer:
        position, node = position + 1, w.nodes[node].next
    reach = length + spared
    lowest, highest = max(0, position - reach + 1), min(position, size - reach)
    for _ in range(position - lowest - below(w, highest - lowest + 1)):
        node = w.nodes[node].previous
    spare_from = 1 + below(w, length - 1) if spared > 0 else length
    for index in range(reach):
        following = w.nodes[node].next
        if not spare_from <= index < spare_from + spared:
            eject(w, node)
        node = following


@kernel
def remove_strings(p: Problem, w: Worker, seed: int) -> None:
    task, state = w.task, w.state
    longest = min(task.longest_string, (task.calls - state.absent) / max(1, w.totals[NOW].routes))
    strings = 1 + int(uniform(w) * max(1.0, 4 * task.mean_removed / (1 + longest) - 1))
    if p.rules.reloads and strings == 1 and uniform(w) < _PAIRING_RATE:
        strings = 2
    near = p.companions if uniform(w) < _TIMELY_RATES[int(p.rules.timed)] else p.neighbours
    for index in range(-1, p.rules.neighbours):
        customer = seed if index < 0 else near[seed, index]
        number = w.nodes[customer].route
        if number >= 0 and w.routes[number].stamp != state.stamp:
            _remove_string(p, w, customer, longest)
            strings -= 1
            if strings == 0:
                break


@kernel
def order_pool(p: Problem, w: Worker) -> None:
    """Choose who is placed first: at random, by load, by distance or by window."""
    pool, rule = w.pool, below(w, 15)
    for index in range(w.state.pooled):
        customer = pool[index].item
        site = p.sites[customer]
        if rule < 4:
            value = uniform(w)
        elif rule < 8:
            value = -site.demand_kg - site.pickup_kg
        elif rule < 11:
            value = p.km[site.start_depot, customer] * (1 if rule == 10 else -1)
        elif rule < 13:
            value = site.window_end - site.window_start
        else:
            value = site.window_start if rule == 13 else -site.window_end
        value += 1e-3 * uniform(w)
        place = index
        while place > 0 and pool[place - 1].value > value:
            pool[place] = pool[place - 1]
            place -= 1
        pool[place].value, pool[place].item = value, customer
