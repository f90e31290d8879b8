"""The days that a table's rows are for, and the one that is asked for."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from coldroute.inputs.cells import dates
from coldroute.inputs.cells.words import folded, key_of, text_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables import evidence
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.errors import InputError
from coldroute.model.period import MOST_DAYS

_DAYS_LISTED = 31


def rows_by_day(rows: list[SheetRow]) -> dict[str, list[SheetRow]]:
    """In the calendar's order, or else the file's. Rows that name no day are under ""."""
    days: dict[str, list[SheetRow]] = defaultdict(list)
    for row in rows:
        days[row.day].append(row)
    labels = list(filter(None, days))
    if len(labels) > MOST_DAYS:
        raise InputError(
            f"The table has {len(labels):,} days, over the limit of {MOST_DAYS}. "
            "Export fewer, or check which column is read as the day."
        )
    if len(labels) < 2:
        return {labels[0] if labels else "": rows}
    for row in days.get("", ()):
        if "date" not in row.faulty:
            row.refuse("date", "The row names no day, and the file has several.", "Fill it in.")
    if all(map(dates.date_of, labels)):
        labels.sort()
    elif all(label in dates.WEEKDAYS for label in labels):
        labels.sort(key=dates.WEEKDAYS.index)
    return {label: days[label] for label in (*labels, "") if label in days}


def day_named(wanted: str, labels: Sequence[str]) -> str | None:
    """The label that a user means by a label, a date in any spelling, or a weekday."""
    readings = dates.readings_of(wanted) or ()
    weekday = dates.weekday_named(wanted)
    on_weekday = [label for label in labels if weekday and weekday_of(label) == weekday]
    found = (
        [label for label in labels if folded(label) == folded(wanted)]
        or [day.isoformat() for day in readings if day and day.isoformat() in labels]
        or [label for label in labels if readings and label == weekday_of(str(readings[0]))]
        or (on_weekday if len(on_weekday) == 1 else [])
    )
    return found[0] if found else None


def label_of(wanted: str) -> str:
    """What a day is called that only the user names."""
    readings = dates.readings_of(wanted)
    if day := readings and (readings[0] or readings[1]):
        return day.isoformat()
    if weekday := dates.weekday_named(wanted):
        return weekday
    raise InputError(
        f"The table has no column of days, and “{wanted}” is neither a date nor a weekday. "
        "Say which column names the day, or give a date such as 2026-12-31."
    )


def weekday_of(label: str) -> str | None:
    day = dates.date_of(label)
    return dates.WEEKDAYS[day.weekday()] if day else dates.weekday_named(label)


def ask_for_day(labels: Sequence[str], wanted: str | None, findings: Findings) -> None:
    listed = some(labels, _DAYS_LISTED)
    if wanted:
        findings.refuse(f"There is no day {wanted} in the file. It has: {listed}.", "", "date")
    else:
        cause = f"The file has {len(labels):,} days, and a plan covers one: {listed}."
        findings.refuse(cause, "Pick one.", "date")


def trucks_of_day(
    trucks: list[SheetRow], orders: Mapping[str, list[SheetRow]], findings: Findings
) -> list[SheetRow]:
    """A fleet list with the orders' column of days names its trucks anew for each day."""
    first = next((rows[0] for rows in orders.values() if rows), None)
    dated = first.table.column("date") if first else None
    if not (trucks and first and dated) or trucks[0].table is first.table:
        return trucks
    for column in trucks[0].table.columns:
        if key_of(column.heading) == key_of(dated.heading):
            listed = defaultdict(list)
            day_of = dict(zip(trucks[0].table.rows, map(text_of, column.cells), strict=True))
            for row in trucks:
                listed[day_of.get(row.number, "")].append(row)
            always = listed.pop("", [])
            wanted = text_of(first.table.rows[first.number][dated.index]) if len(orders) < 2 else ""
            if len(listed) > 1:
                day = wanted if wanted in listed else max(listed, key=lambda d: len(listed[d]))
                tell = findings.note if day == wanted else findings.caution
                tell(f"The fleet list goes by {column.heading}, and the trucks of {day} were read.")
                return [*always, *listed[day]]
    return trucks


def warn_of_mixed_days(table: SheetTable, rows: list[SheetRow], findings: Findings) -> None:
    """Customers who come back in each block of rows are the mark of a day under another name."""
    if any(row.day for row in rows):
        return
    places = {row.number: row.place for row in rows if row.place}
    returning = sum(times > 1 for times in Counter(places.values()).values())
    if returning < max(2, len(set(places.values())) / 10):
        return
    for column in table.columns:
        if column.field in ("", "vehicle", "route") and not column.settled:
            blocks = dict(zip(table.rows, column.cells, strict=True))
            visits = Counter(place for place, _ in {(p, blocks[n]) for n, p in places.items()})
            recurring = sum(times > 1 for times in visits.values())
            named = key_of(column.heading).startswith(("article", "product", "item", "sku"))
            if recurring >= returning / 2 and not named and evidence.in_runs(column.cells):
                findings.caution(
                    f"{recurring:,} customers come back under several values of {column.heading}. "
                    "All are planned as one day: if that column names the day, say so.",
                    "column",
                )
                return
