"""Fixtures that the tests of every area share."""

import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

APP = Path(__file__).parents[1] / "app.py"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    """An empty saved-work folder, so that no test sees or harms the user's own."""
    folder = tmp_path / "saved-work"
    monkeypatch.setenv("COLDROUTE_DATA_DIR", str(folder))
    monkeypatch.delenv("COLDROUTE_SHARED", raising=False)
    monkeypatch.delenv("COLDROUTE_TILES", raising=False)
    return folder


@pytest.fixture(autouse=True)
def no_stray_jobs(data_dir, monkeypatch):
    """Only the jobs that a test asks for run beside it, and none runs on into the next."""
    from coldroute.jobs import JOBS

    monkeypatch.setattr("coldroute.jobs.queue._NICENESS", 0)  # or a busy machine would starve jobs
    # A polish starts by itself, and would change the plans at a moment that no test chose.
    monkeypatch.setattr("pages.common.session.solving.polish_next", lambda: None)
    yield
    for job in JOBS.open_jobs():
        JOBS.stop(job)
    due = time.monotonic() + 120
    while JOBS.open_jobs():
        assert time.monotonic() < due, "a job ignores Stop"
        time.sleep(0.01)


@pytest.fixture(scope="session")
def town():
    """The small sample, which includes today's plan."""
    from coldroute.inputs.samples import load_sample

    return load_sample("town")


@pytest.fixture(scope="session")
def town_result(town):
    """The small sample, solved once for the whole run."""
    from coldroute.model.result import Controls
    from coldroute.search.settings import Settings
    from coldroute.solver import solve

    return solve(town, Controls(), Settings(generations=5, threads=1))


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def run_cli(capsys):
    """Run `coldroute` in this process: ``run_cli("solve", path, "--out", out).code``."""
    from coldroute.cli.main import main

    def run(*words):
        with pytest.raises(SystemExit) as ended:
            main([str(word) for word in words])
        return Outcome(ended.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def open_page(monkeypatch):
    """Open a page with no browser: ``open_page("details", result=town_result)`` is an AppTest.

    The working state that the page last drew is at ``app.session_state["work"]``.
    """
    from streamlit import config
    from streamlit.testing.v1 import AppTest

    config.set_option("client.showErrorDetails", "full")  # or the shell would hide a page's fault

    # Each AppTest would search all installed packages for components, of which the pages use none.
    manager = "streamlit.components.v2.component_manager.BidiComponentManager"
    monkeypatch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None)

    def start(scenario, result):
        from pages.common.session import state

        if scenario is not None:
            state.set_scenario(scenario, new=True)
        if result is not None:
            state.open_result(result)

    def open_(name="plan", *, scenario=None, result=None):
        prepared = AppTest.from_function(start, args=(scenario, result), default_timeout=120).run()
        assert not prepared.exception
        app = AppTest.from_file(str(APP), default_timeout=120)
        if "work-key" in prepared.session_state:
            app.query_params["work"] = prepared.session_state["work-key"]
        app.run()
        if name != "plan":
            app.switch_page(f"pages/{name}_page.py").run()
        assert not app.exception, app.exception[0].value
        return app

    return open_
