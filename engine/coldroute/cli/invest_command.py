"""``coldroute invest``: which trucks and chargers to own, judged over several days."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coldroute.cli import study_options as shared
from coldroute.cli.interrupts import stop_on_interrupt
from coldroute.cli.options import Input, takes_input
from coldroute.model.errors import InputError

if TYPE_CHECKING:
    from coldroute.model.fleet_case import FleetCase
    from coldroute.studies.runner.tasks import Tally

_SET = (
    "A figure, such as discount_rate=0.07, energy.diesel.price=1.9, trucks.ID.value=140000, "
    "chargers.22.value=6000 or grid.DEPOT.kw=100. Repeatable."
)
_OFFER = 'A further preset on offer, such as "My van=van:electric" (van, 7.5t or 18t). Repeatable.'
_PROGRESS_LINES = 10


def _flag(help_text: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=help_text, rich_help_panel="The fleet case", **more)


@takes_input
def invest_command(
    given: Input,
    out: Annotated[Path, typer.Option(help="The case's folder. Repeat a command to resume it.")],
    seconds: Annotated[
        float | None, typer.Option(help="Time for the whole search.", show_default="60")
    ] = None,
    generations: Annotated[
        int | None, typer.Option(help="A fixed amount of search for each day, which repeats.")
    ] = None,
    seed: shared.Seed = 1,
    threads: shared.Threads = None,
    scheduler: shared.Scheduler = None,
    days: Annotated[int | None, _flag("Choose so many days to stand for the year.")] = None,
    days_a_year: Annotated[float | None, _flag("Delivery days in a year.")] = None,
    winter_test: Annotated[
        bool, _flag("Also serve the peak in winter with aged batteries.", "--winter-test")
    ] = False,
    zone: Annotated[str | None, _flag("A zero-emission zone.", metavar="LAT,LON,KM")] = None,
    offer: Annotated[list[str] | None, _flag(_OFFER, metavar="NAME=SIZE:POWER")] = None,
    figures: Annotated[list[str] | None, _flag(_SET, "--set", metavar="PATH=VALUE")] = None,
    service_floor: Annotated[float | None, _flag("The least satisfaction, 0 to 1.")] = None,
    carbon_price: Annotated[float | None, _flag("A price a tonne, to rank fleets by.")] = None,
    max_up_front: Annotated[float | None, _flag("The most money up front.")] = None,
    max_co2_t: Annotated[float | None, _flag("A target for CO2, in tonnes a year.")] = None,
) -> None:
    """Make the fleet case for a period file or a table of several days. Writes case.json.

    Repeated with other prices or limits, it chooses again from the plans in the folder.
    """
    from coldroute.edits.controls import apply_controls
    from coldroute.model.fleet_case import Terms
    from coldroute.search.settings import Settings
    from coldroute.storage.period_files import write_case
    from coldroute.studies.fleet_case.searching.design import Design
    from coldroute.studies.fleet_case.searching.run import run_search
    from coldroute.studies.fleet_case.setup.terms import check_paths, prepare

    settings = Settings.parse({"seconds": seconds, "generations": generations, "seed": seed})
    aims = {
        "service_floor": service_floor,
        "carbon_price_per_t": carbon_price,
        "max_up_front": max_up_front,
        "max_yearly_co2_kg": None if max_co2_t is None else 1000 * max_co2_t,
    }
    terms = Terms.parse(
        {
            "most_days": days,
            "days_a_year": days_a_year,
            "winter_test": winter_test,
            "zone": zone and _zone(zone),
            "offers": list(map(_offer, offer or ())),
            "figures": dict(map(_figure, figures or ())),
            "aims": aims,
        }
    )
    period, controls = given.load_period()
    period = prepare(period.with_each_day(lambda day: apply_controls(day, controls)), terms)
    check_paths(period, terms.figures)
    design = Design.of(period, terms.aims, settings)
    for note in period.notes:
        typer.echo(f"Note: {note}", err=True)
    shared.announce(design.summary, design.expected_seconds(), None)
    with stop_on_interrupt() as stop:
        search = run_search(
            design,
            out,
            scheduler=scheduler,
            cores=threads,
            on_progress=_Printer(),
            should_stop=stop,
        )
    if search.can_choose:
        case = search.case(period, terms.aims)
        typer.echo("\n".join([*_summary(case), f"Wrote {write_case(out, case)}."]))
    if not search.complete:
        shared.exit_stopped()


def _zone(words: str) -> dict[str, object]:
    try:
        first, second, radius_km = map(float, words.split(","))
    except ValueError:
        raise InputError(f"--zone takes LAT,LON,KM, such as 51.05,3.72,2, not {words}.") from None
    return {"centre": (first, second), "radius_km": radius_km}


def _offer(words: str) -> dict[str, str]:
    name, _, preset = words.rpartition("=")
    size, _, power = preset.partition(":")
    if not (name and size and power):
        raise InputError(f"--offer takes NAME=SIZE:POWER, such as E=van:electric, not {words}.")
    return {"name": name, "size": size, "power": power}


def _figure(words: str) -> tuple[str, float | None]:
    path, _, figure = words.rpartition("=")
    try:
        if path:
            return path, float(figure) if figure else None
    except ValueError:
        pass
    raise InputError(f"--set takes PATH=VALUE, such as discount_rate=0.07, not {words}.")


class _Printer:
    """A line for each tenth of the search."""

    def __init__(self) -> None:
        self._step: int | None = None

    def __call__(self, progress: "Tally") -> None:
        from coldroute.report.studies.labels import time_text

        done, total = progress.done, progress.total
        step = _PROGRESS_LINES * done // total
        if self._step is None and progress.resumed:
            typer.echo(f"Resuming: {progress.resumed} of {total} searches are done.", err=True)
        elif self._step is not None and step > self._step:
            left = progress.seconds_left if done < total else None
            ahead = f", about {time_text(left)} left" if left else ""
            typer.echo(f"Searched {done} of {total}{ahead}.", err=True)
        self._step = step


def _summary(case: "FleetCase") -> list[str]:
    from coldroute.report.fleet_case import evidence, words
    from coldroute.report.fleet_case.export import subject_of

    subject = subject_of(case)
    return [
        f"{words.headline(subject)}.",
        f"Fleet: {words.fleet_text(subject.option)}.",
        *(f"{tile.label}: {tile.value}. {tile.remark}." for tile in words.tiles(subject)),
        words.AGAINST,
        *words.decision_lines(subject),
        *evidence.break_even_lines(subject),
        *(f"Warning: {line}" for line in words.cautions(subject)),
    ]
