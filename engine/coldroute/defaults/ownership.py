"""Default figures for owning trucks, chargers and grid power, in EUR, and where each is from."""

from coldroute.defaults import presets
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.period import Asset, Charger, DayCharger, Grid, Truck
from coldroute.model.scenario import Scenario

PSI = "PSI carculator_truck"

DISCOUNT_RATE = 0.09
CHARGING_EFFICIENCY = 0.92  # a guess: ADAC measured 6 to 10% lost in cars
BATTERY_LOSS_A_YEAR = 0.023  # Geotab, from 22,700 vehicles, most of them cars
LIFE_YEARS = 12
CHARGER_SIZES_KW = (11, 22, 50, 150)

# With a fridge body. Published prices are few and far apart, so these only stand in for quotes.
_PRICES: dict[Power, dict[str, float]] = {
    "diesel": {"van": 55_000, "7.5t": 90_000, "18t": 150_000},
    "electric": {"van": 75_000, "7.5t": 160_000, "18t": 300_000},
}
_HIRE_A_DAY = {"van": 110, "7.5t": 190, "18t": 290}
_RESIDUAL_SHARE = {"diesel": 0.18, "electric": 0.15}
_INSURANCE_SHARE = {"diesel": 0.022, "electric": 0.026}
_USED_SHARE = 0.5  # of a new truck's price and life, for one of today's
_CHARGER_PER_KW = 350  # PSI's figure is for 100 to 400 kW
_CHARGER_UPKEEP_SHARE = 0.02
_SPARE_KW = 60
_DEMAND_CHARGE_PER_KW = 140
_UPGRADE_PER_KW, _UPGRADE_YEARS = 200, 20


def exchange_rate(scenario: Scenario) -> float:
    """What a euro is taken to be worth. The price of diesel stands in for a real rate."""
    paid = scenario.energy.diesel.price
    return paid / presets.ENERGY.diesel.price if paid and scenario.currency != "EUR" else 1.0


def truck(kind: VehicleType, rate: float, buy_at_most: int, this_year: int) -> Truck:
    """Owning a truck of this type. One that the fleet has is as old and worth as much as the
    fleet list says, and otherwise half worn."""
    size = presets.nearest_size(kind.power, kind.capacity_kg)
    scale = rate * (kind.capacity_kg / presets.TRUCKS[size, kind.power].capacity_kg) ** 0.5
    new_price, left = _PRICES[kind.power][size] * scale, _USED_SHARE if kind.count else 1.0
    if kind.count and kind.year:
        left = min(LIFE_YEARS, max(1, LIFE_YEARS - (this_year - kind.year))) / LIFE_YEARS
    residual = _rounded(new_price * _RESIDUAL_SHARE[kind.power])
    value = max(residual, _rounded(new_price * left))
    if kind.count and kind.book_value is not None:
        value = kind.book_value
    return Truck(
        value=value,
        life_years=round(LIFE_YEARS * left, 1),
        residual=min(residual, value),
        yearly_cost=_rounded(new_price * _INSURANCE_SHARE[kind.power]),
        buy_at_most=0 if kind.count else buy_at_most,
        hire_per_day=_rounded(_HIRE_A_DAY[size] * scale)
        if kind.count and not kind.electric
        else None,
    )


def charger(kw: float, rate: float) -> Charger:
    price = _rounded(_CHARGER_PER_KW * kw * rate)
    upkeep = _rounded(price * _CHARGER_UPKEEP_SHARE)
    return Charger(kw=kw, value=price, life_years=LIFE_YEARS, yearly_cost=upkeep)


def grid(day_charge_kw: float, rate: float) -> Grid:
    return Grid(
        kw=_SPARE_KW,
        yearly_per_kw=_rounded(_DEMAND_CHARGE_PER_KW * rate),
        upgrade=Asset(value=_rounded(_UPGRADE_PER_KW * rate), life_years=_UPGRADE_YEARS),
        day_charger=DayCharger(**dict(charger(day_charge_kw, rate))) if day_charge_kw else None,
    )


def is_guess(path: str, owned: bool = False) -> bool:
    """Whether the default at a path such as ``trucks.van.value`` is ours, and not from PSI."""
    part, field = path.partition(".")[0], path.rpartition(".")[2]
    if part == "trucks":
        return owned if field == "life_years" else field not in ("residual", "yearly_cost")
    return part == "charging_efficiency" or (field == "kw" and part != "chargers")


def _rounded(money: float) -> float:
    return float(f"{money:.3g}")
