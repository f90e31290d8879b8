"""The plans as a 3D chart, a 2D chart or a table. Each of them selects a plan."""

from collections.abc import Callable, Sequence
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import streamlit as st
from numpy.typing import NDArray
from plotly.io import to_json

from coldroute.decide.limits import Limits, choose
from coldroute.decide.matrix import EDITED
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.figures.front import Spec, front_spec, names_by_plan, search_spec
from pages.common.served import address_of
from pages.common.session import decision, state

if TYPE_CHECKING:
    import plotly.graph_objects as go

_KINDS = ("3D", "2D", "Table")
_PAIRS = {
    "cost-co2": "Cost and CO₂",
    "cost-satisfaction": "Cost and satisfaction",
    "co2-satisfaction": "CO₂ and satisfaction",
}
_PLOTLY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
_LOADING, _FIT, _FRONT = (
    (Path(__file__).parent / "assets" / f"{name}.js").read_text("utf-8")
    for name in ("loading", "fit", "front")
)
_LOAD_EARLY = "export default ({ data }) => void loadPlotly(data).catch(() => {});"


def front_widget(*, key: str, height: int = 430, views: Sequence[str] = _KINDS) -> None:
    """The plans, with their ghost. Those outside the limits, or below the service floor, fade."""
    work, result, today = state.work(), state.require_result(), decision.today()
    within = choose(result, work.limits or Limits()).within
    view = view_switch(key, views) if len(views) > 1 else "3d"
    if view == "table":
        _table(result, within, f"{key}-table", height)
        return
    figure = front_spec(
        result,
        None if work.shown == EDITED else work.selected,
        view=view,
        within=within,
        today=today.detail if today else None,
        edited=result.edited,
        before=work.ghost.result if work.ghost else None,
        dark=state.dark(),
    )
    plot(
        figure,
        key=key,
        height=height,
        revision=f"{view}-{id(result.plans)}",
        selected=work.selected,
        order=np.argsort(result.objectives()[:, 0], kind="stable").tolist(),
        on_select=state.select_plan,
    )


def live_front(objectives: NDArray[np.float64], currency: str, *, key: str, height: int) -> None:
    """The plans that a running search has found so far."""
    plot(search_spec(objectives, currency, state.dark()), key=key, height=height, revision="live")


def load_early() -> None:
    """Starting Plotly takes a browser a second, better spent before a search than in it."""
    loader = st.components.v2.component("front-loader", js=_LOADING + _LOAD_EARLY)
    loader(data=address_of(_PLOTLY), key="front-loader")


def view_switch(key: str, kinds: Sequence[str]) -> str:
    """``3d``, a pair of axes such as ``cost-co2``, or ``table``."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        kind = st.segmented_control(
            "View of the plans",
            kinds,
            required=True,
            label_visibility="collapsed",
            **state.remembered(f"{key}-view", kinds[0], kinds),
        )
        if kind == "2D":
            return st.selectbox(
                "Axes",
                tuple(_PAIRS),
                format_func=_PAIRS.__getitem__,
                label_visibility="collapsed",
                **state.remembered(f"{key}-axes", "cost-co2", _PAIRS),
            )
        st.caption("Click a point. Drag to turn." if kind == "3D" else "Tick a row to select it.")
    return kind.lower()


def plot(
    figure: "go.Figure | Spec",
    *,
    key: str,
    height: int,
    revision: str,
    selected: int | None = None,
    order: Sequence[int] = (),
    on_select: Callable[[int], object] = lambda _: None,
) -> None:
    """A figure whose points carry their number as `customdata`. Arrow keys follow `order`."""

    def select() -> None:
        if isinstance(index := st.session_state[key].get("plan"), int):
            on_select(index)

    # Registered with the running server, of which a process may see several in tests.
    chart = st.components.v2.component(
        "front",
        html='<div class="front-plot" tabindex="0" role="application"></div>',
        js=_LOADING + _FIT + _FRONT,
        isolate_styles=False,
    )
    data = {
        "figure": to_json(figure, validate=False),
        "config": palette.PLOTLY_CONFIG | {"scrollZoom": False, "responsive": False},
        "plotly": address_of(_PLOTLY),
        "description": "Plans by cost, satisfaction and CO₂. Arrow keys step through them by cost.",
        "height": height,
        "revision": revision,
        "selected": selected,
        "order": list(order),
    }
    chart(data=data, key=key, on_plan_change=select)


def _table(result: Result, within: NDArray[np.bool_], key: str, height: int) -> None:
    def select() -> None:
        if rows := st.session_state[key]["selection"]["rows"]:
            state.select_plan(rows[0])

    names, plans = names_by_plan(result), result.plans
    cost, satisfaction, co2_kg = result.objectives().T
    notes = [
        ", ".join(map(text.strategy_label, names.get(index, ())))
        or ("" if within[index] else "(outside limits)")
        for index in range(len(plans))
    ]
    columns = {
        "Plan": (range(1, len(plans) + 1), "%d"),
        text.cost_title(result.scenario.currency): (cost, "%,.0f"),
        "Satisfaction": (100 * satisfaction, "%.1f%%"),
        "CO₂ (kg)": (co2_kg, "%,.1f"),
    }
    st.session_state[key] = {"selection": {"rows": [state.work().selected]}}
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
