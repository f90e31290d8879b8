"""The plans as a 3D chart, a 2D chart or a table. Each of them selects a plan."""

from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import streamlit as st
from numpy.typing import NDArray
from streamlit.components.v1 import declare_component

from coldroute.decide.strategies import eligible
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.figures.front import Scored, front_figure, names_by_plan, search_figure
from pages.common.session import state

if TYPE_CHECKING:
    import plotly.graph_objects as go

_PAIRS = {
    "cost-co2": "Cost and CO₂",
    "cost-satisfaction": "Cost and satisfaction",
    "co2-satisfaction": "CO₂ and satisfaction",
}
_SCRIPT = (Path(__file__).parent / "assets" / "front.js").read_text("utf-8")


def front_widget(
    *,
    key: str,
    within: NDArray[np.bool_] | None = None,
    today: Scored | None = None,
    edited: Scored | None = None,
    height: int = 430,
    views: bool = True,
) -> None:
    """The result's plans. Those outside `within`, or else below the service floor, fade."""
    result, selected = state.require_result(), state.selected_index()
    if within is None:
        above_floor = eligible(result.objectives(), result.service_floor)
        within = np.isin(np.arange(len(result.plans)), above_floor)
    view = _view_switch(key) if views else "3d"
    if view == "table":
        _table(result, within, f"{key}-table", height)
        return
    figure = front_figure(
        result, selected, view=view, within=within, today=today, edited=edited, dark=state.dark()
    )
    by_cost = np.argsort(result.objectives()[:, 0], kind="stable").tolist()
    _plot(figure, key, height, f"{view}-{id(result.plans)}", selected, by_cost)


def live_front(objectives: NDArray[np.float64], currency: str, *, key: str, height: int) -> None:
    """The plans that a running search has found so far."""
    _plot(search_figure(objectives, currency, state.dark()), key, height, "live", None, [])


def _view_switch(key: str) -> str:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        kind = st.segmented_control(
            "View of the plans",
            ("3D", "2D", "Table"),
            default="3D",
            required=True,
            key=f"{key}-view",
            label_visibility="collapsed",
            size="large",
            persist_state="session",
        )
        if kind == "2D":
            return st.selectbox(
                "Axes",
                tuple(_PAIRS),
                format_func=_PAIRS.__getitem__,
                key=f"{key}-axes",
                label_visibility="collapsed",
                persist_state="session",
            )
        st.caption("Click a point. Drag to turn." if kind == "3D" else "Tick a row to select it.")
    return kind.lower()


def _plot(
    figure: "go.Figure",
    key: str,
    height: int,
    revision: str,
    selected: int | None,
    order: list[int],
) -> None:
    def select() -> None:
        if isinstance(index := st.session_state[key].get("plan"), int):
            state.select_plan(index)

    # Both are registered with the running server, of which a process may see several in tests.
    chart = st.components.v2.component(
        "front",
        html='<div class="front-plot" tabindex="0" role="application"></div>',
        js=_SCRIPT,
        isolate_styles=False,
    )
    # Never drawn: declaring it makes the server offer the plotly package's own script.
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    data = {
        "figure": figure.to_json(),
        "config": palette.PLOTLY_CONFIG | {"scrollZoom": False, "responsive": False},
        "plotly": f"component/{folder.name}/plotly.min.js",
        "description": "Plans by cost, satisfaction and CO₂. Arrow keys step through them by cost.",
        "height": height,
        "revision": revision,
        "selected": selected,
        "order": order,
    }
    chart(data=data, key=key, on_plan_change=select)


def _table(result: Result, within: NDArray[np.bool_] | None, key: str, height: int) -> None:
    def select() -> None:
        if rows := st.session_state[key]["selection"]["rows"]:
            state.select_plan(rows[0])

    names, plans = names_by_plan(result), result.plans
    cost, satisfaction, co2_kg = result.objectives().T
    notes = [
        ", ".join(map(text.strategy_label, names.get(index, ())))
        or ("" if within is None or within[index] else "(outside limits)")
        for index in range(len(plans))
    ]
    columns = {
        "Plan": (range(1, len(plans) + 1), "%d"),
        text.cost_title(result.scenario.currency): (cost, "%,.0f"),
        "Satisfaction": (100 * satisfaction, "%.1f%%"),
        "CO₂ (kg)": (co2_kg, "%,.1f"),
    }
    st.session_state[key] = {"selection": {"rows": [state.selected_index()]}}
    st.dataframe(
        {name: list(values) for name, (values, _) in columns.items()} | {"Picked by": notes},
        column_config={n: st.column_config.NumberColumn(format=f) for n, (_, f) in columns.items()},
        hide_index=True,
        height=height,
        key=key,
        on_select=select,
        selection_mode="single-row",
        alt="Every plan with its cost, satisfaction and CO₂",
    )
