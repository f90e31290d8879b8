"""The shared queue: turns, places, Stop, faults and what is kept."""

import threading
import time

import pytest

from coldroute.jobs import MOST_OPEN_PER_OWNER, JobQueue
from coldroute.model.errors import ColdRouteError


def finish(*jobs):
    for _ in range(6000):
        if all(job.finished for job in jobs):
            return
        time.sleep(0.01)
    raise AssertionError("the jobs never finished")


@pytest.fixture
def gate():
    event = threading.Event()
    yield event
    event.set()


def test_owners_take_turns_and_see_their_place(gate):
    queue, ran = JobQueue(), []

    def submit(owner):
        return queue.submit(lambda job: gate.wait() and ran.append(job.owner), owner=owner)

    jobs = [submit(owner) for owner in "aaabbc"]
    assert [queue.place(job) for job in jobs] == [0, 1, 4, 2, 5, 3]
    gate.set()
    finish(*jobs)
    assert "".join(ran) == "aabcab"


def test_one_owner_cannot_fill_the_queue(gate):
    queue = JobQueue()
    for _ in range(MOST_OPEN_PER_OWNER):
        queue.submit(lambda _: gate.wait(), owner="a")
    with pytest.raises(ColdRouteError, match="Stop one"):
        queue.submit(lambda _: None, owner="a")
    assert queue.submit(lambda _: None, owner="b").status == "waiting"


def test_stop_keeps_a_running_jobs_value_and_drops_a_waiting_job():
    def until_stopped(job):
        while not job.should_stop():
            time.sleep(0.005)
        return "so far"

    queue = JobQueue()
    running, waiting, last = (queue.submit(until_stopped, owner=owner) for owner in "abc")
    queue.stop(waiting)
    assert queue.place(last) == 1
    queue.stop(last)
    queue.stop(running)
    finish(running)
    assert (running.status, running.value) == ("done", "so far")
    assert (waiting.status, waiting.value) == ("cancelled", None)


@pytest.mark.parametrize(
    ("error", "told"),
    [
        (ColdRouteError("Add a truck."), "Add a truck."),
        (MemoryError(), "ran out of memory"),
        (KeyError("internal"), "a fault of its own"),
        (SystemExit(), "a fault of its own"),
    ],
)
def test_a_failed_job_says_why_and_the_next_one_runs(error, told):
    def fail(_):
        raise error

    queue = JobQueue()
    failed, following = queue.submit(fail, owner="a"), queue.submit(lambda _: 1, owner="b")
    finish(failed, following)
    assert failed.status == "failed" and told in failed.error and "internal" not in failed.error
    assert following.value == 1


def test_ids_are_long_and_only_the_newest_finished_jobs_are_kept():
    queue = JobQueue(most_kept=5)
    jobs = [queue.submit(lambda _: None, owner=str(n)) for n in range(200)]
    finish(*jobs)
    assert len({job.id[:8] for job in jobs}) == 200 and all(len(job.id) == 32 for job in jobs)
    assert [job for job in jobs if queue.get(job.id)] == jobs[-5:]
    assert queue.get(jobs[-1].id[:-1]) is None and queue.get(None) is None


def test_finished_jobs_expire():
    queue = JobQueue(keep_seconds=-1)
    job = queue.submit(lambda _: None, owner="a")
    finish(job)
    assert queue.get(job.id) is None


def test_an_owners_old_jobs_go_without_touching_those_of_others():
    queue = JobQueue()
    old, other, new = (queue.submit(lambda _: None, owner=owner) for owner in "aba")
    finish(old, other, new)
    queue.forget_finished("a", but=new)
    assert [queue.get(job.id) for job in (old, other, new)] == [None, other, new]
