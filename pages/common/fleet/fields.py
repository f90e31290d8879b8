"""Input boxes that edit the session's scenario at once, and always show what it now holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from coldroute.defaults.currencies import currency_code, rough_rate
from coldroute.model.clock import clock_minutes, clock_text
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.fields import FIELDS, Description
from coldroute.model.record import LARGEST_FIGURE, Record
from coldroute.model.scenario import Scenario
from coldroute.report.text import escape_markdown
from pages.common.fleet.queries import open_queries
from pages.common.number_box import number_box, number_text, typed_number
from pages.common.session import state

Edit = Callable[[Scenario], Scenario]

_PROBLEM, _REMOVALS = "edit-problem", "edit-removals"
_MOST_LISTED = 7
_RATES = (1e-6, 1e6)
_LIMITS = {
    "lat": (-90, 90),
    "lon": (-180, 180),
    "x": (-LARGEST_FIGURE, LARGEST_FIGURE),
    "y": (-LARGEST_FIGURE, LARGEST_FIGURE),
    "reserve": (0, 99),
    "max_trips": (1, 1000),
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


def button(label: str, key: str, edit: Edit, **options: Any) -> None:
    def clicked() -> None:
        apply(key, edit)

    st.button(label, key=key, on_click=clicked, **options)
    show_problem(key)


def show_problem(key: str) -> None:
    if st.session_state.get(_PROBLEM, ("",))[0] == key:
        message = st.session_state.pop(_PROBLEM)[1]
        st.error(f"Not changed. {escape_markdown(message)}")


def bound(
    key: str, value: Any, edit: Callable[[Scenario, Any], Scenario], held: bool = False
) -> dict[str, Any]:
    """The arguments that tie any widget to `value`, and its changes to `edit`."""

    def keep(changed: Any) -> None:
        apply(key, lambda scenario: edit(scenario, changed))

    # A removal moves the next entry into these boxes. The second click of a double one still sends
    # their old texts, which would be taken as edits of that entry, so the boxes are made anew.
    removals = st.session_state.get(_REMOVALS)
    return state.bound(f"{key}-{removals}" if removals else key, value, keep, held=held)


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


@dataclass(frozen=True)
class Form:
    """The boxes of one record, or of a mapping. A change calls ``edit(scenario, field=value)``."""

    key: str
    part: Record | Mapping[str, Any]
    edit: Callable[..., Scenario]
    sources: Mapping[str, str]
    energy: str = ""
    columns: int = 2

    def row(self, fields: Sequence[Field], widths: Sequence[int] = ()) -> list[DeltaGenerator]:
        """Draw the boxes side by side, and return the columns that are left over."""
        columns = st.columns(widths or self.columns)
        for field, column in zip(fields, columns, strict=False):
            with column:
                self.box(field)
        return list(columns[len(fields) :])

    def bound(
        self,
        name: str,
        shown: Any,
        stored: Callable[[Any], Any] = lambda same: same,
        held: bool = False,
    ) -> dict[str, Any]:
        """The arguments that tie any widget to a field."""
        return bound(
            f"{self.key}-{name}", shown, lambda s, v: self.edit(s, **{name: stored(v)}), held
        )

    def box(self, field: Field) -> None:
        scenario, about, value = state.scenario(), field.about, dict(self.part).get(field.name)
        # Only the user's own words are escaped: a screen reader is given the backslashes.
        label = about.heading(escape_markdown(scenario.currency or "money"), self.energy)
        with st.container(gap="xxsmall"):
            st.text_input(
                label,
                max_chars=200,
                help=field.help,
                placeholder=about.blank,
                **self.bound(
                    field.name, _shown(field, value), lambda t: _typed(field, t, value), held=True
                ),
            )
            for query in open_queries():
                if query.part is self.part and query.field == field.name:
                    st.caption(f":orange[:material/warning: {escape_markdown(query.doubt)}]")
            if source := self.sources.get(field.name):
                st.caption(escape_markdown(source))
            show_problem(f"{self.key}-{field.name}")


def section(title: str) -> None:
    st.markdown(f"##### {title}", anchors=False)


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


def add_button(key: str, add: Edit, count: Callable[[Scenario], int]) -> None:
    """The button of the popover `key` + "ing". The second click of a double one adds nothing."""
    if not st.session_state.get(f"{key}ing"):
        return  # a popover that is closing can still be clicked
    drawn_with = count(state.scenario())

    def once() -> None:
        if count(state.scenario()) != drawn_with or apply(key, add):
            st.session_state[f"{key}ing"] = False

    st.button("Add", type="primary", key=key, on_click=once)
    show_problem(key)


def remove_button(label: str, key: str, name: str, edit: Edit) -> None:
    """Asks first. A plain button would hand the second click of a double one to the next entry."""
    asking = f"{key}-asking-{name}"

    def remove() -> None:
        apply(key, edit)
        st.session_state[_REMOVALS] = st.session_state.get(_REMOVALS, 0) + 1
        st.session_state[asking] = False

    with st.popover(label, icon=":material/delete:", key=asking, on_change="rerun"):
        st.button(f"Remove {escape_markdown(name)}", key=f"{key}-{name}", on_click=remove)
    show_problem(key)


def rate_box(key: str, source: str, target: str | None = None) -> Callable[[], float]:
    """A box for the rate from `source`, by default to the scenario's currency, if that differs.

    It returns the way to read the rate, since a box that is left by a click on the button has
    only just sent its text.
    """
    target = state.scenario().currency if target is None else target
    if not source or currency_code(target) in ("", currency_code(source)):
        return lambda: 1.0
    key, rough, (least, most) = f"{key}-{source}-{target}", rough_rate(source, target), _RATES
    label = escape_markdown(f"How many {target} is 1 {source}?")
    rate = number_box(label, rough, key=key, least=least, most=most, blank="Type the rate")
    if rate and rate == rough:
        st.caption("A rough rate. Type today's if you have it.")
    return lambda: typed_number(st.session_state.get(key, ""), rate or rough, _RATES) or 1.0


def _shown(field: Field, value: Any) -> str:
    if value is None or field.about.kind == "text":
        return value or ""
    if field.about.kind == "clock":
        return clock_text(value)
    return number_text(float(f"{value * field.about.scale:.9g}"))


def _typed(field: Field, typed: str, present: Any) -> Any:
    about, typed = field.about, typed.strip()
    if not typed and about.blank is None:
        raise InputError("It cannot be empty.")
    if not typed or about.kind == "text":
        return typed or None
    if about.kind == "clock":
        return clock_minutes(typed)
    figure = typed_number(typed, present and present * about.scale, field.limits) or 0.0
    if about.kind == "whole" and not figure.is_integer():
        raise InputError("It must be a whole number.")
    return float(f"{figure / about.scale:.15g}")
