"""Background work that outlives a page. The whole server shares one queue, `JOBS`."""

from coldroute.jobs.failures import describe_failure
from coldroute.jobs.queue import Job, JobQueue

__all__ = ["JOBS", "Job", "describe_failure"]

JOBS = JobQueue()
