"""What is wrong with, or worth saying about, a table's columns as a whole."""

import re

from coldroute.inputs.cells.tiers import is_tier
from coldroute.inputs.cells.units import units_of
from coldroute.inputs.cells.words import quoted
from coldroute.inputs.findings import Finding, Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables import evidence, heading_words
from coldroute.inputs.tables.fields import OF_TRUCKS
from coldroute.inputs.tables.headings import heading_words as words_of
from coldroute.inputs.tables.headings import meanings_of
from coldroute.inputs.tables.layout import MOST_COLUMNS
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetColumn, SheetTable, is_filled
from coldroute.model.scenario import MOST_MEASURES

_OF_TODAY = ("sequence", "arrival", "departure", "vehicle_type", "start_depot", "trip")
_WIDEST_PLANE_KM = 5000
_SHIFTED_GRID = re.compile(r"(?i)gcj|bd-?09|amap|gaode|baidu|高德|百度|火星")
_OF_RULES = re.compile(
    r"(?i)shift|schicht|skill|tail.?lift|restrict|constraint|load ?#? ?[2-5]|capacity|window|break|"
    r"max\w*\W+(vehicle|truck|height)|(vehicle|truck)\W+(feature|requ|size)|access|laadklep|hebeb|"
    r"^[el](at|t|tw)$"
)


def drop_idle_columns(table: SheetTable) -> None:
    """Some columns mean something only beside a truck row or today's trucks."""
    if table.role != "customers":
        return
    has_today, kinds = table.column("vehicle"), table.column("kind")
    for column in table.columns:
        if (column.field in OF_TRUCKS and not kinds) or (
            column.field in _OF_TODAY
            and not has_today
            and not (column.field == "start_depot" and kinds)
        ):
            column.meaning = None


def check_columns(table: SheetTable, options: ReadOptions, findings: Findings) -> bool:
    """Whether the table's rows can be read."""
    sheet = table.grid.name

    def refuse(cause: str, remedy: str, column: str = "") -> None:
        findings.problems.append(Finding(cause, remedy, ("column",), sheet, column=column))

    for column in table.columns:
        if column.meaning and column.meaning.odd_unit:
            units = ", ".join(units_of(column.kind))
            cause = f"The unit {quoted(column.meaning.odd_unit)} is not known."
            remedy = f"Give the figures in one of: {units}; or leave it unused."
            refuse(cause, remedy, column.heading)
        if column.rival and column.tied:
            cause = f"It names the same thing as {column.rival.heading}, with other figures."
            refuse(cause, "Say which of the two to read.", column.heading)
    measures = {c.meaning.which[0]: c for c in table.columns if c.meaning and c.kind == "measure"}
    if len(measures) > MOST_MEASURES:
        cause = f"The table has {len(measures)} measures besides kg: {some(measures)}."
        refuse(cause, f"Leave all but {MOST_MEASURES} unused.")
    if table.role in ("fleet", "products"):
        return True
    _check_above(table, options, findings)
    if not (table.has_places or table.has_addresses or table.column("customer_no")):
        refuse(
            "Coordinates or addresses are needed, and no such columns were found among: "
            f"{some(quoted(column.heading) for column in table.columns)}.",
            "Add latitude and longitude, or say which columns hold them.",
        )
        return False
    if not table.rows and table.role == "customers":
        findings.refuse("The table has headings but no rows.", "Add the customers under them.")
        return False
    return True


def _check_above(table: SheetTable, options: ReadOptions, findings: Findings) -> None:
    said = f"Rows {some(table.above)} look like orders, but stand above the headings that were read"
    if table.above and Fix.SKIP in options.fixes:
        findings.caution(f"{said}, and are in no plan.")
    elif table.above:
        findings.refuse(f"{said}.", "Put all the rows under one row of headings.", Fix.SKIP)


def check_plane(table: SheetTable, rows: list[SheetRow], findings: Findings) -> None:
    """X and Y with no unit may be degrees or metres, and either would be planned as nonsense."""
    column = table.column("x")
    if not (table.planar and column and column.meaning) or column.meaning.unit:
        return
    points = list(filter(None, (row.place for row in rows)))
    if len(points) < 2 or column.settled or column.read_as != "km":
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
    own = table.role == "customers"
    if own and not any(row.kind == "truck" for row in rows):
        for column in table.columns_of(*OF_TRUCKS):
            column.meaning = None
    where = "" if own else f" on the sheet {table.grid.name}"
    unused = [column for column in table.columns if not column.meaning]
    listed = [
        c.heading + (f" ({c.rival.heading} was read instead)" if c.rival else "") for c in unused
    ]
    if listed:
        findings.note(f"Columns not used{where}: {some(listed, 60)}.", "column")
    if missed := [c.heading for c in unused if not c.settled and _may_matter(table, c)]:
        said = f"Not used{where}, though they look like times, days, loads or rules"
        findings.caution(f"{said}: {some(missed)}.", "column")
    if loose := [c for c in table.columns if c.meaning and c.meaning.loose]:
        guesses = (f"{c.heading} as {c.meaning.label.lower()}" for c in loose if c.meaning)
        findings.note(f"Read from part of the heading and the cells: {some(guesses)}.", "column")
    if (payload := table.column("capacity")) and payload.meaning and payload.meaning.weak:
        said = f"{payload.heading} was read as the payload, not as the gross weight."
        findings.caution(said, "column")
    if table.beyond:
        said = f"Columns after the {MOST_COLUMNS}th{where} are not read: {some(table.beyond)}."
        findings.caution(f"{said} Move any that the plan needs to the left.")
    _report_file(table, findings)


def _report_file(table: SheetTable, findings: Findings) -> None:
    for column in table.columns_of("lat", "place"):
        if _SHIFTED_GRID.search(column.heading):
            findings.caution(
                f"{column.heading} is on a Chinese offset grid (GCJ-02 or BD-09), which lies some "
                "hundred metres off the map and its roads. Convert it to WGS 84 for road distances."
            )
    if table.grid.errors_unseen:
        findings.caution("Error cells in an .xlsb file are read as blank. Save it as .xlsx.")
    if table.grid.guessed_encoding:
        said = f"The text is not UTF-8 and was read as {table.grid.guessed_encoding}."
        findings.note(f"{said} Check that the names look right.", "encoding")


def _has_times_like(column: SheetColumn, end: SheetColumn) -> bool:
    """Beside the only end of a window that was read, this may be the other."""
    own, other = (set(words_of(each.heading, "customers")) for each in (column, end))
    return bool(own & other) and evidence.holds_figures(column.distinct)


def _may_matter(table: SheetTable, column: SheetColumn) -> bool:
    """Whether reading this unused column would be likely to change the plans."""
    words, cells = set(words_of(column.heading, table.role)), column.distinct
    ends = table.columns_of("window_start", "window_end", "opens", "closes")
    if (
        len(ends) == 1
        and abs(ends[0].index - column.index) == 1
        and _has_times_like(column, ends[0])
    ):
        return True
    if not is_filled(cells) or words & (heading_words.ASIDE | heading_words.MONEY):
        return False
    if column.rival and column.rival.kind in ("mass", "measure", "date"):
        return False
    if evidence.holds_times(cells) or _OF_RULES.search(column.heading):
        return not (table.column("date") and evidence.holds_days(cells))
    if evidence.holds_days(cells) and table.role == "customers":
        return not table.column("date") and len(evidence.sample_of(cells)) > 1
    if is_tier(column.heading) and not table.column("product"):
        return True
    meanings = meanings_of(column.heading, table.role)
    if any(m.field.kind == "time" for m in meanings) and evidence.holds_clock_figures(cells):
        return True
    kinds = {m.field.kind for m in meanings if not m.weak}
    counted = bool(words & heading_words.MEASURES.keys()) or bool(kinds & {"duration", "window"})
    return counted and not words & {"id", "code", "type"} and evidence.holds_figures(cells)
