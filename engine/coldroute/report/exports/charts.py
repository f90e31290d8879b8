"""The decision as flat charts that PowerPoint and Excel can draw and a printer can print."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Literal

from coldroute.decide.limits import Limits, choose
from coldroute.decide.matrix import CHOSEN, EDITED, TODAY, Option
from coldroute.decide.rates import Curve, carbon_curve, service_curve
from coldroute.evaluation.detail import PlanDetail
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import palette
from coldroute.report.document import style
from coldroute.report.document.content import SHARE, TENTHS, WHOLE, Chart, Format, Series
from coldroute.report.exports.subject import Subject
from coldroute.report.figures.details import COST_PART_LABELS, co2_parts
from coldroute.report.sentences.decision_text import column_label
from coldroute.report.text import cost_title

_FADED = "#D3DBE2"
_COLOURS = palette.STRATEGY_COLOURS | {TODAY: style.INK, EDITED: palette.RED, CHOSEN: palette.SKY}
_MARKERS: dict[str, Literal["circle", "square", "diamond", "triangle", "x"]] = {
    "cost-first": "square",
    "balanced": "circle",
    "green-first": "diamond",
    "service-first": "triangle",
    TODAY: "x",
    EDITED: "square",
    CHOSEN: "diamond",
}

_Measure = Callable[[Plan | PlanDetail], float]


def strategy_charts(subject: Subject) -> list[Chart]:
    """Cost, CO2 and satisfaction, with a bar for each column of the matrix."""
    columns = subject.matrix.columns
    names = [column_label(column.name) for column in columns]

    def bars(title: str, measure: _Measure, shown: Format, colour: str) -> Chart:
        series = Series(title, [measure(column.detail) for column in columns], colour=colour)
        return Chart(title, "bar", [series], names, y_format=shown, labelled=True)

    return [
        bars(cost_title(subject.currency, "Cost a day"), lambda p: p.cost, WHOLE, palette.BLUE),
        bars("CO₂ a day (kg)", lambda p: p.co2_kg, WHOLE, palette.GREEN),
        bars("Satisfaction", lambda p: p.satisfaction, SHARE, palette.ORANGE),
    ]


def front_charts(subject: Subject) -> list[Chart]:
    """The front seen from two sides: CO2 and satisfaction against cost."""
    result = subject.result
    within = (subject.choice or choose(result, Limits())).within
    outside = "Outside the limits" if subject.choice else "Below the service floor"
    groups = {
        (outside, _FADED): [p for p, kept in zip(result.plans, within, strict=True) if not kept],
        ("Plans", palette.GREY): [p for p, kept in zip(result.plans, within, strict=True) if kept],
    }

    marks: dict[int | str, list[Option]] = {}  # strategies that pick one plan share its mark
    for column in subject.matrix.columns:
        marks.setdefault(column.name if column.index is None else column.index, []).append(column)

    def view(title: str, y_title: str, measure: _Measure, shown: Format) -> Chart:
        def dots(plans: Sequence[Plan | PlanDetail]) -> tuple[list[float], list[float]]:
            return list(map(measure, plans)), [plan.cost for plan in plans]

        series = [
            Series(name, *dots(plans), colour, size_pt=5)
            for (name, colour), plans in groups.items()
            if plans
        ] + [
            Series(
                " / ".join(column_label(each.name) for each in (column, *others)),
                *dots([column.detail]),
                _COLOURS[column.name],
                marker=_MARKERS[column.name],
                size_pt=11,
            )
            for column, *others in marks.values()
        ]
        x_title = cost_title(subject.currency, "Cost a day")
        return Chart(title, "scatter", series, x_title=x_title, y_title=y_title, y_format=shown)

    return [
        view("CO₂ against cost", "CO₂ a day (kg)", lambda p: p.co2_kg, WHOLE),
        view("Satisfaction against cost", "Satisfaction", lambda p: p.satisfaction, SHARE),
    ]


def carbon_chart(result: Result) -> Chart:
    curve = carbon_curve(result)
    base_kg = result.plans[curve.plans[0]].co2_kg
    axis = ("CO₂ avoided (kg a day)", TENTHS)
    return _rate_chart(result, curve, lambda plan: base_kg - plan.co2_kg, axis, palette.GREEN)


def service_chart(result: Result) -> Chart:
    curve, axis = service_curve(result), ("Satisfaction", SHARE)
    return _rate_chart(result, curve, lambda plan: plan.satisfaction, axis, palette.ORANGE)


def _rate_chart(
    result: Result, curve: Curve, across: _Measure, axis: tuple[str, Format], colour: str
) -> Chart:
    def points(indices: Sequence[int]) -> tuple[list[float], list[float]]:
        plans, base = [result.plans[index] for index in indices], result.plans[curve.plans[0]]
        return [plan.cost - base.cost for plan in plans], list(map(across, plans))

    series = [Series("Best value", *points(curve.hull), colour, joined=True)]
    if curve.knee is not None:
        knee = points([curve.knee])
        series.append(Series("Turns steep", *knee, palette.RED, marker="triangle", size_pt=13))
    y_title = cost_title(result.scenario.currency, "Extra cost a day")
    return Chart("", "scatter", series, x_title=axis[0], y_title=y_title, x_format=axis[1])


def part_charts(subject: Subject) -> list[Chart]:
    """Where the plan's money and its CO2 go."""

    def bars(title: str, parts: dict[str, float], colour: str) -> Chart:
        series = Series(title, list(parts.values()), colour=colour)
        return Chart(title, "bar", [series], list(parts), labelled=True)

    detail = subject.detail
    costs = {COST_PART_LABELS[part]: cost for part, cost in asdict(detail.cost_parts).items()}
    co2 = {f"{power.capitalize()}, {use}": kg for (power, use), kg in co2_parts(detail).items()}
    return [
        bars(cost_title(subject.currency, "Cost a day"), costs, palette.BLUE),
        bars("CO₂ a day (kg)", co2 or {"No truck drives": 0.0}, palette.GREEN),
    ]
