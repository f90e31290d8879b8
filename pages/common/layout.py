"""Small arrangements that several pages share: lists, tabs and pages of a long list."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import streamlit as st

from coldroute.report.text import escape_markdown

_Item = TypeVar("_Item")


def bullets(lines: Sequence[str], most: int | None = None) -> str:
    """Plain sentences as a Markdown list, which counts those past the first `most`."""
    listed = [escape_markdown(" ".join(line.splitlines())) for line in lines[:most]]
    if more := len(lines) - len(listed):
        listed.append(f"and {more:,} more")
    return "\n".join(f"- {line}" for line in listed)


def tabs(views: Mapping[str, Callable[..., object]], *arguments: object, key: str) -> None:
    """A tab for each view. Only the open one is worked out, which keeps a redraw quick."""
    drawn = st.tabs(list(views), key=key, on_change="rerun")
    for tab, view in zip(drawn, views.values(), strict=True):
        if tab.open:
            with tab:
                view(*arguments)


def page_of(items: Sequence[_Item], size: int, *, key: str) -> Sequence[_Item]:
    """Draw page numbers if they are needed, and return the chosen page's items."""
    pages = -(-len(items) // size)
    # The count is in the key, so that a list that shrinks starts again from its first page.
    page = st.pagination(pages, key=f"{key}-page-of-{pages}") if pages > 1 else 1
    return items[(page - 1) * size : page * size]
