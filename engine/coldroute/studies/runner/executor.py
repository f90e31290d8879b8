"""Where a study's tasks run. The same tasks give the same bytes on every executor."""

import concurrent.futures
import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Protocol

from coldroute.search.settings import usable_cores

# A search gains little from more threads than this, so further cores take further tasks.
_THREADS_PER_TASK = 4


@dataclass(frozen=True)
class Context:
    """What a task is given. `earlier` holds the outputs of the tasks that it comes after."""

    shared: Any
    earlier: Sequence[bytes] = ()
    threads: int = 1
    should_stop: Callable[[], bool] = lambda: False


@dataclass(frozen=True)
class StudyTask:
    """``function(context, *arguments)`` returns the bytes that are kept under `key`.

    A cluster imports the function by name, so it must stand at the top level of a module.
    """

    key: str
    function: Callable[..., bytes]
    arguments: tuple[Any, ...] = ()
    after: tuple[str, ...] = ()


class Executor(Protocol):
    """Runs tasks that all read one `shared` value, which travels to each machine once."""

    @property
    def slots(self) -> int:
        """How many tasks can run at once."""

    def start(self, task: StudyTask, earlier: Sequence[bytes]) -> None: ...

    def finished(self, timeout_s: float) -> tuple[str, bytes] | None:
        """The key and output of a task that has ended, or None; raises if one has failed."""

    def held(self) -> AbstractContextManager[object]:
        """A block during which this machine's tasks wait, at their next check for a stop."""

    def close(self) -> None:
        """Abandon whatever still runs."""


class LocalExecutor:
    """Threads of this process, which is enough because the kernels release the GIL."""

    def __init__(self, shared: Any, cores: int | None = None, slots: int | None = None) -> None:
        cores = cores or usable_cores()
        self.slots = slots or local_slots(cores)
        self._shared = shared
        self._threads = max(1, cores // self.slots)
        self._closing = threading.Event()
        self._hold = threading.Lock()
        self._pool = concurrent.futures.ThreadPoolExecutor(self.slots, thread_name_prefix="study")
        self._keys: dict[concurrent.futures.Future[bytes], str] = {}

    def start(self, task: StudyTask, earlier: Sequence[bytes]) -> None:
        context = Context(self._shared, earlier, self._threads, self._should_stop)
        self._keys[self._pool.submit(task.function, context, *task.arguments)] = task.key

    def finished(self, timeout_s: float) -> tuple[str, bytes] | None:
        done, _ = concurrent.futures.wait(self._keys, timeout_s, concurrent.futures.FIRST_COMPLETED)
        # Successes first, so that a failure costs no work that had already ended.
        future = min(done, key=lambda ended: ended.exception() is not None, default=None)
        return None if future is None else (self._keys.pop(future), future.result())

    def held(self) -> AbstractContextManager[object]:
        return self._hold

    def close(self) -> None:
        self._closing.set()
        self._pool.shutdown(cancel_futures=True)

    def _should_stop(self) -> bool:
        with self._hold:
            return self._closing.is_set()


def local_slots(cores: int | None = None) -> int:
    return max(1, (cores or usable_cores()) // _THREADS_PER_TASK)
