"""Where each saved thing lives. Its name is its file's name, so there is no index to damage."""

import os
import re
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Literal
from urllib.parse import unquote

import platformdirs

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.storage.files import write_remedy

Kind = Literal["scenario", "result", "study"]
KINDS: tuple[Kind, ...] = ("scenario", "result", "study")

MOST_NAME_BYTES = 200  # as escaped; file systems allow 255
# Windows allows a whole path 259 characters, and a study's drafts lie up to 40 below its name.
_MOST_PATH = 259 - 40 if os.name == "nt" else 4000
_SHORTEST_LIMIT = 30

# Held from the check that a name is free until it is taken, since sessions share one process.
naming = threading.RLock()

_FOLDERS = {"scenario": "scenarios", "result": "results", "study": "studies"}
# What some system refuses in a file name, or would hide, drop or take for a device.
_UNSAFE = re.compile(
    r'[<>:"/\\|?*%]|^\.|\.$|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$)).', re.IGNORECASE
)


class NameTakenError(InputError):
    """Something of the same kind is already saved under this name."""


def folder() -> Path:
    """The data folder: ``COLDROUTE_DATA_DIR`` if that is set, else the system's usual place."""
    chosen = os.environ.get("COLDROUTE_DATA_DIR")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_data_path("coldroute", appauthor=False)


def shelf(kind: Kind) -> Path:
    return folder() / _FOLDERS[kind]


def tidy(name: str) -> str:
    """A name as it is kept: single spaces, no control characters, composed accents."""
    spaced = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    return unicodedata.normalize("NFC", " ".join(spaced.split()))


def path_for(kind: Kind, name: str) -> Path:
    """Where a thing saved under this name goes. No name leads outside its shelf."""
    stem = _escaped(tidy(name))
    if not stem:
        raise InputError("The name is empty. Type a name to save it under.")
    if len(stem.encode()) > _most_name_bytes(kind):
        raise InputError("The name is too long for a file. Shorten it.")
    return shelf(kind) / (stem if kind == "study" else f"{stem}.json")


def name_of(kind: Kind, path: Path) -> str:
    stem = path.name if kind == "study" else path.stem
    # A file that was copied in by hand keeps its own spelling, so that no two share a name.
    return unquote(stem) if _escaped(unquote(stem)) == stem else stem


def paths(kind: Kind) -> list[Path]:
    """Everything on a shelf. Names that start with a dot are drafts and notes."""
    with explained(f"read the folder {shelf(kind)}"):
        try:
            found = [path for path in shelf(kind).iterdir() if not path.name.startswith(".")]
        except (FileNotFoundError, NotADirectoryError):
            return []
        if kind == "study":
            return [path for path in found if path.is_dir()]
        return [path for path in found if path.suffix == ".json" and path.is_file()]


def find(kind: Kind, name: str) -> Path | None:
    """What is saved under a name. Case is ignored, as it is by many file systems."""
    wanted = tidy(name).casefold()
    alike = [path for path in paths(kind) if tidy(name_of(kind, path)).casefold() == wanted]
    return min(alike, key=lambda path: name_of(kind, path) != name, default=None)


def existing(kind: Kind, name: str) -> Path:
    path = find(kind, name)
    if path is None:
        raise InputError(f"No {kind} is saved as “{name}”. It may have been renamed or deleted.")
    return path


def require_free(kind: Kind, name: str) -> None:
    if find(kind, name):
        raise NameTakenError(f"A {kind} is already saved as “{tidy(name)}”. Choose another name.")


def free_name(kind: Kind, name: str) -> str:
    """`name`, cut to a length that fits and numbered if it is taken: ``Monday (2)``."""
    base = tidy(name[:MOST_NAME_BYTES]) or kind.capitalize()
    while len(_escaped(base).encode()) > _most_name_bytes(kind) - 10:
        base = base[:-1].rstrip()
    taken = {tidy(name_of(kind, path)).casefold() for path in paths(kind)}
    candidates = (f"{base} ({number})" if number > 1 else base for number in count(1))
    return next(candidate for candidate in candidates if candidate.casefold() not in taken)


@contextmanager
def explained(action: str) -> Iterator[None]:
    """Turn the system's refusal into a message with a remedy."""
    try:
        yield
    except OSError as error:
        remedy = write_remedy(error, "set COLDROUTE_DATA_DIR to a folder that you may write to")
        raise ColdRouteError(
            f"Cannot {action}: {error.strerror or error}. {remedy} Saved work is unchanged."
        ) from None


def _most_name_bytes(kind: Kind) -> int:
    return min(MOST_NAME_BYTES, max(_SHORTEST_LIMIT, _MOST_PATH - len(str(shelf(kind))) - 1))


def _escaped(name: str) -> str:
    return _UNSAFE.sub(lambda match: f"%{ord(match[0]):02X}", name)
