"""An OpenStreetMap extract as a road server: built once, and served on loopback while needed."""

import hashlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.travel import Truck
from coldroute.storage.files import write_remedy
from coldroute.travel import cache
from coldroute.travel.osrm.programs import Programs, find_programs
from coldroute.travel.osrm.truck_profile import lua_profile
from coldroute.travel.progress import OnProgress

SUFFIXES = {".pbf": ".osm.pbf", ".osm": ".osm", ".bz2": ".osm.bz2"}
START_TIMEOUT_S = 600.0
_DRAFTS_KEPT_S = 2 * 24 * 3600
_UNUSED_MAPS_KEPT_S = 90 * 24 * 3600


def check_extract(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            f"{path.name or 'An empty path'} is not an OpenStreetMap extract. "
            "Give a file whose name ends in .osm.pbf, .osm or .osm.bz2."
        )
    if not os.path.isfile(path):  # noqa: PTH113 (unlike Path's, it never raises)
        raise InputError(f"Cannot read {path}: there is no such file. Check the path.")


def extract_key(path: Path, truck: Truck) -> str:
    """What identifies a build: the file's content and the truck, and not the file's name."""
    check_extract(path)
    try:
        with path.open("rb") as file:
            content = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return cache.digest(content, truck.weight_t, truck.height_m)


@contextmanager
def serving(path: Path, truck: Truck, key: str, on_progress: OnProgress) -> Iterator[str]:
    """The address of a server for this extract, which stops when the block ends."""
    programs = find_programs()
    version = cache.digest(programs.version(), lua_profile(truck))[:8]
    folder = cache.roads_folder() / "maps" / f"{key}-{version}"
    # The second round mends a damaged build; it also covers a port that was taken meanwhile.
    for last_round in (False, True):
        if not folder.is_dir():
            if extract_key(path, truck) != key:
                raise InputError(f"{path.name} has changed since it was chosen. Choose it again.")
            _build(programs, path, truck, folder, on_progress)
        with suppress(OSError):
            os.utime(folder)  # marks it as in use
        port = _free_port()
        arguments = (folder / "map.osrm", "--ip", "127.0.0.1", "--port", str(port))
        with (
            tempfile.TemporaryFile() as log,
            programs.running("osrm-routed", *arguments, log=log) as server,
        ):
            if _comes_up(server, port, on_progress):
                yield f"http://127.0.0.1:{port}"
                return
            if last_round:
                raise ColdRouteError(
                    f"The road server for {path.name} did not start ({_last_words(log)}). "
                    "Check that this machine has enough free memory, or use a smaller extract."
                )
        shutil.rmtree(folder, ignore_errors=True)


def _build(
    programs: Programs, path: Path, truck: Truck, folder: Path, on_progress: OnProgress
) -> None:
    """Build aside and rename, so that a crash or a second builder never leaves half a map."""
    try:
        drafts = cache.make_roads_folder() / "drafts"
        drafts.mkdir(exist_ok=True)
        folder.parent.mkdir(exist_ok=True)
        _sweep(drafts, _DRAFTS_KEPT_S)
        _sweep(folder.parent, _UNUSED_MAPS_KEPT_S)
        with tempfile.TemporaryDirectory(dir=drafts, ignore_cleanup_errors=True) as scratch:
            draft = Path(scratch, "map")
            draft.mkdir()
            link = draft / f"map{SUFFIXES[path.suffix.lower()]}"  # OSRM writes beside its input
            try:
                link.symlink_to(path.resolve())
            except OSError:
                shutil.copyfile(path, link)
            profile = draft / "truck.lua"
            profile.write_text(lua_profile(truck), "utf-8")
            _run_step(programs, 1, path, on_progress, "osrm-extract", link, "--profile", profile)
            _run_step(programs, 2, path, on_progress, "osrm-contract", draft / "map.osrm")
            link.unlink()
            try:
                draft.rename(folder)
            except OSError:
                if not folder.is_dir():
                    raise
    except OSError as error:
        remedy = write_remedy(error, "set COLDROUTE_CACHE_DIR to a folder that you may write to")
        raise ColdRouteError(
            f"Cannot prepare {path.name} in {cache.roads_folder()}: {error.strerror}. {remedy}"
        ) from None


def _run_step(
    programs: Programs, step: int, path: Path, on_progress: OnProgress, name: str, *args: str | Path
) -> None:
    with tempfile.TemporaryFile() as log, programs.running(name, *args, log=log) as process:
        while process.poll() is None:
            on_progress(f"Preparing the map, needed only once (step {step} of 2)", None)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.2)
        if process.returncode:
            raise InputError(
                f"OSRM could not prepare {path.name} ({name}: {_last_words(log)}). Check that it "
                "is a whole OpenStreetMap extract with roads in it, and that this machine has "
                "the memory and disk space for it."
            )


def _sweep(folder: Path, kept_for_s: float) -> None:
    for build in folder.iterdir():
        with suppress(OSError):
            if build.stat().st_mtime < time.time() - kept_for_s:
                shutil.rmtree(build)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _comes_up(server: subprocess.Popen[bytes], port: int, on_progress: OnProgress) -> bool:
    deadline = time.monotonic() + START_TIMEOUT_S
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return True
        on_progress("Opening the map", None)
        time.sleep(0.05)
    return False


def _last_words(log: IO[bytes]) -> str:
    log.seek(0)
    text = re.sub(r"\x1b\[[\d;]*m", "", log.read().decode(errors="replace"))
    lines = [line for line in text.splitlines() if line.strip()]
    errors = [line for line in lines if "[error]" in line or "what():" in line]
    if not errors:
        return "it was ended, as happens when memory runs out"
    return re.sub(r"^(\s*(\[[^]]*\]|what\(\):))*\s*", "", errors[0])[:200]
