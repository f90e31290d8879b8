"""What a sweep can vary, and the scenario that a choice of values stands for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from coldroute.defaults.weather import EFFECTS
from coldroute.edits import what_ifs
from coldroute.edits.controls import apply_controls, largest_payload_kg
from coldroute.edits.ev_share import ev_share_of
from coldroute.edits.orders import with_order_volume
from coldroute.edits.prices import with_tariff
from coldroute.edits.weather import with_weather
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario

Value = float | str

# A fleet this large rounds no share of electric trucks down to none.
_FINE_FLEET = 10_000

_FIXED_RANGES = {
    "ev-share": (0.0, 1.0, 11),
    "tolerance-min": (0.0, 120.0, 5),
    "charger-kw": (50.0, 250.0, 5),
    "grid-factor": (0.0, 0.6, 5),
    "order-volume": (0.8, 1.2, 5),
}


@dataclass(frozen=True)
class Factor:
    """One thing to vary. A `choice` is the manager's to make; the rest happen to the fleet.

    `unit` may hold ``{currency}``. A factor without `rewrite` is a control or the fleet's size.
    """

    name: str
    label: str
    unit: str
    meaning: str
    today: Callable[[Scenario], Value]
    rewrite: Callable[[Scenario, Any], Scenario] | None = None
    choice: bool = False
    least: float = 0.0
    most: float = 1e6
    decimals: int = 0
    words: tuple[str, ...] = ()
    needs_electric: bool = False
    fleet: bool = False

    @property
    def noun(self) -> str:
        """The label, for the middle of a sentence."""
        return self.label[0].lower() + self.label[1:]

    @property
    def field(self) -> str:
        return self.name.replace("-", "_")


def _tolerance_min(scenario: Scenario) -> float:
    timed = (c.windows for c in scenario.customers if c.latest is not None)
    return max((windows.latest - windows.end for windows in timed), default=0.0)


_FACTORS = (
    Factor(
        "ev-share",
        "Electric share",
        "%",
        "The share of the available trucks that is electric. The total stays the same.",
        ev_share_of,
        choice=True,
        fleet=True,
        most=1,
    ),
    Factor(
        "capacity-kg",
        "Truck payload",
        "kg",
        "The payload of the largest truck. The others scale with it, and bigger trucks cost more.",
        largest_payload_kg,
        choice=True,
        fleet=True,
        least=1,
    ),
    Factor(
        "fleet-size",
        "Fleet size",
        "trucks",
        "The number of trucks available, in the same mix.",
        lambda scenario: scenario.trucks,
        choice=True,
        fleet=True,
        least=1,
        most=_FINE_FLEET,
    ),
    Factor(
        "tolerance-min",
        "Window tolerance",
        "min",
        "Minutes allowed either side of each preferred window. Fewer is stricter.",
        _tolerance_min,
        choice=True,
    ),
    Factor(
        "battery-kwh",
        "Battery size",
        "kWh",
        "The largest battery; the others scale with it. Truck prices and payloads stay the same.",
        partial(what_ifs.largest_electric, field="battery_kwh"),
        partial(what_ifs.with_largest_electric, field="battery_kwh"),
        choice=True,
        least=1,
        needs_electric=True,
    ),
    Factor(
        "charger-kw",
        "Charger power",
        "kW",
        "The power of every charger, at no extra price. A truck's own limit still applies.",
        what_ifs.fastest_charger_kw,
        what_ifs.with_charger_kw,
        choice=True,
        least=1,
        needs_electric=True,
    ),
    Factor(
        "diesel-price",
        "Diesel price",
        "{currency} per litre",
        "The price of a litre of diesel.",
        lambda scenario: scenario.energy.diesel.price,
        lambda scenario, price: with_tariff(scenario, "diesel", price=price),
        decimals=2,
    ),
    Factor(
        "electricity-price",
        "Electricity price",
        "{currency} per kWh",
        "The price of a kWh. Chargers with a higher price of their own keep it.",
        lambda scenario: scenario.energy.electric.price,
        lambda scenario, price: with_tariff(scenario, "electric", price=price),
        decimals=2,
        needs_electric=True,
    ),
    Factor(
        "grid-factor",
        "Grid CO₂",
        "kg per kWh",
        "The CO₂ behind each kWh of electricity.",
        lambda scenario: scenario.energy.electric.co2_kg,
        lambda scenario, kg: with_tariff(scenario, "electric", co2_kg=kg),
        decimals=2,
        needs_electric=True,
    ),
    Factor(
        "electric-fixed-cost",
        "Electric truck's fixed cost",
        "{currency} a day",
        "The daily fixed cost of the dearest electric truck. The others scale with it.",
        partial(what_ifs.largest_electric, field="fixed_cost"),
        partial(what_ifs.with_largest_electric, field="fixed_cost"),
        fleet=True,
        needs_electric=True,
    ),
    Factor(
        "weather",
        "Weather",
        "",
        "Winter raises consumption. A heat wave raises cooling and spoilage.",
        lambda scenario: scenario.weather,
        with_weather,
        words=tuple(EFFECTS),
    ),
    Factor(
        "order-volume",
        "Order volume",
        "%",
        "The weight of every order, against today's.",
        lambda _: 1.0,
        with_order_volume,
        least=0.01,
        most=20,
    ),
)
FACTORS = {factor.name: factor for factor in _FACTORS}


def usual_range(factor: Factor, scenario: Scenario) -> tuple[float, float, int]:
    """A first guess at the lowest value, the highest, and how many points to try."""
    if factor.name in _FIXED_RANGES:
        return _FIXED_RANGES[factor.name]
    today = float(factor.today(scenario)) or (1.0 if factor.decimals else 100.0)
    spread = 0.25 if factor.name == "fleet-size" else 0.4
    # A round step, so that the values between the ends are round too.
    step = max(10.0**-factor.decimals, float(f"{today * spread / 2:.1g}"))
    middle = today if factor.name == "fleet-size" else float(f"{today:.2g}")
    ends = (round(middle + steps * step, factor.decimals) for steps in (-2, 2))
    low, high = (min(factor.most, max(factor.least, end)) for end in ends)
    return low, high, 5


def varied(
    original: Scenario, controls: Controls, values: Mapping[str, Value]
) -> tuple[Scenario, Controls]:
    """An original and controls under which the solver sees exactly these values.

    Values apply after the controls: a battery of 150 kWh is 150 kWh at any payload, and also in
    trucks that the electric share added. Where that cannot be had by rewriting the original, the
    controls are made part of it.
    """
    fields = {FACTORS[name].field: value for name, value in values.items()}
    controls = controls.replace(**{f: v for f, v in fields.items() if f in Controls.model_fields})
    if fields.keys() <= Controls.model_fields.keys():
        return original, controls
    wanted = _rewritten(original, controls, values)
    rewritten = _rewritten(original, Controls(), values)
    if apply_controls(rewritten, controls) == wanted:
        return rewritten, controls
    still_true = {
        name: value
        for name, value in controls
        if apply_controls(wanted, Controls(**{name: value})) == wanted
    }
    return wanted, Controls(**still_true)


def _rewritten(original: Scenario, controls: Controls, values: Mapping[str, Value]) -> Scenario:
    if "fleet-size" in values:
        times = max(1, _FINE_FLEET // max(1, original.trucks))
        fleet = [kind.replace(count=kind.count * times) for kind in original.vehicle_types]
        scenario = apply_controls(original.replace(vehicle_types=fleet), controls)
        share = ev_share_of(scenario) if controls.ev_share is None else controls.ev_share
        scenario = what_ifs.with_fleet_size(scenario, float(values["fleet-size"]), share)
    else:
        scenario = apply_controls(original, controls)
    for name, value in values.items():
        if rewrite := FACTORS[name].rewrite:
            scenario = rewrite(scenario, value)
    return scenario
