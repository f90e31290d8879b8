"""Prospectors: each tries one fleet mix for a few generations, and then moves on to another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coldroute.search.arena import Arena
from coldroute.search.crew import Floats, Outcome, Task, Weights
from coldroute.search.fleet_mixes import Mix, Mixes
from coldroute.search.tours import Tour
from coldroute.search.tuning import T


@dataclass
class _Prospector:
    weights: Weights
    mix: Mix
    tour: Tour
    heat_unit: float
    absence_prices: Floats | None  # None once everyone has fitted in
    age: int = 0  # generations since then
    age_short: int = 0  # and before


class Prospectors:
    def __init__(self, arena: Arena, mixes: Mixes) -> None:
        self._arena, self._mixes = arena, mixes
        self._at_work: list[_Prospector] = []
        kg = arena.problem.sites["demand_kg"] + arena.problem.sites["pickup_kg"]
        self._bulk = 0.5 + kg / max(1e-9, kg[arena.served].mean())

    def tasks(self, work: float) -> list[Task]:
        """This generation's tasks, which share `work`."""
        if not work:
            self._at_work = []
        while work and len(self._at_work) < T.pros:
            self._at_work.append(self._set_out())
        return [self._task(one, int(work / T.pros)) for one in self._at_work]

    def advance(self, outcomes: Sequence[Outcome]) -> None:
        for one, outcome in zip(self._at_work, outcomes, strict=False):
            one.tour = outcome.last.tour
            if outcome.last.absent:
                one.absence_prices, one.age_short = outcome.absence_prices, one.age_short + 1
            else:
                one.absence_prices, one.age = None, one.age + 1
            if one.age_short == T.short:
                self._mixes.failed(one.mix)
        self._at_work = [p for p in self._at_work if p.age < T.life and p.age_short < T.short]

    def _set_out(self) -> _Prospector:
        arena = self._arena
        weights = arena.weights(arena.rng.dirichlet([1, 1, 1]))
        mix, tour = self._mixes.next_to_try(weights)
        unit = arena.heat_unit(arena.archive.best_for(weights), weights)
        return _Prospector(weights, mix, tour, unit, T.pap * unit * self._bulk)

    def _task(self, one: _Prospector, work: int) -> Task:
        first, last = (
            one.heat_unit * T.ph0 * (T.ph1 / T.ph0) ** (age / T.life)
            for age in (one.age, one.age + 1)
        )
        return Task(
            one.tour,
            one.weights,
            self._arena.seed(),
            work,
            (first, last),
            wants_finds=True,
            trucks=np.array(one.mix),
            absence_prices=one.absence_prices,
            insistence=0.0 if one.absence_prices is None else T.pins * one.heat_unit,
        )
