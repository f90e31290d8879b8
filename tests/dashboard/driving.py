"""Driving pages with no browser, and a stand-in for the search."""

import html
import threading
import time

from streamlit.testing.v1 import AppTest

from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.jobs import JOBS
from coldroute.search.settings import Progress
from tests.conftest import APP


def work(app):
    return app.session_state["work"]


def open_job(app):
    return JOBS.get(work(app).search.id) if work(app).search else None


def wait_until(condition):
    for _ in range(12000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def collect(app):
    job = open_job(app)
    wait_until(lambda: job is None or job.finished)
    return app.run()


def visit(key):
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params["work"] = key
    return app.run()


def progress_text(app):
    return app.get("progress")[0].proto.text


def go_to(app, page):
    app.switch_page(f"pages/{page}_page.py").run()
    assert not app.exception, app.exception[0].value
    return app


def words(app):
    """All that the page says, without its escapes."""
    kinds = (app.markdown, app.caption, app.warning, app.error, app.info, app.toast)
    said = [element.value for kind in kinds for element in kind]
    drawn = [html.unescape(element.proto.body) for element in app.get("html")]
    return " ".join(said + drawn).replace("\\", "")


class HeldSolver:
    """Stands in for the search, and ends only when told to, so that no test races it."""

    def __init__(self, result):
        self.result, self.error, self.calls = result, None, []
        self.release = threading.Event()

    def __call__(self, scenario, controls, settings, *, earlier, should_stop, on_progress=id):
        self.calls.append((scenario, controls, settings, earlier))
        on_progress(Progress("searching", 0.5, 1.0, 1, self.result.objectives()[:2]))
        while not (self.release.wait(0.005) or should_stop()):
            pass
        if self.error:
            raise self.error
        solved = apply_controls(scenario, controls)
        parts = {"scenario": solved, "controls": controls}
        parts["original"] = rewritten_parts(scenario, solved)
        return self.result.model_copy(update=parts)
