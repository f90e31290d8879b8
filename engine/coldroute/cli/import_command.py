"""``coldroute import``: any input file to a scenario file."""

from pathlib import Path
from typing import Annotated

import typer

from coldroute.cli.options import Input, takes_input


@takes_input
def import_command(
    given: Input, out: Annotated[Path, typer.Option(help="The scenario file to write.")]
) -> None:
    """Check a table or a benchmark file, and write it as a scenario file."""
    from coldroute.edits.controls import apply_controls
    from coldroute.model.errors import InputError
    from coldroute.storage.files import to_json, write_atomically

    scenario = apply_controls(*given.load())
    if out.exists() and any(path and out.samefile(path) for path in (given.path, given.fleet)):
        raise InputError("--out is the input file, which would be lost. Choose another name.")
    write_atomically(out, to_json(scenario))
    typer.echo(
        f"Wrote {out}. Customers: {len(scenario.customers):,}, depots: {len(scenario.depots)}, "
        f"chargers: {len(scenario.stations)}, "
        f"trucks: {scenario.trucks:,}."
    )
