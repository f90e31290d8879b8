"""Words for a job that is not running yet, or has given way to a shorter one."""

from coldroute.jobs import JOBS, Job
from coldroute.report import text
from coldroute.report.studies.labels import time_text


def waiting_text(job: Job) -> str:
    """The job's place and wait. It tells nothing else about the jobs ahead."""
    ahead = JOBS.place(job)
    if not ahead:
        return "Starting…"
    wait_s = JOBS.wait_seconds(job)
    about = f", about {time_text(wait_s)}" if wait_s >= 1 else ""
    state = "Paused for shorter work" if job.status == "paused" else "Waiting for your turn"
    return f"{state}: {text.count(ahead, 'job')} ahead of yours{about}."
