"""The period file: several days, and what a fleet case needs to know about money."""

from pathlib import Path
from typing import Any

from coldroute.model.errors import InputError
from coldroute.model.period import Period
from coldroute.storage import files


def is_period(data: dict[str, Any]) -> bool:
    """Whether the fields that `files.parse_json` gave are a period's."""
    return data.get("kind") == "period" or ("days" in data and "customers" not in data)


def period_from_json(content: bytes) -> Period:
    data = files.parse_json(content)
    if not is_period(data):
        raise InputError("The file is not a period file: it lists no days. Choose another file.")
    return Period.parse(data)


def read_period(path: Path) -> Period:
    return period_from_json(files.read_bytes(path))


def write_period(path: Path, period: Period) -> None:
    files.write_atomically(path, files.to_json(period))
