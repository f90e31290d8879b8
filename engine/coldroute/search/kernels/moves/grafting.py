"""Crossover of whole routes: set partitioning over the plan and one mate at a time.

Routes that share a customer are linked. Each linked group serves the same customers in both plans,
so the plan can take any group from the mate, and needs no repair.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import (
    BEFORE,
    NOW,
    begin_edit,
    empty_route,
    link,
    open_route,
    undo_edit,
)
from coldroute.search.kernels.problem import EPS, NONE, Problem
from coldroute.search.kernels.route.update import settle
from coldroute.search.kernels.tours import offer
from coldroute.search.kernels.worker import FOLLOWS, Worker

_LARGEST_GROUP = 0.7  # of the customers: a larger one is little more than the mate, priced again


@kernel
def _group_of(w: Worker, customer: int) -> int:
    while w.groups[customer] != customer:
        w.groups[customer] = w.groups[w.groups[customer]]
        customer = w.groups[customer]
    return customer


@kernel
def _link_groups(w: Worker, mate: int) -> None:
    calls, first = w.task.calls, NONE
    for index in range(calls):
        customer = w.mates[mate, index].customer
        w.groups[customer], w.group_sizes[customer] = w.routes[w.nodes[customer].route].last, 0
    for index in range(calls):
        call = w.mates[mate, index]
        first = first if call.vehicle == FOLLOWS else call.customer
        w.groups[_group_of(w, call.customer)] = _group_of(w, first)
    for index in range(calls):
        w.group_sizes[_group_of(w, w.mates[mate, index].customer)] += 1
    w.state.work += 15 * calls


@kernel
def _agrees(w: Worker, mate: int, index: int) -> bool:
    """Whether the plan comes to this call of the mate's in the same way."""
    call = w.mates[mate, index]
    node, route = w.nodes[call.customer], w.routes[w.nodes[call.customer].route]
    if call.vehicle == FOLLOWS:
        same_trip = node.reloads == (call.reloads != 0)
        return same_trip and node.previous == w.mates[mate, index - 1].customer
    same_truck = route.vehicle == call.vehicle and route.depot == call.depot
    return same_truck and w.nodes[node.previous].loading


@kernel
def _take_group(p: Problem, w: Worker, mate: int, group: int) -> bool:
    """False if the fleet lacks the mate's trucks, or a route fails under this task's weights."""
    for number in range(w.state.span):
        if w.routes[number].size > 0 and _group_of(w, w.routes[number].last) == group:
            empty_route(p, w, number)
            settle(p, w, number)
    number, w.state.work = NONE, w.state.work + 2 * w.task.calls
    for index in range(w.task.calls):
        call = w.mates[mate, index]
        if call.vehicle != FOLLOWS:
            if number != NONE and not settle(p, w, number):
                return False
            number = NONE
            if _group_of(w, call.customer) == group:
                if w.rates[call.vehicle].spare <= 0:
                    return False
                number = open_route(p, w, call.vehicle, call.depot)
        if number != NONE:
            link(w, call.customer, w.routes[number].last)
            w.nodes[call.customer].reloads = call.reloads != 0
    return number == NONE or settle(p, w, number)


@kernel
def _try_group(p: Problem, w: Worker, mate: int, group: int) -> None:
    begin_edit(w)
    taken = _take_group(p, w, mate, group)
    if taken and w.task.wants_finds:  # worse under these weights, it may be better under others
        offer(p, w)
    if not (taken and w.totals[NOW].score < w.totals[BEFORE].score - EPS):
        undo_edit(w)


@kernel
def graft(p: Problem, w: Worker) -> None:
    """Take the mates' better groups, until the task's work is done if it has any."""
    for mate in range(w.task.mates if w.state.absent == 0 else 0):
        if w.halt[0] or w.state.work > w.task.work > 0:
            break
        _link_groups(w, mate)
        for index in range(w.task.calls):
            if _agrees(w, mate, index):
                continue
            group = _group_of(w, w.mates[mate, index].customer)
            if 0 < w.group_sizes[group] <= _LARGEST_GROUP * w.task.calls:
                w.group_sizes[group] = 0  # each is tried once
                _try_group(p, w, mate, group)
