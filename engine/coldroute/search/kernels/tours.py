"""Between a stored plan, or tour, and the linked routes that the search edits."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.construction import place_pool
from coldroute.search.kernels.moves.editing import NOW, add_to_pool, begin_edit, link, open_route
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.repair import mend
from coldroute.search.kernels.worker import ABSENT, ELSEWHERE, FOLLOWS, LOOSE, Worker

CURRENT, BEST_SEEN, FIRST_FIND = 0, 1, 2  # rows of `tours`


@kernel
def _clear(p: Problem, w: Worker) -> None:
    for site in range(len(p.sites)):
        node, limits = w.nodes[site], p.sites[site]
        node.route, node.site, node.next_site = ELSEWHERE, site, NONE
        node.opens, node.closes, node.dwell_min = limits.opens, limits.closes, limits.service_min
    for number in range(len(p.sites), len(w.nodes)):
        w.nodes[number].loading = True
    w.state.measures, w.state.timed = p.rules.gap_measures, p.rules.timed
    w.state.summarised = p.rules.shifts or p.rules.by_trip or p.rules.measures > 0
    for number in range(len(w.routes)):
        route, head = w.routes[number], w.nodes[head_of(p, number)]
        route.vehicle, route.size, route.last = NONE, 0, head_of(p, number)
        route.score = route.cost = route.loss = route.co2_kg = 0.0
        head.route, head.previous, head.next, head.preceding = number, NONE, NONE, NONE
    totals = w.totals[NOW]
    totals.cost, totals.loss, totals.co2_kg = w.rest.cost, w.rest.loss, w.rest.co2_kg
    totals.score = 0.0
    totals.routes = w.state.span = w.state.absent = 0


@kernel
def load_tour(p: Problem, w: Worker) -> None:
    """Build the current tour's routes, repair them, and place the loose customers in order."""
    _clear(p, w)
    begin_edit(w)
    number = NONE
    for index in range(w.task.calls):
        call = w.tours[CURRENT, index]
        if call.vehicle != FOLLOWS:
            if number != NONE:
                mend(p, w, number, False)
            number = NONE
            allowed = w.totals[NOW].routes < w.task.most_routes
            if call.vehicle != LOOSE and w.rates[call.vehicle].spare > 0 and allowed:
                number = open_route(p, w, call.vehicle, call.depot)
        if number == NONE:
            w.nodes[call.customer].route = ABSENT
            add_to_pool(w, call.customer)
        else:
            link(w, call.customer, w.routes[number].last)
            w.nodes[call.customer].reloads = call.reloads != 0
    if number != NONE:
        mend(p, w, number, False)
    place_pool(p, w)


@kernel
def store_tour(p: Problem, w: Worker, row: int) -> None:
    """Write the plan to a row of `tours` and `points`."""
    point, index = w.points[row], 0
    point.cost, point.loss, point.co2_kg = w.rest.cost, w.rest.loss, w.rest.co2_kg
    for number in range(w.state.span):
        route, node = w.routes[number], w.nodes[head_of(p, number)].next
        point.cost += route.cost
        point.loss += route.loss
        point.co2_kg += route.co2_kg
        vehicle = route.vehicle
        while node != NONE:
            call, gap = w.tours[row, index], w.nodes[node]
            call.customer, call.vehicle, call.depot = node, vehicle, route.depot
            call.start = int(min(gap.ready if p.rules.plain else gap.start, 1e9))
            call.reloads = gap.reloads
            index, node, vehicle = index + 1, gap.next, FOLLOWS
    for place in range(w.state.absent):
        call = w.tours[row, index + place]
        call.customer, call.vehicle, call.depot, call.start = w.absent[place], LOOSE, 0, 0
        call.reloads = 0
    w.state.work += 4 * w.task.calls


@kernel
def offer(p: Problem, w: Worker) -> None:
    """Keep the plan as a find, unless the front or an earlier find is about as good."""
    state, task, now = w.state, w.task, w.totals[NOW]
    cost, loss = now.cost + task.cost_grain, now.loss + task.loss_grain
    co2_kg = now.co2_kg + task.co2_grain
    index = state.blocker
    for _ in range(task.front_size):  # the last point to beat an offer is likely to do so again
        point = w.front[index]
        if point.cost <= cost and point.loss <= loss and point.co2_kg <= co2_kg:
            state.blocker = index
            return
        index = index + 1 if index + 1 < task.front_size else 0
    state.work += task.front_size
    row = FIRST_FIND + state.finds
    for other in range(FIRST_FIND, FIRST_FIND + state.finds):
        point = w.points[other]
        if point.cost <= cost and point.loss <= loss and point.co2_kg <= co2_kg:
            return
        if now.cost <= point.cost and now.loss <= point.loss and now.co2_kg <= point.co2_kg:
            row = other
    if row == len(w.points):
        row = FIRST_FIND + state.steps % state.finds
    state.finds = max(state.finds, row - FIRST_FIND + 1)
    store_tour(p, w, row)
