"""The charts of a fleet case."""

from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np

from coldroute.decide.strategies import eligible
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.report import palette, text
from coldroute.report.document.content import Chart, Series
from coldroute.report.fleet_case import evidence, words
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories.money import money_unit
from coldroute.studies.fleet_case.charging import Draw, load_curve, peak_load

if TYPE_CHECKING:
    import plotly.graph_objects as go

_HOURS = np.arange(0, MINUTES_PER_DAY + 1, 60)
_NOON = 12


def cash_chart(subject: Subject) -> Chart:
    years = subject.appraisal.cash_flow
    cash = list(accumulate(year.net - year.end_value for year in years))
    worth = list(accumulate(year.present_value for year in years))
    size, unit, shown = money_unit(subject.period.currency, cash + worth)
    series = [
        Series("Cash so far", [amount / size for amount in cash], colour=palette.BLUE),
        Series("Discounted, with resale", [amount / size for amount in worth], colour=palette.SKY),
    ]
    title = text.cost_title(unit, "Running total against today's fleet")
    return Chart(title, "column", series, [str(y.year) for y in years], "Year", y_format=shown)


def tornado_chart(subject: Subject) -> Chart:
    """Each factor's effect on the yearly saving, the largest first."""
    swings = subject.swings
    lows, highs = (
        [getattr(s, end).saving - s.now.saving for s in swings] for end in ("low", "high")
    )
    size, unit, shown = money_unit(subject.period.currency, lows + highs, signed=True)
    names = [
        f"{evidence.FACTORS[s.factor]}, {evidence.value_text(subject, s, s.low)} to "
        f"{evidence.value_text(subject, s, s.high)}"
        for s in swings
    ]
    series = [
        Series("At the low end", [change / size for change in lows], colour=palette.SKY),
        Series("At the high end", [change / size for change in highs], colour=palette.BLUE),
    ]
    title = text.cost_title(unit, "Change in the yearly saving")
    return Chart(title, "tornado", series, names, y_format=shown)


def load_charts(subject: Subject) -> list[Chart]:
    """For each depot that charges, the load from noon to noon on the day that sets its peak."""
    charts = []
    for depot, kw in subject.option.grid_kw.items():
        if not kw:
            continue
        days = [_draws(subject, depot, day) for day in range(len(subject.period.days))]
        peaks = [peak_load([*night, *by_day]) for night, by_day in days]
        day = int(np.argmax(peaks))
        kinds = zip(
            ("Parked", "Between trips"), days[day], (palette.BLUE, palette.ORANGE), strict=True
        )
        series = [Series(name, _hourly(draws), colour=hue) for name, draws, hue in kinds if draws]
        hours = [f"{(_NOON + hour) % 24:02d}" for hour in range(24)]
        where, when = subject.period.depot_label(depot), subject.period.days[day].name
        title = f"Charging at {where} peaks at {kw:,.0f} kW, on {text.day_text(when)}"
        charts.append(Chart(title, "stacked", series, hours, "Hour", "kW, mean of the hour"))
    return charts


def _draws(subject: Subject, depot: str, day: int) -> tuple[list[Draw], list[Draw]]:
    done = subject.option.days[day]
    spells = [s for s in done.charging if done.plan.routes[s.route].end_depot == depot]
    by_day = subject.appraisal.chosen.days[day].charging.by_day.get(depot, ())
    return [Draw(spell.start, spell.end, spell.kw) for spell in spells], list(by_day)


def _hourly(draws: list[Draw]) -> list[float]:
    edges, kw = load_curve(draws)
    kwh_so_far = np.concatenate(([0.0], np.cumsum(kw * np.diff(edges) / 60)))
    return np.roll(np.diff(np.interp(_HOURS, edges, kwh_so_far)), -_NOON).round(3).tolist()


def fleets_figure(subject: Subject, view: str, dark: bool) -> "go.Figure":
    """Every option as a point. Those below the service floor or over the CO2 target fade."""
    import plotly.graph_objects as go

    from coldroute.report.figures.front import Points, points_spec

    case, today = subject.case, subject.case.baseline
    objectives, most_kg = case.objectives(), case.aims.max_yearly_co2_kg
    within = np.isin(np.arange(len(objectives)), eligible(objectives, case.aims.service_floor))
    within &= objectives[:, 2] <= (np.inf if most_kg is None else most_kg)
    names = [words.fleet_text(option) for option in case.options]
    points = Points(objectives, case.picks, case.period.currency, fleets=names)
    marks = {"today": (today.yearly_cost, today.satisfaction, today.yearly_co2_kg)}
    return go.Figure(points_spec(points, subject.index, view, within, marks, dark=dark))
