"""One line about each saved thing, noted beside it so that a listing need not open every file.

A note is only a cache: one that is missing, damaged or older than its file is written again.
"""

import json
from contextlib import suppress
from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.storage import files

_MOST_BYTES_OPENED_TO_LIST = 20 * 1024**2


def of_file(path: Path) -> str:
    """The line for a scenario or result; raises `InputError` if the file proves unreadable."""
    with suppress(OSError, ValueError, TypeError):
        stamp, line = json.loads(_note(path).read_bytes())
        if stamp == _stamp(path):
            return str(line)
    if path.stat().st_size > _MOST_BYTES_OPENED_TO_LIST:
        return "Large file, not opened yet"
    return remember(path, files.from_json(files.read_bytes(path)))


def of_study(folder: Path, fact: str = "summary") -> str:
    """One fact from the study's own record."""
    record = folder / "study.json"
    if not record.exists():
        raise InputError("The study has no study.json: it has only just begun, or is damaged.")
    return str(files.parse_json(files.read_bytes(record)).get(fact, ""))


def remember(path: Path, item: Scenario | Result) -> str:
    line = _describe(item)
    with suppress(OSError):
        _note(path).write_text(json.dumps([_stamp(path), line]), encoding="ascii")
    return line


def move(path: Path, target: Path) -> None:
    with suppress(OSError):
        _note(path).replace(_note(target))


def forget(path: Path) -> None:
    with suppress(OSError):
        _note(path).unlink()


def _describe(item: Scenario | Result) -> str:
    scenario = item.scenario if isinstance(item, Result) else item
    parts = [_counted(len(scenario.customers), "customer")]
    if isinstance(item, Result) and item.unserved:
        parts.append(f"{len(item.unserved):,} of them unserved")
    parts.append(_counted(scenario.trucks, "truck"))
    if electric := scenario.electric_trucks:
        parts[-1] += f" ({electric:,} electric)"
    if isinstance(item, Result):
        parts.append(_counted(len(item.plans), "plan"))
    if scenario.weather != "mild":
        parts.append(scenario.weather.replace("-", " "))
    return ", ".join(parts)


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _note(path: Path) -> Path:
    return path.with_name(f".{path.stem}.note")


def _stamp(path: Path) -> list[int]:
    stat = path.stat()
    return [stat.st_size, stat.st_mtime_ns]
