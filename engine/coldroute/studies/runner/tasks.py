"""Running the tasks that a journal still lacks, and writing each one as it ends."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass
from typing import Any

from coldroute.studies.runner.cluster import ClusterExecutor
from coldroute.studies.runner.executor import Executor, LocalExecutor, StudyTask
from coldroute.studies.runner.journal import Journal

_STOP_CHECK_S = 0.2


@dataclass(frozen=True)
class Tally:
    """How far a run is. `resumed` of the `done` tasks were in the journal at the start."""

    done: int
    total: int
    resumed: int
    seconds_left: float | None = None  # None until the run has a pace


def open_executor(
    shared: Any, scheduler: str | None = None, *, cores: int | None = None, slots: int | None = None
) -> Executor:
    """The Dask cluster at `scheduler`, or else `slots` tasks at once on `cores` local cores."""
    return ClusterExecutor(shared, scheduler) if scheduler else LocalExecutor(shared, cores, slots)


def run_tasks(
    tasks: Sequence[StudyTask],
    journal: Journal,
    start_executor: Callable[[], Executor],
    *,
    on_progress: Callable[[Tally], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
    keep_open: bool = False,
) -> Tally:
    """Run tasks in the order given, each once those that it comes after have ended.

    A task sees only what it names in `after`, so neither the number of workers nor an
    interruption changes any output. Tasks that a stop cuts short are dropped.
    With `keep_open`, closing the executor is left to the caller.
    """
    done = {task.key for task in tasks if journal.has(task.key)}
    waiting = [task for task in tasks if task.key not in done]
    tally = Tally(len(done), len(tasks), len(done))
    on_progress(tally)
    if not waiting:
        return tally
    started_at, running = time.monotonic(), 0
    executor = start_executor()
    with nullcontext() if keep_open else closing(executor):
        while waiting or running:
            with executor.held():  # `should_stop` is where a job gives way to a shorter one
                if should_stop():
                    break
            ready = [task for task in waiting if done.issuperset(task.after)]
            if not ready and not running:
                raise ValueError(f"{waiting[0].key} comes after a task that can never run")
            for task in ready[: max(0, executor.slots - running)]:
                executor.start(task, [journal.read(key) for key in task.after])
                waiting.remove(task)
                running += 1
            if ended := executor.finished(_STOP_CHECK_S):
                journal.write(*ended)
                done.add(ended[0])
                running -= 1
                each_s = (time.monotonic() - started_at) / (len(done) - tally.resumed)
                left_s = each_s * (len(tasks) - len(done))
                tally = Tally(len(done), len(tasks), tally.resumed, left_s)
                on_progress(tally)
    return tally
