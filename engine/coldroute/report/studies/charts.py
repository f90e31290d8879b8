"""A study's charts, described once for the page, the report, the deck and the workbook."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.decide.strategies import STRATEGIES, eligible
from coldroute.report import palette, text
from coldroute.report.document.content import Chart, Series
from coldroute.report.document.style import MARKERS
from coldroute.report.studies.labels import (
    CO2,
    COST,
    SATISFACTION,
    Measure,
    factor_format,
    factor_title,
    marked,
    sentence_case,
    value_text,
)
from coldroute.studies.sweep.view import View

UNSERVED = "Customers unserved"
FRONT_COLUMNS = {COST: 0, SATISFACTION: 1, CO2: 2}

# Cool to warm, so that the order of the points can be read on light and on dark.
_RAMP = (palette.BLUE, palette.SKY, palette.ORANGE, palette.RED)


class Front(NamedTuple):
    """One of several fronts to overlay. `objectives` has columns cost, satisfaction, CO2."""

    name: str
    objectives: NDArray[np.float64]
    service_floor: float
    colour: str


def sweep_chart(view: View, measure: Measure) -> Chart:
    """A measure along the sweep, one line for each strategy."""
    along, points = view.along, view.line(view.level)
    values = [point.values[along.factor] for point in points]
    x = [] if along.about.words else list(map(float, values))
    series = [
        Series(
            text.strategy_label(strategy),
            [getattr(view.figures(point, strategy), measure.field) for point in points],
            x,
            palette.STRATEGY_COLOURS[strategy],
            joined=True,
            marker=marker,
            size_pt=6,
        )
        for strategy, marker in zip(STRATEGIES, MARKERS, strict=True)
    ]
    short = [index for index, point in enumerate(points) if point.outcome.unserved]
    if short and x:
        crossed = [(x[i], line.y[i]) for i in short for line in series]
        xs, ys = zip(*crossed, strict=True)
        series.append(Series(UNSERVED, ys, xs, palette.RED, marker="x", size_pt=10))
    names = (value_text(along.about, value, view.currency) for value in values)
    return Chart(
        measure.title(view.currency),
        "scatter" if x else "line",
        series,
        categories=[] if x else list(map(marked, names, points)),
        x_title=factor_title(along.about, view.currency),
        y_title=measure.title(view.currency),
        x_format=factor_format(along.about, along.values),
        y_format=measure.format,
    )


def study_fronts(view: View) -> list[Front]:
    along, floor = view.along, view.study.sweep.settings.service_floor
    fronts = []
    for point in view.line(view.level):
        value = point.values[along.factor]
        name = sentence_case(value_text(along.about, value, view.currency))
        objectives = np.array(point.outcome.costing(view.charge_idle).front)
        colour = blend(_RAMP, along.values.index(value) / max(1, len(along.values) - 1))
        fronts.append(Front(marked(name, point), objectives, floor, colour))
    return fronts


def fronts_chart(fronts: Sequence[Front], x: Measure, y: Measure, currency: str) -> Chart:
    """Each front's best trade-offs between two objectives, as a line.

    Where satisfaction is not drawn, only plans at the service floor count: the others would
    look cheap and clean by letting customers down.
    """
    import moocore

    series = []
    for number, front in enumerate(fronts):
        rows = front.objectives
        if SATISFACTION not in (x, y):
            rows = rows[eligible(rows, front.service_floor)]
        rows = rows[:, [FRONT_COLUMNS[x], FRONT_COLUMNS[y]]]
        rows = rows[moocore.is_nondominated(rows, maximise=[m is SATISFACTION for m in (x, y)])]
        xs, ys = rows[rows[:, 0].argsort()].T.tolist()
        marker = MARKERS[number % len(MARKERS)]
        series.append(Series(front.name, ys, xs, front.colour, True, marker, size_pt=5))
    return Chart(
        f"{y.title(currency)} against {x.title(currency)}",
        "scatter",
        series,
        x_title=x.title(currency),
        y_title=y.title(currency),
        x_format=x.format,
        y_format=y.format,
    )


def blend(colours: Sequence[str], position: float) -> str:
    """The colour at a position from 0 to 1 along evenly spaced ``#RRGGBB`` colours."""
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]).T
    stops = np.linspace(0, 1, len(colours))
    return "#" + bytes(round(np.interp(position, stops, c)) for c in channels).hex().upper()
