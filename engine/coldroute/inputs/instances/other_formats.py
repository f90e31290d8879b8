"""Routing formats that are not read, told apart from damaged files so that each can be named."""

import re
from typing import Any

from coldroute.model.errors import InputError

_INSTEAD = "Solomon and VRPLIB files are, and so is a table with a row for each customer."
_NUMBER = re.compile(r"-?\d+(\.\d*)?(e[+-]?\d+)?")
_JSON_FORMATS = (
    ("VROOM's JSON", "vehicles", ("jobs", "shipments")),
    ("GraphHopper's JSON", "vehicles", ("services",)),
    ("The pragmatic JSON of reinterpretcat/vrp", "plan", ("fleet",)),
    ("Google's route optimisation JSON", "model", ("model",)),
    ("GeoJSON", "type", ("features",)),
)


def refuse_other_json(data: dict[str, Any]) -> None:
    for name, key, others in _JSON_FORMATS:
        if key in data and data.keys() & set(others) and "depots" not in data:
            raise _unsupported(name)


def refuse_other_text(content: bytes) -> None:
    """These formats have no headings, so they are known by how many numbers their lines have."""
    text = content[:4096].decode("ascii", errors="replace")
    if re.match(r"\s*StringID\s+Type\s+x\s+y\s+demand", text):
        raise _unsupported("Schneider's E-VRPTW format")
    lines = [line.split() for line in text.splitlines() if line.strip()][:60]
    lines = lines[:-1] if len(content) > 4000 else lines  # the last may be cut
    if len(lines) < 3 or not all(_NUMBER.fullmatch(word) for line in lines for word in line):
        return
    first, *rest = map(len, lines)
    if first == 3 and set(rest) == {9}:
        raise _unsupported("Li & Lim's format, of paired pickups and deliveries,")
    if first == 4 and rest[0] == 2 and max(rest) >= 5:
        raise _unsupported("Cordeau's format")
    raise _unsupported("A file of bare numbers, with no headings or section names,")


def _unsupported(name: str) -> InputError:
    return InputError(f"{name} is not supported. {_INSTEAD}")
