"""Tables and overlaid fronts, as the What-if and Compare pages both show them."""

from collections.abc import Sequence

import streamlit as st

from coldroute.report import text
from coldroute.report.document.content import Table
from coldroute.report.studies.charts import Front
from coldroute.report.studies.figures import fronts_figure, fronts_figure_3d
from coldroute.report.studies.labels import CO2, COST, SATISFACTION
from pages.common.charts import show_chart


def show_table(table: Table, *, titled: bool = True) -> None:
    """A table that wraps its headings and that screen readers can follow."""
    if titled:
        st.markdown(f"**{text.escape_markdown(table.title)}**")
    rows = [list(map(text.escape_markdown, table.texts(row))) for row in table.rows]
    if table.marked_row is not None:
        rows[table.marked_row] = [cell and f"**{cell}**" for cell in rows[table.marked_row]]
    columns: dict[str, list[str]] = {}
    for index, column in enumerate(table.columns):
        heading = text.escape_markdown(column.heading)
        while heading in columns:  # a result may be named like another column
            heading += " "
        columns[heading] = [row[index] for row in rows]
    st.table(columns, border="horizontal")
    if table.note:
        st.caption(text.escape_markdown(table.note))


def show_fronts(fronts: Sequence[Front], currency: str, *, key: str) -> None:
    if st.toggle("Show every plan in 3D", key=f"{key}-3d"):
        show_chart(fronts_figure_3d(fronts, currency), key=f"{key}-space")
        return
    for column, measure in zip(st.columns(2), (CO2, SATISFACTION), strict=True):
        with column:
            show_chart(fronts_figure(fronts, COST, measure, currency), key=f"{key}-{measure.field}")
    st.caption(
        "Each line joins the best plans found. Further left is cheaper. "
        "The CO₂ chart shows only plans that reach the service floor."
    )
