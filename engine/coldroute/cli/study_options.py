"""The flags and the progress lines that `sweep` and `compare` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from coldroute.studies.runner.tasks import Tally

INTERRUPTED = 130

Out = Annotated[Path, typer.Option(help="The study's folder. Repeat a command to resume it.")]
Seconds = Annotated[
    float | None, typer.Option(help="Search time for each solve.", show_default="10")
]
Generations = Annotated[
    int | None, typer.Option(help="A fixed amount of search, which gives repeatable plans.")
]
Seed = Annotated[int, typer.Option(help="The first seed.")]
Threads = Annotated[
    int | None, typer.Option(min=1, max=1024, help="Local cores to use.", show_default="all")
]
Scheduler = Annotated[
    str | None, typer.Option(help="Run on this Dask scheduler.", metavar="ADDRESS")
]


def announce(summary: str, expected_s: float, scheduler: str | None) -> None:
    from coldroute.report.studies.labels import time_text

    where = " on one worker" if scheduler else ""
    typer.echo(f"{summary}. Expected time: about {time_text(expected_s)}{where}.", err=True)


def print_progress(tally: "Tally") -> None:
    from coldroute.report.studies.labels import time_text

    if tally.done > tally.resumed:
        left = f", about {time_text(tally.seconds_left)} left" if tally.seconds_left else ""
        typer.echo(f"Solved {tally.done} of {tally.total}{left}.", err=True)
    elif tally.resumed:
        typer.echo(f"Resuming: {tally.resumed} of {tally.total} are already solved.", err=True)


def exit_stopped() -> NoReturn:
    typer.echo("Stopped. Repeat the command to resume.", err=True)
    raise typer.Exit(INTERRUPTED)
