"""The pooled plans as arrays under one period's prices, to weigh many fleets at once.

A fleet is a row of counts, one for each vehicle type. A weighting is a row of two prices: for a kg
of CO2, and for a day's whole satisfaction.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coldroute.model.period import Asset, Day, Period
from coldroute.studies.fleet_case.account import charger_for, most_of
from coldroute.studies.fleet_case.choosing.pool import Entry
from coldroute.studies.fleet_case.money import owning_cost

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

IMPOSSIBLE = 1e30  # not infinity, which cannot be multiplied by a count of none

_TEST_DAY_WEIGHT = 1e-3  # only so that a day which costs nothing still gets a sensible plan
_NO_ASSET = Asset(life_years=1)


class Equipment:
    """Prices the chargers and grid power that plans need.

    A row of needs holds what each type's charger costs a year above the cheapest one, then each
    depot's peak kW, then each depot's day chargers. Several days need their greatest.
    """

    def __init__(self, period: Period) -> None:
        rate = period.rate
        self._types, self._depots = [k.id for k in period.vehicle_types], period.depot_ids
        chargers = {c.kw: charger_for(period, c.kw) or c for c in period.chargers}
        self.cheapest: Asset = charger_for(period, 0.0) or _NO_ASSET
        least = owning_cost(self.cheapest, rate)
        self._dearer = {0.0: 0.0} | {kw: owning_cost(c, rate) - least for kw, c in chargers.items()}
        outlays = {self._dearer[kw]: c.outlay - self.cheapest.outlay for kw, c in chargers.items()}
        self._outlay_by_cost = np.array(sorted((outlays | {0.0: 0.0}).items())).T
        grids = [period.grid_at(depot) for depot in self._depots]
        self._upgrades = [grid.upgrade or _NO_ASSET for grid in grids]
        self._day_chargers = [grid.day_charger or _NO_ASSET for grid in grids]
        self._free_kw = np.array([IMPOSSIBLE if grid.kw is None else grid.kw for grid in grids])
        self._per_kw = np.array([grid.yearly_per_kw for grid in grids])
        self._upgrade = np.array([owning_cost(asset, rate) for asset in self._upgrades])
        self._by_day = np.array([owning_cost(asset, rate) for asset in self._day_chargers])

    def needs(self, entry: Entry) -> list[float]:
        return [
            *(self._dearer[entry.nights[0].charger_kw.get(name, 0.0)] for name in self._types),
            *(entry.peak_kw.get(depot, 0.0) for depot in self._depots),
            *(entry.day_chargers.get(depot, 0) for depot in self._depots),
        ]

    def yearly_cost(self, needs: Floats, fleet: Ints) -> Floats:
        dearer, kw, by_day = self._split(needs)
        grid = kw @ self._per_kw + (kw - self._free_kw).clip(0) @ self._upgrade
        return (dearer * fleet).sum(axis=-1) + grid + by_day @ self._by_day

    def up_front(self, needs: Floats, bought: Ints) -> Floats:
        dearer, kw, by_day = self._split(needs)
        return (
            np.interp(dearer, self._outlay_by_cost[0], self._outlay_by_cost[1]) @ bought
            + (kw - self._free_kw).clip(0) @ [asset.outlay for asset in self._upgrades]
            + by_day @ [asset.outlay for asset in self._day_chargers]
        )

    def _split(self, needs: Floats) -> tuple[Floats, Floats, Floats]:
        types, depots = len(self._types), len(self._depots)
        return needs[..., :types], needs[..., types:-depots], needs[..., -depots:]


@dataclass(frozen=True)
class DayScores:
    """One day's plans, a row each. `figures` holds running cost, CO2 and lost satisfaction."""

    entries: Sequence[Entry]
    days_a_year: float
    trucks: Ints
    figures: Floats
    needs: Floats
    hire_rates: Floats

    @property
    def weight(self) -> float:
        return max(self.days_a_year, _TEST_DAY_WEIGHT)

    def scores(self, weightings: Floats) -> Floats:
        """By weighting and plan."""
        return self.figures[:, 0] + weightings @ self.figures[:, 1:].T

    def hire(self, fleets: Ints, trucks: Ints) -> Floats:
        """By fleet and row of `trucks`: the cost of hiring what the fleet lacks."""
        return (trucks - fleets[..., None, :]).clip(0) @ self.hire_rates


class Scores:
    def __init__(self, period: Period, days: Sequence[Sequence[Entry]]) -> None:
        self.period, self.equipment, kinds = period, Equipment(period), period.vehicle_types
        self.days = [self._day(*pair) for pair in zip(period.days, days, strict=True)]
        self.today = np.array([kind.count for kind in kinds])
        self.most = np.array([most_of(period, kind) for kind in kinds])
        self.owning = owning_costs(period)
        charger = self.equipment.cheapest
        self._outlay = np.array(
            [
                (period.trucks[kind.id].value or 0.0)
                if kind.count
                else period.trucks[kind.id].outlay + kind.electric * charger.outlay
                for kind in kinds
            ]
        )

    def named(self, fleet: Ints) -> dict[str, int]:
        return {k.id: int(n) for k, n in zip(self.period.vehicle_types, fleet, strict=True)}

    def least_up_front(self, fleets: Ints) -> Floats:
        """For the trucks, with the cheapest chargers and no more grid."""
        return (fleets - self.today) @ self._outlay

    def estimate(self, fleets: Ints, weightings: Floats, mismatch: float | None = None) -> Floats:
        """By fleet and weighting, a year's score with each day bearing its share of equipment.

        With `mismatch`, a fleet may also borrow the score of a plan made for other trucks. It then
        pays for those trucks instead of its own, plus that share of each truck that differs.
        """
        year = self.period.days_a_year
        total = np.zeros((len(fleets), len(weightings))) + (fleets @ self.owning)[:, None]
        for day in self.days:
            scores = (
                day.scores(weightings) + self.equipment.yearly_cost(day.needs, day.trucks) / year
            )
            mixes, mix_of = np.unique(day.trucks, axis=0, return_inverse=True)
            best = np.full((len(mixes), len(weightings)), np.inf)
            np.minimum.at(best, mix_of.ravel(), scores.T)
            extra = day.hire(fleets, mixes)
            if mismatch is not None:
                more, daily = mixes - fleets[:, None], self.owning / year
                borrowed = more @ daily + mismatch * np.abs(more) @ np.abs(daily)
                # A rare day's plan says little of what owning its trucks all year is worth.
                rarity = max(d.weight for d in self.days) / day.weight
                extra = np.minimum(extra, np.maximum(borrowed, borrowed * rarity**0.5))
            total += day.weight * (extra[:, :, None] + best).min(axis=1)
        return total

    def _day(self, day: Day, entries: Sequence[Entry]) -> DayScores:
        kinds, energy = self.period.vehicle_types, day.scenario.energy
        rates = [self.period.hire_rate(day, kind) for kind in kinds]
        plans = [entry.usage for entry in entries]
        return DayScores(
            entries=entries,
            days_a_year=day.days_a_year,
            trucks=np.array([[plan.trucks.get(kind.id, 0) for kind in kinds] for plan in plans]),
            figures=np.array(
                [(p.running_cost(energy), p.co2_kg(energy), 1 - p.plan.satisfaction) for p in plans]
            ),
            needs=np.array([self.equipment.needs(entry) for entry in entries], float),
            hire_rates=np.array([IMPOSSIBLE if rate is None else rate for rate in rates]),
        )


def owning_costs(period: Period) -> Floats:
    """For each type, a year of owning a truck, with the cheapest charger if it is electric."""
    charger = owning_cost(charger_for(period, 0.0) or _NO_ASSET, period.rate)
    return np.array(
        [
            owning_cost(period.trucks[kind.id], period.rate) + kind.electric * charger
            for kind in period.vehicle_types
        ]
    )
