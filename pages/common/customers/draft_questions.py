"""The boxes that settle what a file leaves open: depot, day, time zone, floor, whose fleet."""

import datetime as dt
from zoneinfo import available_timezones

import streamlit as st

from coldroute.inputs.build.kept import Replacement
from coldroute.inputs.cells.dates import date_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import parse_depot
from coldroute.report import text
from pages.common.number_box import number_box, remembered_count
from pages.common.session import draft, state

_DECIMALS = {".": "Point: 1,200.5", ",": "Comma: 1.200,5"}
_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Old Macintosh",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_CAGES_ON_A_PALLET_PLACE = 1.6  # 0.96 m2 of floor against about 0.6


def replacement_question(found: Replacement) -> None:
    def answer(replaces: bool) -> None:
        draft.set_options(replacing=draft.latest().options.replacing | {found.part: replaces})

    with st.container(border=True, gap="xsmall", key=f"replace-{found.part.name.lower()}"):
        st.markdown(f"**The file would replace your {found.part}.** Which should be used?")
        sides = (("Keep mine", found.loaded, False), ("Use the file's", found.in_file, True))
        for column, (label, what, replaces) in zip(st.columns(2), sides, strict=True):
            key = f"{'use-file' if replaces else 'keep'}-{found.part.name.lower()}"
            column.button(label, key=key, on_click=answer, args=(replaces,))
            column.caption(text.escape_markdown(what))


def choices(current: Draft, offered: set[str]) -> None:
    options = current.options
    if len(current.grids) > 1 and ("sheet" in offered or options.sheet):
        undecided = any("sheet" in p.settled_by for p in current.reading.findings.problems)
        names = {grid.name: grid.name for grid in current.grids if grid.rows}
        shown = None if undecided else current.tables[0].grid.name
        _choice("Sheet with the customers", "sheet", names, shown, columns={})
    if "decimal" in offered or options.decimal:
        _choice("Decimal mark", "decimal", _DECIMALS, options.decimal)
    if current.content and current.grids and ("encoding" in offered or options.encoding):
        shown = options.encoding or current.grids[0].guessed_encoding
        _choice("Alphabet (undoes edits)", "encoding", _ENCODINGS, shown, columns={})
    if "time-zone" in offered or options.time_zone:
        zones = sorted(z for z in available_timezones() if z == "UTC" or "/" in z)
        _choice("Customers' time zone", "time_zone", {z: z for z in zones}, options.time_zone)
    if not current.reading.day_rows and ("date" in offered or options.date):
        _date(date_of(options.date or ""))


def _choice(
    label: str, name: str, titles: dict[str, str], shown: str | None, **also: object
) -> None:
    key = f"choose-{name}-{draft.version()}"
    st.selectbox(
        label,
        titles,
        list(titles).index(shown) if shown in titles else None,
        format_func=titles.__getitem__,
        key=key,
        width=200,
        on_change=lambda: draft.set_options(**{name: st.session_state[key]}, **also),
    )


def _date(shown: dt.date | None) -> None:
    key = f"choose-date-{draft.version()}"
    st.date_input(
        "Day of these orders",
        shown,
        key=key,
        width=200,
        on_change=lambda: draft.set_options(date=(day := st.session_state[key]) and str(day)),
    )


def depot_form(current: Draft) -> None:
    def use() -> None:
        typed = st.session_state["depot-place"]
        draft.change(lambda: draft.latest().with_options(depot=parse_depot(typed)))

    planar = bool(current.tables) and current.tables[0].planar
    with (
        st.form("depot", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            f"Where is the depot? ({'X, Y' if planar else 'latitude, longitude'})",
            key="depot-place",
            placeholder="15, 15" if planar else "52.08, 5.05",
            width=320,
        )
        st.form_submit_button("Use this depot", key="use-depot", on_click=use)


def floor_form(current: Draft) -> None:
    """One measure counted as another, where both stand on one floor."""
    shares = current.options.share_floor
    for name, (ratio, other) in shares.items():
        st.button(
            text.escape_markdown(f"Undo: one of the {name} counts as {ratio:g} {other}"),
            key=f"unshare-{name}",
            type="tertiary",
            icon=":material/undo:",
            on_click=draft.set_options,
            kwargs={"share_floor": {each: v for each, v in shares.items() if each != name}},
        )
    scenario = state.scenario()
    limited = {name for kind in scenario.vehicle_types for name in kind.capacity_units}
    names = sorted(scenario.measures, key=lambda name: (name in limited, name != "pallets"))
    if shares or len(names) < 2 or current.reading.scenario is None:
        return
    with (
        st.form("floor", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        name = st.selectbox("On one floor, one of the", names, key="floor-of", width=190)
        with st.container(width=130):
            typed = number_box(
                "counts as", _CAGES_ON_A_PALLET_PLACE, key="floor-ratio", least=0.001
            )
        other = st.selectbox("of the", names, len(names) - 1, key="floor-as", width=160)
        if st.form_submit_button("Count them as one", key="share-floor") and typed:
            draft.set_options(share_floor={name: (typed, other)})
            st.rerun()


def adaptation(current: Draft) -> None:
    seed = current.options.adapt_seed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=140):
            chosen = remembered_count("Seed", "adapt-seed", 1 if seed is None else seed, 0, 10**9)
        st.button(
            "Adapt to the cold chain",
            key="adapt",
            help="Adds the products, trucks, chargers and prices of Guan et al. 2026.",
            on_click=lambda: draft.set_options(
                adapt_seed=state.work().preferences.get("adapt-seed", chosen)  # if just typed
            ),
        )
        if seed is not None:
            st.button("Take it as it is", on_click=draft.set_options, kwargs={"adapt_seed": None})
