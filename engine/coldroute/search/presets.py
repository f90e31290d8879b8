"""The named settings of the one INSGA-III loop, and the names of all the algorithms."""

from dataclasses import dataclass, replace

from coldroute.model.errors import InputError


@dataclass(frozen=True)
class Preset:
    """The defaults are the paper's algorithm, with each improvement a switch."""

    population: int = 100
    divisions: int = 4
    tournament: int = 2
    crossover_eta: float = 20.0
    mutation_eta: float = 20.0
    swarm_start: bool = True
    adaptive_crossover: bool = True
    dynamic_mutation: bool = True
    calibration: bool = True
    gene_exchange: bool = True  # the usual crossover has it; the paper's formula alone does not
    crossover: bool = True  # these three take a whole step away, to measure it
    mutation: bool = True
    niching: bool = True
    route_search: bool = False
    pheromone: bool = False
    elite_guidance: bool = False
    adaptive_references: bool = False


PAPER = Preset()
DEFAULT = replace(PAPER, population=30, divisions=6, tournament=3, route_search=True)

_VARIANT_C = replace(PAPER, dynamic_mutation=False, calibration=False)
_VARIANT_B = replace(_VARIANT_C, adaptive_crossover=False)

PRESETS = {
    "insga3": DEFAULT,
    "insga3-paper": PAPER,
    "variant-a": replace(_VARIANT_B, swarm_start=False),
    "variant-b": _VARIANT_B,
    "variant-c": _VARIANT_C,
    "variant-d": PAPER,
}

ALGORITHMS = {
    "insga3": "INSGA-III with ColdRoute's route search",
    "insga3-paper": "INSGA-III as published",
    "variant-a": "The paper's loop with none of its improvements",
    "variant-b": "Variant A with the swarm start",
    "variant-c": "Variant B with adaptive crossover",
    "variant-d": "Variant C with dynamic mutation and calibration, which is insga3-paper",
    "nsga3": "pymoo's NSGA-III",
    "nsga2": "pymoo's NSGA-II",
    "moead": "pymoo's MOEA/D",
    "ga": "pymoo's genetic algorithm, on the sum of the scaled objectives",
}


ONE_GOAL = "annealing"


def name_of_run(algorithm: str, only: str | None) -> str:
    """What runs. For one goal the default has no population: it is the route search alone."""
    return ONE_GOAL if only and algorithm == "insga3" else algorithm


def known_algorithm(name: str) -> str:
    """The name as it is listed; an ablation variant may go by its letter alone."""
    spelt = name.strip().lower().replace("_", "-")
    for listed in (spelt, f"variant-{spelt}"):
        if listed in ALGORITHMS:
            return listed
    raise InputError(f"There is no algorithm {name!r}; choose one of {', '.join(ALGORITHMS)}.")
