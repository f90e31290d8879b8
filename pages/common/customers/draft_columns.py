"""Which column of an upload became which field, in which unit, for the user to correct."""

import streamlit as st

from coldroute.inputs.cells.units import WAYS, units_of
from coldroute.inputs.cells.words import quoted, text_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.tables.headings import UNUSED, fields_of
from coldroute.inputs.tables.sheets import choice_key
from coldroute.inputs.tables.table import SheetColumn, SheetTable
from coldroute.report import text
from pages.common.session import draft

_MOST_SHOWN = 80
_CARD_WIDTH = 176


def show_columns(current: Draft) -> None:
    """For an uploaded table and a fleet list. Open while a problem or a column is unsettled."""
    findings = current.reading.findings
    doubts = [] if current.reading.replacements else list(findings.problems)
    doubts += [note for note in findings.notes if note.caution and "column" in note.settled_by]
    for number, table in enumerate(current.reading.tables):
        if table.role == "fleet" or (table.role == "customers" and current.is_table):
            sheets = (table.grid.name, *[""] * (table.role == "customers"))
            needed = any(doubt.sheet in sheets for doubt in doubts)
            _table(table, f"{number}-" if number else "", needed)


def _table(table: SheetTable, prefix: str, expanded: bool) -> None:
    unused = sum(not column.meaning for column in table.columns)
    whose = "Columns" if table.role == "customers" else "Columns of the fleet list"
    title = f"{whose}: {len(table.columns) - unused} read, {unused} not used"
    with st.expander(title, expanded=expanded, key=f"{prefix}columns"):
        shown = _within_reach(table, prefix)
        with st.container(horizontal=True, gap="xsmall"):
            for column in shown:
                place = f"{prefix}{column.index}"
                with st.container(width=_CARD_WIDTH, gap="xxsmall", key=f"column-{place}"):
                    _card(table, column, place)
        if (lat := table.column("lat")) and (lon := table.column("lon")):
            st.button(
                "In the wrong country? Swap latitude and longitude",
                key="swap-columns",
                type="tertiary",
                icon=":material/swap_horiz:",
                on_click=_choose,
                args=(table, {lat.heading: "lon", lon.heading: "lat"}),
            )
        if settled := {choice_key(table, c.heading) for c in table.columns if c.settled}:
            st.button(
                "Forget my choices for these headings",
                key=f"{prefix}forget-columns",
                type="tertiary",
                icon=":material/restart_alt:",
                on_click=_forget,
                args=(settled,),
            )


def _within_reach(table: SheetTable, prefix: str) -> list[SheetColumn]:
    """Of a very wide table, the columns that are read and any that the user looks up."""
    if len(table.columns) <= _MOST_SHOWN:
        return table.columns
    others = [column.heading for column in table.columns if not column.meaning]
    wanted = st.multiselect("Show columns that are not used", others, key=f"{prefix}more-columns")
    return [column for column in table.columns if column.meaning or column.heading in wanted]


def _choose(table: SheetTable, choices: dict[str, str]) -> None:
    own = {choice_key(table, heading): choice for heading, choice in choices.items()}
    draft.set_options(columns=draft.latest().options.columns | own)


def _forget(headings: set[str]) -> None:
    columns = draft.latest().options.columns
    draft.set_options(columns={h: choice for h, choice in columns.items() if h not in headings})


def _card(table: SheetTable, column: SheetColumn, place: str) -> None:
    titles = {UNUSED: "Not used"} | {name: f.label for name, f in fields_of(table.role).items()}
    if column.meaning:
        titles[column.field] = column.meaning.label
    key = f"field-{place}-{draft.version()}"
    st.selectbox(
        f"**{text.escape_markdown(column.heading)}**",
        titles,
        list(titles).index(column.field or UNUSED),
        format_func=titles.__getitem__,
        key=key,
        on_change=lambda: _choose(table, {column.heading: st.session_state[key]}),
    )
    if column.meaning and (column.read_as or column.meaning.odd_unit):
        _unit(table, column, place)
    example = next(filter(text_of, column.cells), "")
    st.caption(text.escape_markdown(f"e.g. {quoted(example)}") if example != "" else "empty")
    is_rival = column.meaning and any(c.tied and c.rival is column for c in table.columns)
    if column.tied or is_rival:
        holder = column.rival if column.tied else column
        chosen = {column.heading: holder.field if holder else UNUSED}
        st.button("Read this one", key=f"prefer-{place}", on_click=_choose, args=(table, chosen))


def _unit(table: SheetTable, column: SheetColumn, place: str) -> None:
    assert column.meaning
    kind = "volume" if column.meaning.which[:1] == ("m3",) else column.kind
    key, units = f"unit-{place}-{draft.version()}", units_of(kind)
    known = column.read_as in units and not column.meaning.odd_unit
    if units:
        st.selectbox(
            f"Unit of {text.escape_markdown(column.heading)}",
            units,
            units.index(column.read_as) if known else None,
            format_func=lambda unit: WAYS.get(kind, {}).get(unit, f"in {unit}"),
            key=key,
            placeholder="Choose a unit",
            label_visibility="collapsed",
            on_change=lambda: _choose(
                table, {column.heading: f"{column.field}:{st.session_state[key] or ''}"}
            ),
        )
