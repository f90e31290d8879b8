"""Input boxes that edit the session's scenario at once, and always show what it now holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from coldroute.model.clock import clock_minutes, clock_text
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.fields import FIELDS, Description
from coldroute.model.record import LARGEST_FIGURE, Record
from coldroute.model.scenario import Scenario
from coldroute.report.text import escape_markdown
from pages.common.session import state

Edit = Callable[[Scenario], Scenario]

_PROBLEM = "edit-problem"
_MOST_LISTED = 7
_LIMITS = {
    "lat": (-90, 90),
    "lon": (-180, 180),
    "x": (-LARGEST_FIGURE, LARGEST_FIGURE),
    "y": (-LARGEST_FIGURE, LARGEST_FIGURE),
    "reserve": (0, 99),
}


@dataclass(frozen=True)
class Field:
    """A record's field as a box. `help` is told on request."""

    name: str
    about: Description
    help: str | None = None
    limits: tuple[float, float] = (0.0, LARGEST_FIGURE)


def described(record: type[Record], names: str, helps: Mapping[str, str]) -> list[Field]:
    """Boxes for the fields that `names` lists, with spaces between."""
    return [
        Field(name, FIELDS[record][name], helps.get(name), _LIMITS.get(name, Field.limits))
        for name in names.split()
    ]


def apply(key: str, edit: Edit) -> bool:
    """Make an edit. If it is refused the scenario stays, and `show_problem(key)` says why."""
    before = state.scenario()
    try:
        after = edit(before)
    except ColdRouteError as error:
        # The message stands beside its box, so the field's name in the file would be noise.
        st.session_state[_PROBLEM] = key, re.sub(r"^[a-z_\d]+: ", "It ", str(error))
        return False
    state.set_scenario(after)
    return True


def on_click(key: str, edit: Edit) -> None:
    apply(key, edit)


def show_problem(key: str) -> None:
    if st.session_state.get(_PROBLEM, ("",))[0] == key:
        message = st.session_state.pop(_PROBLEM)[1]
        st.error(f"Not changed. {escape_markdown(message)}")


def bound(key: str, value: Any, edit: Callable[[Scenario, Any], Scenario]) -> dict[str, Any]:
    """The arguments that tie any widget to `value`, and its changes to `edit`."""
    # Written only when it differs, or a rerun would wipe what is being typed in another box.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: apply(key, lambda s: edit(s, st.session_state[key]))}


def choice(
    label: str,
    key: str,
    value: Any,
    options: Mapping[Any, tuple[str, str]],
    edit: Callable[[Scenario, Any], Scenario],
) -> None:
    """Radio buttons, from each option's title and explanation."""
    st.radio(
        label,
        list(options),
        index=None,
        format_func=lambda option: options[option][0],
        captions=[caption for _, caption in options.values()],
        **bound(key, value, edit),
    )
    show_problem(key)


def boxes(
    key: str,
    fields: Sequence[Field],
    values: Mapping[str, Any],
    edit: Callable[..., Scenario],
    sources: Mapping[str, str] | None = None,
    *,
    columns: int = 4,
    energy: str = "",
) -> None:
    """A row of boxes. A change calls ``edit(scenario, field=value)``."""
    for field, column in zip(fields, st.columns(columns), strict=False):
        with column:
            box(key, field, values[field.name], edit, (sources or {}).get(field.name), energy)


def box(
    key: str,
    field: Field,
    value: Any,
    edit: Callable[..., Scenario],
    source: str | None = None,
    energy: str = "",
) -> None:
    key = f"{key}-{field.name}"
    money = escape_markdown(state.scenario().currency) or "money"
    label, shown = field.about.heading(money, energy), _shown(field, value)
    common = bound(key, shown, lambda s, typed: edit(s, **{field.name: _typed(field, typed)}))
    common |= {"help": field.help, "placeholder": field.about.blank}
    with st.container(gap="xxsmall"):
        if field.about.kind in ("text", "clock"):
            st.text_input(label, max_chars=200, **common)
        elif field.about.kind == "whole":
            st.number_input(label, int(field.limits[0]), int(field.limits[1]), "min", 1, **common)
        else:
            # A file may hold a figure that the box would not offer.
            low, high = min(field.limits[0], shown or 0.0), max(field.limits[1], shown or 0.0)
            emptied: Literal["min"] | None = None if field.about.blank or low < 0 else "min"
            st.number_input(label, float(low), float(high), emptied, None, "%g", **common)
        if source:
            st.caption(escape_markdown(source))
        show_problem(key)


def pick(label: str, key: str, titles: Mapping[str, str], captions: Sequence[str]) -> str:
    """Choose what to edit, by id. Long lists become a search box."""
    if st.session_state.get(key) not in titles:
        st.session_state[key] = next(iter(titles))
    if len(titles) > _MOST_LISTED:
        return st.selectbox(label, list(titles), format_func=titles.__getitem__, key=key)
    return st.radio(
        label,
        list(titles),
        format_func=lambda id_: escape_markdown(titles[id_]),
        captions=list(map(escape_markdown, captions)),
        key=key,
    )


def remove_button(label: str, key: str, edit: Edit) -> None:
    st.button(label, icon=":material/delete:", key=key, on_click=on_click, args=(key, edit))
    show_problem(key)


def rate_box(key: str, source: str) -> float:
    """The exchange rate for a preset priced in `source`; asked only if the currency differs."""
    currency = state.scenario().currency
    if currency in ("", source):
        return 1.0
    label = f"Its prices are in {source}. How many {escape_markdown(currency)} is 1 {source}?"
    return st.number_input(label, 1e-6, 1e6, 1.0, format="%g", key=f"{key}-{source}")


def _shown(field: Field, value: Any) -> Any:
    if field.about.kind == "text":
        return value or ""
    if field.about.kind == "clock":
        return "" if value is None else clock_text(value)
    if value is None or field.about.kind == "whole":
        return value
    return float(f"{value * field.about.scale:.9g}")


def _typed(field: Field, typed: Any) -> Any:
    if isinstance(typed, str):
        typed = typed.strip() or None
    if typed is None and field.about.blank is None:
        raise InputError("It cannot be empty.")
    if typed is None or field.about.kind in ("text", "whole"):
        return typed
    return (
        clock_minutes(typed)
        if field.about.kind == "clock"
        else float(f"{typed / field.about.scale:.15g}")
    )
