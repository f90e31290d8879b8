"""Choosing among the pooled plans: which fleets are worth a look, and each one's plan a day."""

from dataclasses import dataclass

import numpy as np

from coldroute.model.fleet_case import Aims
from coldroute.model.period import Period
from coldroute.studies.fleet_case.choosing.scores import IMPOSSIBLE, Floats, Ints, Scores

# What a day's whole satisfaction may be worth, as shares of a day's running cost.
_SERVICE_PRICES = np.array([0.0, 0.03, 0.07, 0.13, 0.22, 0.4, 0.8, 3.0])
_USUAL_CARBON_PRICE = 0.5  # a kg, where diesel has no price or no CO2
_CLIMBS = 4
_MOST_FLEETS = 600
_SWEEPS = 2
_MARGIN = 1e-9


def carbon_unit(period: Period) -> float:
    """The price of a kg of CO2 that would double that of diesel: a scale in any currency."""
    diesel = period.days[0].scenario.energy.diesel
    return diesel.price / diesel.co2_kg if diesel.price and diesel.co2_kg else _USUAL_CARBON_PRICE


@dataclass(frozen=True)
class Choices:
    """Ways to run one fleet, a row each: the plan of every day, and what that comes to."""

    fleet: Ints
    plans: Ints
    objectives: Floats  # yearly cost, satisfaction, yearly CO2
    up_front: Floats


class Chooser:
    """Weighs fleets at several carbon prices, holding the year's satisfaction to the floor."""

    def __init__(self, scores: Scores, aims: Aims, carbon_prices: Floats) -> None:
        self.scores, self.aims, self.carbon_prices = scores, aims, carbon_prices
        days, self._year = scores.days, scores.period.days_a_year
        self.day_cost = sum(d.weight * d.figures[:, 0].min() for d in days) / self._year or 1.0
        self.service_varies = any(np.ptp(day.figures[:, 2]) > 1e-6 for day in days)
        self.service_prices = self.day_cost * _SERVICE_PRICES[: None if self.service_varies else 1]
        self._weightings = np.array([(c, s) for c in carbon_prices for s in self.service_prices])

    def at_floor(self, fleets: Ints, mismatch: float | None = None) -> tuple[Floats, Floats]:
        """By fleet and carbon price: the estimated score at the service floor, and the price of
        satisfaction that holds it there (the Lagrangian bound, and its multiplier)."""
        totals = self.scores.estimate(fleets, self._weightings, mismatch)
        totals = totals.reshape(len(fleets), len(self.carbon_prices), -1)
        totals -= self.service_prices * (1 - self.aims.service_floor) * self._year
        return totals.max(axis=2), self.service_prices[totals.argmax(axis=2)]

    def affordable(self, fleets: Ints) -> Ints:
        """The distinct fleets that the offer allows, and the money up front may."""
        fleets = np.unique(fleets.clip(0, self.scores.most), axis=0)
        if self.aims.max_up_front is None:
            return fleets
        return fleets[self.scores.least_up_front(fleets) <= self.aims.max_up_front + 1e-6]

    def candidates(self) -> tuple[Ints, Floats]:
        """Fleets that can serve every day, found by climbing from the plans' own mixes of trucks;
        and their scores at the floor."""
        scores = self.scores
        mixes = np.unique(np.vstack([day.trucks for day in scores.days]), axis=0)
        mixes = mixes[:: 1 + len(mixes) // _MOST_FLEETS]
        fleets = self.affordable(np.vstack((scores.today, self._enough_for_each_day(), mixes)))
        if not len(fleets):
            return fleets, np.empty((0, len(self.carbon_prices)))
        values = self.at_floor(fleets)[0]
        for _ in range(_CLIMBS):
            leaders = fleets[np.unique(values.argmin(axis=0))]
            known = set(map(tuple, fleets))
            near = self.affordable(np.vstack([neighbours(fleet) for fleet in leaders]))
            near = near[[tuple(fleet) not in known for fleet in near]][:_MOST_FLEETS]
            if not len(near):
                break
            fleets, values = np.vstack((fleets, near)), np.vstack((values, self.at_floor(near)[0]))
        possible = values[:, 0] < IMPOSSIBLE**0.5
        return fleets[possible], values[possible]

    def _enough_for_each_day(self) -> Ints:
        """For each weighting, the fleet that drives every day's own best plan."""
        scores = self.scores
        best = [
            day.trucks[
                (day.scores(self._weightings) + day.trucks @ scores.owning / self._year).argmin(1)
            ]
            for day in scores.days
        ]
        return np.vstack((np.max(best, axis=0), scores.most))

    def choose(self, fleet: Ints) -> Choices:
        """The best plans under each weighting, then the same made as cheap as the floor allows."""
        rows = _Rows(self.scores, fleet, self._weightings)
        plans = rows.best()
        if self.service_varies:
            unpriced = _Rows(self.scores, fleet, self._weightings * (1, 0), self.aims.service_floor)
            plans = np.vstack((plans, unpriced.improved(plans)[0]))
        return rows.summed(np.unique(plans, axis=0))


def neighbours(fleet: Ints) -> Ints:
    """The fleets with a truck more, a truck fewer, or one swapped for another type."""
    steps = np.vstack((np.zeros(len(fleet), np.intp), np.eye(len(fleet), dtype=np.intp)))
    return fleet + (steps[:, None] - steps).reshape(-1, len(fleet))


class _Rows:
    """One fleet's plans, for many weightings at once. Days meet in the equipment that they share
    and in the floor, so each in turn takes its best plan given those of the others."""

    def __init__(self, scores: Scores, fleet: Ints, weightings: Floats, floor: float = 0.0) -> None:
        self._scores, self._fleet, year = scores, fleet, scores.period.days_a_year
        self._most_loss = 1 - floor - _MARGIN
        self._fit, self._hire, self._values, self._needs, self._loss = [], [], [], [], []
        for day in scores.days:
            hire = day.hire(fleet, day.trucks)
            fit = np.flatnonzero(hire < IMPOSSIBLE**0.5)
            self._fit.append(fit)
            self._hire.append(hire)
            self._values.append(day.weight * (day.scores(weightings) + hire)[:, fit])
            self._needs.append(day.needs[fit])
            self._loss.append(day.figures[fit, 2] * day.days_a_year / year)
        self._shortfall_price = 1e6 * max(np.abs(v).max() for v in self._values) if floor else 0.0

    def best(self) -> Ints:
        """From two starts: equipment free, and each day paying for all that it needs."""
        pairs = list(zip(self._values, self._needs, strict=True))
        starts = [[values.argmin(axis=1) for values, _ in pairs]]
        starts.append([(values + self._equipment(needs)).argmin(axis=1) for values, needs in pairs])
        if np.array_equal(starts[0], starts[1]):
            del starts[1]
        ends = [self._descend(np.array(start).T) for start in starts]
        winner = np.argmin([totals for _, totals in ends], axis=0)
        return np.array([plans for plans, _ in ends])[winner, np.arange(len(winner))]

    def improved(self, plans: Ints) -> tuple[Ints, Floats]:
        places = [np.searchsorted(fit, rows) for fit, rows in zip(self._fit, plans.T, strict=True)]
        return self._descend(np.array(places).T)

    def summed(self, plans: Ints) -> Choices:
        scores, fleet = self._scores, self._fleet
        figures, needs = np.zeros((len(plans), 3)), []
        for day, hire, rows in zip(scores.days, self._hire, plans.T, strict=True):
            figures += day.days_a_year * day.figures[rows]
            figures[:, 0] += day.days_a_year * hire[rows]
            needs.append(day.needs[rows])
        most = np.max(needs, axis=0)
        cost = figures[:, 0] + fleet @ scores.owning + self._equipment(most)
        satisfaction = 1 - figures[:, 2] / scores.period.days_a_year
        equipment = scores.equipment.up_front(most, np.where(scores.today, 0, fleet))
        objectives = np.column_stack((cost, satisfaction, figures[:, 1]))
        return Choices(fleet, plans, objectives, scores.least_up_front(fleet) + equipment)

    def _equipment(self, needs: Floats) -> Floats:
        return self._scores.equipment.yearly_cost(needs, self._fleet)

    def _descend(self, places: Ints) -> tuple[Ints, Floats]:
        """`places` count among the plans that fit; the plans returned count among all."""
        days, rows = range(len(self._fit)), np.arange(len(places))
        needs = np.array([self._needs[day][places[:, day]] for day in days])
        loss = np.array([self._loss[day][places[:, day]] for day in days])
        for _ in range(_SWEEPS):
            before = places.copy()
            for day in days:
                needs[day], loss[day] = 0.0, 0.0
                together = np.maximum(needs.max(axis=0)[:, None], self._needs[day])
                short = (loss.sum(axis=0)[:, None] + self._loss[day] - self._most_loss).clip(0)
                totals = self._values[day] + self._equipment(together)
                best = places[:, day] = (totals + self._shortfall_price * short).argmin(axis=1)
                needs[day], loss[day] = self._needs[day][best], self._loss[day][best]
            if np.array_equal(before, places):
                break
        totals = np.sum([self._values[day][rows, places[:, day]] for day in days], axis=0)
        plans = np.array([self._fit[day][places[:, day]] for day in days]).T
        return plans, totals + self._equipment(needs.max(axis=0))
