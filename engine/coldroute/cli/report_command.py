"""``coldroute report``: a result file as a report, a deck, a workbook, stops or routes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.cli.options import refuse_to_overwrite
from coldroute.cli.road_options import OsmFlag, OsrmFlag, draw_roads
from coldroute.model.errors import InputError

if TYPE_CHECKING:
    from coldroute.report.document.story import Story
    from coldroute.studies.sweep.view import View

_WITH_STUDIES = (".html", ".pptx", ".xlsx")
_WITH_LINES = (".html", ".pptx", ".geojson")


def report_command(
    results: Annotated[
        list[Path],
        typer.Argument(
            metavar="RESULT",
            help="A result file, or the folder of a `coldroute sweep` or `coldroute invest`. "
            "With --customer, a result for each day, or a folder of them.",
        ),
    ],
    out: Annotated[
        Path, typer.Option(help="The file to write: .html, .pptx, .xlsx, .csv or .geojson.")
    ],
    strategy: Annotated[
        str | None,
        typer.Option(
            help="cost-first, balanced, green-first, service-first or edited.",
            show_default="balanced; for a sweep, cost-first",
        ),
    ] = None,
    plan: Annotated[
        int | None, typer.Option(help="A plan by its number, from 1, in place of a strategy.")
    ] = None,
    working_days: Annotated[
        int | None, typer.Option(help="Days a year, for yearly figures.", show_default="250")
    ] = None,
    study: Annotated[
        Path | None, typer.Option(help="The folder of a sweep or fleet case, to add to the file.")
    ] = None,
    charge_idle: Annotated[
        bool, typer.Option("--charge-idle", help="In a sweep, charge unused trucks' fixed cost.")
    ] = False,
    customer: Annotated[
        str | None, typer.Option(help="Write the CO2 statement of this customer or group.")
    ] = None,
    drivers: Annotated[
        bool, typer.Option("--drivers", help="Write drivers' sheets: .html, or .zip for one each.")
    ] = False,
    truck: Annotated[
        str | None, typer.Option(help="Write one truck's sheet, by its number or registration.")
    ] = None,
    title: Annotated[str, typer.Option(help="The title of a deck or report.")] = "",
    company: Annotated[str, typer.Option(help="Your company, for cover and footer.")] = "",
    date: Annotated[
        str, typer.Option(help="The date on the cover, as it should read.", show_default="today")
    ] = "",
    template: Annotated[
        Path | None, typer.Option(help="Your own .pptx or .potx, for a deck.")
    ] = None,
    osrm: OsrmFlag = None,
    osm: OsmFlag = None,
) -> None:
    """Export one plan of a result, with the case for it and what its figures rest on."""
    from coldroute.cli.report_sheets import report_customer, report_drivers
    from coldroute.decide.matrix import EDITED, WORKING_DAYS, check_working_days
    from coldroute.inputs.distances.roads import choose_again
    from coldroute.report.document.story import Cover
    from coldroute.report.exports.export import check_suffix, write
    from coldroute.report.exports.subject import Subject
    from coldroute.report.fleet_case.export import export_case, holds_case, subject_of
    from coldroute.report.fleet_case.story import case_story
    from coldroute.report.studies.sections import study_document
    from coldroute.storage.files import read_result, write_atomically
    from coldroute.storage.period_files import read_case

    result, suffix, name = results[0], out.suffix.lower(), (strategy or "balanced").lower()
    drivers = drivers or truck is not None
    if len(results) > 1 and customer is None:
        raise InputError("Give one result. Only a statement, with --customer, takes several.")
    if strategy is not None and plan is not None:
        raise InputError("Give --strategy or --plan, not both.")
    refuse_to_overwrite(out, results, "the result file")
    if template and suffix != ".pptx":
        raise InputError("--template is for a deck. End the name in .pptx, or leave it out.")
    refuse_to_overwrite(out, [template], "the template")
    try:
        cover = Cover(title, company, date, template.read_bytes() if template else None)
    except OSError as error:
        raise InputError(f"Cannot read the template {template}: {error.strerror}.") from error
    if drivers or customer is not None:
        if study or charge_idle or working_days is not None or (drivers and customer is not None):
            raise InputError(
                "--customer and --drivers each make a file of their own. Leave out the other, "
                "and --study, --charge-idle and --working-days."
            )
        chosen = name if plan is None else plan - 1
        if customer is None:
            report_drivers(Subject.of(read_result(result), chosen), truck, out)
        else:
            report_customer(
                results, chosen if strategy or plan is not None else None, customer, out, cover
            )
        return
    check_suffix(suffix)
    days = WORKING_DAYS if working_days is None else working_days
    check_working_days(days)
    if (is_case := holds_case(result)) or result.is_dir():
        if study or osrm or osm or plan is not None:
            raise InputError(f"{result} is a study. Leave out --study, --plan, --osrm and --osm.")
        if is_case and (charge_idle or working_days is not None):
            raise InputError(
                "A fleet case has its own year and pays for every truck. Leave out "
                "--working-days and --charge-idle."
            )
        if is_case:
            content = export_case(subject_of(read_case(result), strategy), suffix, cover)
        else:
            content = study_document(_view(result, strategy, charge_idle), suffix, cover, days)
        write_atomically(out, content)
        typer.echo(f"Wrote {out}.")
        return
    if study and suffix not in _WITH_STUDIES:
        raise InputError(f"A {suffix} file has no place for --study. Write .html, .pptx or .xlsx.")
    if charge_idle and not study:
        raise InputError("--charge-idle applies to a sweep. Add --study FOLDER, or leave it out.")
    solved = read_result(result)
    subject = Subject.of(solved, name if plan is None else plan - 1, days)
    choose_again(solved.scenario, osrm, osm)
    added: View | Story | None = None
    if study and holds_case(study):
        if suffix == ".xlsx":
            raise InputError("A fleet case has a workbook of its own. Give it in place of RESULT.")
        added = case_story(subject_of(read_case(study)))
    elif study:
        added = _view(study, None if name == EDITED else strategy, charge_idle)
    if suffix in _WITH_LINES:
        # The copy shares the result's lines, and lets an edited plan have its roads too.
        draw_roads(solved.model_copy(update={"plans": (subject.plan,)}), 0)
    write_atomically(out, write(subject, suffix, added, cover))
    against_today = suffix in _WITH_STUDIES  # pricing today's plan is slow, and only these show it
    typer.echo(f"Wrote {out}. {subject.headline(against_today=against_today)}")


def _view(folder: Path, strategy: str | None, charge_idle: bool) -> "View":
    from coldroute.decide.strategies import STRATEGIES
    from coldroute.studies.sweep.study import load_study
    from coldroute.studies.sweep.view import DEFAULT_STRATEGY, View

    strategy = (strategy or DEFAULT_STRATEGY).lower()
    if strategy not in STRATEGIES:
        raise InputError(f"A sweep has no strategy {strategy}. Choose {', '.join(STRATEGIES)}.")
    return View(load_study(folder), strategy=strategy, charge_idle=charge_idle)
