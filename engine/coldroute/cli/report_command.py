"""``coldroute report``: a result file as a report, a deck, a workbook, stops or routes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.model.errors import InputError

if TYPE_CHECKING:
    from coldroute.studies.view import View

_WITH_STUDIES = (".html", ".pptx", ".xlsx")
_WITH_LINES = (".html", ".pptx", ".geojson")


def report_command(
    result: Annotated[
        Path, typer.Argument(help="A result file, or the folder of a `coldroute sweep`.")
    ],
    out: Annotated[
        Path, typer.Option(help="The file to write: .html, .pptx, .xlsx, .csv or .geojson.")
    ],
    strategy: Annotated[
        str | None,
        typer.Option(
            help="cost-first, balanced, green-first, service-first or edited.",
            show_default="balanced",
        ),
    ] = None,
    plan: Annotated[
        int | None, typer.Option(help="A plan by its number, from 1, in place of a strategy.")
    ] = None,
    working_days: Annotated[int, typer.Option(help="Days a year, for yearly figures.")] = 250,
    study: Annotated[
        Path | None, typer.Option(help="A sweep's folder, to add to a report, deck or workbook.")
    ] = None,
    charge_idle: Annotated[
        bool, typer.Option("--charge-idle", help="In a sweep, charge unused trucks' fixed cost.")
    ] = False,
) -> None:
    """Export one plan of a result, with the case for it and what its figures rest on."""
    from coldroute.report.exports.export import check_suffix

    suffix = check_suffix(out.suffix)
    if strategy is not None and plan is not None:
        raise InputError("Give --strategy or --plan, not both.")
    if out.exists() and result.exists() and out.samefile(result):
        raise InputError("--out is the result file, which would be lost. Choose another name.")
    name = (strategy or "balanced").lower()
    if result.is_dir():
        if study or plan is not None:
            raise InputError(f"--study and --plan need a result file, and {result} is a folder.")
        _report_study(_view(result, name, working_days, charge_idle), out, suffix)
        return
    if study and suffix not in _WITH_STUDIES:
        raise InputError(f"A {suffix} file has no place for --study. Write .html, .pptx or .xlsx.")
    if charge_idle and not study:
        raise InputError("--charge-idle applies to a sweep. Add --study FOLDER, or leave it out.")
    view = (
        _view(study, name.replace("edited", "balanced"), working_days, charge_idle)
        if study
        else None
    )
    _report_plan(result, name if plan is None else plan - 1, working_days, view, out, suffix)


def _report_plan(
    path: Path, plan: str | int, working_days: int, view: "View | None", out: Path, suffix: str
) -> None:
    from coldroute.cli.road_options import draw_roads
    from coldroute.model.files import read_result, write_atomically
    from coldroute.report.exports.export import write
    from coldroute.report.exports.subject import Subject

    result = read_result(path)
    subject = Subject.of(result, plan, working_days)
    if suffix in _WITH_LINES:
        # The copy shares the result's lines, and lets an edited plan have its roads too.
        draw_roads(result.model_copy(update={"plans": (subject.plan,)}), 0)
    sections = []
    if view:
        from coldroute.report.study_sections import study_sections

        sections = study_sections(view, every_strategy=suffix == ".xlsx")
    write_atomically(out, write(subject, suffix, sections))
    typer.echo(f"Wrote {out}. {subject.headline}")


def _report_study(view: "View", out: Path, suffix: str) -> None:
    from coldroute.model.files import write_atomically
    from coldroute.report.study_sections import study_document

    write_atomically(out, study_document(view, suffix))
    typer.echo(f"Wrote {out}.")


def _view(folder: Path, strategy: str, working_days: int, charge_idle: bool) -> "View":
    from coldroute.decide.strategies import STRATEGIES
    from coldroute.studies.study import load_study
    from coldroute.studies.view import View

    if strategy not in STRATEGIES:
        raise InputError(f"A sweep has no strategy {strategy}. Choose {', '.join(STRATEGIES)}.")
    return View(load_study(folder), strategy=strategy, charge_idle=charge_idle)
