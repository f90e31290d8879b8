"""What a search for fleets is asked to do, and how its budget is cut into rounds."""

import math
from typing import Literal, Self

from coldroute.model.fleet_case import Aims
from coldroute.model.period import Period
from coldroute.model.record import Record
from coldroute.search.settings import Settings
from coldroute.studies.fleet_case.searching.rounds import (
    OPENING_TRIALS,
    TRIALS_A_ROUND,
    TRIMMED_GOALS,
)
from coldroute.studies.fleet_case.setup.terms import check

DEFAULT_SECONDS = 60.0
# For each day. The names are not those of a single day's search, whose amounts differ.
EFFORT_GENERATIONS = {"short": 30, "full": 130, "extended": 600}

Phase = Literal["opening", "exploring", "polishing", "trimming"]

_LENGTHS: dict[Phase, float] = {"opening": 1.0, "exploring": 1.0, "polishing": 1.6, "trimming": 1.0}
_USEFUL_SEARCH_S = 0.5  # of one core, at 100 customers
_USUAL_CORES = 2  # not this machine's, so that a search resumes on any other
_START_GENERATIONS = 2  # what building first plans and pricing the last adds to each search
_MOST_ROUNDS = 16
_LEAST_DAY_WEIGHT = 0.3


class Design(Record):
    """The settings' seconds are for the whole search, and their generations for each day."""

    format: Literal[2] = 2
    kind: Literal["fleet-search"] = "fleet-search"
    period: Period
    aims: Aims = Aims()
    settings: Settings = Settings()
    summary: str = ""

    @classmethod
    def of(cls, period: Period, aims: Aims, settings: Settings) -> Self:
        """Raises if a price is missing."""
        check(period)
        days, types = len(period.days), len(period.vehicle_types)
        summary = f"Fleet case: {days} day{'s' * (days > 1)}, {types} truck type{'s' * (types > 1)}"
        return cls(period=period, aims=aims, settings=settings, summary=summary)

    @property
    def seconds(self) -> float | None:
        return None if self.settings.generations else self.settings.seconds or DEFAULT_SECONDS

    def expected_seconds(self) -> float:
        if self.seconds:
            return self.seconds
        total_s = 0.0
        for phase, trials in self.rounds():
            each = self.settings.replace(generations=self.generations(phase) + _START_GENERATIONS)
            sizes = (len(day.scenario.customers) for day in self.period.days)
            total_s += trials * sum(map(each.expected_seconds, sizes))
        return total_s

    def rounds(self) -> list[tuple[Phase, int]]:
        """Each round's phase and number of trials. A trial searches every day once."""
        if self.seconds:
            trial_s = _USEFUL_SEARCH_S * sum(self.day_sizes())
            trials = self.seconds * _USUAL_CORES / trial_s
        else:
            trials = (self.settings.generations or 1) / 2
        later = min(_MOST_ROUNDS, max(1, round((trials - OPENING_TRIALS) / TRIALS_A_ROUND / 1.15)))
        polishing = 0 if later == 1 else math.ceil(later / 5)
        phases: list[Phase] = ["exploring"] * (later - polishing)
        phases += ["polishing"] * polishing
        rounds: list[tuple[Phase, int]] = [("opening", OPENING_TRIALS)]
        rounds += [(phase, TRIALS_A_ROUND) for phase in phases]
        if not polishing and trials > OPENING_TRIALS + TRIALS_A_ROUND:
            rounds.append(("trimming", len(TRIMMED_GOALS)))
        return rounds

    def round_lengths(self) -> list[float]:
        return [_LENGTHS[phase] * trials for phase, trials in self.rounds()]

    def generations(self, phase: Phase) -> int:
        """For one search of one day, when the budget is a count."""
        share = _LENGTHS[phase] / sum(self.round_lengths())
        return max(1, round((self.settings.generations or 1) * share))

    def day_sizes(self) -> list[float]:
        """The time that each day deserves: more for many customers, and less for a rare day."""
        usual = max(day.days_a_year for day in self.period.days)
        return [
            (max(25, len(day.scenario.customers)) / 100) ** 1.2
            * max(_LEAST_DAY_WEIGHT, day.days_a_year / usual) ** 0.5
            for day in self.period.days
        ]
