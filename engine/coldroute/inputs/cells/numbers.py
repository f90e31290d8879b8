"""Numbers and coordinates as people write them: 1,200.5, 1.200,5, 1 200,5, 52°05'26"N."""

import math
import re
from collections.abc import Iterable

from coldroute.inputs.cells.words import Cell, folded

_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[0-9]{1,12}(?:\.(?:[0-9]{1,2}|[0-9]{4,17}))?")  # most figures, read at once
_WRITTEN = {
    decimal: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{decimal}]\d*)?(?:e[+-]?\d+)?"
    )
    for decimal, group in (".,", ",.")
}
_PART = r"(\d+(?:[.,]\d+)?)"
_DEGREES = re.compile(
    rf"([nsew+-]?) ?{_PART} ?(?:[°o] ?(?:{_PART} ?['′’] ?(?:{_PART} ?(?:[\"”]|''|′′)?)?)?)? ?"
    r"([nsew]?)"
)
_MOST_CHARACTERS = 100


class UnclearNumberError(ValueError):
    """A number such as 1.200, which is either 1200 or 1.2."""


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that the cells prove; None if they prove neither or both."""
    proven = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = _marks_that_fit(split_unit(cell)[0])
            if len(fitting) == 1:
                proven.add(fitting[0])
    return proven.pop() if len(proven) == 1 else None


def parse_number(cell: Cell, decimal: str | None) -> float:
    """A finite number, or `ValueError`. `decimal` decides only what could be read either way."""
    if (isinstance(cell, float | int) and not isinstance(cell, bool)) or (
        isinstance(cell, str) and _PLAIN.fullmatch(cell)
    ):
        number = float(cell)
    else:
        text = folded(cell)
        marks = _marks_that_fit(text)
        if not marks:
            raise ValueError("is not a number")
        if _EITHER_WAY.fullmatch(text):
            if decimal is None:
                raise UnclearNumberError("could have a decimal mark or a thousands mark")
            marks = [decimal]
        number = float(re.sub(rf"[^\de+\-{marks[0]}]", "", text).replace(",", "."))
    if not math.isfinite(number):
        raise ValueError("is not a number")
    return number


def split_unit(cell: Cell) -> tuple[str, str]:
    """``320 kg`` as its number and what follows it. A leading currency sign is dropped."""
    text = folded(cell).lstrip("€$£¥' ")
    found = re.fullmatch(r"([^a-z]*?\d(?:e[+-]?\d+)?) ?([^\d\s.,'’].*)", text[:_MOST_CHARACTERS])
    if found and not re.fullmatch(r"e[+-]?\d+", found[2]):
        return found[1], found[2]
    return text, ""


def parse_degrees(cell: Cell) -> float:
    """A latitude or longitude, in which a lone point or comma is always the decimal mark."""
    text = folded(cell).lstrip("'")
    try:
        return parse_number(cell if isinstance(cell, float) else text.replace(",", "."), ".")
    except ValueError:
        found = _DEGREES.fullmatch(text)
    if not found:
        raise ValueError("is not a coordinate")
    before, *parts, after = found.groups("0")
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
    if max(minutes, seconds) > 60 or not math.isfinite(degrees):
        raise ValueError("is not a coordinate")
    sign = -1 if {before, after} & {"s", "w", "-"} else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)


def parse_place(cell: Cell, lon_first: bool) -> tuple[float, float]:
    """Latitude and longitude from one cell. Compass letters and WKT state their own order."""
    text = folded(cell)[:_MOST_CHARACTERS]
    lon_first |= text.startswith("point")
    text = text.removeprefix("point").strip(" ()[]")
    for between in (r" ?[;/|] ?", r", ", r" ?, ?", r"(?<=[nsew]) ", r" (?=[nsew] ?\d)", " "):
        halves = re.split(between, text)
        if len(halves) == 2 and (between != " ?, ?" or re.search("[.°]", text)):
            try:
                first, second = map(parse_degrees, halves)
            except ValueError:
                continue
            if compass := re.search("[nsew]", halves[0]):
                lon_first = compass[0] in "ew"
            return (second, first) if lon_first else (first, second)
    raise ValueError("is not a latitude and a longitude")


def _marks_that_fit(text: str) -> list[str]:
    if len(text) > _MOST_CHARACTERS or not re.match(r"[+-]?[.,]?\d", text):
        return []
    return [mark for mark, pattern in _WRITTEN.items() if pattern.fullmatch(text)]
