"""The decision as flat charts that PowerPoint and Excel can draw and a printer can print."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from coldroute.decide.limits import Limits, choose
from coldroute.decide.matrix import CHOSEN, EDITED, TODAY, Option
from coldroute.decide.strategies import STRATEGIES
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.today import price_today
from coldroute.model.clock import clock_text
from coldroute.model.plan import Plan
from coldroute.model.scenario import Scenario
from coldroute.report import palette, text
from coldroute.report.document import style
from coldroute.report.document.content import SHARE, WHOLE, Chart, Format, Series
from coldroute.report.exports.subject import Subject
from coldroute.report.text import cost_title

_FADED = "#D3DBE2"
_COLOURS = palette.STRATEGY_COLOURS | {TODAY: style.INK, EDITED: palette.RED, CHOSEN: palette.SKY}
_MARKERS = dict(zip(STRATEGIES, style.MARKERS, strict=True))
_MARKERS |= {TODAY: "x", EDITED: "square", CHOSEN: "diamond"}

_Measure = Callable[[Plan | PlanDetail], float]


def distinct_options(subject: Subject) -> dict[str, Option]:
    """The matrix's plans by name; strategies that pick one plan share an entry."""
    groups: dict[int | str, list[Option]] = {}
    for option in subject.matrix.columns:
        groups.setdefault(option.name if option.index is None else option.index, []).append(option)
    return {
        " / ".join(text.strategy_label(o.name) for o in group): group[0]
        for group in groups.values()
    }


def window_chart(scenario: Scenario) -> Chart:
    """How many customers would welcome a delivery at each time of the day."""
    windows = [customer.windows for customer in scenario.customers]
    ends = [window.end for window in windows if math.isfinite(window.end)]
    if not ends:
        by_product = Counter(customer.product or "Goods" for customer in scenario.customers)
        names, counts = zip(*by_product.most_common(8), strict=True)
        return Chart("Orders by product", "bar", [Series("Orders", counts)], names, labelled=True)
    first = 60 * math.floor(min(w.start for w in windows if math.isfinite(w.end)) / 60)
    step = 60 * max(1, math.ceil((max(ends) - first) / 60 / 10))
    starts = range(first, max(first + 1, math.ceil(max(ends))), step)
    series = Series(
        "Customers", [sum(w.start < t + step and w.end > t for w in windows) for t in starts]
    )
    title = "Customers whose preferred window is open"
    return Chart(title, "column", [series], list(map(clock_text, starts)), labelled=True)


def today_is_distant(subject: Subject) -> bool:
    """Whether it would squeeze the plans into less than half of an axis."""
    if (today := price_today(subject.result)) is None:
        return False
    plans, now = subject.result.objectives()[:, ::2], (today.detail.cost, today.detail.co2_kg)
    spans = np.ptp(plans, axis=0)
    return bool(((np.ptp([*plans, now], axis=0) > 2 * spans) & (spans > 0)).any())


def front_charts(subject: Subject) -> list[Chart]:
    """The front seen from two sides: CO2 and satisfaction against cost."""
    result = subject.result
    within = (subject.choice or choose(result, Limits())).within
    outside = "Outside the limits" if subject.choice else "Below the service floor"
    groups = {
        (outside, _FADED): [p for p, kept in zip(result.plans, within, strict=True) if not kept],
        ("Plans", palette.GREY): [p for p, kept in zip(result.plans, within, strict=True) if kept],
    }

    def view(title: str, y_title: str, measure: _Measure, shown: Format) -> Chart:
        def dots(plans: Sequence[Plan | PlanDetail]) -> tuple[list[float], list[float]]:
            return list(map(measure, plans)), [plan.cost for plan in plans]

        series = [
            Series(name, *dots(plans), colour, size_pt=5)
            for (name, colour), plans in groups.items()
            if plans
        ] + [
            Series(
                name,
                *dots([column.detail]),
                _COLOURS[column.name],
                marker=_MARKERS[column.name],
                size_pt=12,
            )
            for name, column in distinct_options(subject).items()
            if column.name != TODAY or not today_is_distant(subject)
        ]
        x_title = cost_title(subject.currency, "Cost a day")
        return Chart(title, "scatter", series, x_title=x_title, y_title=y_title, y_format=shown)

    return [
        view("CO₂ against cost", "CO₂ a day (kg)", lambda p: p.co2_kg, WHOLE),
        view("Satisfaction against cost", "Satisfaction", lambda p: p.satisfaction, SHARE),
    ]
