"""``coldroute sweep``: solve a day again at each value of one or two factors."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.cli.options import Input, takes_input

if TYPE_CHECKING:
    from coldroute.studies.study import Study
    from coldroute.studies.tasks import Tally

INTERRUPTED = 130

_VARY = (
    "A factor and its values, such as ev-share=0,0.25,0.5; give it once or twice. Factors: "
    "ev-share, capacity-kg, fleet-size, tolerance-min, battery-kwh, charger-kw, diesel-price, "
    "electricity-price, grid-factor, electric-fixed-cost, weather, order-volume."
)


@takes_input
def sweep_command(
    given: Input,
    vary: Annotated[list[str], typer.Option(help=_VARY, metavar="NAME=A,B,...")],
    out: Annotated[Path, typer.Option(help="The study's folder. Repeat a command to resume it.")],
    seconds: Annotated[
        float | None, typer.Option(help="Search time for each solve.", show_default="10")
    ] = None,
    generations: Annotated[
        int | None, typer.Option(help="A fixed amount of search, which gives repeatable plans.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The seed of the first repeat.")] = 1,
    repeats: Annotated[int, typer.Option(help="Solves of each point, to measure noise.")] = 1,
    threads: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Local cores to use.", show_default="all")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on this Dask scheduler.", metavar="ADDRESS")
    ] = None,
    charge_idle: Annotated[
        bool, typer.Option("--charge-idle", help="Count the fixed cost of trucks left unused.")
    ] = False,
) -> None:
    """Run a what-if study. Writes summary.csv, and a result file for each point in results/."""
    from coldroute.report.study_labels import time_text
    from coldroute.search.settings import Settings
    from coldroute.studies.executor import local_slots
    from coldroute.studies.run import run_sweep
    from coldroute.studies.sweep import Axis, Sweep

    axes = [Axis.from_text(words) for words in vary]
    settings = Settings.parse({"seconds": seconds, "generations": generations, "seed": seed})
    sweep = Sweep.of(*given.load(), axes, settings, repeats)
    expected = time_text(sweep.expected_seconds(1 if scheduler else local_slots(threads)))
    typer.echo(
        f"{sweep.summary}. Expected time: about {expected}{' on one worker' * bool(scheduler)}.",
        err=True,
    )
    with _stop_on_interrupt() as stop:
        study = run_sweep(
            sweep,
            out,
            scheduler=scheduler,
            cores=threads,
            on_progress=_print_progress,
            should_stop=stop.is_set,
        )
    if study.points:
        _write(study, charge_idle)
    if not study.complete:
        typer.echo("Stopped. Repeat the command to resume.", err=True)
        raise typer.Exit(INTERRUPTED)


def _print_progress(tally: "Tally") -> None:
    from coldroute.report.study_labels import time_text

    if tally.done > tally.resumed:
        left = f", about {time_text(tally.seconds_left)} left" if tally.seconds_left else ""
        typer.echo(f"Solved {tally.done} of {tally.total}{left}.", err=True)
    elif tally.resumed:
        typer.echo(f"Resuming: {tally.resumed} of {tally.total} are already solved.", err=True)


def _write(study: "Study", charge_idle: bool) -> None:
    from coldroute.model.files import to_json, write_atomically
    from coldroute.report.study_tables import result_name, summary_csv
    from coldroute.report.study_text import basis, recommendation
    from coldroute.studies.view import View

    for point in study.points:
        path = study.folder / "results" / result_name(point)
        write_atomically(path, to_json(study.result(point)))
    write_atomically(study.folder / "summary.csv", summary_csv(study, charge_idle=charge_idle))
    view = View(study, charge_idle=charge_idle)
    found = recommendation(view)
    wrote = f"Wrote {study.folder / 'summary.csv'} and {study.folder / 'results'}."
    typer.echo("\n".join([found.lead, *found.lines, *found.warnings, basis(view), wrote]))


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the study in good order, and a second ends it at once."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
