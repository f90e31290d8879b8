"""What a column's cells say for or against a meaning that its heading suggests."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from coldroute.inputs.cells import dates, hours, numbers, tiers, times, units
from coldroute.inputs.cells.marks import CANCELLED, ROW_KINDS, parse_flag, priority_named
from coldroute.inputs.cells.words import Cell, folded, is_error, key_of, text_of
from coldroute.inputs.tables.headings import Meaning, meanings_of

AGAINST, SILENT, FOR = -1, 0, 1

_SAMPLED = 60
_HEAVIEST_ORDER_KG = 50_000
_CLOCK = re.compile(r"\d[:h]\d\d|\dh\b|(?:\d ?|^)[ap]m\b")
_FIGURES = (*units.FACTORS, "number", "money", "measure")
# Such a column is read only if its cells show that it is one, unless the heading is beyond doubt.
_NEEDS_PROOF = ("kind", "status", "mass unit", "volume unit", "place")


def sample_of(cells: Sequence[Cell]) -> list[Cell]:
    """Different filled cells from all over the column."""
    filled = [cell for cell in dict.fromkeys(cells) if cell != ""]
    some = filled[:: max(1, len(filled) // _SAMPLED)]
    return [cell for cell in some if text_of(cell).strip("-") and not is_error(text_of(cell))]


def verdict(meaning: Meaning, heading: str, sample: list[Cell], cells: Sequence[Cell]) -> int:
    """A clear heading over faulty cells stands, so that they are reported and not passed over."""
    kind = meaning.field.kind
    doubtful = meaning.weak or meaning.loose
    if not sample:
        return AGAINST if meaning.loose else SILENT
    if _is_another_thing(meaning, heading, sample, cells):
        return AGAINST
    if _proves(meaning, sample):
        return FOR
    if kind in _NEEDS_PROOF and (doubtful or kind != "place"):
        return SILENT if kind == "kind" and not meaning.loose else AGAINST
    if meaning.loose or (meaning.weak and not could_be(kind, sample)):
        return AGAINST
    return SILENT


def holds_times(cells: Sequence[Cell]) -> bool:
    sample = sample_of(cells)
    clocks = [cell for cell in sample if _CLOCK.search(folded(cell)) and not _is_date(cell)]
    return _mostly(hours.parse_windows, clocks, len(sample))


def holds_clock_figures(cells: Sequence[Cell]) -> bool:
    """Such as 8, 6.30 or 0930, which only a heading can show to be times."""
    clock = re.compile(r"([01]?\d|2[0-4])([.,]?[0-5][05]|[.,][35])?")
    return _mostly(lambda cell: clock.fullmatch(text_of(cell)), cells)


def holds_days(cells: Sequence[Cell]) -> bool:
    return _mostly(lambda cell: dates.weekday_named(text_of(cell)) or _is_dated(cell), cells)


def holds_figures(cells: Sequence[Cell]) -> bool:
    return _mostly(_figure, cells)


def holds_flags(cells: Sequence[Cell]) -> bool:
    return _mostly(lambda cell: parse_flag(cell) is not None, cells)


def in_runs(cells: Sequence[Cell]) -> bool:
    """Whether a few values each fill one block of rows, as the number of a load or a day does."""
    runs = sum(1 for _ in groupby(cells))
    return 1 < runs == len(set(cells)) <= len(cells) / 3


def _is_another_thing(
    meaning: Meaning, heading: str, sample: list[Cell], cells: Sequence[Cell]
) -> bool:
    kind, bare = meaning.field.kind, _bare_numbers(sample)
    if kind in ("time", "window"):
        lengths = kind == "window" and bool(bare) and not meaning.unit and 24 < max(bare) < 200
        flags = not bare and holds_flags(sample)
        spans = meaning.field.name in ("opens", "closes") and _mostly(_is_span, sample)
        return lengths or flags or spans or all(map(_is_date, sample))
    if kind == "duration":
        return _mostly(_is_span, sample)
    if kind == "hours":
        return holds_flags(sample)
    if kind == "temperature" and bare and not meaning.unit:
        coded = re.search(r"(?i)zone|class|code|tier|type|id\b|[层区]", heading)
        return meaning.weak or meaning.loose or bool(coded and 0 <= min(bare) <= max(bare) < 10)
    if kind == "mass" and meaning.weak and not meaning.unit and bare:
        cents = "amount" in key_of(heading) and any(round(n, 1) != n == round(n, 2) for n in bare)
        numbering = min(bare) > _HEAVIEST_ORDER_KG
        return cents or numbering or (in_runs(cells) and all(n.is_integer() for n in bare))
    if kind == "degrees" and meaning.which:
        return not _mostly(numbers.parse_degrees, sample)
    if kind == "date" and bare and not all(map(dates.readings_of, sample)):
        # "Due date" over plain numbers is the end of a window, as in Solomon's tables.
        return any(other.name == "window_end" for other in meanings_of(heading, "customers"))
    return kind == "date" and all(_is_clock_alone(cell) for cell in sample)


def _proves(meaning: Meaning, sample: list[Cell]) -> bool:
    kind = meaning.field.kind
    if kind in ("time", "window"):
        unix = all(n > times.FIRST_UNIX_TIME for n in _bare_numbers(sample) or [0])
        return holds_times(sample) or unix or (not meaning.weak and holds_figures(sample))
    if kind in _FIGURES:
        plain = not meaning.weak or meaning.unit is not None
        return plain and kind != "length" and could_be(kind, sample)
    if kind == "status":
        return any(key_of(text_of(cell)) in CANCELLED for cell in sample)
    if kind in ("mass unit", "volume unit"):
        return any(units.unit_in_cell(kind.split()[0], cell) for cell in sample)
    tests: dict[str, Callable[[Cell], Any]] = {
        "degrees": lambda cell: abs(numbers.parse_degrees(cell)) <= 180,
        "place": lambda cell: numbers.parse_place(cell, False),
        "hours": lambda cell: not isinstance(cell, float) and hours.parse_hours(cell),
        "date": lambda cell: holds_days([cell]),
        "flag": lambda cell: parse_flag(cell) is not None,
        "kind": lambda cell: key_of(text_of(cell)) in ROW_KINDS,
        "temperature": lambda cell: tiers.is_tier(cell) or (not meaning.weak and _figure(cell)),
        "priority": lambda cell: priority_named(cell) or _figure(cell),
    }
    return kind in tests and _mostly(tests[kind], sample)


def could_be(kind: str, sample: list[Cell]) -> bool:
    if kind == "duration":
        return _mostly(lambda cell: times.parse_duration_min(cell) or _figure(cell), sample)
    if kind in ("time", "window"):
        return _mostly(hours.parse_windows, sample)
    return holds_figures(sample) if kind in (*_FIGURES, "degrees") else kind != "hours"


def _mostly(test: Callable[[Cell], Any], cells: Sequence[Cell], of: int | None = None) -> bool:
    def passes(cell: Cell) -> bool:
        try:
            return bool(test(cell))
        except ValueError:
            return False

    sample = sample_of(cells)
    return bool(sample) and 2 * sum(map(passes, sample)) >= (of or len(sample))


def _figure(cell: Cell) -> bool:
    text = numbers.split_unit(cell)[0] if isinstance(cell, str) else cell
    return numbers.parse_number(text, ".") is not None


def _bare_numbers(sample: list[Cell]) -> list[float]:
    """The cells as numbers, if all are nothing else."""
    try:
        mark = numbers.decimal_mark(sample) or "."
        return [numbers.parse_number(cell, mark) for cell in sample]
    except ValueError:
        return []


def _is_span(cell: Cell) -> bool:
    start, end = hours.parse_windows(cell)[0]
    return bool(start and end and start != end and _CLOCK.search(folded(cell)))


def _is_dated(cell: Cell) -> bool:
    return not isinstance(cell, float | int) and dates.readings_of(cell) is not None


def _is_date(cell: Cell) -> bool:
    """A date with no time of day."""
    text = folded(cell)
    return not text.isdigit() and ":" not in text and _is_dated(cell)


def _is_clock_alone(cell: Cell) -> bool:
    return bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text_of(cell)))
