"""The flags that say where distances come from."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coldroute.travel.progress import OnProgress

if TYPE_CHECKING:
    from coldroute.model.result import Controls, Result
    from coldroute.model.scenario import Scenario


def _flag(metavar: str, help_text: str) -> Any:
    return typer.Option(help=help_text, metavar=metavar, rich_help_panel="Roads")


OsrmFlag = Annotated[
    str | None, _flag("URL", "An OSRM server, to which the sites' coordinates are sent.")
]
OsmFlag = Annotated[
    Path | None, _flag("FILE.osm.pbf", "An OpenStreetMap extract, routed on this machine.")
]


@dataclass(frozen=True, kw_only=True)
class RoadOptions:
    """Each field is a flag, and the argument of `with_roads` that has its name."""

    osrm: OsrmFlag = None
    osm: OsmFlag = None
    distances: Annotated[
        Path | None, _flag("FILE", "Your own distances (CSV or Excel); it may hold times too.")
    ] = None
    durations: Annotated[Path | None, _flag("FILE", "Your own driving times.")] = None
    distance_unit: Annotated[str | None, _flag("km|m|mi", "For a table that states none.")] = None
    duration_unit: Annotated[str | None, _flag("min|s|h", "For a table that states none.")] = None
    speed_factor: Annotated[
        float | None, _flag("SHARE", "Trucks' speed as a share of the source's. Default: 1.")
    ] = None
    truck_weight_t: Annotated[
        float | None, _flag("T", "Laden weight, for --osm. Default: from the largest payload.")
    ] = None
    truck_height_m: Annotated[
        float | None, _flag("M", "Height, for --osm. Default: from the weight.")
    ] = None
    max_snap_m: Annotated[
        float | None, _flag("M", "How far a site may lie from a road. Default: 2000.")
    ] = None

    def on_roads(self, scenario: "Scenario", controls: "Controls") -> "Scenario":
        """The scenario on the roads that were asked for. Warnings go to standard error."""
        from coldroute.inputs.distances.roads import with_roads
        from coldroute.travel.osrm.truck_profile import with_capacity_alone

        flags = {field.name: getattr(self, field.name) for field in fields(RoadOptions)}
        resized = with_capacity_alone(scenario, controls)
        doubts: list[str] = []
        with road_progress() as on_progress:
            found = with_roads(resized, **flags, on_progress=on_progress, on_warning=doubts.append)
        for doubt in doubts:
            _warn(doubt)
        return scenario if found is resized else scenario.replace(travel=found.travel)


def offer_roads(osrm: str | None, osm: Path | None) -> None:
    """Check the operator's sources, and hand them to the dashboard's Roads page."""
    if osrm is not None:
        from coldroute.travel.osrm.client import parse_address

        os.environ["COLDROUTE_OSRM"] = str(parse_address(osrm))
    if osm is not None:
        from coldroute.travel.osrm.extract import check_extract

        check_extract(osm.expanduser())
        os.environ["COLDROUTE_OSM"] = str(osm.expanduser().absolute())


def draw_roads(result: "Result", index: int) -> None:
    """Add the road lines of one plan to the result, and warn if some stay straight."""
    from coldroute.travel.lines import fetch_lines

    with road_progress() as on_progress:
        problem = fetch_lines(result, result.plans[index].routes, on_progress)
    if problem:
        _warn(problem)


def _warn(message: str) -> None:
    typer.echo(f"Warning: {message}", err=True)


@contextmanager
def road_progress() -> Iterator[OnProgress]:
    """A bar on a terminal; in a log, one line for each step."""
    if not sys.stderr.isatty():
        told: set[str] = set()

        def tell(doing: str, _share: float | None) -> None:
            if doing not in told:
                told.add(doing)
                typer.echo(f"{doing}...", err=True)

        yield tell
        return

    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        steps: dict[str, Any] = {}

        def show(doing: str, share: float | None) -> None:
            if doing not in steps:
                for earlier in steps.values():
                    bars.update(earlier, visible=False)
                steps[doing] = bars.add_task(doing, total=None if share is None else 1)
            bars.update(steps[doing], completed=share)

        yield show
