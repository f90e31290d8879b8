"""A box for a figure. Streamlit's own drops a typed comma, so 0,25 becomes 25."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from coldroute.inputs.cells.numbers import UnclearNumberError, parse_number
from coldroute.model.errors import InputError
from coldroute.model.record import LARGEST_FIGURE
from coldroute.report.text import escape_markdown
from pages.common.session import state


def number_box(
    label: str,
    value: float | None,
    *,
    key: str,
    least: float = 0.0,
    most: float = LARGEST_FIGURE,
    blank: str | None = None,
    whole: bool = False,
    on_change: Callable[[Any], object] | None = None,
    **options: Any,
) -> float | None:
    """The figure in the box. `blank` says what an empty box means, if it may be empty.

    With `on_change` the box always shows `value`, and hands over each good figure. Without it,
    `value` is only the first figure, and a bad one gives an error and None.
    """
    problem_key = f"{key}-problem"

    def read() -> float | None:
        if whole:
            return typed_whole(st.session_state[key], (least, most))
        return typed_number(st.session_state[key], value, (least, most), blank is not None)

    def hand_over() -> None:
        assert on_change
        try:
            figure = read()
        except InputError as error:
            st.session_state[problem_key] = f"Not changed. {error}"
        else:
            on_change(figure)

    shown, figure = number_text(value), value
    if on_change is None:
        st.text_input(label, shown, key=key, placeholder=blank, **options)
        try:
            figure = read()
        except InputError as error:
            figure, st.session_state[problem_key] = None, str(error)
    else:
        # Written only when it differs, or a rerun would wipe what is being typed.
        if st.session_state.get(key) != shown:
            st.session_state[key] = shown
        st.text_input(label, shown, key=key, placeholder=blank, on_change=hand_over, **options)
    if problem := st.session_state.pop(problem_key, None):
        st.error(escape_markdown(problem))
    return figure


def remembered_number(
    label: str, name: str, usual: float, least: float, most: float, **options: Any
) -> Any:
    """A box whose figure is kept through page changes and reloads."""
    figure: Any = state.work().preferences.get(name, usual)
    options |= {"least": least, "most": most, "on_change": partial(state.prefer, name)}
    number_box(label, figure, key=name, **options)
    return figure


remembered_count = partial(remembered_number, whole=True)


def number_text(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def typed_whole(text: str, limits: tuple[float, float]) -> int:
    """1,000 and 1.000 are a thousand, and 2,5 is refused."""
    figure = typed_number(text, LARGEST_FIGURE, (-math.inf, math.inf))
    if figure is None or not float(figure).is_integer():
        raise InputError(f"It must be a whole number, and “{text.strip()[:40]}” is not.")
    return round(_first_within([figure], limits))


def typed_number(
    text: str, present: float | None, limits: tuple[float, float], may_be_blank: bool = False
) -> float | None:
    """Either decimal mark is taken. 1,350 is 1350 or 1.35, whichever is nearer to `present`."""
    if not (text := text.strip()):
        if may_be_blank:
            return None
        raise InputError("It cannot be empty.")
    try:
        readings = [parse_number(text, None)]
    except UnclearNumberError:
        readings = [parse_number(text, mark) for mark in ".,"]
        if present:
            readings.sort(key=lambda reading: abs(math.log(abs(reading / present))))
    except ValueError:
        raise InputError(
            f"“{text[:40]}” is not a number. Type one such as 25, 0.25 or 0,25."
        ) from None
    return _first_within(readings, limits, present)


def _first_within(
    readings: list[float], limits: tuple[float, float], present: float | None = None
) -> float:
    least, most = limits
    for reading in readings:
        if least <= reading <= most or reading == present:
            return reading
    side, limit = ("least", least) if readings[0] < least else ("most", most)
    raise InputError(f"It must be at {side} {limit:,.10g}.")
