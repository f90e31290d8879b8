"""``coldroute import``: any input file to a scenario file."""

from pathlib import Path
from typing import Annotated

import typer

from coldroute.cli.options import Input, refuse_to_overwrite, takes_input


@takes_input
def import_command(
    given: Input, out: Annotated[Path, typer.Option(help="The scenario file to write.")]
) -> None:
    """Check a table or a benchmark file, and write it as a scenario file."""
    from coldroute.edits.controls import apply_controls
    from coldroute.storage.files import to_json, write_atomically

    refuse_to_overwrite(out, vars(given).values())
    scenario = apply_controls(*given.load())
    write_atomically(out, to_json(scenario))
    typer.echo(
        f"Wrote {out}. Customers: {len(scenario.customers):,}, depots: {len(scenario.depots)}, "
        f"chargers: {len(scenario.stations)}, "
        f"trucks: {scenario.trucks:,}."
    )
