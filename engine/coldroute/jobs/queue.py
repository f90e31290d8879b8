"""A queue in which short work overtakes long work, with progress, Stop and private ids."""

import math
import os
import secrets
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from coldroute.jobs.failures import describe_failure
from coldroute.jobs.memory import held_bytes
from coldroute.model.errors import ColdRouteError

Status = Literal["waiting", "running", "paused", "done", "failed", "cancelled"]

MOST_OPEN_PER_OWNER = 4
MOST_KEPT_BYTES = 512 * 1024**2

# Jobs are ranked by length in steps of this ratio, so that only a much shorter one interrupts.
_RANK_RATIO = 4
_SHORTEST_S = 1.0
_NICENESS = 10
# After a pause a long job rests, which leaves the cores to the page that shows the short one's end.
_REST_SHARE, _LONGEST_REST_S = 0.01, 2.0


@dataclass(eq=False)
class Job:
    """One piece of work. It calls `report` and `should_stop`; pages read the rest.

    Knowing the id is the only right needed to see a job, so it cannot be guessed.
    """

    owner: str
    request: Any = None  # whatever a page needs to pick the job up again after a reload
    expected_s: float = 0.0
    id: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    status: Status = "waiting"
    progress: Any = None
    value: Any = None
    error: str = ""
    stop_asked: bool = False
    give_way: Callable[["Job"], None] = field(default=lambda _: None, repr=False)

    @property
    def finished(self) -> bool:
        return self.status in ("done", "failed", "cancelled")

    def report(self, progress: Any) -> None:
        self.progress = progress

    def should_stop(self) -> bool:
        """Waits here while a much shorter job runs, so call it often."""
        self.give_way(self)
        return self.stop_asked


@dataclass(eq=False)
class _Ticket:
    job: Job
    work: Callable[[Job], Any]
    turn: int
    ran_s: float = 0.0
    running_since: float = 0.0

    @property
    def worked_s(self) -> float:
        running = self.job.status == "running"
        return self.ran_s + (time.monotonic() - self.running_since if running else 0.0)

    @property
    def order(self) -> tuple[int, bool, int]:
        """Shortest first, by what a job has taken if that is more than it said; then by turns."""
        length_s = max(self.job.expected_s, self.worked_s, _SHORTEST_S)
        rank = math.ceil(math.log(length_s / _SHORTEST_S, _RANK_RATIO))
        return rank, self.job.status == "waiting", self.turn


@dataclass(frozen=True)
class _Kept:
    job: Job
    finished_at: float
    size_bytes: int


class JobQueue:
    """Runs one job at a time, since each uses every core. Owners of alike jobs take turns.

    Finished jobs are kept for at most `keep_seconds`, within `most_bytes` in all.
    """

    def __init__(self, most_bytes: int = MOST_KEPT_BYTES, keep_seconds: float = 8 * 3600) -> None:
        self._most_bytes = most_bytes
        self._keep_seconds = keep_seconds
        self._changed = threading.Condition()
        self._open: dict[str, _Ticket] = {}
        self._kept: dict[str, _Kept] = {}

    def submit(
        self,
        work: Callable[[Job], Any],
        *,
        owner: str,
        request: Any = None,
        expected_s: float = 0.0,
    ) -> Job:
        """Queue `work`, which is handed its job. What it returns becomes the job's `value`."""
        job = Job(owner, request, expected_s, give_way=self._give_way)
        with self._changed:
            tickets = self._open.values()
            own_turns = [t.turn for t in tickets if t.job.owner == owner and not t.job.stop_asked]
            if len(own_turns) >= MOST_OPEN_PER_OWNER:
                raise ColdRouteError(
                    f"You already have {len(own_turns)} jobs running or waiting. "
                    "Stop one, or wait for it to finish."
                )
            # Newcomers join the next turn: joining this one, they could hold others back for ever.
            now = max((t.turn for t in tickets if t.job.status != "waiting"), default=0)
            self._open[job.id] = _Ticket(job, work, max(own_turns, default=now) + 1)
            self._hand_over()
        return job

    def get(self, job_id: str | None) -> Job | None:
        with self._changed:
            self._prune()
            entry = self._open.get(job_id or "") or self._kept.get(job_id or "")
            return entry.job if entry else None

    def open_jobs(self) -> list[Job]:
        """Those that have not finished."""
        with self._changed:
            return [ticket.job for ticket in self._open.values()]

    def place(self, job: Job) -> int:
        """How many jobs are ahead of this one; 0 while it runs."""
        return len(self._ahead_of(job))

    def wait_seconds(self, job: Job) -> float:
        """What the jobs ahead of this one are expected to take yet."""
        return sum(max(0.0, t.job.expected_s - t.worked_s) for t in self._ahead_of(job))

    def stop(self, job: Job) -> None:
        """Ask a started job to end with what it has, or take a waiting one off the queue."""
        with self._changed:
            job.stop_asked = True
            if job.status == "waiting":
                self._finish(job, "cancelled", 0)
            elif job.status == "paused":  # it only has to wind up, so it need not wait its turn
                self._resume(self._open[job.id])
            self._changed.notify_all()

    def _ahead_of(self, job: Job) -> list[_Ticket]:
        with self._changed:
            if job.status not in ("waiting", "paused"):
                return []
            line = sorted(self._open.values(), key=lambda ticket: ticket.order)
            return line[: line.index(self._open[job.id])]

    def _first(self) -> _Ticket | None:
        line = (ticket for ticket in self._open.values() if not ticket.job.stop_asked)
        return min(line, key=lambda ticket: ticket.order, default=None)

    def _hand_over(self) -> None:
        """Let the first in line run. One that it overtakes pauses when it next asks to stop."""
        first = self._first()
        if first is None or first.job.status == "running":
            return
        if first.job.status == "waiting":
            threading.Thread(target=self._run, args=(first,), name="job", daemon=True).start()
        self._resume(first)

    def _resume(self, ticket: _Ticket) -> None:
        ticket.running_since, ticket.job.status = time.monotonic(), "running"
        self._changed.notify_all()

    def _give_way(self, job: Job) -> None:
        with self._changed:
            own = self._open.get(job.id)
            rest_s = min(_LONGEST_REST_S, _REST_SHARE * job.expected_s)
            while own and not job.stop_asked and self._first() is not own:
                own.ran_s, job.status = own.worked_s, "paused"
                self._hand_over()
                self._changed.wait_for(lambda: job.status != "paused")
                self._changed.wait_for(lambda: job.stop_asked, rest_s)

    def _run(self, ticket: _Ticket) -> None:
        _yield_to_pages()
        job = ticket.job
        status: Status = "failed"
        size_bytes = 0
        try:
            job.value = ticket.work(job)
            size_bytes = held_bytes((job.value, job.request, job.progress))
            status = "done"
        except BaseException as error:  # whatever went wrong, the next job must get its turn
            job.error = describe_failure(error)
        with self._changed:
            self._finish(job, status, size_bytes)
            self._hand_over()

    def _finish(self, job: Job, status: Status, size_bytes: int) -> None:
        job.status = status
        del self._open[job.id]
        self._kept[job.id] = _Kept(job, time.monotonic(), size_bytes)
        self._prune()

    def _prune(self) -> None:
        """Whoever holds most loses their oldest job, so one user never pushes out the others."""
        oldest_allowed = time.monotonic() - self._keep_seconds
        held: Counter[str] = Counter()
        for kept in list(self._kept.values()):
            if kept.finished_at < oldest_allowed:
                del self._kept[kept.job.id]
            else:
                held[kept.job.owner] += kept.size_bytes
        # The newest stays whatever its size, since it has not been collected yet.
        while held.total() > self._most_bytes and (older := list(self._kept.values())[:-1]):
            dropped = max(older, key=lambda kept: held[kept.job.owner])
            held[dropped.job.owner] -= self._kept.pop(dropped.job.id).size_bytes


def _yield_to_pages() -> None:
    """Linux gives each thread a priority, which the threads that it starts inherit."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)
