"""What each round of the search tries, given the plans that the rounds before it found.

The first round plans today's fleet, and lets each day pick its own trucks. Later rounds take the
goals in turn, and for each try the best fleet so far again, its closest rival, a fleet not yet
tried, or a free pick. The last rounds polish the leaders and today's fleet. A search too short
for that ends by trying its leaders without their least used purchases.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.model.fleet_case import Aims
from coldroute.model.period import Period
from coldroute.model.plan import Plan
from coldroute.studies.fleet_case.account import SELDOM, most_of, todays_fleet
from coldroute.studies.fleet_case.choosing.choice import Chooser, carbon_unit, neighbours
from coldroute.studies.fleet_case.choosing.front import best_within
from coldroute.studies.fleet_case.choosing.pool import Entry, Pool, fullest
from coldroute.studies.fleet_case.choosing.scores import Ints, Scores
from coldroute.studies.fleet_case.choosing.shortfalls import usable, usable_today
from coldroute.studies.fleet_case.searching.day_search import Trial

OPENING_TRIALS = 4
TRIALS_A_ROUND = 7
TRIMMED_GOALS = (0, 3, 4)

_CARBON_PRICES = (0.18, 0.44, 0.88, 2.5)  # in carbon units; goal 0 is the user's own price
_GOALS_IN_TURN = (0, 3, 0, 1, 4, 0, 3, 2, 0, 1)
_STEPS_IN_TURN = ("untried", "leader", "untried", "free", "untried", "rival")
_MISMATCH = 0.25
_FLEETS_COMPARED = 4
_DAY_CHARGING_ODDS = 0.2
_SERVICE_FIRST = 1.5  # the price of all satisfaction, in days' running costs
_FIRST_SERVICE_PRICE = 0.1  # the same, for the round that first needs one; it doubles from there
_WARM_STARTS = 2


@dataclass(frozen=True)
class _Ranked:
    fleet: Ints
    charges_by_day: bool
    trucks_out: Ints  # by day and type


class Rounds:
    """The same pool, seed and calls give the same trials, so that a search can be resumed."""

    def __init__(self, period: Period, aims: Aims, seed: int, pool: Pool) -> None:
        self._period, self._aims, self._pool = period, aims, pool
        self._rng = np.random.default_rng(seed)
        own_price, unit = aims.carbon_price_per_t / KG_PER_TONNE, carbon_unit(period)
        self._prices = np.array([own_price, *(unit * price for price in _CARBON_PRICES)])
        self._goals = itertools.cycle(_GOALS_IN_TURN)
        self._steps = [itertools.cycle(_STEPS_IN_TURN) for _ in self._prices]
        self._everything = {kind.id: most_of(period, kind) for kind in period.vehicle_types}
        self._tried = {tuple(todays_fleet(period).values())}
        self._rounds = 0

    def opening(self) -> list[Trial]:
        """Today's fleet comes twice: the difference between the two is the search's noise."""
        today = Trial(todays_fleet(self._period))
        free = Trial(self._everything, float(self._prices[0]), pays_for_trucks=True)
        clean = replace(free, carbon_price=float(self._prices[3]))
        return [today, today, replace(free, charges_by_day=True), clean]

    def exploring(self) -> list[Trial]:
        self._take_stock()
        trials = []
        if self._rounds % 2:
            trials.append(self._today())
        elif self._chooser.service_varies:
            price = _SERVICE_FIRST * self._chooser.day_cost
            trials.append(replace(self._step(self._rounds // 2 % 2, "leader"), service_price=price))
        while len(trials) < TRIALS_A_ROUND:
            goal = next(self._goals)
            trials.append(self._step(goal, next(self._steps[goal])))
        return trials

    def polishing(self) -> list[Trial]:
        self._take_stock()
        leaders = [self._step(goal, "leader") for goal in range(len(self._prices))]
        return [self._today(), *leaders, self._step(0, "rival")]

    def trimming(self) -> list[Trial]:
        self._take_stock()
        return [self._step(goal, "trimmed") for goal in TRIMMED_GOALS]

    def warm_starts(self, day: int, trial: Trial) -> list[Plan]:
        """The day's best plans for the trial, each with another mix of trucks."""
        if not self._rounds:
            return []
        today = trial.fleet == todays_fleet(self._period)
        scores = self._todays.scores if today else self._chooser.scores
        plans, daily = scores.days[day], np.abs(scores.owning) / self._period.days_a_year
        values = plans.scores(np.array([(trial.carbon_price, trial.service_price)]))[0]
        fleet = np.array(list(trial.fleet.values()))
        if not trial.charges_by_day:
            values += self._chooser.day_cost * np.array(
                [bool(e.day_chargers) for e in plans.entries]
            )
        as_it_is = values + plans.hire(fleet, plans.trucks)
        if trial.pays_for_trucks:
            as_it_is = reworked = values + plans.trucks @ daily
        else:
            more = plans.trucks - fleet
            reworked = values + more @ daily + 2 * _MISMATCH * np.abs(more) @ daily
        by_mix: dict[bytes, Plan] = {}
        for row in (as_it_is.argmin(), *np.argsort(reworked, kind="stable")):
            by_mix.setdefault(plans.trucks[row].tobytes(), plans.entries[row].usage.plan)
            if len(by_mix) == _WARM_STARTS:
                break
        return list(by_mix.values())

    def _take_stock(self) -> None:
        period, aims, days = self._period, self._aims, self._pool.days
        self._rounds += 1
        unlimited = aims.replace(max_up_front=None)
        self._todays = Chooser(Scores(period, usable_today(period, days)), unlimited, np.zeros(1))
        scores = Scores(period, usable(period, days))
        for limits in (aims, unlimited):
            self._chooser = Chooser(scores, limits, self._prices)
            self._fleets, values = self._chooser.candidates()
            if len(self._fleets):
                break
        self._ranked = self._rank(np.unique(np.argsort(values, axis=0)[:_FLEETS_COMPARED]))

    def _rank(self, rows: Ints) -> list[list[_Ranked]]:
        """For each goal, these fleets from the best down, with their equipment priced in full."""
        chooser, floor = self._chooser, self._aims.service_floor
        found = [chooser.choose(fleet) for fleet in self._fleets[rows]]
        ranked = []
        for price in self._prices:
            aims = Aims(service_floor=floor, carbon_price_per_t=price * KG_PER_TONNE)
            scored = []
            for choices in found:
                row = best_within(choices.objectives, aims)
                cost, satisfaction, co2_kg = choices.objectives[row]
                days = list(zip(chooser.scores.days, choices.plans[row], strict=True))
                out = np.array([day.trucks[plan] for day, plan in days])
                by_day = any(day.entries[plan].day_chargers for day, plan in days)
                lateness = chooser.service_prices[-1] * max(0.0, floor - satisfaction)
                score = cost + price * co2_kg + lateness * self._period.days_a_year
                scored.append((score, _Ranked(choices.fleet, by_day, out)))
            ranked.append([one for _, one in sorted(scored, key=lambda pair: pair[0])])
        return ranked

    def _step(self, goal: int, step: str) -> Trial:
        ranked, chooser = self._ranked[goal], self._chooser
        chosen = ranked[min(1, len(ranked) - 1) if step == "rival" else 0]
        fleet, by_day = chosen.fleet, chosen.charges_by_day
        if step in ("untried", "free"):
            by_day = by_day or self._rng.random() < _DAY_CHARGING_ODDS
        if step == "untried":
            fleet = self._most_promising(goal)
        elif step == "trimmed":
            fleet = self._trimmed(chosen)
        self._tried.add(tuple(fleet.tolist()))
        return Trial(
            self._everything if step == "free" else chooser.scores.named(fleet),
            float(self._prices[goal]),
            self._service_price(chooser, ranked[0].fleet, goal),
            pays_for_trucks=step == "free",
            charges_by_day=by_day,
        )

    def _most_promising(self, goal: int) -> Ints:
        chooser, ranked = self._chooser, self._ranked[goal]
        mixes = [day.trucks for day in chooser.scores.days]
        fleets = chooser.affordable(np.vstack((neighbours(ranked[0].fleet), *mixes)))
        fleets = fleets[[tuple(fleet) not in self._tried for fleet in fleets.tolist()]]
        if not len(fleets):
            return ranked[self._rng.integers(min(len(ranked), _FLEETS_COMPARED))].fleet
        one_goal = Chooser(chooser.scores, chooser.aims, self._prices[goal : goal + 1])
        return fleets[one_goal.at_floor(fleets, _MISMATCH)[0].argmin()]

    def _trimmed(self, chosen: _Ranked) -> Ints:
        """Without one of each type bought whose last truck seldom goes out, or else of the least
        used. Each day may have had its plan from another fleet, and the sum can be too large."""
        bought = (chosen.fleet > 0) & (self._chooser.scores.today == 0)
        times = np.array([day.days_a_year for day in self._period.days])
        used = times @ (chosen.trucks_out >= chosen.fleet) / times.sum()
        return chosen.fleet - (bought & (used <= max(SELDOM, used[bought].min(initial=1.0))))

    def _today(self) -> Trial:
        price = self._service_price(self._todays, self._todays.scores.today, 0)
        by_day = self._rng.random() < _DAY_CHARGING_ODDS
        return Trial(todays_fleet(self._period), 0.0, price, charges_by_day=by_day)

    def _service_price(self, chooser: Chooser, fleet: Ints, goal: int) -> float:
        """About what holds this fleet to the service floor, varied to give the days a choice."""
        price = float(chooser.at_floor(fleet[None])[1][0, goal])
        most = chooser.day_cost * _FIRST_SERVICE_PRICE * 2 ** (self._rounds - 1)
        return min(price, most) * float(self._rng.lognormal(0, 0.25))


def search_noise(period: Period, pairs: Sequence[Sequence[Sequence[Entry]]]) -> float | None:
    """How far two separate searches of the same fleet lie apart in a year's cost.

    `pairs` holds each day's two searches of today's fleet. The days' differences are independent,
    so they add as squares.
    """
    today, squares = todays_fleet(period), []
    for day, searches in zip(period.days, pairs, strict=True):
        best = fullest([entries[0] for entries in searches if entries])
        costs = [
            entry.usage.running_cost(day.scenario.energy)
            + sum(
                max(0, used - today[name]) * (period.trucks[name].hire_per_day or 0.0)
                for name, used in entry.usage.trucks.items()
            )
            for entry in best
        ]
        if len(costs) == 2:
            squares.append((day.days_a_year * (costs[0] - costs[1])) ** 2)
    return sum(squares) ** 0.5 if squares else None
