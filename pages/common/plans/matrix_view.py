"""The decision matrix as a table, with each difference beside its figure."""

import streamlit as st

from coldroute.decide.matrix import MOST_WORKING_DAYS, Criterion, Matrix, decision_matrix
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.sentences.decision_text import difference_text, figure_text, matrix_note
from coldroute.report.text import escape_html, escape_markdown
from coldroute.working import actions
from pages.common.number_box import number_box
from pages.common.session import state


def matrix_view(result: Result) -> None:
    work = state.work()
    wanted = work.preferences.get("baseline")
    matrix = decision_matrix(
        result,
        work.working_days,
        selected=work.selected,
        baseline=wanted if isinstance(wanted, str) else None,
        pricer=state.pricer(),
    )
    names = [column.name for column in matrix.columns]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("The strategies side by side", anchor=False)
        st.selectbox(
            "Differences from",
            names,
            format_func=text.strategy_label,
            width=170,
            **state.remembered("baseline", names[matrix.baseline], names),
        )
        with st.container(width=170):
            number_box(
                "Working days a year",
                work.working_days,
                key="working_days",
                least=1,
                most=MOST_WORKING_DAYS,
                whole=True,
                on_change=lambda days: state.do(actions.set_working_days, days),
            )
    picking = [column.name for column in matrix.columns if column.index == work.selected]
    marked = names.index(work.shown if work.shown in names else picking[0])
    st.html(_table(matrix, marked))
    colours = "Green differences are for the better and orange ones for the worse."
    st.caption(escape_markdown(f"{colours} {matrix_note(result)}"))


def _table(matrix: Matrix, marked: int) -> str:
    columns = "".join(
        '<col class="selected">' if number == marked else "<col>"
        for number in range(-1, len(matrix.columns))
    )
    headings = "".join(
        f'<th scope="col">{text.strategy_label(c.name)}</th>' for c in matrix.columns
    )
    rows = "".join(
        f'<tr><th scope="row">{escape_html(row.label)}</th>'
        + "".join(_cell(matrix, row, column) for column in range(len(matrix.columns)))
        + "</tr>"
        for row in matrix.rows
    )
    return (
        f'<div class="matrix"><table><colgroup>{columns}</colgroup><thead><tr>'
        f'<th scope="col">Measure</th>{headings}</tr></thead><tbody>{rows}</tbody></table></div>'
    )


def _cell(matrix: Matrix, row: Criterion, column: int) -> str:
    figure = escape_html(figure_text(row.values[column], row.unit, matrix.currency))
    difference = escape_html(difference_text(matrix, row, column))
    gain = row.better * row.differences[column]
    look = "better" if gain > 0 else "worse" if gain < 0 else ""
    return f'<td>{figure} <small class="{look}">{difference}</small></td>'
