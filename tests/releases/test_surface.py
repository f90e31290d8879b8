"""A program written against a release keeps working."""

from pathlib import Path

import pytest

from tests.releases.surface import surface


@pytest.mark.parametrize("kept", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda p: p.stem)
def test_all_that_a_release_offered_is_still_offered(kept):
    assert set(kept.read_text("utf-8").splitlines()) - set(surface()) == set()
