"""The decision matrix as a table, with each difference beside its figure."""

import streamlit as st

from coldroute.decide.matrix import MOST_WORKING_DAYS, Matrix, Row, decision_matrix
from coldroute.model.result import Result
from coldroute.report import palette
from coldroute.report.decision_text import column_label, difference_text, figure_text
from coldroute.report.text import escape_html
from pages.common import decision, state

# Blue and orange tell better from worse for every kind of colour vision; light, then dark.
_BETTER, _WORSE = (palette.BLUE, palette.SKY), ("#B04A00", palette.ORANGE)


def matrix_view(result: Result) -> None:
    def build(baseline: str | None) -> Matrix:
        return decision_matrix(
            result,
            decision.working_days(),
            selected=state.selected_index(),
            baseline=baseline,
            pricer=state.pricer(),
        )

    matrix = build(st.session_state.get("baseline_wanted"))
    names = [column.name for column in matrix.columns]
    st.session_state["baseline"] = names[matrix.baseline]
    st.session_state["working_days"] = decision.working_days()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("The strategies side by side", anchor=False)
        st.selectbox(
            "Differences from",
            names,
            format_func=column_label,
            key="baseline",
            on_change=lambda: st.session_state.update(baseline_wanted=st.session_state["baseline"]),
            width=170,
        )
        st.number_input(
            "Working days a year",
            min_value=1,
            max_value=MOST_WORKING_DAYS,
            key="working_days",
            on_change=lambda: decision.set_working_days(st.session_state["working_days"]),
            width=170,
        )
    selected = state.selected_strategy()
    marked = next(
        number
        for number, column in enumerate(matrix.columns)
        if column.index == state.selected_index() and selected in (None, column.name)
    )
    st.html(_table(matrix, marked, state.dark()))
    st.caption(
        "Blue differences are for the better and orange ones for the worse. On time means that "
        "service starts inside the customer's preferred window."
    )


def _table(matrix: Matrix, marked: int, dark: bool) -> str:
    theme = palette.theme(dark)
    headings = "".join(f'<th scope="col">{column_label(c.name)}</th>' for c in matrix.columns)
    rows = "".join(
        f'<tr><th scope="row">{escape_html(row.label)}</th>'
        + "".join(_cell(matrix, row, column) for column in range(len(matrix.columns)))
        + "</tr>"
        for row in matrix.rows
    )
    return f"""<style>
.matrix {{ overflow-x: auto }}
.matrix table {{ width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }}
.matrix th, .matrix td {{
  padding: 5px 10px; border-bottom: 1px solid {theme.grid}; text-align: left
}}
.matrix tbody th {{ font-weight: 400; color: {theme.muted}; overflow-wrap: anywhere }}
.matrix tr > :nth-child({marked + 2}) {{ background: {theme.panel} }}
.matrix small {{ color: {theme.muted}; white-space: nowrap }}
.matrix .better {{ color: {_BETTER[dark]} }}
.matrix .worse {{ color: {_WORSE[dark]} }}
</style><div class="matrix"><table>
<thead><tr><th scope="col">Measure</th>{headings}</tr></thead><tbody>{rows}</tbody></table></div>"""


def _cell(matrix: Matrix, row: Row, column: int) -> str:
    figure = escape_html(figure_text(row.values[column], row.unit, matrix.currency))
    difference = escape_html(difference_text(matrix, row, column))
    gain = row.better * row.differences[column]
    look = "better" if gain > 0 else "worse" if gain < 0 else ""
    return f'<td>{figure} <small class="{look}">{difference}</small></td>'
