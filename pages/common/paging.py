"""Long lists, a page at a time."""

from collections.abc import Sequence
from typing import TypeVar

import streamlit as st

_Item = TypeVar("_Item")


def page_of(items: Sequence[_Item], size: int, *, key: str) -> Sequence[_Item]:
    """Draw page numbers if they are needed, and return the chosen page's items."""
    pages = -(-len(items) // size)
    # The count is in the key, so that a list that shrinks starts again from its first page.
    page = st.pagination(pages, key=f"{key}-page-of-{pages}") if pages > 1 else 1
    return items[(page - 1) * size : page * size]
