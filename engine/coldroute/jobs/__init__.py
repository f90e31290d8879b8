"""Background work that outlives a page. The whole server shares one queue, `JOBS`."""

from coldroute.jobs.failures import describe_failure
from coldroute.jobs.memory import held_bytes
from coldroute.jobs.queue import MOST_OPEN_PER_OWNER, Job, JobQueue

__all__ = [
    "JOBS",
    "MOST_OPEN_PER_OWNER",
    "Job",
    "JobQueue",
    "describe_failure",
    "held_bytes",
]

JOBS = JobQueue()
