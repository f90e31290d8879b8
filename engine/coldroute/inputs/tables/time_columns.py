"""A table's times and days, which are settled together: they share a style and a calendar."""

import datetime as dt
import statistics
from collections import defaultdict
from collections.abc import Iterable
from zoneinfo import ZoneInfo

from coldroute.inputs.cells import dates, hours, times
from coldroute.inputs.cells.units import TIME_STYLES, WAYS
from coldroute.inputs.cells.words import Cell, quoted, text_of
from coldroute.inputs.findings import Findings
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.rows import REMEDIES, SheetRow, fill
from coldroute.inputs.tables.table import ENDS, WHOLE, SheetColumn, SheetTable
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.record import LARGEST_FIGURE

# A round that has no visit between these times works through the night.
MORNING_MIN, EVENING_MIN = 7 * 60, 16 * 60

_EARLIEST_USUAL_END_MIN = 6 * 60
_PAIR = WHOLE | {"shift_start": "shift", "shift_end": "shift"}
_ORDERS = tuple(WAYS["date"])
_NAMES_THE_DAY = ("window_start", "window_end", "earliest", "latest", "arrival")


def read_times(
    table: SheetTable, rows: list[SheetRow], options: ReadOptions, findings: Findings
) -> None:
    """Give each row its day, and its times in minutes since that day's midnight."""
    columns: dict[str, SheetColumn] = {}
    for column in table.columns:
        if column.kind == "time":
            fill(rows, column, times.parse_time)
            columns[column.name] = column
        elif column.kind == "window":
            fill(rows, column, hours.parse_windows)
            columns |= dict.fromkeys(_split_windows(rows, column, findings), column)
    written = {name: {row.values.get(name) for row in rows} - {None} for name in columns}
    resolved = _in_style(columns, written, findings)
    if table.role == "customers" and not table.planar:
        _query_elapsed(columns, resolved, findings)
    _to_local_time(resolved, options.time_zone, findings)
    order = _read_days(table, rows, resolved, findings)
    for name, known in resolved.items():
        _to_minutes(rows, name, known, order)


Resolved = dict[str, dict[times.Time, times.Time | ValueError]]


def _split_windows(rows: list[SheetRow], column: SheetColumn, findings: Findings) -> list[str]:
    """A second window in a cell goes where a second column of windows would. Returns the names."""
    name, single = column.name, False
    used: dict[str, None] = {}
    ends = [name.replace(column.field, end) for end in ENDS[column.field]]
    for row in rows:
        for number, window in enumerate(row.values.pop(name, ())):
            single = single or (window[0] is not None and window[0] == window[1])
            for end, time in zip(ends, window, strict=True):
                if time:
                    row.values[key := f"{end}:+{number}" if number else end] = time
                    used[key] = None
    if single:
        findings.note(f"A single time under {column.heading} was read as an appointment then.")
    return list(used)


def _in_style(columns: dict[str, SheetColumn], written: dict, findings: Findings) -> Resolved:
    """Both ends of a window write their bare numbers in one way."""
    bare: dict[str, list[times.Time]] = defaultdict(list)
    for name, column in columns.items():
        bare[_PAIR.get(column.field, column.field)] += [t for t in written[name] if t.bare]
    resolved: Resolved = {}
    for name, column in columns.items():
        assert column.meaning
        if any(time.bare for time in written[name]):
            stated = column.meaning.unit
            column.read_as = stated or times.likely_style(
                bare[_PAIR.get(column.field, column.field)]
            )
            if not stated:
                said = f"Numbers under {column.heading} were read as {TIME_STYLES[column.read_as]}."
                findings.note(said, "column")
        resolved[name] = {time: _styled(time, column.read_as) for time in written[name]}
    return resolved


def _styled(time: times.Time, style: str) -> times.Time | ValueError:
    try:
        return times.in_style(time, style)
    except ValueError as error:
        return error


def _valid(resolved: Resolved, names: Iterable[str]) -> list[times.Time]:
    every = (time for name in names for time in resolved.get(name, {}).values())
    return [time for time in every if isinstance(time, times.Time)]


def _query_elapsed(columns: dict[str, SheetColumn], resolved: Resolved, findings: Findings) -> None:
    """Plain numbers that end most windows at night may count from the start of the shift."""
    column = columns.get("window_end")
    if column and column.read_as in ("min", "s") and not column.settled:
        ends = [time.value for time in _valid(resolved, ["window_end"])]
        if ends and statistics.median(ends) < _EARLIEST_USUAL_END_MIN:
            findings.caution(
                f"{column.heading} was counted from midnight, so most windows end at night. "
                "If it counts from the start of the shift, give times of day instead."
            )


def _to_local_time(resolved: Resolved, zone: str | None, findings: Findings) -> None:
    offsets = {time.offset_min for time in _valid(resolved, resolved)} - {None}
    if offsets and zone:
        for known in resolved.values():
            for written, time in known.items():
                if isinstance(time, times.Time):
                    known[written] = times.in_zone(time, ZoneInfo(zone))
    elif 0 in offsets:
        said = "The times are in UTC and were not converted."
        findings.caution(f"{said} Name the time zone if the customers' clocks differ.", "time-zone")
    elif offsets:
        findings.note("Times were read as written: their time zones were not converted.")


def _read_days(
    table: SheetTable, rows: list[SheetRow], resolved: Resolved, findings: Findings
) -> int:
    """Label each row with its day. Returns which of a date's two readings is the one."""
    column = table.column("date")
    readings = {cell: dates.readings_of(cell) for cell in column.distinct} if column else {}
    stamps = [time.days for time in _valid(resolved, resolved) if time.days]
    order, open_to_doubt = dates.likely_order(
        [*filter(None, readings.values()), *stamps], int(table.in_pounds)
    )
    if column is None:
        _days_from_stamps(rows, resolved, order)
        if open_to_doubt:
            said = f"The dates inside the times were read with the {WAYS['date'][_ORDERS[order]]}."
            findings.caution(f"{said} If that is wrong, write them as 2026-12-31.")
        return order
    assert column.meaning
    if column.meaning.unit:
        order = _ORDERS.index(column.meaning.unit)
    elif open_to_doubt:
        said = f"Dates under {column.heading} were read with the {WAYS['date'][_ORDERS[order]]}."
        findings.caution(f"{said} They could be read the other way round.", "column")
    column.read_as = _ORDERS[order] if open_to_doubt or column.meaning.unit else ""
    dated = 2 * sum(map(bool, readings.values())) >= sum(bool(text_of(cell)) for cell in readings)
    # Run numbers such as 45001 would pass for a spreadsheet's day numbers.
    dated &= not (column.settled and all(len(text_of(cell)) in (0, 5) for cell in readings))

    def label(cell: Cell) -> str:
        if not dated:
            return dates.weekday_named(text_of(cell)) or text_of(cell)
        if not (both := readings[cell]) or not (day := both[order]):
            raise ValueError("is not a date, as the others here are")
        return day.isoformat()

    fill(rows, column, label)
    for row in rows:
        row.day = row.values.pop("date", "")
    return order


def _days_from_stamps(rows: list[SheetRow], resolved: Resolved, order: int) -> None:
    """The small hours belong to the evening before, unless their own day has daytime work."""
    names = [name for name in _NAMES_THE_DAY if any(t.days for t in _valid(resolved, [name]))]
    starts: dict[SheetRow, tuple[dt.date, float]] = {}
    for row in rows if names else ():
        for name in names:
            time = resolved[name].get(row.values.get(name))  # type: ignore[arg-type]
            if isinstance(time, times.Time) and time.days and (day := time.days[order]):
                starts[row] = day, time.value
                break
    by_day = {day for day, minute in starts.values() if MORNING_MIN <= minute < EVENING_MIN}
    by_night = {day for day, minute in starts.values() if minute >= EVENING_MIN}
    for row, (day, minute) in starts.items():
        before = day - dt.timedelta(1)
        of_night = minute < MORNING_MIN and before in by_night and day not in by_day
        row.day = (before if of_night else day).isoformat()


def _to_minutes(
    rows: list[SheetRow], name: str, known: dict[times.Time, times.Time | ValueError], order: int
) -> None:
    undated = {
        written: time.value
        for written, time in known.items()
        if isinstance(time, times.Time) and not time.days and time.value <= LARGEST_FIGURE
    }
    for row in rows:
        if (written := row.values.get(name)) is None:
            continue
        if (minutes := undated.get(written)) is not None:
            row.values[name] = minutes
            continue
        time = known[row.values.pop(name)]
        if isinstance(time, ValueError):
            row.refuse(name, f"{quoted(written.bare)} {time}.", REMEDIES["time"], "column")
            continue
        later = 0
        if time.days and (day := time.days[order]):
            later = (day - (dates.date_of(row.day) or day)).days
        if later < 0 and name == "ready":
            continue  # since the day before
        if later not in (0, 1) or time.value > LARGEST_FIGURE:
            remedy = "Correct the date: a plan covers one day and its night."
            row.refuse(name, "The time is on another day than the order.", remedy)
        else:
            row.values[name] = time.value + later * MINUTES_PER_DAY
