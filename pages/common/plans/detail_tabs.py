"""A plan looked at closely: its timeline, stops, costs, loads and hours."""

from typing import Any

import streamlit as st

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.scenario import Scenario
from coldroute.report.document.content import Table
from coldroute.report.exports.plan_tables import brief_route_table, stop_table
from coldroute.report.exports.stops import stop_records
from coldroute.report.figures import details
from coldroute.report.figures.timeline import timeline_figure
from coldroute.report.sentences.decision_text import hours_sentence
from pages.common.charts import show_chart


def detail_tabs(scenario: Scenario, detail: PlanDetail, truck: int | None) -> None:
    """Only the open tab is worked out, which keeps a change of plan quick."""
    views = {
        "Timeline": _timeline,
        "Stops": _stops,
        "Cost and CO₂": _parts,
        "Load and battery": _levels,
        "Trucks and hours": _hours,
    }
    tabs = st.tabs(list(views), key="detail_tab", on_change="rerun")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(scenario, detail, truck)


def _timeline(_: Scenario, detail: PlanDetail, truck: int | None) -> None:
    show_chart(timeline_figure(detail, truck), key="timeline")
    if truck is None:
        st.caption("Choose a truck above to see each of its stops against the customer's window.")


def _stops(scenario: Scenario, detail: PlanDetail, truck: int | None) -> None:
    stops = [s for s in stop_records(scenario, detail) if truck is None or s.truck == truck + 1]
    _show_table(stop_table(stops))


def _parts(scenario: Scenario, detail: PlanDetail, truck: int | None) -> None:
    cost, co2 = st.columns(2, gap="medium")
    with cost:
        st.markdown("**Cost a day**")
        show_chart(details.cost_figure(detail, scenario.currency, truck), key="cost_parts")
    with co2:
        st.markdown("**CO₂ a day**")
        show_chart(details.co2_figure(detail, truck), key="co2_parts")


def _levels(_: Scenario, detail: PlanDetail, truck: int | None) -> None:
    load, battery = st.columns(2, gap="medium")
    with load:
        show_chart(details.load_figure(detail, truck), key="load")
    with battery:
        if figure := details.battery_figure(detail, truck):
            show_chart(figure, key="battery")
        else:
            st.caption("No electric truck is shown, so there is no battery to follow.")


def _hours(scenario: Scenario, detail: PlanDetail, truck: int | None) -> None:
    st.text(hours_sentence(detail))
    show_chart(details.hours_figure(detail, truck), key="hours")
    _show_table(brief_route_table(scenario, detail))


def _show_table(table: Table) -> None:
    """Figures stay numbers, so that the columns sort."""
    data: dict[str, list[Any]] = {}
    config = {}
    for index, column in enumerate(table.columns):
        cells, shown = [row[index] for row in table.rows], column.format
        if shown.kind in ("text", "clock"):
            data[column.heading] = [column.text(cell) for cell in cells]
            continue
        scale, suffix = (100, "%%") if shown.kind == "share" else (1, "")
        data[column.heading] = [c * scale if isinstance(c, int | float) else None for c in cells]
        config[column.heading] = st.column_config.NumberColumn(
            format=f"%,.{shown.decimals}f{suffix}"
        )
    st.dataframe(data, column_config=config, hide_index=True, placeholder="", alt=table.title)
