"""One way in to every export. Each writer's libraries load only when it is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from coldroute.decide.limits import Limits
from coldroute.decide.matrix import WORKING_DAYS
from coldroute.decide.pinned import Pinned
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.report.document.content import Section
from coldroute.report.document.story import Cover, Story, write_story
from coldroute.report.exports.subject import Subject

if TYPE_CHECKING:
    from coldroute.studies.sweep.view import View

    Study = View | Story  # a sweep, or the story of a fleet case

_OFFICE = "application/vnd.openxmlformats-officedocument"


class Kind(NamedTuple):
    label: str
    mime: str
    purpose: str


KINDS = {
    ".html": Kind("Report", "text/html", "One file with the interactive chart and map; prints"),
    ".pptx": Kind("Slides", f"{_OFFICE}.presentationml.presentation", "Editable PowerPoint deck"),
    ".xlsx": Kind("Workbook", f"{_OFFICE}.spreadsheetml.sheet", "Excel, with CO₂ by customer"),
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
    study: "Study | None" = None,
    cover: Cover | None = None,
    notice: str = "",
    pinned: Sequence[Pinned] = (),
    unchanged: Callable[[], Result] | None = None,
) -> bytes:
    """The content of a file about `plan`: a strategy, ``"edited"`` or an index into the plans.

    `study` and `pinned` settings go into the report, deck and workbook.
    """
    subject = replace(
        Subject.of(result, plan, working_days, limits),
        notice=notice,
        pinned=pinned,
        unchanged=unchanged,
    )
    return write(subject, suffix, study, cover)


def write(subject: Subject, suffix: str, study: "Study | None", cover: Cover | None) -> bytes:
    if study and not isinstance(study, Story) and not study.study.points:
        study = None  # no point has finished yet
    match suffix := check_suffix(suffix):
        case ".html" | ".pptx":
            return write_story(_story(subject, study), suffix, cover)
        case ".xlsx":
            from coldroute.report.exports.workbook import workbook

            return workbook(subject, _sheets(study))
        case ".csv":
            from coldroute.report.exports.data_files import stops_csv

            return stops_csv(subject)
        case _:
            from coldroute.report.exports.data_files import routes_geojson

            return routes_geojson(subject)


def _story(subject: Subject, study: "Study | None") -> Story:
    from coldroute.report.stories.plan import plan_story
    from coldroute.report.stories.together import together

    story = plan_story(subject)
    if study is None:
        return story
    if isinstance(study, Story):
        return together(story, study)
    from coldroute.report.stories.what_if import what_if_story

    return together(story, what_if_story(study, subject.working_days))


def _sheets(study: "Study | None") -> list[Section]:
    if study is None or isinstance(study, Story):  # a fleet case has a workbook of its own
        return []
    from coldroute.report.studies.sections import study_sections

    return study_sections(study)
