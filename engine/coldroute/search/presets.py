"""The named settings of the one INSGA-III loop."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Preset:
    """The defaults are the paper's algorithm, with each improvement a switch."""

    population: int = 100
    divisions: int = 4
    crossover_eta: float = 20.0
    mutation_eta: float = 20.0
    swarm_start: bool = True
    adaptive_crossover: bool = True
    dynamic_mutation: bool = True
    calibration: bool = True
    route_search: bool = False
    pheromone: bool = False
    elite_guidance: bool = False
    adaptive_references: bool = False


PAPER = Preset()
DEFAULT = replace(PAPER, population=60, divisions=9, route_search=True, elite_guidance=True)

PRESETS = {"insga3": DEFAULT, "insga3-paper": PAPER}
