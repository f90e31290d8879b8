import pytest

from coldroute import solver
from tests.dashboard.driving import HeldSolver


@pytest.fixture
def held(monkeypatch, town_result):
    stand_in = HeldSolver(town_result)
    monkeypatch.setattr(solver, "solve", stand_in)
    # A held job would otherwise lose its place in the queue as the real clock runs.
    monkeypatch.setattr("coldroute.jobs.queue._Ticket.worked_s", 0.0)
    yield stand_in
    stand_in.release.set()
