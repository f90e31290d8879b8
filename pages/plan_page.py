"""The first page: customers and controls in, plans, strategies and routes out."""

import streamlit as st

from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.sentences import plan_text
from coldroute.search.settings import EFFORT_GENERATIONS
from coldroute.working import following
from pages.common.customers.cautions import cautions_notice
from pages.common.customers.upload import upload_widget
from pages.common.fleet.queries import queries_notice
from pages.common.maps import plan_map, sites_map
from pages.common.plans import controls, headline, progress, projector, strip
from pages.common.plans.front import front_widget, live_front, load_early
from pages.common.plans.plan_notes import broken_rules
from pages.common.plans.strategies import strategy_cards
from pages.common.plans.unserved import never_served_notice, unserved_notice
from pages.common.roads.road_work import road_notices
from pages.common.saved.saving import save_button
from pages.common.session import decision, solving, state

FRONT_HEIGHT = 400
MAP_HEIGHT = 450
FIRST_STEPS = (
    ("upload_file", "Bring your customers", "Upload a spreadsheet, or try the ones on the map."),
    (
        "route",
        "Press Find plans",
        "Each plan is a different balance of cost, CO₂ and satisfaction, which scores how "
        "punctual the deliveries are.",
    ),
    ("balance", "Pick a strategy", "Compare the four side by side, and see each one's routes."),
)


def inputs() -> None:
    with st.container(border=True, key="plan-inputs", gap=12):
        upload_widget()
        controls.three_controls()
        st.segmented_control(
            "Search effort",
            tuple(EFFORT_GENERATIONS),
            format_func=str.capitalize,
            required=True,
            width="stretch",
            help="About 2, 10 and 60 seconds for 100 customers. Effort is counted in work, not by "
            "the clock, so the same inputs always give the same plans.",
            **state.remembered(solving.EFFORT, solving.DEFAULT_EFFORT, EFFORT_GENERATIONS),
        )
        controls.service_floor()


def found_line(result: Result) -> str:
    work = state.work()
    if not work.carried:
        return plan_text.search_line(result)
    polishing = work.setting and following.awaits_polish(work, work.setting)
    return text.count(len(result.plans), "plan") + (", still polishing" if polishing else "")


def heading(result: Result | None, busy: bool) -> None:
    scenario = state.scenario()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(key="plan-title", gap=None):
            st.title(text.escape_markdown(scenario.name or "Your day"), anchor=False, wrap=False)
            st.caption(
                plan_text.day_line(scenario) + (f" · {found_line(result)}" if result else "")
            )
        if result:
            # Plans for other inputs would bring those inputs back when they are opened.
            current = result if state.work().solved_this_scenario else scenario
            save_button(current, key="save-plans", label="Save")
            projector.button()
            st.button(
                "Search longer",
                key="search-longer",
                icon=":material/more_time:",
                help="Carry on from the plans shown. Each that still fits is kept or beaten.",
                on_click=solving.start,
                kwargs={"longer": True},
                disabled=busy,
            )
        st.button(
            "Find plans",
            key="find-plans",
            type="primary",
            icon=":material/route:",
            on_click=solving.start,
            disabled=busy,
        )


def notices(result: Result | None) -> None:
    work = state.work()
    if work.search_problem:
        st.error(text.escape_markdown(work.search_problem), icon=":material/error:")
    if stale := work.out_of_date and not solving.running():
        st.warning(f"{work.notice} Press **Find plans**.", icon=":material/history:")
    cautions_notice()
    unplanned = result is None or stale
    if unplanned or work.carried:
        road_notices()
    if unplanned:
        queries_notice("Change them under Fleet and prices.")
        never_served_notice()
    if result:
        unserved_notice(result)
        broken_rules(decision.shown_detail().faults)


@st.fragment(run_every=1)  # each look makes the browser go through the whole page
def search_in_progress() -> None:
    job = solving.running("button")
    if job is None:
        st.rerun()
    progress.progress_bar(job)
    if job.progress is not None and len(job.progress.front):
        live_front(job.progress.front, job.request.currency, key="live-front", height=FRONT_HEIGHT)


def first_steps() -> None:
    with st.container(border=True, key="plan-empty"):
        st.header("What do punctual deliveries, or less CO₂, cost you?", anchor=False)
        for icon, step, how in FIRST_STEPS:
            st.markdown(f":primary[:material/{icon}:] **{step}**  \n{how}")
        load_early()
        if solving.start_compiling().is_alive():
            compiling_note()


@st.fragment(run_every=2)
def compiling_note() -> None:
    if solving.start_compiling().is_alive():
        st.caption(f":material/hourglass_top: {progress.COMPILING} You can carry on meanwhile.")


def outcome() -> None:
    result, busy = state.result(), solving.running("button") is not None
    heading(result, busy)
    # One container whatever it holds, so that the map below stays in place and keeps its view.
    with st.container(gap="xsmall"):
        notices(result)
        if result:
            st.markdown(text.escape_markdown(headline.latest_news()))
            strategy_cards()
    with st.container(key="plan-strip"):
        if strip.has_strip():
            strip.strip()
    if strip.is_comparing() and not busy:
        strip.comparison()
    else:
        panels(result, busy)


def panels(result: Result | None, busy: bool) -> None:
    left, right = st.container(key="plan-panels").columns(2)
    with left, st.container(gap="xsmall"):
        if busy:
            search_in_progress()
        elif result:
            front_widget(key="front", height=FRONT_HEIGHT)
        else:
            first_steps()
    with right:
        if result:
            plan_map(decision.shown_detail(), key="map", height=MAP_HEIGHT)
        else:
            sites_map(state.scenario(), key="map", height=MAP_HEIGHT)
    if result:
        facts = plan_text.fleet_use(result, decision.shown_detail())
        st.caption(text.escape_markdown(f"{headline.qualifiers()} {facts}"))


decision.leave_today()
side, main = st.columns((1, 3.6))
with side:
    inputs()
with main, st.container(gap="xsmall"):
    outcome()
