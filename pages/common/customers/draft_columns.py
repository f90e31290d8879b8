"""Which column of an upload became which field, in which unit, for the user to correct."""

import streamlit as st

from coldroute.inputs.cells.units import TIME_STYLES, units_of
from coldroute.inputs.cells.words import quoted, text_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.tables.headings import UNUSED, fields_of
from coldroute.inputs.tables.table import SheetColumn, SheetTable
from coldroute.report import text
from pages.common.session import draft

_MOST_SHOWN = 80
_CARD_WIDTH = 176
_UNIT_TITLES = TIME_STYLES | {"lat,lon": "latitude first", "lon,lat": "longitude first"}


def show_columns(current: Draft) -> None:
    table = current.tables[0]
    unused = sum(not column.meaning for column in table.columns)
    title = f"Columns: {len(table.columns) - unused} read, {unused} not used"
    with st.expander(title, expanded=True, key="columns"):
        with st.container(horizontal=True, gap="xsmall"):
            for column in table.columns[:_MOST_SHOWN]:
                with st.container(width=_CARD_WIDTH, gap="xxsmall", key=f"column-{column.index}"):
                    _card(current, table, column)
        if (lat := table.column("lat")) and (lon := table.column("lon")):
            st.button(
                "In the wrong country? Swap latitude and longitude",
                key="swap-columns",
                type="tertiary",
                icon=":material/swap_horiz:",
                on_click=_choose,
                args=(current, {lat.heading: "lon", lon.heading: "lat"}),
            )


def _choose(current: Draft, choices: dict[str, str]) -> None:
    draft.set_options(columns=current.options.columns | choices)


def _card(current: Draft, table: SheetTable, column: SheetColumn) -> None:
    titles = {UNUSED: "Not used"} | {name: f.label for name, f in fields_of(table.role).items()}
    key = f"field-{column.index}-{draft.version()}"
    st.selectbox(
        f"**{text.escape_markdown(column.heading)}**",
        titles,
        list(titles).index(column.name or UNUSED),
        format_func=titles.__getitem__,
        key=key,
        on_change=lambda: _choose(current, {column.heading: st.session_state[key]}),
    )
    if column.meaning and (column.read_as or column.meaning.odd_unit):
        _unit(current, column, units_of(column.meaning.field.kind))
    example = next(filter(text_of, table.cells(column)), "")
    st.caption(text.escape_markdown(f"e.g. {quoted(example)}") if example != "" else "empty")


def _unit(current: Draft, column: SheetColumn, units: tuple[str, ...]) -> None:
    assert column.meaning
    key, timed = f"unit-{column.index}-{draft.version()}", set(units) == set(TIME_STYLES)
    known = column.read_as in units and not column.meaning.odd_unit
    if units:
        st.selectbox(
            f"Unit of {text.escape_markdown(column.heading)}",
            units,
            units.index(column.read_as) if known else None,
            format_func=lambda u: _UNIT_TITLES[u] if timed or "," in u else f"in {u}",
            key=key,
            placeholder="Choose a unit",
            label_visibility="collapsed",
            on_change=lambda: _choose(
                current, {column.heading: f"{column.name}:{st.session_state[key] or ''}"}
            ),
        )
