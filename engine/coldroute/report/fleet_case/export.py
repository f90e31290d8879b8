"""One way in to a fleet case's deck, report and workbook."""

from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.fleet_case import FleetCase
from coldroute.report.document.story import Cover, write_story
from coldroute.report.fleet_case.story import case_story
from coldroute.report.fleet_case.subject import Subject
from coldroute.storage.period_files import CASE_FILE
from coldroute.studies.fleet_case.judging.appraisal import RECOMMENDED, option_index

SUFFIXES = (".pptx", ".html", ".xlsx")

_START_BYTES = 200


def subject_of(case: FleetCase, strategy: str | None = None) -> Subject:
    name = (strategy or RECOMMENDED).lower()
    return Subject(case, option_index(case, name), name)


def export_case(subject: Subject, suffix: str, cover: Cover | None = None) -> bytes:
    if (suffix := suffix.lower()) not in SUFFIXES:
        raise InputError(f"A fleet case is written as {', '.join(SUFFIXES)}. End the name so.")
    if suffix == ".xlsx":
        from coldroute.report.fleet_case.workbook import case_workbook

        return case_workbook(subject)
    return write_story(case_story(subject), suffix, cover)


def holds_case(path: Path) -> bool:
    """Whether this is a case file, or the folder of one."""
    if path.is_dir():
        return (path / CASE_FILE).is_file()
    try:
        with path.open("rb") as file:
            return b'"fleet-case"' in file.read(_START_BYTES)
    except OSError:
        return False
