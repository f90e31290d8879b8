"""A study's folder: what was asked for in study.json, and one file for each finished task."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.record import Record
from coldroute.storage import files

DESCRIPTION = "study.json"
_LOCK = ".lock"


class Journal:
    """Outputs by key, such as ``solves/03``. Each is made by `pack`, and written in one step."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def description(self) -> dict[str, Any]:
        if not (self.folder / DESCRIPTION).is_file():
            raise InputError(
                f"{self.folder} is not a study: it holds no {DESCRIPTION}. "
                "It may have been renamed or deleted."
            )
        return files.parse_json(files.read_bytes(self.folder / DESCRIPTION))

    @contextmanager
    def running(self, description: Record) -> Iterator[None]:
        """Claim the folder, and keep every other run out of it. A killed run leaves no lock."""
        with ExitStack() as held:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                held.enter_context(FileLock(self.folder / _LOCK, blocking=False))
            except Timeout:
                raise InputError(
                    f"A study is already running in {self.folder}. "
                    "Wait for it to end, or choose another folder."
                ) from None
            except OSError as error:
                raise files.cannot_write(self.folder, error) from None
            self.claim(description)
            yield

    def claim(self, description: Record) -> None:
        """Begin a study here, or make sure that the one already here is the same."""
        content = files.to_json(description)
        if not (self.folder / DESCRIPTION).exists():
            if (self.folder / "summary.csv").exists() or any(self.folder.glob("results/*")):
                raise InputError(
                    f"{self.folder} holds results that this study would overwrite. "
                    "Choose another folder."
                )
            files.check_size(len(content))
            files.write_atomically(self.folder / DESCRIPTION, content)
            return
        kept = self.description()
        if kept.get("kind") != getattr(description, "kind", None):
            differing = ["kind"]
        else:  # parsed, so that a field which a later release adds takes its default
            earlier = type(description).parse(kept)
            differing = [name for name, part in description if part != getattr(earlier, name)]
            differing = [name for name in differing if name != "summary"]  # only a caption
        if differing:
            raise InputError(
                f"{self.folder} holds another study (it differs in: {', '.join(differing)}). "
                "Choose another folder, or repeat that study's command to resume it."
            )

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.zip"

    def has(self, key: str) -> bool:
        """Whether the output is there and whole. A damaged one is simply made again."""
        try:
            with _opened(self.path(key)) as archive:
                return archive.testzip() is None
        except InputError:
            return False

    def read(self, key: str) -> bytes:
        return files.read_bytes(self.path(key))

    def write(self, key: str, output: bytes) -> None:
        if not (self.folder / DESCRIPTION).exists():
            raise ColdRouteError(
                "The study was renamed or deleted while it ran. "
                "If it was renamed, resume it under its new name."
            )
        files.write_atomically(self.path(key), output)


def pack(parts: Mapping[str, bytes]) -> bytes:
    """Named parts as one checksummed archive, from which a small part is quick to read alone."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return packed.getvalue()


def unpack(source: bytes | Path, part: str) -> bytes:
    with _opened(source) as archive:
        return archive.read(part)


@contextmanager
def _opened(source: bytes | Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source)) as archive:
            files.check_size(sum(member.file_size for member in archive.infolist()))
            yield archive
    except (OSError, zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError):
        name = source.name if isinstance(source, Path) else "output"
        raise InputError(
            f"The study's file {name} is missing or damaged. Resume the study to make it again."
        ) from None
