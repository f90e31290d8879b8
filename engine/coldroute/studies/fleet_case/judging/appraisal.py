"""One option set against today's fleet: what changes hands, and what that is worth."""

import math
from dataclasses import dataclass
from functools import cached_property

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.strategies import STRATEGIES, eligible
from coldroute.evaluation.pricing import Pricer
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.fleet_case import FleetCase, Option
from coldroute.model.period import Asset
from coldroute.model.result import Result
from coldroute.studies.fleet_case import money
from coldroute.studies.fleet_case.account import Account, scenario_of
from coldroute.studies.fleet_case.choosing.front import best_within
from coldroute.studies.fleet_case.usage import usage_of

RECOMMENDED = "recommended"

_USUAL_HORIZON_YEARS = 10


def option_index(case: FleetCase, strategy: str = RECOMMENDED) -> int:
    """A strategy's option. The recommended one is the cheapest that keeps the case's aims."""
    if strategy == RECOMMENDED:
        return best_within(case.objectives(), case.aims)
    if strategy not in case.picks:
        names = ", ".join((RECOMMENDED, *STRATEGIES))
        raise InputError(f"There is no strategy {strategy}. Choose from: {names}.")
    return case.picks[strategy]


def one_for_each_fleet(case: FleetCase) -> list[Option]:
    """Each distinct fleet at its cheapest at the service floor, the cheapest first."""
    cheapest: dict[object, Option] = {}
    options = (case.options[row] for row in eligible(case.objectives(), case.aims.service_floor))
    for option in sorted(options, key=lambda option: option.yearly_cost):
        cheapest.setdefault(tuple(option.fleet.items()), option)
    return list(cheapest.values())


def day_result(case: FleetCase, option: Option, day: int) -> Result:
    """One day of an option as a result of its own, to be shown like any other plan."""
    done = option.days[day]
    return Result(
        scenario=scenario_of(case.period.days[day], option, done),
        service_floor=case.aims.service_floor,
        run=case.run,
        picks=dict.fromkeys(STRATEGIES, 0),
        plans=(done.plan,),
    )


@dataclass(frozen=True)
class TruckMove:
    """What happens to one type. Trucks of a type are alike, so those listed last are sold."""

    kind: VehicleType
    after: int

    @property
    def keep(self) -> int:
        return min(self.kind.count, self.after)

    @property
    def sell(self) -> int:
        return self.kind.count - self.keep

    @property
    def buy(self) -> int:
        return self.after - self.keep

    @property
    def kept_names(self) -> tuple[str, ...]:
        return self.kind.names[: self.keep]

    @property
    def sold_names(self) -> tuple[str, ...]:
        return self.kind.names[self.keep : self.kind.count]


def moves_of(case: FleetCase, option: Option) -> list[TruckMove]:
    moves = [TruckMove(kind, option.fleet.get(kind.id, 0)) for kind in case.period.vehicle_types]
    return [move for move in moves if move.kind.count or move.after]


@dataclass(frozen=True)
class AssetChange:
    """How many of an asset today's fleet has, and how many the option has."""

    kind: str
    of: str
    asset: Asset
    bought: bool
    today: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.today


class Appraisal:
    """Savings are against today's whole fleet, planned by the same search."""

    def __init__(
        self, case: FleetCase, option: Option, pricers: list[Pricer] | None = None
    ) -> None:
        self.case, self.period, self.option = case, case.period, option
        self.pricers = pricers or [Pricer(day.scenario) for day in case.period.days]
        self.chosen, self.today = self.account_of(option), self.account_of(case.baseline)
        self.up_front = option.up_front - case.baseline.up_front
        self.yearly_saving = case.baseline.yearly_cost - option.yearly_cost
        self.running_saving = self.today.running_cost - self.chosen.running_cost
        self.co2_saved_kg = case.baseline.yearly_co2_kg - option.yearly_co2_kg
        self.moves = moves_of(case, option)

    def account_of(self, option: Option) -> Account:
        period, days = self.period, []
        for day, pricer, done in zip(period.days, self.pricers, option.days, strict=True):
            detail = pricer.plan(done.plan.routes, done.plan.unserved)
            days.append(usage_of(day.scenario, detail, period.efficiency))
        return Account(period, option.fleet, option.charger_kw, option.grid_kw, days)

    def of(self, other: Option) -> "Appraisal":
        return Appraisal(self.case, other, self.pricers)

    @cached_property
    def assets(self) -> list[AssetChange]:
        counts: dict[tuple[str, str, Asset, bool], list[float]] = {}
        for side, account in enumerate((self.today, self.chosen)):
            for held in account.holdings:
                key = (held.kind, held.of, held.asset, held.bought)
                counts.setdefault(key, [0, 0])[side] = held.count
        return [AssetChange(*key, today, after) for key, (today, after) in counts.items()]

    @property
    def changes_anything(self) -> bool:
        return any(move.buy or move.sell for move in self.moves)

    @cached_property
    def horizon_years(self) -> int:
        """The longest life among the trucks that change hands."""
        lives = [a.asset.life_years for a in self.assets if a.kind == "truck" and a.change]
        return math.ceil(max(lives, default=_USUAL_HORIZON_YEARS))

    @cached_property
    def cash_flow(self) -> list[money.Year]:
        changes = [(each.asset, each.change) for each in self.assets]
        return money.cash_flow(
            changes, self.up_front, self.running_saving, self.period.rate, self.horizon_years
        )

    @property
    def net_present_value(self) -> float:
        return sum(year.present_value for year in self.cash_flow)

    @property
    def payback_years(self) -> float | None:
        return money.payback_years(self.cash_flow)

    @property
    def cost_per_tonne(self) -> float | None:
        """Of CO2 avoided; below 0 if avoiding it saves money, and None if none is avoided."""
        tonnes = self.co2_saved_kg / KG_PER_TONNE
        noticeable = self.co2_saved_kg > 0.001 * self.case.baseline.yearly_co2_kg
        return -self.yearly_saving / tonnes if noticeable else None

    @property
    def electric_bought(self) -> int:
        return sum(move.buy for move in self.moves if move.kind.electric)

    def within_noise(self) -> list[Option]:
        """Other fleets whose yearly cost the search cannot tell from this one's."""
        noise, own = self.case.search_noise or 0.0, self.option
        others = {
            tuple(other.fleet.items()): other
            for other in (self.case.baseline, *one_for_each_fleet(self.case))
            if other.fleet != own.fleet and abs(other.yearly_cost - own.yearly_cost) <= noise
        }
        return sorted(others.values(), key=lambda other: abs(other.yearly_cost - own.yearly_cost))
