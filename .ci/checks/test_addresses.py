"""Addresses of the Liechtenstein extract, respelled as people type them."""

from pathlib import Path

import pytest

from benchmarks import addresses

EXTRACT = Path(__file__).resolve().parents[3] / "shared/roads/liechtenstein.osm.pbf"


@pytest.fixture(scope="module")
def country():
    return addresses.read_country(EXTRACT)


@pytest.mark.parametrize("seed", [101, 102, 103])
def test_nearly_all_land_at_their_house_and_none_unflagged_in_another_town(
    country, seed, tmp_path, monkeypatch
):
    monkeypatch.setenv("COLDROUTE_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("COLDROUTE_CACHE_DIR", str(tmp_path))
    score = addresses.score(country, seed, osm=EXTRACT)
    assert score.within_100_m >= 0.95, score.misses
    assert score.wrong_town_unflagged == []
