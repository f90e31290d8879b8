import pytest

from coldroute.travel import cache, sources
from coldroute.travel.osrm import client, transport
from tests.roads.mock_osrm import MockOsrm


@pytest.fixture(autouse=True)
def roads_cache(tmp_path, monkeypatch):
    """A machine on which no source was ever chosen. The compiled kernels stay where they are."""
    monkeypatch.setattr(cache, "roads_folder", lambda: tmp_path / "roads")
    monkeypatch.setattr(sources, "_chosen", {})
    monkeypatch.setattr(client, "PAUSES_S", (0.0, 0.0))
    monkeypatch.setattr(transport, "_next_turn", {})  # a port may be an earlier test's
    for limit in ("CONNECT_TIMEOUT_S", "ANSWER_TIMEOUT_S"):  # a retry would add to the requests
        monkeypatch.setattr(transport, limit, 120.0)
    monkeypatch.delenv("COLDROUTE_OSRM", raising=False)
    monkeypatch.delenv("COLDROUTE_OSM", raising=False)
    return tmp_path / "roads"


@pytest.fixture
def server():
    mock = MockOsrm()
    yield mock
    mock.stop()
