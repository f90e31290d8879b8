"""The form that asks a what-if question."""

import numpy as np
import streamlit as st

from coldroute.edits.controls import apply_controls
from coldroute.model.errors import ColdRouteError
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.sentences.what_if_text import rests_on
from coldroute.report.studies.labels import sentence_case, time_text, unit_of, value_text
from coldroute.search.settings import EFFORT_GENERATIONS, Settings
from coldroute.studies.runner.executor import local_slots
from coldroute.studies.sweep.design import MOST_POINTS, MOST_REPEATS, Axis, Sweep
from coldroute.studies.sweep.factors import FACTORS, Factor, usual_range
from pages.common.number_box import remembered_count, remembered_number
from pages.common.session import state, study_state

_NOTHING = "nothing"
_MOST_LISTED = 12


def study_form() -> None:
    scenario = apply_controls(state.scenario(), state.controls())
    first = _axis_row("Vary", list(FACTORS), scenario, "first")
    others = [_NOTHING, *(name for name in FACTORS if name != first[0])]
    second = _axis_row("And also vary", others, scenario, "second")
    st.caption(
        text.escape_markdown(rests_on(state.scenario(), state.controls(), (first[0], second[0])))
    )
    effort_column, repeats_column, go_column = st.columns([3, 2, 5], vertical_alignment="bottom")
    effort = effort_column.segmented_control(
        "Search effort",
        tuple(EFFORT_GENERATIONS),
        required=True,
        format_func=str.capitalize,
        help="For each point, the same search as on the Plan page.",
        **state.remembered("study-effort", "quick", EFFORT_GENERATIONS),
    )
    with repeats_column:
        why = "Solve each point several times to see the search's own noise as a band."
        repeats = remembered_count("Repeats", "study-repeats", 1, 1, MOST_REPEATS, help=why)
    settings = Settings(
        generations=EFFORT_GENERATIONS[effort], service_floor=state.work().service_floor
    )
    try:
        chosen = [(name, values) for name, values in (first, second) if name != _NOTHING]
        axes = [Axis.parse({"factor": name, "values": values}) for name, values in chosen]
        sweep = Sweep.of(state.scenario(), state.controls(), axes, settings, repeats)
    except ColdRouteError as error:
        st.warning(text.escape_markdown(str(error)), icon=":material/info:")
        return
    with go_column.container(horizontal=True, vertical_alignment="center"):
        if st.button("Run the study", type="primary", icon=":material/play_arrow:", key="run"):
            varies = " and ".join(axis.about.noun for axis in sweep.axes)
            study_state.SWEEP.start(sweep, f"{sweep.scenario.name or 'What if'} - {varies}")
            st.rerun()
        st.markdown(_expected(sweep))


def _expected(sweep: Sweep) -> str:
    points = text.count(len(sweep.places()), "point")
    if twins := len(sweep.twins()):
        points += f" ({len(sweep.places()) - twins} different)"
    if study_state.scheduler():
        expected = time_text(sweep.expected_seconds())
        return f"{points} on the cluster: about **{expected}** with one worker, less with more"
    return f"{points}, about **{time_text(sweep.expected_seconds(local_slots()))}**"


def _axis_row(label: str, names: list[str], scenario: Scenario, key: str) -> tuple[str, list]:
    """The factor chosen in one row of the form, and its values."""
    choosing, ranging = st.columns([3, 7])
    name = choosing.selectbox(
        label,
        names,
        format_func=lambda n: FACTORS[n].label if n in FACTORS else "Nothing else",
        **state.remembered(f"study-{key}", names[0], names),
    )
    if name == _NOTHING:
        return name, []
    factor = FACTORS[name]
    with ranging:
        values = _words(factor, key) if factor.words else _numbers(factor, scenario, key)
    shown = [value_text(factor, value, scenario.currency) for value in values]
    if len(shown) > _MOST_LISTED:
        shown[3:-1] = ["…"]
    today = factor.today(scenario)
    if factor.unit == "%" and not isinstance(today, str):
        today = round(today, 2)
    now = value_text(factor, today, scenario.currency)
    st.caption(text.escape_markdown(f"{factor.meaning} Now: {now}. Tries: {', '.join(shown)}."))
    return name, values


def _words(factor: Factor, key: str) -> list:
    chosen = st.pills(
        "Values",
        factor.words,
        selection_mode="multi",
        format_func=lambda word: sentence_case(value_text(factor, word, "")),
        **state.remembered(f"study-{key}-{factor.name}", list(factor.words)),
    )
    return list(chosen)


def _numbers(factor: Factor, scenario: Scenario, key: str) -> list:
    scale = 100 if factor.unit == "%" else 1
    low, high, points = usual_range(factor, scenario)
    unit = text.escape_markdown(unit_of(factor, scenario.currency))
    # A new scenario brings a new range, which must replace what was typed for the old one.
    key = f"study-{key}-{factor.name}-{low}-{high}"
    *end_columns, points_column = st.columns(3)
    ends, limits = [], (factor.least * scale, factor.most * scale)
    for column, label, end in zip(end_columns, ("From", "To"), (low, high), strict=True):
        with column:
            usual = round(end * scale, 6)
            ends.append(remembered_number(f"{label} ({unit})", f"{key}-{label}", usual, *limits))
    usual_points = points if key.startswith("study-first") else 3
    with points_column:
        count = remembered_count("Points", f"{key}-points", usual_points, 2, MOST_POINTS)
    values = np.linspace(ends[0], ends[1], count).round(factor.decimals)
    return sorted({round(value / scale, 6) for value in values.tolist()})
