"""Any kind of input file, read as a scenario."""

from pathlib import Path

from coldroute.model.files import from_json, read_bytes
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario


def load_scenario(path: str | Path, *, depot: tuple[float, float] | None = None) -> Scenario:
    """Read a scenario file, or the scenario of a result file."""
    loaded = from_json(read_bytes(Path(path)))
    return loaded.original_scenario() if isinstance(loaded, Result) else loaded
