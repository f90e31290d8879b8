"""Saved work as single files that can be sent on: JSON, or a zip archive for a study."""

import io
import shutil
import zipfile
import zlib
from pathlib import Path, PurePath
from urllib.parse import unquote

from coldroute.model.errors import InputError
from coldroute.storage import files
from coldroute.storage.workspace import places, store, summaries
from coldroute.storage.workspace.places import Kind
from coldroute.storage.workspace.store import Entry

MOST_STUDY_BYTES = 2 * 1024**3
MOST_STUDY_FILES = 10_000


def download(kind: Kind, name: str) -> bytes:
    """The saved thing byte for byte, even if it is damaged or of a newer format."""
    path = places.existing(kind, name)
    with places.explained(f"read “{name}”"):
        if kind != "study":
            return path.read_bytes()
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for part in store.study_files(path):
                archive.write(part, part.relative_to(path).as_posix())
        return packed.getvalue()


def download_name(entry: Entry) -> str:
    return entry.path.name + (".zip" if entry.kind == "study" else "")


def upload(file_name: str, content: bytes) -> Entry:
    """Check a downloaded file and keep it under its own name, numbered if that is taken."""
    files.check_size(len(content))
    name = unquote(PurePath(file_name).stem)
    if content.startswith(b"PK"):
        return _upload_study(name, content)
    item = files.from_json(content)
    with places.naming:
        return store.save(item, places.free_name(store.kind_of(item), name))


def _upload_study(name: str, content: bytes) -> Entry:
    draft = files.draft_in(places.shelf("study"))
    store.clear_abandoned("study")
    try:
        with places.explained(f"write to {places.shelf('study')}"):
            study = _unpack(content, draft)
            summaries.of_study(study)
            with places.naming:
                path = places.path_for("study", places.free_name("study", name))
                return store.entry_at("study", study.rename(path))
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _unpack(content: bytes, draft: Path) -> Path:
    """Unpack into `draft` and return the study's folder, which may be one level down."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            unpacked_bytes = sum(member.file_size for member in members)
            if len(members) > MOST_STUDY_FILES or unpacked_bytes > MOST_STUDY_BYTES:
                raise InputError(
                    f"The archive is over the limit of {MOST_STUDY_FILES:,} files or "
                    f"{MOST_STUDY_BYTES // 1024**3} GB unpacked. Copy the study's folder instead."
                )
            archive.extractall(draft)  # which drops "..", drives and links from members' paths
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"The archive is damaged ({error}). Download it again.") from None
    for marker in (*draft.glob("study.json"), *draft.glob("*/study.json")):
        return marker.parent
    raise InputError(
        "The file is not a ColdRoute study: it holds no study.json. "
        "Upload tables of customers on the Customers page."
    )
