"""The period file, and the file of the fleet case that is found for it."""

from pathlib import Path
from typing import Any

from coldroute.model.errors import InputError
from coldroute.model.fleet_case import FleetCase, Terms
from coldroute.storage import files

CASE_FILE = "case.json"

_TERMS_FILE = "terms.json"


def is_period(data: dict[str, Any]) -> bool:
    """Whether the fields that `files.parse_json` gave are a period's."""
    return data.get("kind") == "period" or ("days" in data and "customers" not in data)


def read_case(path: Path) -> FleetCase:
    """From its file, or from the folder of its search."""
    data = files.parse_json(files.read_bytes(path / CASE_FILE if path.is_dir() else path))
    if data.get("kind") != "fleet-case":
        raise InputError(f"{path.name} is not a fleet case. Choose the {CASE_FILE} of a search.")
    return FleetCase.parse(data)


def write_case(folder: Path, case: FleetCase) -> Path:
    files.write_atomically(folder / CASE_FILE, files.to_json(case))
    return folder / CASE_FILE


def read_terms(folder: Path) -> Terms | None:
    """What the user had set when a saved case was last seen, if that was kept."""
    try:
        return Terms.parse(files.parse_json(files.read_bytes(folder / _TERMS_FILE)))
    except InputError:
        return None


def write_terms(folder: Path, terms: Terms) -> None:
    files.write_atomically(folder / _TERMS_FILE, terms.model_dump_json().encode())
