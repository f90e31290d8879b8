"""One way in to every export. Each writer's libraries load only when it is asked for."""

from collections.abc import Sequence
from typing import NamedTuple

from coldroute.decide.limits import Limits
from coldroute.decide.matrix import WORKING_DAYS
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.report.document.content import Section
from coldroute.report.exports.subject import Subject

_OFFICE = "application/vnd.openxmlformats-officedocument"


class Kind(NamedTuple):
    label: str
    mime: str
    purpose: str


KINDS = {
    ".html": Kind("Report", "text/html", "One file with the interactive chart and map; prints"),
    ".pptx": Kind("Slides", f"{_OFFICE}.presentationml.presentation", "Editable PowerPoint deck"),
    ".xlsx": Kind("Workbook", f"{_OFFICE}.spreadsheetml.sheet", "Excel, with a sheet per driver"),
    ".csv": Kind("Stops", "text/csv", "A row per stop, for other systems"),
    ".geojson": Kind("Routes", "application/geo+json", "Lines and stops, for mapping tools"),
}


def check_suffix(suffix: str) -> str:
    """The suffix in lower case, if there is such an export."""
    if suffix.lower() not in KINDS:
        what = f"There is no {suffix} export" if suffix else "The file name has no ending"
        raise InputError(f"{what}. End the name with one of {', '.join(KINDS)}.")
    return suffix.lower()


def export(
    result: Result,
    suffix: str,
    plan: str | int = "balanced",
    *,
    working_days: int = WORKING_DAYS,
    limits: Limits | None = None,
    sections: Sequence[Section] = (),
) -> bytes:
    """The content of a file about `plan`: a strategy, ``"edited"`` or an index into the plans.

    `sections`, such as a study's findings, go into the report, the deck and the workbook.
    """
    return write(Subject.of(result, plan, working_days, limits), suffix, sections)


def write(subject: Subject, suffix: str, sections: Sequence[Section] = ()) -> bytes:
    match check_suffix(suffix):
        case ".html":
            from coldroute.report.exports.html_report import html_report

            return html_report(subject, sections)
        case ".pptx":
            from coldroute.report.exports.deck import deck

            return deck(subject, sections)
        case ".xlsx":
            from coldroute.report.exports.workbook import workbook

            return workbook(subject, sections)
        case ".csv":
            from coldroute.report.exports.data_files import stops_csv

            return stops_csv(subject)
        case _:
            from coldroute.report.exports.data_files import routes_geojson

            return routes_geojson(subject)
