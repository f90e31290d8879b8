"""Working states on the server: restarts, expiry, bounds, and files that cannot be trusted."""

import os
import pickle
import time

from coldroute.working import actions, history
from coldroute.working.history import History
from coldroute.working.packing import STRUCTURE
from coldroute.working.store import KEEP_DAYS, Bounds, WorkStore, new_key
from coldroute.working.work import Work
from tests.model.by_hand import SCENARIO


def keep(store, key, days=300):
    store.change(key, lambda h: h.do(actions.set_working_days, days), History(Work(SCENARIO)))
    store.flush()


def age(folder, days):
    then = time.time() - days * 24 * 3600
    for path in folder.rglob("*"):
        os.utime(path, (then, then))


def test_a_restart_keeps_the_state_and_its_undo_and_no_file_gives_the_key_away(tmp_path):
    key = new_key()
    keep(WorkStore(tmp_path), key)
    restored = WorkStore(tmp_path).get(key)
    assert (restored.work.working_days, restored.undo().work.working_days) == (300, 250)
    assert WorkStore(tmp_path).get(key[:-1]) is None and len(key) >= 22  # 128 bits
    assert not any(key in str(path) for path in tmp_path.rglob("*"))


def test_each_use_renews_a_state_and_an_unused_one_is_deleted(tmp_path):
    keep(WorkStore(tmp_path), "key")
    age(tmp_path, KEEP_DAYS - 1)
    assert WorkStore(tmp_path).get("key")
    assert time.time() - next(tmp_path.rglob(STRUCTURE)).stat().st_mtime < 24 * 3600
    age(tmp_path, KEEP_DAYS + 1)
    assert WorkStore(tmp_path).get("key") is None and not list(tmp_path.iterdir())


def test_a_state_that_left_memory_comes_back_from_disk(tmp_path):
    store = WorkStore(tmp_path, Bounds(in_memory=1))
    keep(store, "first", 201)
    held = store.get("first")
    keep(store, "second", 202)
    assert store.get("first") == held and store.get("first") is not held


def test_a_damaged_file_or_one_that_names_a_function_counts_as_expired(tmp_path):
    keep(WorkStore(tmp_path), "key")
    file, made = next(tmp_path.rglob(STRUCTURE)), tmp_path / "made"

    class Call:
        def __reduce__(self):
            return os.mkdir, (str(made),)

    for content in (file.read_bytes()[:50], pickle.dumps(Call())):
        file.write_bytes(content)
        assert WorkStore(tmp_path).get("key") is None and not made.exists()


def test_a_disk_that_refuses_is_reported_and_the_work_goes_on(tmp_path):
    (tmp_path / "file").touch()
    store = WorkStore(tmp_path / "file" / "working")
    keep(store, "key")
    assert store.problem("key") and store.get("key").work.working_days == 300


def test_undo_goes_back_as_many_steps_as_are_promised():
    steps = History(Work(SCENARIO))
    for days in range(1, history.MOST_STEPS + 11):
        steps = steps.do(actions.set_working_days, days)
    while steps.past:
        steps = steps.undo()
    assert steps.work.working_days == 10
