"""A real server on loopback, real Chromium with no way out, and a user's moves in it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import httpx
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
COMPILE_PATIENCE_MS = 240_000

COMMAND = (sys.executable, "-c", "from coldroute.cli.main import main; main()")
# A search gives way to every other process, so on a busy machine a test would wait for minutes.
AT_FULL_PRIORITY = (
    *COMMAND[:2],
    f"import coldroute.jobs.queue as q; q._NICENESS = 0; {COMMAND[2]}",
)

# Where a plan's point is on the screen: through the scene's own model, view and projection.
_PIXEL_OF_PLAN = """(plot, plan) => {
  const trace = plot.data.find((trace) => trace.customdata?.includes(plan));
  const n = trace.customdata.indexOf(plan);
  const scene = plot._fullLayout.scene._scene;
  const times = (m, v) => v.map((_, row) => v.reduce((s, x, col) => s + m[4 * col + row] * x, 0));
  const { model, view, projection } = scene.glplot.cameraParams;
  const point = [...["x", "y", "z"].map((axis, k) => trace[axis][n] * scene.dataScale[k]), 1];
  const [x, y, , w] = times(projection, times(view, times(model, point)));
  const box = scene.container.getBoundingClientRect();
  return [box.left + box.width * (1 + x / w) / 2, box.top + box.height * (1 - y / w) / 2];
}"""

_WATCH_FOR_A_RUN = """() => {
  window.hasRun = false;
  const app = document.querySelector("[data-test-script-state]");
  new MutationObserver(() => (window.hasRun ||= app.dataset.testScriptState === "running"))
    .observe(app, { attributes: true });
}"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(webgl=True):
    with sync_playwright() as playwright:
        flag = "--enable-unsafe-swiftshader" if webgl else "--disable-webgl"
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[flag])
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
    """One user's tab. `outside` lists the requests that were blocked, `errors` script errors."""

    def __init__(self, browser, url, *, dark=False, size=(1366, 768)):
        self.url, self.outside, self.errors = url, [], []
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.context.route(lambda address: urlsplit(address).hostname != "127.0.0.1", self._block)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def close(self):
        self.context.close()

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.get_by_test_id("stMain").get_by_test_id("stElementContainer").first.wait_for(
            state="attached"
        )
        return self.settle()

    def settle(self):
        """Wait until the page has been idle for a moment."""
        self.page.evaluate("window.idleSince = null")
        self.page.wait_for_function(
            """() => {
              const idle = document.querySelector("[data-test-script-state=notRunning]");
              window.idleSince = idle ? window.idleSince ?? Date.now() : null;
              return idle && Date.now() - window.idleSince > 400;
            }""",
            polling=50,
        )
        return self

    def go_to(self, title):
        """Follow the top menu, which keeps the session."""
        link = self.page.locator("a").filter(has=self.page.get_by_text(title, exact=True))
        for group in self.page.get_by_test_id("stTopNavSection").filter(visible=True).all():
            if link.filter(visible=True).count():
                break
            self.page.keyboard.press("Escape")
            group.click()
            expect(group).to_have_attribute("aria-expanded", "true")
            self.page.wait_for_timeout(200)
        link.filter(visible=True).first.click()
        return self.settle()

    def button(self, key):
        return self.page.locator(f".st-key-{key} button").filter(visible=True).first

    def type_into(self, label, text):
        box = self.page.get_by_label(label, exact=True).filter(visible=True).first
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def upload(self, path):
        self.page.locator("input[type=file]").first.set_input_files(path)
        return self.settle()

    def watch_for_a_run(self):
        """`window.hasRun` is true once the page has begun to redraw."""
        self.page.evaluate(_WATCH_FOR_A_RUN)

    def start_search(self, effort="Quick", button="find-plans"):
        self.page.locator(".st-key-effort").get_by_text(effort).click()
        self.settle()
        self.watch_for_a_run()
        self.button(button).click()
        self.page.wait_for_function("window.hasRun")
        return self

    def wait_for_plans(self):
        drawn = self.page.locator(".st-key-front .front-plot[data-selected]")
        drawn.wait_for(timeout=COMPILE_PATIENCE_MS)
        self.map.locator("path.route").first.wait_for(state="attached")
        return self.settle()

    def find_plans(self, effort="Quick", button="find-plans"):
        self.start_search(effort, button)
        self.settle()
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

    def click_point(self, plan):
        x, y = self.pixel_of(plan)
        self.page.mouse.move(x - 1, y)
        self.page.mouse.move(x, y)
        self.page.locator(".front-plot.over-plan").wait_for()
        self.page.wait_for_timeout(300)
        self.page.mouse.click(x, y, delay=50)
        return self.settle()

    def drawn_routes(self):
        """The outline of each route on the map."""
        return self.map.locator("path.route").evaluate_all("a => a.map(p => p.getAttribute('d'))")
