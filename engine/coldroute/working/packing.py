"""A history on disk: one small file for its structure, and one for each large part.

A large part (customers, a matrix, a front, an uploaded sheet) is written once, however many steps
share it, so saving after a click costs little even for the largest day. The files are pickles that
may name only data classes, each rebuilt from its fields by name: a field that a later version adds
takes its default.
"""

import dataclasses
import enum
import io
import pickle
import secrets
from collections.abc import Hashable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from coldroute.inputs.files.grids import Grid
from coldroute.model.plan import Plan
from coldroute.model.sites import Customer
from coldroute.storage.files import replace_file
from coldroute.working.history import History

STRUCTURE = "history.pickle"

_PART_SUFFIX = ".piece"
_LARGE_BYTES = 4096
_PLAIN_TYPES = {
    "builtins": {"set", "frozenset", "bytearray"},
    "datetime": {"date", "time", "datetime", "timedelta", "timezone"},
    "numpy": {"dtype", "ndarray"},
    "numpy._core.multiarray": {"_reconstruct", "scalar"},
    "numpy._core.numeric": {"_frombuffer"},
    __name__: {"_rebuild"},
}


class Packer:
    """Reads and writes one folder, and remembers which parts are in it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # Holding each part keeps its identity from passing to another object.
        self._written: dict[Hashable, tuple[str, object]] = {}

    def write(self, history: History) -> None:
        present = {path.name for path in self.folder.glob(f"*{_PART_SUFFIX}")}
        needed: dict[Hashable, tuple[str, object]] = {}
        names: dict[int, str] = {}

        def name_of(part: object) -> str:
            if id(part) not in names:
                identity = _identity(part)
                name, _ = needed.get(identity) or self._written.get(identity, ("", None))
                if name not in present:
                    name = secrets.token_hex(8) + _PART_SUFFIX
                    replace_file(self.folder / name, _dumps(part))
                    present.add(name)
                needed[identity], names[id(part)] = (name, part), name
            return names[id(part)]

        replace_file(self.folder / STRUCTURE, _dumps(history, name_of))
        self._written = needed
        for name in present - set(names.values()):
            (self.folder / name).unlink(missing_ok=True)

    def read(self) -> History:
        parts: dict[str, object] = {}

        def part_named(name: str) -> object:
            if name not in parts:
                part = parts[name] = _load(self.folder / Path(name).name)
                self._written[_identity(part)] = name, part
            return parts[name]

        history = _load(self.folder / STRUCTURE, part_named)
        if not isinstance(history, History):
            raise pickle.UnpicklingError("The file holds no history.")
        return history


def _is_large(value: object) -> bool:
    if type(value) is tuple:
        return bool(value) and isinstance(value[0], Customer | Plan)
    if isinstance(value, bytes):
        return len(value) > _LARGE_BYTES
    return isinstance(value, np.ndarray | Grid)


def _identity(part: object) -> Hashable:
    """A checked copy of a record has a new tuple of the same items."""
    return tuple(map(id, part)) if isinstance(part, tuple) else id(part)


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return tuple(field.name for field in fields if field.init)


def _rebuild(kind: Any, values: dict[str, Any]) -> object:
    if issubclass(kind, BaseModel):
        return kind.model_construct(**values)
    return kind(**values)


def _dumps(value: object, name_of: Any = None) -> bytes:
    class Pickler(pickle.Pickler):
        def reducer_override(self, item: Any) -> Any:
            if isinstance(item, BaseModel):
                return _rebuild, (type(item), {name: _copied(held) for name, held in item})
            if names := _field_names(item.__class__):
                return _rebuild, (type(item), {name: getattr(item, name) for name in names})
            return NotImplemented

    class SplittingPickler(Pickler):
        def persistent_id(self, item: object) -> str | None:
            return name_of(item) if _is_large(item) else None

    copies: dict[int, dict] = {}

    def _copied(held: object) -> object:
        """A page may add to a result's road lines while this is written."""
        if type(held) is not dict:
            return held
        return copies[id(held)] if id(held) in copies else copies.setdefault(id(held), held.copy())

    buffer = io.BytesIO()
    (SplittingPickler if name_of else Pickler)(buffer, protocol=5).dump(value)
    return buffer.getvalue()


def _load(path: Path, part_named: Any = None) -> object:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, name: str) -> object:
            return part_named(name)

        def find_class(self, module: str, name: str) -> Any:
            if name in _PLAIN_TYPES.get(module, ()):
                return super().find_class(module, name)
            if module.startswith("coldroute.") and _is_data(
                found := super().find_class(module, name)
            ):
                return found
            raise pickle.UnpicklingError(f"{module}.{name} is not data.")

    with path.open("rb") as file:
        return Unpickler(file).load()


def _is_data(kind: object) -> bool:
    return (
        isinstance(kind, type)
        and kind.__module__.startswith("coldroute.")
        and (dataclasses.is_dataclass(kind) or issubclass(kind, BaseModel | enum.Enum | tuple))
    )
