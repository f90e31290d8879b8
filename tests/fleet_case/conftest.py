import pytest

import coldroute
from tests.fleet_case.periods import on_paper


@pytest.fixture(scope="package")
def paper_case():
    return coldroute.invest(on_paper(), generations=1, threads=1)
