"""Times of day, windows and durations as people and order systems write them."""

import datetime as dt
import re
from contextlib import suppress
from typing import NamedTuple

from coldroute.inputs.cells.dates import EXCEL_DAY_ZERO, FIRST_REAL_DAY, Readings, split_date
from coldroute.inputs.cells.words import Cell, folded, key_of, keys_of, meanings
from coldroute.model.clock import MINUTES_PER_DAY

FIRST_UNIX_TIME = 1e9  # seconds, in 2001

_NO_LIMIT = keys_of(
    "any, any time, all day, open, none, n/a, na, flexible, ganztags, ganztägig, egal, hele dag,"
    "toute la journée, todo el día, 全天, 不限, 无, asap"
)
_NAMED = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}
_HALVES = meanings(**{
    "before 12:00": "am, morning, vormittag, vormittags, matin, mañana, ochtend, mattina, manhã",
    "after 12:00": "pm, afternoon, nachmittag, nachmittags, après-midi, tarde, middag, pomeriggio",
})  # fmt: skip
_CLOCK = re.compile(
    r"(?P<chinese>上午|下午)? ?(?P<h>\d{1,3})"
    r"(?: ?[:h.u点时] ?(?:(?P<m>\d\d)分?(?::(?P<s>\d\d(?:\.\d+)?))?)?)? ?"
    r"(?:(?P<half>[ap])\.? ?m?\.?|uhr|uur|hrs?|h|u)? ?"
    r"(?P<zone>z|utc|[+-]\d\d:?\d\d)? ?(?:\(?\+(?P<days>\d+) ?d?\)?)?"
)
_BARE = re.compile(r"\d+(?:[.,]\d+)?(?:e[+-]?\d\d?)?")
_BETWEEN = re.compile(r"[-–—~〜/至到]|\b(?:to|till|until|and|bis|tot|à|a|hasta)\b")
_OPENING = re.compile(r"(?:from|between|von|van|de|entre)\b")
_AFTER = re.compile(r"(?:after|from|ab|nach|na|vanaf|après|dès|desde|>=?|≥)(.+)|(.+?)[以之]?后")
_BEFORE = re.compile(r"(?:before|by|vor|voor|avant|antes de|<=?|≤)(.+)|(.+?)[以之]?前")
_MOST_CHARACTERS = 100


class Time(NamedTuple):
    """A time as written. A bare number waits for its column's style.

    `days` has the date as read day-first and as read month-first.
    """

    value: float
    bare: str = ""
    days: Readings | None = None
    offset_min: float | None = None  # from UTC, if it is stated


def parse_time(cell: Cell) -> Time | None:
    """None for a cell that sets no limit."""
    text = folded(cell).lstrip("'")
    if isinstance(cell, dt.date):
        clock = _clock(text.partition(" ")[2] or "0:00")
        if cell.toordinal() >= FIRST_REAL_DAY:
            return clock._replace(days=_on(cell.toordinal()))
        return Time(clock.value + MINUTES_PER_DAY)  # how a time cell of 24:00 or later arrives
    if _no_limit(text):
        return None
    if len(text) > _MOST_CHARACTERS:
        raise ValueError("is not a time")
    if _BARE.fullmatch(text):
        return Time(float(text.replace(",", ".")), bare=text)
    if (dated := split_date(text)) and re.match(r"\d\d?[:.h]\d\d|\d\d? ?[ap]m", dated[1]):
        days, clock_part = dated
        if not (day := days[0] or days[1]):
            raise ValueError("has a date that does not exist")
        return _clock(clock_part)._replace(days=days if day.toordinal() >= FIRST_REAL_DAY else None)
    return _clock(_NAMED.get(text, text))


def parse_window(cell: Cell) -> tuple[Time | None, Time | None]:
    """Both ends from one cell. A single time is an appointment: the window has no width."""
    text = folded(cell).strip("[]() ")
    text = _HALVES.get(key_of(text), text)
    if _no_limit(text):
        return None, None
    if not isinstance(cell, str) or len(text) > _MOST_CHARACTERS:
        return parse_time(cell), parse_time(cell)
    body = _OPENING.sub("", text, count=1) if _OPENING.match(text) else text
    for between in (*_BETWEEN.finditer(body), *re.finditer(r"[,;]|(?<=:\d\d) ", body)):
        if not (between[0] == "," and _BARE.fullmatch(body) and cell.strip()[0] not in "[("):
            with suppress(ValueError):
                return _both_ends(body[: between.start()].strip(), body[between.end() :].strip())
    with suppress(ValueError):
        if found := _AFTER.fullmatch(text):
            return parse_time(found[1] or found[2]), None
        if found := _BEFORE.fullmatch(text):
            return None, parse_time(found[1] or found[2])
        return parse_time(text), parse_time(text)
    raise ValueError("is not one time window")


def parse_duration_min(cell: Cell) -> float | None:
    """Minutes for 0:15, 1h30 or a time cell; None for anything else."""
    pattern = r"(\d{1,4}) ?(?::|h|hrs?|hours?) ?([0-5]?\d)(?::([0-5]\d))? ?(?:m|mins?|minutes)?"
    found = re.fullmatch(pattern, folded(cell))
    return int(found[1]) * 60 + int(found[2]) + int(found[3] or 0) / 60 if found else None


def likely_style(bare: list[Time]) -> str:
    """The reading of bare numbers, a key of `TIME_STYLES`, that gives the likeliest times."""
    values = [time.value for time in bare]
    whole = all(value.is_integer() for value in values)
    if min((value for value in values if value), default=0) > FIRST_UNIX_TIME:
        return "unix"
    if whole and any(re.fullmatch(r"0\d\d\d", time.bare) for time in bare):
        return "hhmm"
    if not whole and (max(values) < 2 or min(values) > FIRST_REAL_DAY - EXCEL_DAY_ZERO):
        return "day"
    if max(values) <= 30:
        hundredths = {round(value % 1 * 100, 6) for value in values}
        on_the_clock = all(part < 60 and part % 5 == 0 for part in hundredths)
        return "h.mm" if on_the_clock and not hundredths <= {0, 25, 50} else "h"
    if min(value for value in values if value) > 2 * MINUTES_PER_DAY:
        return "s"
    if not whole or sum(value % 100 >= 60 for value in values) > len(values) / 10:
        return "min"
    round_as_clock = sum(value % 100 in (0, 15, 30, 45) for value in values)
    round_as_minutes = sum(value % 15 == 0 for value in values)
    return "hhmm" if round_as_clock >= round_as_minutes or max(values) > 1500 else "min"


def in_style(time: Time, style: str) -> Time:
    """A bare number as minutes since midnight."""
    value = time.value
    if not time.bare:
        return time
    if style == "unix":
        days, seconds = divmod(value / (1000 if value > 1000 * FIRST_UNIX_TIME else 1), 86_400)
        day = _on(dt.date(1970, 1, 1).toordinal() + int(days))
        return Time(round(seconds / 60, 6), days=day, offset_min=0)
    if style == "day":
        if value > FIRST_REAL_DAY - EXCEL_DAY_ZERO:
            day = _on(EXCEL_DAY_ZERO + int(value))
            return Time(_to_the_minute(value % 1 * MINUTES_PER_DAY), days=day)
        return Time(_to_the_minute(value * MINUTES_PER_DAY))
    if style == "hhmm" and value <= 24 and len(time.bare) <= 2:
        style = "h"
    if style in ("hhmm", "h.mm"):
        hours, minutes = divmod(round(value * (1 if style == "hhmm" else 100)), 100)
        if minutes >= 60 or hours >= 48:
            raise ValueError("is not a time in hours and minutes, as the others here are")
        return Time(hours * 60 + minutes)
    return Time(round(value * {"h": 60, "min": 1, "s": 1 / 60}[style], 6))


def in_zone(time: Time, zone: dt.tzinfo) -> Time:
    """A dated time that states its offset from UTC, on the clocks of this zone."""
    if time.offset_min is None or not time.days:
        return time
    since_midnight = dt.timedelta(minutes=time.value - time.offset_min)
    first, second = (
        (dt.datetime.combine(day, dt.time(), dt.UTC) + since_midnight).astimezone(zone)
        if day
        else None
        for day in time.days
    )
    local = first or second
    assert local
    days = (first and first.date(), second and second.date())
    return Time(local.hour * 60 + local.minute + local.second / 60, days=days)


def _no_limit(text: str) -> bool:
    return not text.strip("-–— ") or (not text.startswith("#") and key_of(text) in _NO_LIMIT)


def _to_the_minute(minutes: float) -> float:
    """A fraction of a day is often cut to four digits, which is a few seconds out."""
    return float(round(minutes)) if abs(minutes - round(minutes)) < 0.1 else minutes


def _both_ends(first: str, second: str) -> tuple[Time | None, Time | None]:
    start, end = parse_time(first), parse_time(second)
    if any(time and time.offset_min is not None and not time.days for time in (start, end)):
        raise ValueError("holds a second window")  # 10:00-12:00 also looks like a time zone
    if start and end and not start.days:
        has_half = [bool(re.search(r"[ap]\.?m|[上下]午", text)) for text in (first, second)]
        if has_half == [False, True] and (not start.bare or start.value < 13):  # 1-3pm
            start = _clock(first)
            later = start.value + 720
            start = Time(later) if start.value < 720 and later <= end.value else start
        elif has_half == [True, False] and (not end.bare or end.value < 13):  # 下午1:00-3:00
            end = _clock(second)
            end = Time(end.value + 720) if end.value < start.value < end.value + 720 else end
    return start, end


def _clock(text: str) -> Time:
    found = _CLOCK.fullmatch(re.sub(r"μ\.?μ", "pm", re.sub(r"π\.?μ", "am", text.strip())))
    if not found:
        raise ValueError("is not a time")
    hours, minutes, seconds = (float(found[part] or 0) for part in "hms")
    half = found["half"] or {"上午": "a", "下午": "p"}.get(found["chinese"])
    if minutes >= 60 or seconds >= 60 or hours >= (24 if half == "p" else 13 if half else 48):
        raise ValueError("is not a time")
    if half:
        hours = hours % 12 + 12 * (half == "p")
    days = int(found["days"] or 0)
    value = days * MINUTES_PER_DAY + hours * 60 + minutes + seconds / 60
    return Time(value, offset_min=_offset_min(found["zone"]) if found["zone"] else None)


def _offset_min(zone: str) -> float:
    if zone[0] not in "+-":
        return 0.0
    return (int(zone[1:3]) * 60 + int(zone[-2:])) * (-1 if zone[0] == "-" else 1)


def _on(day_number: int) -> Readings:
    if not FIRST_REAL_DAY <= day_number < dt.date(3000, 1, 1).toordinal():
        raise ValueError("has a date that does not exist")
    return (dt.date.fromordinal(day_number),) * 2
