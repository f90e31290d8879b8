"""What is wrong with, or worth saying about, a table's columns as a whole."""

from coldroute.inputs.build.today_rows import TODAY_FIELDS
from coldroute.inputs.cells.units import units_of
from coldroute.inputs.cells.words import quoted, text_of
from coldroute.inputs.findings import Finding, Findings, some
from coldroute.inputs.tables.fleet_fields import TRUCK_FIELDS
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.errors import InputError
from coldroute.model.scenario import MOST_CHARGERS_AND_DEPOTS, MOST_CUSTOMERS, MOST_VEHICLE_TYPES

_MOST_ROWS = MOST_CUSTOMERS + MOST_CHARGERS_AND_DEPOTS + MOST_VEHICLE_TYPES
_NEEDS = {field.name: "truck" for field in TRUCK_FIELDS if field.name != "depot"}
_WIDEST_PLANE_KM = 5000


def check_row_count(count: int, most: int = _MOST_ROWS) -> None:
    if count > most:
        raise InputError(
            f"The table has {count:,} rows, over the limit of {MOST_CUSTOMERS:,} customers. "
            "Split it by day or by region."
        )


def drop_idle_columns(table: SheetTable) -> None:
    """Some columns mean something only beside a truck row or today's trucks."""
    if table.role != "customers":
        return
    has_today, kinds = table.column("vehicle"), table.column("kind")
    for column in table.columns:
        if (column.name in _NEEDS and not kinds) or (
            column.name in TODAY_FIELDS and not has_today and not (column.name == "depot" and kinds)
        ):
            column.meaning = None


def check_columns(table: SheetTable, findings: Findings) -> bool:
    """Whether the table's rows can be read."""
    sheet = table.grid.name

    def refuse(cause: str, remedy: str, column: str = "") -> None:
        settled_by = ("column",) if table.role == "customers" else ()
        findings.problems.append(Finding(cause, remedy, settled_by, sheet, column=column))

    for column in table.columns:
        if column.meaning and column.meaning.odd_unit:
            units = ", ".join(units_of(column.meaning.field.kind))
            cause = f"The unit {quoted(column.meaning.odd_unit)} is not known."
            refuse(
                cause, f"Give the figures in one of: {units}; or leave it unused.", column.heading
            )
        if column.rival and column.tied:
            cause = f"It names the same thing as {column.rival.heading}, with other figures."
            refuse(cause, "Say which of the two to read.", column.heading)
    if table.role in ("fleet", "products"):
        return True
    if not table.has_places:
        refuse(
            "Coordinates are needed, and no latitude and longitude columns were found among: "
            f"{some(quoted(column.heading) for column in table.columns)}.",
            "Addresses are not looked up. Add the two columns, or say which ones hold them.",
        )
    elif not table.rows and table.role == "customers":
        findings.refuse("The table has headings but no rows.", "Add the customers under them.")
        return False
    return table.has_places


def check_plane(table: SheetTable, rows: list[SheetRow], findings: Findings) -> None:
    """X and Y with no unit may be degrees or metres, and either would be planned as nonsense."""
    column = table.column("x")
    if not (table.planar and column and column.meaning) or column.meaning.unit:
        return
    points = [(r.values["x"], r.values["y"]) for r in rows if {"x", "y"} <= r.values.keys()]
    if len(points) < 2 or column.meaning.rank >= 100:
        return
    span = max(max(axis) - min(axis) for axis in zip(*points, strict=True))
    parts = [part for point in points for part in point]
    if span < 5 and max(map(abs, parts)) <= 180 and any(round(p, 2) != p for p in parts):
        remedy = "Say which is the latitude and which the longitude, or that they are in km."
        findings.refuse("X and Y look like degrees, not kilometres.", remedy, "column")
    elif span > _WIDEST_PLANE_KM:
        cause = f"X and Y span {span:,.0f}, which is too far for kilometres."
        findings.refuse(cause, "Say which unit they are in.", "column")


def report_columns(table: SheetTable, rows: list[SheetRow], findings: Findings) -> None:
    if table.role == "customers" and not any(row.kind == "truck" for row in rows):
        for column in table.columns:
            if column.name in _NEEDS:
                column.meaning = None
    unused = [
        column.heading + (f" ({column.rival.heading} was read instead)" if column.rival else "")
        for column in table.columns
        if not column.meaning
    ]
    if unused and table.role == "customers":
        findings.note(f"Columns not used: {', '.join(unused[:60])}.", "column")
    elif unused:
        findings.note(f"Columns not used on the sheet {table.grid.name}: {some(unused)}.")
    if dates := table.column("date"):
        days = {text_of(row.values["date"])[:10] for row in rows if "date" in row.values}
        if len(days) > 1:
            findings.note(
                f"{dates.heading} names {len(days)} days, but all rows are planned as one day."
            )
    if table.grid.guessed_encoding:
        said = f"The text is not UTF-8 and was read as {table.grid.guessed_encoding}."
        findings.note(f"{said} Check that the names look right.", "encoding")
