"""The search refuses nothing that the plain evaluator accepts."""

import math
from contextlib import closing
from itertools import groupby
from unittest.mock import patch

from hypothesis import given, settings

from coldroute.evaluation.pricing import Pricer
from coldroute.model.fleet import VehicleType
from coldroute.model.result import Controls
from coldroute.search.jit.compiling import warm_up
from coldroute.search.kernels.draft import NEW_TRIP
from coldroute.search.kernels.moves import screening
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.update import gather
from coldroute.search.kernels.tasks import SEARCH, perform
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import SearchTask, ThreadPool
from coldroute.search.runtime.tours import placed
from coldroute.search.settings import Settings
from coldroute.solver import solve
from tests.model.by_hand import SCENARIO
from tests.search.by_trial import is_drivable
from tests.search.random_days import days


def with_one_more(trips, name):
    """Each way to add a customer to a route: on one of its trips, or on a trip of their own."""
    for number, trip in enumerate(trips):
        for place in range(len(trip) + 1):
            yield (*trips[:number], (*trip[:place], name, *trip[place:]), *trips[number + 1 :])
    for number in range(len(trips) + 1):
        yield (*trips[:number], (name,), *trips[number:])


def screened(pool, translator, route, name):
    """The route's trips under each insertion of a customer that the screen admits."""
    numbers, problem = translator.network.customer_number, pool.problem
    tour = placed(translator.tour([route], [numbers[other] for other in route.customers]))
    worker = pool._prepare(SEARCH, SearchTask(tour, (1.0, 0.0, 0.0), seed=0))
    perform(problem, worker)
    worker.nearby[0], worker.state.most_added = head_of(problem, 0), math.inf
    with patch.object(screening, "_BLINK_RATE", 0.0):
        screening.screen(problem, worker, numbers[name], 1, False, len(worker.shortlist))
    for _, gap, own_trip in worker.shortlist[: worker.state.listed].tolist():
        count = gather(problem, worker, 0, numbers[name], gap, own_trip)
        trips = groupby(worker.visits[:count].tolist(), lambda visit: visit == NEW_TRIP)
        sites = translator.network.sites
        yield tuple(tuple(sites[n].id for n in trip) for reload, trip in trips if not reload)


def cheapest(day):
    return solve(day, Controls(), Settings(generations=1, threads=1, only="cost")).plans[0]


@settings(max_examples=16)
@given(days())
def test_the_screen_admits_every_gap_that_can_be_driven(day):
    warm_up()
    pricer, routes = Pricer(day), cheapest(day).routes
    with closing(ThreadPool(encode(day), threads=1)) as pool:
        translator = Translator(day, pool)
        for route in routes[:2]:
            kind = pricer.network.vehicle_types[route.vehicle_type]
            for name in [c.id for c in day.customers if c.id not in route.customers][:3]:
                admitted = set(screened(pool, translator, route, name))
                for trips in set(with_one_more(route.trips, name)) - admitted:
                    assert not is_drivable(pricer, kind, route.start_depot, trips), trips


@settings(max_examples=50)
@given(days())
def test_nobody_is_left_out_whom_a_route_or_a_spare_truck_could_take(day):
    pricer, plan = Pricer(day), cheapest(day)
    for name in (entry.customer for entry in plan.unserved):
        for kind in day.vehicle_types:
            routes = [route for route in plan.routes if route.vehicle_type == kind.id]
            for route in routes:
                for trips in with_one_more(route.trips, name):
                    assert not is_drivable(pricer, kind, route.start_depot, trips), trips
            for depot in day.depots if len(routes) < kind.count else ():
                assert not is_drivable(pricer, kind, depot.id, [[name]]), (name, kind.id)


def test_a_field_that_the_shortcut_does_not_know_turns_it_off():
    class Tolled(VehicleType):
        toll_per_km: float = 0.0

    def is_plain(**toll):
        van = Tolled(id="van", power="diesel", count=1, capacity_kg=10, **toll)
        day = SCENARIO.replace(customers=[{"id": "A", "x": 1, "y": 1}], today=())
        return encode(day.model_copy(update={"vehicle_types": (van,)})).rules.plain

    assert is_plain()
    assert not is_plain(toll_per_km=0.2)
