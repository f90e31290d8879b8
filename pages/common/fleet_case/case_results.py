"""The answer: the fleets found, and the case for the one on show."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import streamlit as st

from coldroute.decide.matrix import CHOSEN
from coldroute.decide.strategies import STRATEGIES
from coldroute.evaluation.pricing import price_plan
from coldroute.model.fleet_case import Option
from coldroute.report import text
from coldroute.report.document.content import Chart
from coldroute.report.document.page_charts import chart_figure
from coldroute.report.document.story import file_name
from coldroute.report.exports.export import KINDS
from coldroute.report.fleet_case import appendix, charts, evidence, tables, words
from coldroute.report.fleet_case.export import SUFFIXES, export_case
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories.routes import need_lines
from coldroute.studies.fleet_case.judging.appraisal import day_result, option_index
from coldroute.working import fleet_case_actions as actions
from pages.common.charts import show_chart
from pages.common.fleet_case import opened
from pages.common.layout import bullets
from pages.common.maps import plan_map
from pages.common.plans.cover import cover_form
from pages.common.plans.downloads import offer
from pages.common.plans.front import plot, view_switch
from pages.common.plans.strategies import Row, cards
from pages.common.session import state
from pages.common.studies.study_widgets import show_table

_FRONT_HEIGHT = 400
_CHART_HEIGHT = 340
_PURPOSES = {
    ".pptx": "For the board, with charts that can be edited",
    ".html": "The same argument in one file that prints",
    ".xlsx": "The money as formulas, from prices to payback",
}


def _lines(lines: Iterable[str]) -> None:
    if listed := bullets(list(lines)):
        st.markdown(listed)


def _lead(sentence: str) -> None:
    st.markdown(f"**{text.escape_markdown(sentence)}.**")


def _chart(chart: Chart, key: str) -> None:
    st.caption(text.escape_markdown(chart.title))
    show_chart(chart_figure(chart).update_layout(height=_CHART_HEIGHT), key=key)


def verdict(subject: Subject) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="verdict"):
        st.subheader(text.escape_markdown(words.headline(subject)), anchor=False)
        _export_menu(subject)
    for caution in words.cautions(subject):
        st.warning(text.escape_markdown(caution), icon=":material/warning:")
    tiles = words.tiles(subject)
    for column, tile in zip(st.columns(len(tiles), border=True), tiles, strict=True):
        with column, st.container(gap=None):
            st.markdown(f":small[{text.escape_markdown(tile.label)}]")
            st.markdown(f"#### {text.escape_markdown(tile.value)}", anchors=False)
            st.markdown(f":small[:gray[{text.escape_markdown(tile.remark)}]]")
    st.caption(text.escape_markdown(f"{words.AGAINST} {words.picked_line(subject)}"))
    _lines(words.decision_lines(subject))


def _export_menu(subject: Subject) -> None:
    with st.popover("Export", icon=":material/download:", key="case-export"):
        cover = cover_form()
        for suffix in SUFFIXES:
            label = f"{KINDS[suffix].label} ({suffix})"
            make = partial(export_case, subject, suffix, cover)
            file = file_name(subject.period.name[:60], "fleet case", suffix=suffix)
            offer(label, _PURPOSES[suffix], make, file, f"case-export{suffix}")


def _show(shown: str | int | None) -> None:
    state.do(actions.show_fleet, shown)


def picker(subject: Subject) -> None:
    """The strategies, and a fifth card when the limits or a click choose another option."""
    case = subject.case
    indices, recommended = {name: case.picks[name] for name in STRATEGIES}, option_index(case)
    own = next((n for n in (subject.index, recommended) if n not in indices.values()), None)
    indices |= {} if own is None else {CHOSEN: own}
    selected = next(name for name, index in indices.items() if index == subject.index)
    cards(
        {name: _rows(subject, case.options[index]) for name, index in indices.items()},
        subject.strategy if subject.strategy in indices else selected,
        lambda name: _show(name if name != CHOSEN else None if own == recommended else own),
    )
    left, right = st.columns(2, gap="medium")
    with left:
        view = view_switch("fleets", ("3D", "2D"))
        plot(
            charts.fleets_figure(subject, view, state.dark()),
            key="fleets",
            height=_FRONT_HEIGHT,
            revision=f"{view}-{id(case)}",
            selected=subject.index,
            order=np.argsort(case.objectives()[:, 0], kind="stable").tolist(),
            on_select=_show,
        )
    with right:
        show_table(tables.moves_table(subject))
        _lines(evidence.grid_lines(subject))


def _rows(subject: Subject, option: Option) -> list[Row]:
    today, base = subject.case.baseline, subject.option
    more, more_kg = option.yearly_cost - base.yearly_cost, option.yearly_co2_kg - base.yearly_co2_kg
    electric = sum(option.fleet.get(k.id, 0) for k in subject.period.vehicle_types if k.electric)
    money = partial(text.money, currency=subject.period.currency)
    return [
        Row("Electric", f"{electric:,} of {sum(option.fleet.values()):,}"),
        Row("Up front", money(text.significant(option.up_front - today.up_front, 3))),
        Row(
            "A year",
            money(text.significant(option.yearly_cost, 4)),
            subject.money(more, signed=True),
            -more,
        ),
        Row("Satisfaction", text.percent(option.satisfaction)),
        Row(
            "CO₂",
            text.round_tonnes(option.yearly_co2_kg),
            text.round_tonnes(more_kg, signed=True),
            -more_kg,
        ),
    ]


def _money(subject: Subject) -> None:
    if not subject.appraisal.changes_anything:
        show_table(tables.cost_table(subject))
        return
    _lines(evidence.cash_lines(subject))
    left, right = st.columns(2, gap="medium")
    with left:
        show_table(tables.up_front_table(subject))
        show_table(tables.cost_table(subject))
    with right:
        _chart(charts.cash_chart(subject), "cash")
    show_table(tables.cash_table(subject))


def _charging(subject: Subject) -> None:
    _lines(evidence.grid_lines(subject) or ["This fleet charges nothing at a depot."])
    for number, chart in enumerate(charts.load_charts(subject)):
        _chart(chart, f"load-{number}")


def _replanning(subject: Subject) -> None:
    _lead(evidence.replanning_title(subject))
    if table := tables.replanning_table(subject):
        show_table(table, titled=False)
    _lines(evidence.replanning_lines(subject))


def _sensitivity(subject: Subject) -> None:
    _lead(evidence.sensitivity_title(subject))
    _lines([*evidence.break_even_lines(subject), *evidence.flip_lines(subject)])
    left, right = st.columns(2, gap="medium")
    with left:
        _chart(charts.tornado_chart(subject), "tornado")
    with right:
        show_table(tables.swings_table(subject))


def _days(subject: Subject) -> None:
    names = [day.name for day in subject.period.days]
    left, right = st.columns(2, gap="medium")
    with left:
        name = st.selectbox("Day", names, **state.remembered("fleet-case-day", names[0], names))
        result = day_result(subject.case, subject.option, names.index(name))
        detail = price_plan(result.scenario, result.plans[0])
        _lines(need_lines(result, detail))
        if st.button(
            "Open this plan",
            key="open-day",
            icon=":material/route:",
            help="Loads this day with this fleet, for its details and exports. Undo goes back.",
        ):
            state.do(actions.open_day_plan, result, opened.loaded_days())
            st.switch_page(state.PLAN_PAGE)
        show_table(tables.days_table(subject.period, subject.option), titled=False)
    with right:
        plan_map(detail, result=result, key="case-map")


def _basis(subject: Subject) -> None:
    show_table(appendix.method_table(subject))
    _lines(appendix.assumption_lines(subject))


_TOPICS = {
    "Money": _money,
    "Charging": _charging,
    "One for one": _replanning,
    "What would change it": _sensitivity,
    "Other fleets": lambda subject: show_table(tables.fleets_table(subject), titled=False),
    "Each day's plan": _days,
    "Basis": _basis,
}


def details(subject: Subject) -> None:
    """Only the open topic is worked out and drawn."""
    topic = st.segmented_control(
        "Details",
        tuple(_TOPICS),
        required=True,
        label_visibility="collapsed",
        **state.remembered("fleet-case-topic", "Money", _TOPICS),
    )
    _TOPICS[topic](subject)
