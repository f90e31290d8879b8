"""What a user puts on the cover of a deck or report. It is remembered for every export."""

from datetime import date

import streamlit as st

from coldroute.model.errors import InputError
from coldroute.report.document.story import Cover
from coldroute.report.text import escape_markdown, long_date
from coldroute.working.actions import set_template
from coldroute.working.work import SlideTemplate
from pages.common.session import state

_MOST_TEMPLATE_MB = 20
_TEMPLATE = "cover-template"


def cover_form() -> Cover:
    """Show it at most once on a page."""
    with st.expander("Title, company, date and template"):
        st.text_input(
            "Title", placeholder="Taken from the subject", max_chars=200, **_kept("title")
        )
        left, right = st.columns(2)
        left.text_input("Company", max_chars=100, **_kept("company"))
        right.text_input("Date", placeholder=long_date(date.today()), max_chars=60, **_kept("date"))
        _template_field()
    return current_cover()


def current_cover() -> Cover:
    work = state.work()
    texts = (
        str(work.preferences.get(f"cover-{name}", "")) for name in ("title", "company", "date")
    )
    title, company, day = texts
    return Cover(title, company, day, work.template.content if work.template else None)


def _kept(name: str) -> dict:
    return state.remembered(f"cover-{name}", "", held=True)


def _template_field() -> None:
    if template := state.work().template:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"Template: {template.name}")
            st.button("Remove", on_click=state.do, args=(set_template, None), key="no-template")
        return
    st.file_uploader(
        "Your PowerPoint template",
        ["pptx", "potx"],
        key=_TEMPLATE,
        on_change=_take_template,
        max_upload_size=_MOST_TEMPLATE_MB,
    )
    if file := st.session_state.get(_TEMPLATE):
        st.error(escape_markdown(_problem(file.getvalue())))


def _take_template() -> None:
    if (file := st.session_state[_TEMPLATE]) and not _problem(file.getvalue()):
        state.do(set_template, SlideTemplate(file.name, file.getvalue()))


def _problem(content: bytes) -> str:
    from coldroute.report.document.slide_template import open_template

    try:
        open_template(content)
    except InputError as error:
        return str(error)
    return ""
