"""Background work that outlives a page: a fair queue with progress, Stop and private ids."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from coldroute.model.errors import ColdRouteError

Status = Literal["waiting", "running", "done", "failed", "cancelled"]

MOST_OPEN_PER_OWNER = 3

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    """One piece of work. It calls `report` and `should_stop`; pages read the rest.

    Knowing the id is the only right needed to see a job, so it cannot be guessed.
    """

    owner: str
    request: Any = None  # whatever a page needs to pick the job up again after a reload
    id: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    status: Status = "waiting"
    progress: Any = None
    value: Any = None
    error: str = ""
    stop_asked: bool = False

    @property
    def finished(self) -> bool:
        return self.status not in ("waiting", "running")

    def report(self, progress: Any) -> None:
        self.progress = progress

    def should_stop(self) -> bool:
        return self.stop_asked


@dataclass(frozen=True)
class _Ticket:
    job: Job
    work: Callable[[Job], Any]
    turn: int


class JobQueue:
    """Runs one job at a time, since each uses every core. Owners take turns.

    Only the newest `most_kept` finished jobs are kept, for at most `keep_seconds`.
    """

    def __init__(self, most_kept: int = 24, keep_seconds: float = 8 * 3600) -> None:
        self._most_kept = most_kept
        self._keep_seconds = keep_seconds
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}
        self._waiting: list[_Ticket] = []
        self._running: _Ticket | None = None
        self._finished_at: dict[str, float] = {}

    def submit(self, work: Callable[[Job], Any], *, owner: str, request: Any = None) -> Job:
        """Queue `work`, which is handed its job. What it returns becomes the job's `value`."""
        job = Job(owner, request)
        with self._lock:
            own_turns = [ticket.turn for ticket in self._open() if ticket.job.owner == owner]
            if len(own_turns) >= MOST_OPEN_PER_OWNER:
                raise ColdRouteError(
                    f"You already have {len(own_turns)} jobs running or waiting. "
                    "Stop one, or wait for it to finish."
                )
            # Newcomers join the next turn: joining this one, they could hold others back for ever.
            turn = max(own_turns, default=self._running.turn if self._running else 0) + 1
            self._jobs[job.id] = job
            self._waiting.append(_Ticket(job, work, turn))
            self._waiting.sort(key=lambda ticket: ticket.turn)
            self._start_next()
        return job

    def get(self, job_id: str | None) -> Job | None:
        with self._lock:
            self._prune()
            return self._jobs.get(job_id or "")

    def place(self, job: Job) -> int:
        """How many jobs are ahead of this one; 0 once it has started."""
        with self._lock:
            return next((n for n, ticket in enumerate(self._open()) if ticket.job is job), 0)

    def stop(self, job: Job) -> None:
        """Ask a running job to end with what it has, or take a waiting one off the queue."""
        with self._lock:
            job.stop_asked = True
            if job.status == "waiting":
                self._waiting = [ticket for ticket in self._waiting if ticket.job is not job]
                self._finish(job, "cancelled")

    def forget_finished(self, owner: str, *, but: Job) -> None:
        """Let go of an owner's older jobs, so that a busy user never pushes out those of others."""
        with self._lock:
            for job_id in list(self._finished_at):
                if self._jobs[job_id].owner == owner and job_id != but.id:
                    del self._finished_at[job_id], self._jobs[job_id]

    def _open(self) -> list[_Ticket]:
        return [self._running, *self._waiting] if self._running else self._waiting

    def _start_next(self) -> None:
        if self._running is None and self._waiting:
            ticket = self._running = self._waiting.pop(0)
            ticket.job.status = "running"
            threading.Thread(target=self._run, args=(ticket,), name="job", daemon=True).start()

    def _run(self, ticket: _Ticket) -> None:
        job = ticket.job
        status: Status = "failed"
        try:
            job.value = ticket.work(job)
            status = "done"
        except BaseException as error:  # whatever went wrong, the next job must get its turn
            job.error = describe_failure(error)
        with self._lock:
            self._finish(job, status)
            self._running = None
            self._start_next()

    def _finish(self, job: Job, status: Status) -> None:
        job.status = status
        self._finished_at[job.id] = time.monotonic()
        self._prune()

    def _prune(self) -> None:
        oldest_allowed = time.monotonic() - self._keep_seconds
        for job_id, finished_at in list(self._finished_at.items()):
            if finished_at < oldest_allowed or len(self._finished_at) > self._most_kept:
                del self._finished_at[job_id], self._jobs[job_id]


def describe_failure(error: BaseException) -> str:
    """What to tell the user. A fault that they cannot put right goes to the log in full."""
    if isinstance(error, ColdRouteError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, or plan fewer customers."
    reference = secrets.token_hex(4)
    _log.error("Fault %s", reference, exc_info=error)
    return (
        "ColdRoute ran into a fault of its own. Your data and earlier plans are unchanged. "
        f"Try again; if it recurs, the server's log has the details under {reference}."
    )


# Two queues, so that a study of many minutes never holds up a solve of a few seconds.
SOLVES = JobQueue()
STUDIES = JobQueue(most_kept=8)
