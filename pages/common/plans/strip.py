"""The settings tried: go back to one, pin and name some, and set them side by side."""

import streamlit as st

from coldroute.decide.pinned import Pinned
from coldroute.report import text
from coldroute.report.document.content import Cell, Column
from coldroute.report.sentences.what_if_text import pinned_table, pinned_title
from coldroute.working import actions, comparing, following
from coldroute.working.tried import MOST_PINNED, Tried
from pages.common.session import state

_LONGEST_NAME = 40


def has_strip() -> bool:
    tried = state.work().tried
    return len(tried) > 1 or any(each.pinned for each in tried)


def is_comparing() -> bool:
    work = state.work()
    return len(work.tried) > 1 and work.comparing


def strip(*, upright: bool = False) -> None:
    work = state.work()
    if upright:  # the list scrolls, and these must stay in reach
        _tools()
    with st.container(
        key="strip", horizontal=not upright, gap="xsmall", vertical_alignment="center"
    ):
        if not upright:
            _tools()
        for tried, answer in zip(work.tried, comparing.answers(work, work.tried), strict=True):
            _chip(tried, answer, upright)


def _tools() -> None:
    work, comparing_now = state.work(), is_comparing()
    pins = sum(each.pinned for each in work.tried)
    with st.container(horizontal=True, gap="xsmall", width="content", vertical_alignment="center"):
        st.button(
            "Back to the chart" if comparing_now else f"Compare{' pinned' * (pins > 0)}",
            key="compare-settings",
            icon=":material/scatter_plot:" if comparing_now else ":material/view_column:",
            size="small",
            disabled=len(work.tried) < 2,
            on_click=state.do,
            args=(actions.compare_settings, not comparing_now),
        )
        if work.ghost and not comparing_now:
            st.button(
                "Hide “before”",
                key="hide-ghost",
                type="tertiary",
                size="small",
                on_click=state.do,
                args=(actions.hide_ghost,),
            )


def _chip(tried: Tried, answer: Pinned, upright: bool) -> None:
    work, plan, number = state.work(), answer.picked, tried.number
    role = "now" if tried is work.setting else "before" if tried is work.ghost else "other"
    figures = [
        text.money(plan.cost, answer.result.scenario.currency),
        text.percent(plan.satisfaction),
        text.kg(plan.co2_kg),
        *([f"{len(plan.unserved):,} unserved"] if plan.unserved else []),
        *(["polishing"] if following.awaits_polish(work, tried) else []),
    ]
    title, small = map(text.escape_markdown, (pinned_title(answer), " · ".join(figures)))
    is_full = sum(each.pinned for each in work.tried) >= MOST_PINNED
    with st.container(
        key=f"chip-{role}-{number}",
        horizontal=True,
        wrap=False,
        gap="xsmall",
        vertical_alignment="center",
        width="stretch" if upright else "content",
    ):
        st.button(
            f"**{title}**{' :small[· before]' * (role == 'before')}  \n:small[{small}]",
            key=f"tried-{number}",
            type="tertiary",
            width="stretch" if upright else "content",
            on_click=state.set_controls,
            args=(tried.controls,),
        )
        if tried.pinned:
            with st.popover(
                "Name", type="tertiary", icon=":material/edit:", key=f"naming-{number}"
            ):
                st.text_input(
                    "Name this setting",
                    max_chars=_LONGEST_NAME,
                    width=280,
                    **state.bound(
                        f"name-{number}",
                        tried.name,
                        lambda name: state.do(actions.name_setting, number, name),
                        held=True,
                    ),
                )
        st.button(
            "Unpin" if tried.pinned else "Pin",
            key=f"{'unpin' if tried.pinned else 'pin'}-{number}",
            type="tertiary",
            icon=":material/keep:",
            disabled=is_full and not tried.pinned,
            on_click=state.do,
            args=(actions.pin, number, not tried.pinned),
        )


def comparison() -> None:
    """The table that the exports have, turned so that each setting is a column."""
    work = state.work()
    table = pinned_table(comparing.compared(work))
    cells = {
        column.key: [_cell_text(column, row[place]) for row in table.rows]
        for place, column in enumerate(table.columns)
    }
    headings = "".join(f'<th scope="col">{name}</th>' for name in cells["setting"])
    rows = ""
    for column in table.columns[1:]:
        if not column.key.endswith("_change"):
            changes = cells.get(f"{column.key}_change", [""] * len(table.rows))
            label = text.escape_html(column.heading)
            rows += f'<tr class="{column.key}"><th scope="row">{label}</th>'
            rows += "".join(map(_cell_html, cells[column.key], changes)) + "</tr>"
    st.html(
        f'<div class="matrix side-by-side"><table><thead><tr><td></td>{headings}</tr></thead>'
        f"<tbody>{rows}</tbody></table></div>"
    )
    note = f"{table.note} Pinned settings go into the exports."
    if any(following.awaits_polish(work, each) for each in work.tried):
        note += " Some are still being polished, so their figures may yet improve."
    st.caption(text.escape_markdown(note))


def _cell_text(column: Column, cell: Cell) -> str:
    shown = column.format.text(cell) if isinstance(cell, int | float) else str(cell or "")
    return text.escape_html(shown)


def _cell_html(figure: str, change: str) -> str:
    """Cost and CO2 are the figures with a change, and less of either is better."""
    looks = {text.escape_html("−"): "better", text.escape_html("+"): "worse"}
    look = next((name for sign, name in looks.items() if change.startswith(sign)), "")
    return f'<td>{figure} <small class="{look}">{change}</small></td>'
