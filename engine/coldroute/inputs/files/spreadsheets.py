"""Workbooks, opened in a process of their own that is limited in time and memory.

A small workbook can describe far more than it holds, and the readers are partly native code,
which cannot be interrupted. Run as a module, this is that process.
"""

import io
import math
import os
import pickle
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from coldroute.inputs.files.sheet import (
    MEGABYTE,
    CellBudget,
    Grid,
    Limits,
    UnreadableError,
    collector_paused,
)

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MANIFEST = "META-INF/manifest.xml"
# An editable install may be found by a hook, which the other process does not load.
_PACKAGE_ROOT = str(Path(__file__).parents[3])
_SMALLER = "Copy the cells that the plan needs to a new workbook, or save them as CSV."
_PASSWORD = "The workbook has a password. Save a copy without one."
_DAMAGED = (
    "The file is damaged or is not a workbook. Open it in your spreadsheet program and save it "
    "again as .xlsx or CSV."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(content: bytes, limits: Limits) -> list[Grid] | str:
    """What `open_here` gives, from a process of its own."""
    try:
        ended = subprocess.run(
            [sys.executable, "-S", "-P", "-m", __name__],
            input=pickle.dumps((content, limits)),
            capture_output=True,
            timeout=limits.seconds,
            env=os.environ
            | {"PYTHONPATH": os.pathsep.join([_PACKAGE_ROOT, *filter(None, sys.path)])},
        )
    except subprocess.TimeoutExpired:
        return f"The workbook was not read within {limits.seconds:g} s. {_SMALLER}"
    return _too_large(limits) if ended.returncode else pickle.loads(ended.stdout)


def open_here(content: bytes, limits: Limits) -> list[Grid] | str:
    """The grids, or why there are none."""
    try:
        return _grids(content, limits)
    except UnreadableError as error:
        return str(error)
    except MemoryError:
        return _too_large(limits)
    except (KeyboardInterrupt, ImportError):
        raise
    except BaseException as error:  # damage shows as any error, even as a panic in native code
        locked = (
            "encrypt" in str(error).lower() or "EncryptedPackage".encode("utf-16-le") in content
        )
        return _PASSWORD if locked else _DAMAGED


def _grids(content: bytes, limits: Limits) -> list[Grid]:
    budget = CellBudget(limits)
    if content.startswith(_OLD_EXCEL):
        from coldroute.inputs.files.xls import read_xls

        return read_xls(content, budget)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if (unpacked := sum(part.file_size for part in archive.infolist())) > limits.unpacked_bytes:
        raise UnreadableError(
            f"The workbook unpacks to {math.ceil(unpacked / MEGABYTE):,} MB, over the limit of "
            f"{limits.unpacked_bytes / MEGABYTE:,.0f} MB. {_SMALLER}"
        )
    names = archive.namelist()
    if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
        raise UnreadableError(_PASSWORD)
    if "content.xml" in names:
        from coldroute.inputs.files.ods import read_ods

        return read_ods(archive, budget)
    from coldroute.inputs.files.xlsx import read_xlsx

    return read_xlsx(archive, content, budget)


def _too_large(limits: Limits) -> str:
    size_mb = limits.memory_bytes / MEGABYTE
    return f"The workbook is damaged, or needs more than {size_mb:,.0f} MB to open. {_SMALLER}"


@collector_paused()
def _answer() -> None:
    content, limits = pickle.load(sys.stdin.buffer)
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (limits.memory_bytes,) * 2)
    answer = pickle.dumps(open_here(content, limits))
    too_long = len(answer) > limits.unpacked_bytes  # one long text may be shown in every cell
    sys.stdout.buffer.write(pickle.dumps(_too_large(limits)) if too_long else answer)


if __name__ == "__main__":
    _answer()
