"""Words for a job that has not started yet."""

from coldroute.jobs import Job, JobQueue
from coldroute.report import text


def waiting_text(queue: JobQueue, job: Job) -> str:
    """The job's place in the queue. It tells nothing about the jobs ahead but their number."""
    ahead = queue.place(job)
    if not ahead:
        return "Starting…"
    return f"Waiting for your turn: {text.count(ahead, 'job')} ahead of yours."
