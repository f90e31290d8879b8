"""Prospectors: each tries one fleet mix for a few generations, and then moves on to another."""

from dataclasses import dataclass

import numpy as np

from coldroute.search.arena import Arena
from coldroute.search.crew import Floats, Outcome, Task
from coldroute.search.fleet_mixes import Mix, Mixes
from coldroute.search.genomes import WEIGHT_GENES
from coldroute.search.tours import Tour
from coldroute.search.tuning import T


@dataclass
class Prospector:
    genome: Floats
    mix: Mix
    tour: Tour
    heat_unit: float
    absence_prices: Floats | None  # None once everyone has fitted in
    age: int = 0
    ages_short: int = 0

    @classmethod
    def set_out(cls, arena: Arena, mixes: Mixes, genome: Floats) -> "Prospector":
        weights = arena.weights(genome[:WEIGHT_GENES])
        mix, tour = mixes.next_to_try(weights)
        unit = arena.heat_unit(arena.archive.best_for(weights), weights)
        kg = arena.problem.sites["demand_kg"] + arena.problem.sites["pickup_kg"]
        prices = T.pap * unit * (0.5 + kg / max(1e-9, kg[arena.served].mean()))
        return cls(genome, mix, tour, unit, prices)

    @property
    def is_done(self) -> bool:
        return self.age >= T.life

    @property
    def has_failed(self) -> bool:
        return self.ages_short >= T.short

    def task(self, arena: Arena, work: int) -> Task:
        first, last = (
            self.heat_unit * T.ph0 * (T.ph1 / T.ph0) ** (age / T.life)
            for age in (self.age, self.age + 1)
        )
        return Task(
            self.tour,
            arena.weights(self.genome[:WEIGHT_GENES]),
            arena.seed(),
            work,
            (first, last),
            wants_finds=True,
            trucks=np.array(self.mix),
            absence_prices=self.absence_prices,
            insistence=0.0 if self.absence_prices is None else T.pins * self.heat_unit,
        )

    def advance(self, outcome: Outcome) -> None:
        self.tour = outcome.last.tour
        if outcome.last.absent:
            self.absence_prices, self.ages_short = outcome.absence_prices, self.ages_short + 1
        else:
            self.absence_prices, self.age = None, self.age + 1
