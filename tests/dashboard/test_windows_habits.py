"""What Windows does differently, brought about on whatever system runs the tests."""

import errno
import io
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from coldroute.cli import app_command
from coldroute.cli.main import main
from coldroute.model.errors import ColdRouteError
from coldroute.storage.files import to_json, write_atomically
from coldroute.storage.workspace import places


def test_output_in_cp1252_loses_no_sentence(town_result, tmp_path, monkeypatch):
    (tmp_path / "result.json").write_bytes(to_json(town_result))
    printed = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", printed)
    with pytest.raises(SystemExit) as ended:
        main(["report", str(tmp_path / "result.json"), "--out", str(tmp_path / "CO₂ é ż 门.csv")])
    assert not ended.value.code
    assert "CO2 é z ?.csv" in printed.buffer.getvalue().decode("cp1252")


def test_the_package_runs_as_a_module():
    told = subprocess.check_output([sys.executable, "-m", "coldroute", "--version"], text=True)
    assert told.startswith("coldroute 0.")


@pytest.mark.parametrize("reserved", [range(8501, 8503), range(8000, 9000)])
def test_reserved_ports_are_passed_over(monkeypatch, reserved):
    class Reserving(socket.socket):
        def bind(self, address):
            if address[1] in reserved:
                raise PermissionError(errno.EACCES, "forbidden by its access permissions")
            super().bind(address)

    monkeypatch.setattr(socket, "socket", Reserving)
    assert app_command.free_port("127.0.0.1", None) not in (0, *reserved)
    with pytest.raises(ColdRouteError, match="reserved"):
        app_command.free_port("127.0.0.1", 8501)


def test_a_file_that_is_open_elsewhere_is_not_blamed_on_disk_space(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(ColdRouteError, match="open in another program") as failure:
        write_atomically(tmp_path / "plan.xlsx", b"")
    assert "disk space" not in str(failure.value)


def test_a_studys_name_is_cut_to_the_path_limit(monkeypatch):
    monkeypatch.setattr(places, "_MOST_PATH", 219)
    folder = places.path_for("study", places.free_name("study", "long " * 60))
    assert len(str(folder / "solves" / ".0123456789abcdef.part")) <= 259


def test_the_announced_address_has_the_base_path():
    from streamlit.testing.v1.util import patch_config_options

    from pages.common import server

    assert server.address("::1", 8501) == "http://[::1]:8501"
    with patch_config_options({"server.baseUrlPath": "/plans/"}):
        assert server.address("127.0.0.1", 8501) == "http://127.0.0.1:8501/plans"
