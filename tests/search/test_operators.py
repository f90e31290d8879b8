"""The paper's steps, one by one."""

from dataclasses import replace
from functools import partial

import moocore
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
from pymoo.core.population import Population
from pymoo.core.problem import Problem

from coldroute.search.evolution import loop, route_search
from coldroute.search.evolution.loop import evolve
from coldroute.search.evolution.survival import Survival, reference_points
from coldroute.search.evolution.swarm import fly
from coldroute.search.evolution.variation import Breeder, Parents, cross, mutate
from coldroute.search.front.slopes import slopes
from coldroute.search.presets import DEFAULT, PAPER
from coldroute.search.run import find_plans
from coldroute.search.settings import Settings


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def pymoos_survivors(points, directions, count, rng):
    population = Population.new(F=points, row=np.arange(len(points)))
    survival = ReferenceDirectionSurvival(directions)
    return survival.do(Problem(n_obj=3), population, n_survive=count, random_state=rng)


@pytest.mark.parametrize("seed", range(5))
def test_survival_keeps_the_same_plans_as_pymoos(seed):
    """With one place for each direction, neither has a choice to leave to chance."""
    rng, directions = np.random.default_rng(seed), reference_points(4)
    points = np.vstack((np.eye(3), rng.dirichlet([0.7] * 3, 300))) * (5000, 0.4, 300) + (900, 0, 50)
    rows, _ = Survival(PAPER, rng).select(points, len(directions))
    assert set(rows) == set(pymoos_survivors(points, directions, 15, rng).get("row"))


def test_survival_keeps_the_same_fronts_as_pymoos(rng):
    points = rng.random((200, 3))
    _, ranks = Survival(PAPER, rng).select(points, 100)
    theirs = pymoos_survivors(points, reference_points(4), 100, rng)
    assert sorted(ranks) == sorted(theirs.get("rank"))


def test_survival_copes_with_a_constant_objective(rng):
    points = rng.dirichlet([1, 1, 1], 50) * (1, 1, 0)
    assert len(set(Survival(PAPER, rng).select(points, 20)[0])) == 20


def test_crossover_spreads_by_the_papers_beta(rng):
    first, second = np.full((20_000, 1), 0.6), np.full((20_000, 1), 0.4)
    beta = (cross(first, second, np.full((20_000, 1), 5.0), rng) - 0.5) / 0.1
    crossed = beta[~np.isclose(beta, 1, atol=1e-12, rtol=0)]
    assert len(crossed) / len(beta) == pytest.approx(0.8 / 2, abs=0.01)
    assert (crossed > 0).mean() == pytest.approx(0.5, abs=0.02)
    assert np.quantile(abs(crossed), [0.25, 0.75]) == pytest.approx(
        [2 ** (-1 / 6), 2 ** (1 / 6)], 0.01
    )


def test_mutation_keeps_its_rate_and_the_bounds(rng):
    genomes = rng.random((500, 100))
    mutated = mutate(genomes, 0.05, np.full(500, 2.0), rng)
    assert (mutated != genomes).mean() == pytest.approx(0.05, abs=0.005)
    assert (mutated.min(), mutated.max()) == (0, 1)


def test_mutation_fades_as_the_search_goes_on(rng):
    alike, ranks = np.full((10, 200), 0.5), np.zeros(10, int)
    early, late = (
        Breeder(PAPER, rng).breed(Parents(alike, ranks, 4000), p).genomes for p in (0, 1)
    )
    changed = [(~np.isclose(brood, 0.5)).sum(axis=1).mean() for brood in (early, late)]
    assert changed == pytest.approx([1.5, 0.5], abs=0.07)


def test_children_draw_their_etas_from_those_that_survived(rng):
    breeder = Breeder(PAPER, rng)
    breeder.calibrate(np.array([(9.0, 31.0), (11.0, 29.0)]))
    brood = breeder.breed(Parents(rng.random((10, 5)), np.zeros(10), 2000), 0.5)
    assert brood.etas.mean(axis=0) == pytest.approx([10, 30], abs=0.1)


def test_children_stray_further_when_the_population_is_alike(rng):
    def beta(spread, preset):
        """The median distance from 1 of the crossed genes' beta, for two kinds of parent."""
        parents = 0.5 + spread * np.repeat([[-1.0], [1.0]], 500, axis=1)
        brood = Breeder(replace(preset, calibration=False), rng).breed(
            Parents(parents, np.zeros(2), 400), 1
        )
        strayed = abs(abs(brood.genomes - 0.5) / spread - 1)
        return np.median(strayed[strayed > 1e-9])

    fixed = replace(PAPER, adaptive_crossover=False)
    assert beta(0.01, fixed) == pytest.approx(beta(0.3, fixed), rel=0.05)
    assert beta(0.01, PAPER) > 2.5 * beta(0.3, PAPER)


def test_the_lower_front_wins_a_tournament(rng):
    brood = Breeder(PAPER, rng).breed(Parents(rng.random((2, 5)), np.array([3, 0]), 2000), 0.5)
    assert (brood.parents == 1).mean() == pytest.approx(0.75, abs=0.03)


def test_an_empty_niche_moves_beside_a_crowded_one(rng):
    points = np.vstack((np.eye(3), rng.dirichlet([60, 20, 20], 100)))
    fixed, moving = Survival(PAPER, rng), Survival(replace(PAPER, adaptive_references=True), rng)
    for survival in (fixed, moving):
        survival.select(points, 30)
    (moved,) = moving.directions[(moving.directions != fixed.directions).any(axis=1)]
    assert moved == pytest.approx([0.55, 0.22, 0.22], abs=0.25)


@pytest.mark.parametrize("preset", [PAPER, DEFAULT], ids=["paper", "default"])
def test_the_swarms_flight_improves_the_first_population(town, preset, monkeypatch):
    gains = []

    def watched(context, positions, evaluate, flights):
        scores = []

        def scored(genomes):
            scores.append(evaluate(genomes))
            return list(scores[-1])

        bests = fly(context, positions, scored, flights)
        for first, best in zip(scores[0], bests, strict=True):
            weights = context.weights(first.genome[:3])
            gains.append(
                (first.plan.absent, first.plan.point @ weights)
                > (best.plan.absent, best.plan.point @ weights)
            )
        return bests

    for module in (loop, route_search):
        monkeypatch.setattr(module, "fly", watched)
    find_plans(town, Settings(generations=4), algorithm=partial(evolve, preset=preset))
    assert np.mean(gains) > 0.2


def test_the_defaults_survivors_hold_the_best_in_each_objective(rng):
    points = rng.dirichlet([3, 3, 3], 600)
    rows, _ = Survival(DEFAULT, rng).select(points, DEFAULT.population)
    assert set(points.argmin(axis=0)) <= set(rows)


def test_slopes_are_the_hypervolumes_gradient(rng):
    points, step = rng.dirichlet([1, 1, 1], 5), 1e-6

    def volume(change):
        return moocore.hypervolume(points - step * change.reshape(5, 3), ref=[1.3] * 3)

    exact = np.array([volume(change) - volume(0 * change) for change in np.eye(15)])
    found = slopes(points, np.ones(3)).ravel()
    assert found / found.sum() == pytest.approx(exact / exact.sum(), abs=0.01)
