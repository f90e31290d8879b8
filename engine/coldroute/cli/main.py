"""The `coldroute` command: one module per subcommand, and one place that reports failures."""

import codecs
import io
import sys
import unicodedata
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from coldroute.model.errors import ColdRouteError

# Each name has a module `NAME_command` whose function of that name holds its options and help.
COMMANDS = ("app", "import", "solve", "report", "sweep", "compare", "invest")

BAD_INPUT = 2

_OWN_OPTIONS = ("--help", "--version")


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"coldroute {version('coldroute')}")
        raise typer.Exit


def _overview(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Plans for refrigerated fleets that trade off cost, satisfaction and CO2.

    With no command, opens the dashboard.
    """


def build_app(names: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_overview)
    for name in names:
        module = import_module(f"coldroute.cli.{name}_command")
        app.command(name)(getattr(module, f"{name}_command"))
    return app


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    letters = "".join(c for c in plain.replace("−", "-") if not unicodedata.combining(c))
    return letters.encode("ascii", "replace").decode(), error.end


def _print_in_any_encoding() -> None:
    """Redirected output on Windows is cp1252, which lacks the 2 of CO₂ and most users' names."""
    codecs.register_error("coldroute-nearest", _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="coldroute-nearest")


def main(arguments: list[str] | None = None) -> None:
    """Run the command. It always ends in `SystemExit`."""
    _print_in_any_encoding()
    words = sys.argv[1:] if arguments is None else arguments
    if not words or (words[0].startswith("-") and words[0] not in _OWN_OPTIONS):
        words = ["app", *words]
    # Loading only the command that was asked for keeps the start quick.
    app = build_app((words[0],) if words[0] in COMMANDS else COMMANDS)
    try:
        app(words, prog_name="coldroute")
    except ColdRouteError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(BAD_INPUT)
