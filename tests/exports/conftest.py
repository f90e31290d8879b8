"""A result in which every text that a user can type is one that some format would act on."""

import pytest

from tests.exports.awkward import awkward_result


@pytest.fixture(scope="session")
def awkward(town_result):
    return awkward_result(town_result)
