"""A CO2 statement for one customer or group: for the day on show, or for every day of the file."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from coldroute.decide.matrix import TODAY
from coldroute.evaluation.pricing import price_plan
from coldroute.jobs import JOBS, Job
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.document.story import file_name
from coldroute.report.exports.export import KINDS
from coldroute.report.exports.statement import OUT_OF_DATE, Party, PlannedDay, parties, statement
from coldroute.report.exports.statement_files import write_statement
from coldroute.search.settings import EFFORT_GENERATIONS, Settings
from coldroute.working.days import period_of
from pages.common.job_status import waiting_text
from pages.common.plans.cover import current_cover
from pages.common.session import state

_JOB = "statement-job"


@dataclass(frozen=True)
class _OtherDays:
    scenarios: tuple[Scenario, ...]
    controls: Controls
    settings: Settings
    strategy: str


def statement_form(day: PlannedDay) -> None:
    others = _other_days()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        party = _choose_party([day.scenario, *(others.scenarios if others else ())])
        days: list[PlannedDay] | None = [day]
        if others:
            spans = ["This day", f"All {len(others.scenarios) + 1} days"]
            kept = state.remembered("statement-span", spans[0], spans)
            if st.selectbox("Period", spans, width=150, **kept) != spans[0]:
                planned = _planned(others)
                days = planned and [day, *planned]
        if days:
            _downloads(days, party)
    if days and len(days) > 1 and others:
        st.caption(f"The other days have their {others.strategy} plan, from a quick search.")
    st.caption("A statement has that customer's own deliveries alone, and no costs.")


def _choose_party(scenarios: list[Scenario]) -> Party:
    options = {
        f"{party.name} (group)" if party.kind == "group" else party.name: party
        for party in parties(scenarios)
        if party.kind != "id"
    }
    kept = state.remembered("statement-party", next(iter(options)), options)
    return options[st.selectbox("CO₂ statement for", list(options), width=340, **kept)]


def _downloads(days: list[PlannedDay], party: Party) -> None:
    try:
        made = statement(days, party, [OUT_OF_DATE] * bool(state.work().notice))
    except ColdRouteError as error:
        st.error(text.escape_markdown(str(error)))
        return
    if not made.deliveries.rows:
        st.caption("They have no delivery in these plans.")
        return
    for label, suffix in (("Statement", ".html"), ("As a workbook", ".xlsx")):
        st.download_button(
            f"{label} ({suffix})",
            partial(write_statement, made, suffix, current_cover()),
            file_name(
                "co2 statement", made.customer, made.period.partition(" (")[0], suffix=suffix
            ),
            KINDS[suffix].mime,
            on_click="ignore",
            key=f"statement{suffix}",
            icon=":material/download:",
        )


def _other_days() -> _OtherDays | None:
    work = state.work()
    if work.shown == TODAY or (period := period_of(work)) is None:
        return None
    scenarios = tuple(d.scenario for d in period.days if d.name != work.day and d.days_a_year)
    settings = Settings(generations=EFFORT_GENERATIONS["quick"], service_floor=work.service_floor)
    controls = state.require_result().controls
    strategy = work.strategy or "balanced"
    return _OtherDays(scenarios, controls, settings, strategy) if scenarios else None


def _planned(others: _OtherDays) -> list[PlannedDay] | None:
    """The other days' plans; until they are found, the button or the progress is shown."""
    job = JOBS.get(str(state.work().preferences.get(_JOB, "")))
    job = job if job and job.request == others else None
    if job and not job.finished:
        _progress(job)
    elif job and job.value:
        return list(job.value)
    else:
        label = f"Plan the other {text.count(len(others.scenarios), 'day')}"
        if st.button(label, key="plan-other-days"):
            _start(others)
        if job and job.error:
            st.error(text.escape_markdown(job.error))
    return None


def _start(others: _OtherDays) -> None:
    seconds = sum(others.settings.expected_seconds(len(s.customers)) for s in others.scenarios)
    try:
        job = JOBS.submit(_plan_days, owner=state.key(), request=others, expected_s=seconds)
    except ColdRouteError as error:
        st.error(text.escape_markdown(str(error)))
        return
    state.prefer(_JOB, job.id)
    st.rerun()


def _plan_days(job: Job) -> list[PlannedDay]:
    from coldroute.solver import solve

    asked, days = job.request, list[PlannedDay]()
    for scenario in asked.scenarios:
        job.report(len(days) / len(asked.scenarios))
        result = solve(scenario, asked.controls, asked.settings, should_stop=job.should_stop)
        if job.should_stop():
            return []
        plan = result.plans[result.picks[asked.strategy]]
        days.append(PlannedDay(result.scenario, price_plan(result.scenario, plan)))
    return days


@st.fragment(run_every=1)
def _progress(job: Job) -> None:
    if job.finished:
        st.rerun()
    doing = "Planning the other days" if job.status == "running" else waiting_text(job)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(job.progress or 0.0, doing, width=280)
        st.button("Stop", on_click=JOBS.stop, args=(job,), key="stop-other-days")
