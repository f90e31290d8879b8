"""The executor for a Dask cluster.

Dask reruns the tasks of a worker that dies, but waits for ever when no worker is left or the
scheduler falls silent. So every call here has a time limit, and the cluster is checked as it runs.
"""

import logging
import math
import os
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from importlib.metadata import version
from typing import Any

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.studies.runner.executor import Context, StudyTask

_DEFAULT_PATIENCE_S = 20.0
_CHECK_EVERY_S = 1.0
_POLL_S = 0.05
_KEPT = "What has finished is kept, and the study resumes from there."


class ClusterError(ColdRouteError):
    """The cluster cannot be reached or cannot do the work."""


class ClusterExecutor:
    """One task on each worker thread."""

    def __init__(self, shared: Any, address: str) -> None:
        self._address = address
        self._patience_s = _patience_s()
        self._client = _connect(address, self._patience_s)
        self._keys: dict[Any, str] = {}
        self._fit_workers: set[str] = set()
        self._checked_at = -math.inf
        self._staffed_at = time.monotonic()
        self.slots = 0
        try:
            with self._explained():
                self._check()
                # Scattered data dies with its worker; the scheduler can run a task again.
                self._shared = self._submit(_unchanged, shared)
        except BaseException:
            self.close()
            raise

    def start(self, task: StudyTask, earlier: Sequence[bytes]) -> None:
        with self._explained():
            self._keys[self._submit(_run, task, self._shared, earlier)] = task.key

    def finished(self, timeout_s: float) -> tuple[str, bytes] | None:
        deadline = time.monotonic() + timeout_s
        with self._explained():
            while True:
                ended = [future for future in self._keys if future.done()]
                for future in sorted(ended, key=lambda future: future.status != "finished"):
                    # A timeout means that its worker died just now, and it is being run again.
                    with suppress(TimeoutError):
                        output = future.result(timeout=self._patience_s)
                        return self._keys.pop(future), output
                    break
                self._check()
                if time.monotonic() >= deadline:
                    return None
                time.sleep(_POLL_S)

    def held(self) -> AbstractContextManager[object]:
        return nullcontext()

    def close(self) -> None:
        self._keys.clear()
        with suppress(OSError, CancelledError):
            self._client.close(timeout=2)

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # a road matrix, sent once
            return self._client.submit(function, *arguments, pure=False)

    def _check(self) -> None:
        """Count the unpaused workers' threads, and raise if there have been none for too long."""
        if time.monotonic() - self._checked_at < _CHECK_EVERY_S:
            return
        if self._client.status != "running":
            raise ConnectionError
        workers = self._ask(self._client.scheduler.identity, n_workers=-1)["workers"]
        self._check_versions(sorted(set(workers) - self._fit_workers))
        self._checked_at = time.monotonic()
        self.slots = sum(w["nthreads"] for w in workers.values() if w["status"] == "running")
        if self.slots:
            self._staffed_at = self._checked_at
        elif self._checked_at - self._staffed_at > self._patience_s:
            remedy = "Start one with"
            if workers:
                remedy = "All are paused for lack of memory. Start one that has more with"
            raise ClusterError(
                f"The cluster at {self._address} has had no workers for {self._patience_s:g} s. "
                f"{remedy}: dask worker {self._address}. {_KEPT}"
            )

    def _check_versions(self, workers: list[str]) -> None:
        if not workers:
            return
        answers = self._ask(
            self._client.run, version, "coldroute", workers=workers, on_error="return"
        )
        for worker, answer in answers.items():
            if isinstance(answer, OSError):  # it has just gone
                continue
            if answer != version("coldroute"):
                found = f"ColdRoute {answer}" if isinstance(answer, str) else "no ColdRoute"
                raise ClusterError(
                    f"The worker {worker} has {found}. Install ColdRoute {version('coldroute')} "
                    f"on the scheduler and on every worker. {_KEPT}"
                )
            self._fit_workers.add(worker)

    def _ask(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        async def ask() -> Any:
            return await method(*arguments, **options)

        return self._client.sync(ask, callback_timeout=self._patience_s)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        try:
            yield
        except KilledWorker:
            raise ClusterError(
                "Several workers in a row died on the same solve, which most often means too "
                f"little memory. Give each worker more, or fewer threads. {_KEPT}"
            ) from None
        except ImportError as error:
            raise ClusterError(
                f"The cluster lacks a package ({error}). "
                f"Install ColdRoute on the scheduler and on every worker. {_KEPT}"
            ) from None
        except (OSError, CancelledError, ClosedClientError):
            raise ClusterError(
                f"The scheduler at {self._address} stopped answering. Start it again. {_KEPT}"
            ) from None


def _connect(address: str, patience_s: float) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError(
            'A cluster needs Dask, which is not installed. Run: pip install "coldroute[cluster]"'
        ) from None
    # The client logs a traceback for each failure that is reported here in plain words.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=patience_s, set_as_default=False)
    except (ValueError, TypeError):
        raise InputError(
            f"{address} is not a scheduler's address. Write it as tcp://HOST:8786."
        ) from None
    except (OSError, RuntimeError):
        raise ClusterError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or correct the address."
        ) from None


def _patience_s() -> float:
    given = os.environ.get("COLDROUTE_CLUSTER_WAIT_S") or _DEFAULT_PATIENCE_S
    with suppress(ValueError):
        if 0 < float(given) < math.inf:
            return float(given)
    raise InputError(f"COLDROUTE_CLUSTER_WAIT_S is {given}. Set it to a number of seconds above 0.")


def _unchanged(value: Any) -> Any:
    return value


def _run(task: StudyTask, shared: Any, earlier: Sequence[bytes]) -> bytes:
    return task.function(Context(shared, earlier), *task.arguments)
