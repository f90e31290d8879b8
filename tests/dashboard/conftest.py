import pytest

from coldroute import solver
from tests.dashboard.driving import HeldSolver


@pytest.fixture
def held(monkeypatch, town_result):
    stand_in = HeldSolver(town_result)
    monkeypatch.setattr(solver, "solve", stand_in)
    yield stand_in
    stand_in.release.set()
