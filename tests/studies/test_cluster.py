"""Studies on a real Dask cluster on the loopback address."""

import math
import signal
import socket
import sys

import pytest

import coldroute
from coldroute.model.errors import InputError
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.studies.runner.cluster import ClusterError
from coldroute.studies.runner.executor import StudyTask
from coldroute.studies.runner.tasks import open_executor, run_tasks
from coldroute.studies.sweep.design import Axis, Sweep
from coldroute.studies.sweep.run import run_sweep
from tests.fleet_case.periods import with_peak
from tests.studies.clusters import Cluster, wait_until
from tests.studies.made_up import day
from tests.studies.toys import diamond, hang_once, journal_in, refuse, word


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """A cluster is slow to start and to answer on a busy machine."""
    monkeypatch.setenv("COLDROUTE_CLUSTER_WAIT_S", "120")


@pytest.fixture
def empty_cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    cluster.close()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    cluster.add_worker()
    cluster.add_worker()
    yield cluster
    cluster.close()


def on(cluster):
    return lambda: open_executor(b"-", cluster.address)


def after_the_wait(cluster):
    """A shorter wait would also limit connecting, so this one is taken to be over already."""
    executor = on(cluster)()
    executor._staffed_at = -math.inf
    return executor


def test_a_cluster_finds_the_same_plans_as_local_cores(cluster, tmp_path):
    axes = [Axis.from_text("ev-share=0,0.5,1"), Axis.from_text("tolerance-min=20,60")]
    sweep = Sweep.of(day(), Controls(), axes, Settings(generations=1))
    here = run_sweep(sweep, tmp_path / "here", cores=2)
    there = run_sweep(sweep, tmp_path / "there", scheduler=cluster.address)
    assert there.complete
    assert [there.result(p).plans for p in there.points] == [
        here.result(p).plans for p in here.points
    ]


def test_a_cluster_makes_the_same_fleet_case_as_local_cores(cluster, monkeypatch):
    here = coldroute.invest(with_peak(), generations=1, threads=1)
    monkeypatch.setattr("coldroute.search.run.find_plans", None)  # only the workers can search
    there = coldroute.invest(with_peak(), generations=1, scheduler=cluster.address)
    assert there.options and not there.run.stopped_early
    assert there.replace(run=here.run) == here


def test_a_tasks_own_error_comes_back_as_it_is(cluster, tmp_path):
    with pytest.raises(InputError, match="cannot be done"):
        run_tasks([StudyTask("e", refuse)], journal_in(tmp_path), on(cluster))


def test_a_worker_killed_midway_loses_nothing(cluster, tmp_path):
    journal, marker = journal_in(tmp_path), tmp_path / "pid"
    killed = []

    def kill_the_busy_worker():
        if not killed and marker.exists() and marker.read_text():
            killed.extend(p for p in cluster.processes if p.pid == int(marker.read_text()))
            killed[0].kill()
        return False

    tasks = [*diamond(), StudyTask("h", hang_once, (str(marker),), after=("d",))]
    run_tasks(tasks, journal, on(cluster), should_stop=kill_the_busy_worker)
    assert killed
    assert word(journal, "h") == b"-a-b-a-c-d-h"


def test_no_workers_is_an_error_and_not_a_hang(empty_cluster, tmp_path):
    with pytest.raises(ClusterError, match=r"no workers for 120 s\. Start one with: dask worker"):
        run_tasks(diamond(), journal_in(tmp_path / "study"), lambda: after_the_wait(empty_cluster))


@pytest.mark.parametrize("fate", ["SIGKILL", *(["SIGSTOP"] if sys.platform != "win32" else [])])
def test_a_dead_or_silent_scheduler_is_an_error_and_not_a_hang(empty_cluster, fate):
    executor = on(empty_cluster)()
    executor._patience_s, executor._staffed_at = 2, math.inf  # only silence can end the wait
    executor.start(diamond()[0], [])
    empty_cluster.scheduler.send_signal(getattr(signal, fate, signal.SIGTERM))
    with pytest.raises(ClusterError, match=r"stopped answering.*is kept"):
        executor.finished(timeout_s=600)
    executor.close()


def test_an_address_where_nothing_listens_is_an_error(monkeypatch):
    monkeypatch.setenv("COLDROUTE_CLUSTER_WAIT_S", "0.3")
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(ClusterError, match="No Dask scheduler answers"):
            open_executor(b"", f"tcp://127.0.0.1:{reserved.getsockname()[1]}")


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ClusterError, match=r"coldroute\[cluster\]"):
        open_executor(b"", "tcp://127.0.0.1:1")


def test_a_worker_paused_for_memory_does_not_count(empty_cluster, tmp_path):
    from distributed import Client

    empty_cluster.add_worker("--memory-limit", "10MB")
    with Client(empty_cluster.address, timeout=120, set_as_default=False) as client:
        workers = lambda: client.scheduler_info()["workers"].values()  # noqa: E731
        wait_until(lambda: [worker["status"] for worker in workers()] == ["paused"])
    with pytest.raises(ClusterError, match="paused for lack of memory"):
        run_tasks(diamond(), journal_in(tmp_path / "study"), lambda: after_the_wait(empty_cluster))
