"""The cache of machine code, through damage, refusal and two writers. Compiling is stood in for."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from coldroute.search.jit import compiling
from coldroute.search.kernels.tasks import perform


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Acts as a new process would, and returns whether it had to compile."""
    compiling.warm_up()
    monkeypatch.setenv("COLDROUTE_CACHE_DIR", str(tmp_path / "cache"))

    def start_():
        compiled = []
        monkeypatch.setattr(compiling, "_ready", threading.Event())
        monkeypatch.setattr(perform, "build", lambda: compiled.append(True))
        compiling.warm_up()
        assert compiling.is_ready()
        return bool(compiled)

    monkeypatch.setattr(compiling, "_machine_code", lambda _: b"code")
    monkeypatch.setattr(compiling, "_install", lambda _, code: None)
    return start_


def test_only_the_first_start_compiles(start):
    assert [start(), start()] == [True, False]


def test_a_damaged_cache_is_named_and_made_again(start, tmp_path, caplog):
    start()
    (path,) = tmp_path.glob("cache/kernels/*.bin")
    path.write_bytes(path.read_bytes()[:-1])
    assert [start(), start()] == [True, False]
    assert "is damaged" in caplog.text


def test_a_cache_that_cannot_be_written_names_the_remedy(start, tmp_path, caplog):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert [start(), start()] == [True, True]
    assert "COLDROUTE_CACHE_DIR" in caplog.text


def test_writers_at_once_leave_one_whole_file(start, tmp_path):
    path = compiling._cache_path(perform)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: compiling._save(perform, path), range(20)))
    assert list(path.parent.iterdir()) == [path]
    assert not start()
