"""One option of a fleet case, with all that is worked out to argue for it."""

from functools import cached_property

from coldroute.model.fleet_case import FleetCase, Option
from coldroute.report import text
from coldroute.studies.fleet_case.judging import sensitivity
from coldroute.studies.fleet_case.judging.appraisal import Appraisal, one_for_each_fleet
from coldroute.studies.fleet_case.judging.one_for_one import one_for_one

_MANY_DIGITS = 1e7
_NEARLY_ALL = 0.9


class Subject:
    """`strategy` is the name that the option was picked under, if it has one."""

    def __init__(self, case: FleetCase, index: int, strategy: str = "") -> None:
        self.case, self.period, self.option = case, case.period, case.options[index]
        self.index, self.strategy = index, strategy
        self.appraisal = Appraisal(case, self.option)

    def money(self, amount: float, digits: int = 2, *, signed: bool = False) -> str:
        """Rounded, but in full digits, so that amounts either side of a million compare."""
        if abs(amount) >= _MANY_DIGITS:
            return text.round_money(amount, self.period.currency, digits, signed=signed)
        return text.money(text.significant(amount, digits), self.period.currency, signed=signed)

    @cached_property
    def break_even(self) -> sensitivity.BreakEven | None:
        return sensitivity.break_even(self.appraisal)

    @cached_property
    def swings(self) -> list[sensitivity.Swing]:
        return sensitivity.swings(self.appraisal)

    @cached_property
    def electrified(self) -> Appraisal | None:
        """The option itself if it buys electric trucks, or else the cheapest that does."""
        if self.appraisal.electric_bought:
            return self.appraisal
        return self.appraisal.of(self.break_even.option) if self.break_even else None

    @cached_property
    def one_for_one(self) -> Appraisal | None:
        """The electrified option's new electric trucks, put on today's routes."""
        swapped = one_for_one(self.electrified) if self.electrified else None
        return self.appraisal.of(swapped) if swapped else None

    @cached_property
    def near_ties(self) -> list[Option]:
        return self.appraisal.within_noise()

    @cached_property
    def nearly_as_clean(self) -> Option | None:
        """The cheapest other fleet with nearly all of this one's cut in CO2, if clearly cheaper."""
        own, cut_kg = self.option, self.appraisal.co2_saved_kg
        most_kg = own.yearly_co2_kg + (1 - _NEARLY_ALL) * cut_kg
        most_cost = own.yearly_cost - (self.case.search_noise or 0.0)
        others = (o for o in one_for_each_fleet(self.case) if o.fleet != own.fleet)
        cheaper = (o for o in others if o.yearly_co2_kg <= most_kg and o.yearly_cost < most_cost)
        return next(cheaper, None) if cut_kg > 0 else None
