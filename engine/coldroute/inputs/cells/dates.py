"""Dates and weekdays as order systems write them."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from coldroute.inputs.cells.words import Cell, folded, key_of

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_NAMES = tuple(
    tuple(map(key_of, names.split()))
    for names in (
        " ".join(WEEKDAYS),
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miércoles jueves viernes sábado domingo",
        "lunedì martedì mercoledì giovedì venerdì sabato domenica",
        "segunda terça quarta quinta sexta sábado domingo",
        "δευτέρα τρίτη τετάρτη πέμπτη παρασκευή σάββατο κυριακή",
        "周一 周二 周三 周四 周五 周六 周日",
        "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
    )
)
EXCEL_DAY_ZERO = dt.date(1899, 12, 30).toordinal()
FIRST_REAL_DAY = dt.date(1971, 1, 1).toordinal()  # earlier dates are what a bare time is given

_MONTHS = (
    "jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai mei mag", "jun juin giu",
    "jul juil lug", "aug aou ago", "sep set", "oct okt out ott", "nov", "dec dez dic",
)  # fmt: skip
_PART = r"(\d{4}|\d\d?|[^\W\d_]{3,10})(?:st|nd|rd|th)?"
_DATE = re.compile(
    rf"(?:[^\W\d_]{{2,10}}\.?,? )??{_PART}(?:[-/.年 ]|\. ){_PART}(?:[-/.月]|[.,]? )"
    r"(\d{4}|\d\d?)日?(?![\d:])"
)
_PACKED = re.compile(r"(20\d\d)(\d\d)(\d\d)")

Readings = tuple[dt.date | None, dt.date | None]


@lru_cache(maxsize=1024)
def weekday_named(text: str) -> str | None:
    """The English name, for a whole name in any known language or an English short one."""
    key = key_of(text).removesuffix("feira")
    for number, names in enumerate(zip(*DAY_NAMES, strict=True)):
        if key in names or (len(key) > 1 and names[0].startswith(key)):
            return WEEKDAYS[number]
    return None


def split_date(text: str) -> tuple[Readings, str] | None:
    """The date at the start of folded text, read day first and month first, and what follows."""
    found = _DATE.match(text.replace("年", "-").replace("月", "-").replace("日", " "))
    if not found or None in (parts := [_number(part) for part in found.groups()]):
        return None
    a, b, c = (part or 0 for part in parts)
    year = c if c > 99 else c + (2000 if c < 70 else 1900)
    day_first, month_first = (
        (_date(a, b, c),) * 2 if a > 99 else (_date(year, b, a), _date(year, a, b))
    )
    if not found[1].isdigit():
        day_first = month_first
    elif not found[2].isdigit() or ("." in found[0] and day_first):  # points are never month first
        month_first = day_first
    return (day_first, month_first), text[found.end() :].lstrip("日t, ")


def readings_of(cell: Cell) -> Readings | None:
    """The cell's date, read day first and month first; None if it holds no date."""
    day: dt.date | None = None
    if isinstance(cell, dt.date):
        day = dt.date.fromordinal(cell.toordinal())
    elif packed := _PACKED.fullmatch(text := folded(cell)[:60]):
        day = _date(*map(int, packed.groups()))
    elif re.fullmatch(r"[45]\d{4}(\.\d+)?", text):  # a spreadsheet's day number, 2009 to 2064
        day = dt.date.fromordinal(EXCEL_DAY_ZERO + int(text[:5]))
    elif (found := split_date(text)) and any(found[0]):
        return found[0]
    return (day, day) if day and day.toordinal() >= FIRST_REAL_DAY else None


@lru_cache(maxsize=1024)
def date_of(label: str) -> dt.date | None:
    """The date that a day's label is, if it is one."""
    with suppress(ValueError):
        return dt.date.fromisoformat(label) if label.count("-") == 2 else None
    return None


def likely_order(readings: Iterable[Readings], usual: int = 0) -> tuple[int, bool]:
    """0 for day first or 1 for month first, and whether the other order is possible too.

    An order that makes a date of every cell wins; then the one that keeps the days together.
    """
    every = set(readings)

    def demerit(order: int) -> tuple[int, int]:
        days = [day.toordinal() for both in every if (day := both[order])]
        return -len(days), max(days, default=0) - min(days, default=0)

    both_possible = all(map(all, every)) and any(a != b for a, b in every)
    return min((usual, 1 - usual), key=demerit), both_possible


def _number(part: str) -> int | None:
    if part.isdigit():
        return int(part)
    key = key_of(part)
    return next((n for n, m in enumerate(_MONTHS, 1) if key.startswith(tuple(m.split()))), None)


def _date(year: int, month: int, day: int) -> dt.date | None:
    with suppress(ValueError):
        return dt.date(year, month, day)
    return None
