"""The scenario and result files: reading with clear errors, and writing all or nothing."""

import errno
import math
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

import pydantic_core

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.record import Record
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.storage import matrix_json

FORMAT = 2
MOST_JSON_BYTES = 600 * 1024**2


def to_json(record: Record) -> bytes:
    return pydantic_core.to_json(record, exclude_none=True)


def parse_json(content: bytes) -> dict[str, Any]:
    """The fields of a ColdRoute file whose format this version reads."""
    check_size(len(content))
    try:
        data = matrix_json.loads(content.removeprefix(b"\xef\xbb\xbf"))
    except ValueError as error:
        raise InputError(
            f"The file is damaged or is not UTF-8 JSON ({error}). Save or download it again."
        ) from None
    if not isinstance(data, dict):
        raise InputError("The file is not a ColdRoute file: it must hold one JSON object.")
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"The file has format {version} and this ColdRoute reads up to format {FORMAT}. "
            "Upgrade ColdRoute to open it."
        )
    return data


def from_json(content: bytes) -> Scenario | Result:
    data = parse_json(content)
    if "plans" not in data:
        return Scenario.parse(data)
    if b"null" in content:  # plans are plain dataclasses, which would refuse a null field
        data["plans"] = _without_null_fields(data["plans"])
    return Result.parse(data)


def read_bytes(path: Path, most_bytes: int = MOST_JSON_BYTES) -> bytes:
    """A file's content, refused unread if it is over the limit."""
    try:
        check_size(path.stat().st_size, most_bytes)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def read_result(path: Path) -> Result:
    loaded = from_json(read_bytes(path))
    if not isinstance(loaded, Result):
        raise InputError(f"{path.name} is a scenario with no plans. Solve it first.")
    return loaded


def write_atomically(path: Path, content: bytes) -> None:
    """`replace_file`, with the system's refusal told as a message with a remedy."""
    try:
        replace_file(path, content)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> ColdRouteError:
    remedy = write_remedy(error, "choose a folder that you may write to")
    return ColdRouteError(
        f"Cannot write {path}: {error.strerror}. {remedy} "
        "Any earlier file of that name is unchanged."
    )


def write_remedy(error: OSError, other_folder: str) -> str:
    """What to do about a refused write. `other_folder` says how to write somewhere else."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"Free some disk space, or {other_folder}."
    if error.errno == errno.ENAMETOOLONG:
        return "Choose a shorter name."
    if isinstance(error, PermissionError):  # also how Windows refuses a file that is in use
        return f"Close the file if it is open in another program, such as Excel, or {other_folder}."
    return f"Check the path, or {other_folder}."


def replace_file(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves the old one whole."""
    if path.exists() and not path.is_file():
        path.write_bytes(content)  # a pipe or a device is written to, never replaced
        return
    path = Path(os.path.realpath(path))  # nor is a link: the file that it leads to is
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_in(path.parent)
    try:
        with draft.open("wb") as file:
            with suppress(OSError):  # a file that was private stays so
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def draft_in(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(8)}.part"


def _without_null_fields(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_null_fields(v) for key, v in value.items() if v is not None}
    return list(map(_without_null_fields, value)) if isinstance(value, list) else value


def check_size(size_bytes: int, most_bytes: int = MOST_JSON_BYTES) -> None:
    if size_bytes > most_bytes:
        raise InputError(
            f"The file is {math.ceil(size_bytes / 1024**2):,} MB, over the limit of "
            f"{most_bytes / 1024**2:,.0f} MB. Split it, or remove what the plan does not need."
        )
