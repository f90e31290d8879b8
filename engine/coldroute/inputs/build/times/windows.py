"""A row's time windows put in order, across midnight where they have to be."""

from itertools import pairwise

from coldroute.inputs.build.times.days import weekday_of
from coldroute.inputs.cells.dates import WEEKDAYS
from coldroute.inputs.cells.hours import ALL_DAY, gaps_between, span_between
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.fields import TIMES
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.time_columns import EVENING_MIN, MORNING_MIN
from coldroute.model.clock import MINUTES_PER_DAY, clock_text

# A window that would last longer than this is more likely mistyped than overnight.
_LONGEST_NIGHT_MIN = 16 * 60


def settle_windows(rows: list[SheetRow], findings: Findings) -> None:
    """For the rows of one day."""
    further = _further_windows(rows)
    overnight: dict[str, None] = {}
    for row in rows:
        if further:
            _join_windows(row, further)
        if _settle(row):
            overnight[row.label] = None
    if overnight:
        findings.note(f"Windows that pass midnight and end the next day: {some(overnight)}.")
    _follow_the_night([row for row in rows if row.kind == "customer"], findings)


def _further_windows(rows: list[SheetRow]) -> list[str]:
    """How the names of any windows beside the first end, such as ``:2`` or ``:Monday``."""
    names = set().union(*(row.values for row in rows))
    ends = [name for name in names if name.startswith(("window_start:", "window_end:"))]
    return sorted({name[name.index(":") :] for name in ends})


def _join_windows(row: SheetRow, further: list[str]) -> None:
    """Several windows are one that spans them all, closed in between."""
    values, weekday, spans = row.values, weekday_of(row.day) or WEEKDAYS[0], []
    for suffix in ("", *further):
        start, end = (values.pop(name + suffix, None) for name in ("window_start", "window_end"))
        named = [day for day in WEEKDAYS if day in suffix]
        if (start, end) != (None, None) and named in ([], [weekday]):
            spans.append((start, end))
    if len(spans) > 1:
        whole = sorted(span_between(*span) for span in spans)
        values["gaps"] = gaps_between(whole)
        last = max(end for _, end in whole)
        spans = [(whole[0][0] or None, last if last < ALL_DAY[1] else None)]
    for name, time in zip(("window_start", "window_end"), spans[0] if spans else (), strict=False):
        if time is not None:
            values[name] = time


def _follow_the_night(rows: list[SheetRow], findings: Findings) -> None:
    """On a round with no visit in the daytime, the small hours come after the evening."""
    starts: dict[SheetRow, float] = {}
    for row in rows:
        start, end = row.values.get("window_start"), row.values.get("window_end")
        if start or (end is not None and end <= MORNING_MIN):
            starts[row] = start or end or 0.0
    early = [row for row, start in starts.items() if start < MORNING_MIN]
    late = [start for start in starts.values() if start >= EVENING_MIN]
    if not early or not late or len(early) + len(late) < len(starts):
        return
    small_hours = [starts[row] for row in early]
    if min(small_hours) + MINUTES_PER_DAY - max(late) < min(late) - max(small_hours):
        for row in early:
            for name in row.values.keys() & TIMES:
                row.values[name] += MINUTES_PER_DAY
            if gaps := row.values.get("gaps"):
                row.values["gaps"] = [(a + MINUTES_PER_DAY, b + MINUTES_PER_DAY) for a, b in gaps]
        listed = some(dict.fromkeys(row.label for row in early))
        findings.note(f"This is a night round, so these windows are after midnight: {listed}.")


def _settle(row: SheetRow) -> bool:
    """Whether an end was moved to the next day."""
    values, moved = row.values, False
    for first, last in (("window_start", "window_end"), ("earliest", "latest")):
        start, end = values.get(first), values.get(last)
        if end == 0 and not start:
            values[last] = MINUTES_PER_DAY
        elif start is not None and end is not None and end < start:
            longest_min = MINUTES_PER_DAY if _runs_late(row, end) else _LONGEST_NIGHT_MIN
            if not 0 < end + MINUTES_PER_DAY - start <= longest_min:
                cause = f"The window ends at {clock_text(end)}, before {clock_text(start)}."
                row.refuse(last, cause, "Swap its ends, or write the time on the 24-hour clock.")
                return False
            values[last] += MINUTES_PER_DAY
            moved = moved or end > 0
    return _nest(row) or moved


def _runs_late(row: SheetRow, end: float) -> bool:
    """Open until midnight, or a depot that works into the small hours."""
    return end == 0 or (row.kind == "depot" and end <= 4 * 60)


def _nest(row: SheetRow) -> bool:
    """Bring the two windows onto the same night, and refuse an acceptable one that is narrower."""
    values, moved = row.values, False
    if "earliest" not in values and "latest" not in values:
        return False
    for before, after in pairwise(name for name in TIMES if name in values):
        if values[before] - values[after] > _LONGEST_NIGHT_MIN:
            values[after] += MINUTES_PER_DAY
            moved = True
        if values[after] < values[before]:
            row.refuse(
                "earliest" if before == "earliest" else "latest",
                f"The acceptable window does not contain the preferred one: "
                f"{clock_text(values[before])} comes after {clock_text(values[after])}.",
                "Widen the acceptable window.",
            )
            break
    return moved
