"""Finding and running the OSRM programs."""

import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import platformdirs

from coldroute.model.errors import ColdRouteError

_NEEDED = ("osrm-extract", "osrm-contract", "osrm-routed")
# From the programs' folder to their profiles: the wheel, an install, a build tree, the image.
_PROFILE_FOLDERS = ("../share/profiles", "../share/osrm/profiles", "../profiles", "/opt")


@dataclass(frozen=True)
class Programs:
    """An OSRM installation: its programs and the Lua profiles that came with them."""

    folder: Path
    profiles: Path

    def version(self) -> str:
        command = [str(self.folder / "osrm-extract"), "--version"]
        try:
            output = subprocess.check_output(command, env=self._environment(), timeout=60)
        except (OSError, subprocess.SubprocessError) as error:
            raise ColdRouteError(
                f"The OSRM programs do not run on this machine ({error}). {how_to_install()}"
            ) from None
        return output.decode(errors="replace").strip()

    @contextmanager
    def running(
        self, name: str, *arguments: str | Path, log: IO[bytes]
    ) -> Iterator[subprocess.Popen[bytes]]:
        """A program that ends with this block at the latest."""
        guard = Path(__file__).with_name("child_guard.py")
        with subprocess.Popen(
            [sys.executable, "-I", "-S", guard, self.folder / name, *arguments],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            env=self._environment(),
        ) as process:
            try:
                yield process
            finally:  # after Ctrl-C, Popen alone would wait only a quarter of a second
                process.communicate()

    def _environment(self) -> dict[str, str]:
        libraries = self.folder.parent.parent / "osrm_bindings.libs"  # where Windows finds DLLs
        return os.environ | {
            "PATH": os.pathsep.join((os.environ.get("PATH", ""), str(libraries))),
            "LUA_PATH": f"{self.profiles.as_posix()}/?.lua;;",
            "DISABLE_ACCESS_LOGGING": "1",
        }


def unpacked_folder() -> Path:
    """Where the wheel is looked for on a Python that is too old to install it."""
    return platformdirs.user_data_path("coldroute-osrm", appauthor=False)


def find_programs() -> Programs:
    """The first whole installation: on PATH, from the `roads` extra, or unpacked."""
    folders = []
    if on_path := shutil.which("osrm-extract"):
        folders.append(Path(on_path).resolve().parent)
    if (package := importlib.util.find_spec("osrm")) and package.origin:
        folders.append(Path(package.origin).parent / "bin")
    folders.append(unpacked_folder() / "osrm" / "bin")
    lacking = f"the OSRM programs ({', '.join(_NEEDED)}), which were not found"
    for folder in folders:
        if all(shutil.which(name, path=folder) for name in _NEEDED):
            for profiles in _PROFILE_FOLDERS:
                if (folder / profiles / "car.lua").is_file():
                    return Programs(folder, (folder / profiles).resolve())
            lacking = f"OSRM's car.lua profile, which was not found beside {folder}"
    raise ColdRouteError(f"Reading a map extract needs {lacking}. {how_to_install()}")


def how_to_install(python: tuple[int, int] = sys.version_info[:2]) -> str:
    install = f'"{sys.executable}" -m pip install'
    if not importlib.util.find_spec("pip") and shutil.which("uv"):
        install = f'uv pip install --python "{sys.executable}"'
    # Windows wheels are tagged as pre-releases. Where there is no wheel, a build would take hours.
    least = "26.10.0.post1.dev0" if os.name == "nt" else "26.10.0"
    wanted = f'--only-binary :all: "osrm-bindings>={least}"'
    if os.name == "nt" and install.startswith('"'):
        install = f"& {install}"  # PowerShell runs a quoted path only after this
    if python >= (3, 12):
        return f"Put them on PATH, or install ColdRoute's roads extra:\n{install} {wanted}"
    return (
        "Put them on PATH, or unpack them where ColdRoute looks. Their package needs Python 3.12, "
        f"but the programs in it also run beside this Python {python[0]}.{python[1]}:\n"
        f'{install} --python-version 3.12 --no-deps --target "{unpacked_folder()}" {wanted}'
    )
