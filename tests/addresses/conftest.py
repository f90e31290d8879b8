import pytest

from coldroute.travel import cache
from coldroute.travel.addresses import nominatim
from coldroute.travel.osrm import transport
from tests.addresses.valley import write_extract


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "roads_folder", lambda: tmp_path / "roads")
    monkeypatch.setattr(nominatim, "PAUSES_S", (0.0, 0.0))
    monkeypatch.setattr(transport, "_next_turn", {})  # a port may be an earlier test's
    for limit in ("CONNECT_TIMEOUT_S", "ANSWER_TIMEOUT_S"):  # a retry would add to the requests
        monkeypatch.setattr(transport, limit, 120.0)
    monkeypatch.setenv("COLDROUTE_NOMINATIM_RATE", "1000")
    monkeypatch.delenv("COLDROUTE_OSM", raising=False)


@pytest.fixture(scope="session")
def valley(tmp_path_factory):
    return write_extract(tmp_path_factory.mktemp("valley") / "valley.osm")
