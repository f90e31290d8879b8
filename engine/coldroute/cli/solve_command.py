"""``coldroute solve``: any input file to a result file."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.cli.interrupts import stop_on_interrupt
from coldroute.cli.options import Input, refuse_to_overwrite, takes_input
from coldroute.cli.road_options import draw_roads
from coldroute.model.errors import InputError
from coldroute.search.presets import ALGORITHMS

if TYPE_CHECKING:
    from coldroute.model.result import Result
    from coldroute.search.settings import Progress


@takes_input
def solve_command(
    given: Input,
    out: Annotated[Path, typer.Option(help="The result file to write.")],
    seconds: Annotated[
        float | None, typer.Option(help="Search time, after loading and compiling. Default: 10.")
    ] = None,
    generations: Annotated[
        int | None, typer.Option(help="A fixed amount of work, which gives the same plans again.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Default: 1.")] = None,
    threads: Annotated[int | None, typer.Option(help="Default: every core.")] = None,
    algorithm: Annotated[
        str | None, typer.Option(help=f"One of {', '.join(ALGORITHMS)}.", show_default="insga3")
    ] = None,
    only: Annotated[
        str | None, typer.Option(metavar="cost|satisfaction|co2", help="Pursue one goal alone.")
    ] = None,
    service_floor: Annotated[
        float | None,
        typer.Option(help="The least satisfaction of a strategy's pick. Default: 0.8."),
    ] = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="RESULT", help="Begin from this result's plans.")
    ] = None,
) -> None:
    """Find the plans that trade off cost, satisfaction and CO2. Ctrl-C keeps those found so far."""
    from coldroute.search.settings import Settings
    from coldroute.storage.files import read_result, to_json, write_atomically

    budget = {"seconds": seconds, "generations": generations, "seed": seed, "threads": threads}
    aims = {"algorithm": algorithm, "only": only, "service_floor": service_floor}
    settings = Settings.parse(budget | aims)
    _check_writable(out)
    refuse_to_overwrite(out, vars(given).values())
    scenario, controls = given.load()
    earlier = read_result(start_from).plans if start_from else ()

    from coldroute import solver
    from coldroute.search.jit.compiling import is_ready

    with stop_on_interrupt(is_ready) as stop:
        with _progress_bar() as show:
            result = solver.solve(
                scenario, controls, settings, earlier=earlier, on_progress=show, should_stop=stop
            )
        write_atomically(out, to_json(result))
    # The plans are safe on disk before a road server is asked for the lines to draw.
    if not result.run.stopped_early:
        draw_roads(result, result.picks["balanced"])
        if result.lines:
            write_atomically(out, to_json(result))
    typer.echo(_summary(result, out))


def _check_writable(out: Path) -> None:
    """Refuse now what would otherwise fail after the whole search."""
    if os.path.isdir(out):  # noqa: PTH112 (unlike Path's, it never raises)
        raise InputError(f"--out {out} is a folder. Give a file name, such as result.json.")
    folder = next(f for f in out.absolute().parents if os.path.exists(f))  # noqa: PTH110
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"Cannot write {out}. Choose a folder that you may write to.")


@contextmanager
def _progress_bar() -> Iterator[Callable[["Progress"], None]]:
    """A live bar on a terminal; in a log, a line for each tenth of the way."""
    import rich.console
    import rich.progress

    from coldroute.report import text

    console = rich.console.Console(stderr=True)
    bar = rich.progress.Progress(console=console, transient=True, disable=not console.is_terminal)
    task, logged = bar.add_task("Starting", total=None), set()

    def show(progress: "Progress") -> None:
        if progress.phase == "compiling":
            doing = "Preparing the search (up to a minute, the first time only)"
            bar.update(task, description=doing)
        else:
            doing = f"Searching: {text.count(len(progress.front), 'plan')}"
            bar.update(task, description=doing, total=1, completed=progress.fraction)
            doing += f", {progress.fraction:.0%} done"
        step = (progress.phase, int(10 * progress.fraction))
        if bar.disable and step not in logged:
            logged.add(step)
            typer.echo(doing, err=True)

    with bar:
        yield show


def _summary(result: "Result", out: Path) -> str:
    from coldroute.decide.strategies import reaches_floor
    from coldroute.report import text
    from coldroute.report.sentences import plan_text
    from coldroute.travel.lines import distance_note

    # CO2 is spelt without the subscript, which a Windows pipe cannot encode.
    rows = [("Strategy", "Cost", "Satisfaction", "CO2", "Trucks")]
    for name, index in result.picks.items():
        plan = result.plans[index]
        cost = f"{text.number(plan.cost, 2)} {result.scenario.currency}".strip()
        shown = (cost, text.percent(plan.satisfaction), text.kg(plan.co2_kg), str(len(plan.routes)))
        rows.append((name, *shown))
    lines = [f"{plan_text.search_line(result)}. Wrote {out}."]
    lines += ["{:<14}{:>16}{:>14}{:>12}{:>8}".format(*row) for row in rows]
    if not reaches_floor(result.objectives(), result.service_floor):
        floor = text.percent(result.service_floor, 0)
        lines.append(f"No plan reaches {floor} satisfaction; these picks come closest.")
    if note := text.unserved_note(result):
        lines.append(note.replace("₂", "2") + " The result file gives each reason.")
    return "\n".join([*lines, distance_note(result.scenario)])
