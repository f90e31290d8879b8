"""A search from a scenario to its plans."""

from collections.abc import Callable, Sequence
from contextlib import closing

import numpy as np

from coldroute.model.plan import CostParts, Plan
from coldroute.model.result import Run
from coldroute.model.scenario import Scenario
from coldroute.search.algorithms import Algorithm, algorithm_named
from coldroute.search.coverage import cover
from coldroute.search.front.final_front import MustKeep, final_plans, writing_s
from coldroute.search.jit.compiling import is_ready, warm_up
from coldroute.search.presets import ONE_GOAL, known_algorithm, name_of_run
from coldroute.search.runtime.budget import Budget
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import ThreadPool
from coldroute.search.settings import Progress, Settings, usable_cores
from coldroute.search.single_goal.annealing import goal_weights, minimise
from coldroute.search.warm_start import WarmStart

_NOBODY_SERVED = Plan(0.0, 0.0, 0.0, CostParts(0.0, 0.0, 0.0, 0.0, 0.0), ())


def find_plans(
    scenario: Scenario,
    settings: Settings,
    *,
    earlier: Sequence[Plan] = (),
    must_keep: MustKeep = lambda _: (),
    on_progress: Callable[[Progress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
    algorithm: Algorithm | None = None,
) -> tuple[list[Plan], Run]:
    """Feasible plans that all serve the same customers, and how they were found.

    `algorithm` stands in for the one that the settings name, for experiments.
    """
    settings = settings.replace(algorithm=known_algorithm(settings.algorithm))
    algorithm = algorithm or algorithm_named(settings.algorithm)
    if not is_ready():
        on_progress(Progress("compiling", 0.0, 0.0, 0, np.empty((0, 3))))
        warm_up()
    budget, threads = Budget(settings, should_stop), settings.threads or usable_cores()
    budget.reserve_s = writing_s(len(scenario.customers), settings)
    with closing(ThreadPool(encode(scenario), threads)) as pool:
        context = SearchContext(pool, settings, budget, on_progress)
        plans = _search(context, Translator(scenario, pool), algorithm, earlier, must_keep)
    return plans, Run(
        algorithm=name_of_run(settings.algorithm, settings.only),
        seed=settings.seed,
        seconds=round(budget.seconds, 3),
        generations=budget.generation,
        evaluations=context.evaluations,
        steps=context.steps,
        threads=threads,
        only=settings.only,
        stopped_early=budget.stopped,
    )


def _search(
    context: SearchContext,
    translator: Translator,
    algorithm: Algorithm,
    earlier: Sequence[Plan],
    must_keep: MustKeep,
) -> list[Plan]:
    warm = WarmStart(context, translator, earlier)
    first = cover(context, warm.fullest_tours())
    context.start_from(first)
    if not len(first.tour):
        return [_NOBODY_SERVED]
    if context.settings.algorithm == "insga3":  # the others start from plans of their own
        context.report([first])
    kept = warm.kept()
    goal = goal_weights(context)
    seeds = [first, *kept, *warm.carried(goal)]
    if context.budget.is_interrupted():
        context.keep(seeds)
    elif goal and name_of_run(context.settings.algorithm, context.settings.only) == ONE_GOAL:
        minimise(context, seeds, goal)
    else:
        algorithm(context, seeds)
    if not context.archive.plans:  # an algorithm that starts from random genomes may fit nobody in
        context.keep(seeds)
    return final_plans(context, translator, kept, must_keep)
