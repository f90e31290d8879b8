"""A plan looked at closely: its timeline, stops, costs, customers, loads and hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import streamlit as st

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.scenario import Scenario
from coldroute.report.allocation import allocate
from coldroute.report.document.content import Table
from coldroute.report.exports import customer_tables
from coldroute.report.exports.plan_tables import brief_route_table, stop_table, trip_table
from coldroute.report.exports.statement import PlannedDay
from coldroute.report.exports.stops import stop_records
from coldroute.report.figures import details
from coldroute.report.figures.timeline import timeline_figure
from coldroute.report.sentences.decision_text import hours_sentence
from pages.common.charts import show_chart
from pages.common.layout import tabs
from pages.common.plans.statements import statement_form


@dataclass(frozen=True)
class Shown:
    """A plan, one of its trucks or all, and their own names if it is today's."""

    scenario: Scenario
    detail: PlanDetail
    truck: int | None
    own_names: Sequence[str] = ()


def detail_tabs(shown: Shown) -> None:
    views = {
        "Timeline": _timeline,
        "Stops": _stops,
        "Cost and CO₂": _parts,
        "By customer": _customers,
        "Load and battery": _levels,
        "Trucks and hours": _hours,
    }
    tabs(views, shown, key="detail_tab")


def _timeline(shown: Shown) -> None:
    figure = timeline_figure(shown.detail, shown.truck, own_names=shown.own_names)
    show_chart(figure, key="timeline")
    if shown.truck is None:
        st.caption("Choose a truck above to see each of its stops against the customer's window.")


def _stops(shown: Shown) -> None:
    records = stop_records(shown.scenario, shown.detail, shown.own_names)
    stops = [s for s in records if shown.truck is None or s.truck == shown.truck + 1]
    table = stop_table(stops, currency=shown.scenario.currency)
    # Today's trucks go by their own names, which may be other numbers.
    _show_table(table.without("truck") if shown.own_names else table)


def _parts(shown: Shown) -> None:
    detail, truck = shown.detail, shown.truck
    cost, co2 = st.columns(2, gap="medium")
    with cost:
        st.markdown("**Cost a day**")
        show_chart(details.cost_figure(detail, shown.scenario.currency, truck), key="cost_parts")
    with co2:
        st.markdown("**CO₂ a day**")
        show_chart(details.co2_figure(detail, truck), key="co2_parts")


def _customers(shown: Shown) -> None:
    statement_form(PlannedDay(shown.scenario, shown.detail))
    shares = [s for s in allocate(shown.scenario, shown.detail) if shown.truck in (None, s.truck)]
    for build in (customer_tables.group_table, customer_tables.customer_table):
        if (table := build(shares, shown.scenario.currency)).rows:
            st.markdown(f"**{table.title}**" + ("" if shown.truck is None else ", on this truck"))
            _show_table(table)
    st.caption(customer_tables.METHOD)


def _levels(shown: Shown) -> None:
    detail, truck, names = shown.detail, shown.truck, shown.own_names
    measures = (None, *shown.scenario.measures)
    figures = {
        f"load{n or ''}": details.load_figure(detail, truck, m, names)
        for n, m in enumerate(measures)
    }
    if battery := details.battery_figure(detail, truck, names):
        figures["battery"] = battery
    for column, (key, figure) in zip(cycle(st.columns(2, gap="medium")), figures.items()):
        with column:
            show_chart(figure, key=key)
    if battery is None:
        st.caption("No electric truck is shown, so there is no battery to follow.")


def _hours(shown: Shown) -> None:
    st.text(hours_sentence(shown.detail))
    show_chart(details.hours_figure(shown.detail, shown.truck, shown.own_names), key="hours")
    _show_table(brief_route_table(shown.scenario, shown.detail, shown.own_names))
    st.markdown("**Trips**")
    _show_table(trip_table(shown.scenario, shown.detail, shown.own_names))


def _show_table(table: Table) -> None:
    """Figures stay numbers, so that the columns sort."""
    data: dict[str, list[Any]] = {}
    config = {}
    for index, column in enumerate(table.columns):
        cells, shown = [row[index] for row in table.rows], column.format
        if shown.kind in ("text", "clock") or any(isinstance(cell, str) for cell in cells):
            data[column.heading] = [column.text(cell) for cell in cells]
            continue
        scale, suffix = (100, "%%") if shown.kind == "share" else (1, "")
        data[column.heading] = [c * scale if isinstance(c, int | float) else None for c in cells]
        config[column.heading] = st.column_config.NumberColumn(
            format=f"%,.{shown.decimals}f{suffix}"
        )
    st.dataframe(data, column_config=config, hide_index=True, placeholder="", alt=table.title)
