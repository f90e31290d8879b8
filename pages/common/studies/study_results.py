"""A study's answer, charts and points."""

from functools import partial

import streamlit as st

from coldroute.decide.strategies import STRATEGIES
from coldroute.edits.naming import named
from coldroute.report import text
from coldroute.report.exports.export import KINDS
from coldroute.report.studies import tables
from coldroute.report.studies.charts import study_fronts
from coldroute.report.studies.figures import heat_figure, sweep_figure
from coldroute.report.studies.labels import (
    OBJECTIVES,
    OPERATIONS,
    Measure,
    marked,
    point_text,
    sentence_case,
    value_text,
)
from coldroute.report.studies.sections import study_document, study_file_name
from coldroute.report.studies.sentences import basis, recommendation
from coldroute.studies.sweep.advice import advise
from coldroute.studies.sweep.study import Study
from coldroute.studies.sweep.view import View
from coldroute.working import actions
from pages.common.charts import show_chart
from pages.common.layout import bullets, tabs
from pages.common.number_box import number_box
from pages.common.plans.cover import cover_form
from pages.common.session import state
from pages.common.studies import open_study
from pages.common.studies.study_widgets import show_fronts, show_table

_DOCUMENTS = {".html": "Report", ".pptx": "Slides", ".xlsx": "Workbook", ".csv": "Table"}


def show_study(study: Study) -> None:
    view = _choose_view(study)
    _answer(view)
    _details(view)
    _open_point(view)
    _export(view)


def show_so_far(study: Study) -> None:
    """The charts of a study that is still running."""
    view = open_study.view_of(study)
    if view.across:
        show_chart(heat_figure(view, view.across, OBJECTIVES[0]), key="live-heat")
    else:
        _charts(view, OBJECTIVES)


def _choose_view(study: Study) -> View:
    plain = open_study.usual_view(study)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.segmented_control(
            "Strategy",
            STRATEGIES,
            required=True,
            format_func=text.strategy_label,
            **state.remembered(open_study.STRATEGY, plain.strategy),
        )
        if across := plain.across:
            st.selectbox(
                across.about.label,
                across.values,
                format_func=lambda value: value_text(across.about, value, plain.currency),
                width=190,
                **state.remembered(open_study.level_key(study), plain.level, across.values),
            )
        number_box(
            text.escape_markdown(text.cost_title(plain.currency, "Worth of a tonne of CO₂")),
            open_study.view_of(study).carbon_price_per_t,
            key=open_study.CARBON_PRICE,
            on_change=partial(state.prefer, open_study.CARBON_PRICE),
            help="A cut in CO₂ counts as cheap up to this price. It is not added to any cost.",
            width=220,
        )
        st.toggle(
            "Idle trucks cost money too",
            help="Charge every truck its fixed cost, used or not, as when the fleet is bought.",
            **state.remembered(open_study.idle_key(study), plain.charge_idle),
        )
    return open_study.view_of(study)


def _answer(view: View) -> None:
    found = recommendation(view)
    with st.container(border=True, key="study-answer"):
        st.markdown(f"#### {text.escape_markdown(found.lead)}", anchors=False)
        if found.lines:
            st.markdown(bullets(found.lines))
        st.caption(text.escape_markdown(basis(view)))
    for warning in found.warnings:
        st.warning(text.escape_markdown(warning), icon=":material/warning:")


def _details(view: View) -> None:
    steps = tables.steps_table(view)
    parts = {
        "Cost, CO₂, satisfaction": partial(_charts, view, OBJECTIVES),
        "Heat map": partial(_heat_map, view) if view.across else None,
        "Each further electric truck": partial(show_table, steps) if steps else None,
        "Trucks and timing": partial(_charts, view, OPERATIONS),
        "Trade-offs": lambda: show_fronts(study_fronts(view), view.currency, key="study-fronts"),
        "Every point": partial(show_table, tables.points_table(view)),
    }
    tabs({label: draw for label, draw in parts.items() if draw}, key="study-tab")


def _charts(view: View, measures: tuple[Measure, ...]) -> None:
    for first in range(0, len(measures), 3):
        for column, measure in zip(st.columns(3), measures[first : first + 3], strict=False):
            with column:
                show_chart(sweep_figure(view, measure), key=f"study-{measure.field}")
    if view.study.sweep.repeats > 1 and measures == OBJECTIVES:
        st.caption("Bands show how far the repeats differ. Lines are the best of them all.")


def _heat_map(view: View) -> None:
    measures = {measure.label: measure for measure in (*OBJECTIVES, *OPERATIONS)}
    label = st.selectbox("Colour by", list(measures), key="study-heat-measure", width=260)
    if view.across:
        show_chart(heat_figure(view, view.across, measures[label]), key="study-heat")
    if not all(point.outcome.reaches_floor for point in view.study.points):
        st.caption("A star marks a point at which no plan reaches the service floor.")
    if table := tables.best_by_level_table(view):
        show_table(table)


def _open_point(view: View) -> None:
    points, best = view.study.points, advise(view).cheapest
    names = [marked(sentence_case(point_text(p, view.currency)), p) for p in points]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        index = st.selectbox(
            "Look at one point",
            range(len(points)),
            points.index(best) if best else 0,
            format_func=names.__getitem__,
            width=420,
        )
        opening = st.button(
            "Open its plans and map",
            icon=":material/map:",
            key="study-open",
            help="Makes this point the day that you are working on, in place of the present one. "
            "Undo brings that back.",
        )
        sweep = view.study.sweep
        if (state.scenario(), state.controls()) != (sweep.scenario, sweep.controls) and st.button(
            "Go back to the study's inputs", icon=":material/undo:", key="study-inputs"
        ):
            state.do(actions.load_scenario, sweep.scenario, sweep.controls)
            st.rerun()
    if (figures := view.figures(points[index])).idle_cost:
        whole, idle = (text.money(c, view.currency) for c in (figures.cost, figures.idle_cost))
        own = text.money(figures.cost - figures.idle_cost, view.currency)
        told = (
            f"Plan counts only the trucks that run, so it shows this plan at {own}: {whole} less "
            f"{idle} for idle trucks. Counted so, another plan there may be the cheapest."
        )
        st.caption(text.escape_markdown(told))
    if opening:
        result = view.study.result(points[index])
        if result.original_scenario() != sweep.scenario:  # the name then says so wherever it goes
            day = sweep.scenario.name or "Your day"
            result = named(result, f"{day}, with {point_text(points[index], view.currency)}")
        state.open_result(result)
        state.do(actions.show, view.strategy)
        state.select_plan(figures.plan)
        st.switch_page(state.PLAN_PAGE)


def _export(view: View) -> None:
    cover = cover_form()
    with st.container(horizontal=True, vertical_alignment="center"):
        for suffix, label in _DOCUMENTS.items():
            st.download_button(
                f"{label} ({suffix[1:].upper()})",
                partial(study_document, view, suffix, cover, state.work().working_days),
                study_file_name(view, suffix),
                KINDS[suffix].mime,
                icon=":material/download:",
                on_click="ignore",
                key=f"study-download{suffix}",
            )
        st.caption("The exports on the Present page can include this study.", width="content")
