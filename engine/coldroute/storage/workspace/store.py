"""Saving, listing, opening, renaming and deleting. Each change is one atomic step on disk."""

import shutil
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.storage import files
from coldroute.storage.workspace import places, summaries
from coldroute.storage.workspace.places import Kind

# A draft this old belongs to a process that was killed, not to a save in progress.
_ABANDONED_AFTER_S = 3600


@dataclass(frozen=True)
class Entry:
    """One saved thing. `problem` says why it cannot be opened, where that is already known."""

    kind: Kind
    name: str
    path: Path
    saved_at: datetime
    summary: str = ""
    problem: str = ""


def kind_of(item: Scenario | Result) -> Kind:
    return "result" if isinstance(item, Result) else "scenario"


def save(item: Scenario | Result, name: str, *, replace: bool = False) -> Entry:
    """Keep a scenario or a result. A name in use raises `NameTakenError`, unless `replace`."""
    kind = kind_of(item)
    path = places.path_for(kind, name)
    content = files.to_json(item)
    files.check_size(len(content))  # what is saved must open again
    with places.naming, places.explained(f"save to {path.parent}"):
        if not replace:
            places.require_free(kind, name)
        path = places.find(kind, name) or path
        clear_abandoned(kind)
        files.replace_file(path, content)
        summaries.remember(path, item)
        return entry_at(kind, path)


def entries(kind: Kind) -> list[Entry]:
    """All that is saved of one kind, newest first. A damaged file is listed with its problem."""
    found = []
    for path in places.paths(kind):
        with suppress(OSError):  # deleted meanwhile by another session
            found.append(entry_at(kind, path))
    return sorted(found, key=lambda entry: (entry.saved_at, entry.name), reverse=True)


def entry_at(kind: Kind, path: Path) -> Entry:
    parts = study_files(path) if kind == "study" else [path]
    saved_at = datetime.fromtimestamp(max(part.stat().st_mtime for part in parts or [path]))
    summary = problem = ""
    try:
        summary = summaries.of_study(path) if kind == "study" else summaries.of_file(path)
    except ColdRouteError as error:
        problem = str(error)
    return Entry(kind, places.name_of(kind, path), path, saved_at, summary, problem)


def load_scenario(name: str) -> Scenario:
    item = _load("scenario", name)
    return item.original_scenario() if isinstance(item, Result) else item


def load_result(name: str) -> Result:
    item = _load("result", name)
    if not isinstance(item, Result):
        raise InputError(f"“{name}” holds a scenario with no plans. Upload it as a scenario.")
    return item


def study_folder(name: str) -> Path:
    """The folder of the study of this name, which need not exist yet. The study fills it."""
    return places.find("study", name) or places.path_for("study", name)


def study_kind(name: str) -> str:
    """What a study's own record says that it is: ``sweep`` or ``compare``."""
    return summaries.of_study(places.existing("study", name), "kind")


def study_files(study: Path) -> list[Path]:
    """A study's files, without its drafts."""
    return sorted(p for p in study.rglob("[!.]*") if p.is_file() and not p.is_symlink())


def rename(kind: Kind, name: str, new_name: str) -> None:
    """Give a saved thing another name. It never replaces anything."""
    target = places.path_for(kind, new_name)
    with places.naming, places.explained(f"rename “{name}”"):
        path = places.existing(kind, name)
        if places.find(kind, new_name) != path:
            places.require_free(kind, new_name)
        path.rename(target)
        summaries.move(path, target)


def delete(kind: Kind, name: str) -> None:
    with places.naming, places.explained(f"delete “{name}”"):
        path = places.existing(kind, name)
        if kind == "study":  # hidden first, so that a crash cannot leave half a study listed
            _remove(path.rename(files.draft_in(places.shelf(kind))))
        else:
            path.unlink()
            summaries.forget(path)


def clear_abandoned(kind: Kind) -> None:
    """Give back the space held by drafts of saves that never finished."""
    with suppress(OSError):
        for draft in places.shelf(kind).glob(".*.part"):
            if time.time() - draft.lstat().st_mtime > _ABANDONED_AFTER_S:
                _remove(draft)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink()


def _load(kind: Kind, name: str) -> Scenario | Result:
    path = places.existing(kind, name)
    try:
        item = files.from_json(files.read_bytes(path))
    except InputError as error:
        raise InputError(f"The saved {kind} “{name}” cannot be opened. {error}") from None
    summaries.remember(path, item)
    return item
