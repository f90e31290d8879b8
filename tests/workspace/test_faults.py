"""A save that is killed, or that the disk refuses, loses nothing."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from coldroute.model.errors import ColdRouteError
from coldroute.storage import workspace
from tests.model.by_hand import SCENARIO
from tests.model.test_files import posix_only

SAVE_AGAIN = """
import os, pathlib, resource, signal, sys
from coldroute.storage import workspace
from coldroute.model.errors import ColdRouteError
def die(*_, **__):
    os.kill(os.getpid(), signal.SIGKILL)
changed = workspace.load_scenario("Day").replace(name="New")
{fault}
try:
    workspace.save(changed, "Day", replace=True)
except ColdRouteError as error:
    sys.exit(str(error))
"""
SMALL_DISK = "resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"


def save_in_another_process(fault):
    workspace.save(SCENARIO, "Day")
    script = SAVE_AGAIN.format(fault=fault)
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


@posix_only
@pytest.mark.parametrize(
    ("fault", "name"),
    [
        (f"signal.signal(signal.SIGXFSZ, die); {SMALL_DISK}", "By hand"),
        ("os.replace = pathlib.Path.replace = die", "By hand"),
        ("pathlib.Path.write_text = die", "New"),
    ],
    ids=["while writing", "before the swap", "after the swap"],
)
def test_a_killed_save_leaves_the_old_or_the_new_whole(fault, name):
    assert save_in_another_process(fault).returncode == -signal.SIGKILL
    assert [(entry.name, entry.problem) for entry in workspace.entries("scenario")] == [("Day", "")]
    assert workspace.load_scenario("Day") == SCENARIO.replace(name=name)


def test_a_later_save_clears_abandoned_drafts_but_not_one_in_progress(data_dir):
    workspace.save(SCENARIO, "Day")
    old, fresh = (data_dir / "scenarios" / f".{name}.part" for name in ("old", "fresh"))
    old.touch()
    fresh.touch()
    os.utime(old, (0, 0))
    workspace.save(SCENARIO, "Next")
    assert (old.exists(), fresh.exists()) == (False, True)


@posix_only
def test_a_disk_that_fills_during_a_save(data_dir):
    told = save_in_another_process(SMALL_DISK).stderr
    assert told.startswith("Cannot save to") and "Free some disk space" in told
    assert workspace.load_scenario("Day") == SCENARIO
    assert list(data_dir.rglob("*.part")) == []


def make_read_only(monkeypatch):
    """Permissions do not stop root, so every way of writing is refused here instead."""
    real_open = Path.open

    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    def open_(path, mode="r", *more, **named):
        return refuse() if "w" in mode else real_open(path, mode, *more, **named)

    monkeypatch.setattr(Path, "open", open_)
    for change in ("rename", "replace", "unlink", "write_text"):
        monkeypatch.setattr(Path, change, refuse)


def test_on_a_read_only_disk_work_opens_and_changes_are_explained(data_dir, monkeypatch):
    workspace.save(SCENARIO, "Day")
    (data_dir / "scenarios" / ".Day.note").unlink()
    make_read_only(monkeypatch)
    for change in (
        lambda: workspace.save(SCENARIO, "Day", replace=True),
        lambda: workspace.rename("scenario", "Day", "Night"),
        lambda: workspace.delete("scenario", "Day"),
    ):
        with pytest.raises(ColdRouteError, match=r"Read-only file system.*COLDROUTE_DATA_DIR"):
            change()
    assert workspace.entries("scenario")[0].summary.startswith("4 customers")
    assert workspace.load_scenario("Day") == SCENARIO


def test_a_data_folder_that_is_a_file(data_dir):
    data_dir.touch()
    assert workspace.entries("scenario") == []
    with pytest.raises(ColdRouteError, match="COLDROUTE_DATA_DIR"):
        workspace.save(SCENARIO, "Day")
