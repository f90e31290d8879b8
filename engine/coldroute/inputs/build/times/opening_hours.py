"""Opening hours, lunch and the gaps between windows, as the periods in which a row is closed."""

import datetime as dt

from coldroute.inputs.build.times.days import weekday_of
from coldroute.inputs.cells.dates import WEEKDAYS, date_of
from coldroute.inputs.cells.hours import ALL_DAY, Span, gaps_between, span_between
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.fields import TIMES
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.clock import MINUTES_PER_DAY

_FIELDS = ("hours", "opens", "closes", "closed", "closed_from", "closed_to")
_A_MONDAY = dt.date(2026, 3, 9)  # of a week with no holiday


def settle_hours(rows: list[SheetRow], label: str, findings: Findings) -> None:
    """For the rows of the day with this label. Without a weekday, Monday's hours are taken."""
    weekday = weekday_of(label)
    week = [_A_MONDAY + dt.timedelta(n) for n in range(7)]
    day = date_of(label) or week[WEEKDAYS.index(weekday or WEEKDAYS[0])]
    tables = {id(row.table): row.table for row in rows}.values()
    names = sorted({column.name for table in tables for column in table.columns_of(*_FIELDS)})
    seen: dict[tuple, tuple[list[Span] | None, list[Span]]] = {}
    shut: dict[str, None] = {}
    varies = False
    of_hours = {*names, "gaps"}
    for row in (row for row in rows if not row.values.keys().isdisjoint(of_hours)):
        given = {name: row.values.pop(name) for name in names if name in row.values}
        if (key := tuple(given.items())) not in seen:
            seen[key] = _on(day, given)
            varies |= not weekday and any(_on(other, given) != seen[key] for other in week)
        _apply(row, *seen[key])
        if ALL_DAY in row.values.get("closed", ()):
            shut[row.label] = None
    if varies:
        said = "Opening hours differ from day to day, and the file names no date"
        findings.caution(f"{said}: Monday's were taken.", "date")
    if shut:
        when = weekday or WEEKDAYS[0]
        findings.caution(f"Closed all {when}, and so left unserved: {some(shut)}.")


def _on(day: dt.date, given: dict) -> tuple[list[Span] | None, list[Span]]:
    """When a site is open, or None if that is not said, and when it is closed besides."""
    weekday = WEEKDAYS[day.weekday()]
    today = {n: v for n, v in given.items() if weekday in n or not any(d in n for d in WEEKDAYS)}
    said = [name for name in given if not name.startswith("closed")]
    opened = _spans(day, today, "hours", "opens", "closes") if said else None
    return opened, _spans(day, today, "closed", "closed_from", "closed_to")


def _spans(day: dt.date, given: dict, whole: str, first: str, last: str) -> list[Span]:
    spans = [s for name, v in given.items() if name.split(":")[0] == whole for s in v.on(day)]
    ends = {n.removeprefix(f) for n in given if (f := n.split(":")[0]) in (first, last)}
    spans += [span_between(given.get(first + end), given.get(last + end)) for end in ends]
    return sorted(spans)


def _apply(row: SheetRow, opened: list[Span] | None, closed: list[Span]) -> None:
    values = row.values
    closed = [*closed, *values.pop("gaps", ())]
    if opened == [] or any(start == 0 and end >= MINUTES_PER_DAY for start, end in closed):
        values["closed"] = (ALL_DAY,)
        return
    if opened:
        opens, closes = opened[0][0], max(end for _, end in opened)
        if values.keys().isdisjoint(TIMES):
            # What is left of last night's hours does not start the day.
            carried_over = len(opened) > 1 and not opens and closes > MINUTES_PER_DAY
            first = opened[1][0] if carried_over else opens
            values |= {"window_start": first} if first else {}
            values |= {"window_end": closes} if closes < ALL_DAY[1] else {}
        # A window after midnight is kept by the next day's hours, taken to be the same.
        tomorrow = [(start + MINUTES_PER_DAY, end + MINUTES_PER_DAY) for start, end in opened[:1]]
        closed += gaps_between([(0.0, 0.0), *opened, *tomorrow])
    if closed:
        values["closed"] = tuple(sorted(set(closed)))
