"""The parts of ``coldroute report`` that leave the office: drivers' sheets and CO2 statements."""

from collections.abc import Sequence
from pathlib import Path

import typer

from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.report import text
from coldroute.report.document.story import Cover
from coldroute.report.exports.driver_sheets import driver_sheets
from coldroute.report.exports.statement import PlannedDay, find_party, statement
from coldroute.report.exports.statement_files import write_statement
from coldroute.report.exports.subject import Subject
from coldroute.report.fleet_case.export import holds_case
from coldroute.report.trucks import find_truck
from coldroute.storage.files import read_result, write_atomically
from coldroute.storage.period_files import read_case
from coldroute.studies.fleet_case.judging.appraisal import RECOMMENDED, day_result, option_index


def report_drivers(subject: Subject, truck: str | None, out: Path) -> None:

    scenario, detail = subject.result.scenario, subject.detail
    index = None if truck is None else find_truck(detail, truck)
    write_atomically(out, driver_sheets(scenario, detail, out.suffix.lower(), truck=index))
    routes = detail.routes if index is None else [detail.routes[index]]
    trips = text.count(sum(len(route.trips) for route in routes), "trip")
    typer.echo(
        f"Wrote {out}: {trips} of {text.count(len(routes), 'truck')}. {subject.warning}".strip()
    )


def report_customer(
    paths: Sequence[Path], plan: str | int | None, wanted: str, out: Path, cover: Cover
) -> None:
    """Each path is a day's result, a folder of them, or a fleet case."""

    days, doubts = [], []
    for path in paths:
        if holds_case(path):
            days += _days_of_case(path, plan)
            doubts = ["the plans are for a proposed fleet, on sample days"]
        else:
            days += [_day(file, plan) for file in _result_files(path)]
    made = statement(days, find_party([day.scenario for day in days], wanted), doubts)
    write_atomically(out, write_statement(made, out.suffix.lower(), cover))
    typer.echo(f"Wrote {out} for {made.customer}. {made.headline}. {made.warning}".strip())


def _result_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if (path / "study.json").exists() or (path.parent / "study.json").exists():
        raise InputError(
            f"{path} is a study, which plans one day many times. Give one result for each day."
        )
    if found := sorted(path.glob("*.json")):
        return found
    raise InputError(f"{path} holds no result files. Solve each day into it first.")


def _day(file: Path, plan: str | int | None) -> PlannedDay:

    subject = Subject.of(read_result(file), "balanced" if plan is None else plan)
    return PlannedDay(subject.result.scenario, subject.detail)


def _days_of_case(path: Path, plan: str | int | None) -> list[PlannedDay]:

    if isinstance(plan, int):
        raise InputError("A fleet case has fleets, not numbered plans. Choose one by --strategy.")
    case, days = read_case(path), []
    option = case.options[option_index(case, plan or RECOMMENDED)]
    for number, day in enumerate(case.period.days):
        if day.days_a_year:  # the others are tests, such as the peak in winter
            result = day_result(case, option, number)
            scenario = result.scenario.model_copy(update={"date": day.scenario.date or day.name})
            days.append(PlannedDay(scenario, price_plan(scenario, result.plans[0])))
    return days
