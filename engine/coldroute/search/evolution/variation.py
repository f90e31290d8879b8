"""Steps 2 to 4 of INSGA-III (Guan et al., 2026): crossover, mutation and their calibration.

Genomes are rows of numbers in 0..1.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coldroute.search.presets import Preset

Floats = NDArray[np.float64]

CROSSOVER_RATE = 0.8
_ETA_RANGE = (2.0, 60.0)
_FIRST_ETA_SPREAD, _LEAST_ETA_SPREAD = 5.0, 1.0
_MUTATION_RANGE = (1.5, 0.5)  # at the start and at the end, in genes per child
_MUTATION_POWER = 2.0
_RANDOM_DIVERSITY = 12**-0.5  # the standard deviation of a uniform gene


@dataclass(frozen=True)
class Parents:
    genomes: Floats
    standing: Floats  # the lower wins a tournament
    children: int  # how many to breed
    first_mothers: Sequence[int] = ()  # who need win none


@dataclass(frozen=True)
class Brood:
    genomes: Floats
    etas: Floats  # each child's, for crossover and for mutation
    parents: NDArray[np.int64]  # each child's two


class Breeder:
    def __init__(self, preset: Preset, rng: np.random.Generator) -> None:
        self.preset, self.rng = preset, rng
        self.eta_mean = np.array([preset.crossover_eta, preset.mutation_eta])
        self.eta_spread = np.full(2, _FIRST_ETA_SPREAD if preset.calibration else 0.0)

    def breed(self, population: Parents, progress: float) -> Brood:
        genomes, count = population.genomes, population.children
        rivals = self.rng.integers(len(genomes), size=(self.preset.tournament, count, 2))
        winners = population.standing[rivals].argmin(axis=0, keepdims=True)
        parents = np.take_along_axis(rivals, winners, axis=0)[0]
        parents[: len(population.first_mothers), 0] = population.first_mothers
        etas = np.clip(self.rng.normal(self.eta_mean, self.eta_spread, (count, 2)), *_ETA_RANGE)
        crossover_eta = etas[:, :1] * self._diversity_factor(genomes)
        mothers, fathers = genomes[parents.T]
        children = cross(mothers, fathers, crossover_eta, self.rng, self.preset.gene_exchange)
        children, per_child = children if self.preset.crossover else mothers, 1.0
        if self.preset.dynamic_mutation:
            most, least = _MUTATION_RANGE
            per_child = most - (most - least) * progress**_MUTATION_POWER
        rate = self.preset.mutation * per_child / genomes.shape[1]
        children = mutate(children, rate, etas[:, 1], self.rng)
        return Brood(children, etas, parents)

    def calibrate(self, surviving_etas: Floats) -> None:
        """Fit the normals that the next children draw from to the children that survived."""
        if self.preset.calibration and len(surviving_etas) > 1:
            self.eta_mean = surviving_etas.mean(axis=0)
            self.eta_spread = np.maximum(surviving_etas.std(axis=0), _LEAST_ETA_SPREAD)

    def _diversity_factor(self, genomes: Floats) -> float:
        """From 0.5, when all genomes agree and children must stray, to 1.5 when they are random."""
        if not self.preset.adaptive_crossover:
            return 1.0
        return 0.5 + min(1.0, float(genomes.std(axis=0).mean()) / _RANDOM_DIVERSITY)


def cross(
    first: Floats, second: Floats, eta: Floats, rng: np.random.Generator, exchange: bool = True
) -> Floats:
    """Simulated binary crossover. As is usual, half the genes cross, to either parent's side."""
    u = rng.random(first.shape)
    beta = np.where(u <= 0.5, 2 * u, 1 / (2 * (1 - u))) ** (1 / (eta + 1))
    if exchange:
        beta *= rng.choice((-1, 1), first.shape)
    children = ((1 + beta) * first + (1 - beta) * second) / 2
    crossed = (rng.random((len(first), 1)) < CROSSOVER_RATE) & (rng.random(first.shape) < 0.5)
    return np.where(crossed, np.clip(children, 0, 1), first)


def mutate(genomes: Floats, rate: float, eta: Floats, rng: np.random.Generator) -> Floats:
    """Polynomial mutation of each gene with probability `rate`, clipped to the bounds."""
    rows, columns = np.nonzero(rng.random(genomes.shape) < rate)
    u, power = rng.random(len(rows)), 1 / (eta[rows] + 1)
    mutated = genomes.copy()
    mutated[rows, columns] += np.where(u < 0.5, (2 * u) ** power - 1, 1 - (2 * (1 - u)) ** power)
    return np.clip(mutated, 0, 1)
