"""Compiling the kernels once per machine, and keeping the machine code on disk."""

import hashlib
import logging
import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs

from coldroute.storage.files import replace_file

_KEPT_FOR_S = 30 * 24 * 3600  # other versions' code may belong to another installation

_lock = threading.Lock()
_ready = threading.Event()


def is_ready() -> bool:
    return _ready.is_set()


def warm_up() -> None:
    """Load the kernels, compiling them if this machine has not yet. Safe from any thread."""
    with _lock:
        if _ready.is_set():
            return
        from coldroute.search.kernels.tasks import perform

        kernel: Any = perform  # a plain function under NUMBA_DISABLE_JIT
        if hasattr(kernel, "build") and not _load(kernel, path := _cache_path(kernel)):
            kernel.build()
            _save(kernel, path)
        _ready.set()


def _cache_path(kernel: Any) -> Path:
    """Numba's own cache misses a change to a kernel in another file, so the name covers all."""
    import numba

    machine = kernel.targetctx.codegen().magic_tuple()
    facts = (sys.version, numba.__version__, machine, os.environ.get("NUMBA_BOUNDSCHECK"))
    digest = hashlib.sha256(repr(facts).encode())
    jit = Path(__file__).parent
    for source in sorted((*jit.glob("*.py"), *(jit.parent / "kernels").rglob("*.py"))):
        digest.update(source.read_bytes())
    root = os.environ.get("COLDROUTE_CACHE_DIR") or platformdirs.user_cache_dir("coldroute")
    return Path(root) / "kernels" / f"{digest.hexdigest()[:24]}.bin"


def _load(kernel: Any, path: Path) -> bool:
    try:
        stored = path.read_bytes()
    except OSError:
        return False
    checksum, content = stored[:32], stored[32:]
    if hashlib.sha256(content).digest() != checksum:  # damaged machine code would crash
        logging.getLogger(__name__).warning("%s is damaged; compiling the search again.", path)
        return False
    _install(kernel, content)
    return True


def _install(kernel: Any, code: bytes) -> None:
    from numba.core.compiler import CompileResult

    kernel.typingctx.refresh()
    kernel.targetctx.refresh()
    kernel.add_overload(CompileResult._rebuild(kernel.targetctx, *pickle.loads(code)))
    kernel.disable_compile()


def _machine_code(kernel: Any) -> bytes:
    from numba.core.serialize import dumps

    (compiled,) = kernel.overloads.values()
    return dumps(compiled._reduce())


def _save(kernel: Any, path: Path) -> None:
    content = _machine_code(kernel)
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        replace_file(path, hashlib.sha256(content).digest() + content)
    except OSError as error:
        logging.getLogger(__name__).warning(
            "Cannot keep the compiled search in %s (%s), so each start compiles it again. "
            "Set COLDROUTE_CACHE_DIR to a folder that can be written.",
            path.parent,
            error.strerror,
        )
        return
    with suppress(OSError):
        for other in path.parent.glob("*.bin"):
            if other.stat().st_mtime < time.time() - _KEPT_FOR_S:
                other.unlink()
