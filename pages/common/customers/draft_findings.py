"""A draft's problems and notes, each beside the button or the box that settles it."""

import streamlit as st

from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.findings import Finding
from coldroute.inputs.options import Fix
from coldroute.report import text
from pages.common.customers import draft_questions as questions
from pages.common.customers.cautions import cautions_notice
from pages.common.layout import bullets
from pages.common.session import draft, state

# Leaving rows out is the last resort.
_FIXES = {
    Fix.SWAP: ("Swap latitude and longitude", "swap_horiz"),
    Fix.KEEP_FAR: ("The far places are right", "check"),
    Fix.MERGE: ("Merge orders at one address", "merge"),
    Fix.SPLIT: ("Split orders that are too large", "call_split"),
    Fix.VISIBLE: ("Leave out the hidden rows", "visibility_off"),
    Fix.ONCE: ("Count repeated amounts once", "counter_1"),
    Fix.GUESSES: ("Plan on the guessed places", "not_listed_location"),
    Fix.SKIP: ("Leave out the bad rows", "playlist_remove"),
}
_MOST_PROBLEMS_SHOWN = 20


def show_findings(current: Draft) -> None:
    reading = current.reading
    problems, notes = reading.findings.kinds_of_problem, reading.notes_on(state.work().day)
    offered = {flag for finding in (*problems, *notes) for flag in finding.settled_by}
    if reading.replacements:
        for found in reading.replacements:
            questions.replacement_question(found)
    elif problems:
        _problems(current, problems)
    else:
        cautions_notice(on_data_page=True)
        notes = [note for note in notes if not note.caution]
    if lacks_depot := any("depot" in problem.settled_by for problem in problems):
        questions.depot_form(current)
    if current.is_benchmark:
        questions.adaptation(current)
    if current.is_table and ("share-floor" in offered or current.options.share_floor):
        questions.floor_form(current)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _fix_buttons(current, offered)
        questions.choices(current, offered)
    if notes:
        with st.expander(f"Worth knowing ({len(notes)})", expanded=not problems, key="notes"):
            st.markdown(bullets(list(map(str, notes))))
            if not lacks_depot and ("depot" in offered or current.options.depot):
                questions.depot_form(current)


def _problems(current: Draft, problems: list[Finding]) -> None:
    name = current.name or (current.fleet[0].name if current.fleet else "")
    what = f"{text.escape_markdown(name)} can be used" if name else "edits apply"
    heading = f"**{text.count(len(problems), 'problem')} to settle before {what}.**"
    listed = bullets(list(map(str, problems)), _MOST_PROBLEMS_SHOWN)
    st.warning(f"{heading}\n{listed}", icon=":material/report:")


def _fix_buttons(current: Draft, offered: set[str]) -> None:
    made = current.options.fixes
    for fix, (label, icon) in _FIXES.items():
        if fix in made:
            label, icon = f"Undo: {label.lower()}", "undo"
        elif fix is Fix.SKIP and current.reading.bad_share:
            label += f" ({max(current.reading.bad_share, 0.01):.0%} of the orders)"
        if fix in made or fix in offered:
            st.button(
                label,
                key=f"fix-{fix}",
                icon=f":material/{icon}:",
                type="tertiary" if fix in made else "secondary",
                on_click=draft.set_options,
                kwargs={"fixes": made ^ {fix}},
            )
