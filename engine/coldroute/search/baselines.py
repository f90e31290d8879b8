"""pymoo's NSGA-III, NSGA-II, MOEA/D and GA, on the paper preset's encoding, repair and pricing.

They get what the paper preset gets: its operators' settings, scaled objectives, repaired genomes
written back, and an archive of everything that they find.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from coldroute.search.evolution.genomes import Genetics
from coldroute.search.evolution.survival import reference_points
from coldroute.search.evolution.variation import CROSSOVER_RATE
from coldroute.search.presets import PAPER
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Solution

_MOEAD_DIVISIONS = 13  # 105 subproblems, the nearest to the others' population
_PER_ABSENT = 10.0  # in spans of the front, so that a plan which leaves someone out always loses


def _algorithm(name: str, genes: int) -> Any:
    operators = {
        "crossover": SBX(prob=CROSSOVER_RATE, eta=PAPER.crossover_eta),
        "mutation": PM(prob=1.0, prob_var=1 / genes, eta=PAPER.mutation_eta),
    }
    if name == "moead":
        directions = reference_points(_MOEAD_DIVISIONS)
        return ParallelMOEAD(directions, decomposition=Tchebicheff(), **operators)
    if name == "nsga3":
        return NSGA3(reference_points(PAPER.divisions), PAPER.population, **operators)
    return {"nsga2": NSGA2, "ga": GA}[name](PAPER.population, **operators)


def run_baseline(context: SearchContext, seeds: Sequence[Solution], name: str) -> None:
    """Fill the context's archive. The GA minimises the sum of the scaled objectives."""
    genetics, single = Genetics(context), name == "ga"
    problem = Problem(genetics.length, n_obj=1 if single else 3, xl=0.0, xu=1.0)
    algorithm = _algorithm(name, genetics.length)
    algorithm.setup(problem, termination=NoTermination(), seed=context.seed() % 2**32)
    while not context.budget.is_spent():
        children = algorithm.ask()
        if children is None:  # every child that it can make is a duplicate
            return
        individuals = genetics.evaluate(children.get("X"))
        if len(individuals) < len(children):
            return
        scaled = np.array(
            [one.plan.point / context.spans + _PER_ABSENT * one.plan.absent for one in individuals]
        )
        children.set("X", np.array([one.genome for one in individuals]))
        children.set("F", scaled.sum(axis=1, keepdims=True) if single else scaled)
        algorithm.tell(infills=children)
