"""Maps on a page. Showing another plan keeps the user's zoom, and panning reruns nothing."""

from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report.maps.backdrop import backdrop_of
from coldroute.report.maps.features import MapContent, plan_content, sites_content
from pages.common.roads.road_work import draw_roads
from pages.common.served import address_of
from pages.common.session import state


def sites_map(scenario: Scenario, *, key: str, height: int = 430) -> None:
    """Depots, chargers and customers."""
    _read_main_roads(scenario)
    show(sites_content(scenario), key, height)


def plan_map(
    detail: PlanDetail,
    *,
    key: str,
    highlight: int | None = None,
    height: int = 430,
    own_names: Sequence[str] = (),
    result: Result | None = None,
) -> None:
    """A plan of `result`, by default the one on show. `highlight` counts routes from 0."""
    result = result or state.require_result()
    draw_roads(result, tuple(route.route for route in detail.routes))
    _read_main_roads(result.scenario)
    show(plan_content(result, detail, highlight, own_names), key, height)


def _read_main_roads(scenario: Scenario) -> None:
    """The first map of an extract reads the whole file; later ones find its roads kept."""
    if (source := scenario.travel.source) and source.kind == "osm":
        with st.spinner("Reading the main roads from the extract", show_time=True):
            backdrop_of(scenario)


def show(
    content: MapContent,
    key: str,
    height: int,
    on_click: Callable[[tuple[float, float]], None] | None = None,
) -> None:
    from streamlit_folium import st_folium

    from coldroute.report.maps import route_map

    def clicked() -> None:
        if on_click and (point := st.session_state[key].get("last_clicked")):
            on_click((point["lat"], (point["lng"] + 180) % 360 - 180))

    st_folium(
        route_map.base_map(content.planar, route_map.configured_tiles(), _from_the_frame),
        feature_group_to_add=route_map.content_layer(content, state.dark()),
        key=key,
        height=height,
        use_container_width=True,
        returned_objects=["last_clicked"] if on_click else [],
        on_change=clicked,
        render=False,  # the page round the map, which the frame does not use
    )


def _from_the_frame(file: Path) -> str:
    return f"../../{address_of(file)}"
