"""The two trade-off rates as curves: extra cost against what it buys.

Where money buys nothing there is no curve, and no figure.
"""

from collections.abc import Callable

import plotly.graph_objects as go

from coldroute.decide.rates import Curve, carbon_curve, service_curve
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import palette, text


def carbon_figure(result: Result, selected: int | None = None) -> go.Figure | None:
    """Extra cost against CO2 avoided, from the cost-first plan."""
    curve = carbon_curve(result)
    if not curve.steps:
        return None
    base_kg = result.plans[curve.plans[0]].co2_kg
    figure = _curve_figure(
        result, curve, selected, lambda plan: base_kg - plan.co2_kg, "a tonne", palette.GREEN
    )
    return figure.update_xaxes(title="CO₂ avoided (kg a day)")


def service_figure(result: Result, selected: int | None = None) -> go.Figure | None:
    """Extra cost against satisfaction, from the cost-first plan."""
    curve = service_curve(result)
    if not curve.steps:
        return None
    figure = _curve_figure(
        result, curve, selected, lambda plan: 100 * plan.satisfaction, "a point", palette.ORANGE
    )
    return figure.update_xaxes(title="Satisfaction", ticksuffix="%")


def _curve_figure(
    result: Result,
    curve: Curve,
    selected: int | None,
    across: Callable[[Plan], float],
    per: str,
    colour: str,
) -> go.Figure:
    currency, base = result.scenario.currency, result.plans[curve.plans[0]]
    rates = {s.end: f"This step: {text.money(s.rate, currency)} {per}" for s in curve.steps}

    def hover(index: int) -> str:
        plan = result.plans[index]
        lines = (
            f"{text.money(plan.cost, currency)} a day",
            f"{text.kg(plan.co2_kg)} of CO₂",
            f"{text.percent(plan.satisfaction)} satisfaction",
            rates.get(index, ""),
        )
        return "<br>".join(text.escape_plotly(line) for line in lines if line)

    def trace(name: str, indices: list[int], **style: object) -> go.Scatter:
        return go.Scatter(
            x=[across(result.plans[index]) for index in indices],
            y=[result.plans[index].cost - base.cost for index in indices],
            hovertext=[hover(index) for index in indices],
            hoverinfo="text",
            name=name,
            **{"mode": "markers", **style},
        )

    hull = curve.hull
    traces = [
        trace("Best value", hull, mode="lines+markers", line={"color": colour, "width": 3}),
        trace(
            "Plans between",
            [index for index in curve.plans if index not in hull],
            marker={"color": palette.GREY, "size": 5},
        ),
    ]
    if curve.knee is not None:
        marker = {"color": palette.RED, "size": 13, "symbol": "triangle-up"}
        traces.append(trace("Costs much more from here", [curve.knee], marker=marker))
    if selected is not None:
        ring = {"color": palette.BLUE, "size": 17, "symbol": "circle-open", "line": {"width": 3}}
        traces.append(trace("Selected plan", [selected], marker=ring))
    title = text.escape_plotly(text.cost_title(currency, "Extra cost a day"))
    layout = {"template": palette.template(), "height": 320, "yaxis": {"title": title}}
    return go.Figure(traces, layout)
