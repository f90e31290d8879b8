"""What would change the advice. Fleets and routes stay as they are; only prices move."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.edits.prices import with_tariff
from coldroute.model.fleet import Power
from coldroute.model.fleet_case import FleetCase, Option
from coldroute.model.period import Period
from coldroute.studies.fleet_case.choosing.choice import carbon_unit
from coldroute.studies.fleet_case.judging.appraisal import Appraisal, moves_of, one_for_each_fleet
from coldroute.studies.fleet_case.money import annuity

ENERGY_SWING = 0.25
TRUCK_SWING = 0.2
RATE_SWING = 0.03

_CARBON_SWING = 0.18  # in carbon units: about EUR 100 a tonne


@dataclass(frozen=True)
class Outcome:
    """The option's yearly saving at one value of a factor, and the fleet that is then cheapest."""

    value: float
    saving: float
    cheapest: Option


@dataclass(frozen=True)
class Swing:
    """`value` is a ratio for prices and values, money a tonne for carbon, and the rate itself."""

    factor: str
    low: Outcome
    high: Outcome
    now: Outcome


@dataclass(frozen=True)
class BreakEven:
    """At `ratio` times their price, an option's new electric trucks cost what `against` does."""

    option: Option
    against: Option
    ratio: float


def swings(appraisal: Appraisal) -> list[Swing]:
    """The widest first. Savings count CO2 at the case's carbon price."""
    case, period = appraisal.case, appraisal.period
    carbon = case.aims.carbon_price_per_t
    step = float(f"{_CARBON_SWING * carbon_unit(period) * KG_PER_TONNE:.1g}")
    rivals = [appraisal.option, case.baseline, *_rivals(case)]
    accounts = [appraisal.chosen, appraisal.today, *map(appraisal.account_of, rivals[2:])]

    def outcome(value: float, changed: Period, carbon_per_t: float) -> Outcome:
        costs = [
            replace(account, period=changed).yearly_cost
            + option.yearly_co2_kg / KG_PER_TONNE * carbon_per_t
            for account, option in zip(accounts, rivals, strict=True)
        ]
        allowed = [
            row for row, option in enumerate(rivals) if row == 0 or _keeps_aims(case, option)
        ]
        return Outcome(value, costs[1] - costs[0], rivals[min(allowed, key=costs.__getitem__)])

    energy = (1 - ENERGY_SWING, 1 + ENERGY_SWING)
    trucks = (1 - TRUCK_SWING, 1 + TRUCK_SWING)
    factors: dict[str, tuple[tuple[float, float], Callable[[float], tuple[Period, float]]]] = {
        "diesel": (energy, lambda ratio: (_with_energy(period, "diesel", ratio), carbon)),
        "power": (energy, lambda ratio: (_with_energy(period, "electric", ratio), carbon)),
        "trucks": (trucks, lambda ratio: (_with_values(period, ratio, owned=False), carbon)),
        "owned": (trucks, lambda ratio: (_with_values(period, ratio, owned=True), carbon)),
        "carbon": ((max(0.0, carbon - step), carbon + step), lambda price: (period, price)),
        "rate": (
            (max(0.0, period.rate - RATE_SWING), period.rate + RATE_SWING),
            lambda rate: (period.model_copy(update={"discount_rate": rate}), carbon),
        ),
    }
    now = outcome(1.0, period, carbon)
    found = [
        Swing(name, outcome(low, *change(low)), outcome(high, *change(high)), now)
        for name, ((low, high), change) in factors.items()
    ]
    return sorted(found, key=lambda swing: -abs(swing.high.saving - swing.low.saving))


def break_even(appraisal: Appraisal) -> BreakEven | None:
    """The electric trucks' price at which buying them costs the same as the best fleet that buys
    none. For an option that buys none, that of the cheapest option that buys some.

    Subsidies, resale values and yearly costs stay as they are.
    """
    case, own = appraisal.case, appraisal.option

    def cost(option: Option) -> float:
        return (
            option.yearly_cost + option.yearly_co2_kg * case.aims.carbon_price_per_t / KG_PER_TONNE
        )

    rivals = [case.baseline, *_rivals(case)]
    plain = [option for option in rivals if not _yearly_price(case, option)]
    electric = [option for option in rivals if _yearly_price(case, option)]
    against, tried = (min(plain, key=cost), [own]) if _yearly_price(case, own) else (own, electric)
    found = [
        BreakEven(option, against, 1 + (cost(against) - cost(option)) / _yearly_price(case, option))
        for option in tried
        if left_out(option) == left_out(against)  # or the cheaper would be the one that does less
    ]
    return min(found, key=lambda each: cost(each.option), default=None)


def left_out(option: Option) -> int:
    return sum(len(day.plan.unserved) for day in option.days)


def _rivals(case: FleetCase) -> list[Option]:
    return [*filter(None, [case.without_buying]), *one_for_each_fleet(case)]


def _keeps_aims(case: FleetCase, option: Option) -> bool:
    most_kg = case.aims.max_yearly_co2_kg
    serves = left_out(option) <= left_out(case.options[0])
    return serves and (most_kg is None or option.yearly_co2_kg <= most_kg)


def _yearly_price(case: FleetCase, option: Option) -> float:
    """The part of the yearly cost that is the price of new electric trucks."""
    period = case.period
    trucks = [(m.buy, period.trucks[m.kind.id]) for m in moves_of(case, option) if m.kind.electric]
    return sum(n * (t.value or 0.0) / annuity(period.rate, t.life_years) for n, t in trucks)


def _with_energy(period: Period, power: Power, ratio: float) -> Period:
    return period.with_each_day(
        lambda day: with_tariff(day, power, price=day.energy.of(power).price * ratio)
    )


def _with_values(period: Period, ratio: float, *, owned: bool) -> Period:
    moved = {k.id: period.trucks[k.id] for k in period.vehicle_types if bool(k.count) == owned}
    dearer = {name: t.replace(value=(t.value or 0.0) * ratio) for name, t in moved.items()}
    return period.model_copy(update={"trucks": period.trucks | dearer})
