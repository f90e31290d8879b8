"""How long goods may stay on a truck."""

import numpy as np

from coldroute.evaluation.rules.aboard import caps_min
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, Problem, Site, Tables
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
def pass_on(p: Problem, w: Worker, before: int, node: int) -> None:
    gap, room_min = w.nodes[node], HORIZON
    if not gap.loading:
        room_min = w.summaries[before].collected_room_min - w.nodes[before].minutes - gap.dwell_min
        room_min = min(room_min, p.sites[node].most_pickup_min)
    w.summaries[node].collected_room_min = room_min


@kernel
def pass_back(p: Problem, w: Worker, node: int, after: int, ends_trip: bool) -> None:
    back_min, room_min = 0.0, HORIZON
    if not ends_trip:
        later, on_min = w.summaries[after], w.nodes[after].dwell_min + w.nodes[after].minutes
        back_min = later.back_min + on_min
        room_min = min(later.delivery_room_min - on_min, p.sites[after].most_delivery_min)
    w.summaries[node].back_min, w.summaries[node].delivery_room_min = back_min, room_min


@kernel
def fits(site: Site, gap: Summary, min_in: float, min_out: float) -> bool:
    reached_min, left_min = gap.out_min + min_in, min_out + gap.back_min
    return (
        reached_min <= site.most_delivery_min + EPS
        and left_min <= site.most_pickup_min + EPS
        and reached_min + site.service_min + min_out <= gap.delivery_room_min + EPS
        and min_in + site.service_min + left_min <= gap.collected_room_min + EPS
    )
