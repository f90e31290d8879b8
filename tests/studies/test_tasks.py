"""The mechanism under every study: order, writing as tasks end, stopping and resuming."""

import itertools
import shutil
import time
from types import SimpleNamespace

import pytest

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.studies.runner.executor import LocalExecutor, StudyTask
from coldroute.studies.runner.journal import Journal
from coldroute.studies.runner.tasks import Tally, run_tasks
from tests.studies.toys import Description, diamond, journal_in, refuse, word


def local(slots=1, shared=b"-"):
    return lambda: LocalExecutor(shared, slots=slots)


@pytest.mark.parametrize("slots", [1, 3])
def test_a_task_sees_just_what_it_comes_after_on_any_number_of_slots(tmp_path, slots):
    journal = journal_in(tmp_path)
    run_tasks(diamond(), journal, local(slots))
    assert word(journal, "d") == b"-a-b-a-c-d"


def test_a_stopped_run_keeps_what_ended_and_resumes_with_the_rest(tmp_path):
    journal = journal_in(tmp_path)
    stopped = run_tasks(diamond(), journal, local(), should_stop=lambda: journal.has("b"))
    assert (stopped.done, stopped.total) == (2, 4)
    resumed = run_tasks(diamond(), journal, local(shared=b"+"))
    assert (resumed.done, resumed.resumed) == (4, 2)
    assert word(journal, "d") == b"-a-b-a+c+d"


def test_a_finished_run_needs_no_executor(tmp_path):
    journal = journal_in(tmp_path)
    run_tasks(diamond(), journal, local())
    assert run_tasks(diamond(), journal, pytest.fail).done == 4


def test_a_damaged_output_is_made_again(tmp_path):
    journal = journal_in(tmp_path)
    run_tasks(diamond(), journal, local())
    journal.path("b").write_bytes(journal.read("b")[:20])
    assert run_tasks(diamond(), journal, local()).resumed == 3
    assert word(journal, "b") == b"-a-b"


def test_a_failure_is_raised_and_earlier_work_is_kept(tmp_path):
    journal = journal_in(tmp_path)
    with pytest.raises(InputError, match="cannot be done"):
        run_tasks([*diamond(), StudyTask("e", refuse, after=("d",))], journal, local())
    assert journal.has("d")
    assert not journal.has("e")


def test_a_task_that_waits_for_nothing_real_is_an_error_and_not_a_hang(tmp_path):
    with pytest.raises(ValueError, match="never run"):
        run_tasks([StudyTask("e", refuse, after=("gone",))], journal_in(tmp_path), local())


def test_a_folder_belongs_to_one_study(tmp_path):
    journal = journal_in(tmp_path)
    with pytest.raises(InputError, match="differs in: size"):
        journal.claim(Description(size=2))
    with pytest.raises(InputError, match="differs in: kind"):
        journal.claim(Description(kind="other"))
    assert journal.description()["size"] == 1


def test_other_results_are_never_overwritten(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(InputError, match="would overwrite"):
        Journal(tmp_path).claim(Description())


def test_a_study_deleted_while_it_runs_does_not_come_back_in_part(tmp_path):
    journal = journal_in(tmp_path / "study")
    shutil.rmtree(journal.folder)
    with pytest.raises(ColdRouteError, match="renamed or deleted"):
        run_tasks(diamond(), journal, local())
    assert not journal.folder.exists()


def test_time_left_counts_only_this_run(tmp_path, monkeypatch):
    journal, told = journal_in(tmp_path), []
    run_tasks(diamond()[:2], journal, local())
    clock = SimpleNamespace(monotonic=itertools.count(step=8).__next__)
    monkeypatch.setattr("coldroute.studies.runner.tasks.time", clock)
    run_tasks(diamond(), journal, local(), on_progress=told.append)
    assert told == [Tally(2, 4, 2, None), Tally(3, 4, 2, 8), Tally(4, 4, 2, 0)]


def test_a_folder_takes_one_run_at_a_time(tmp_path):
    with (
        Journal(tmp_path).running(Description()),
        pytest.raises(InputError, match="already running"),
        Journal(tmp_path).running(Description()),
    ):
        pass
    with Journal(tmp_path).running(Description()):
        assert Journal(tmp_path).description()["kind"] == "toy"


def test_local_tasks_wait_while_their_study_gives_way(tmp_path):
    checks, seen = [], []

    def count_checks(context):
        while not context.should_stop():
            checks.append(1)
            time.sleep(0.001)
        return b""

    def give_way():
        if checks:
            seen.append(len(checks))
            time.sleep(0.2)
            seen.append(len(checks))
        return bool(seen)

    run_tasks([StudyTask("a", count_checks)], journal_in(tmp_path), local(), should_stop=give_way)
    assert seen[1] - seen[0] <= 1
