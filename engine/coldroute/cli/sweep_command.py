"""``coldroute sweep``: solve a day again at each value of one or two factors."""

from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.cli import study_options as shared
from coldroute.cli.interrupts import stop_on_interrupt
from coldroute.cli.options import Input, takes_input

if TYPE_CHECKING:
    from coldroute.studies.sweep.study import Study

_VARY = (
    "A factor and its values, such as ev-share=0,0.25,0.5; give it once or twice. Factors: "
    "ev-share, capacity-kg, fleet-size, tolerance-min, battery-kwh, charger-kw, diesel-price, "
    "electricity-price, grid-factor, electric-fixed-cost, weather, order-volume."
)


@takes_input
def sweep_command(
    given: Input,
    vary: Annotated[list[str], typer.Option(help=_VARY, metavar="NAME=A,B,...")],
    out: shared.Out,
    seconds: shared.Seconds = None,
    generations: shared.Generations = None,
    seed: shared.Seed = 1,
    repeats: Annotated[int, typer.Option(help="Solves of each point, to measure noise.")] = 1,
    threads: shared.Threads = None,
    scheduler: shared.Scheduler = None,
    charge_idle: Annotated[
        bool, typer.Option("--charge-idle", help="Count the fixed cost of trucks left unused.")
    ] = False,
) -> None:
    """Run a what-if study. Writes summary.csv, and a result file for each point in results/."""
    from coldroute.search.settings import Settings
    from coldroute.studies.runner.executor import local_slots
    from coldroute.studies.sweep.design import Axis, Sweep
    from coldroute.studies.sweep.run import run_sweep

    axes = [Axis.from_text(words) for words in vary]
    settings = Settings.parse({"seconds": seconds, "generations": generations, "seed": seed})
    sweep = Sweep.of(*given.load(), axes, settings, repeats)
    slots = 1 if scheduler else local_slots(threads)
    shared.announce(sweep.summary, sweep.expected_seconds(slots), scheduler)
    with stop_on_interrupt() as stop:
        study = run_sweep(
            sweep,
            out,
            scheduler=scheduler,
            cores=threads,
            on_progress=shared.print_progress,
            should_stop=stop,
        )
    if study.points:
        _write(study, charge_idle)
    if not study.complete:
        shared.exit_stopped()


def _write(study: "Study", charge_idle: bool) -> None:
    from coldroute.report.studies.sentences import basis, recommendation
    from coldroute.report.studies.tables import result_name, summary_csv
    from coldroute.storage.files import to_json, write_atomically
    from coldroute.studies.sweep.view import View

    for point in study.points:
        path = study.folder / "results" / result_name(point)
        write_atomically(path, to_json(study.result(point)))
    write_atomically(study.folder / "summary.csv", summary_csv(study, charge_idle=charge_idle))
    view = View(study, charge_idle=charge_idle)
    found = recommendation(view)
    wrote = f"Wrote {study.folder / 'summary.csv'} and {study.folder / 'results'}."
    typer.echo("\n".join([found.lead, *found.lines, *found.warnings, basis(view), wrote]))
