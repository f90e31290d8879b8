"""The shared queue: turns, places, Stop, faults and what is kept."""

import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from coldroute.jobs.memory import held_bytes
from coldroute.jobs.queue import MOST_OPEN_PER_OWNER, JobQueue
from coldroute.model.errors import ColdRouteError
from tests.studies.clusters import wait_until


def finish(*jobs):
    wait_until(lambda: all(job.finished for job in jobs))


def until_stopped(job):
    while not job.should_stop():
        time.sleep(0.005)
    return "so far"


@pytest.fixture
def gate():
    event = threading.Event()
    yield event
    event.set()


def test_owners_take_turns_and_see_their_place(gate):
    queue, ran = JobQueue(), []

    def submit(owner):
        return queue.submit(
            lambda job: gate.wait() and ran.append(job.owner), owner=owner, expected_s=999
        )

    jobs = [submit(owner) for owner in "aaabbc"]
    assert [queue.place(job) for job in jobs] == [0, 1, 4, 2, 5, 3]
    gate.set()
    finish(*jobs)
    assert "".join(ran) == "aabcab"


def test_one_owner_cannot_fill_the_queue(gate):
    queue = JobQueue()
    for _ in range(MOST_OPEN_PER_OWNER):
        queue.submit(lambda _: gate.wait(), owner="a", expected_s=999)
    with pytest.raises(ColdRouteError, match="Stop one"):
        queue.submit(lambda _: None, owner="a")
    assert queue.submit(lambda _: None, owner="b", expected_s=999).status == "waiting"


def test_stop_keeps_a_running_jobs_value_and_drops_a_waiting_job():
    queue = JobQueue()
    running, waiting, last = (
        queue.submit(until_stopped, owner=owner, expected_s=999) for owner in "abc"
    )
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


def test_ids_are_long_and_only_a_whole_one_finds_its_job():
    queue = JobQueue()
    jobs = [queue.submit(lambda _: None, owner=str(n)) for n in range(200)]
    finish(*jobs)
    assert len({job.id[:8] for job in jobs}) == 200 and all(len(job.id) == 32 for job in jobs)
    assert queue.get(jobs[-1].id) is jobs[-1]
    assert queue.get(jobs[-1].id[:-1]) is None and queue.get(None) is None


def test_finished_jobs_expire():
    queue = JobQueue(keep_seconds=-1)
    job = queue.submit(lambda _: None, owner="a")
    finish(job)
    assert queue.get(job.id) is None


def test_whoever_holds_most_bytes_loses_their_oldest_job():
    queue, jobs = JobQueue(most_bytes=10_000), []
    for owner, size in [("a", 1000), ("b", 4000), ("b", 4000), ("b", 4000)]:
        jobs.append(queue.submit(lambda _, size=size: bytes(size), owner=owner))
        finish(jobs[-1])
    assert [queue.get(job.id) for job in jobs] == [jobs[0], None, jobs[2], jobs[3]]


def test_a_result_over_the_cap_can_still_be_collected():
    queue = JobQueue(most_bytes=10)
    job = queue.submit(lambda _: bytes(1000), owner="a")
    finish(job)
    assert queue.get(job.id) is job


def test_memory_counts_arrays_and_long_lists():
    rows = [(np.zeros(1000), f"{n:100}") for n in range(500)]
    assert held_bytes({"rows": rows}) == pytest.approx(500 * 8200, rel=0.02)


def test_a_short_job_pauses_a_long_one_which_then_goes_on(gate):
    queue = JobQueue()
    long = queue.submit(until_stopped, owner="a", expected_s=600)
    alike = queue.submit(until_stopped, owner="b", expected_s=300)
    short = queue.submit(lambda _: gate.wait(), owner="c", expected_s=200)
    wait_until(lambda: long.status == "paused")
    assert (short.status, alike.status) == ("running", "waiting")
    assert [queue.place(job) for job in (short, long, alike)] == [0, 1, 2]
    assert queue.wait_seconds(alike) == pytest.approx(800, abs=60)
    gate.set()
    wait_until(lambda: long.status == "running")
    assert alike.status == "waiting"
    for job in (alike, long):
        queue.stop(job)


def test_a_long_job_rests_after_a_pause_but_still_stops_at_once(gate, monkeypatch):
    monkeypatch.setattr("coldroute.jobs.queue._LONGEST_REST_S", 9999)
    queue, steps = JobQueue(), []

    def step_once(job):
        wait_until(lambda: len(queue.open_jobs()) == 2)
        steps.append(job.should_stop())

    long = queue.submit(step_once, owner="a", expected_s=1e6)
    short = queue.submit(lambda _: gate.wait(), owner="b")
    wait_until(lambda: long.status == "paused")
    gate.set()
    finish(short, queue.submit(lambda _: time.sleep(0.1), owner="c"))
    queue.stop(long)
    finish(long)
    assert steps == [True]


def test_a_job_that_outruns_its_estimate_gives_way(monkeypatch):
    monkeypatch.setattr("coldroute.jobs.queue._SHORTEST_S", 0.01)
    queue = JobQueue()
    endless = queue.submit(until_stopped, owner="a")
    finish(queue.submit(lambda _: None, owner="b"))
    queue.stop(endless)


def test_a_paused_job_stops_without_waiting_for_its_turn(gate):
    queue = JobQueue()
    long = queue.submit(until_stopped, owner="a", expected_s=6000)
    queue.submit(lambda _: gate.wait(), owner="b")
    wait_until(lambda: long.status == "paused")
    queue.stop(long)
    finish(long)
    assert long.value == "so far"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ranks threads by niceness")
def test_a_jobs_threads_rank_below_the_pages(monkeypatch):
    monkeypatch.undo()  # other tests run their jobs at full priority
    before = os.nice(0)
    job = JobQueue().submit(lambda _: ThreadPoolExecutor().submit(os.nice, 0).result(), owner="a")
    finish(job)
    assert (job.value, os.nice(0)) == (min(before + 10, 19), before)
