"""The draft's rows as a table to type in."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from coldroute.inputs.cells.words import text_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.tables.table import SheetTable
from coldroute.report import text
from pages.common.session import draft, state

_MOST_CELLS = 250_000
_START = "cells-start"
_ROW = "\u2060Row"  # no heading in a file can be equal to this


def show_cells(current: Draft, height: int) -> None:
    """The editor keeps the rows that it opened with, so that typing never moves its view."""
    with st.container(horizontal=True, vertical_alignment="center"):
        place = _chosen_table(current)
        some_rows = len(current.tables[place].rows) > 10 and bool(_bad_rows(current, place))
        only_bad = some_rows and st.toggle("Only rows with problems", True, key="only-bad")
    key = f"cells-{draft.version()}-{place}-{only_bad}"
    if key not in st.session_state or _START not in st.session_state:
        table = current.tables[place]
        numbers = _bad_rows(current, place) if only_bad else _rows_of_day(current, table)
        shown = numbers[: _MOST_CELLS // max(len(table.columns), 1)]
        st.session_state[_START] = (current, table, _frame(table, shown), len(numbers))
    start, table, frame, count = st.session_state[_START]
    with st.container(key="cells"):
        st.data_editor(
            frame,
            key=key,
            height=height,
            hide_index=True,
            num_rows="dynamic",
            placeholder="",
            column_config={_ROW: st.column_config.NumberColumn("Row", disabled=True, width=48)},
            on_change=_apply,
            args=(key, start, table, list(frame[_ROW])),
        )
    if len(frame) < count:
        st.caption(f"The first {len(frame):,} of {count:,} rows.")


def _rows_of_day(current: Draft, table: SheetTable) -> list[int]:
    of_day = current.reading.day_rows.get(state.work().day) if table.role == "customers" else None
    return of_day if of_day and current.reading.scenario else list(table.rows)


def _chosen_table(current: Draft) -> int:
    if len(current.tables) == 1:
        return 0
    names = [text.escape_markdown(table.grid.name or "Customers") for table in current.tables]
    return st.segmented_control(
        "Sheet",
        range(len(names)),
        default=0,
        required=True,
        format_func=names.__getitem__,
        key=f"cells-sheet-{len(names)}",
        label_visibility="collapsed",
    )


def _bad_rows(current: Draft, place: int) -> list[int]:
    """Only of an upload: while the loaded list is edited, its rows stay where they are."""
    table = current.tables[place]
    named = {p.row for p in current.reading.findings.problems if p.sheet == table.grid.name}
    return [number for number in table.rows if number in named and (current.name or place)]


def _frame(table: SheetTable, numbers: list[int]) -> pd.DataFrame:
    place_of = {number: place for place, number in enumerate(table.rows)}
    places = [place_of[number] for number in numbers]
    cells = {c.heading: list(map(text_of, (c.cells[p] for p in places))) for c in table.columns}
    frame = pd.DataFrame(cells, index=numbers, dtype="str")
    return frame.reset_index(names=_ROW)


def _apply(key: str, start: Draft, table: SheetTable, numbers: list[int]) -> None:
    edits = st.session_state[key]
    edited = {numbers[int(place)]: cells for place, cells in edits["edited_rows"].items()}
    deleted = [numbers[place] for place in edits["deleted_rows"]]

    def with_edits() -> Draft:
        """The edits are all those since the editor opened, but the rest is as it is now."""
        changed = start.with_cells(table, edited, edits["added_rows"], deleted)
        if not (changed.name or changed.fleet or start.grids):
            return changed
        return replace(draft.latest(), grids=changed.grids, fleet=changed.fleet)

    draft.change(with_edits, same_widgets=True)
