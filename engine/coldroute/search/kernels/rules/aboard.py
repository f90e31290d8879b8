"""How long goods may stay on a truck."""

import numpy as np

from coldroute.evaluation.rules.aboard import caps_min
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem, Site, Tables
from coldroute.search.kernels.route.bounds import add_span
from coldroute.search.kernels.rules.faults import ABOARD, refuse
from coldroute.search.kernels.worker import Summary, Worker


def describe(scenario: Scenario, tables: Tables) -> None:
    caps = np.minimum([caps_min(scenario, customer) for customer in scenario.customers], HORIZON)
    tables.customers["most_delivery_min"], tables.customers["most_pickup_min"] = caps.T
    tables.rules["aboard"] = capped = (caps < HORIZON).any()
    tables.rules["by_trip"] |= capped


@kernel
def limit_draft(p: Problem, w: Worker) -> bool:
    """Tie each capped customer's start to the loading and the unloading of their trip."""
    loaded = 0
    for number in range(w.drafts[0].trips):
        unloaded, loading_min = w.trips[number].unloaded_at, w.stops[loaded].dwell_min
        for index in range(loaded + 1, unloaded):
            stop = w.stops[index]
            site = p.sites[stop.site]
            if stop.site >= p.rules.first_customer and not (
                add_span(w, loaded, index, site.most_delivery_min + loading_min)
                and add_span(w, index, unloaded, site.most_pickup_min + stop.dwell_min)
            ):
                return refuse(w, ABOARD, stop.site)
        loaded = unloaded
    return True


@kernel
def sum_gaps(p: Problem, w: Worker, number: int, head: int) -> None:
    """The detour that each gap can take before goods that ride over it are too long aboard."""
    node, room_min, back_min = w.routes[number].last, HORIZON, 0.0
    while node != NONE:
        gap, summary = w.nodes[node], w.summaries[node]
        summary.aboard_room_min, summary.back_min = room_min, back_min
        if gap.loading:
            room_min, back_min = HORIZON, 0.0
        else:
            ridden_min = summary.out_min - gap.dwell_min
            room_min = min(room_min, p.sites[node].most_delivery_min - ridden_min)
            back_min += gap.minutes + gap.dwell_min
        node = gap.preceding
    node = head
    while node != NONE:
        gap, summary = w.nodes[node], w.summaries[node]
        if gap.loading:
            room_min = HORIZON
        else:
            room_min = min(room_min, p.sites[node].most_pickup_min - gap.minutes - summary.back_min)
        summary.aboard_room_min, node = min(summary.aboard_room_min, room_min), gap.following
    w.state.work += 6 * w.routes[number].size


@kernel
def fits(site: Site, gap: Summary, min_in: float, min_out: float, detour_min: float) -> bool:
    return (
        detour_min <= gap.aboard_room_min + EPS
        and gap.out_min + min_in <= site.most_delivery_min + EPS
        and min_out + gap.back_min <= site.most_pickup_min + EPS
    )
