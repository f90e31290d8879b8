"""One form for each source of distances. A form that fails leaves the scenario as it was."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from coldroute.inputs.distances.matrices import (
    DISTANCE_UNITS,
    DURATION_UNITS,
    MOST_BYTES,
    MatrixFile,
    matrix_template,
    with_own_matrices,
)
from coldroute.inputs.distances.roads import with_roads
from coldroute.model.errors import ColdRouteError
from coldroute.model.scenario import Scenario
from coldroute.model.travel import Travel
from coldroute.report.text import escape_markdown
from coldroute.travel.measure import MAX_SNAP_M
from coldroute.travel.osrm.programs import find_programs
from coldroute.travel.osrm.truck_profile import (
    TRUCK_CLASSES,
    class_of,
    truck_for,
    with_capacity_alone,
)
from coldroute.travel.refresh import with_straight_lines
from pages.common.number_box import number_box
from pages.common.roads import road_work
from pages.common.session import state

_TITLES = {
    "straight": "straight lines",
    "osm": "a map file",
    "osrm": "a road server",
    "own": "your own tables",
}
_UNITS = {
    "km": "kilometres",
    "m": "metres",
    "mi": "miles",
    "min": "minutes",
    "s": "seconds",
    "h": "hours",
}
_TABLE_TYPES = ["csv", "tsv", "txt", "xlsx", "xls", "ods"]


def source_in_use(scenario: Scenario) -> str:
    return _TITLES[_kind(scenario)]


def choose_source(scenario: Scenario) -> None:
    forms = {"straight": _straight, "osm": _extract, "osrm": _server, "own": _own_tables}
    kind = st.radio(
        "Take distances from",
        list(_TITLES),
        list(_TITLES).index(_kind(scenario)),
        format_func=lambda kind: _TITLES[kind].capitalize(),
        horizontal=True,
    )
    if scenario.planar and kind in ("osm", "osrm"):
        st.info(
            "Roads need latitude and longitude, and these sites have x and y. "
            "Keep straight lines, or give your own tables."
        )
    else:
        forms[kind](scenario)


def _straight(scenario: Scenario) -> None:
    travel = with_straight_lines(scenario).travel
    with st.form("roads_straight"):
        st.text(
            "An estimate that needs no set-up. Rivers, mountains and one-way streets can make "
            "single trips far longer than it says."
        )
        left, right = st.columns(2)
        with left:
            detour = _figure(
                "Road km per straight km", travel.detour, least=1, help="Usually 1.2 to 1.45."
            )
        with right:
            speed_kmh = _figure("Average speed (km/h)", travel.speed_kmh, least=1)
        asked = st.form_submit_button("Use straight lines", type="primary")
    if asked and detour and speed_kmh:
        fields = {"speed_kmh": speed_kmh, "detour": detour}
        _apply(lambda: scenario.replace(travel=Travel.parse(fields)))


def _extract(scenario: Scenario) -> None:
    if _not_offered("COLDROUTE_OSM", "map file"):
        return
    try:
        find_programs()
    except ColdRouteError as error:
        cause, _, command = str(error).partition("\n")
        st.warning(escape_markdown(cause))
        st.code(command, language=None, wrap_lines=True)
        return
    source = scenario.travel.source
    resized = with_capacity_alone(scenario, state.controls())
    truck = (source and source.truck) or truck_for(resized)
    with st.form("roads_extract"):
        st.text(
            "Finds roads on this computer, around low bridges and weight limits. Download your "
            "region from download.geofabrik.de. The first use of a large file takes minutes: "
            "stay on this page."
        )
        path = _address("OpenStreetMap file on this computer", "COLDROUTE_OSM", "region.osm.pbf")
        left, right = st.columns(2)
        size = left.selectbox(
            "Largest truck",
            TRUCK_CLASSES,
            TRUCK_CLASSES.index(class_of(truck.weight_t)),
            format_func=lambda size: f"{size.label}, {size.height_m:g} m high",
        )
        # Each height is a build of its own, with which visitors could fill the disk.
        own_height_m = None if state.operator_only() else truck.height_m
        with right:
            height_m = _figure(
                "Another height (m)",
                None if own_height_m == class_of(truck.weight_t).height_m else own_height_m,
                least=1.5,
                most=6,
                blank="optional",
                disabled=state.operator_only(),
            )
        settings = _road_settings(scenario)
        asked = st.form_submit_button("Measure the roads", type="primary")
    if (
        asked
        and settings
        and (height_m or not st.session_state[_key("Another height (m)")].strip())
    ):
        height_m = None if state.operator_only() else height_m
        _measure(
            scenario, osm=path, truck_weight_t=size.weight_t, truck_height_m=height_m, **settings
        )


def _server(scenario: Scenario) -> None:
    if _not_offered("COLDROUTE_OSRM", "road server"):
        return
    with st.form("roads_server"):
        st.text(
            "Asks an OSRM routing server. It is sent the coordinates of your sites and nothing "
            "else. Most servers give a car's times, so lower the speed for trucks."
        )
        address = _address("Server address", "COLDROUTE_OSRM", "http://localhost:5000")
        settings = _road_settings(scenario)
        asked = st.form_submit_button("Measure the roads", type="primary")
    if asked and settings:
        _measure(scenario, osrm=address, **settings)


def _own_tables(scenario: Scenario) -> None:
    with st.form("roads_own"):
        st.text(
            "CSV or Excel: a square with your site ids along both sides, or the columns From, "
            "To, Distance (km) and Time (min). Each direction may differ."
        )
        left, right = st.columns(2)
        distances, durations = (
            place.file_uploader(label, _TABLE_TYPES, max_upload_size=MOST_BYTES // 1024**2)
            for place, label in (
                (left, "Distances, or both in one file"),
                (right, "Driving times (optional)"),
            )
        )
        left, middle, right = st.columns(3)
        with left:
            distance_unit = _unit("Distances are in", DISTANCE_UNITS)
        with middle:
            duration_unit = _unit("Times are in", DURATION_UNITS)
        with right:
            speed_factor = _speed_factor(scenario)
        asked = st.form_submit_button("Use these tables", type="primary")
    if asked and distances is None:
        st.error("Add the file of distances first.")
    elif asked and distances and speed_factor:
        km = MatrixFile(distances.name, distances.getvalue())
        times = MatrixFile(durations.name, durations.getvalue()) if durations else None
        units = distance_unit, duration_unit
        with st.spinner("Reading the tables"):
            _apply(lambda: with_own_matrices(scenario, km, times, *units, speed_factor))
    st.download_button(
        "Empty tables with your site ids (Excel)",
        partial(matrix_template, scenario),
        "distances.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )


def _kind(scenario: Scenario) -> str:
    travel = scenario.travel
    return "straight" if travel.estimated else travel.source.kind if travel.source else "own"


def _not_offered(variable: str, what: str) -> bool:
    if closed := state.operator_only() and not os.environ.get(variable):
        st.info(
            f"Others can reach this dashboard, so only the person who runs it can set a {what}. "
            "The manual's page on roads tells them how."
        )
    return closed


def _address(label: str, variable: str, example: str) -> str:
    """What the user types, or the operator's choice, which is not shown: it may hold a key."""
    preset = os.environ.get(variable, "")
    if state.operator_only():
        st.caption(f"{label}: set by the person who runs this dashboard.")
        return preset
    name = variable.lower()
    kept = str(state.work().preferences.get(name, ""))
    typed = st.text_input(
        label,
        kept,
        key=name,
        placeholder="Leave empty for the one set at start-up" if preset else f"e.g. {example}",
    )
    if typed != kept:  # it stands in a form, so it can have no callback
        state.prefer(name, typed)
    return typed.strip().strip('"') or preset  # Windows copies a path with quotes


def _road_settings(scenario: Scenario) -> dict[str, float] | None:
    """None while a box holds a bad figure."""
    source = scenario.travel.source
    left, right = st.columns(2)
    with left:
        speed_factor = _speed_factor(scenario)
    with right:
        max_snap_m = _figure(
            "Farthest from a road (m)",
            (source and source.max_snap_m) or MAX_SNAP_M,
            least=1,
            help="A site that is farther than this from any road is taken for a mistake.",
        )
    if speed_factor is None or max_snap_m is None:
        return None
    return {"speed_factor": speed_factor, "max_snap_m": max_snap_m}


def _speed_factor(scenario: Scenario) -> float | None:
    source = scenario.travel.source
    percent = _figure(
        "Truck speed (%)",
        100 * source.speed_factor if source else 100,
        least=10,
        most=200,
        help="As a share of the source's speeds. At 80%, every drive takes a quarter longer.",
    )
    return percent and percent / 100


def _figure(label: str, value: float | None, **options: Any) -> float | None:
    """A box that starts again from `value` whenever that changes, as after Undo."""
    key = _key(label)
    if st.session_state.get(f"{key}-from", value) != value:
        st.session_state.pop(key, None)
    st.session_state[f"{key}-from"] = value
    return number_box(label, value, key=key, **options)


def _key(label: str) -> str:
    return f"roads-{label}"


def _unit(label: str, units: tuple[str, ...]) -> str | None:
    return st.selectbox(label, units, None, _UNITS.__getitem__, placeholder="as in the file")


def _measure(scenario: Scenario, **choices: Any) -> None:
    def measured() -> Scenario:
        with road_work.road_progress() as on_progress:
            # The page shows the warnings for as long as they hold.
            return with_roads(
                scenario, **choices, on_progress=on_progress, on_warning=lambda _: None
            )

    _apply(measured)


def _apply(change: Callable[[], Scenario]) -> None:
    try:
        state.set_scenario(change())
    except ColdRouteError as error:
        st.error(escape_markdown(f"{error}\nThe distances in use are unchanged."))
    else:
        road_work.forget_failure()
        st.rerun()
