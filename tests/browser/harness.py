"""A real server on loopback, real Chromium with no way out, and a user's moves in it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import httpx
from playwright.sync_api import TimeoutError as NotInTime
from playwright.sync_api import expect, sync_playwright

from tests.browser.runs import Runs

PATIENCE_MS = 60_000
COMPILE_PATIENCE_MS = 240_000
_ATTEMPT_MS = 10_000
_QUIET_S = 0.15

COMMAND = (sys.executable, "-c", "from coldroute.cli.main import main; main()")
# A search gives way to every other process, so on a busy machine a test would wait for minutes.
# Thorough lasts until it is stopped, so that no test races its end.
TEST_COMMAND = (
    *COMMAND[:2],
    "import coldroute.jobs.queue as q, coldroute.search.settings as s;"
    f"q._NICENESS = 0; s.EFFORT_GENERATIONS['thorough'] = 10**6; {COMMAND[2]}",
)

# Routing every request through Playwright instead would turn off the browser's cache.
_NO_WAY_OUT = ("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server")

# Where a plan's point is on the screen. In 3D, through the scene's own model, view and projection.
_PIXEL_OF_PLAN = """(plot, plan) => {
  const trace = plot.data.find((trace) => trace.customdata?.includes(plan));
  const n = trace.customdata.indexOf(plan);
  const scene = plot._fullLayout.scene?._scene;
  if (!scene) {
    const [{ xaxis, yaxis }, { left, top }] = [plot._fullLayout, plot.getBoundingClientRect()];
    const along = (axis, values) => axis._offset + axis.d2p(values[n]);
    return [left + along(xaxis, trace.x), top + along(yaxis, trace.y)];
  }
  const times = (m, v) => v.map((_, row) => v.reduce((s, x, col) => s + m[4 * col + row] * x, 0));
  const { model, view, projection } = scene.glplot.cameraParams;
  const point = [...["x", "y", "z"].map((axis, k) => trace[axis][n] * scene.dataScale[k]), 1];
  const [x, y, , w] = times(projection, times(view, times(model, point)));
  const box = scene.container.getBoundingClientRect();
  return [box.left + box.width * (1 + x / w) / 2, box.top + box.height * (1 - y / w) / 2];
}"""

# A front draws in its own time, seconds after the page on a slow machine. `turn` waits for that.
_IS_PAINTED = """async (isPolling) => {
  const frame = () => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  await frame();
  await Promise.allSettled([...document.querySelectorAll(".front-plot")].map((plot) => plot.turn));
  await frame();
  const loading = [...document.querySelectorAll("[data-testid=stSkeleton]")];
  const isIdle = document.querySelector("[data-test-script-state=notRunning]");
  return Boolean(isPolling || isIdle) && !loading.some((each) => each.checkVisibility());
}"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(webgl=True):
    with sync_playwright() as playwright:
        flag = "--enable-unsafe-swiftshader" if webgl else "--disable-webgl"
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=[flag, *_NO_WAY_OUT]
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def server_process(data_dir, *, command=COMMAND, port=None, **environment):
    """Run `coldroute app` in `data_dir`, where it also keeps its log. Gives its URL and process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    url, log = f"http://127.0.0.1:{port}", Path(data_dir) / "server.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, "app", "--port", str(port), "--no-browser"],
            env=os.environ | {"COLDROUTE_DATA_DIR": str(data_dir)} | environment,
            cwd=data_dir,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not _answers(url):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield url, process
    finally:
        process.kill()
        process.wait()


@contextmanager
def serve(data_dir, **options):
    with server_process(data_dir, **options) as (url, _):
        yield url


def _answers(url):
    try:
        return httpx.get(f"{url}/_stcore/health", trust_env=False).is_success
    except httpx.HTTPError:
        return False


class Dashboard:
    """One user's tab. `outside` lists the requests that were blocked, `errors` script errors.

    Each move that redraws the page returns once the server has answered it and the page is still.
    """

    def __init__(self, browser, url="", *, dark=False, size=(1366, 768)):
        self.url, self.outside, self.errors = url, [], []
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.context.on("request", self._note)
        self.page = self.context.new_page()
        self.runs = Runs(self.page)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def _note(self, request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            self.outside.append(request.url)

    def close(self):
        self.context.close()

    def until(self, condition):
        """Try `condition` until it gives something true, and return that."""
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while True:
            with suppress(NotInTime):
                if outcome := condition():
                    return outcome
            assert time.monotonic() < deadline, f"It never happened. The page is {self.runs.state}."
            self.page.wait_for_timeout(25)

    def settle(self):
        """Wait until the page is drawn and no other run follows. A progress bar may go on."""

        def is_still():
            runs, changes = self.runs, self.runs.changes
            if runs.state != "drawn":
                return False
            self.page.wait_for_timeout(1000 * _QUIET_S)
            return self.page.evaluate(_IS_PAINTED, runs.is_polling) and runs.changes == changes

        self.until(is_still)
        return self

    @contextmanager
    def answered(self):
        """Around a move that makes the page ask the server, which it may do a little later."""
        asked = self.runs.asked
        yield
        self.until(lambda: self.runs.asked > asked)
        self.settle()

    def open(self, path=""):
        with self.answered():
            self.page.goto(f"{self.url}/{path}")
        return self

    def reload(self):
        with self.answered():
            self.page.reload()
        return self

    def go_to(self, title):
        """Follow the top menu, which keeps the session."""
        links = self.page.locator("a").filter(has=self.page.get_by_text(title, exact=True))
        link = links.filter(visible=True).first
        menu = self.page.get_by_test_id("stTopNavDropdownLink").filter(visible=True).first

        def follow():
            for group in self.page.get_by_test_id("stTopNavSection").filter(visible=True).all():
                if link.count():
                    break
                self.page.keyboard.press("Escape")
                menu.wait_for(state="hidden", timeout=_ATTEMPT_MS)
                group.click()
                menu.wait_for(timeout=_ATTEMPT_MS)
            link.wait_for(timeout=_ATTEMPT_MS)
            link.evaluate("(link) => link.click()", timeout=_ATTEMPT_MS)
            return True

        with self.answered():
            self.until(follow)
        return self

    def button(self, key):
        return self.page.locator(f".st-key-{key} button").filter(visible=True).first

    def click(self, control, **options):
        """`control` is a locator, or a button's key."""
        with self.answered():
            (self.button(control) if isinstance(control, str) else control).click(**options)
        return self

    def press(self, control, key):
        with self.answered():
            control.press(key)
        return self

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True).first

    def type_into(self, label, text):
        self.box(label).fill(text)
        return self.press(self.box(label), "Enter")

    def choose(self, box, option, *, search=False):
        """Pick the first option with this text, in a select given by its label or locator.

        The list closes when the page shifts under it, and is then opened again. A long list draws
        only the options in view, so `search` types the text first.
        """
        if isinstance(box, str):
            box = self.page.get_by_role("combobox", name=box, exact=True).first
        wanted = self.page.get_by_role("option").filter(has_text=option).first

        def pick():
            if option in box.input_value() and box.get_attribute("aria-expanded") != "true":
                return True
            if not wanted.count():
                box.blur()
                box.click()
                if search:
                    box.press("Control+a")
                    box.press_sequentially(option)
            with self.answered():
                wanted.click(timeout=_ATTEMPT_MS)
            return True

        self.until(pick)
        return self.settle()

    def open_popover(self, label):
        """Any other is closed first, as it would be taken for this one."""
        body = self.page.get_by_test_id("stPopoverBody").filter(visible=True)
        self.close_popover()
        self.page.get_by_test_id("stPopoverButton").filter(has_text=label, visible=True).click()
        body.wait_for()
        self.settle()
        return body

    def close_popover(self):
        def is_closed():
            if self.page.get_by_test_id("stPopoverBody").filter(visible=True).count():
                self.page.keyboard.press("Escape")
                self.settle()
                return False
            return True

        self.until(is_closed)

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name).click()
        self.settle()
        return download.value.path()

    def upload(self, path, within="stMain"):
        with self.answered():
            self.page.locator(f".{within} input[type=file]").first.set_input_files(path)
        return self

    def kept_work(self, data_dir, condition):
        """This tab's state on the server's disk, once the one written there meets `condition`."""
        from coldroute.working.store import WorkStore

        (key,) = parse_qs(urlsplit(self.page.url).query)["work"]

        def read():
            history = WorkStore(data_dir / "working").get(key)
            return history and condition(history.work) and history.work

        return self.until(read)

    def set_effort(self, effort, key="effort"):
        choice = self.page.locator(f".st-key-{key}").get_by_role("radio", name=effort)
        return self if choice.is_checked() else self.click(choice)

    def wait_for_plans(self):
        drawn = self.page.locator(".front-plot[data-selected]:not([data-revision=live])")
        drawn.wait_for(timeout=COMPILE_PATIENCE_MS)
        self.map.locator("path.route").first.wait_for(state="attached")
        return self.settle()

    def find_plans(self, effort="Quick", button="find-plans"):
        self.set_effort(effort).click(button)
        expect(self.button("find-plans")).to_be_enabled(timeout=COMPILE_PATIENCE_MS)
        return self.wait_for_plans()

    @property
    def front(self):
        return self.page.locator(".front-plot").first

    @property
    def map(self):
        return self.page.frame_locator("iframe[title*=st_folium]").first

    def selected_plan(self):
        return int(self.front.get_attribute("data-selected"))

    def camera(self):
        return self.front.evaluate("(plot) => plot._fullLayout.scene._scene.getCamera().eye")

    def pixel_of(self, plan):
        return self.front.evaluate(_PIXEL_OF_PLAN, plan)

    def click_at(self, x, y, plan):
        """Click where a plan's point is. The chart takes a moment to see what is pointed at."""

        def is_over_it():
            self.page.mouse.move(x - 1, y)
            self.page.mouse.move(x, y)
            return self.front.get_attribute("data-hovered") == str(plan)

        self.until(is_over_it)
        with self.answered():
            self.page.mouse.down()
            self.page.mouse.up()
        return self

    def drawn_routes(self):
        """The outline of each route on the map, once it has any."""
        routes = self.map.locator("path.route")
        return self.until(lambda: routes.evaluate_all("a => a.map(p => p.getAttribute('d'))"))
