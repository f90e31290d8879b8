"""A draft's problems and notes, each beside the button or the box that settles it."""

import streamlit as st

from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.findings import Finding
from coldroute.inputs.options import Fix, parse_depot
from coldroute.report import text
from pages.common.session import draft

_FIXES = {
    Fix.SWAP: ("Swap latitude and longitude", "swap_horiz"),
    Fix.KEEP_FAR: ("The far places are right", "check"),
    Fix.SKIP: ("Leave out the bad rows", "playlist_remove"),
    Fix.MERGE: ("Merge orders at one address", "merge"),
    Fix.SPLIT: ("Split orders that are too large", "call_split"),
}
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
_MOST_AS_A_LIST = 8


def show_findings(current: Draft) -> None:
    problems, notes = current.reading.findings.problems, current.reading.findings.notes
    offered = {flag for finding in (*problems, *notes) for flag in finding.settled_by}
    if problems:
        _problems(current, problems)
    if "depot" in offered or current.options.depot:
        _depot_form(current)
    if current.is_benchmark:
        _adaptation(current)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _fix_buttons(current, offered)
        _choices(current, offered)
    if notes:
        with st.expander(f"Worth knowing ({len(notes)})", expanded=not problems, key="notes"):
            st.markdown("\n".join(f"- {text.escape_markdown(str(note))}" for note in notes))


def _problems(current: Draft, problems: list[Finding]) -> None:
    what = f"{text.escape_markdown(current.name)} can be used" if current.name else "edits apply"
    lead = f"**{text.count(len(problems), 'problem')} to settle before {what}.**"
    if len(problems) <= _MOST_AS_A_LIST:
        lines = [f"- {text.escape_markdown(str(problem))}" for problem in problems]
        st.warning("\n".join([lead, *lines]), icon=":material/report:")
        return
    st.warning(lead, icon=":material/report:")
    parts = {"Sheet": "sheet", "Row": "row", "Id": "id", "Column": "column"}
    parts |= {"Problem": "cause", "Remedy": "remedy"}
    columns = {title: [getattr(p, name) for p in problems] for title, name in parts.items()}
    filled = {title: cells for title, cells in columns.items() if any(cells)}
    st.dataframe(filled, hide_index=True, height=220, placeholder="", key="problems")


def _fix_buttons(current: Draft, offered: set[str]) -> None:
    made = current.options.fixes
    for fix, (label, icon) in _FIXES.items():
        if fix in made:
            label, icon = f"Undo: {label.lower()}", "undo"
        if fix in made or fix in offered:
            st.button(
                label,
                key=f"fix-{fix}",
                icon=f":material/{icon}:",
                type="tertiary" if fix in made else "secondary",
                on_click=draft.set_options,
                kwargs={"fixes": made ^ {fix}},
            )


def _choices(current: Draft, offered: set[str]) -> None:
    options = current.options
    if len(current.grids) > 1 and ("sheet" in offered or options.sheet):
        undecided = any("sheet" in p.settled_by for p in current.reading.findings.problems)
        names = {grid.name: grid.name for grid in current.grids if grid.rows}
        shown = None if undecided else current.tables[0].grid.name
        _choice("Sheet with the customers", "sheet", names, shown, columns={})
    if "decimal" in offered or options.decimal:
        _choice("Decimal mark", "decimal", _DECIMALS, options.decimal)
    if "encoding" in offered or options.encoding:
        shown = options.encoding or current.grids[0].guessed_encoding
        _choice("Alphabet (undoes edits)", "encoding", _ENCODINGS, shown, columns={})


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


def _depot_form(current: Draft) -> None:
    def use() -> None:
        typed = st.session_state["depot-place"]
        draft.change(lambda: current.with_options(depot=parse_depot(typed)))

    planar = current.tables[0].planar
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


def _adaptation(current: Draft) -> None:
    seed = current.options.adapt_seed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.number_input("Seed", 0, 10**9, seed or 1, key="adapt-seed", width=140)
        st.button(
            "Adapt to the cold chain",
            key="adapt",
            help="Adds the products, trucks, chargers and prices of Guan et al. 2026.",
            on_click=draft.set_options,
            kwargs={"adapt_seed": chosen},
        )
        if seed is not None:
            st.button("Take it as it is", on_click=draft.set_options, kwargs={"adapt_seed": None})
