"""The argument and flags of every command that takes an input file."""

import functools
import inspect
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coldroute.cli.road_options import RoadOptions, road_progress
from coldroute.inputs.options import Fix, parse_depot
from coldroute.model.errors import InputError

if TYPE_CHECKING:
    from coldroute.model.period import Period
    from coldroute.model.result import Controls
    from coldroute.model.scenario import Scenario

_PASSED_ON = (
    "sheet",
    "decimal",
    "encoding",
    "adapt_seed",
    "first_customers",
    "capacity_kg",
    "date",
    "fleet",
    "time_zone",
)


def _control(help_text: str) -> Any:
    return typer.Option(help=help_text, rich_help_panel="The three controls")


def _reading(help_text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=help_text, metavar=metavar, rich_help_panel="Reading the file")


def _fix(fix: Fix, help_text: str) -> Any:
    return typer.Option(f"--{fix}", help=help_text, rich_help_panel="Fixes")


@dataclass(frozen=True)
class Input(RoadOptions):
    """Each field is an argument or a flag of the commands marked with `takes_input`."""

    path: Annotated[
        Path,
        typer.Argument(
            metavar="INPUT",
            help="A table of orders, a scenario or period, or a Solomon or VRPLIB file.",
        ),
    ]
    ev_share: Annotated[float | None, _control("Share of trucks that is electric, 0 to 1.")] = None
    capacity_kg: Annotated[float | None, _control("Payload of the largest truck.")] = None
    tolerance_min: Annotated[
        float | None, _control("Minutes allowed either side of each preferred window.")
    ] = None
    depot: Annotated[
        str | None, _reading(help_text="The depot, for a table without one.", metavar="LAT,LON")
    ] = None
    column: Annotated[
        list[str] | None,
        _reading(
            help_text="What a column holds, such as Mass=demand:t or Note=unused. Repeatable.",
            metavar="HEADING=FIELD",
        ),
    ] = None
    remember_columns: Annotated[
        bool, _reading(help_text="Keep these choices for later files with the same headings.")
    ] = False
    date: Annotated[
        str | None,
        _reading(help_text="The day to take, which also sets the opening hours.", metavar="DAY"),
    ] = None
    fleet: Annotated[
        Path | None,
        _reading(help_text="A fleet list, with a row for each truck or type.", metavar="FILE"),
    ] = None
    share_floor: Annotated[
        list[str] | None,
        _reading(
            help_text='Count one measure as another, such as "pallets=1.6 roll cages". Repeatable.',
            metavar="MEASURE=RATIO OTHER",
        ),
    ] = None
    time_zone: Annotated[
        str | None, _reading(help_text="Convert UTC times to this zone's.", metavar="NAME")
    ] = None
    sheet: Annotated[str | None, _reading(help_text="The sheet with the customers.")] = None
    decimal: Annotated[
        str | None, _reading(help_text="The decimal mark, where 1.200 is unclear.", metavar=".|,")
    ] = None
    encoding: Annotated[str | None, _reading(help_text="The encoding of a text file.")] = None
    adapt_seed: Annotated[
        int | None, _reading(help_text="Adapt a benchmark file to the cold chain, with this seed.")
    ] = None
    first_customers: Annotated[
        int | None, _reading(help_text="Take only so many customers of a benchmark file.")
    ] = None
    address_map: Annotated[
        Path | None,
        _reading(
            help_text="An extract to find addresses in. Default: that of --osm.",
            metavar="FILE.osm.pbf",
        ),
    ] = None
    nominatim: Annotated[
        str | None,
        _reading(help_text="A Nominatim server, to which addresses are sent.", metavar="URL"),
    ] = None
    accept_guessed_places: Annotated[
        bool, _fix(Fix.GUESSES, "Plan on addresses of which only the town was found.")
    ] = False
    swap_lat_lon: Annotated[bool, _fix(Fix.SWAP, "Swap coordinates that look reversed.")] = False
    keep_far_rows: Annotated[bool, _fix(Fix.KEEP_FAR, "Accept places far from the rest.")] = False
    skip_bad_rows: Annotated[bool, _fix(Fix.SKIP, "Leave out customers with a problem.")] = False
    merge_same_address: Annotated[bool, _fix(Fix.MERGE, "One visit for each address.")] = False
    split_large_orders: Annotated[bool, _fix(Fix.SPLIT, "Split what no truck can carry.")] = False
    skip_hidden_rows: Annotated[bool, _fix(Fix.VISIBLE, "Leave out filtered rows.")] = False
    totals_on_lines: Annotated[bool, _fix(Fix.ONCE, "Count an order's repeated amounts once.")] = (
        False
    )

    def load(self) -> "tuple[Scenario, Controls]":
        """The original scenario and the controls. Notes on the reading go to standard error."""
        from coldroute.inputs.loading import load_scenario

        controls = self._controls()
        with road_progress() as on_progress:
            scenario = load_scenario(self.path, on_progress=on_progress, **self._options())
        return self.on_roads(scenario, controls), controls

    def load_period(self) -> "tuple[Period, Controls]":
        """Every day of the input, each on the roads that were asked for, and the controls."""
        from coldroute.inputs.loading import load_period

        controls = self._controls()
        with road_progress() as on_progress:
            period = load_period(self.path, on_progress=on_progress, **self._options())
        return period.with_each_day(lambda day: self.on_roads(day, controls)), controls

    def _controls(self) -> "Controls":
        from coldroute.model.result import Controls

        return Controls.parse({name: getattr(self, name) for name in Controls.model_fields})

    def _options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _PASSED_ON} | {
            "on_note": lambda note: typer.echo(f"Note: {note}", err=True),
            "depot": None if self.depot is None else parse_depot(self.depot),
            "columns": dict(map(_column_choice, self.column or ())),
            "share_floor": dict(map(_floor_share, self.share_floor or ())),
            "fixes": {fix for fix in Fix if getattr(self, fix.replace("-", "_"))},
            "remember": self.remember_columns,
            "address_map": self.address_map or self.osm,
            "nominatim": self.nominatim,
        }


def refuse_to_overwrite(out: Path, given: Iterable[object], what: str = "the input file") -> None:
    """Raise if `out` is, under any name, one of the paths among `given`."""
    for path in given:
        with suppress(OSError):  # one of the two is not there
            if isinstance(path, Path) and out.samefile(path):
                raise InputError(f"--out is {what}, which would be lost. Choose another name.")


def _floor_share(text: str) -> tuple[str, tuple[float, str]]:
    if found := re.fullmatch(r"\s*(?:1 )?(\S.*?)\s*=\s*(\d+(?:[.,]\d+)?)\s*(\S.*)", text):
        return found[1], (float(found[2].replace(",", ".")), found[3])
    raise InputError(f'--share-floor takes a ratio such as "pallets=1.6 roll cages", not {text}.')


def _column_choice(text: str) -> tuple[str, str]:
    heading, _, choice = text.rpartition("=")
    if not heading or not choice:
        raise InputError(f"--column takes HEADING=FIELD, such as Mass=demand:t, not {text}.")
    return heading, choice


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command every field of `Input` as a flag; it gets them as its first argument."""
    shared = inspect.signature(Input).parameters
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]

    @functools.wraps(command)
    def with_input(**given: Any) -> None:
        command(Input(**{name: given.pop(name) for name in shared}), **given)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own, *shared.values())]
    with_input.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_input.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_input
