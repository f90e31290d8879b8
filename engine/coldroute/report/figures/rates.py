"""The two trade-off rates as curves: extra cost against what it buys.

Where money buys nothing there is no curve, and no chart.
"""

from collections.abc import Callable, Sequence
from typing import Any

from coldroute.decide.rates import Curve, carbon_curve, service_curve
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.document.content import SHARE, TENTHS, Chart, Format, Series


def carbon_chart(result: Result, selected: int | None = None) -> Chart | None:
    """Extra cost against CO2 avoided, from the cost-first plan."""
    curve, axis = carbon_curve(result), ("CO₂ avoided (kg a day)", TENTHS, "a tonne")
    base_kg = result.plans[curve.plans[0]].co2_kg
    return _chart(result, curve, selected, lambda p: base_kg - p.co2_kg, axis, palette.GREEN)


def service_chart(result: Result, selected: int | None = None) -> Chart | None:
    """Extra cost against satisfaction, from the cost-first plan."""
    curve, axis = service_curve(result), ("Satisfaction", SHARE, "a point")
    return _chart(result, curve, selected, lambda p: p.satisfaction, axis, palette.ORANGE)


def _chart(
    result: Result,
    curve: Curve,
    selected: int | None,
    across: Callable[[Plan], float],
    axis: tuple[str, Format, str],
    colour: str,
) -> Chart | None:
    if not curve.steps:
        return None
    x_title, x_format, per = axis
    currency, base = result.scenario.currency, result.plans[curve.plans[0]]
    rates = {s.end: f"\nThis step: {text.money(s.rate, currency)} {per}" for s in curve.steps}

    def hover(index: int) -> str:
        plan = result.plans[index]
        return (
            f"{text.money(plan.cost, currency)} a day\n{text.kg(plan.co2_kg)} of CO₂\n"
            f"{text.percent(plan.satisfaction)} satisfaction{rates.get(index, '')}"
        )

    def dots(name: str, indices: Sequence[int], colour: str, **look: Any) -> Series:
        plans = [result.plans[index] for index in indices]
        x, y = list(map(across, plans)), [plan.cost - base.cost for plan in plans]
        return Series(name, y, x, colour, hover=list(map(hover, indices)), **look)

    series = [dots("Best value", curve.hull, colour, joined=True, size_pt=5)]
    if between := [index for index in curve.plans if index not in curve.hull]:
        series.append(dots("Plans between", between, palette.GREY, size_pt=4))
    if curve.knee is not None:
        name = "Costs much more from here"
        series.append(dots(name, [curve.knee], palette.RED, marker="triangle", size_pt=11))
    if selected is not None:
        series.append(dots("Selected plan", [selected], palette.BLUE, marker="ring", size_pt=13))
    y_title = text.cost_title(currency, "Extra cost a day")
    return Chart("", "scatter", series, x_title=x_title, y_title=y_title, x_format=x_format)
