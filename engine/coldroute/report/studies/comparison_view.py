"""A comparison of algorithms in words and figures."""

from collections.abc import Iterator

import numpy as np
import plotly.graph_objects as go

from coldroute.report import palette, text
from coldroute.studies.algorithms.scores import SIGNIFICANCE, Scores

_FEWEST_RUNS_TO_TEST = 4  # with three a side, the rank-sum test cannot go below 0.1
_DASHES = ("solid", "dash", "dot", "dashdot")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")


def verdicts(scores: Scores) -> list[str]:
    """What the rank-sum tests allow one to say, and what weakens them."""
    first, *others = scores.summary.itertuples()
    lines = []
    for other in others:
        figures = f"mean hypervolume {first.hypervolume:.3f} against {other.hypervolume:.3f}"
        if other.p_value < SIGNIFICANCE:
            relation = "beats" if first.hypervolume > other.hypervolume else "loses to"
        else:
            relation = "cannot be told apart from"
        p_value = "no difference" if np.isnan(other.p_value) else f"p = {other.p_value:.2g}"
        lines.append(f"{first.algorithm} {relation} {other.algorithm}: {figures} ({p_value}).")
    if others and scores.summary["runs"].min() < _FEWEST_RUNS_TO_TEST:
        lines.append(f"A test needs {_FEWEST_RUNS_TO_TEST} runs or more of each algorithm.")
    fewest, most = scores.runs["unserved"].min(), scores.runs["unserved"].max()
    if fewest < most:
        lines.append(
            f"Runs leave from {fewest} to {most} customers unserved, and serving fewer looks "
            "cheaper. Add trucks, then compare again."
        )
    elif most:
        lines.append(f"Every run leaves {text.count(int(most), 'customer')} unserved.")
    return lines


def _series(scores: Scores) -> Iterator[tuple[int, str, str]]:
    for number, name in enumerate(scores.summary["algorithm"]):
        yield number, name, palette.SERIES[number % len(palette.SERIES)]


def _figure(x_title: str, y_title: str) -> go.Figure:
    layout = {"xaxis_title": x_title, "yaxis_title": y_title, "height": 360}
    return go.Figure(layout={"template": palette.template()}).update_layout(**layout)


def convergence_figure(scores: Scores) -> go.Figure:
    figure = _figure("Share of the budget", "Mean hypervolume").update_xaxes(tickformat=".0%")
    means = scores.convergence.groupby(["algorithm", "budget_share"])["hypervolume"].mean()
    for number, name, colour in _series(scores):
        line = {"color": colour, "dash": _DASHES[number % len(_DASHES)]}
        figure.add_scatter(x=means[name].index, y=means[name], name=name, mode="lines", line=line)
    return figure


def spread_figure(scores: Scores, measure: str, title: str) -> go.Figure:
    figure = _figure("", title).update_layout(showlegend=False)
    for _, name, colour in _series(scores):
        values = scores.runs.loc[scores.runs["algorithm"] == name, measure]
        figure.add_box(y=values, name=name, marker_color=colour, boxpoints="all", pointpos=0)
    return figure


def fronts_figure(scores: Scores, currency: str, against_co2: bool) -> go.Figure:
    """Each algorithm's median run."""
    figure = _figure(text.cost_title(currency), "CO₂ (kg)" if against_co2 else "Satisfaction")
    figure.update_yaxes(tickformat="," if against_co2 else ".0%")
    for number, name, colour in _series(scores):
        front = np.array(scores.median_trial(name).front)
        marker = {"color": colour, "size": 6, "symbol": _SYMBOLS[number % len(_SYMBOLS)]}
        y = front[:, 2 if against_co2 else 1]
        figure.add_scatter(x=front[:, 0], y=y, name=name, mode="markers", marker=marker)
    return figure
