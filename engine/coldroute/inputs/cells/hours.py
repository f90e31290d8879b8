"""Several windows in one cell, and opening hours that may differ from day to day."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from coldroute.inputs.cells import times
from coldroute.inputs.cells.dates import DAY_NAMES, WEEKDAYS
from coldroute.inputs.cells.words import Cell, folded, key_of, keys_of, text_of
from coldroute.model.clock import MINUTES_PER_DAY

Span = tuple[float, float]
Window = tuple[times.Time | None, times.Time | None]

ALL_DAY: Span = (0.0, 2.0 * MINUTES_PER_DAY)

_ALWAYS = keys_of("24/7, 24x7, 24h, 24 hours, 24 hrs, open 24 hours, 24/24, always, 24小时")
_SHUT = r"closed|shut|off|geschlossen|ruhetag|gesloten|fermé|cerrado|fechado|chiuso|休息"
_NEXT_WINDOW = (r" ?(?:[,;&|/、]|\b(?:and|or|und|et|y|e|en)\b) ?", r"(?<=[\dm]) (?=\d)")
_TIME = r"\d{1,4}(?:[:.hu]\d\d)?(?::00)? ?(?:[ap]m|uhr|uur|h)?"
_RANGE = re.compile(rf"{_TIME} ?(?:[-–~]|to|bis|tot|à|a) ?{_TIME}")
_DAY_SETS = {"daily": "Mo-Su", "täglich": "Mo-Su", "weekdays": "Mo-Fr", "weekends": "Sa-Su"}
_MOST_CHARACTERS = 300


@dataclass(frozen=True)
class Hours:
    """The same `spans` every day, or else a `rule` in OpenStreetMap's syntax."""

    spans: tuple[Span, ...] = ()
    rule: str = ""

    def on(self, day: dt.date) -> tuple[Span, ...]:
        """In minutes since that day's midnight. A span may run into the next day."""
        return _spans_by_rule(self.rule, day) if self.rule else self.spans


def parse_windows(cell: Cell) -> list[Window]:
    """One window, or several such as ``08:00-10:00, 14:00-16:00``."""
    if key_of(text_of(cell)) in _ALWAYS and text_of(cell) not in ("247", "2424"):
        return [(None, None)]
    try:
        return [times.parse_window(cell)]
    except ValueError:
        for between in _NEXT_WINDOW:
            with suppress(ValueError):
                parts = filter(None, re.split(between, folded(cell)[:_MOST_CHARACTERS]))
                windows = list(map(times.parse_window, parts))
                if windows and all(start and end and start != end for start, end in windows):
                    return windows
        raise


def parse_hours(cell: Cell) -> Hours | None:
    """None for a cell that says nothing, such as a dash."""
    text = folded(cell)
    if re.fullmatch(_SHUT, text):
        return Hours()
    if key_of(text) in _ALWAYS:
        return Hours((ALL_DAY,))
    with suppress(ValueError):
        windows = parse_windows(cell)
        return None if windows == [(None, None)] else Hours(_spans(windows))
    if len(text) <= _MOST_CHARACTERS:
        from opening_hours import validate

        for rule in (_as_rule(text), text_of(cell)):
            if validate(rule) and '"' not in rule:
                return Hours(rule=rule)
    raise ValueError("is not opening hours")


def span_between(start: float | None, end: float | None) -> Span:
    """An end at or before the start is the next day's."""
    start = start or 0.0
    end = ALL_DAY[1] if end is None else end + MINUTES_PER_DAY * (end <= start)
    end = max(start, end)  # a start that is itself in the next day
    return ALL_DAY if start == 0 and end >= MINUTES_PER_DAY - 1 else (start, end)


def gaps_between(spans: Sequence[Span]) -> list[Span]:
    """The times that these spans, sorted by their starts, leave between them."""
    reached = accumulate((end for _, end in spans), max)
    return [
        (end, start) for end, (start, _) in zip(reached, spans[1:], strict=False) if end < start
    ]


def _spans(windows: list[Window]) -> tuple[Span, ...]:
    if any(start == end and not (start and start.value == 0) for start, end in windows):
        raise ValueError("is a single time")
    bare = [time for window in windows for time in window if time and time.bare]
    style = times.likely_style(bare) if bare else ""
    spans = []
    for window in windows:
        start, end = (time and times.in_style(time, style).value for time in window)
        if max(start or 0, end or 0) >= ALL_DAY[1]:
            raise ValueError("is not a time of day")
        if bare and start and end and end < start <= 12 * 60:  # "9-5"
            end += 12 * 60
        spans.append(span_between(start, end))
    return tuple(sorted(spans))


def _as_rule(text: str) -> str:
    """``Mon-Fri 8am-5pm, Sat closed`` in OpenStreetMap's syntax, as far as that can be done."""

    def clock_range(found: re.Match[str]) -> str:
        ends = _spans([times.parse_window(found[0])])[0]
        last = ends[1] % MINUTES_PER_DAY or MINUTES_PER_DAY
        return " " + "-".join("{:02.0f}:{:02.0f}".format(*divmod(t, 60)) for t in (ends[0], last))

    with suppress(ValueError):
        text = _RANGE.sub(clock_range, text)
    text = re.sub(rf"\b(?:{_SHUT})\b", "off", text).replace("–", "-")
    text = re.sub(r" (?:to|bis|t/m|au|al?) ", "-", re.sub(r" (?:and|und|et|y|e|en|&) ", ",", text))
    words = set(re.findall(r"[^\W\d_]{2,}", text)) - {"off", *_DAY_SETS}
    for names in DAY_NAMES:  # "Di" is Tuesday in German and Sunday in French
        days = {w: n for w in words for n, name in enumerate(names) if name.startswith(key_of(w))}
        if len(days) == len(words):
            short = {word: WEEKDAYS[n][:2] for word, n in days.items()} | _DAY_SETS
            text = re.sub(r"([^\W\d_]{2,})\.?:?", lambda m: short.get(m[1], m[1]), text)  # noqa: B023
            break
    text = re.sub(r"(?<=\d) ?[/&]? +(?=\d)", ",", " ".join(text.split()))
    text = re.sub(r"(?:(?<=\d)|(?<=off))[ ,/|]+(?=[A-Z])", "; ", text)
    return re.sub(r" ?([-,]) ?", r"\1", text).strip("; ")


@lru_cache(maxsize=8192)
def _spans_by_rule(rule: str, day: dt.date) -> tuple[Span, ...]:
    from opening_hours import OpeningHours, State

    midnight = dt.datetime.combine(day, dt.time())
    until = midnight + dt.timedelta(minutes=ALL_DAY[1])
    spans = []
    for since, to, state, _ in OpeningHours(rule).intervals(midnight, until):
        start, end = (((t or until) - midnight).total_seconds() / 60 for t in (since, to))
        if state != State.CLOSED and start < MINUTES_PER_DAY:
            spans.append((start, end))
    return tuple(spans)
