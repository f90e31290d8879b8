"""Every user's working state, by its secret key: the recent ones in memory, and all on disk."""

import hashlib
import logging
import secrets
import shutil
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from coldroute.working.history import History
from coldroute.working.packing import STRUCTURE, Packer
from coldroute.working.sizes import held_bytes

KEEP_DAYS = 14

_SAVE_AFTER_S = 1.0  # so that a move and its answer are written once, after the page is drawn
_PRUNE_EVERY_S = 30.0

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Bounds:
    """Past these, the states that were used longest ago leave memory, or the disk."""

    in_memory: int = 24
    memory_bytes: int = 1024**3
    on_disk: int = 1000
    disk_bytes: int = 4 * 1024**3
    keep_seconds: float = KEEP_DAYS * 24 * 3600


@dataclass
class _Held:
    history: History
    packer: Packer
    saved: History | None = None
    problem: str = ""
    timer: threading.Timer | None = None
    writing: threading.Lock = field(default_factory=threading.Lock)


def new_key() -> str:
    return secrets.token_urlsafe(18)


class WorkStore:
    """Knowing a key is the only right needed to read and change its state."""

    def __init__(self, folder: Path, bounds: Bounds | None = None) -> None:
        self._folder, self._bounds = folder, bounds or Bounds()
        self._lock = threading.RLock()
        self._held: OrderedDict[str, _Held] = OrderedDict()  # the least recently used first
        self._pruned_at = -_PRUNE_EVERY_S

    def get(self, key: str) -> History | None:
        """None if the key is unknown, or its state has expired or cannot be read."""
        held = self._find(key)
        return held.history if held else None

    def change(
        self, key: str, change: Callable[[History], History], start: History | None = None
    ) -> History | None:
        """Apply `change` to the latest state, or to `start` if the key has none."""
        found = self._find(key)
        with self._lock:
            held = self._held.get(key) or found
            if held is None and start is not None:
                held = _Held(start, Packer(self._place(key)))
            if held is None:
                return None
            self._held[key] = held
            held.history = change(held.history)
            if held.history is not held.saved and held.timer is None:
                # Not a daemon, so that a server that is shutting down still writes it.
                held.timer = threading.Timer(_SAVE_AFTER_S, self._save, (held,))
                held.timer.daemon = False
                held.timer.start()
            return held.history

    def problem(self, key: str) -> str:
        """Why the state could not be written the last time, if it could not."""
        held = self._held.get(key)
        return held.problem if held else ""

    def flush(self) -> None:
        """Write whatever is waiting to be written."""
        with self._lock:
            waiting = list(self._held.values())
        for held in waiting:
            self._save(held)

    def _place(self, key: str) -> Path:
        """A hash, so that no key leads out of the folder and a listing gives none away."""
        return self._folder / hashlib.sha256(key.encode(errors="replace")).hexdigest()[:32]

    def _find(self, key: str) -> _Held | None:
        place = self._place(key)
        with self._lock:
            held = self._held.get(key)
        if self._has_expired(place):
            with self._lock:
                self._held.pop(key, None)
            shutil.rmtree(place, ignore_errors=True)
            return None
        if held is None and (held := self._read(place)) is None:
            return None
        with suppress(OSError):
            if (place / STRUCTURE).exists():
                (place / STRUCTURE).touch()
        with self._lock:
            is_new = key not in self._held
            held = self._held.setdefault(key, held)
            self._held.move_to_end(key)
            if is_new:
                self._trim_memory()
        return held

    def _has_expired(self, place: Path) -> bool:
        try:
            return time.time() - (place / STRUCTURE).stat().st_mtime > self._bounds.keep_seconds
        except OSError:
            return False

    def _read(self, place: Path) -> _Held | None:
        packer = Packer(place)
        try:
            history = packer.read()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except Exception as error:  # damaged, or from a version whose classes were different
            _log.warning("A kept working state cannot be read: %r", error)
            return None
        return _Held(history, packer, saved=history)

    def _save(self, held: _Held) -> None:
        with held.writing:
            with self._lock:
                history, held.timer = held.history, None
            if history is held.saved:
                return
            try:
                self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                held.packer.write(history)
                held.saved, held.problem = history, ""
            except OSError as error:
                held.problem = error.strerror or str(error)
        with self._lock:
            self._trim_memory()
        if time.monotonic() - self._pruned_at >= _PRUNE_EVERY_S:
            self.prune_disk()

    def _trim_memory(self) -> None:
        sizes = {key: held_bytes(held.history.states) for key, held in self._held.items()}
        bounds = self._bounds
        for key, held in list(self._held.items())[:-1]:
            if len(sizes) <= bounds.in_memory and sum(sizes.values()) <= bounds.memory_bytes:
                break
            if held.history is held.saved or held.problem:  # an open tab has a copy of its own
                del self._held[key], sizes[key]

    def prune_disk(self) -> None:
        """Delete the states that have expired, and the oldest of those past the bounds."""
        self._pruned_at = time.monotonic()
        found = []
        for place in self._folder.glob("*"):
            with suppress(OSError, ValueError):  # being written or deleted by another thread
                stats = [path.stat() for path in place.iterdir()]
                used_at = max(stat.st_mtime for stat in stats)
                found.append((used_at, sum(stat.st_size for stat in stats), place))
        bounds, total_bytes = self._bounds, 0
        for rank, (used_at, size, place) in enumerate(sorted(found, reverse=True)):
            total_bytes += size
            too_many = rank >= bounds.on_disk or (rank and total_bytes > bounds.disk_bytes)
            if too_many or time.time() - used_at > bounds.keep_seconds:
                shutil.rmtree(place, ignore_errors=True)
