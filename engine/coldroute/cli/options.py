"""The argument and flags of every command that takes an input file."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from coldroute.model.result import Controls
    from coldroute.model.scenario import Scenario


def _control(help_text: str) -> Any:
    return typer.Option(help=help_text, rich_help_panel="The three controls")


def _reading(*flags: str, help_text: str, metavar: str | None = None) -> Any:
    return typer.Option(*flags, help=help_text, metavar=metavar, rich_help_panel="Reading the file")


@dataclass(frozen=True)
class Input:
    """Each field is an argument or a flag of the commands marked with `takes_input`."""

    path: Annotated[
        Path,
        typer.Argument(
            metavar="INPUT", help="A table of customers, a scenario, or a Solomon or VRPLIB file."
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

    def load(self) -> "tuple[Scenario, Controls]":
        """The original scenario and the controls. Notes on the reading go to standard error."""
        from coldroute.inputs.loading import load_scenario
        from coldroute.model.result import Controls

        controls = Controls.parse({name: getattr(self, name) for name in Controls.model_fields})
        return load_scenario(self.path), controls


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
