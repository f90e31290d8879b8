"""What the default search does to plans: crossing routes, moving visits, and districts."""

from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from coldroute.model.result import Result
from coldroute.search.coverage import CHEAPEST
from coldroute.search.evolution import route_search, spreading
from coldroute.search.evolution.genomes import Genetics, Individual
from coldroute.search.evolution.guidance import Pheromone, with_route
from coldroute.search.evolution.loop import evolve
from coldroute.search.presets import DEFAULT
from coldroute.search.run import find_plans
from coldroute.search.runtime.budget import Budget
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import districts_of, search_in_turn
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.thread_pool import SearchTask, Solution, ThreadPool
from coldroute.search.runtime.tours import joined, left_out, route_tour, routes_of
from coldroute.search.settings import Settings
from tests.model.by_hand import SCENARIO
from tests.search.test_kernels import check_against_the_plain_evaluator

VAN = {"id": "van", "power": "diesel", "count": 9, "capacity_kg": 9, "cost_per_km": 1}
BIKE = VAN | {"id": "bike", "count": 1, "cost_per_km": 0.5}


@pytest.fixture
def context():
    """Sites 1 to 3 lie east of the depot and 4 to 6 west of it, each row the nearest first."""
    places = [(10, 0), (20, 5), (30, 0), (-20, 0), (-40, 5), (-60, 0)]
    day = SCENARIO.replace(
        customers=[{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(places)],
        depots=[{"id": "D", "x": 0, "y": 0}],
        stations=[],
        vehicle_types=[VAN, BIKE],
    )
    with closing(ThreadPool(encode(day), threads=1)) as pool:
        settings = Settings(generations=1)
        find_plans(day, settings, algorithm=lambda *_: None)  # loads the kernels
        yield SearchContext(pool, settings, Budget(settings, lambda: False), lambda _: None)


def tour_of(*routes, bike=None):
    return joined(route_tour(route, int(n == bike), 0) for n, route in enumerate(routes))


def listed(tour):
    return sorted((int(r["vehicle"][0]), r["customer"].tolist()) for r in routes_of(tour))


def crossed(context, mother, *mates):
    return context.pool.search(SearchTask(mother, CHEAPEST, 1, wants_finds=True, mates=mates))


def test_a_child_takes_each_group_of_routes_from_the_parent_who_drives_it_better(context):
    mother, father = tour_of([1, 2, 3], [4, 6], [5]), tour_of([1], [2, 3], [4, 5, 6])
    assert listed(crossed(context, mother, father).best.tour) == [(0, [1, 2, 3]), (0, [4, 5, 6])]


def test_a_child_takes_routes_from_several_mates(context):
    east, west = ([1], [2], [3]), ([4], [5], [6])
    mates = tour_of([1, 2, 3], *west), tour_of(*east, [4, 5, 6])
    child = crossed(context, tour_of(*east, *west), *mates).best
    assert listed(child.tour) == [(0, [1, 2, 3]), (0, [4, 5, 6])]
    assert child.point == pytest.approx(crossed(context, child.tour).best.point)


def test_crossover_never_uses_a_truck_twice(context):
    mother, father = (tour_of([1, 2, 3], [4, 5, 6], bike=n) for n in (1, 0))
    assert listed(crossed(context, mother, father).best.tour) == listed(mother)


def test_good_routes_spread_through_the_archive(context, monkeypatch):
    monkeypatch.setattr(spreading, "SearchTask", lambda *a, **k: SearchTask(*a[:3], **k))
    tours = tour_of([1, 2, 3], [4], [5], [6]), tour_of([1], [2], [3], [4, 5, 6])
    context.keep(
        [Solution(t, CHEAPEST, np.array((900.0 + n, 0, 1 - n))) for n, t in enumerate(tours)]
    )
    spreading.spread(context, 1e9)
    assert listed(context.archive.best_for(CHEAPEST).tour) == [(0, [1, 2, 3]), (0, [4, 5, 6])]


def test_variation_favours_no_row_of_the_file(context):
    genetics = Genetics(context)
    mother = np.full(genetics.length, 0.5)
    assert not len(genetics.moved(mother, mother))
    moved = np.concatenate([genetics.moved(mother, mother + 0.1) for _ in range(1000)])
    assert np.bincount(moved)[1:] / 1000 == pytest.approx([0.5] * 6, abs=0.06)


def test_an_elite_route_displaces_the_one_most_like_it():
    tour = with_route(tour_of([1, 2, 3], [4, 5, 6]), route_tour([2, 3, 4], 0, 0))
    assert (listed(tour), left_out(tour).tolist()) == ([(0, [2, 3, 4]), (0, [5, 6])], [1])


def test_pheromone_frees_the_customers_on_arcs_that_the_archive_does_not_drive(context):
    context.keep([Solution(tour_of([1, 2, 3], [4, 5, 6]), CHEAPEST, np.ones(3))])
    pheromone = Pheromone(context)
    pheromone.update()
    assert set(pheromone.off_the_trail(tour_of([1, 3, 2], [4, 6, 5]))) == {2, 3, 5, 6}


def test_a_plan_whose_children_add_nothing_loses_its_standing(context):
    tour, search = tour_of([1, 2, 3], [4, 5, 6]), route_search.RouteSearch(context, DEFAULT)
    plans = [Solution(tour, CHEAPEST, np.array(p)) for p in ((1.0, 0, 1.5), (1.5, 0, 1.0))]
    context.keep(plans)
    population = [Individual(search.genetics, plan) for plan in plans]
    for barren, winner in (((3, 0), 1), ((0, 3), 0)):
        plans[0].barren, plans[1].barren = barren
        assert search.parents(population, np.zeros(2, int)).standing.argmin() == winner


def test_every_child_is_bred_and_crossed(town, monkeypatch):
    mated = []

    def watched(*arguments):
        mated.append(1)
        return spreading.mates_for(*arguments)

    monkeypatch.setattr(route_search, "mates_for", watched)
    assert find_plans(town, Settings(generations=2))[1].evaluations == len(mated) > 0


def test_the_extras_keep_every_rule(town):
    preset = replace(DEFAULT, pheromone=True, elite_guidance=True, adaptive_references=True)
    plans, _ = find_plans(town, Settings(generations=2), algorithm=partial(evolve, preset=preset))
    check_against_the_plain_evaluator(Result(scenario=town, plans=tuple(plans)))


def test_districts_are_neighbouring_routes(context):
    tour = tour_of([1], [4], [2], [5], [3], [6])
    splits = [districts_of(context.problem, tour, 2, context.rng) for _ in range(40)]
    assert np.mean([len({*labels[::2]}) == 1 for labels in splits]) > 0.7  # one in ten by chance


def test_plans_found_in_one_district_are_whole_and_truly_priced(context):
    tour = tour_of([1], [4], [2], [5], [3], [6])
    outcome = search_in_turn(
        context.pool, SearchTask(tour, CHEAPEST, 1, 100_000, wants_finds=True), count=2
    )
    assert len(routes_of(outcome.best.tour)) < 5 and outcome.finds
    for plan in (outcome.best, *outcome.finds):
        assert sorted(plan.tour["customer"]) == [1, 2, 3, 4, 5, 6]
        assert [vehicle for vehicle, _ in listed(plan.tour)].count(1) <= 1
        cost = context.pool.write_out(plan.tour, CHEAPEST)[0]["cost"].sum()
        assert plan.point[0] == pytest.approx(cost)
