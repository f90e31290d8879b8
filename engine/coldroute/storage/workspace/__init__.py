"""Saved work: scenarios, results and studies, kept by name in the user's data folder."""

from coldroute.storage.workspace.places import KINDS, Kind, NameTakenError, folder, free_name
from coldroute.storage.workspace.store import (
    Entry,
    delete,
    entries,
    kind_of,
    load_result,
    load_scenario,
    rename,
    save,
    study_folder,
    study_kind,
)
from coldroute.storage.workspace.transfer import download, download_name, upload

__all__ = [
    "KINDS",
    "Entry",
    "Kind",
    "NameTakenError",
    "delete",
    "download",
    "download_name",
    "entries",
    "folder",
    "free_name",
    "kind_of",
    "load_result",
    "load_scenario",
    "rename",
    "save",
    "study_folder",
    "study_kind",
    "upload",
]
